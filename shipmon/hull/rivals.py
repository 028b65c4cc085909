"""Rival readings of the same records: added power if a disputed step or instrument were judged otherwise."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from shipmon.arrays import as_date
from shipmon.constants import CUBE_LAW, DAYS_PER_YEAR
from shipmon.formatting import day_text
from shipmon.hull.breaks import Breaks, JudgedStep
from shipmon.hull.noise import FEWER_NOISES
from shipmon.hull.steps import likeliest_day
from shipmon.hull.trend import Trend, estimate, fit_trend
from shipmon.hull.witnesses import FUEL, GPS, RPM, SLIP, SLIP_PER_POWER, changes_between, moved, stayed
from shipmon.stats.estimate import Estimate

_SMALLEST_SHIFT = 2.0
_DROPPED_DAYS, _MIN_SEA_DAYS = (30, 60, 90), 30


@dataclass(frozen=True)
class Rivals:
    """How far today's level could be lower and higher, in per cent of itself, and why.

    `changes` are those of the witnesses since the baseline, in 100·ln.
    """

    lower_pct: float
    higher_pct: float
    changes: dict[str, Estimate]
    caveats: list[str]


def rival_readings(breaks: Breaks, trend: Trend, since: int) -> Rivals:
    """`since` is the baseline's day, before which nothing can change today's added power."""
    disputed = [step for step in breaks.steps if step.day > since and not step.attribution.settled]
    unclear = [
        step.day for step in breaks.unclear if step.day > since and step.size.value > 0 and _may_be_a_fault(step)
    ]
    # The rival reading reverses each judgement: it adds a step that was bridged, and removes one that was counted.
    shifts = [step.size.value if step.attribution.bridged else -step.size.value for step in disputed]
    change = _change(trend, since)
    caveats = [
        f"The step around {day_text(as_date(likeliest_day(breaks.series, step.day)))} may be the hull's or an "
        "instrument's. Log what happened then to settle it."
        for step in disputed
    ]
    if unclear:
        shifts.append(_change(breaks.trend(also_bridged=unclear), since) - change)
        days = " and ".join(day_text(as_date(likeliest_day(breaks.series, day))) for day in unclear)
        caveats.append(f"Power may have stepped up around {days}, as it does when a sensor shifts.")
    totals = [sum(shift for shift in shifts if shift < 0), sum(shift for shift in shifts if shift > 0)]

    witnesses = {name: each.bridged(breaks.bridged) for name, each in breaks.witnesses.items()}
    changes = changes_between(witnesses, since, int(breaks.series.day[-1]))
    for shift, reading in _dissent(changes, change):
        if abs(shift) >= _SMALLEST_SHIFT:
            totals.append(shift)
            caveats.append(f"{reading}, added power is {abs(shift):.0f} points {'higher' if shift > 0 else 'lower'}.")
    if (shift := min(_without_latest(breaks, since), default=change) - change) <= -_SMALLEST_SHIFT:
        totals.append(shift)
        caveats.append(f"Without the last one to three months, the trend would put today {-shift:.0f} points lower.")
    lower_pct, higher_pct = (100 * float(np.expm1(total / 100)) for total in (min(totals), max(totals)))
    if changes:
        then = trend.on(np.array([since]))[:, 0]
        changes = {"power_at_speed": estimate(100 * np.log((100 + trend.at_end(-1)) / (100 + then))), **changes}
    return Rivals(lower_pct, higher_pct, changes, caveats)


def _may_be_a_fault(rise: JudgedStep) -> bool:
    """Where fuel and GPS are logged, a shift of the meter or the log shows in `_dissent` however unclear its step."""
    if FUEL in rise.seen and GPS in rise.seen:
        return rise.attribution.cause in ("other_load", "constant_rpm")
    return rise.attribution.cause not in ("idle_growth", "damage")


def _change(trend: Trend, since: int, grown: float = 0.0) -> float:
    return 100 * float(np.log((100 + trend.at_end(-1).mean() + grown) / (100 + trend.on(np.array([since])).mean())))


def _without_latest(breaks: Breaks, since: int) -> Iterator[float]:
    """Today's change, extrapolated from fits without the last months, so that a few bad weeks give no firm advice.

    No fit is extrapolated across a cleaning or a step, since those are judged on their own evidence.
    """
    series, last = breaks.series, int(breaks.series.day[-1])
    latest_break = max([since, *(day for day in breaks.days if day not in breaks.expected)])
    for dropped in _DROPPED_DAYS:
        earlier = series.where(series.day <= last - dropped)
        if np.count_nonzero(earlier.day >= latest_break) >= _MIN_SEA_DAYS:
            trend = fit_trend(earlier, breaks.days, breaks.expected, FEWER_NOISES).bridged(breaks.bridged)
            grown = max(float(trend.rate(-1).mean()), 0.0) * (last - earlier.day[-1]) / DAYS_PER_YEAR
            yield _change(trend, since, grown)


def _dissent(changes: dict[str, Estimate], change: float) -> Iterator[tuple[float, str]]:
    """For each witness that clearly disagrees with the trend's instruments, the shift if it is right."""
    fuel, gps, slip = (changes.get(name) for name in (FUEL, GPS, SLIP))
    if fuel and moved(fuel, fuel.value) and not stayed(changes.get(RPM), -fuel.value):
        yield fuel.value, "Going by fuel and not by the power meter"
    if gps and moved(gps, gps.value):
        yield CUBE_LAW * gps.value, "Going by GPS and not by the speed log"
    if slip and not fuel and stayed(slip, SLIP_PER_POWER * change):
        yield slip.value / SLIP_PER_POWER - change, "Going by rpm at a speed and not by power"
