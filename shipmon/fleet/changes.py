"""What changed in the last week, and which ships fell silent."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial

from shipmon.fleet.alerts import STALE_AFTER_DAYS, Alert
from shipmon.fleet.performance import VesselPerformance
from shipmon.formatting import day_text
from shipmon.history import EVENT_KINDS
from shipmon.hull.economics import Advice

WEEK = timedelta(days=7)
SILENT_AFTER_DAYS = 3  # a noon report may come a day or two late
CHANGE_KINDS = {
    "advice": "New advice",
    "silent": "Fell silent",
    "cii": "New CII rating",
    "sensor": "New fault",
    "event": "Event",
}


@dataclass(frozen=True)
class AdviceSeen:
    """A ship's advice, the day it was first given, and the advice before it."""

    action: str
    label: str
    since: date
    before: str | None = None

    def followed_by(self, advice: Advice, today: date) -> "AdviceSeen":
        """A planned day that only moves is no new advice."""
        return self if advice.action == self.action else AdviceSeen(advice.action, advice.label, today, self.label)


def last_week(ship: VesselPerformance, seen: AdviceSeen | None, today: date) -> Iterator[Alert]:
    """Each change, with one of `CHANGE_KINDS` as its kind."""
    week_ago, last = today - WEEK, ship.last_day
    alert = partial(Alert, ship.vessel)
    if seen and seen.before and seen.since > week_ago:
        yield alert("advice", seen.label, f"From “{seen.before}” to “{seen.label}” on {day_text(seen.since)}.")
    for event in ship.events:
        if week_ago < event.date <= today:
            yield alert("event", EVENT_KINDS[event.kind], f"{EVENT_KINDS[event.kind]} on {day_text(event.date)}.")
    if last is None or (today - last).days > STALE_AFTER_DAYS:
        return
    if (days := (today - last).days) >= SILENT_AFTER_DAYS:
        yield alert("silent", f"for {days} days", f"The last record is of {day_text(last)}.")
    if week_ago.year == today.year:
        before, now = ship.rated(week_ago).cii.rating, ship.rated(today).cii.rating
        if before and now and before != now:
            yield alert("cii", f"{before} to {now}", f"The rating of the year so far went from {before} to {now}.")
    for fault in ship.summary.faults or ():
        if fault.start > week_ago:
            yield alert("sensor", fault.title, fault.message)
