"""The errors of a fit in ln P: a part that is new in every row, and a part that lasts for days.

Swell, currents and the fuel in the tank are not in the log and change slowly, so a day at sea is far less than 24
independent hours. Fitting as if it were would let one voyage bend the curve, and make every coefficient look certain.
"""

from dataclasses import dataclass, replace

import numpy as np

from shipmon.stats.autocorrelation import CorrelatedNoise
from shipmon.stats.robust import SD_PER_MAD

_LASTING_DAYS = 1.5
_LASTING_SHARE = 0.25  # more would rest the fit on changes within a day, where sensor noise is greatest
_BATCH_DAYS = 4.0
_STUDENT_DEGREES = 4.0
_WEATHER_FACTOR = 2.0  # how fast the error grows with the weather's share of the power
_ASSUMED_SD, _ASSUMED_DAYS = 0.05, 4.0  # what a ship's scatter is taken to be, and for how many days that counts
_LEAST_SD = 0.004


@dataclass(frozen=True)
class ResidualCovariance:
    """The covariance D·(C + N)·D, with C an Ornstein–Uhlenbeck process, N white, and D the size of each row's error."""

    size: np.ndarray
    unscaled: CorrelatedNoise

    @classmethod
    def of(cls, days: np.ndarray, hours: np.ndarray, residual: np.ndarray, weather: np.ndarray) -> "ResidualCovariance":
        """`weather` is its share of each row's power, or a measure of how little is known of it."""
        shape = np.hypot(1, _WEATHER_FACTOR * weather)
        seen_days = len(np.unique(np.floor(days)))
        measured = SD_PER_MAD * np.median(np.abs(residual / shape))
        assumed = _ASSUMED_DAYS / (_ASSUMED_DAYS + seen_days)
        sd = max(np.sqrt((1 - assumed) * measured**2 + assumed * _ASSUMED_SD**2), _LEAST_SD) * shape
        # Student's t by reweighting: a row far from the fit counts as a noisier one.
        size = sd * np.sqrt((_STUDENT_DEGREES + (residual / sd) ** 2) / (_STUDENT_DEGREES + 1))
        white = (1 - _LASTING_SHARE) * np.clip(np.median(hours) / hours, 0.5, 6.0)
        unscaled = CorrelatedNoise.of(np.maximum(np.diff(days), 1e-3), _LASTING_DAYS, _LASTING_SHARE, white)
        return cls(size, unscaled)._widened(days, residual)

    def _widened(self, days: np.ndarray, residual: np.ndarray) -> "ResidualCovariance":
        """Scaled up until the means of a few days scatter no more than it says they should."""
        starts = np.unique((days - days[0]) // _BATCH_DAYS, return_index=True)[1]
        weights = np.maximum(self.divide(np.ones((len(days), 1)))[:, 0], 0.0)
        score, information = np.add.reduceat(weights * np.array([residual, np.ones(len(days))]), starts, axis=1)
        excess = (np.sum(score**2 / np.maximum(information, 1e-9)) + 2) / (len(starts) + 2)
        return replace(self, size=self.size * np.sqrt(max(excess, 1.0)))

    def divide(self, columns: np.ndarray) -> np.ndarray:
        """The inverse of the covariance times the columns, in linear time, since C has a tridiagonal inverse."""
        return self.unscaled.solve(columns / self.size[:, None]) / self.size[:, None]
