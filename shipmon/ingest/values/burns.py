"""Fuel as it is added up: a rate, its parts by type, and the tonnes that the file has."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from shipmon.fuels import UNKNOWN_FUEL
from shipmon.ingest.values.choose import take_best
from shipmon.ingest.values.columns import SourceColumn
from shipmon.ingest.values.labels import fuel_mix, mix_named
from shipmon.ingest.values.reading import Reading, sum_of_known

MAIN, AUXILIARY = TOTALS = ("fuel_t_per_day", "aux_fuel_t_per_day")
RETURN = "fuel_return"


@dataclass(frozen=True)
class Burn:
    """`rate` and its `parts` by fuel are in t/day over the whole interval. `tonnes` is as `SourceColumn.in_file`."""

    rate: np.ndarray
    parts: dict[str, np.ndarray]
    tonnes: np.ndarray | None

    def plus(self, other: "Burn") -> "Burn":
        parts = self.parts | other.parts
        parts |= {fuel: sum_of_known([part, parts[fuel]]) for fuel, part in self.parts.items() if fuel in other.parts}
        tonnes = None if self.tonnes is None or other.tonnes is None else sum_of_known([self.tonnes, other.tonnes])
        return Burn(sum_of_known([self.rate, other.rate]), parts, tonnes)

    def beyond(self, other: "Burn | None") -> "Burn":
        """What is left once `other`, which it includes, is taken off."""
        if other is None:
            return self
        rate = _excess(self.rate, other.rate)
        parts = {fuel: _excess(part, other.parts.get(fuel, 0.0)) for fuel, part in self.parts.items()}
        typed = np.nansum(list(parts.values()), axis=0)
        parts = {fuel: part * rate / np.maximum(np.fmax(typed, rate), 1e-12) for fuel, part in parts.items()}
        return Burn(
            rate, parts, None if self.tonnes is None or other.tonnes is None else _excess(self.tonnes, other.tonnes)
        )

    def typed_like(self, other: "Burn") -> "Burn":
        """With the other's mix of fuels, unless it has types of its own."""
        share = self.rate / np.where(other.rate > 0, other.rate, np.inf)
        return self if self.parts else replace(self, parts={fuel: part * share for fuel, part in other.parts.items()})


def _excess(whole: np.ndarray, part: np.ndarray | float) -> np.ndarray:
    return np.maximum(np.round(whole - np.nan_to_num(part), 9), 0)


def total_burn(burns: Iterable[Burn | None]) -> Burn | None:
    known = [burn for burn in burns if burn]
    return reduce(Burn.plus, known) if known else None


def read_burn(columns: Sequence[SourceColumn], grade: str, reading: Reading) -> Burn | None:
    before = len(reading.used)
    if (rate := take_best(columns, reading)) is None:
        return None
    sources = reading.used[before:]
    to_interval = reading.under_way_share if sources[0].quantity.name != AUXILIARY else 1.0
    parts: dict[str, list[np.ndarray]] = defaultdict(list)
    for column in sources:
        shares: dict[str, np.ndarray] | dict[str, float] = column.shares or fuel_mix(grade)
        if grade and not shares:
            shares = mix_named(column.name, reading.fuel_types)
            column.untyped = [column.name] * (UNKNOWN_FUEL in shares)
        for fuel, share in shares.items():
            parts[fuel].append(np.where(np.isnan(rate), np.nan, column.values * share * to_interval))
    amounts = [tonnes for column in sources if (tonnes := column.in_file()) is not None]
    tonnes = sum_of_known(amounts) if len(amounts) == len(sources) else None
    return Burn(rate * to_interval, {fuel: sum_of_known(each) for fuel, each in parts.items()}, tonnes)
