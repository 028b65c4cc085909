"""A ship's fuel by day, weighted by each scheme's share of the leg or stay on which it was burnt."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from datetime import date

import numpy as np

from shipmon.arrays import ratio
from shipmon.emissions import scope
from shipmon.emissions.cii import CiiDeductions
from shipmon.emissions.ledger import Daily, Ledger
from shipmon.emissions.rules import rules
from shipmon.periods import Period
from shipmon.vessel import Vessel
from shipmon.voyages.legs import Leg, Port, Stay

KINDS = ("burnt", "eu", "uk", "fueleu", "fueleu_reported", "unplaced", "guessed")
"""The ways in which fuel is summed.

burnt              all of it
eu, uk, fueleu     the share that each scheme counts
fueleu_reported    all fuel of the legs and stays that FuelEU counts, even if only by half
unplaced, guessed  the fuel of legs and stays with a port that is unknown, or guessed
"""
_DEDUCTIONS = tuple(spec.name for spec in fields(CiiDeductions))
_COOLED_CARGO = ("container", "refrigerated_cargo", "gas_carrier", "lng_carrier", "tanker", "general_cargo", "roro")


@dataclass(frozen=True)
class Exposure(Daily):
    """The columns are a block for each of `KINDS`, with a column for each of `streams`, and then the CII's deductions.

    A stream is a consumer (main, aux or boiler) and a fuel. Nothing here depends on prices or on the ship's engine
    types, so a change in those needs no new reading of the records.
    """

    streams: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, days: np.ndarray, streams: Sequence[tuple[str, str]]) -> "Exposure":
        names = [f"{kind}:{consumer}:{fuel}" for kind in KINDS for consumer, fuel in streams]
        return cls(days, (*names, *_DEDUCTIONS), np.zeros((len(days), len(names) + len(_DEDUCTIONS))), tuple(streams))

    def tonnes(self, kind: str) -> np.ndarray:
        """A row for each day and a column for each stream."""
        first = KINDS.index(kind) * len(self.streams)
        return self.values[:, first : first + len(self.streams)]

    def deductions(self, period: Period) -> CiiDeductions:
        return CiiDeductions(*self.values[self.rows(period), -len(_DEDUCTIONS) :].sum(axis=0).tolist())

    def continued(self, pattern: Period, until: date) -> "Exposure":
        """With the days after the last record added, each like the mean calendar day of `pattern`."""
        rows, last = self.rows(pattern), self.days[-1]
        mean_day = self.values[rows].sum(axis=0) / ((last - self.days[rows][0]).astype(int) + 1)
        added = np.arange(last + 1, np.datetime64(until) + 1)
        values = np.vstack([self.values, np.tile(mean_day, (len(added), 1))])
        return replace(self, days=np.concatenate([self.days, added]), values=values)


def build_exposure(whole: Ledger, parts: Iterable[tuple[Leg | Stay, Ledger]], vessel: Vessel) -> Exposure:
    """`parts` are the legs and stays in time order, each with its part of the `whole` ledger."""
    exposure = Exposure.of(whole.days, list(_streams(whole)))
    came_from = None
    for part, ledger in parts:
        if isinstance(part, Leg):
            came_from = part.origin
        rows, by_stream = whole.days.searchsorted(ledger.days), _streams(ledger)
        if not len(rows) or not exposure.streams:
            continue
        burnt_t = np.column_stack([by_stream.get(stream, np.zeros(len(rows))) for stream in exposure.streams])
        years, year_of_row = np.unique(years_of(ledger.days), return_inverse=True)
        weights = np.array([_weights(part, came_from, year) for year in years.tolist()])[year_of_row]
        for kind, weight in zip(KINDS, weights.T, strict=True):
            exposure.tonnes(kind)[rows] += burnt_t * weight[:, None]
        mark = part.mark if isinstance(part, Leg) else None
        exposure.values[rows, -len(_DEDUCTIONS) :] += np.column_stack(_deductions(ledger, by_stream, mark, vessel))
    return exposure


def years_of(days: np.ndarray) -> np.ndarray:
    return days.astype("datetime64[Y]").astype(int) + 1970


def _streams(ledger: Ledger) -> dict[tuple[str, str], np.ndarray]:
    """Reports give boiler fuel without its type, so it takes its share of each auxiliary fuel."""
    found = {
        (name.split("_t:")[0], name.split("_t:")[1]): ledger.column(name) for name in ledger.columns if "_t:" in name
    }
    if (boiler_t := _optional(ledger, "boiler_t")).any():
        auxiliary = {fuel: tonnes for (consumer, fuel), tonnes in found.items() if consumer == "aux"}
        share = np.minimum(ratio(boiler_t, sum(auxiliary.values(), np.zeros(len(boiler_t)))), 1)
        for fuel, tonnes in auxiliary.items():
            found["aux", fuel], found["boiler", fuel] = tonnes * (1 - share), tonnes * share
    return found


def _weights(part: Leg | Stay, came_from: Port | None, year: int) -> tuple[float, ...]:
    """The share of this leg's or stay's fuel that goes into each of `KINDS`."""
    ports = [part.origin, part.destination] if isinstance(part, Leg) else [part.port]
    places = [place for port in ports if (place := _jurisdiction(port))]
    if len(places) < len(ports):
        return (1, 0, 0, 0, 0, 1, 0)
    if isinstance(part, Leg):
        shares = scope.leg_shares(places[0], places[1], year)
    else:
        shares = scope.stay_shares(places[0], _jurisdiction(came_from), year)
    return (1, *shares, shares.fueleu > 0, 0, any(port and port.source == "guess" for port in ports))


def _jurisdiction(port: Port | None) -> scope.Jurisdiction | None:
    if port is None or not port.code:
        return None
    return scope.jurisdiction(port.code, port.latitude_deg, port.longitude_deg)


def _deductions(
    ledger: Ledger, by_stream: dict[tuple[str, str], np.ndarray], mark: str | None, vessel: Vessel
) -> tuple[np.ndarray, ...]:
    """Each of `CiiDeductions` by day. Those in ice are dropped later for a ship with no ice class."""
    co2_t, nm, none = ledger.column("rated_co2_t"), ledger.column("rated_nm"), np.zeros(len(ledger.days))
    if mark == "safety":
        return co2_t, nm, none, none, none, none
    in_ice = (co2_t, nm) if mark == "ice" else (_optional(ledger, "ice_co2_t"), _optional(ledger, "ice_nm"))
    cargo_t = none
    if vessel.type in _COOLED_CARGO:
        cargo_t = (
            _optional(ledger, "cargo_electric_kwh") * rules("cii")["corrections"]["generator_sfoc_g_per_kwh"] / 1e6
        )
    if vessel.type == "tanker":
        cargo_t = cargo_t + _optional(ledger, "cargo_heating_t") + _optional(ledger, "cargo_pump_t")
    auxiliary = {fuel: tonnes for (consumer, fuel), tonnes in by_stream.items() if consumer != "main"}
    aux_t = sum(auxiliary.values(), none)
    aux_co2_t = sum((tonnes * ledger.fuels[fuel].co2_t_per_t for fuel, tonnes in auxiliary.items()), none)
    # Only auxiliary fuel that is in the rating can come off it.
    cargo_co2_t = np.minimum(np.minimum(ratio(cargo_t, aux_t), 1) * aux_co2_t, co2_t)
    return none, none, *in_ice, co2_t if mark == "sts" else none, cargo_co2_t


def _optional(ledger: Ledger, name: str) -> np.ndarray:
    """A column that only some ships' reports give."""
    return ledger.column(name) if name in ledger.columns else np.zeros(len(ledger.days))
