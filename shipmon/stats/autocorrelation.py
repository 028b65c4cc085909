"""Noise that is correlated in time."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dpttrf, dpttrs


def long_run_variance(variance: float, lag_one_correlation: float) -> float:
    """n times the variance of a mean of n points of an AR(1) series: σ²·(1 + φ)/(1 − φ)."""
    return variance * (1 + lag_one_correlation) / (1 - lag_one_correlation)


@dataclass(frozen=True)
class CorrelatedNoise:
    """The covariance C of an Ornstein–Uhlenbeck process plus white noise, sampled at uneven times.

    Let A take from each point the one before it, times their correlation φ. That leaves the process's independent
    innovations, so T = A·C·Aᵀ is tridiagonal, and C⁻¹ = Aᵀ·T⁻¹·A takes time linear in the number of points.
    """

    correlation: np.ndarray
    diagonal: np.ndarray
    below: np.ndarray
    """These two are D and the off-diagonal of L in T = L·D·Lᵀ."""

    @classmethod
    def of(
        cls, gaps: np.ndarray, correlation_time: float, process_variance: float, white_variance: np.ndarray
    ) -> "CorrelatedNoise":
        """`gaps` are the positive times between consecutive points, in the unit of `correlation_time`."""
        correlation = np.exp(-gaps / correlation_time)
        diagonal = process_variance + white_variance
        if not len(gaps):
            return cls(correlation, diagonal, np.zeros(0))
        diagonal[1:] += correlation**2 * (white_variance[:-1] - process_variance)
        diagonal, below, failed_at = dpttrf(diagonal, -correlation * white_variance[:-1])
        if failed_at:
            raise np.linalg.LinAlgError("The covariance is not positive definite.")
        return cls(correlation, diagonal, below)

    @property
    def log_determinant(self) -> float:
        return float(np.log(self.diagonal).sum())

    def solve(self, columns: np.ndarray) -> np.ndarray:
        """C⁻¹·columns."""
        solved = self._divided(self._innovations(columns))
        solved[:-1] -= self.correlation[:, None] * solved[1:]
        return solved

    def cross_products(self, columns: np.ndarray) -> np.ndarray:
        """columnsᵀ·C⁻¹·columns."""
        innovations = self._innovations(columns)
        return innovations.T @ self._divided(innovations)

    def _innovations(self, columns: np.ndarray) -> np.ndarray:
        innovations = np.array(columns, order="F")  # as LAPACK wants them
        innovations[1:] -= self.correlation[:, None] * innovations[:-1]
        return innovations

    def _divided(self, innovations: np.ndarray) -> np.ndarray:
        # SciPy's wrapper refuses a single point.
        return dpttrs(self.diagonal, self.below, innovations)[0] if len(self.below) else innovations / self.diagonal
