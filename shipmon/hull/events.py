"""Events as users read them: what each did to power, its likely cause, and the evidence."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from shipmon.arrays import as_date, day_number
from shipmon.formatting import day_text
from shipmon.history import NEUTRAL_KINDS, Event
from shipmon.hull.baseline import Reference
from shipmon.hull.breaks import Breaks, JudgedStep
from shipmon.hull.results import CAUSES, HullEvent
from shipmon.hull.steps import likeliest_day, port_stay
from shipmon.hull.trend import Trend, estimate
from shipmon.hull.witnesses import MIN_SIDE_DAYS
from shipmon.quality.checks.finding import Finding
from shipmon.stats.estimate import Estimate

FRESH_DAYS = 90
_KINDS = {"cleaning": "hull_cleaning"} | dict.fromkeys(("idle_growth", "damage", "unexplained"), "other")
"""What a detected step is offered as, by its cause. The rest are offered as a change of sensor."""


def hull_events(
    events: Sequence[Event], breaks: Breaks, measured: Trend, reference: Reference
) -> tuple[HullEvent, ...]:
    """The logged events and the detected steps, in order."""
    judged = {measured.stretch_from(step.day): step for step in breaks.steps}
    places = [measured.stretch_from(day_number(event.date)) for event in events if event.kind not in NEUTRAL_KINDS]
    found = []
    for event in events:
        entry = HullEvent(event.date, event.kind, "logged", None, note=event.note)
        if event.kind not in NEUTRAL_KINDS:
            index = measured.stretch_from(day_number(event.date))
            entry = _with_effect(entry, index, measured, reference, shared=places.count(index) > 1)
            if entry.effect_pct and index in judged:
                entry = _with_cause(entry, judged[index], breaks, measured, reference)
        found.append(entry)
    for step in breaks.steps:
        if not step.logged:
            day, kind = likeliest_day(breaks.series, step.day), _KINDS.get(step.attribution.cause, "sensor_change")
            found.append(
                _with_cause(HullEvent(as_date(day), kind, "detected", None), step, breaks, measured, reference)
            )
    return tuple(sorted(found, key=lambda event: event.date))


def _with_effect(entry: HullEvent, index: int, measured: Trend, reference: Reference, *, shared: bool) -> HullEvent:
    """The effect is the step from the last day at sea before the event to the first after it."""
    stretches = measured.stretches
    if index == 0:
        return replace(entry, remark="There are no steady records before it.")
    if index == len(stretches) or stretches[index].sea_days < MIN_SIDE_DAYS:
        return replace(entry, remark="There are too few steady records after it.")
    if stretches[index - 1].sea_days < MIN_SIDE_DAYS:
        return replace(entry, remark="There are too few steady records before it.")
    effect = estimate(reference.points(measured.step(index)))
    remark = "No clear effect." if effect.low < 0 < effect.high else ""
    return replace(
        entry, effect_pct=effect, remark="The effect is that of all done in this stay." if shared else remark
    )


def _with_cause(entry: HullEvent, step: JudgedStep, breaks: Breaks, measured: Trend, reference: Reference) -> HullEvent:
    attribution, index = step.attribution, measured.stretch_from(step.day)
    effect = estimate(reference.points(measured.step(index)))
    if attribution.bridged:  # the series was rescaled to take it out
        effect = _per_cent(step.size).times(1 + float(reference.added(measured.at_end(index - 1)).mean()) / 100)
    before, after = (day_text(as_date(day)) for day in port_stay(breaks.series, step.day))
    treatment = "It is not counted as fouling" if attribution.bridged else "It is counted"
    if not attribution.settled:
        treatment += ", but the range allows for the opposite"
    moved = "rose" if (attribution.error or step.size).value > 0 else "fell"
    return replace(
        entry,
        effect_pct=effect,
        remark=f"Power {moved} between {before} and {after}. The likely cause is {_cause(step)}. {treatment}.",
        cause=attribution.cause,
        counted=not attribution.bridged,
        witnesses=in_per_cent({"power_at_speed": step.size, **step.seen}),
    )


def _cause(step: JudgedStep) -> str:
    at = step.circumstances
    if step.attribution.cause == "idle_growth":
        return f"growth in {at.idle_days} {'idle days' if at.idle_recorded else 'days without records'}"
    return CAUSES[step.attribution.cause]


def in_per_cent(changes: Mapping[str, Estimate]) -> dict[str, Estimate]:
    """From 100·ln of a ratio."""
    return {name: _per_cent(change) for name, change in changes.items()}


def _per_cent(change: Estimate) -> Estimate:
    return Estimate(*(100 * math.expm1(end / 100) for end in (change.value, change.low, change.high)))


def notice(breaks: Breaks, findings: Sequence[Finding], since: int) -> str:
    """What the headline should add: a fresh fault of the speed log, else the latest step that is fresh or disputed."""
    fresh = int(breaks.series.day[-1]) - FRESH_DAYS
    faults = [each for each in findings if each.kind == "speed_log_fault" and day_number(each.end) > fresh]
    if fault := max(faults, key=lambda each: each.end, default=None):
        size = fault.size_pct or 0.0
        when = f"from {day_text(fault.start)} to {day_text(fault.end)}"
        return f"The speed log read {abs(size):.0f} % {'low' if size < 0 else 'high'} against GPS {when}."
    for step in reversed(breaks.steps):
        expected = step.attribution.cause in ("sensor_change", "logged_work")
        if step.day > since and not expected and (step.day > fresh or not step.attribution.settled):
            size = _per_cent(step.attribution.error or step.size).value
            day = day_text(
                as_date(step.day if step.circumstances.idle_days else likeliest_day(breaks.series, step.day))
            )
            moved = f"Power {'jumped' if size > 0 else 'dropped'} by {abs(size):.0f} % around {day}"
            counted = ", which is not counted" if step.attribution.bridged else ""
            return f"{moved}{counted}; the likely cause is {_cause(step)}."
    return ""
