"""What the hull is compared with: its own clean state, a period that the user picks, or its sea trial."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from shipmon.arrays import as_date, day_number
from shipmon.formatting import day_text
from shipmon.history import CLEANING_KINDS, EVENT_KINDS, Event, TrialCurve
from shipmon.hull.breaks import JudgedStep
from shipmon.hull.choices import UnusableBaseline
from shipmon.hull.results import Baseline
from shipmon.hull.trend import DailySeries, Trend, estimate, mirrored_normal
from shipmon.models.base import column
from shipmon.models.trial_curves import trial_power_kw

STILL_CLEAN_DAYS = 45
"""Records that begin this soon after a cleaning begin clean."""
MIN_BASELINE_DAYS = 10
TRIAL_DRAFT_MARGIN = 0.05
TRIAL_SD_PCT, STRETCHED_TRIAL_SD_PCT = 2.0, 6.0
"""Assumed disagreement of a trial's instruments with the ship's, and the same where the curves are extrapolated."""


@dataclass(frozen=True)
class Reference:
    """A baseline with draws of its level on the trend's scale."""

    baseline: Baseline
    level_pct: np.ndarray
    known: bool = True
    """False where the start of the records stands in for a clean hull."""
    unconfirmed: bool = False

    def points(self, draws: np.ndarray) -> np.ndarray:
        """A difference or a slope of the trend, in points of the baseline's power. Draws are the first axis."""
        return (draws.T * 100 / (100 + self.level_pct)).T

    def added(self, draws: np.ndarray) -> np.ndarray:
        """A level of the trend as per cent above the baseline."""
        return self.points(100 + draws) - 100

    def following(self, trend: Trend) -> "Reference":
        """The level of the same day in another version of the trend."""
        return replace(self, level_pct=trend.on(np.array([day_number(self.day)]))[:, 0])

    @property
    def day(self) -> date:
        """The first day of a baseline that lies in the ship's own records."""
        assert self.baseline.start
        return self.baseline.start

    @property
    def factor(self) -> float:
        """The baseline's power over that of the power model's reference hull."""
        return 1 + float(self.level_pct.mean()) / 100


@dataclass(frozen=True)
class CleanStart:
    """The start of a stretch at which the hull may have been clean. `event` is None where no cleaning is logged."""

    event: Event | None = None
    proven: bool = False
    """A docking, or a cleaning that had an effect or came just before the records."""
    resets: bool = False
    """Earlier levels cannot be compared with later ones: the hull was docked, or cleaned while a sensor was changed."""

    @property
    def docked(self) -> bool:
        return self.event is not None and self.event.kind == "dry_dock"


def clean_starts(measured: Trend, events: Sequence[Event], steps: Sequence[JudgedStep]) -> dict[int, CleanStart]:
    """The candidates for clean, by stretch: the first day, each logged cleaning, and each drop that may be one."""
    starts = {0: CleanStart()}
    for step in steps:
        if step.attribution.cause == "cleaning" and not step.logged:
            starts[measured.stretch_from(step.day)] = CleanStart(proven=step.attribution.settled)
    bridged = {measured.stretch_from(step.day) for step in steps if step.attribution.bridged}
    new_sensors = {measured.stretch_from(day_number(e.date)) for e in events if e.kind == "sensor_change"}
    for event in sorted(events, key=lambda event: (event.kind == "dry_dock", event.date)):
        index = measured.stretch_from(day_number(event.date))
        too_early = index == 0 and measured.stretches[0].first - day_number(event.date) > STILL_CLEAN_DAYS
        if event.kind in CLEANING_KINDS and index < len(measured.stretches) and not too_early:
            resets = event.kind == "dry_dock" or (index > 0 and index in new_sensors)
            had_effect = index > 0 and index not in bridged and estimate(measured.step(index)).high < 0
            starts[index] = CleanStart(event, resets or had_effect or index == 0, resets)
    return starts


def clean_reference(trend: Trend, starts: dict[int, CleanStart], events: Sequence[Event]) -> Reference:
    """The trend on the first day at sea after a cleaning: the cleanest such day since the latest dry docking.

    A mean over the first months would have fouled already. The first day of the records competes too, since a
    cleaning in the water seldom gets everything off.
    """
    usable = [index for index in starts if trend.stretches[index].sea_days >= MIN_BASELINE_DAYS] or list(starts)
    latest_reset = max((index for index in usable if starts[index].resets), default=0)
    levels = {index: trend.at_start(index) for index in usable if index >= latest_reset}
    known = any(starts[index].proven for index in levels)
    if not known:
        levels = {0: trend.at_start(0)}
    # Compare upper bounds, or the noisiest start would often look cleanest. An unlogged drop needs a wider margin.
    caution = {index: 1 if starts[index].event or index == 0 else 3 for index in levels}
    best = min(levels, key=lambda index: levels[index].mean() + caution[index] * levels[index].std())
    day, cause = as_date(trend.stretches[best].first), starts[best].event
    meaning, caveat, against = f"Clean is the level on {day_text(day)}", "", "when clean"
    if not known:
        meaning = (
            "Clean is not known, since these records hold no docking and no cleaning that had an effect. "
            f"Their first day, {day_text(day)}, stands in for it."
        )
        caveat = "Any fouling that the hull already had when its records began is not counted."
        against = "at the start of its records"
    elif cause:
        meaning += f", the first day at sea after the {EVENT_KINDS[cause.kind].lower()} of {day_text(cause.date)}."
    elif best:
        meaning += ", the first day at sea after a drop that nobody logged."
        caveat = "Clean rests on a drop that nobody has confirmed as a cleaning. Confirm or dismiss it."
    else:
        meaning += ", when the records begin, since no cleaning has brought the power below that."
    if any(event.kind == "retrofit" and day < event.date <= as_date(trend.stretches[-1].last) for event in events):
        caveat = f"{caveat} The baseline is older than a retrofit, whose gain hides as much fouling.".strip()
    baseline = Baseline("clean", against, meaning, day, day, caveat)
    return Reference(baseline, levels[best], known, unconfirmed=bool(best and not cause))


def period_reference(trend: Trend, series: DailySeries, start: date, end: date) -> Reference:
    """The mean of the trend over the period's days at sea."""
    days = series.day[(series.day >= day_number(start)) & (series.day <= day_number(end))]
    span = f"{day_text(start)} to {day_text(end)}"
    if len(days) < MIN_BASELINE_DAYS:
        raise UnusableBaseline(
            f"A baseline needs {MIN_BASELINE_DAYS} days with steady records, and {span} has {len(days)}. "
            f"The steady records run from {as_date(series.day[0])} to {as_date(series.day[-1])}."
        )
    description = f"The baseline is the mean level over the {len(days)} days at sea from {span}."
    return Reference(Baseline("period", "in the baseline period", description, start, end), trend.on(days).mean(axis=1))


def trial_reference(rows: pd.DataFrame, deep_calm_kw: np.ndarray, curves: Sequence[TrialCurve]) -> Reference:
    """The trial curves against the model's reference hull in deep water, at the ship's own speeds and drafts."""
    if not curves:
        raise UnusableBaseline("This vessel has no sea-trial curves. Add them, or use another baseline.")
    speed_kn, draft_m, hours = (column(rows, name) for name in ("stw_kn", "draft_mean_m", "hours"))
    drafts, speeds = [curve.draft_m for curve in curves], [speed for curve in curves for speed in curve.speed_kn]
    covered = (draft_m >= min(drafts) * (1 - TRIAL_DRAFT_MARGIN)) & (draft_m <= max(drafts) * (1 + TRIAL_DRAFT_MARGIN))
    covered &= (speed_kn >= min(speeds)) & (speed_kn <= max(speeds))
    stretched = hours[covered].sum() < 24 * MIN_BASELINE_DAYS / 2
    ratio = np.log(trial_power_kw(curves, speed_kn, draft_m) / deep_calm_kw)
    factor = np.exp(np.average(ratio, weights=hours if stretched else hours * covered))
    sd_pct = STRETCHED_TRIAL_SD_PCT if stretched else TRIAL_SD_PCT
    description = (
        f"The baseline is the sea trial, taken to agree with the ship's instruments within ±{2 * sd_pct:g} %. "
        "The added power includes ageing that no cleaning removes; the advice leaves that part out."
    )
    caveat = "The ship hardly sails at the trial's speeds and drafts, so the trial curves are extrapolated."
    level_pct = factor * (100 + sd_pct * mirrored_normal(seed=2)) - 100
    return Reference(Baseline("trial", "on its sea trial", description, caveat=caveat if stretched else ""), level_pct)
