"""What a ship, or a fleet, burnt and spent in a period."""

from collections.abc import Iterable
from dataclasses import dataclass, fields

import numpy as np

from shipmon.emissions.costs import cost_per_t_on
from shipmon.emissions.ledger import Daily, Ledger
from shipmon.periods import Period

_FROM_LEDGER = ("distance_nm", "covered_h")


@dataclass(frozen=True)
class PeriodTotals:
    """Sums over the records, with nothing added for gaps. Fouling is a part of fuel and carbon, not on top of them."""

    fuel_t: float = 0.0
    co2_t: float = 0.0
    distance_nm: float = 0.0
    covered_h: float = 0.0
    fuel_cost: float = 0.0
    allowances_t: float = 0.0  # the EU's
    carbon_cost: float = 0.0
    uk_allowances_t: float = 0.0
    uk_carbon_cost: float = 0.0
    # Parts of the fuel on which allowances may be due:
    guessed_ports_t: float = 0.0  # its ports are guessed from positions
    on_share_t: float = 0.0  # its ports are unknown, and a share from the settings stands in
    scope_unknown_t: float = 0.0  # it has neither ports nor a share, and is left out of the allowances
    fouling_fuel_t: float = 0.0
    fouling_co2_t: float = 0.0
    fouling_cost: float = 0.0
    fouling_cost_low: float = 0.0
    fouling_cost_high: float = 0.0

    @property
    def allowance_cost(self) -> float:
        return self.carbon_cost + self.uk_carbon_cost

    @property
    def cost(self) -> float:
        return self.fuel_cost + self.allowance_cost

    @property
    def is_carbon_known(self) -> bool:
        """False where no allowances were counted, and that may be only for want of ports."""
        return bool(self.allowances_t or self.uk_allowances_t or not self.scope_unknown_t)


_NAMES = tuple(spec.name for spec in fields(PeriodTotals))


def daily_totals(ledger: Ledger, costs: Daily, hull: Daily | None, usual_cost_per_t: float) -> Daily:
    """The fields of `PeriodTotals` for each of the ledger's days, which are those of `costs` too."""
    values = np.zeros((len(ledger.days), len(_NAMES)))
    if not len(ledger.days):
        return Daily(ledger.days, _NAMES, values)
    columns = {name: costs.column(name) for name in _NAMES if name in costs.columns}
    columns |= {name: ledger.column(name) for name in _FROM_LEDGER}
    if hull:
        rows = ledger.days.searchsorted(hull.days).clip(max=len(ledger.days) - 1)
        cost_per_t = cost_per_t_on(costs, ledger.days, usual_cost_per_t)
        for name, source, factor in (
            ("fouling_fuel_t", "excess_fuel_t", 1.0),
            ("fouling_co2_t", "excess_co2_t", 1.0),
            ("fouling_cost", "excess_fuel_t", cost_per_t),
            ("fouling_cost_low", "excess_fuel_low_t", cost_per_t),
            ("fouling_cost_high", "excess_fuel_high_t", cost_per_t),
        ):
            columns[name] = np.bincount(rows, hull.column(source), len(ledger.days)) * factor
    for name, column in columns.items():
        values[:, _NAMES.index(name)] = column
    return Daily(ledger.days, _NAMES, values)


def totals_in(daily: Daily, period: Period) -> PeriodTotals:
    return PeriodTotals(**{name: value for name, value in daily.sums(period).items() if name in _NAMES})


def total(each: Iterable[PeriodTotals]) -> PeriodTotals:
    """Range ends are added as they stand, since all ships share the errors of one method."""
    return PeriodTotals(*(sum(column) for column in zip(*(vars(one).values() for one in each), strict=True)))
