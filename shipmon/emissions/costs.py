"""What a ship's fuel and allowances cost, day by day, at each day's prices."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from shipmon.arrays import ratio
from shipmon.emissions import ets
from shipmon.emissions.exposure import Exposure
from shipmon.emissions.ledger import Daily
from shipmon.emissions.outlook import pattern_period
from shipmon.fuels import Fuel
from shipmon.settings import Prices
from shipmon.vessel import Vessel


@dataclass(frozen=True)
class TonneCost:
    """What one more tonne of the main engine's fuel costs to buy, and in EU and UK allowances."""

    fuel: float
    carbon: float = 0.0

    @property
    def total(self) -> float:
        return self.fuel + self.carbon


def price_by_day(prices: Prices, item: str, days: np.ndarray) -> np.ndarray:
    """`item` is a fuel, "eu_allowance" or "uk_allowance". A fuel's own price comes before that for any fuel."""
    usual = {"eu_allowance": prices.allowance_per_t, "uk_allowance": prices.uk_allowance_per_t}
    price = np.full(len(days), float(usual.get(item, prices.fuel_per_t)))
    for name in [item] if item in usual else ["any_fuel", item]:
        rows = [row for row in prices.schedule if row.item == name]
        for row in sorted(rows, key=lambda row: row.from_day.toordinal() if row.from_day else 0):
            price[days >= np.datetime64(row.from_day) if row.from_day else slice(None)] = row.price
    return price


def daily_costs(exposure: Exposure, vessel: Vessel, prices: Prices, fuels: Mapping[str, Fuel]) -> Daily:
    """Tonnes and their cost by day. The columns that start with `main` are the main engine's part."""
    days, burnt_t = exposure.days, exposure.tonnes("burnt")
    eu_t, uk_t = ets.allowances_t(exposure, vessel, prices, fuels)
    fuel_cost = burnt_t * np.array([price_by_day(prices, fuel, days) for _, fuel in exposure.streams]).T.reshape(
        burnt_t.shape
    )
    eu_cost = eu_t * price_by_day(prices, "eu_allowance", days)[:, None]
    uk_cost = uk_t * price_by_day(prices, "uk_allowance", days)[:, None]
    is_main = np.array([consumer == "main" for consumer, _ in exposure.streams], dtype=bool)
    applies, has_share = ets.applies(vessel, days)[:, None], ets.stand_in_share(vessel, prices) is not None
    columns = {
        "fuel_t": burnt_t,
        "co2_t": burnt_t * [fuels[fuel].co2_t_per_t for _, fuel in exposure.streams],
        "fuel_cost": fuel_cost,
        "allowances_t": eu_t,
        "carbon_cost": eu_cost,
        "uk_allowances_t": uk_t,
        "uk_carbon_cost": uk_cost,
        "guessed_ports_t": exposure.tonnes("guessed") * applies,
        "on_share_t": exposure.tonnes("unplaced") * applies * has_share,
        "scope_unknown_t": exposure.tonnes("unplaced") * applies * (not has_share),
        "main_t": burnt_t * is_main,
        "main_fuel_cost": fuel_cost * is_main,
        "main_carbon_cost": (eu_cost + uk_cost) * is_main,
    }
    return Daily(days, tuple(columns), np.column_stack([each.sum(axis=1) for each in columns.values()]))


def cost_per_t_on(costs: Daily, days: np.ndarray, usual_cost_per_t: float) -> np.ndarray:
    """What a tonne of main-engine fuel cost on each of those days, allowances included, from `daily_costs`."""
    rows = costs.days.searchsorted(days).clip(max=len(costs.days) - 1)
    spent, main_t = costs.column("main_fuel_cost") + costs.column("main_carbon_cost"), costs.column("main_t")
    return ratio(spent, main_t, usual_cost_per_t)[rows]


def tonne_cost(exposure: Exposure, vessel: Vessel, prices: Prices, fuels: Mapping[str, Fuel]) -> TonneCost:
    """For the latest twelve months' mix of fuels and voyages, at the prices and rules of the last record's day."""
    if exposure.span is None:
        return TonneCost(prices.fuel_per_t)
    pattern = exposure.values[exposure.rows(pattern_period(exposure.span.end))].sum(axis=0, keepdims=True)
    as_one_day = Exposure(exposure.days[-1:], exposure.columns, pattern, exposure.streams)
    sums = daily_costs(as_one_day, vessel, prices, fuels).sums()
    if not sums["main_t"]:
        return TonneCost(prices.fuel_per_t)
    return TonneCost(sums["main_fuel_cost"] / sums["main_t"], sums["main_carbon_cost"] / sums["main_t"])
