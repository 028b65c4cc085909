"""Weighted and robust linear regression."""

import numpy as np

from shipmon.stats.robust import SD_PER_MAD

HUBER_SIGMAS = 1.5  # a customary choice, about 96 % efficient on normal errors


def least_squares(design: np.ndarray, target: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Weighted least squares. Where columns are collinear, the solution of least norm."""
    weighted = design.T * weights
    return np.linalg.lstsq(weighted @ design, weighted @ target, rcond=1e-12)[0]


def robust_fit(design: np.ndarray, target: np.ndarray, hours: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Huber's (1964) regression by iterated reweighting: the coefficients, and each row's final weight."""
    weights = hours
    for _ in range(5):
        distance = np.abs(target - design @ least_squares(design, target, weights))
        limit = HUBER_SIGMAS * SD_PER_MAD * np.median(distance[hours > 0]) + 1e-9
        weights = hours * limit / np.maximum(distance, limit)
    return least_squares(design, target, weights), weights


def unexplained_spread(values: np.ndarray, others: np.ndarray, weights: np.ndarray) -> float:
    """The weighted standard deviation of the residuals of `values` regressed on the columns of `others`."""
    rest = values - others @ least_squares(others, values, weights)
    return float(np.sqrt(np.average(rest**2, weights=weights)))
