"""What the scatter of the records cannot show: sensors that drift, and things that were never logged."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.models.base import column, has
from shipmon.monitoring.hull.results import DAYS_PER_YEAR, Estimate
from shipmon.monitoring.hull.signal import POWER_PER_SPEED
from shipmon.monitoring.hull.trend import Z_95, Series, Trend
from shipmon.monitoring.hull.wording import span_text
from shipmon.quality.drift import log_error
from shipmon.quality.steady import Steady

# Assumed drift, as one standard deviation in points of power a year.
TORQUE_METER_SD, FUEL_SD, REPORTED_SD, UNCHECKED_LOG_SD, CURRENTS_SD = 0.3, 0.8, 0.6, 1.2, 0.8
_REPORT_S = 4 * 3600
_LATEST_DAYS = 5


@dataclass(frozen=True)
class SensorDoubt:
    sd_pct_per_year: float
    doubts: tuple[str, ...]


def sensor_doubt(steady: Steady, rows: pd.DataFrame) -> SensorDoubt:
    """How fast the instruments might drift unseen, in points of power a year, and the reasons in words."""
    measured, doubts, assumed, against_gps = set(steady.measured), [], [TORQUE_METER_SD], 0.0
    if not ("power_kw" in measured or {"torque_knm", "shaft_rpm"} <= measured):
        assumed = [FUEL_SD]
        doubts.append(
            "Power comes from fuel, so engine wear, poorer fuel or a drifting flow meter would read as fouling."
        )
    if steady.sampling_s >= _REPORT_S:
        assumed.append(REPORTED_SD)
        doubts.append("The records are reports that each cover many hours, and habits of reporting can change.")

    if "stw_kn" not in measured:
        assumed.append(CURRENTS_SD)
        doubts.append("Speed is over ground only, so a route with other currents would read as a change in the hull.")
    elif "sog_kn" in measured and (error := log_error(rows, column(rows, "hours"), np.ones(len(rows), bool))):
        # What is left after any correction: too little to be sure of, or left in by the user's setting.
        against_gps = POWER_PER_SPEED * np.hypot(error.pct_per_year_margin / Z_95, error.pct_per_year / 2)
        if abs(error.pct_per_year) > max(error.pct_per_year_margin, 0.3):
            doubts.append(
                f"The speed log seems to drift against GPS by {error.pct_per_year:+.1f} % a year, which is not "
                f"corrected. It would put the rate out by {-POWER_PER_SPEED * error.pct_per_year:+.1f} points a year."
            )
    else:
        assumed.append(UNCHECKED_LOG_SD)
        doubts.append(
            "The speed log cannot be checked against GPS. If it reads 1 % lower, that shows as 3 % more power."
        )

    # Drift wanders and sensors get serviced, so over many years it grows more slowly than time does.
    years = max(1.0, (rows["time"].iloc[-1] - rows["time"].iloc[0]).days / DAYS_PER_YEAR)
    sd = np.hypot(np.linalg.norm(assumed) / np.sqrt(years), against_gps)
    return SensorDoubt(float(sd), (*doubts, *_unlogged(measured, rows)))


def _unlogged(measured: set[str], rows: pd.DataFrame) -> list[str]:
    doubts = []
    if not has(rows, "wind_true_speed_ms"):
        doubts.append("No wind is logged, so a stormy season would read as fouling.")
    elif "wave_height_m" not in measured:
        doubts.append("Waves are estimated from the wind, so a season of swell is not removed.")
    if not has(rows, "depth_m"):
        doubts.append("No depth is logged, so a move to shallow water would read as fouling.")
    if not has(rows, "draft_mean_m"):
        doubts.append("No draft is logged, so a run of laden passages would read as fouling.")
    return doubts


def trend_doubts(series: Series, trend: Trend, rate: Estimate | None) -> list[str]:
    """Signs in the series itself that the trend is not the whole story."""
    doubts = []
    latest = series.day[-_LATEST_DAYS:]
    away_pct = float(np.median(trend.adjusted_pct[-_LATEST_DAYS:] - trend.on(latest).mean(axis=0)))
    if abs(away_pct) > max(2.5 * trend.scatter_pct, 2.0):
        side, hint = ("above", "Watch the next passage.") if away_pct > 0 else ("below", "If work was done, log it.")
        doubts.append(
            f"The last {_LATEST_DAYS} days at sea lie {abs(away_pct):.0f} points {side} the trend, "
            f"and are too few to tell a step from chance. {hint}"
        )
    if rate is not None and rate.high < 0:
        doubts.append(
            f"Power is falling, by {span_text(rate, 'points a year', signed=True)}. "
            "A hull seldom cleans itself: check the sensors."
        )
    return doubts
