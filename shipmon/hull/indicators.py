"""ISO 19030's four indicators: plain means of the performance value, one period against another."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from shipmon.arrays import as_date, day_number
from shipmon.formatting import day_text
from shipmon.history import EVENT_KINDS, Event
from shipmon.hull.results import Indicator
from shipmon.hull.trend import DailySeries, Trend
from shipmon.settings import HullSettings
from shipmon.stats.estimate import Z_95, Estimate

MIN_PERIOD_DAYS = 5
"""Days that meet the reference conditions."""
LABELS = {
    "dry_docking_performance": "Dry-docking performance",
    "in_service_performance": "In-service performance",
    "maintenance_trigger": "Maintenance trigger",
    "maintenance_effect": "Maintenance effect",
}


@dataclass(frozen=True)
class _Periods:
    """The first and last day of the reference period and of the evaluation period."""

    reference: tuple[int, int]
    evaluation: tuple[int, int]
    remark: str = ""


def unmeasured(remark: str) -> tuple[Indicator, ...]:
    return tuple(Indicator(key, label, None, remark=remark) for key, label in LABELS.items())


def indicators(
    series: DailySeries, trend: Trend, events: Sequence[Event], settings: HullSettings
) -> tuple[Indicator, ...]:
    """All four. One that cannot be measured has no value, and its remark says why."""
    first, last = int(series.day[0]), int(series.day[-1])
    past = sorted((event for event in events if day_number(event.date) < last), key=lambda event: event.date)
    dockings = sorted({day_number(event.date) for event in past if event.kind == "dry_dock"})
    year, quarter = settings.docking_period_days, settings.maintenance_period_days

    start, remark = first, "No dry docking is logged just before or in these records, so their start stands in for one."
    if dockings and dockings[-1] + quarter > first:
        start, remark = dockings[-1], ""
    periods = [
        _between_dockings(dockings, year),
        _since(start, year, (start + year, last), remark),
        _since(start, quarter, (max(last - quarter + 1, start + quarter), last), remark),
        _around_latest([event for event in past if event.kind != "other"], quarter),
    ]
    return tuple(
        _measure(Indicator(key, label, None), series, trend, these)
        for (key, label), these in zip(LABELS.items(), periods, strict=True)
    )


def _between_dockings(dockings: Sequence[int], days: int) -> _Periods | str:
    if len(dockings) < 2:
        return "Needs two logged dry dockings."
    before, latest = dockings[-2:]
    return _Periods((before, min(before + days, latest) - 1), (latest, latest + days - 1))


def _since(start: int, days: int, evaluation: tuple[int, int], remark: str) -> _Periods | str:
    if evaluation[0] > evaluation[1]:
        return f"The reference period of {days} days is not over yet."
    return _Periods((start, start + days - 1), evaluation, remark)


def _around_latest(work: Sequence[Event], days: int) -> _Periods | str:
    if not work:
        return "Needs a logged cleaning, polish, retrofit or docking with records after it."
    day = day_number(work[-1].date)
    remark = f"{EVENT_KINDS[work[-1].kind]} of {day_text(work[-1].date)}."
    return _Periods((day - days, day - 1), (day, day + days - 1), remark)


def _measure(blank: Indicator, series: DailySeries, trend: Trend, periods: _Periods | str) -> Indicator:
    if isinstance(periods, str):
        return replace(blank, remark=periods)
    weights, spans = np.zeros(len(series)), []
    for sign, name, (first, last) in ((-1, "reference", periods.reference), (1, "evaluation", periods.evaluation)):
        inside = (series.day >= first) & (series.day <= last)
        if inside.sum() < MIN_PERIOD_DAYS:
            return replace(blank, remark=f"Too few days of the {name} period meet the reference conditions.")
        weights[inside] = sign * series.hours[inside] / series.hours[inside].sum()
        spans.append((as_date(series.day[inside][0]), as_date(series.day[inside][-1])))
    change, used = float(weights @ series.value_pct), weights != 0
    margin = Z_95 * trend.scatter_pct * trend.noise.variance(series.day[used], series.hours[used], weights[used]) ** 0.5
    change_pct = Estimate(change, change - margin, change + margin)
    return replace(blank, change_pct=change_pct, reference=spans[0], evaluation=spans[1], remark=periods.remark)
