"""Weighted and robust linear regression."""

import numpy as np

from shipmon.stats.robust import SD_PER_MAD

HUBER_SIGMAS = 1.5


def least_squares(design: np.ndarray, target: np.ndarray, weights: np.ndarray) -> np.ndarray:
    weighted = design.T * weights
    return np.linalg.lstsq(weighted @ design, weighted @ target, rcond=1e-12)[0]


def robust_fit(design: np.ndarray, target: np.ndarray, hours: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Huber regression by reweighting: the coefficients, and the weight that each row ends with."""
    weights = hours
    for _ in range(5):
        distance = np.abs(target - design @ least_squares(design, target, weights))
        limit = HUBER_SIGMAS * SD_PER_MAD * np.median(distance[hours > 0]) + 1e-9
        weights = hours * limit / np.maximum(distance, limit)
    return least_squares(design, target, weights), weights


def unexplained_spread(values: np.ndarray, others: np.ndarray, weights: np.ndarray) -> float:
    """The standard deviation of the part of `values` that the columns of `others` cannot stand in for."""
    rest = values - others @ least_squares(others, values, weights)
    return float(np.sqrt(np.average(rest**2, weights=weights)))
