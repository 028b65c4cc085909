"""Sensors that stick at one value while the ship sails on."""

import numpy as np

from shipmon.arrays import runs

# These limits are judgements, checked by `benchmarks.sensor_checks` to give no finding on healthy simulated ships.
MIN_RECORDS = 8
_TIMES_USUAL = 12  # how much longer than the sensor's usual run a frozen one is
_MIN_OTHER_RUNS = 20  # with fewer, the usual run is not known
_CERTAIN_RECORDS = 60  # a run of this many usual runs counts after a sixth of the time
_SET_POINT_RUNS, _SET_POINT_SHARE = 3, 0.75  # several runs that fill most of the log are set points, not a fault


def frozen_spans(x: np.ndarray, hours: np.ndarray, at_sea: np.ndarray, min_hours: float = 6.0) -> list[slice]:
    """The runs of one value at sea that are far longer than this sensor's other runs.

    A coarse or slowly updated sensor repeats itself often, so the limit follows its usual length of run.
    """
    use = at_sea & ~np.isnan(x)
    x = x[use]
    first, last = runs(x[1:] == x[:-1])
    sizes = last - first + 1
    singles = len(x) - sizes.sum()
    if not len(sizes) or sizes.max() < MIN_RECORDS or singles + len(sizes) < _MIN_OTHER_RUNS:
        return []
    usual = _usual_run(sizes, singles)
    long = sizes >= MIN_RECORDS + _TIMES_USUAL * (usual - 1)
    if not long.any() or (long.sum() >= _SET_POINT_RUNS and sizes[long].sum() > _SET_POINT_SHARE * len(x)):
        return []
    rows, elapsed_h = np.flatnonzero(use), np.cumsum(hours[use])
    stuck = long & (
        elapsed_h[last] - elapsed_h[first] >= np.where(sizes >= _CERTAIN_RECORDS * usual, min_hours / 6, min_hours)
    )
    return [slice(rows[start], rows[end] + 1) for start, end in zip(first[stuck], last[stuck], strict=True)]


def frozen(x: np.ndarray, hours: np.ndarray, at_sea: np.ndarray) -> np.ndarray:
    """A mask of the records in any of `frozen_spans`."""
    found = np.zeros(len(x), dtype=bool)
    for span in frozen_spans(x, hours, at_sea):
        found[span] = True
    return found


def _usual_run(sizes: np.ndarray, singles: int) -> float:
    """The upper quartile of run length by record, without the five longest runs, which may be the frozen ones."""
    others = np.sort(sizes)[:-5]
    records = singles + np.cumsum(others)
    if not len(others) or singles >= 0.75 * records[-1]:
        return 1.0
    return float(others[np.searchsorted(records, 0.75 * records[-1])])
