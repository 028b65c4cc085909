"""Gaussian priors with lower bounds, the bases that they are put on, and the mode of a posterior under the bounds."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import cholesky
from scipy.linalg.lapack import dtrtri
from scipy.optimize import nnls


@dataclass(frozen=True)
class Prior:
    """A multivariate normal distribution, truncated below at `lower`."""

    mean: np.ndarray
    covariance: np.ndarray
    lower: np.ndarray


def correlated(mean: float | np.ndarray, covariance: np.ndarray, lower: float | np.ndarray = -np.inf) -> Prior:
    """A prior with this covariance. One mean or bound serves for all coefficients."""
    ones = np.ones(len(covariance))
    return Prior(mean * ones, covariance, lower * ones)


def independent(mean: float | np.ndarray, sd: float | np.ndarray, lower: float | np.ndarray = -np.inf) -> Prior:
    """A prior on as many uncorrelated coefficients as there are standard deviations."""
    return correlated(mean, np.diag(np.atleast_1d(sd) ** 2), lower)


def join(*priors: Prior) -> Prior:
    """The joint prior of independent groups of coefficients."""
    return Prior(
        np.concatenate([prior.mean for prior in priors]),
        block_diagonal([prior.covariance for prior in priors]),
        np.concatenate([prior.lower for prior in priors]),
    )


def block_diagonal(blocks: list[np.ndarray]) -> np.ndarray:
    """As SciPy's `block_diag` for square blocks, without its overhead on many small ones."""
    ends = np.cumsum([len(block) for block in blocks])
    matrix = np.zeros((ends[-1], ends[-1]))
    for block, end in zip(blocks, ends, strict=True):
        matrix[end - len(block) : end, end - len(block) : end] = block
    return matrix


def per_loading(prior: Prior, correlation: float) -> Prior:
    """Two correlated copies of a prior, as for the light and the deep ship."""
    both = np.array([[1, correlation], [correlation, 1]])[:, None, :, None] * prior.covariance[:, None]
    size = 2 * len(prior.mean)
    return Prior(np.append(prior.mean, prior.mean), both.reshape(size, size), np.append(prior.lower, prior.lower))


def matern32(places: np.ndarray, length: float) -> np.ndarray:
    """The Matérn 3/2 correlation (1 + r)·e⁻ʳ, r = √3·distance/length (Rasmussen and Williams 2006, section 4.2)."""
    apart = np.sqrt(3) * np.abs(places[:, None] - places) / length
    return (1 + apart) * np.exp(-apart)


def linear_basis(values: np.ndarray, knots: np.ndarray) -> np.ndarray:
    """The basis of linear interpolation between the knots, constant beyond the ends. Each row sums to 1."""
    return np.column_stack([np.interp(values, knots, corner) for corner in np.eye(len(knots))])


def bounded_minimum(hessian: np.ndarray, gradient: np.ndarray, least: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The s ≥ least that minimises ½·s'Hs − g's, and H⁻¹.

    The dual problem is non-negative least squares in the bounds' multipliers, of which few are above zero.
    """
    root = cholesky(hessian, check_finite=False)
    inverse_root, bounded = dtrtri(root)[0], np.isfinite(least)
    target, normals = gradient @ inverse_root, inverse_root[bounded].T
    multipliers, _ = nnls(normals, root @ np.where(bounded, least, 0.0) - target, maxiter=50 * len(root))
    return inverse_root @ (target + normals @ multipliers), inverse_root @ inverse_root.T
