"""How far the breakpoints and exponents could be from the fitted ones."""

from dataclasses import replace

import numpy as np

from shipmon.models.calm_water.breakpoints import BreakpointSearch
from shipmon.models.calm_water.curve import CalmCurve
from shipmon.models.calm_water.fitting import solve
from shipmon.models.calm_water.sample import CalmWaterSample
from shipmon.models.folds import time_folds

RESAMPLES = 200
TIME_BLOCKS = 12
MIN_RECORDS = 20

_WIDENING = 1.19
"""For twelve blocks: Student's t over the normal quantile (1.09), and the spread that reweighting misses (√(13/11))."""


def resampled_curves(sample: CalmWaterSample, curve: CalmCurve, terms: tuple[str, ...]) -> list[CalmCurve]:
    """The curve refitted, breakpoints included, on reweighted time blocks; none where there are too few records.

    This is the Bayesian bootstrap. Drawing blocks with replacement would sometimes lose the only slow voyage, and with
    it the curve.
    """
    if len(sample.hours) < MIN_RECORDS or "base_exponent" not in terms:
        return []
    search = BreakpointSearch(sample, terms, TIME_BLOCKS) if curve.breakpoints_kn else None
    blocks = time_folds(sample.hours, TIME_BLOCKS)
    curves = []
    for weights in np.random.default_rng(0).exponential(size=(RESAMPLES, blocks.max() + 1)):
        breakpoints_kn = search.moved_kn(curve.breakpoints_kn, weights) if search else ()
        curves.append(solve(replace(sample, hours=sample.hours * weights[blocks]), terms, breakpoints_kn))
    return curves


def interval(fitted: np.ndarray, resampled: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The 90 % interval of each fitted value, from a row of values for each resampled curve. NaN with no rows."""
    if not len(resampled):
        return np.full(fitted.shape, np.nan), np.full(fitted.shape, np.nan)
    low, high = np.quantile(resampled, [0.05, 0.95], axis=0)
    return fitted - _WIDENING * np.maximum(fitted - low, 0), fitted + _WIDENING * np.maximum(high - fitted, 0)
