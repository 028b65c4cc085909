"""A hull's condition, priced and with its advice. Cheap enough to work out for every ship of a fleet on each visit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from shipmon.history import CLEANING_KINDS, Event
from shipmon.hull import economics
from shipmon.hull.advice import CleaningCase, advise, readings_disagree, with_plan
from shipmon.hull.economics import Advice
from shipmon.hull.peers import FleetEvidence, Recovery
from shipmon.hull.results import HullCondition, HullEvent, HullStatus, HullSummary
from shipmon.periods import today
from shipmon.settings import Prices
from shipmon.stats.estimate import Estimate
from shipmon.vessel import Vessel


@dataclass(frozen=True)
class HullVerdict:
    """`cost_per_t` is what one more tonne of the ship's main-engine fuel costs today."""

    vessel: Vessel
    prices: Prices
    cost_per_t: float
    summary: HullSummary
    advice: Advice

    @property
    def current(self) -> HullStatus | None:
        return self.summary.current

    @property
    def recovery_pct(self) -> float:
        """The share of the fouling that a cleaning is expected to remove."""
        return self.advice.recovery_pct or self.prices.recovery_pct

    @property
    def cost_per_day(self) -> Estimate | None:
        """What the hull costs on a calendar day, port time included. None after a cleaning not yet in the records."""
        if self.current is None or self.current.cleaned_on:
            return None
        return economics.excess_per_sea_day(self.current, self.cost_per_t).cost.times(self.current.fuel.sea_share)


@dataclass(frozen=True)
class DetailedVerdict(HullVerdict):
    """With all the evidence, for one ship's page, command and report. `condition.daily` has each day's `cost_per_t`."""

    condition: HullCondition


def judge(
    summary: HullSummary,
    vessel: Vessel,
    prices: Prices,
    cost_per_t: float,
    fleet: FleetEvidence | None = None,
    events: Sequence[Event] = (),
) -> HullVerdict:
    """Of `events`, only the plans count here. Without `fleet`, the recovery is that of `prices`."""
    if (current := summary.current) is None:
        return HullVerdict(vessel, prices, cost_per_t, summary, Advice("none", (summary.reason,)))
    recovery = fleet.recovery(vessel, prices.recovery_pct) if fleet else Recovery(prices.recovery_pct)
    sisters = fleet.sisters(vessel, current) if fleet and not current.clean_known else None
    case = CleaningCase(current, vessel, prices, cost_per_t, recovery, sisters)
    advice = advise(case)
    if plan := next((event for event in planned(events) if event.kind in CLEANING_KINDS), None):
        advice = with_plan(advice, case, plan, today())
    # Fouling that may be hidden, or a rival reading, only matters where the advice could turn on it.
    if advice.action != "clean_now" and (
        advice.action == "inspect" or not current.clean_known or readings_disagree(case)
    ):
        summary = replace(summary, current=replace(current, uncertain=True))
    return HullVerdict(vessel, prices, cost_per_t, summary, advice)


def in_detail(verdict: HullVerdict, condition: HullCondition, events: Sequence[Event]) -> DetailedVerdict:
    plans = tuple(HullEvent(event.date, event.kind, "planned", None, note=event.note) for event in planned(events))
    condition = replace(condition, current=verdict.current, events=condition.events + plans)
    return DetailedVerdict(**vars(verdict), condition=condition)


def planned(events: Sequence[Event]) -> list[Event]:
    """The events dated after today, in order."""
    return sorted((event for event in events if event.date > today()), key=lambda event: event.date)
