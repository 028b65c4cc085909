"""What the scatter of the records cannot show: sensors that drift, and things that were never logged."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.arrays import as_date, known
from shipmon.constants import CUBE_LAW, DAYS_PER_YEAR
from shipmon.emissions.ledger import Ledger
from shipmon.formatting import count_text, day_text
from shipmon.hull.breaks import Breaks
from shipmon.hull.speed_log import LogDrift
from shipmon.hull.steps import likeliest_day
from shipmon.hull.trend import Segment, Trend, estimate
from shipmon.quality.checks.finding import Finding
from shipmon.quality.steady import SteadyState
from shipmon.stats.estimate import Z_95

# Assumed drift, as one standard deviation in points of power a year. Judgements.
TORQUE_METER_SD, FUEL_SD, REPORTED_SD, UNCHECKED_LOG_SD, CURRENTS_SD = 0.3, 0.8, 0.6, 1.2, 0.8
_REPORT_S = 4 * 3600
_LATEST_DAYS, _RECENT_DAYS, _FEW_DAYS = 5, 60, 14
_SMALLEST_FALL = 2.0
_WEIGHED_BY_WITNESSES = ("power_fuel_mismatch", "power_jump")


@dataclass(frozen=True)
class SensorCaveat:
    sd_pct_per_year: float
    caveats: tuple[str, ...]
    unchecked: bool = False
    """There is no power meter, and the speed cannot be checked against GPS."""


def sensor_drift(steady: SteadyState, rows: pd.DataFrame, drift: LogDrift | None, corrected: bool) -> SensorCaveat:
    """How fast the instruments might drift unseen, in points of power a year, and the reasons in words."""
    measured, caveats, assumed, against_gps = set(steady.measured), [], [TORQUE_METER_SD], 0.0
    metered = "power_kw" in measured or {"torque_knm", "shaft_rpm"} <= measured
    if not metered:
        assumed = [FUEL_SD]
        caveats.append(
            "Power comes from fuel, so engine wear, poorer fuel or a drifting flow meter would read as fouling."
        )
    if steady.sampling_s >= _REPORT_S:
        assumed.append(REPORTED_SD)
        caveats.append("The records are reports that each cover many hours, and habits of reporting can change.")

    if "stw_kn" not in measured:
        assumed.append(CURRENTS_SD)
        caveats.append("Speed is over ground only, so a route with other currents would read as a change in the hull.")
    elif drift:
        against_gps = CUBE_LAW * np.hypot(drift.sd, 0.0 if corrected else drift.likely)
        if drift.likely:
            caveats.append(
                f"The speed log may drift against GPS by {drift.seen:+.1f} % a year, which would read as "
                f"{-CUBE_LAW * drift.seen:+.1f} points of power a year. "
                + (
                    f"The likely part, {drift.likely:+.1f} %, is corrected."
                    if corrected
                    else "Its correction is turned off."
                )
            )
    else:
        assumed.append(UNCHECKED_LOG_SD)
        caveats.append(
            "The speed log cannot be checked against GPS. If it reads 1 % lower, that shows as 3 % more power."
        )

    # Drift wanders and sensors get serviced, so over many years it grows more slowly than time does.
    years = max(1.0, (rows["time"].iloc[-1] - rows["time"].iloc[0]).days / DAYS_PER_YEAR)
    sd = np.hypot(np.linalg.norm(assumed) / np.sqrt(years), against_gps)
    return SensorCaveat(float(sd), (*caveats, *_unlogged(measured, rows)), unchecked=not (metered or drift))


def _unlogged(measured: set[str], rows: pd.DataFrame) -> list[str]:
    caveats = []
    if not known(rows, "wind_true_speed_ms"):
        caveats.append("No wind is logged, so a stormy season would read as fouling.")
    elif rows["wind_unknown"].tail(len(rows) // 10 + 1).mean() > 0.5:
        caveats.append("The latest records have no wind, so they count for little, and their weather is not removed.")
    if known(rows, "wind_true_speed_ms") and "wave_height_m" not in measured:
        caveats.append("Waves are estimated from the wind, so a season of swell is not removed.")
    if not known(rows, "depth_m"):
        caveats.append("No depth is logged, so a move to shallow water would read as fouling.")
    if not known(rows, "draft_mean_m"):
        caveats.append("No draft is logged, so a run of laden passages would read as fouling.")
    return caveats


def unexplained_fall(trend: Trend, since: int) -> SensorCaveat:
    """A hull does not clean itself, so a steady fall in power after day `since` shows how far the sensors drift."""
    rates = {
        stretch: estimate(trend.rate(index)) for index, stretch in enumerate(trend.stretches) if stretch.last > since
    }
    falling = [stretch for stretch, rate in rates.items() if rate.high < 0 and rate.value < -_SMALLEST_FALL]
    if not falling:
        return SensorCaveat(0.0, ())
    stretch = max(falling, key=lambda stretch: stretch.sea_days)
    first, last = (day_text(as_date(day)) for day in (stretch.first, stretch.last))
    caveat = (
        f"From {first} to {last} power fell by {-rates[stretch].value:.0f} points a year, which fouling cannot do. "
        "The intervals are widened to allow an error as large elsewhere. Check the sensors."
    )
    return SensorCaveat(-rates[stretch].value / Z_95, (caveat,))


def series_caveats(breaks: Breaks, trend: Trend, since: int) -> list[str]:
    """Signs in the days themselves that the trend is not the whole story."""
    series, caveats = breaks.series, _excursions(breaks.left_out)
    drops = [step for step in breaks.unclear if step.day > since and step.attribution.cause == "cleaning"]
    if drops := [step for step in drops if -step.size.value > 3 * step.size.sd]:
        days = " and ".join(day_text(as_date(likeliest_day(series, step.day))) for step in drops)
        caveats.append(f"Power may have dropped around {days}, too unclearly to count. If work was done then, log it.")
    latest = series.day[-_LATEST_DAYS:]
    away_pct = float(np.median(trend.adjusted_pct[-_LATEST_DAYS:] - trend.on(latest).mean(axis=0)))
    if abs(away_pct) > max(2.5 * trend.scatter_pct, 2.0):
        side, hint = ("above", "Watch the next passage.") if away_pct > 0 else ("below", "If work was done, log it.")
        caveats.append(
            f"The last {_LATEST_DAYS} days at sea lie {abs(away_pct):.0f} points {side} the trend, "
            f"and are too few to tell a step from chance. {hint}"
        )
    lately = max([series.day[-1] - _RECENT_DAYS, *(day for day in breaks.days if day not in breaks.expected)])
    if (recent := int(np.count_nonzero(series.day >= lately))) < _FEW_DAYS:
        caveats.append(f"Today's level rests on only {count_text(recent, 'recent day')} at sea.")
    return caveats


def _excursions(left_out: Sequence[Segment]) -> list[str]:
    if not left_out:
        return []
    spans = "; ".join(f"{day_text(as_date(each.first))} to {day_text(as_date(each.last))}" for each in left_out)
    return [f"Left out of the trend, since power jumped and then came back, as it does with a wrong reading: {spans}."]


def sensor_faults(findings: Sequence[Finding], steady: SteadyState, last_day: int) -> tuple[list[str], bool]:
    """What the sensor checks warn of, and whether a fault that reads as fouling reaches into the latest days."""
    warnings = [finding for finding in findings if finding.severity == "warning" and finding.kind != "gap"]
    if steady.drift_corrected:
        warnings = [finding for finding in warnings if finding.kind != "speed_log_drift"]
    caveats = [f"Sensor check: {finding.message}" for finding in warnings]
    if steady.drift_corrected:
        caveats.append("The speed log drifts. It is corrected against GPS, which currents make a little uncertain.")
    since = as_date(last_day - _RECENT_DAYS)
    return caveats, any(
        each.reads_as_fouling and each.kind not in _WEIGHED_BY_WITNESSES and each.end >= since for each in warnings
    )


def sailing_unseen(ledger: Ledger, last_day: int) -> list[str]:
    sea_days = round(ledger.column("sea_h")[ledger.days.astype(np.int64) > last_day].sum() / 24)
    if sea_days < _RECENT_DAYS / 2:
        return []
    return [f"The ship has sailed {sea_days} more days without a steady record, so the hull may be worse by now."]
