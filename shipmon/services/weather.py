"""Joining hindcast weather to a ship's records, from files or online, and how much of them it covers."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from shipmon import periods
from shipmon.arrays import known, values
from shipmon.errors import NotEnoughData, ShipmonError
from shipmon.progress import Progress, part, silent
from shipmon.quality.adjust import adjust, possible
from shipmon.settings.weather import ONLINE_TERMS
from shipmon.weather import order
from shipmon.weather.client import KEY_VARIABLE
from shipmon.weather.open_meteo import Fetch
from shipmon.weather.overlay import KINDS, Hindcast, Joined, is_measured, source_text
from shipmon.weather.providers import OPEN_METEO
from shipmon.weather.track import track_of
from shipmon.workspace.hindcast import KEY_FIELDS, PREFERENCE, ReplyCache, hindcast_of, new_join, sources_of
from shipmon.workspace.imports import Import
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import VesselRef, WorkspaceStore


@dataclass(frozen=True)
class JoinOutcome:
    """`covered` counts by kind the records that the join gave weather, of `records` in all."""

    entry: Import
    is_new: bool
    records: int
    covered: dict[str, int]


@dataclass(frozen=True)
class KindCoverage:
    """Counts of records: those that use the ship's own value, those that use the hindcast, and those it could serve."""

    measured: int
    hindcast: int
    available: int
    sources: list[str]


@dataclass(frozen=True)
class WeatherCoverage:
    """`since_join` counts the records imported after the last join that have no hindcast."""

    records: int
    has_positions: bool
    since_join: int
    kinds: dict[str, KindCoverage]


@dataclass(frozen=True)
class FetchPlan:
    """What a fetch would do. `records` still lack online weather, apart from those `too_recent` to have any."""

    records: int
    calls: int
    cached: int
    too_recent: int


def add_files(
    workspace: WorkspaceStore,
    ship: VesselRef,
    files: Sequence[Path | tuple[str, bytes]],
    *,
    progress: Progress = silent,
) -> JoinOutcome:
    """Join these grid files, or uploads as (name, content), as one import."""
    from shipmon.weather.files import name_of  # These load xarray, which is slow and which nothing else needs.
    from shipmon.weather.join import join_files

    workspace.user.require_editor()
    ship = workspace.ship(ship)
    records = _positions(ship)
    joined = join_files(adjust(records, ship.adjustments), files, progress=part(progress, 0, 0.9))
    progress(0.9, "Storing")
    return _store(workspace, ship, source_text([name_of(file) for file in files]), records, joined)


def add_demo_hindcast(workspace: WorkspaceStore, ship: VesselRef, *, progress: Progress = silent) -> JoinOutcome:
    """Join the simulated hindcast of the demo ship that logs no waves."""
    from shipmon.services.demo import demo_hindcast  # This loads the simulator.

    progress(0.0, "Simulating the sea")
    return add_files(workspace, ship, [demo_hindcast(workspace.ship(ship))], progress=part(progress, 0.6, 1))


def undo_join(workspace: WorkspaceStore, ship: VesselRef, join_id: int) -> None:
    ship = workspace.ship(ship)
    if join_id not in (join.id for join in ship.joins):
        raise ShipmonError(f"{ship.vessel.name} has no join number {join_id}. `shipmon weather list` shows them.")
    workspace.remove_import(ship, join_id)


def preferred(ship: VesselSnapshot) -> list[str]:
    return list(ship.memos.get(PREFERENCE, ()))


def prefer(workspace: WorkspaceStore, ship: VesselRef, kinds: Iterable[str]) -> None:
    """Use the hindcast before the ship's own measurements for these of `KINDS`, and only in gaps for the rest."""
    if unknown := (kinds := set(kinds)) - KINDS.keys():
        raise ShipmonError(f"'{min(unknown)}' is not a kind of weather. Choose from {', '.join(KINDS)}.")
    workspace.set_memo(ship, PREFERENCE, [key for key in KINDS if key in kinds] or None)


def coverage(ship: VesselSnapshot, *, progress: Progress = silent) -> WeatherCoverage:
    """Where each kind of weather comes from, after adjustments."""

    def compute() -> WeatherCoverage:
        progress(0.0, "Reading records")
        prefixes = tuple(prefix for kind in KINDS.values() for prefix in kind.logged_prefixes)
        records = ship.records([*KEY_FIELDS, *(name for name in ship.fields if name.startswith(prefixes))])
        hindcast = hindcast_of(ship, records) or Hindcast(pd.DataFrame(index=records.index), {})
        adjusted = possible(adjust(records, ship.adjustments))
        used = hindcast.overlay(adjusted).hindcast_rows
        kinds = {}
        for key, kind in KINDS.items():
            taken = used.get(key, np.zeros(len(records), dtype=bool))
            measured, available = (
                is_measured(adjusted, key) & ~taken,
                ~np.isnan(values(hindcast.values, kind.fields[0])),
            )
            sources = hindcast.sources.get(key, [])
            kinds[key] = KindCoverage(int(measured.sum()), int(taken.sum()), int(available.sum()), sources)
        later = np.zeros(len(records), dtype=bool)
        for entry in ship.imports:
            if ship.joins and entry.id > ship.joins[-1].id:
                later |= records["time"].between(entry.first_time, entry.last_time)
        since_join = int((later & hindcast.values.isna().all(axis=1)).sum())
        return WeatherCoverage(len(records), known(records, "latitude_deg"), since_join, kinds)

    return ship.cached("weather coverage", compute, inputs=[entry.id for entry in ship.imports + ship.joins])


def areas_to_order(ship: VesselSnapshot, *, progress: Progress = silent) -> tuple[list[order.Box], list[order.Box]]:
    """The boxes around the whole track, and around each month of it."""

    def compute() -> tuple[list[order.Box], list[order.Box]]:
        progress(0.0, "Reading positions")
        track = track_of(adjust(_positions(ship), ship.adjustments))
        return order.boxes(track, by_month=False), order.boxes(track, by_month=True)

    return ship.cached("weather order", compute)


def set_online(workspace: WorkspaceStore, on: bool) -> None:
    """The caller has shown `ONLINE_TERMS`."""
    workspace.set_settings(weather=replace(workspace.settings().weather, online=on))


def require_online(ship: VesselSnapshot) -> None:
    if not ship.settings.weather.online:
        raise ShipmonError(
            f"Online weather is off. {ONLINE_TERMS} An editor can turn it on, on the Weather page or with "
            "`shipmon weather online on`."
        )


def stored_key() -> str:
    """The key is read from the environment each time, and is never stored."""
    return os.environ.get(KEY_VARIABLE, "").strip()


def plan_fetch(workspace: WorkspaceStore, ship: VesselRef, *, progress: Progress = silent) -> FetchPlan:
    """How many calls a fetch would take. It sends nothing, so it works while online weather is off."""
    progress(0.0, "Counting calls")
    pending = _pending(workspace, workspace.ship(ship))[0]
    return FetchPlan(len(pending.track.rows), pending.calls, pending.cached, pending.too_recent)


def fetch(
    workspace: WorkspaceStore, ship: VesselRef, key: str = "", *, progress: Progress = silent
) -> JoinOutcome | None:
    """Join Open-Meteo's weather to the records that lack it. None if there is nothing new to join."""
    workspace.user.require_editor()
    require_online(ship := workspace.ship(ship))
    pending, records, had = _pending(workspace, ship)
    if not len(pending.track.rows):
        return None
    joined = pending.run(records.index, key.strip() or stored_key(), progress=progress)
    gained = joined.values.notna() & had.reindex_like(joined.values).isna()
    if gained.any(axis=None):
        return _store(workspace, ship, OPEN_METEO, records, replace(joined, values=joined.values[gained.any(axis=1)]))
    if had.empty:
        raise ShipmonError(
            "Open-Meteo answered, but had no values, so nothing was joined. Either the place missed (it takes the "
            "positions for land or ice), or the time did (the server does not hold these days)."
        )
    return None


def fetch_new(workspace: WorkspaceStore, ship: VesselRef, *, progress: Progress = silent) -> JoinOutcome | None:
    """`fetch` for an unattended run: it does nothing if online weather is off, or the ship has no real positions."""
    ship = workspace.ship(ship)
    if not ship.settings.weather.online or ship.vessel.simulated:
        return None
    try:
        return fetch(workspace, ship, progress=progress)
    except NotEnoughData:
        return None


def _pending(workspace: WorkspaceStore, ship: VesselSnapshot) -> tuple[Fetch, pd.DataFrame, pd.DataFrame]:
    """The fetch for the records that lack Open-Meteo's waves or wind; all records; and what it gave them before."""
    records = _positions(ship)
    track = track_of(adjust(records, ship.adjustments))
    earlier = hindcast_of(ship, records, [join for join in ship.joins if [OPEN_METEO] in sources_of(join).values()])
    had = earlier.values if earlier else pd.DataFrame()
    if earlier:
        track = track.select(np.isnan(values(had, "wave_height_m") + values(had, "wind_true_speed_ms"))[track.rows])
    return Fetch(track, ship.settings.weather, ReplyCache(workspace.path), periods.today()), records, had


def _positions(ship: VesselSnapshot) -> pd.DataFrame:
    ship.require_records()
    return ship.records([*KEY_FIELDS, "elapsed_h"])


def _store(
    workspace: WorkspaceStore, ship: VesselSnapshot, name: str, records: pd.DataFrame, joined: Joined
) -> JoinOutcome:
    (stored,) = workspace.add_imports(ship, [new_join(name, records, joined)])
    covered = {key: int(joined.values[KINDS[key].fields[0]].count()) for key in KINDS if key in joined.sources}
    return JoinOutcome(stored.entry, stored.is_new, len(records), covered)
