"""Tests of change and slope: within a ten-minute block, and between neighbouring blocks, records or reports."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from shipmon.arrays import Groups, quantile, turn_deg

_NOISE_FACTOR = 4.5  # the median of |noise| times this is three standard deviations
_SLOPE_POINTS = 5
_MIN_LEVERAGE = 0.04  # half of 1/12, which records that fill a block evenly have
_T_95 = 3.18  # Student's t, two-sided, for a line through five points


def widened(limit: float, usual: np.ndarray) -> float:
    """The limit, or three standard deviations of the `usual` absolute changes if a noisy sensor makes that more."""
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
    """From a flag for each pair of neighbours, a flag for each record that is in a flagged pair."""
    return np.append(between, False) | np.append(False, between)


def change_within(blocks: Groups, x: np.ndarray, place: np.ndarray) -> np.ndarray:
    """The absolute change of `x` across each block, by a least-squares line.

    `place` runs from 0 to 1 through a block, and is NaN for a record that is not to be used.
    """
    if (missing := np.isnan(x)).any():
        place = np.where(missing, np.nan, place)
    place = place - blocks.to_rows(blocks.mean(place))
    leverage = blocks.mean(place * place)
    return np.abs(blocks.mean(place * x)) / np.where(leverage > _MIN_LEVERAGE, leverage, np.nan)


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


def partly_in_port(speed_kn: np.ndarray, at_sea: np.ndarray, joined: np.ndarray, share: float) -> np.ndarray:
    """The first and last reports of a passage, if their mean speed is under `share` of the neighbouring report's.

    Their means mix hours at sea with hours in port, and so lie off the speed–power curve.
    """
    both_at_sea = joined & at_sea[1:] & at_sea[:-1]
    sailed_before, sails_after = np.append(False, both_at_sea), np.append(both_at_sea, False)
    departure = ~sailed_before & sails_after & (speed_kn < share * np.roll(speed_kn, -1))
    arrival = sailed_before & ~sails_after & (speed_kn < share * np.roll(speed_kn, 1))
    return departure | arrival
