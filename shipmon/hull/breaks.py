"""Where the trend may jump, how far, and whether each jump is the hull's doing or an instrument's."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shipmon.arrays import as_date, day_number, day_numbers
from shipmon.history import CLEANING_KINDS, Event
from shipmon.hull.causes import LARGEST_HULL_STEP, Attribution, Circumstances, likely_cause
from shipmon.hull.results import IdleSpell
from shipmon.hull.steps import MIN_SEA_DAYS, Steps, excursions, find_steps, is_near, port_stay
from shipmon.hull.trend import DailySeries, Segment, Trend, estimate, fit_trend
from shipmon.hull.witnesses import FUEL, MIN_SIDE_DAYS, Witnesses, steps_across
from shipmon.models.base import column
from shipmon.stats.estimate import Estimate

EXPECTED_STEPS = {
    "propeller_polish": Estimate.normal(-1.5, 2.0),
    "retrofit": Estimate.normal(-2.0, 6.0),
    "other": Estimate.normal(0.0, 4.0),
}
"""The prior of the step at lesser work, in points. Judgements. With a free step at each polish, a noisy ship's level
would rest on the few weeks since the last one."""
KNOWN_DATE_SIGMAS = 3.0
"""The standard errors that a step needs on a date known beforehand: fewer than on one found by searching."""
SHORTEST_STOP = pd.Timedelta(hours=6)
"""A judgement of the least time in which divers can do anything."""
_DATING_DAYS = 3
"""How far off a step's day may be."""
_SMALLEST_METER_STEP = 3.0
_SOURCE_SEA_DAYS = 15


@dataclass(frozen=True)
class ShipActivity:
    """What the ship did. `rows` are its steady hours, and `pauses` the start and end of each time between passages."""

    rows: pd.DataFrame
    pauses: pd.DataFrame
    idle_spells: Sequence[IdleSpell]
    events: Sequence[Event]


@dataclass(frozen=True)
class JudgedStep:
    """`day` is the first at sea after it. `size` and the witnesses' steps in `seen` are in 100·ln."""

    day: int
    size: Estimate
    seen: dict[str, Estimate]
    circumstances: Circumstances
    attribution: Attribution
    logged: bool


@dataclass(frozen=True)
class Breaks:
    """`series` is without its excursions, and brought to one scale across the steps that instruments made."""

    series: DailySeries
    scale: np.ndarray
    """What power was multiplied by on each day of the series."""
    days: list[int]
    expected: dict[int, Estimate]
    steps: list[JudgedStep]
    """The steps that nobody logged, and those at logged work that the work cannot explain."""
    unclear: list[JudgedStep]
    left_out: list[Segment]
    witnesses: dict[str, Trend]

    @property
    def bridged(self) -> list[int]:
        return [step.day for step in self.steps if step.attribution.bridged]

    def trend(self, also_bridged: Sequence[int] = ()) -> Trend:
        fitted = fit_trend(self.series, [*self.days, *also_bridged], self.expected)
        return fitted.bridged([*self.bridged, *also_bridged])


def find_breaks(
    series: DailySeries, witnesses: Witnesses, activity: ShipActivity, dismissed: Sequence[int], smallest_pct: float
) -> Breaks:
    logged = [day_number(event.date) for event in activity.events]
    series, found, left_out = _without_excursions(series, logged, dismissed, smallest_pct)
    witnesses, kinds = witnesses.on(series.day), _kinds_by_stay(series, activity.events)
    suspects: list[int] = []
    for day in [*_dates_to_test(series, witnesses, activity), *found.unclear]:
        if not is_near(series, day, [*logged, *found.clear, *dismissed, *suspects]):
            suspects.append(day)

    days = sorted({*kinds, *found.clear, *suspects})
    free, witness_trends = fit_trend(series, days), witnesses.trends(days)
    steps: list[JudgedStep] = []
    unclear: list[JudgedStep] = []
    expected = {}
    for day in days:
        index, work = free.stretch_from(day), kinds.get(day, set())
        before, after = (np.maximum(100 + level, 1) for level in (free.at_end(index - 1), free.at_start(index)))
        size, seen = estimate(100 * np.log(after / before)), steps_across(witness_trends, *port_stay(series, day))
        at = _circumstances(port_stay(series, day), size.value, work, witnesses, activity)
        step = JudgedStep(day, size, seen, at, likely_cause(size, seen, at), logged=bool(work))
        if day in suspects:
            (steps if _stands(step, smallest_pct, overlap=FUEL in witnesses.series) else unclear).append(step)
        elif not work or _surprises(size, work):
            steps.append(step)
        elif prior := _expected_step(work):
            expected[day] = prior
    unclear = [step for step in unclear if step.day in found.unclear]

    scale = _scale(series.day, [step for step in steps if step.attribution.bridged])
    expected |= {step.day: Estimate.normal(0, error.sd) for step in steps if (error := step.attribution.error)}
    series = replace(series, value_pct=(100 + series.value_pct) * scale - 100)
    days = sorted({*kinds, *(step.day for step in steps)})
    return Breaks(series, scale, days, expected, steps, unclear, left_out, witness_trends)


def _without_excursions(
    series: DailySeries, logged: Sequence[int], dismissed: Sequence[int], smallest_pct: float
) -> tuple[DailySeries, Steps, list[Segment]]:
    left_out: list[Segment] = []
    while True:
        steps = find_steps(series, logged, dismissed, smallest_pct)
        found = excursions(series, fit_trend(series, [*logged, *steps.clear]), steps.clear) if steps.clear[1:] else []
        if not found:
            return series, steps, sorted(left_out, key=lambda stretch: stretch.first)
        left_out += found
        series = series.where(np.all([(series.day < each.first) | (series.day > each.last) for each in found], axis=0))


def _kinds_by_stay(series: DailySeries, events: Sequence[Event]) -> dict[int, set[str]]:
    """The kinds of event within the records, by the first day at sea after them."""
    kinds = defaultdict(set)
    for event in events:
        if 0 < (place := int(np.searchsorted(series.day, day_number(event.date)))) < len(series):
            kinds[int(series.day[place])].add(event.kind)
    return dict(kinds)


def _dates_to_test(series: DailySeries, witnesses: Witnesses, activity: ShipActivity) -> list[int]:
    """Days to test even if the search found no step: after idle spells, and where power's source or meter changed."""
    dates = [
        (day_number(spell.end), MIN_SIDE_DAYS if spell.recorded else MIN_SEA_DAYS) for spell in activity.idle_spells
    ]
    from_fuel = _share_by_day(activity.rows, "power_from_fuel").rolling(2 * _SOURCE_SEA_DAYS + 1, center=True).median()
    dates += [(day, MIN_SEA_DAYS) for day in from_fuel.index[from_fuel.diff().abs() > 0.5]]
    if FUEL in witnesses.series:
        dates += [(day, MIN_SEA_DAYS) for day in find_steps(witnesses.series[FUEL], [], [], _SMALLEST_METER_STEP).clear]
    places = [(int(np.searchsorted(series.day, day)), needed) for day, needed in dates]
    return [int(series.day[place]) for place, needed in places if MIN_SEA_DAYS <= place <= len(series) - needed]


def _share_by_day(rows: pd.DataFrame, name: str) -> pd.Series:
    return pd.Series(column(rows, name, 0.0)).groupby(day_numbers(rows["time"])).mean()


def _circumstances(
    stay: tuple[int, int], size: float, work: set[str], witnesses: Witnesses, activity: ShipActivity
) -> Circumstances:
    first, last = as_date(stay[0] - _DATING_DAYS), as_date(stay[1] + _DATING_DAYS)
    start, end = activity.pauses["start"], activity.pauses["end"]
    idle = [spell for spell in activity.idle_spells if spell.start <= last and spell.end >= first]

    def sides(name: str) -> tuple[bool, bool]:
        share = _share_by_day(activity.rows, name)
        before, after = share[share.index < stay[1]], share[share.index >= stay[1]]
        return before.tail(_SOURCE_SEA_DAYS).median() > 0.5, after.head(_SOURCE_SEA_DAYS).median() > 0.5

    from_fuel = sides("power_from_fuel")
    return Circumstances(
        stopped=bool(((end - start >= SHORTEST_STOP) & (start.dt.date <= last) & (end.dt.date >= first)).any()),
        idle_days=sum(spell.days for spell in idle),
        idle_recorded=any(spell.recorded for spell in idle),
        work_logged=bool(work - {"sensor_change"} if size < 0 else work & {"retrofit", "other"}),
        sensor_change_logged="sensor_change" in work,
        power_source_changed=from_fuel[0] != from_fuel[1],
        rpm_control_changed=witnesses.rpm_control_changed(stay[1]),
        power_from_fuel=all(from_fuel),
        speed_from_gps=all(sides("stw_from_gps")),
    )


def _stands(step: JudgedStep, smallest_pct: float, *, overlap: bool) -> bool:
    """Whether a step that was tested on a given day is real. With `overlap`, fuel was scaled to the power meter."""
    cause, size = step.attribution.cause, step.size
    if step.attribution.error:
        return abs(step.attribution.error.value) >= smallest_pct
    if cause == "power_source" and not overlap:
        return True
    clear = abs(size.value) >= max(KNOWN_DATE_SIGMAS * size.sd, smallest_pct)
    return clear and cause in ("idle_growth", "power_source", "constant_rpm")


def _expected_step(work: set[str]) -> Estimate | None:
    """The prior of the step at this work; None where any size is plausible, as at a cleaning."""
    if not work <= EXPECTED_STEPS.keys():
        return None
    priors = [EXPECTED_STEPS[kind] for kind in sorted(work)]
    return Estimate.normal(sum(prior.value for prior in priors), math.hypot(*(prior.sd for prior in priors)))


def _surprises(size: Estimate, work: set[str]) -> bool:
    """Whether the step at logged work needs a cause of its own. After a docking the baseline starts anew, so never."""
    if "dry_dock" in work or {"hull_cleaning", "sensor_change"} <= work:
        return False
    if work & set(CLEANING_KINDS):
        return size.value > KNOWN_DATE_SIGMAS * size.sd or size.value < -LARGEST_HULL_STEP
    prior = _expected_step(work)
    return prior is None or abs(size.value - prior.value) > KNOWN_DATE_SIGMAS * math.hypot(size.sd, prior.sd)


def _scale(day: np.ndarray, bridged: Sequence[JudgedStep]) -> np.ndarray:
    """Each day's factor that undoes these steps. Its median since the last logged change of a sensor is 1."""
    log_scale = np.zeros(len(day))
    for step in bridged:
        log_scale[day >= step.day] -= (step.attribution.error or step.size).value / 100
    since = max((step.day for step in bridged if step.circumstances.sensor_change_logged), default=day[0])
    return np.exp(log_scale - np.median(log_scale[day >= since]))
