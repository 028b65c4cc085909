"""The trend of a ship's added power, with its events, its baseline and its caveats."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.arrays import day_number, day_numbers
from shipmon.emissions.ledger import Ledger
from shipmon.hull import timeline
from shipmon.hull.baseline import Reference, clean_reference, period_reference, trial_reference
from shipmon.hull.caveats import (
    excursion_caveats,
    sailing_unseen,
    sensor_drift,
    sensor_faults,
    series_caveats,
    unexplained_fall,
)
from shipmon.hull.choices import HullChoices
from shipmon.hull.signal import added_power_series
from shipmon.hull.speed_log import log_drift, without_drift
from shipmon.hull.steps import Steps, excursions, find_steps
from shipmon.hull.trend import DailySeries, Segment, Trend, fit_trend
from shipmon.hull.voyages import Voyages
from shipmon.models.base import ModelContext
from shipmon.models.hybrid import HybridFit
from shipmon.quality.blocks import coarsen
from shipmon.quality.checks.finding import Finding
from shipmon.quality.steady import SteadyState
from shipmon.settings import HullSettings


@dataclass(frozen=True)
class HullInputs:
    """All that is known of one ship."""

    steady: SteadyState
    model: HybridFit
    context: ModelContext
    ledger: Ledger
    voyages: Voyages
    settings: HullSettings
    findings: Sequence[Finding]


@dataclass(frozen=True)
class HullFit:
    """`rows` are steady hours with the clean hull's parts of the power. `reference` is the baseline that was chosen."""

    rows: pd.DataFrame
    series: DailySeries
    logged: list[int]
    steps: list[int]
    trend: Trend
    clean: Reference
    reference: Reference
    drift_sd: float
    caveats: tuple[str, ...]
    uncertain: bool

    @property
    def trusted_rows(self) -> pd.DataFrame:
        """Those behind the trend."""
        return self.rows[np.isin(day_numbers(self.rows["time"]), self.series.day)]


def fit_hull(evidence: HullInputs, choices: HullChoices) -> HullFit | None:
    """None where the logged events leave too few days."""
    steady, settings, events = evidence.steady, evidence.settings, evidence.context.events
    rows = coarsen(steady.blocks, 1.0)
    if (drift := log_drift(steady, rows)) and settings.correct_log_drift:
        rows = without_drift(rows, drift.likely)
    rows = rows.join(evidence.model.parts(rows))
    logged = sorted({day_number(event.date) for event in events})
    rows = rows[_clear_of_events(day_numbers(rows["time"]), logged)].reset_index(drop=True)
    if len(np.unique(day_numbers(rows["time"]))) < settings.min_sea_days / 2:
        return None
    dismissed = [day_number(day) for day in choices.dismissed]
    series, steps, measured, left_out = _segment(
        added_power_series(rows), logged, dismissed, settings.smallest_step_pct
    )

    sensors, fall = sensor_drift(steady, rows, drift, settings.correct_log_drift), unexplained_fall(measured)
    faults, faulty_now = sensor_faults(evidence.findings, steady, int(series.day[-1]))
    drift_sd = max(sensors.sd_pct_per_year, fall.sd_pct_per_year)
    trend = measured.with_drift(drift_sd)
    clean = clean_reference(measured, events, steps.clear).following(trend)
    reference = _chosen_reference(evidence, choices, rows, series, trend) or clean
    caveats = [reference.caveat, *fall.caveats, *series_caveats(series, trend, steps.unclear)]
    caveats += [
        *sailing_unseen(evidence.ledger, int(series.day[-1])),
        *excursion_caveats(left_out),
        *faults,
        *sensors.caveats,
    ]
    uncertain = reference.unconfirmed or sensors.unchecked or bool(fall.caveats) or faulty_now
    return HullFit(
        rows, series, logged, steps.clear, trend, clean, reference, drift_sd, tuple(filter(None, caveats)), uncertain
    )


def _segment(
    series: DailySeries, logged: list[int], dismissed: list[int], smallest_pct: float
) -> tuple[DailySeries, Steps, Trend, list[Segment]]:
    """The series without its excursions, its steps and trend, and the excursions."""
    left_out: list[Segment] = []
    while True:
        steps = find_steps(series, logged, dismissed, smallest_pct)
        trend = fit_trend(series, [*logged, *steps.clear])
        if not (found := excursions(series, trend, steps.clear)):
            return series, steps, trend, sorted(left_out, key=lambda stretch: stretch.first)
        left_out += found
        series = series.where(np.all([(series.day < each.first) | (series.day > each.last) for each in found], axis=0))


def _clear_of_events(day: np.ndarray, logged: Sequence[int]) -> np.ndarray:
    """Leaves out an event's own day, which may be before or after it, and a last stretch too short to give a level."""
    keep = ~np.isin(day, logged)
    for event in reversed(logged):
        if len(np.unique(day[keep & (day > event)])) >= timeline.MIN_EFFECT_DAYS:
            break
        keep &= day < event
    return keep


def _chosen_reference(
    evidence: HullInputs, choices: HullChoices, rows: pd.DataFrame, series: DailySeries, trend: Trend
) -> Reference | None:
    choice = choices.baseline
    if choice.kind == "trial":
        deep_kw = evidence.model.calm_kw(rows.drop(columns=["depth_m", "water_temp_c"], errors="ignore"))
        return trial_reference(rows, deep_kw, evidence.context.trial_curves)
    if choice.kind == "period" and choice.start and choice.end:
        return period_reference(trend, series, choice.start, choice.end)
    return None
