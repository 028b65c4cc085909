"""From a ship's steady records and its power model to the condition of its hull."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from shipmon.history import CLEANING_KINDS, Event
from shipmon.models.base import ModelContext, column
from shipmon.models.hybrid import HybridFit
from shipmon.monitoring.emissions.ledger import Ledger
from shipmon.monitoring.hull import breakdown, timeline
from shipmon.monitoring.hull.baseline import Reference, clean_reference, period_reference, trial_reference
from shipmon.monitoring.hull.choices import Choices
from shipmon.monitoring.hull.days import as_date, day_number, day_numbers
from shipmon.monitoring.hull.doubts import doubts_about_today, sensor_doubt, unexplained_fall
from shipmon.monitoring.hull.indicators import MIN_PERIOD_DAYS, indicators, unmeasured
from shipmon.monitoring.hull.results import Current, FuelUse, HullCondition, HullEvent, SpeedLoss
from shipmon.monitoring.hull.signal import POWER_PER_SPEED, added_power_series
from shipmon.monitoring.hull.speed_log import log_drift, without_drift
from shipmon.monitoring.hull.speed_loss import loss_against, performance_values, speed_for_power_kn
from shipmon.monitoring.hull.steps import find_steps
from shipmon.monitoring.hull.trend import Z_95, Series, Trend, estimate, fit_trend
from shipmon.monitoring.hull.voyages import Voyages
from shipmon.monitoring.hull.wording import count_text
from shipmon.progress import Progress, silent
from shipmon.quality.blocks import coarsen
from shipmon.quality.steady import Steady
from shipmon.settings import HullSettings

_WEATHER = ("wind_", "wave_", "swell_")
_RECENT_ROWS = 500


@dataclass(frozen=True)
class Evidence:
    """All that is known of one ship."""

    steady: Steady
    model: HybridFit
    context: ModelContext
    ledger: Ledger
    voyages: Voyages
    settings: HullSettings

    def calm_kw(self, conditions: pd.DataFrame) -> np.ndarray:
        """The model's clean hull with no wind or waves."""
        calm = conditions.drop(columns=[name for name in conditions if name.startswith(_WEATHER)])
        return self.model.predict(calm, hull="clean")


def too_little(blocks: pd.DataFrame, settings: HullSettings, choices: Choices) -> str | None:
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


@dataclass(frozen=True)
class _Fit:
    """The trend of added power over steady hours, with the clean level and the one that the user compares with."""

    rows: pd.DataFrame
    series: Series
    logged: list[int]
    steps: list[int]
    trend: Trend
    clean: Reference
    reference: Reference
    drift_sd: float
    doubts: tuple[str, ...]
    uncertain: bool


def assess(evidence: Evidence, choices: Choices, progress: Progress = silent) -> HullCondition:
    """The hull's condition, for a ship that does not have `too_little` data."""
    settings, events = evidence.settings, evidence.context.events
    progress(0.0, "Fitting the trend and looking for steps that nobody logged")
    if (fit := _fit(evidence, choices)) is None:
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
        hours=float(fit.rows["hours"].sum()),
        doubts=fit.doubts,
        assumptions=(reference.baseline.description, *_method(fit.drift_sd, speed_loss), *evidence.steady.assumptions),
    )


def _fit(evidence: Evidence, choices: Choices) -> _Fit | None:
    steady, settings, events = evidence.steady, evidence.settings, evidence.context.events
    rows = coarsen(steady.blocks, 1.0)
    if (drift := log_drift(steady, rows)) and settings.correct_log_drift:
        rows = without_drift(rows, drift.likely)
    rows = rows.join(evidence.model.explain(rows, hull="clean")[["calm_kw", "wind_kw", "waves_kw"]])
    logged = sorted({day_number(event.date) for event in events})
    rows = rows[_clear_of_events(day_numbers(rows["time"]), logged)].reset_index(drop=True)
    if len(np.unique(day_numbers(rows["time"]))) < settings.min_sea_days / 2:
        return None
    series = added_power_series(rows)
    steps = find_steps(series, logged, [day_number(day) for day in choices.dismissed], settings.smallest_step_pct)
    measured = fit_trend(series, [*logged, *steps])

    sensors, fall = sensor_doubt(steady, rows, drift, settings.correct_log_drift), unexplained_fall(measured)
    drift_sd = max(sensors.sd_pct_per_year, fall.sd_pct_per_year)
    trend = measured.with_drift(drift_sd)
    clean = clean_reference(measured, events, steps).following(trend)
    reference = _chosen_reference(evidence, choices, rows, series, trend) or clean
    doubts = (reference.doubt, *fall.doubts, *doubts_about_today(series, trend), *sensors.doubts)
    uncertain = reference.unconfirmed or sensors.unchecked or bool(fall.doubts)
    return _Fit(rows, series, logged, steps, trend, clean, reference, drift_sd, tuple(filter(None, doubts)), uncertain)


def _current(evidence: Evidence, fit: _Fit, speed_loss: SpeedLoss, fuel: FuelUse) -> Current:
    reference, today, last_day = fit.reference, fit.trend.at_end(-1), int(fit.series.day[-1])
    level, loss = estimate(reference.added(today)), speed_loss.current_pct
    # A cleaning brings a ship back towards its own clean state, and not to its sea trial.
    after_cleaning = fit.clean if reference.baseline.kind == "trial" else reference
    return Current(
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


def _clear_of_events(day: np.ndarray, logged: Sequence[int]) -> np.ndarray:
    """Leaves out an event's own day, which may be before or after it, and a last stretch too short to give a level."""
    keep = ~np.isin(day, logged)
    for event in reversed(logged):
        if len(np.unique(day[keep & (day > event)])) >= timeline.MIN_EFFECT_DAYS:
            break
        keep &= day < event
    return keep


def _cleaning_after(events: Sequence[Event], last_day: int) -> date | None:
    return min((e.date for e in events if e.kind in CLEANING_KINDS and day_number(e.date) > last_day), default=None)


def _chosen_reference(
    evidence: Evidence, choices: Choices, rows: pd.DataFrame, series: Series, trend: Trend
) -> Reference | None:
    choice = choices.baseline
    if choice.kind == "trial":
        deep_kw = evidence.calm_kw(rows.drop(columns=["depth_m", "water_temp_c"], errors="ignore"))
        return trial_reference(rows, deep_kw, evidence.context.trial_curves)
    if choice.kind == "period" and choice.start and choice.end:
        return period_reference(trend, series, choice.start, choice.end)
    return None


def _speed_loss(evidence: Evidence, fit: _Fit) -> SpeedLoss:
    rows, reference = fit.rows, fit.reference
    against_trial = reference.baseline.kind == "trial"
    series, hours, removed = performance_values(rows, evidence.context, evidence.calm_kw, against_trial=against_trial)
    if series is None or len(series) < 2 * MIN_PERIOD_DAYS:
        return SpeedLoss(
            indicators=unmeasured("Too few days meet the reference conditions."), hours=hours, removed_hours=removed
        )
    trend = fit_trend(series, [*fit.logged, *fit.steps]).with_drift(fit.drift_sd / POWER_PER_SPEED)
    daily, current_pct = loss_against(reference.baseline, series, trend, fit.trend)
    measured = indicators(series, trend, evidence.context.events, evidence.settings)
    return SpeedLoss(daily, current_pct, measured, hours, removed)


def _as_speed_loss(evidence: Evidence, rows: pd.DataFrame, added_pct: float) -> float:
    """The speed that this much added power costs on the ship's own curve, where it has lately sailed."""
    rows = rows.tail(_RECENT_ROWS)
    clean_kn = speed_for_power_kn(rows, column(rows, "calm_kw") * max(1 + added_pct / 100, 0.1), evidence.calm_kw)
    return float(100 * (1 - np.median(column(rows, "stw_kn") / clean_kn)))


def _method(drift_sd: float, speed_loss: SpeedLoss) -> list[str]:
    notes = [
        "Added power is measured power, less what the hybrid model gives to wind and waves, over the baseline's "
        "calm-water power at the same speed, draft, depth and water temperature. It covers hull and propeller.",
        "Intervals are 95 %. They allow for errors that last for days, for doubt in the baseline, and for sensors "
        f"that drift unseen by up to {Z_95 * drift_sd:.1f} points of power a year.",
        "Speed loss follows ISO 19030-2. Unless the baseline is the sea trial, its reference curve is the ship's own.",
        "Costs are for main-engine fuel at today's price, without carbon allowances, and only for days with records.",
    ]
    if speed_loss.current_pct is None:
        notes.append(
            "Too few days meet ISO 19030's reference conditions, so today's speed loss comes from added power."
        )
    return notes
