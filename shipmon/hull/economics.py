"""What a fouled hull costs, and whether cleaning pays. Costs are for fuel alone, without carbon allowances."""

import math
from dataclasses import dataclass
from datetime import date, timedelta

import pandas as pd

from shipmon.constants import DAYS_PER_YEAR
from shipmon.formatting import day_text, payback_text, span_text
from shipmon.hull.results import HullStatus
from shipmon.settings import Prices
from shipmon.stats.estimate import Estimate
from shipmon.vessel import Vessel

ACTIONS = {"clean_now": "Clean now", "plan": "Plan a cleaning", "watch": "Watch", "none": "No verdict"}
LONGEST_PAYBACK_DAYS = 5 * 365
"""The usual time between dockings. A cleaning that needs longer never pays."""
PLANNING_DAYS = 365
SLOW_END_FACTOR = 3
"""To advise cleaning now, even the slow end of the payback range must be within this many times the target."""


@dataclass(frozen=True)
class Excess:
    """Fuel burnt because of the hull, with its CO₂ and its cost."""

    fuel_t: Estimate
    co2_t: Estimate
    cost: Estimate


@dataclass(frozen=True)
class Advice:
    """What to do. Paybacks are in calendar days, port time included; None means that cleaning never pays."""

    action: str
    reasoning: tuple[str, ...]
    when: date | None = None
    """When to clean, for `plan`."""
    payback_days: float | None = None
    payback_low_days: float | None = None
    payback_high_days: float | None = None
    cleaning_cost: float | None = None
    """With off-hire."""
    saving_per_day: Estimate | None = None

    @property
    def label(self) -> str:
        return f"Plan for {day_text(self.when)}" if self.when else ACTIONS[self.action]


def excess_per_sea_day(current: HullStatus, cost_per_t: float | Prices) -> Excess:
    """What the hull adds to a day at sea. A hull that is better than its baseline adds nothing."""
    cost_per_t = cost_per_t.fuel_per_t if isinstance(cost_per_t, Prices) else cost_per_t
    fuel_t = _not_negative(current.added).times(current.fuel.clean_t_per_sea_day / 100)
    return Excess(fuel_t, fuel_t.times(current.fuel.co2_t_per_t), fuel_t.times(cost_per_t))


def excess_in_period(
    daily: pd.DataFrame, cost_per_t: float, start: date | None = None, end: date | None = None
) -> Excess:
    """What the hull added from `start` to `end`, both included. `daily` needs `date` and the `excess_…` columns."""
    columns = ["excess_fuel_t", "excess_fuel_low_t", "excess_fuel_high_t", "excess_co2_t"]
    totals = [0.0] * len(columns)
    if len(daily):
        inside = daily["date"].dt.date.between(start or date.min, end or date.max)
        totals = [float(daily[column][inside].sum()) for column in columns]
    fuel_t = Estimate(*totals[:3])
    co2_t_per_t = totals[3] / fuel_t.value if fuel_t.value else 0.0
    return Excess(fuel_t, fuel_t.times(co2_t_per_t), fuel_t.times(cost_per_t))


def cleaning_cost(prices: Prices, vessel: Vessel) -> float:
    """The cleaning and its off-hire, at the ship's own prices where it has them."""
    work = prices.cleaning_cost if vessel.cleaning_cost is None else vessel.cleaning_cost
    hire = prices.off_hire_cost_per_day if vessel.off_hire_cost_per_day is None else vessel.off_hire_cost_per_day
    return work + prices.off_hire_days * hire


def advise(
    current: HullStatus | None, prices: Prices, vessel: Vessel, reason: str = "", cost_per_t: float | None = None
) -> Advice:
    """Clean now, plan for a date, or watch. `reason` is why there is no `current`.

    A cleaned hull is taken to foul as fast as the uncleaned one would have, so the daily saving stays as it starts.
    """
    if current is None:
        return Advice("none", (reason or "There is too little data for a verdict.",))
    if current.cleaned_on:
        waiting = f"A cleaning is logged for {day_text(current.cleaned_on)}. Import later records to see its effect."
        return Advice("watch", (waiting,))

    cost, cost_per_t = cleaning_cost(prices, vessel), prices.fuel_per_t if cost_per_t is None else cost_per_t
    fuel_t_per_point = current.fuel.clean_t_per_sea_day * current.fuel.sea_share / 100
    saving_per_point = fuel_t_per_point * cost_per_t * prices.recovery_pct / 100
    saving = _not_negative(current.removable_pct).times(saving_per_point)
    payback, fastest, slowest = (_payback_days(cost, amount) for amount in (saving.value, saving.high, saving.low))
    worthwhile_pct = cost / (saving_per_point * prices.payback_target_days) if saving_per_point else math.inf
    action, when, conclusion = _decide(current, worthwhile_pct, slowest, prices.payback_target_days)
    reasoning = [
        f"A cleaning costs {cost:,.0f} {prices.currency}, off-hire included.",
        f"If it removes {prices.recovery_pct:g} % of the fouling, it saves {saving.value:,.0f} {prices.currency} a day "
        f"({saving.low:,.0f} to {saving.high:,.0f}), with fuel at {cost_per_t:,.0f} {prices.currency} a tonne "
        f"and the ship at sea {current.fuel.sea_share * 100:.0f} % of the time.",
        f"Done now, it {payback_text(payback, fastest, slowest)}.",
        conclusion,
    ]
    if current.uncertain and action != "watch":
        reasoning.append("The records leave real doubt, so have a diver confirm the fouling first.")
    return Advice(action, tuple(reasoning), when, payback, fastest, slowest, cost, saving)


def headline(current: HullStatus | None, advice: Advice) -> str:
    """The answer in one sentence, without the ship's name."""
    if current is None:
        return f"No verdict. {advice.reasoning[0]}"
    if current.cleaned_on:
        return (
            f"A cleaning is logged for {day_text(current.cleaned_on)}, and no records show its effect yet; "
            f"before it, added power was {span_text(current.added)}."
        )
    if advice.action == "clean_now":
        ending = (
            f"{'inspect, then clean' if current.uncertain else 'clean now'}: it {payback_text(advice.payback_days)}"
        )
    elif advice.when:
        ending = f"plan a cleaning for {day_text(advice.when)}"
    elif current.low > 0:
        ending = f"keep watching: a cleaning now {payback_text(advice.payback_days)}"
    else:
        ending = "keep watching"
    return f"{_finding(current)}; {ending}."


def _finding(current: HullStatus) -> str:
    if current.high < 0:
        gain = Estimate(-current.added_power_pct, -current.high, -current.low)
        return f"Needs {span_text(gain)} less power than {current.against}"
    if current.low <= 0:
        change = span_text(current.added, signed=True)
        return f"No clear sign of fouling: power differs by {change} from what it was {current.against}"
    fuel_t = current.added_power_pct * current.fuel.clean_t_per_sea_day / 100
    needs = f"{'Probably needs' if current.uncertain else 'Needs'} {span_text(current.added)}"
    return f"{needs} more power than {current.against}, about {fuel_t:.1f} t of fuel a day at sea"


def _decide(
    current: HullStatus, worthwhile_pct: float, slowest_days: float | None, target_days: int
) -> tuple[str, date | None, str]:
    level, rate = current.removable_pct, current.rate_pct_per_year
    target = f"the target of {target_days} days"
    sure = slowest_days is not None and slowest_days <= SLOW_END_FACTOR * target_days
    if level.value >= worthwhile_pct and sure:
        return "clean_now", None, f"That is within {target}, and it pays even at the low end of the range."
    if rate is not None and rate.low > 0:
        # The level must be worth cleaning, and so must its low end, with the doubt as wide as it is today.
        to_go_pct = max(worthwhile_pct - level.value, worthwhile_pct / SLOW_END_FACTOR - level.low)
        days = to_go_pct / rate.value * DAYS_PER_YEAR
        if days <= PLANNING_DAYS and level.low > 0:
            when = current.as_of + timedelta(days=max(1, math.ceil(days)))
            return (
                "plan",
                when,
                f"At {rate.value:.1f} points a year, a cleaning will safely meet {target} from {day_text(when)}.",
            )
    if level.low <= 0:
        unclear = "The records cannot tell this hull from a clean one, so a cleaning may gain nothing."
        return "watch", None, f"{unclear} An inspection would tell." if level.value >= worthwhile_pct else unclear
    if level.value >= worthwhile_pct:
        return (
            "watch",
            None,
            f"That is within {target}, but the range is too wide to be sure. An inspection would tell.",
        )
    return "watch", None, f"That misses {target}, and the trend does not clearly bring it there within a year."


def _payback_days(cost: float, saving_per_day: float) -> float | None:
    return cost / saving_per_day if saving_per_day > 0 and cost <= saving_per_day * LONGEST_PAYBACK_DAYS else None


def _not_negative(estimate: Estimate) -> Estimate:
    return Estimate(max(estimate.value, 0.0), max(estimate.low, 0.0), max(estimate.high, 0.0))
