"""What a log says through the order of its rows. Rows that are not a log are each taken alone.

A row follows on from the one before if its time is later and both have a heading.
"""

import numpy as np
import pandas as pd
from scipy.linalg import solve_banded

from shipmon.models.base import column
from shipmon.models.hybrid.hull import days_of

DRAFTS = ("draft_fore_m", "draft_aft_m", "draft_mean_m")
PAST_WIND = ("past_head_wind", "past_beam_wind", "past_stern_wind")
DRAFT_DIP = "draft_dip_m"

_SEA_LAG_H = 8.0
_PASSAGE_GAP_H, _PASSAGE_JUMP_M = 36.0, 0.5
_LEAST_DIP_M = 0.15


def with_history(conditions: pd.DataFrame, most_dip_m: float) -> pd.DataFrame:
    """Add the wind of the last hours, and move a dip of the draft gauges from the drafts to a column of its own."""
    since_h = _hours_since_last(conditions)
    dip_m = np.minimum(_draft_dip_m(conditions, since_h), most_dip_m) if most_dip_m else np.zeros(len(conditions))
    drafts = {name: conditions[name] + dip_m for name in DRAFTS if name in conditions}
    return conditions.assign(**drafts, **_past_wind(conditions, since_h), **{DRAFT_DIP: dip_m})


def most_dip_m(blocks: pd.DataFrame) -> float:
    """How far this ship's draft gauges dip, or 0 if they hold steady."""
    usual, most = np.quantile(_draft_dip_m(blocks, _hours_since_last(blocks)), [0.95, 0.998])
    return float(most) if usual > _LEAST_DIP_M else 0.0


def _hours_since_last(conditions: pd.DataFrame) -> np.ndarray:
    """Infinite for a row that does not follow on."""
    since_h = 24 * np.diff(days_of(conditions), prepend=np.nan)
    follows = (since_h > 0) & np.isfinite(np.diff(column(conditions, "heading_deg"), prepend=np.nan))
    return np.where(follows, since_h, np.inf)


def _draft_dip_m(conditions: pd.DataFrame, since_h: np.ndarray) -> np.ndarray:
    """How far the draft reads below that of its passage.

    A ship does not rise and sink from hour to hour, but pressure gauges can read low while she works in a seaway. On a
    ship that logs no waves, that may be the only trace of a swell.
    """
    draft_m = column(conditions, "draft_mean_m")
    passage = np.cumsum((since_h > _PASSAGE_GAP_H) | (np.abs(np.diff(draft_m, prepend=np.nan)) > _PASSAGE_JUMP_M))
    held_m = pd.Series(draft_m).groupby(passage).transform("quantile", 0.75).to_numpy()
    return np.nan_to_num(np.maximum(held_m - draft_m, 0))


def _past_wind(conditions: pd.DataFrame, since_h: np.ndarray) -> dict[str, np.ndarray]:
    """The squared wind of the last hours from ahead, abeam and astern of the present heading: a sea takes time to rise
    and to fall. A row that does not follow on has had its wind for long.
    """
    kept = np.exp(-since_h / _SEA_LAG_H)
    bow = np.exp(1j * np.radians(column(conditions, "heading_deg", 0.0)))
    source = bow * np.exp(1j * np.radians(column(conditions, "wind_true_rel_angle_deg", 0.0)))
    harmonics = column(conditions, "wind_true_speed_ms", 0.0)[:, None] ** 2 * source[:, None] ** np.arange(3)
    if kept.any():
        bands = np.vstack([np.ones(len(kept)), np.append(-kept[1:], 0.0)])
        harmonics = solve_banded((1, 0), bands, harmonics * (1 - kept)[:, None], check_finite=False)
    level, first, second = (harmonics / bow[:, None] ** np.arange(3)).real.T
    # The means of ((1 ± cos)/2)² and of sin²/2, none of which is ever negative.
    shares = ((3 * level + 4 * first + second) / 8, (level - second) / 4, (3 * level - 4 * first + second) / 8)
    return dict(zip(PAST_WIND, shares, strict=True))
