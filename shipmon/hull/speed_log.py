"""Drift of the speed log that the sensor checks cannot be sure of, but that would still pass for fouling.

Currents blur a year's drift by some tenths of a per cent, and each tenth is 0.3 points of power. So the estimate is
weighed against what is known of logs in general: about a quarter misbehave (Ikonomakis et al. 2021).
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import softmax

from shipmon.constants import DAYS_PER_YEAR
from shipmon.models.base import column
from shipmon.quality.drift import log_error
from shipmon.quality.steady import SteadyState
from shipmon.stats.estimate import Z_95

SMALLEST_CORRECTION = 0.15
_FAULTY_SHARE, _WARY_SHARE = 0.26, 0.5
_DRIFT_SD = np.array([0.1, 1.5])
"""The assumed drift of sound logs and of faulty ones, in per cent a year."""


@dataclass(frozen=True)
class LogDrift:
    """In per cent of speed a year: the drift against GPS, what to take out, and the error that may then be left."""

    seen: float
    likely: float
    sd: float


def log_drift(steady: SteadyState, rows: pd.DataFrame) -> LogDrift | None:
    """None where the log cannot be compared with GPS."""
    if not {"stw_kn", "sog_kn"} <= set(steady.measured):
        return None
    if (error := log_error(rows, column(rows, "hours"), np.ones(len(rows), bool))) is None:
        return None
    seen, sd = error.pct_per_year, error.pct_per_year_margin / Z_95
    if steady.drift_corrected:
        return LogDrift(seen, 0.0, sd)
    variance = _DRIFT_SD**2 + sd**2
    evidence, believed = -np.log(variance) / 2 - seen**2 / variance / 2, _DRIFT_SD**2 / variance
    usual, wary = (softmax(evidence + np.log([1 - share, share])) for share in (_FAULTY_SHARE, _WARY_SHARE))
    # A log that reads ever lower fakes fouling, which is the worse mistake.
    likely = float((wary if seen < 0 else usual) @ believed * seen)
    if abs(likely) < SMALLEST_CORRECTION:
        likely = 0.0
    return LogDrift(seen, likely, float(np.sqrt(wary @ (believed * sd**2 + (believed * seen - likely) ** 2))))


def without_drift(rows: pd.DataFrame, pct_per_year: float) -> pd.DataFrame:
    """The log is taken to have been right at the start of the records."""
    years = (rows["time"] - rows["time"].iloc[0]) / pd.Timedelta(days=DAYS_PER_YEAR)
    return rows.assign(stw_kn=rows["stw_kn"] / (1 + pct_per_year * years / 100))
