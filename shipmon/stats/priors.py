"""What is believed of the coefficients before any record is seen."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import block_diag


@dataclass(frozen=True)
class Prior:
    """A Gaussian belief, cut off below at `lower`. The bounds are what make the model physical by construction.

    `adaptive` gives the start and stop of each group whose spread the ship's own data may widen or narrow.
    """

    mean: np.ndarray
    covariance: np.ndarray
    lower: np.ndarray
    adaptive: tuple[tuple[int, int], ...] = ()


def adaptive(prior: Prior) -> Prior:
    return replace(prior, adaptive=((0, len(prior.mean)),))


def correlated(mean: float | np.ndarray, covariance: np.ndarray, lower: float | np.ndarray = -np.inf) -> Prior:
    ones = np.ones(len(covariance))
    return Prior(mean * ones, covariance, lower * ones)


def independent(mean: float | np.ndarray, sd: float | np.ndarray, lower: float | np.ndarray = -np.inf) -> Prior:
    return correlated(mean, np.diag(np.atleast_1d(sd) ** 2), lower)


def join(*priors: Prior) -> Prior:
    """One prior for several groups of coefficients that know nothing of each other."""
    starts = np.cumsum([0, *(len(prior.mean) for prior in priors)]).tolist()
    return Prior(
        np.concatenate([prior.mean for prior in priors]),
        block_diag(*(prior.covariance for prior in priors)),
        np.concatenate([prior.lower for prior in priors]),
        tuple((at + a, at + b) for at, prior in zip(starts, priors, strict=False) for a, b in prior.adaptive),
    )


def per_loading(prior: Prior, correlation: float) -> Prior:
    """The same coefficients for the light and for the deep ship, which mostly agree."""
    both = np.array([[1, correlation], [correlation, 1]])
    return Prior(np.tile(prior.mean, 2), np.kron(both, prior.covariance), np.tile(prior.lower, 2))


def matern32(places: np.ndarray, length: float) -> np.ndarray:
    """The correlation of a smooth curve between `places` (Matérn 3/2)."""
    apart = np.sqrt(3) * np.abs(places[:, None] - places) / length
    return (1 + apart) * np.exp(-apart)


def linear_basis(values: np.ndarray, knots: np.ndarray) -> np.ndarray:
    """Weights that interpolate between the knots and hold the ends: never negative, and 1 in sum."""
    return np.column_stack([np.interp(values, knots, corner) for corner in np.eye(len(knots))])
