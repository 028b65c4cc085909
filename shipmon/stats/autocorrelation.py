"""Noise that is correlated in time."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import cho_solve_banded, cholesky_banded


def long_run_variance(variance: float, lag_one_correlation: float) -> float:
    """n times the variance of a mean of n points of an AR(1) series: σ²·(1 + φ)/(1 − φ)."""
    return variance * (1 + lag_one_correlation) / (1 - lag_one_correlation)


@dataclass(frozen=True)
class CorrelatedNoise:
    """The covariance C of an Ornstein–Uhlenbeck process plus white noise, sampled at uneven times.

    The process is Markov, so its precision matrix Q is tridiagonal. With W the precision of the white noise, Woodbury's
    identity gives C⁻¹ = W − W·(Q + W)⁻¹·W, which takes time linear in the number of points.
    """

    white_precision: np.ndarray
    cholesky: np.ndarray
    """The lower factor of Q + W, in banded form."""
    log_determinant: float

    @classmethod
    def of(
        cls, gaps: np.ndarray, correlation_time: float, process_variance: float, white_variance: np.ndarray
    ) -> "CorrelatedNoise":
        """`gaps` are the positive times between consecutive points, in the unit of `correlation_time`."""
        correlation = np.exp(-gaps / correlation_time)
        innovation = 1 - correlation**2
        bands = np.zeros((2, len(white_variance)))
        bands[0] = np.r_[1, 1 / innovation] + np.r_[correlation**2 / innovation, 0]
        bands[1, :-1] = -correlation / innovation
        bands /= process_variance
        bands[0] += 1 / white_variance
        factor = cholesky_banded(bands, lower=True, check_finite=False)
        log_variances = np.log(process_variance * white_variance).sum() + np.log(innovation).sum()
        return cls(1 / white_variance, factor, float(2 * np.log(factor[0]).sum() + log_variances))

    def solve(self, columns: np.ndarray) -> np.ndarray:
        """C⁻¹·columns."""
        precision = self.white_precision[:, None]
        weighted = precision * columns
        return weighted - precision * cho_solve_banded((self.cholesky, True), weighted, check_finite=False)
