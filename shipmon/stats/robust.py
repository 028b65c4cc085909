"""Estimates of location and scale that resist outliers."""

import numpy as np
import pandas as pd

SD_PER_MAD = 1.4826
"""A normal distribution's standard deviation over its median absolute deviation: 1/Φ⁻¹(3/4)."""


def weighted_quantile(values: np.ndarray, shares: float | list[float], weights: np.ndarray) -> np.ndarray:
    """The inverse of the weighted empirical distribution function at each of `shares`."""
    return np.quantile(values, shares, weights=weights, method="inverted_cdf")


def robust_sd(values: np.ndarray) -> float:
    """The standard deviation estimated as 1.4826 times the median absolute deviation. NaNs are ignored."""
    values = values[np.isfinite(values)]
    return SD_PER_MAD * float(np.median(np.abs(values - np.median(values)))) if len(values) else np.nan


def clip_spikes(values: np.ndarray, window: int, limit: float) -> np.ndarray:
    """Clip a series to within `limit` of its running median over `window` points, which keeps a step sharp."""
    median = pd.Series(values).rolling(window, center=True, min_periods=1).median().to_numpy()
    return np.clip(values, median - limit, median + limit)


def group_medians(values: np.ndarray, starts: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """The weighted median of each run of values that begins at one of `starts`. Weights are above zero."""
    # Two sorts are several times quicker than `lexsort`, since NumPy sorts small integers by radix.
    numbers = np.arange(len(starts), dtype=np.min_scalar_type(len(starts)))
    order = np.argsort(values)
    order = order[np.argsort(np.repeat(numbers, np.diff(starts, append=len(values)))[order], kind="stable")]
    total = np.append(0, np.cumsum(weights[order]))
    halfway = (total[starts] + total[np.append(starts[1:], len(values))]) / 2
    return values[order][np.maximum(np.searchsorted(total, halfway) - 1, starts)]
