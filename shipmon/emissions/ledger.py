"""A ship's fuel, distance and hours by UTC day. Every total that is shown anywhere is a sum over this."""

from dataclasses import dataclass, field

import numpy as np

from shipmon.fuels import FUELS
from shipmon.periods import DAY, Period


@dataclass(frozen=True)
class Totals:
    """Sums over some days. "Covered" and "rated" mean the records of which both fuel and distance are known."""

    covered_h: float = 0.0
    aux_h: float = 0.0  # covered, and with auxiliary fuel
    sea_h: float = 0.0  # covered, and under way
    distance_nm: float = 0.0
    through_water_nm: float = 0.0  # the part taken from the speed log, for want of speed over ground
    rated_nm: float = 0.0
    rated_co2_t: float = 0.0
    sea_nm: float = 0.0
    sea_fuel_t: float = 0.0  # the main engine's under way: the part that speed and fouling act on
    sea_co2_t: float = 0.0
    estimated_t: float = 0.0  # the part of the fuel that comes from power and not from a meter
    main_t: dict[str, float] = field(default_factory=dict)
    aux_t: dict[str, float] = field(default_factory=dict)

    @property
    def by_fuel_t(self) -> dict[str, float]:
        burnt = {fuel: self.main_t.get(fuel, 0.0) + self.aux_t.get(fuel, 0.0) for fuel in FUELS}
        return {fuel: tonnes for fuel, tonnes in burnt.items() if tonnes > 0}

    @property
    def fuel_t(self) -> float:
        return sum(self.main_t.values(), 0.0) + sum(self.aux_t.values(), 0.0)

    @property
    def co2_t(self) -> float:
        burnt = [*self.main_t.items(), *self.aux_t.items()]
        return sum((tonnes * FUELS[fuel].co2_t_per_t for fuel, tonnes in burnt), 0.0)


@dataclass(frozen=True)
class Daily:
    """A row of `values` for each of `days`, in order. One matrix loads much faster than a table, which counts in a
    fleet of hundreds."""

    days: np.ndarray
    columns: tuple[str, ...]
    values: np.ndarray

    @property
    def span(self) -> Period | None:
        """From the first day to the last."""
        return Period(self.days[0].item(), self.days[-1].item()) if len(self.days) else None

    def column(self, name: str) -> np.ndarray:
        return self.values[:, self.columns.index(name)]

    def rows(self, period: Period) -> slice:
        return slice(*self.days.searchsorted(np.array([period.start, period.end + DAY], "datetime64[D]")))

    def sums(self, period: Period) -> dict[str, float]:
        return dict(zip(self.columns, self.values[self.rows(period)].sum(axis=0).tolist(), strict=True))


@dataclass(frozen=True)
class Ledger(Daily):
    """The days that have records. `columns` are the numbers of `Totals`, then "main_t:FUEL" and "aux_t:FUEL"."""

    assumptions: tuple[str, ...] = ()

    def totals(self, period: Period) -> Totals:
        sums: dict = {"main_t": {}, "aux_t": {}}
        for name, value in self.sums(period).items():
            engine, _, fuel = name.partition(":")
            if fuel:
                sums[engine][fuel] = value
            else:
                sums[name] = value
        return Totals(**sums)
