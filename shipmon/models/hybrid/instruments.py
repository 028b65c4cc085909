"""Instrumental variables for speed.

While the engine order stays the same, speed varies with weather and sensor noise and power hardly does, which would
bias the speed exponent towards zero. The log is therefore split into segments of constant power, and the segments'
means serve as instruments for speed (Wald's method of grouping).
"""

import numpy as np
import pandas as pd

from shipmon.constants import CUBE_LAW
from shipmon.models.hybrid.design import Design

# All four are judgements.
_NEW_ORDER = 0.08  # in ln P
_NEW_DRAFT_M = 0.5
_GAP_DAYS = 1.5
_LONGEST_DAYS = 5.0


def is_new_order(
    log_speed_change: np.ndarray | float, log_power_change: np.ndarray | float, threshold: float
) -> np.ndarray:
    """Whether ln P changed by more than `threshold`, and so did the power that the cube law gives for the speed.

    Weather and fouling move only one of the two, or move them opposite ways.
    """
    by_speed = CUBE_LAW * np.asarray(log_speed_change)
    return (by_speed * log_power_change > 0) & (np.minimum(np.abs(by_speed), np.abs(log_power_change)) > threshold)


def constant_power_segments(
    days: np.ndarray, log_speed: np.ndarray, log_power: np.ndarray, draft_m: np.ndarray
) -> np.ndarray:
    """The number of each row's segment. One ends at a new engine order, a new draft or a gap, or after five days."""
    ordered = is_new_order(np.diff(log_speed), np.diff(log_power), _NEW_ORDER)
    breaks = np.append(True, ordered | (np.diff(days) > _GAP_DAYS) | (np.abs(np.diff(draft_m)) > _NEW_DRAFT_M))
    since = days - days[np.flatnonzero(breaks)][np.cumsum(breaks) - 1]
    return np.cumsum(breaks | (np.diff(since // _LONGEST_DAYS, prepend=0) != 0))


def speed_instruments(design: Design, segment: np.ndarray) -> np.ndarray:
    """The design's matrix, with the terms in speed at their mean over each segment."""
    matrix = design.matrix.copy()
    matrix[:, design.in_speed] = pd.DataFrame(matrix[:, design.in_speed]).groupby(segment).transform("mean").to_numpy()
    return matrix
