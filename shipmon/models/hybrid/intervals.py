"""The 90 % interval, calibrated on stretches of time that the fit did not see.

A prediction's variance in ln P has two parts. The model's variance comes from the covariance of its coefficients, and
grows away from the data and with the time since the last record. The records' scatter is learned from the held-out
errors, by speed and weather. The interval's ends are the held-out errors' quantiles in units of that total.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import nnls

from shipmon.stats.robust import weighted_quantile

COVERAGE = 0.9
_NORMAL_END = 1.645
_ASSUMED = np.array([0.05, 0.25, 0.0]) ** 2
_ASSUMED_DAYS = 2.0  # for how many days of records the assumed scatter counts
_WILD_SDS = 3.0


@dataclass(frozen=True)
class IntervalCalibration:
    """`variances` weigh the columns of `sources`; `low` and `high` are the interval's ends in standard deviations."""

    variances: np.ndarray
    low: float = -_NORMAL_END
    high: float = _NORMAL_END

    def sd(self, sources: np.ndarray, model_variance: np.ndarray) -> np.ndarray:
        return np.sqrt(sources @ self.variances + model_variance)


ASSUMED_SCATTER = IntervalCalibration(_ASSUMED)


def scatter_sources(still_kw: np.ndarray, total_kw: np.ndarray, speed_ratio: np.ndarray) -> np.ndarray:
    """Columns for the records' variance: a constant, the weather's share of the power, and slowness, both squared."""
    weather_share = np.abs(total_kw - still_kw) / np.maximum(total_kw, still_kw)
    slowness = np.clip(1 / np.maximum(speed_ratio, 0.3) - 0.9, 0, None)
    return np.column_stack([np.ones(len(slowness)), weather_share**2, slowness**2])


def calibrate(
    error: np.ndarray, model_variance: np.ndarray, sources: np.ndarray, hours: np.ndarray, days: int
) -> IntervalCalibration:
    """From held-out errors in ln P and the model's variance for each, which lie on `days` different days."""
    variances = np.array([np.mean(error**2) + 1e-6, 0.0, 0.0])
    for _ in range(4):
        expected = sources @ variances + model_variance
        weight = np.sqrt(hours) / expected
        squared = np.minimum(error**2, _WILD_SDS**2 * expected)
        variances = nnls(sources * weight[:, None], (squared - model_variance) * weight)[0]
        # The model's variance may account for all of the error in a short log, but records always scatter.
        variances[0] = max(variances[0], 0.25 * np.median(error**2), 1e-6)
    tail = (1 - COVERAGE) / 2
    low, high = weighted_quantile(
        error / IntervalCalibration(variances).sd(sources, model_variance), [tail, 1 - tail], hours
    )
    # Errors last for days, so a short log shows little of how large they can be, and less of which way they lean.
    assumed, even = _ASSUMED_DAYS / (_ASSUMED_DAYS + days), 200 / (200 + days)
    half, lean = (high - low) / 2, (high + low) / 2 * (1 - even)
    half = (assumed * _NORMAL_END + (1 - assumed) * half) * (1 + 2 / days)
    variances = variances + assumed * np.maximum(_ASSUMED - variances, 0)
    return IntervalCalibration(variances, float(min(lean - half, -half / 2)), float(max(lean + half, half / 2)))
