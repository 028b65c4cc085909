"""A fitted curve as people read it: laden and ballast, with intervals on its breakpoints and exponents."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pandas as pd

from shipmon.models.calm_water.breakpoints import BreakpointSearch
from shipmon.models.calm_water.curve import CalmCurve
from shipmon.models.calm_water.fitting import solve
from shipmon.models.calm_water.sample import CalmWaterSample
from shipmon.models.folds import time_folds
from shipmon.stats.bootstrap import block_weights
from shipmon.stats.robust import weighted_quantile

# These four are judgements. `benchmarks.accuracy` measures how often the intervals hold a planted breakpoint.
MIN_LOADING_GAP_M = 0.8
RESAMPLES = 200
TIME_BLOCKS = 12
MIN_RECORDS = 20

_WIDENING = 1.19
"""For twelve blocks: Student's t over the normal quantile (1.09), and the spread that reweighting misses (√(13/11))."""


@dataclass(frozen=True)
class Loading:
    """The records whose draft is nearest to `draft_m`, which is NaN where no draft is recorded."""

    name: str
    draft_m: float


@dataclass(frozen=True)
class CurveSummary:
    """Intervals (`low`, `high`) are at 90 %, and NaN where the exponent was assumed or records are too few.

    `breakpoints` has `speed_kn`. `exponents` has `loading`, `draft_m`, `from_kn`, `to_kn` and `exponent`.
    `lines` has `loading`, `draft_m`, `stw_kn` (every eighth of a knot) and `power_kw`.
    """

    breakpoints: pd.DataFrame
    exponents: pd.DataFrame
    lines: pd.DataFrame


def loadings_of(draft_m: np.ndarray, hours: np.ndarray) -> list[Loading]:
    """Laden and ballast by two-medians on draft, or one loading where the drafts are too much alike."""
    known = draft_m > 0
    if not known.any():
        return [Loading("All drafts", np.nan)]
    draft_m, hours = draft_m[known], hours[known]

    def median(rows: np.ndarray) -> float:
        return float(weighted_quantile(draft_m[rows], 0.5, hours[rows]))

    light_m, deep_m = weighted_quantile(draft_m, [0.05, 0.95], hours)
    for _ in range(10):
        if deep_m - light_m < MIN_LOADING_GAP_M:
            return [Loading("All drafts", median(draft_m > 0))]
        laden = draft_m > (light_m + deep_m) / 2
        light_m, deep_m = median(~laden), median(laden)
    return [Loading("Laden", deep_m), Loading("Ballast", light_m)]


def nearest_loading(loadings: list[Loading], draft_m: np.ndarray) -> np.ndarray:
    """The name of each record's loading. One with no draft goes with the first."""
    distance_m = np.abs(draft_m[:, None] - [loading.draft_m for loading in loadings])
    return np.array([loading.name for loading in loadings])[np.nan_to_num(distance_m).argmin(axis=1)]


def summarise(
    sample: CalmWaterSample,
    curve: CalmCurve,
    terms: tuple[str, ...],
    loadings: list[Loading],
    speeds_kn: tuple[float, float],
) -> CurveSummary:
    """Tabulate the curve at each loading over the range `speeds_kn`, with bootstrap intervals."""
    curves = [curve, *_resampled_curves(sample, curve, terms)]
    ranges_kn = np.array(list(pairwise([speeds_kn[0], *curve.breakpoints_kn, speeds_kn[1]])))
    line_kn = np.arange(4 * np.floor(2 * speeds_kn[0]), 4 * np.ceil(2 * speeds_kn[1]) + 1) / 8
    exponents, lines = [], []
    for loading in loadings:
        where = {"loading": loading.name, "draft_m": loading.draft_m}
        exponent = _estimates("exponent", [each.segment_exponents(loading.draft_m) for each in curves])
        power_kw = _estimates("power_kw", [each.power_kw(line_kn, loading.draft_m) for each in curves])
        exponents.append(pd.DataFrame({**where, "from_kn": ranges_kn[:, 0], "to_kn": ranges_kn[:, 1], **exponent}))
        lines.append(pd.DataFrame({**where, "stw_kn": line_kn, **power_kw}))
    breakpoints = pd.DataFrame(_estimates("speed_kn", [np.array(each.breakpoints_kn) for each in curves]))
    return CurveSummary(breakpoints, pd.concat(exponents, ignore_index=True), pd.concat(lines, ignore_index=True))


def _estimates(name: str, values: list[np.ndarray]) -> dict[str, np.ndarray]:
    fitted, *resampled = values
    low, high = _interval(fitted, np.array(resampled))
    return {name: fitted, "low": low, "high": high}


def _resampled_curves(sample: CalmWaterSample, curve: CalmCurve, terms: tuple[str, ...]) -> list[CalmCurve]:
    """The curve refitted, breakpoints included, on reweighted time blocks; none where there are too few records.

    This is Rubin's Bayesian bootstrap. Drawing blocks with replacement would sometimes lose the only slow voyage,
    and with it the curve.
    """
    if len(sample.hours) < MIN_RECORDS or "base_exponent" not in terms:
        return []
    search = BreakpointSearch(sample, terms, TIME_BLOCKS) if curve.breakpoints_kn else None
    blocks = time_folds(sample.hours, TIME_BLOCKS)
    curves = []
    for weights in block_weights(blocks.max() + 1, RESAMPLES):
        breakpoints_kn = search.moved_kn(curve.breakpoints_kn, weights) if search else ()
        curves.append(solve(replace(sample, hours=sample.hours * weights[blocks]), terms, breakpoints_kn))
    return curves


def _interval(fitted: np.ndarray, resampled: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The 90 % interval of each fitted value, from a row of values for each resampled curve. NaN with no rows."""
    if not len(resampled):
        return np.full(fitted.shape, np.nan), np.full(fitted.shape, np.nan)
    low, high = np.quantile(resampled, [0.05, 0.95], axis=0)
    return fitted - _WIDENING * np.maximum(fitted - low, 0), fitted + _WIDENING * np.maximum(high - fitted, 0)
