"""Sensors that stick at one value while the ship sails on."""

import numpy as np

MIN_HOURS = 6.0
MIN_RECORDS = 8
_TIMES_USUAL = 8.0
_MIN_OTHER_RUNS = 20


def frozen(x: np.ndarray, hours: np.ndarray, at_sea: np.ndarray) -> np.ndarray:
    """The records in a run of one value at sea that is far longer than this sensor's other runs.

    A coarse or slowly updated sensor repeats itself often, so its own habits set the bar.
    """
    found = np.zeros(len(x), dtype=bool)
    use = at_sea & ~np.isnan(x)
    x = x[use]
    repeats = x[1:] == x[:-1]
    if np.count_nonzero(repeats) < MIN_RECORDS - 1:
        return found
    edges = np.flatnonzero(np.diff(repeats, prepend=False, append=False))
    first, last = edges[::2], edges[1::2]
    sizes = last - first + 1
    runs = len(x) - np.count_nonzero(repeats)
    if runs < _MIN_OTHER_RUNS:
        return found
    singles = runs - len(sizes)
    usual = 1.0 if singles >= 0.9 * runs else np.quantile(sizes, (0.9 * runs - singles) / len(sizes))
    elapsed_h = np.cumsum(hours[use])
    stuck = (sizes >= max(MIN_RECORDS, _TIMES_USUAL * usual)) & (elapsed_h[last] - elapsed_h[first] >= MIN_HOURS)
    inside = np.zeros(len(x), dtype=bool)
    for start, end in zip(first[stuck], last[stuck], strict=True):
        inside[start : end + 1] = True
    found[use] = inside
    return found
