"""From a ship's steady records and its power model to the condition of its hull."""

from collections.abc import Sequence
from datetime import date

import numpy as np
import pandas as pd

from shipmon.arrays import as_date, day_number, day_numbers
from shipmon.constants import CUBE_LAW
from shipmon.formatting import count_text
from shipmon.history import CLEANING_KINDS, Event
from shipmon.hull import breakdown, lessons, timeline
from shipmon.hull.baseline import clean_starts
from shipmon.hull.choices import HullChoices
from shipmon.hull.economics import with_excess
from shipmon.hull.events import hull_events, in_per_cent, notice
from shipmon.hull.fitting import HullFit, HullInputs, deep_calm_kw, fit_hull, validated_rows
from shipmon.hull.indicators import MIN_PERIOD_DAYS, indicators, unmeasured
from shipmon.hull.results import FuelUse, HullCondition, HullEvent, HullHistory, HullStatus, SpeedLoss
from shipmon.hull.speed_loss import loss_against, performance_values, speed_for_power_kn
from shipmon.hull.trend import estimate, fit_trend
from shipmon.models.base import column
from shipmon.progress import Progress, silent
from shipmon.settings import HullSettings
from shipmon.stats.estimate import Z_95, Estimate

WARM_WATER_C = 20.0
"""A judgement of where growth on an idle hull becomes fast."""
_RECENT_ROWS, _LAW_ROWS = 500, 1000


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


def assess(inputs: HullInputs, choices: HullChoices, progress: Progress = silent) -> HullCondition:
    """The hull's condition, for a ship with no `missing_requirement`."""
    settings, events = inputs.settings, inputs.events
    progress(0.0, "Fitting the trend and looking for steps that nobody logged")
    if (fit := fit_hull(inputs, choices)) is None:
        return without_verdict("Events are logged on most days at sea, which leaves too few to compare.", events)
    series, trend, reference = fit.breaks.series, fit.trend, fit.reference
    progress(0.6, "Speed loss by ISO 19030")
    speed_loss = _speed_loss(inputs, fit)
    progress(0.9, "Splitting power by month and passage")
    daily = timeline.daily_table(series, trend, reference)
    parts = breakdown.split_power(fit.rows, daily, reference.factor)
    clean_fuel, fuel = breakdown.clean_fuel(parts, daily, inputs.ledger, inputs.voyages.sea_share(settings.idle_days))
    current = _current(inputs, fit, speed_loss, fuel)
    idle_spells = inputs.voyages.idle_spells(settings.idle_days)
    return HullCondition(
        current=current,
        baseline=reference.baseline,
        intervals=timeline.intervals(trend, reference, settings.min_span_days),
        events=hull_events(events, fit.breaks, fit.measured, reference),
        idle_spells=idle_spells,
        daily=with_excess(daily.assign(**clean_fuel)),
        outlook=pd.DataFrame() if current.cleaned_on else timeline.outlook_table(trend, reference),
        speed_loss=speed_loss,
        months=breakdown.by_month(parts),
        passages=breakdown.by_passage(parts, inputs.voyages.passages),
        hours=float(fit.trusted_rows["hours"].sum()),
        caveats=tuple(filter(None, (reference.baseline.caveat, *fit.caveats))),
        witnesses=in_per_cent(fit.rivals.changes),
        baseline_factor=reference.factor,
        assumptions=(reference.baseline.description, *_method(fit.drift_sd, speed_loss), *inputs.steady.assumptions),
    )


def _current(inputs: HullInputs, fit: HullFit, speed_loss: SpeedLoss, fuel: FuelUse) -> HullStatus:
    reference, today, last_day = fit.reference, fit.trend.at_end(-1), int(fit.breaks.series.day[-1])
    level, loss = estimate(reference.added(today)), speed_loss.current_pct
    lower, higher = ((100 + level.value) * pct / 100 for pct in (fit.rivals.lower_pct, fit.rivals.higher_pct))
    # A cleaning brings a ship back towards its own clean state, and not to its sea trial.
    after_cleaning = fit.clean if reference.baseline.kind == "trial" else reference
    over_trial = estimate(fit.trial.added(fit.clean.level_pct)) if fit.trial and not after_cleaning.known else None
    sample = fit.trusted_rows.iloc[:: len(fit.rows) // _LAW_ROWS + 1]
    law = lessons.power_law(sample, deep_calm_kw(inputs.model, sample))
    starts = clean_starts(fit.measured, inputs.work, fit.breaks.steps)
    return HullStatus(
        as_of=as_date(last_day),
        added_power_pct=level.value,
        low=level.low + lower,
        high=level.high + higher,
        speed_loss_pct=loss.value if loss else _as_speed_loss(inputs, fit.rows, level.value),
        removable_pct=estimate(reference.points(today - after_cleaning.level_pct)),
        rate_pct_per_year=estimate(reference.points(fit.trend.rate(-1))),
        fuel=fuel,
        against=reference.baseline.against,
        cleaned_on=_cleaning_after(inputs.work, last_day),
        clean_known=reference.known,
        uncertain=fit.uncertain or reference.unconfirmed,
        rival_lower_pct=lower,
        rival_higher_pct=higher,
        over_trial_pct=over_trial,
        notice=notice(fit.breaks, inputs.findings, day_number(after_cleaning.day)),
        history=_history(inputs, fit.rows),
        baseline_law=lessons.at_level(law, float(reference.level_pct.mean())),
        after_docking=lessons.after_docking(law, fit.trend, starts),
        recoveries_pct=lessons.recoveries_pct(fit.trend, fit.measured, starts),
    )


def _history(inputs: HullInputs, rows: pd.DataFrame) -> HullHistory:
    docked_on, inspected_on = (
        max((event.date for event in inputs.events if event.kind == kind), default=None)
        for kind in ("dry_dock", "inspection")
    )
    spells = inputs.voyages.idle_spells(inputs.settings.idle_days)
    spells = tuple(spell for spell in spells if spell.start > (docked_on or date.min))
    days, water_c, warm_days = day_numbers(rows["time"]), column(rows, "water_temp_c"), None
    if (known := np.isfinite(water_c)).any():
        # The water on arrival and on departure stands for that of the stay.
        middles = [(day_number(spell.start) + day_number(spell.end)) / 2 for spell in spells]
        warm = np.interp(middles, days[known], water_c[known]) >= WARM_WATER_C
        warm_days = sum(spell.days for spell, is_warm in zip(spells, warm, strict=True) if is_warm)
    return HullHistory(as_date(days[0]), docked_on, inspected_on, sum(spell.days for spell in spells), warm_days)


def _cleaning_after(events: Sequence[Event], last_day: int) -> date | None:
    return min((e.date for e in events if e.kind in CLEANING_KINDS and day_number(e.date) > last_day), default=None)


def _speed_loss(inputs: HullInputs, fit: HullFit) -> SpeedLoss:
    rows, reference = validated_rows(inputs, fit), fit.reference
    against_trial = reference.baseline.kind == "trial"
    series, hours, removed = performance_values(rows, inputs.context, inputs.model.calm_kw, against_trial=against_trial)
    if series is None or len(series) < 2 * MIN_PERIOD_DAYS:
        return SpeedLoss(
            indicators=unmeasured("Too few days meet the reference conditions."), hours=hours, removed_hours=removed
        )
    expected = {
        day: Estimate.normal(-step.value / CUBE_LAW, step.sd / CUBE_LAW) for day, step in fit.breaks.expected.items()
    }
    trend = fit_trend(series, fit.breaks.days, expected).bridged(fit.breaks.bridged).with_drift(fit.drift_sd / CUBE_LAW)
    daily, current_pct = loss_against(reference.baseline, series, trend, fit.trend)
    measured = indicators(series, trend, inputs.work, inputs.settings)
    return SpeedLoss(daily, current_pct, measured, hours, removed)


def _as_speed_loss(inputs: HullInputs, rows: pd.DataFrame, added_pct: float) -> float:
    """The speed that this much added power costs on the ship's own curve, where it has lately sailed."""
    rows = rows.tail(_RECENT_ROWS)
    clean_kn = speed_for_power_kn(rows, column(rows, "calm_kw") * max(1 + added_pct / 100, 0.1), inputs.model.calm_kw)
    return float(100 * (1 - np.median(column(rows, "stw_kn") / clean_kn)))


def _method(drift_sd: float, speed_loss: SpeedLoss) -> list[str]:
    notes = [
        "Added power is measured power, less what the hybrid model gives to wind and waves, over the baseline's "
        "calm-water power at the same speed, draft, depth and water temperature. It covers hull and propeller.",
        "Intervals are 95 %. They allow for errors that last for days, for error in the baseline, and for sensors "
        f"that drift unseen by up to {Z_95 * drift_sd:.1f} points of power a year.",
        "Speed loss follows ISO 19030-2. Unless the baseline is the sea trial, its reference curve is the ship's own.",
        "Costs are for main-engine fuel and any allowances known to be due, and only for days with records.",
    ]
    if speed_loss.current_pct is None:
        notes.append(
            "Too few days meet ISO 19030's reference conditions, so today's speed loss comes from added power."
        )
    return notes
