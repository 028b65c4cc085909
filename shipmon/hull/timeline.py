"""The trend as users read it: day by day, stretch by stretch, event by event, and in the months ahead."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from shipmon.arrays import as_date, as_midnights, day_number
from shipmon.constants import DAYS_PER_YEAR
from shipmon.formatting import day_text
from shipmon.history import Event
from shipmon.hull.baseline import Reference
from shipmon.hull.results import FoulingInterval, HullEvent, IdleSpell
from shipmon.hull.steps import likeliest_day, port_stay
from shipmon.hull.trend import DailySeries, Trend, band, estimate, mirrored_normal

MIN_EFFECT_DAYS = 3
"""Days at sea on each side of an event."""
MIN_RATE_DAYS = 15
OUTLOOK_DAYS = 182
RATE_CHANGE_SD = 3.0
"""How far the coming months' rate is taken to differ from the past one, in points a year."""


def daily_table(series: DailySeries, trend: Trend, reference: Reference) -> pd.DataFrame:
    days = np.arange(series.day[0], series.day[-1] + 1)
    years = np.array_split(days, len(days) // 365 + 1)  # all the draws of a long record at once would take much memory
    mean, low, high = np.hstack([band(reference.added(trend.on(year))) for year in years])
    observed = pd.DataFrame(
        {"hours": series.hours, "added_power_pct": (100 + trend.adjusted_pct) / reference.factor - 100}, series.day
    ).reindex(days)
    return pd.DataFrame(
        {
            "date": as_midnights(days),
            "stretch": trend.stretch_of(days),
            "hours": observed["hours"].fillna(0.0).to_numpy(),
            "added_power_pct": observed["added_power_pct"].to_numpy(),
            "trend_pct": mean,
            "low": low,
            "high": high,
        }
    )


def outlook_table(trend: Trend, reference: Reference) -> pd.DataFrame:
    ahead = np.arange(0, OUTLOOK_DAYS + 1, 7)
    rate = reference.points(trend.rate(-1)) + RATE_CHANGE_SD * mirrored_normal(seed=3)
    mean, low, high = band(reference.added(trend.at_end(-1))[:, None] + np.outer(rate, ahead / DAYS_PER_YEAR))
    dates = as_midnights(trend.stretches[-1].last + ahead)
    return pd.DataFrame({"date": dates, "trend_pct": mean, "low": low, "high": high})


def intervals(trend: Trend, reference: Reference, min_span_days: int) -> tuple[FoulingInterval, ...]:
    found = []
    for index, stretch in enumerate(trend.stretches):
        rate = estimate(reference.points(trend.rate(index)))
        long_enough = stretch.last - stretch.first + 1 >= min_span_days and stretch.sea_days >= MIN_RATE_DAYS
        found.append(
            FoulingInterval(
                start=as_date(stretch.first),
                end=as_date(stretch.last),
                sea_days=stretch.sea_days,
                added_power_pct_per_year=rate.value if long_enough else None,
                low=rate.low if long_enough else None,
                high=rate.high if long_enough else None,
                start_pct=round(float(reference.added(trend.at_start(index)).mean()), 6),
                end_pct=round(float(reference.added(trend.at_end(index)).mean()), 6),
            )
        )
    return tuple(found)


def logged_events(events: Sequence[Event], trend: Trend, reference: Reference) -> list[HullEvent]:
    """Each event with the step from the last day at sea before it to the first after it."""
    places = np.searchsorted([stretch.first for stretch in trend.stretches], [day_number(e.date) for e in events])
    found = []
    for event, index in zip(events, places.tolist(), strict=True):
        effect, remark = None, ""
        if index == 0:
            remark = "There are no steady records before it."
        elif index == len(trend.stretches) or trend.stretches[index].sea_days < MIN_EFFECT_DAYS:
            remark = "There are too few steady records after it."
        elif trend.stretches[index - 1].sea_days < MIN_EFFECT_DAYS:
            remark = "There are too few steady records before it."
        else:
            effect = estimate(reference.points(trend.step(index)))
            if np.count_nonzero(places == index) > 1:
                remark = "The effect is that of all the work done in this stay."
            elif effect.low < 0 < effect.high:
                remark = "No clear effect."
        found.append(HullEvent(event.date, event.kind, "logged", effect, remark, event.note))
    return found


def detected_events(
    steps: Sequence[int], series: DailySeries, trend: Trend, reference: Reference, idle_spells: Sequence[IdleSpell]
) -> list[HullEvent]:
    """A drop is offered as a hull cleaning, and a rise as `other`."""
    found = []
    for step, index in zip(steps, trend.stretch_of(np.array(steps, int)).tolist(), strict=True):
        effect, day = estimate(reference.points(trend.step(index))), as_date(likeliest_day(series, step))
        before, after = map(as_date, port_stay(series, step))
        idle = next((s for s in idle_spells if s.recorded and s.start <= after and s.end >= before), None)
        if effect.value < 0:
            kind, cause = "hull_cleaning", "That looks like a cleaning, unless a sensor was reset."
        elif idle:
            kind, cause = "other", f"That looks like growth during {idle.days} idle days."
        else:
            kind, cause = "other", "That may be damage to the hull or propeller, or a sensor fault."
        remark = f"Power {'fell' if effect.value < 0 else 'rose'} between {day_text(before)} and {day_text(after)}."
        found.append(HullEvent(day, kind, "detected", effect, f"{remark} {cause}"))
    return found
