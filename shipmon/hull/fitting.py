"""The trend of a ship's added power, with its events, its baseline and its caveats."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shipmon.arrays import day_number, day_numbers
from shipmon.emissions.ledger import Ledger
from shipmon.history import NEUTRAL_KINDS, Event
from shipmon.hull import caveats
from shipmon.hull.baseline import Reference, clean_reference, clean_starts, period_reference, trial_reference
from shipmon.hull.breaks import Breaks, ShipActivity, find_breaks
from shipmon.hull.choices import HullChoices
from shipmon.hull.rivals import Rivals, rival_readings
from shipmon.hull.signal import added_power_series, ordered_log_speed
from shipmon.hull.speed_log import LogDrift, log_drift, without_drift
from shipmon.hull.trend import Trend, fit_trend
from shipmon.hull.voyages import Voyages
from shipmon.hull.witnesses import MIN_SIDE_DAYS, Witnesses
from shipmon.models.base import ModelContext
from shipmon.models.hybrid import HybridFit
from shipmon.quality.blocks import coarsen
from shipmon.quality.checks.finding import Finding
from shipmon.quality.steady import SteadyState
from shipmon.settings import HullSettings


@dataclass(frozen=True)
class HullInputs:
    """All that is known of one ship. `events` are those that have happened, without plans."""

    steady: SteadyState
    model: HybridFit
    context: ModelContext
    ledger: Ledger
    voyages: Voyages
    settings: HullSettings
    findings: Sequence[Finding]
    events: Sequence[Event]

    @property
    def work(self) -> list[Event]:
        """The events at which power may step."""
        return [event for event in self.events if event.kind not in NEUTRAL_KINDS]


@dataclass(frozen=True)
class HullFit:
    """`rows` are steady hours with the model's parts of the power. `reference` is the baseline that was chosen."""

    rows: pd.DataFrame
    breaks: Breaks
    trend: Trend
    measured: Trend
    """With every step free and none bridged: what each event did, by the records alone."""
    clean: Reference
    trial: Reference | None
    reference: Reference
    rivals: Rivals
    drift_sd: float
    caveats: tuple[str, ...]
    uncertain: bool

    @property
    def trusted_rows(self) -> pd.DataFrame:
        """The rows of the days that the trend was fitted to."""
        return self.rows[np.isin(day_numbers(self.rows["time"]), self.breaks.series.day)]


def fit_hull(inputs: HullInputs, choices: HullChoices) -> HullFit | None:
    """None where the logged events leave too few days."""
    settings, (rows, drift) = inputs.settings, _rows(inputs, inputs.steady.hourly)
    if len(np.unique(day_numbers(rows["time"]))) < settings.min_sea_days / 2:
        return None
    breaks = find_breaks(
        added_power_series(rows),
        Witnesses.of(rows),
        ShipActivity(rows, inputs.voyages.pauses, inputs.voyages.idle_spells(settings.idle_days), inputs.work),
        [day_number(day) for day in choices.dismissed],
        settings.smallest_step_pct,
    )
    rows, series, trend = _on_one_scale(rows, breaks), breaks.series, breaks.trend()
    measured = fit_trend(series, breaks.days) if breaks.expected or breaks.bridged else trend
    clean = clean_reference(trend, clean_starts(measured, inputs.work, breaks.steps), inputs.work)

    choice, last_day = choices.baseline, int(series.day[-1])
    since = day_number(choice.start or clean.day) if choice.kind == "period" else day_number(clean.day)
    sensors = caveats.sensor_drift(inputs.steady, rows, drift, settings.correct_log_drift)
    fall, rivals = caveats.unexplained_fall(trend, since), rival_readings(breaks, trend, max(since, series.day[0]))
    drift_sd = max(sensors.sd_pct_per_year, fall.sd_pct_per_year)
    trend = trend.with_drift(drift_sd)
    reference = clean = clean.following(trend)
    trial = None
    if inputs.context.trial_curves or choice.kind == "trial":
        trial = trial_reference(rows, deep_calm_kw(inputs.model, rows), inputs.context.trial_curves)
    if choice.kind == "trial" and trial:
        reference = trial
    elif choice.kind == "period" and choice.start and choice.end:
        reference = period_reference(trend, series, choice.start, choice.end)

    faults, faulty_now = caveats.sensor_faults(inputs.findings, inputs.steady, last_day)
    unseen = caveats.sailing_unseen(inputs.ledger, last_day)
    listed = [
        *(*inputs.model.caveats, *fall.caveats, *rivals.caveats),
        *caveats.series_caveats(breaks, trend, since),
        *unseen,
        *(*faults, *sensors.caveats),
    ]
    uncertain = sensors.unchecked or bool(fall.caveats or unseen) or faulty_now or inputs.model.fell_back
    return HullFit(rows, breaks, trend, measured, clean, trial, reference, rivals, drift_sd, tuple(listed), uncertain)


def deep_calm_kw(model: HybridFit, rows: pd.DataFrame) -> np.ndarray:
    """The model's calm-water power at the rows' speeds and drafts, in deep water of its usual temperature."""
    return model.calm_kw(rows.drop(columns=["depth_m", "water_temp_c"], errors="ignore"))


def validated_rows(inputs: HullInputs, fit: HullFit) -> pd.DataFrame:
    """The rows for ISO 19030, whose validation of a fast log also passes blocks in which speed or power is changing."""
    steady = inputs.steady
    if steady.transient_blocks.empty:
        return fit.trusted_rows
    blocks = pd.concat([steady.blocks, steady.transient_blocks]).sort_values("time", ignore_index=True)
    return replace(fit, rows=_on_one_scale(_rows(inputs, coarsen(blocks, 1.0))[0], fit.breaks)).trusted_rows


def _rows(inputs: HullInputs, rows: pd.DataFrame) -> tuple[pd.DataFrame, LogDrift | None]:
    if (drift := log_drift(inputs.steady, rows)) and inputs.settings.correct_log_drift:
        rows = without_drift(rows, drift.likely)
    rows = rows.join(inputs.model.parts(rows)).assign(ordered_log_speed=ordered_log_speed(rows))
    logged = sorted({day_number(event.date) for event in inputs.work})
    return rows[_clear_of_events(day_numbers(rows["time"]), logged)].reset_index(drop=True), drift


def _clear_of_events(day: np.ndarray, logged: Sequence[int]) -> np.ndarray:
    """Leaves out an event's own day, which may be before or after it, and a last stretch too short to give a level."""
    keep = ~np.isin(day, logged)
    for event in reversed(logged):
        if len(np.unique(day[keep & (day > event)])) >= MIN_SIDE_DAYS:
            break
        keep &= day < event
    return keep


def _on_one_scale(rows: pd.DataFrame, breaks: Breaks) -> pd.DataFrame:
    weather_kw = rows["wind_kw"] + rows["waves_kw"]
    scale = np.interp(day_numbers(rows["time"]), breaks.series.day, breaks.scale)
    return rows.assign(power_kw=(rows["power_kw"] - weather_kw) * scale + weather_kw)
