"""A ship's fuel, distance and hours by interval and by UTC day. Every total shown anywhere is a sum of these."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from shipmon.arrays import Groups, as_micros
from shipmon.fuels import FUELS, Fuel
from shipmon.periods import DAY, Period
from shipmon.voyages.stops import Motion


@dataclass(frozen=True)
class Totals:
    """Sums over some time. "Covered" and "rated" mean the hours of which both fuel and distance are known."""

    recorded_h: float = 0.0
    covered_h: float = 0.0
    aux_h: float = 0.0  # covered, and with auxiliary fuel
    under_way_h: float = 0.0
    sea_h: float = 0.0  # covered, and under way
    distance_nm: float = 0.0
    under_way_nm: float = 0.0
    through_water_nm: float = 0.0  # the part taken from the speed log, for want of speed over ground
    rated_nm: float = 0.0
    rated_co2_t: float = 0.0
    sea_nm: float = 0.0
    sea_fuel_t: float = 0.0  # the main engine's under way: the part that speed and fouling act on
    sea_co2_t: float = 0.0
    estimated_t: float = 0.0  # the part of the fuel that comes from power and not from a meter
    boiler_t: float = 0.0  # this and the next two are parts of the auxiliary fuel
    cargo_heating_t: float = 0.0
    cargo_pump_t: float = 0.0
    cargo_electric_kwh: float = 0.0
    ice_nm: float = 0.0  # the part of rated_nm
    ice_co2_t: float = 0.0  # the part of rated_co2_t, shared by distance within each report
    main_t: dict[str, float] = field(default_factory=dict)
    aux_t: dict[str, float] = field(default_factory=dict)
    fuels: dict[str, Fuel] = field(default_factory=FUELS.copy, repr=False)

    @property
    def by_fuel_t(self) -> dict[str, float]:
        burnt = {fuel: self.main_t.get(fuel, 0.0) + self.aux_t.get(fuel, 0.0) for fuel in self.fuels}
        return {fuel: tonnes for fuel, tonnes in burnt.items() if tonnes > 0}

    @property
    def fuel_t(self) -> float:
        return sum(self.main_t.values(), 0.0) + sum(self.aux_t.values(), 0.0)

    @property
    def co2_t(self) -> float:
        burnt = [*self.main_t.items(), *self.aux_t.items()]
        return sum((tonnes * self.fuels[fuel].co2_t_per_t for fuel, tonnes in burnt), 0.0)


@dataclass(frozen=True)
class LeftOut:
    """What the records of one day state but the totals do not count, for one reason."""

    day: date
    what: str
    reason: str
    fuel_t: float = 0.0
    distance_nm: float = 0.0

    @property
    def text(self) -> str:
        amount = f"{self.fuel_t:,.1f} t" if self.fuel_t else f"{self.distance_nm:,.0f} nm"
        return f"{amount} of {self.what} on {self.day} ({self.reason})"


@dataclass(frozen=True)
class Daily:
    """A row of `values` for each of `days`, in order. It is a matrix because a DataFrame is slow to load."""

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

    def sums(self, period: Period | None = None) -> dict[str, float]:
        rows = self.rows(period) if period else slice(None)
        return dict(zip(self.columns, self.values[rows].sum(axis=0).tolist(), strict=True))


@dataclass(frozen=True)
class Ledger(Daily):
    """The days that have records. `columns` are the numbers of `Totals`, then "main_t:FUEL" and "aux_t:FUEL"."""

    assumptions: tuple[str, ...] = ()
    fuels: dict[str, Fuel] = field(default_factory=FUELS.copy, repr=False)
    """At least the fuels that were burnt, with the factors that were used."""
    left_out: tuple[LeftOut, ...] = ()

    def totals(self, period: Period | None = None) -> Totals:
        sums: dict = {"main_t": {}, "aux_t": {}}
        for name, value in self.sums(period).items():
            engine, _, fuel = name.partition(":")
            if fuel:
                sums[engine][fuel] = value
            else:
                sums[name] = value
        return Totals(**sums, fuels=self.fuels)

    def left_out_in(self, period: Period) -> list[LeftOut]:
        return [entry for entry in self.left_out if period.start <= entry.day <= period.end]


@dataclass(frozen=True)
class Amounts:
    """A ledger whose rows are intervals that never overlap: a report's part of a day, or up to an hour of a log."""

    intervals: Ledger
    start_us: np.ndarray
    end_us: np.ndarray

    @cached_property
    def motion(self) -> Motion:
        hours, sailed_nm, distance_nm, through_water_nm = map(
            self.intervals.column, ("under_way_h", "under_way_nm", "distance_nm", "through_water_nm")
        )
        return Motion.of(self.start_us, self.end_us, hours, sailed_nm, distance_nm - through_water_nm)

    def ledger(self, start: pd.Timestamp | None = None, end: pd.Timestamp | None = None) -> Ledger:
        """By day, from `start` to `end`. An interval that one of them cuts is shared by time."""
        whole = self.intervals
        days, values, left_out = whole.days, whole.values, whole.left_out
        if start is not None and end is not None:
            start_us, end_us = as_micros(start), as_micros(end)
            rows = self.motion.between(start_us, end_us)
            inside_us = np.minimum(self.end_us[rows], end_us) - np.maximum(self.start_us[rows], start_us)
            days, values = days[rows], values[rows] * (inside_us / (self.end_us[rows] - self.start_us[rows]))[:, None]
            left_out = tuple(entry for entry in left_out if start.date() <= entry.day <= end.date())
        if len(days):
            first = Groups.of(days).starts
            days, values = days[first], np.add.reduceat(values, first)
        return Ledger(days, whole.columns, values, whole.assumptions, whole.fuels, left_out)
