"""A ship's legs and port stays, what each burnt, and the corrections that users make to them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from shipmon.arrays import as_micros, as_time, values
from shipmon.emissions.costs import daily_costs
from shipmon.emissions.exposure import build_exposure
from shipmon.emissions.ledger import Ledger, Totals
from shipmon.errors import ShipmonError
from shipmon.hull.voyages import FuelSplit, Voyages, split_fuel
from shipmon.progress import Progress, part, silent
from shipmon.quality.adjust import adjust, possible
from shipmon.services import books
from shipmon.services.record_periods import RecordPeriod, cached_by_period
from shipmon.voyages.calls import FIELDS_USED, find_stops, thinned
from shipmon.voyages.legs import MARKS, Leg, Stay, VoyageCorrections, corrected, legs_and_stays, stop_at
from shipmon.voyages.ports import port_named
from shipmon.voyages.stops import Stop
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore

MEMO = "voyages"


@dataclass(frozen=True)
class VoyagePart:
    """A leg or a stay. The weather is the mean over a leg's steady hours. What is not known is NaN."""

    part: Leg | Stay
    totals: Totals
    eu_share_pct: float
    allowances_t: float
    uk_allowances_t: float
    wind_true_speed_ms: float = np.nan
    wave_height_m: float = np.nan
    fuel_split: FuelSplit | None = None


@dataclass(frozen=True)
class Itinerary:
    """`no_split` says why no leg's fuel can be set against the model, if so."""

    parts: list[VoyagePart]
    stops: list[Stop]
    ledger: Ledger
    no_split: str = ""
    caveats: tuple[str, ...] = ()

    @property
    def legs(self) -> list[VoyagePart]:
        return [each for each in self.parts if isinstance(each.part, Leg)]


def corrections(ship: VesselSnapshot) -> VoyageCorrections:
    return VoyageCorrections.from_json(ship.memos.get(MEMO, {}))


def _found_stops(ship: VesselSnapshot) -> list[Stop]:
    def by_period(span: RecordPeriod, periods: list[RecordPeriod]) -> list[pd.DataFrame]:
        records = possible(adjust(span.records(ship, FIELDS_USED), ship.adjustments))
        return [thinned(records.iloc[period.rows(records)]).reset_index(drop=True) for period in periods]

    def compute() -> list[Stop]:
        records = pd.concat(cached_by_period(ship, "stop records", by_period, ()), ignore_index=True)
        return find_stops(books.amounts(ship).motion, records)

    return ship.cached("stops", compute, uses=books.USES)


def stops(ship: VesselSnapshot) -> list[Stop]:
    """Every stop, a port of call or not, with the user's corrections."""
    return corrected(_found_stops(ship), corrections(ship), ship.vessel.type)


def sea_passages(ship: VesselSnapshot) -> Voyages:
    """The passages between stops, which no correction changes."""
    return ship.cached("passages", lambda: Voyages.of(books.amounts(ship), _found_stops(ship)), uses=books.USES)


def voyage_ledgers(ship: VesselSnapshot) -> list[tuple[Leg | Stay, Ledger]]:
    """The legs and stays in order, whose ledgers sum to the ship's. This fits no model."""

    def compute() -> list[tuple[Leg | Stay, Ledger]]:
        amounts = books.amounts(ship)
        if not len(amounts.end_us):
            return []
        parts = legs_and_stays(stops(ship), int(amounts.start_us[0]), int(amounts.end_us[-1]), corrections(ship).marks)
        return [(each, amounts.ledger(each.start, each.end)) for each in parts]

    return ship.cached("voyage_ledgers", compute, uses=books.USES, inputs=ship.memos.get(MEMO))


def itinerary(ship: VesselSnapshot, *, progress: Progress = silent) -> Itinerary:
    """The legs and stays, each leg with its weather and its fuel against the model's expectation."""
    # Loaded late: the legs alone need none of the models.
    from shipmon.services.hull import hull_condition
    from shipmon.services.steady import steady_state

    ship.require_records()
    progress(0.0, "Finding legs and stays")
    ledgers = voyage_ledgers(ship)
    blocks = steady_state(ship, progress=part(progress, 0.1, 0.3)).blocks
    condition = hull_condition(ship, progress=part(progress, 0.3, 1.0))
    parts = []
    for at, (each, ledger) in enumerate(ledgers):
        found = VoyagePart(each, ledger.totals(), *_allowances(ship, each, ledger, ledgers[at - 1][0] if at else None))
        if isinstance(each, Leg):
            sailed = blocks.iloc[slice(*blocks["time"].searchsorted([each.start, each.end], "right"))]
            sea_m = np.hypot(values(sailed, "wave_height_m"), np.nan_to_num(values(sailed, "swell_height_m")))
            wind_ms, waves_m = _mean(sailed, values(sailed, "wind_true_speed_ms")), _mean(sailed, sea_m)
            split = split_fuel(condition, each, found.totals.sea_fuel_t)
            found = replace(found, wind_true_speed_ms=wind_ms, wave_height_m=waves_m, fuel_split=split)
        parts.append(found)
    return Itinerary(parts, stops(ship), books.ledger(ship), condition.reason, condition.caveats)


def _allowances(
    ship: VesselSnapshot, each: Leg | Stay, ledger: Ledger, before: Leg | Stay | None
) -> tuple[float, float, float]:
    """The share in EU scope that its ports give, in per cent, and its EU and UK allowances."""
    # A stay's share can depend on where the leg before it came from.
    no_fuel = replace(ledger, days=ledger.days[:0], values=ledger.values[:0])
    exposure = build_exposure(ledger, [*([(before, no_fuel)] if before else []), (each, ledger)], ship.vessel)
    if not (burnt_t := exposure.tonnes("burnt").sum()):
        none_t = 0.0 if ledger.totals().recorded_h else np.nan
        return np.nan, none_t, none_t
    sums = daily_costs(exposure, ship.vessel, ship.settings.prices, ledger.fuels).sums()
    share_pct = np.nan if exposure.tonnes("unplaced").any() else float(100 * exposure.tonnes("eu").sum() / burnt_t)
    if sums["scope_unknown_t"]:
        return share_pct, np.nan, np.nan
    return share_pct, sums["allowances_t"], sums["uk_allowances_t"]


def _mean(blocks: pd.DataFrame, x: np.ndarray) -> float:
    hours = values(blocks, "hours") * ~np.isnan(x)
    return float(np.nan_to_num(x) @ hours / hours.sum()) if hours.sum() else np.nan


def correct(
    workspace: WorkspaceStore,
    ship: VesselSnapshot,
    *,
    ports: Mapping[Stop, str | None] | None = None,
    calls: Mapping[Stop, bool | None] | None = None,
    marks: Mapping[Leg, str | None] | None = None,
) -> None:
    """Name the ports of stops, say whether they are ports of call, and mark legs. None takes a correction back."""
    ports, calls, marks = ports or {}, calls or {}, marks or {}
    for text in filter(None, ports.values()):
        if not port_named(text).code:
            raise ShipmonError(f"No single port is known as '{text}'. Give its UN/LOCODE, such as NLRTM for Rotterdam.")
    if unknown := set(marks.values()) - {*MARKS, None}:
        raise ShipmonError(f"A leg's mark is one of {', '.join(MARKS)}, not '{unknown.pop()}'.")
    # Read anew, so that what another user has corrected meanwhile is kept.
    found, stored = _found_stops(ship), corrections(workspace.ship(ship))

    def updated(said: dict[int, Any], changes: Mapping[Stop, Any]) -> dict[int, Any]:
        changed = {stop_at(found, stop.middle_us) for stop in changes}
        kept = {us: value for us, value in said.items() if stop_at(found, us) not in changed}
        return kept | {stop.middle_us: value for stop, value in changes.items() if value not in (None, "")}

    marked = {
        us: mark for us, mark in stored.marks.items() if not any(leg.start <= as_time(us) < leg.end for leg in marks)
    }
    marked |= {(as_micros(leg.start) + as_micros(leg.end)) // 2: mark for leg, mark in marks.items() if mark}
    new = VoyageCorrections(updated(stored.ports, ports), updated(stored.calls, calls), marked)
    workspace.set_memo(ship, MEMO, new.to_json() or None)


def guesses(every_stop: list[Stop]) -> dict[Stop, str]:
    """The calls whose port is a guess, with its code: what `correct` needs to confirm them."""
    return {stop: stop.port.code for stop in every_stop if stop.is_call and stop.port and stop.port.source == "guess"}
