"""The spells sailed on one engine order, between which alone the slope of the calm-water curve is learned.

Within a spell, speed moves with the weather and with the speed log's noise while power hardly does. Fitted to that, the
curve would flatten to say that power is constant, and the weather and the hull factor would shrink with it.
"""

import numpy as np
import pandas as pd

from shipmon.constants import CUBE_LAW

_NEW_ORDER = 0.08  # the change in ln P that counts as one, if speed changes to match
_NEW_DRAFT_M = 0.5
_GAP_DAYS = 1.5
_LONGEST_DAYS = 5.0


def constant_power_segments(
    days: np.ndarray, log_speed: np.ndarray, log_power: np.ndarray, draft_m: np.ndarray
) -> np.ndarray:
    """The number of each row's spell."""
    by_speed, by_power = CUBE_LAW * np.diff(log_speed), np.diff(log_power)
    ordered = (by_speed * by_power > 0) & (np.minimum(np.abs(by_speed), np.abs(by_power)) > _NEW_ORDER)
    breaks = np.append(True, ordered | (np.diff(days) > _GAP_DAYS) | (np.abs(np.diff(draft_m)) > _NEW_DRAFT_M))
    since = days - days[np.flatnonzero(breaks)][np.cumsum(breaks) - 1]
    return np.cumsum(breaks | (np.diff(since // _LONGEST_DAYS, prepend=0) != 0))


def speed_instruments(calm_design: np.ndarray, speed_terms: slice, spell: np.ndarray) -> np.ndarray:
    """The calm-water terms, with those in speed at their mean over each spell."""
    ordered = calm_design.copy()
    ordered[:, speed_terms] = pd.DataFrame(calm_design[:, speed_terms]).groupby(spell).transform("mean").to_numpy()
    return ordered
