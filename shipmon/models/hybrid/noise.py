"""The errors of a fit in ln P: a part that is new in every row, and a part that lasts for days.

Swell, currents and the fuel in the tank are not in the log and change slowly, so a day at sea is far less than 24
independent hours. Fitting as if it were would let one voyage bend the curve, and make every coefficient look certain.
The constants are judgements, made with the LPG carrier and the simulated ships at hand.
"""

from dataclasses import dataclass, replace

import numpy as np

from shipmon.stats.autocorrelation import CorrelatedNoise
from shipmon.stats.robust import SD_PER_MAD

_LASTING_DAYS = 1.5
_LASTING_SHARE = 0.25  # more would rest the fit on changes within a day, where sensor noise is greatest
_INDEPENDENT_H = 6.0  # where errors are taken as independent, this many hours count as one record
_BATCH_DAYS = 4.0
_STUDENT_DEGREES = 4.0
_WEATHER_FACTOR = 2.0  # how fast the error grows with the weather's share of the power
_ASSUMED_SD, _ASSUMED_DAYS = 0.05, 4.0  # the scatter assumed of a ship, and for how many days of records that counts
_LEAST_SD = 0.004


@dataclass(frozen=True)
class ResidualCovariance:
    """The covariance D·(C + N)·D, with D the diagonal `size`, N the diagonal `white`, and C an Ornstein–Uhlenbeck
    process. C is left out unless `lasting`.
    """

    days: np.ndarray
    size: np.ndarray
    white: np.ndarray
    lasting: bool

    @classmethod
    def of(
        cls, days: np.ndarray, hours: np.ndarray, residual: np.ndarray, weather: np.ndarray, *, lasting: bool
    ) -> "ResidualCovariance":
        """`weather` is its share of each row's power, or a measure of how little is known of it."""
        shape = np.hypot(1, _WEATHER_FACTOR * weather)
        measured = SD_PER_MAD * np.median(np.abs(residual / shape))
        assumed = _ASSUMED_DAYS / (_ASSUMED_DAYS + len(np.unique(np.floor(days))))
        size = max(np.sqrt((1 - assumed) * measured**2 + assumed * _ASSUMED_SD**2), _LEAST_SD) * shape
        # Student's t by reweighting: a row far from the fit counts as a noisier one. Only N may depend on the
        # residuals. If correlated errors are scaled by them, the fit runs away from the data (Peelle's puzzle).
        outlying = (_STUDENT_DEGREES + (residual / size) ** 2) / (_STUDENT_DEGREES + 1)
        if not lasting:
            return cls(days, size, outlying * np.maximum(_INDEPENDENT_H / hours, 1), lasting)
        white = outlying * np.clip(np.median(hours) / hours, 0.5, 6.0) - _LASTING_SHARE
        return cls(days, size, white, lasting)._widened(residual)

    def _widened(self, residual: np.ndarray) -> "ResidualCovariance":
        """The covariance, scaled up until it accounts for the scatter of the means over a few days."""
        starts = np.unique((self.days - self.days[0]) // _BATCH_DAYS, return_index=True)[1]
        weights = np.maximum(self.divide(np.ones((len(residual), 1)))[:, 0], 0.0)
        score, information = np.add.reduceat(weights * np.array([residual, np.ones(len(residual))]), starts, axis=1)
        excess = (np.sum(score**2 / np.maximum(information, 1e-9)) + 2) / (len(starts) + 2)
        return replace(self, size=self.size * np.sqrt(max(excess, 1.0)))

    def rows(self, which: np.ndarray) -> "ResidualCovariance":
        return replace(self, days=self.days[which], size=self.size[which], white=self.white[which])

    def divide(self, columns: np.ndarray) -> np.ndarray:
        """The inverse of the covariance times the columns, in time linear in the number of rows."""
        if not self.lasting:
            return columns / (self.size**2 * self.white)[:, None]
        noise = CorrelatedNoise.of(np.maximum(np.diff(self.days), 1e-3), _LASTING_DAYS, _LASTING_SHARE, self.white)
        return noise.solve(columns / self.size[:, None]) / self.size[:, None]
