"""What a ship, or a fleet, burnt and spent in a period."""

from collections.abc import Iterable
from dataclasses import dataclass, fields

from shipmon.emissions import ets
from shipmon.fleet.summary import ShipSummary
from shipmon.periods import Period
from shipmon.settings import Prices
from shipmon.vessel import Vessel


@dataclass(frozen=True)
class PeriodTotals:
    """Sums over the records, with nothing added for gaps. Fouling is a part of the fuel, not on top of it."""

    fuel_t: float = 0.0
    co2_t: float = 0.0
    distance_nm: float = 0.0
    fuel_cost: float = 0.0
    allowances_t: float = 0.0
    carbon_cost: float = 0.0
    fouling_fuel_t: float = 0.0
    fouling_co2_t: float = 0.0
    fouling_cost: float = 0.0
    fouling_cost_low: float = 0.0
    fouling_cost_high: float = 0.0
    covered_h: float = 0.0

    @property
    def cost(self) -> float:
        return self.fuel_cost + self.carbon_cost


def account(summary: ShipSummary, vessel: Vessel, prices: Prices, period: Period) -> PeriodTotals:
    ledger, hull = summary.ledger, summary.hull.daily
    years = {part.start.year: ledger.totals(part) for part in period.years()}
    fuel_t = sum(totals.fuel_t for totals in years.values())
    allowances_t = sum(ets.allowances_t(vessel, year, part.co2_t, prices.eu_share_pct) for year, part in years.items())
    lost = hull.sums(period) if hull else {}
    return PeriodTotals(
        fuel_t=fuel_t,
        co2_t=sum(totals.co2_t for totals in years.values()),
        distance_nm=sum(totals.distance_nm for totals in years.values()),
        fuel_cost=fuel_t * prices.fuel_per_t,
        allowances_t=allowances_t,
        carbon_cost=allowances_t * prices.allowance_per_t,
        fouling_fuel_t=lost.get("excess_fuel_t", 0.0),
        fouling_co2_t=lost.get("excess_co2_t", 0.0),
        fouling_cost=lost.get("excess_fuel_t", 0.0) * prices.fuel_per_t,
        fouling_cost_low=lost.get("excess_fuel_low_t", 0.0) * prices.fuel_per_t,
        fouling_cost_high=lost.get("excess_fuel_high_t", 0.0) * prices.fuel_per_t,
        covered_h=sum(totals.covered_h for totals in years.values()),
    )


def total(accounts: Iterable[PeriodTotals]) -> PeriodTotals:
    """Range ends are added as they stand, since all ships share the errors of one method."""
    each = list(accounts)
    return PeriodTotals(*(sum((getattr(one, spec.name) for one in each), 0.0) for spec in fields(PeriodTotals)))
