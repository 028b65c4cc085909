"""Steadiness judged from a record's neighbours, for logs too slow for ISO 19030's blocks."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from shipmon.arrays import quantile, turn_deg

_NOISE_FACTOR = 4.5  # the median of |noise| times this is three standard deviations
_SLOPE_POINTS = 5
_T_95 = 3.18  # Student's t, two-sided, for a line through five points


def widened(limit: float, usual: np.ndarray) -> float:
    """A limit that a noisy sensor can meet: never less than ordinary noise would exceed."""
    return float(np.fmax(limit, _NOISE_FACTOR * quantile(usual)))


def steps(x: np.ndarray, how: str = "difference") -> np.ndarray:
    """The size of the change from each value to the next: a `difference`, a `percent` or an `angle`."""
    step = np.diff(x)
    if how == "angle":
        return np.abs(turn_deg(step))
    if how == "percent":
        with np.errstate(invalid="ignore", divide="ignore"):
            return 100 * np.abs(step) / np.maximum(np.abs(x[1:]), np.abs(x[:-1]))
    return np.abs(step)


def beside(between: np.ndarray) -> np.ndarray:
    """From a flag for each pair of neighbours to a flag for both of them."""
    return np.append(between, False) | np.append(False, between)


def sloping(x: np.ndarray, time_h: np.ndarray, joined: np.ndarray, limit_per_h: float) -> np.ndarray:
    """A sliding t-test: the line through five neighbours is steeper than the limit, and clearly not flat.

    `joined` says for each pair of neighbours whether they follow each other without a gap.
    """
    found = np.zeros(len(x), dtype=bool)
    if len(x) < _SLOPE_POINTS:
        return found
    reach = _SLOPE_POINTS - 1
    rise = np.abs(x[reach:] - x[:-reach]) > 0.5 * limit_per_h * (time_h[reach:] - time_h[:-reach])
    first = np.flatnonzero(rise & sliding_window_view(joined, reach).all(axis=1))
    t, y = (sliding_window_view(series, _SLOPE_POINTS)[first] for series in (time_h, x))
    t, y = t - t.mean(axis=1, keepdims=True), y - y.mean(axis=1, keepdims=True)
    with np.errstate(invalid="ignore", divide="ignore"):
        leverage = (t * t).sum(axis=1)
        slope = (t * y).sum(axis=1) / leverage
        error = np.sqrt(((y - slope[:, None] * t) ** 2).sum(axis=1) / (_SLOPE_POINTS - 2) / leverage)
    found[first + reach // 2] = np.abs(slope) > np.maximum(limit_per_h, _T_95 * error)
    return found


def part_days(
    speed_kn: np.ndarray, hours: np.ndarray, at_sea: np.ndarray, joined: np.ndarray, shortest: float, share: float
) -> np.ndarray:
    """Reports with too few hours at sea speed, whose mean speed and mean power belong to no one state.

    A report is too short if it has under `shortest` of the usual hours. Beside a stop or a gap, its share of time at
    sea speed is its mean speed over that of its neighbour at sea, and must reach `share`.
    """
    short = hours < shortest * quantile(hours[at_sea])
    both_at_sea = joined & at_sea[1:] & at_sea[:-1]
    sailed_before, sails_after = np.append(False, both_at_sea), np.append(both_at_sea, False)
    departure = ~sailed_before & sails_after & (speed_kn < share * np.roll(speed_kn, -1))
    arrival = sailed_before & ~sails_after & (speed_kn < share * np.roll(speed_kn, 1))
    return short | (hours <= 0) | departure | arrival
