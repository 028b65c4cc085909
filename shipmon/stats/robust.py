"""Estimates of location and scale that resist outliers."""

import numpy as np

SD_PER_MAD = 1.4826


def weighted_quantile(values: np.ndarray, shares: float | list[float], weights: np.ndarray) -> np.ndarray:
    """The values below which those shares of the weight lie."""
    return np.quantile(values, shares, weights=weights, method="inverted_cdf")
