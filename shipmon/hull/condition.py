"""From a ship's steady records and its power model to the condition of its hull."""

from collections.abc import Sequence
from datetime import date

import numpy as np
import pandas as pd

from shipmon.arrays import as_date, day_number, day_numbers
from shipmon.constants import CUBE_LAW
from shipmon.formatting import count_text
from shipmon.history import CLEANING_KINDS, Event
from shipmon.hull import breakdown, timeline
from shipmon.hull.choices import HullChoices
from shipmon.hull.fitting import HullFit, HullInputs, fit_hull
from shipmon.hull.indicators import MIN_PERIOD_DAYS, indicators, unmeasured
from shipmon.hull.results import FuelUse, HullCondition, HullEvent, HullStatus, SpeedLoss
from shipmon.hull.speed_loss import loss_against, performance_values, speed_for_power_kn
from shipmon.hull.trend import estimate, fit_trend
from shipmon.models.base import column
from shipmon.progress import Progress, silent
from shipmon.settings import HullSettings
from shipmon.stats.estimate import Z_95

_RECENT_ROWS = 500


def missing_requirement(blocks: pd.DataFrame, settings: HullSettings, choices: HullChoices) -> str | None:
    """Why these steady blocks can give no verdict, or None. Against a sea trial, no length of record is needed."""
    days = np.unique(day_numbers(blocks["time"]))
    span = int(np.ptp(days)) + 1 if len(days) else 0
    if len(days) >= settings.min_sea_days and (span >= settings.min_span_days or choices.baseline.kind == "trial"):
        return None
    held = (
        f"only {count_text(len(days), 'day')} at sea within {count_text(span, 'day')}" if span else "no steady sailing"
    )
    return (
        f"There is too little data: the records hold {held}. "
        f"A verdict needs {settings.min_sea_days} days at sea, spread over {settings.min_span_days} days or more."
    )


def without_verdict(reason: str, events: Sequence[Event], assumptions: Sequence[str] = ()) -> HullCondition:
    return HullCondition(
        current=None,
        reason=reason,
        events=tuple(HullEvent(event.date, event.kind, "logged", None, note=event.note) for event in events),
        speed_loss=SpeedLoss(indicators=unmeasured("There is too little data.")),
        assumptions=tuple(assumptions),
    )


def assess(evidence: HullInputs, choices: HullChoices, progress: Progress = silent) -> HullCondition:
    """The hull's condition, for a ship that does not have `missing_requirement` data."""
    settings, events = evidence.settings, evidence.context.events
    progress(0.0, "Fitting the trend and looking for steps that nobody logged")
    if (fit := fit_hull(evidence, choices)) is None:
        return without_verdict("Events are logged on most days at sea, which leaves too few to compare.", events)
    series, trend, reference = fit.series, fit.trend, fit.reference
    progress(0.6, "Speed loss by ISO 19030")
    speed_loss = _speed_loss(evidence, fit)
    progress(0.9, "Splitting power by month and passage")
    daily = timeline.daily_table(series, trend, reference)
    parts = breakdown.split_power(fit.rows, daily, reference.factor)
    excess, fuel = breakdown.excess_fuel(parts, daily, evidence.ledger, evidence.voyages.sea_share(settings.idle_days))
    current = _current(evidence, fit, speed_loss, fuel)
    idle_spells = evidence.voyages.idle_spells(settings.idle_days)
    found = timeline.logged_events(events, trend, reference)
    found += timeline.detected_events(fit.steps, series, trend, reference, idle_spells)
    return HullCondition(
        current=current,
        baseline=reference.baseline,
        intervals=timeline.intervals(trend, reference, settings.min_span_days),
        events=tuple(sorted(found, key=lambda event: event.date)),
        idle_spells=idle_spells,
        daily=daily.assign(**excess),
        outlook=pd.DataFrame() if current.cleaned_on else timeline.outlook_table(trend, reference),
        speed_loss=speed_loss,
        months=breakdown.by_month(parts),
        passages=breakdown.by_passage(parts, evidence.voyages.passages),
        hours=float(fit.trusted_rows["hours"].sum()),
        caveats=fit.caveats,
        baseline_factor=reference.factor,
        assumptions=(reference.baseline.description, *_method(fit.drift_sd, speed_loss), *evidence.steady.assumptions),
    )


def _current(evidence: HullInputs, fit: HullFit, speed_loss: SpeedLoss, fuel: FuelUse) -> HullStatus:
    reference, today, last_day = fit.reference, fit.trend.at_end(-1), int(fit.series.day[-1])
    level, loss = estimate(reference.added(today)), speed_loss.current_pct
    # A cleaning brings a ship back towards its own clean state, and not to its sea trial.
    after_cleaning = fit.clean if reference.baseline.kind == "trial" else reference
    return HullStatus(
        as_of=as_date(last_day),
        added_power_pct=level.value,
        low=level.low,
        high=level.high,
        speed_loss_pct=loss.value if loss else _as_speed_loss(evidence, fit.rows, level.value),
        removable_pct=estimate(reference.points(today - after_cleaning.level_pct)),
        rate_pct_per_year=estimate(reference.points(fit.trend.rate(-1))),
        fuel=fuel,
        against=reference.baseline.against,
        cleaned_on=_cleaning_after(evidence.context.events, last_day),
        uncertain=fit.uncertain,
    )


def _cleaning_after(events: Sequence[Event], last_day: int) -> date | None:
    return min((e.date for e in events if e.kind in CLEANING_KINDS and day_number(e.date) > last_day), default=None)


def _speed_loss(evidence: HullInputs, fit: HullFit) -> SpeedLoss:
    rows, reference = fit.trusted_rows, fit.reference
    against_trial = reference.baseline.kind == "trial"
    series, hours, removed = performance_values(
        rows, evidence.context, evidence.model.calm_kw, against_trial=against_trial
    )
    if series is None or len(series) < 2 * MIN_PERIOD_DAYS:
        return SpeedLoss(
            indicators=unmeasured("Too few days meet the reference conditions."), hours=hours, removed_hours=removed
        )
    trend = fit_trend(series, [*fit.logged, *fit.steps]).with_drift(fit.drift_sd / CUBE_LAW)
    daily, current_pct = loss_against(reference.baseline, series, trend, fit.trend)
    measured = indicators(series, trend, evidence.context.events, evidence.settings)
    return SpeedLoss(daily, current_pct, measured, hours, removed)


def _as_speed_loss(evidence: HullInputs, rows: pd.DataFrame, added_pct: float) -> float:
    """The speed that this much added power costs on the ship's own curve, where it has lately sailed."""
    rows = rows.tail(_RECENT_ROWS)
    clean_kn = speed_for_power_kn(rows, column(rows, "calm_kw") * max(1 + added_pct / 100, 0.1), evidence.model.calm_kw)
    return float(100 * (1 - np.median(column(rows, "stw_kn") / clean_kn)))


def _method(drift_sd: float, speed_loss: SpeedLoss) -> list[str]:
    notes = [
        "Added power is measured power, less what the hybrid model gives to wind and waves, over the baseline's "
        "calm-water power at the same speed, draft, depth and water temperature. It covers hull and propeller.",
        "Intervals are 95 %. They allow for errors that last for days, for error in the baseline, and for sensors "
        f"that drift unseen by up to {Z_95 * drift_sd:.1f} points of power a year.",
        "Speed loss follows ISO 19030-2. Unless the baseline is the sea trial, its reference curve is the ship's own.",
        "Costs are for main-engine fuel at today's price, without carbon allowances, and only for days with records.",
    ]
    if speed_loss.current_pct is None:
        notes.append(
            "Too few days meet ISO 19030's reference conditions, so today's speed loss comes from added power."
        )
    return notes
