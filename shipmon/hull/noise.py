"""How a daily series scatters: an autocorrelated part that lasts for days, and white noise."""

from dataclasses import dataclass

import numpy as np

from shipmon.stats.autocorrelation import CorrelatedNoise
from shipmon.stats.robust import robust_sd

SMALLEST_SD_PCT = 0.05
"""Keeps the arithmetic sound on a series without noise."""


@dataclass(frozen=True)
class DailyNoise:
    """An Ornstein–Uhlenbeck process plus white noise, of variance 1 together. Gaps between days are allowed."""

    memory_days: float
    lingering_share: float

    def covariance(self, day: np.ndarray, weights: np.ndarray) -> CorrelatedNoise:
        """Of these days, with their `day_weights`."""
        white = (1 - self.lingering_share) / weights
        return CorrelatedNoise.of(np.diff(day), self.memory_days, self.lingering_share, white)

    def variance(self, day: np.ndarray, hours: np.ndarray, weights: np.ndarray) -> float:
        """The variance of a weighted sum of days."""
        lingering = weights @ np.exp(-np.abs(day[:, None] - day) / self.memory_days) @ weights
        white = np.sum(weights**2 / day_weights(hours))
        return float(self.lingering_share * lingering + (1 - self.lingering_share) * white)


NOISES = tuple(
    DailyNoise(memory_days, share)
    for memory_days in (1, 2, 4, 8, 16, 32)
    for share in (0.05, 0.25, 0.5, 0.7, 0.85, 0.95)
)
"""The kinds of scatter that a fit weighs against each other."""
FEWER_NOISES = tuple(DailyNoise(memory_days, share) for memory_days in (1.5, 4, 11, 30) for share in (0.2, 0.6, 0.88))
"""A coarser grid, for the many fits of a search."""


def day_weights(hours: np.ndarray) -> np.ndarray:
    """A day with few steady hours counts for less, but one with many for at most twice the usual day."""
    return 2 / (1 + np.median(hours) / hours)


def scatter_sd(residuals: np.ndarray) -> float:
    """The robust standard deviation, kept above zero."""
    return max(robust_sd(residuals), SMALLEST_SD_PCT)
