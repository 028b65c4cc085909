"""A hull's condition, priced and with its advice. Cheap enough to work out for every ship of a fleet on each visit."""

from dataclasses import dataclass

from shipmon.hull import economics
from shipmon.hull.economics import Advice
from shipmon.hull.results import HullCondition, HullStatus, HullSummary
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
        return self.prices.recovery_pct

    @property
    def cost_per_day(self) -> Estimate | None:
        """What the hull costs on a calendar day, port time included. None after a cleaning not yet in the records."""
        if self.current is None or self.current.cleaned_on:
            return None
        return economics.excess_per_sea_day(self.current, self.cost_per_t).cost.times(self.current.fuel.sea_share)


@dataclass(frozen=True)
class DetailedVerdict(HullVerdict):
    """With all the evidence, for one ship's page, command and report."""

    condition: HullCondition


def judge(summary: HullSummary, vessel: Vessel, prices: Prices, cost_per_t: float) -> HullVerdict:
    advice = economics.advise(summary.current, prices, vessel, summary.reason, cost_per_t)
    return HullVerdict(vessel, prices, cost_per_t, summary, advice)


def judge_in_detail(condition: HullCondition, vessel: Vessel, prices: Prices, cost_per_t: float) -> DetailedVerdict:
    return DetailedVerdict(**vars(judge(HullSummary.of(condition), vessel, prices, cost_per_t)), condition=condition)
