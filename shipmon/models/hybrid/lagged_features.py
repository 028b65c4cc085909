"""Features that come from the order of a log's rows: the wind of the last hours, and dips of the draft gauges.

A row continues the one before if its time is later and both have a heading. Any other row stands alone.
The constants were chosen on the LPG carrier.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from pandas.api.typing import SeriesGroupBy
from scipy.linalg.lapack import dtbtrs
from scipy.optimize import nnls

from shipmon.arrays import known
from shipmon.models.base import column
from shipmon.models.hybrid.hull import days_of

DRAFTS = ("draft_fore_m", "draft_aft_m", "draft_mean_m")
PAST_WIND = ("past_head_wind", "past_beam_wind", "past_stern_wind")
DRAFT_DIP, USUAL_DIP = "draft_dip_m", "usual_dip_m"

_SEA_LAG_H = 8.0
_PASSAGE_GAP_H, _PASSAGE_JUMP_M = 36.0, 0.5
_LEAST_DIP_M = 0.15
_LIVE_SHARE = 0.1  # of the ship's usual jitter, below which a passage's drafts were not read from her gauges
_LOG_ROWS, _LOG_CHANGES = 10, 0.25


@dataclass(frozen=True)
class DraftGaugeDip:
    """How far the ship's draft gauges dip at most, how far they usually do in a wind, and their mean `_jitter_m`."""

    most_dip_m: float
    dip_per_past_wind: np.ndarray
    jitter_m: float

    @classmethod
    def of(cls, blocks: pd.DataFrame) -> "DraftGaugeDip":
        if not known(blocks, "heading_deg") or not known(blocks, "draft_mean_m"):
            return STEADY_GAUGES
        since_h = _hours_since_last(blocks)
        draft = _by_passage(blocks, since_h)
        dip_m = np.nan_to_num(_draft_dip_m(draft, 0.0))
        usual_m, most_m = np.quantile(dip_m, [0.95, 0.998])
        if usual_m <= _LEAST_DIP_M:
            return STEADY_GAUGES
        return cls(float(most_m), nnls(_past_wind(blocks, since_h), dip_m)[0], float(_jitter_m(draft).mean()))


STEADY_GAUGES = DraftGaugeDip(0.0, np.zeros(len(PAST_WIND)), 0.0)


def reads_as_log(conditions: pd.DataFrame) -> bool:
    """Whether the rows are measurements, and no plan. They all need a time.

    Steady blocks are, as they have `hours`. So are ten or more rows that have a power or a consumption, or whose speed
    changes in a quarter of them: a planned voyage holds each speed for many rows.
    """
    if np.isnan(days_of(conditions)).any():
        return False
    if "hours" in conditions or len(conditions) < _LOG_ROWS:
        return "hours" in conditions
    changes = np.mean(np.diff(column(conditions, "stw_kn")) != 0)
    return bool(changes > _LOG_CHANGES) or known(conditions, "power_kw") or known(conditions, "fuel_t_per_day")


def with_history(conditions: pd.DataFrame, gauges: DraftGaugeDip) -> pd.DataFrame:
    """Add the wind of the last hours, and move a dip of the draft gauges from the drafts to a column of its own.

    A row that stands alone, or whose draft is planned, has no dip to read. It gets the usual one for its wind.
    """
    since_h = _hours_since_last(conditions)
    past = _past_wind(conditions, since_h)
    conditions = conditions.assign(**dict(zip(PAST_WIND, past.T, strict=True)), **{DRAFT_DIP: 0.0, USUAL_DIP: 0.0})
    if not gauges.most_dip_m:
        return conditions
    read_m = np.minimum(
        _draft_dip_m(_by_passage(conditions, since_h), _LIVE_SHARE * gauges.jitter_m), gauges.most_dip_m
    )
    usual_m = np.isnan(read_m) * np.minimum(past @ gauges.dip_per_past_wind, gauges.most_dip_m)
    read_m = np.nan_to_num(read_m)
    drafts = {name: conditions[name] + read_m for name in DRAFTS if name in conditions}
    return conditions.assign(**drafts, **{DRAFT_DIP: read_m, USUAL_DIP: usual_m})


def _hours_since_last(conditions: pd.DataFrame) -> np.ndarray:
    """The hours since the row before; infinite for a row that is no part of a series."""
    since_h = 24 * np.diff(days_of(conditions), prepend=np.nan)
    follows = (since_h > 0) & np.isfinite(np.diff(column(conditions, "heading_deg"), prepend=np.nan))
    return np.where(follows, since_h, np.inf)


def _by_passage(conditions: pd.DataFrame, since_h: np.ndarray) -> SeriesGroupBy:
    """The mean draft, grouped into passages. One ends at a gap or a new loading."""
    draft_m = column(conditions, "draft_mean_m")
    ends = (since_h > _PASSAGE_GAP_H) | (np.abs(np.diff(draft_m, prepend=np.nan)) > _PASSAGE_JUMP_M)
    return pd.Series(draft_m, index=np.cumsum(ends)).groupby(level=0)


def _jitter_m(draft: SeriesGroupBy) -> pd.Series:
    """The size of the second difference, which is 0 for a draft that is constant or falls steadily as fuel burns."""
    return draft.diff().diff().abs()


def _draft_dip_m(draft: SeriesGroupBy, least_jitter_m: float) -> np.ndarray:
    """How far the draft reads below that of its passage; NaN in a passage with no more than that mean jitter.

    A ship does not rise and sink from hour to hour, but pressure gauges can read low while she works in a seaway. On a
    ship that logs no waves, that may be the only trace of a swell.
    """
    dip_m = draft.transform("quantile", 0.75).to_numpy() - draft.shift(0).to_numpy()
    live = _jitter_m(draft).groupby(level=0).transform("mean").to_numpy() > least_jitter_m
    return np.where(live, np.maximum(dip_m, 0), np.nan)


def _past_wind(conditions: pd.DataFrame, since_h: np.ndarray) -> np.ndarray:
    """The squared wind of the last hours from ahead, abeam and astern of the present heading: a sea takes time to rise
    and to fall. A row that stands alone is taken to have had its wind for long.
    """
    kept = np.exp(-since_h / _SEA_LAG_H)
    heading = np.radians(column(conditions, "heading_deg", 0.0))
    bow = np.cos(heading), np.sin(heading)
    source = heading + np.radians(column(conditions, "wind_true_rel_angle_deg", 0.0))
    north, east = np.cos(source), np.sin(source)
    # The wind's mean and its first two harmonics by compass direction, each smoothed over time.
    harmonics = np.array([np.ones(len(kept)), north, east, north**2 - east**2, 2 * north * east])
    harmonics *= column(conditions, "wind_true_speed_ms", 0.0) ** 2 * (1 - kept)
    if kept.any():
        bands = np.column_stack([np.ones(len(kept)), np.append(-kept[1:], 0.0)]).T
        harmonics = dtbtrs(bands, harmonics.T, uplo="L", diag="U", overwrite_b=True)[0].T
    level = harmonics[0]
    first = harmonics[1] * bow[0] + harmonics[2] * bow[1]
    second = harmonics[3] * (bow[0] ** 2 - bow[1] ** 2) + harmonics[4] * 2 * bow[0] * bow[1]
    # The means of ((1 ± cos)/2)² and of sin²/2, none of which is ever negative.
    shares = ((3 * level + 4 * first + second) / 8, (level - second) / 4, (3 * level - 4 * first + second) / 8)
    return np.column_stack(shares)
