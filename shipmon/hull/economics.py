"""What a fouled hull costs, what a cleaning costs, and the form that advice takes."""

from dataclasses import dataclass
from datetime import date

import pandas as pd

from shipmon.formatting import day_text
from shipmon.hull.results import HullStatus
from shipmon.settings import Prices
from shipmon.stats.estimate import Estimate
from shipmon.vessel import Vessel

ACTIONS = {
    "clean_now": "Clean now",
    "inspect": "Inspect",
    "plan": "Plan a cleaning",
    "watch": "Watch",
    "none": "No verdict",
}


@dataclass(frozen=True)
class Excess:
    """Fuel burnt because of the hull, with its CO₂ and its cost."""

    fuel_t: Estimate
    co2_t: Estimate
    cost: Estimate


@dataclass(frozen=True)
class Waiting:
    """What it costs to leave the hull as it is until a planned cleaning or docking."""

    date: date
    kind: str
    days: int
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
    probability: float | None = None
    """That a cleaning now pays back within the target, from 0 to 1."""
    recovery_pct: float | None = None
    inspection_value: float | None = None
    """The gain to expect, within the target, from looking and then cleaning only if it pays. None if no look is due."""
    waiting: Waiting | None = None

    @property
    def label(self) -> str:
        return f"Plan for {day_text(self.when)}" if self.when else ACTIONS[self.action]


def with_excess(daily: pd.DataFrame) -> pd.DataFrame:
    """With the `excess_…` columns. A hull that is better than its baseline adds nothing."""
    share, low, high = (daily[name].clip(lower=0) / 100 for name in ("trend_pct", "low", "high"))
    clean_t = daily["clean_fuel_t"]
    return daily.assign(
        excess_fuel_t=clean_t * share,
        excess_fuel_low_t=clean_t * low,
        excess_fuel_high_t=clean_t * high,
        excess_co2_t=daily["clean_co2_t"] * share,
    )


def excess_per_sea_day(current: HullStatus, cost_per_t: float) -> Excess:
    """What the hull adds to a day at sea. A hull that is better than its baseline adds nothing."""
    fuel_t = not_negative(current.added).times(current.fuel.clean_t_per_sea_day / 100)
    return Excess(fuel_t, fuel_t.times(current.fuel.co2_t_per_t), fuel_t.times(cost_per_t))


def excess_in_period(daily: pd.DataFrame, start: date = date.min, end: date = date.max) -> Excess:
    """What the hull added from `start` to `end`, both included, at each day's `cost_per_t`."""
    inside = daily[daily["date"].dt.date.between(start, end)]
    tonnes = inside[["excess_fuel_t", "excess_fuel_low_t", "excess_fuel_high_t"]]
    fuel_t, cost = Estimate(*tonnes.sum().tolist()), Estimate(*(inside["cost_per_t"] @ tonnes).tolist())
    co2_t_per_t = float(inside["excess_co2_t"].sum()) / fuel_t.value if fuel_t.value else 0.0
    return Excess(fuel_t, fuel_t.times(co2_t_per_t), cost)


def cleaning_cost(prices: Prices, vessel: Vessel) -> float:
    """The cleaning and its off-hire, at the ship's own prices where it has them."""
    work = prices.cleaning_cost if vessel.cleaning_cost is None else vessel.cleaning_cost
    hire = prices.off_hire_cost_per_day if vessel.off_hire_cost_per_day is None else vessel.off_hire_cost_per_day
    return work + prices.off_hire_days * hire


def not_negative(estimate: Estimate) -> Estimate:
    return Estimate(max(estimate.value, 0.0), max(estimate.low, 0.0), max(estimate.high, 0.0))
