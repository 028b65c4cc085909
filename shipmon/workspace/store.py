"""A workspace: the folder that holds a company's vessels, records and settings."""

import functools
import json
import os
import re
import shutil
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd
import platformdirs

from shipmon.errors import ShipmonError
from shipmon.history import EVENT_KINDS, Adjustment, Event, TrialCurve
from shipmon.settings import Settings
from shipmon.vessel import Vessel
from shipmon.workspace import catalog, import_store, register, rows
from shipmon.workspace.access import Transaction, User, changing, local_user
from shipmon.workspace.cache import DiskCache, key_of
from shipmon.workspace.edits import merged
from shipmon.workspace.import_store import ImportStore
from shipmon.workspace.imports import Import, NewImport, Stored
from shipmon.workspace.snapshot import VesselSnapshot

WORKSPACE_VARIABLE = "SHIPMON_WORKSPACE"
FORMAT_1_MAPPINGS = "import_mappings"
"""The memo in which format 1 kept a vessel's mappings. Since format 2, each import keeps those that it taught."""
_NETWORK_PATH = re.compile(r"\\\\(?![?.]\\[a-z]:)|(smb|cifs|nfs|afp|https?):/", re.IGNORECASE)

VesselRef = str | int | VesselSnapshot
"""A vessel by name, or by identity: its id or a snapshot of it. Pages use identity, which follows a renaming."""
Owner = VesselRef | Vessel
"""Whom a file's rows go to. A `Vessel` is not in the workspace yet, and is added with them."""
_Selection = Callable[[sqlite3.Connection], dict[int, Vessel]]


def locate(path: str | Path | None = None) -> Path:
    """The folder given, else the one that SHIPMON_WORKSPACE names, else the user's data folder."""
    chosen = path or os.environ.get(WORKSPACE_VARIABLE) or platformdirs.user_data_dir("shipmon", appauthor=False)
    # Checked again once resolved, since Windows resolves a mapped drive to the share behind it.
    if _NETWORK_PATH.match(str(chosen)) or _NETWORK_PATH.match(str(folder := Path(chosen).expanduser().resolve())):
        raise ShipmonError(
            f"The workspace {chosen} is on a network share, where its catalog cannot be locked safely. Choose a folder "
            "on this computer. Colleagues can use it through `shipmon serve`, and backups can go to the share."
        )
    return folder


class WorkspaceStore:
    """Opens the folder, and creates it if need be. Every change checks the user's role and is recorded."""

    def __init__(self, path: str | Path | None = None, user: User | None = None) -> None:
        self.path = locate(path)
        self.user = user or local_user()
        self.catalog_path = self.path / catalog.CATALOG_NAME
        self.import_store = ImportStore(self.path / "imports", self.catalog_path)
        self.fleet_cache = DiskCache(self.path / "cache" / "fleet")
        with catalog.storage_errors(self.path):
            catalog.bring_up_to_date(self.catalog_path, self.import_store.root)

    def __repr__(self) -> str:
        return f"Workspace({str(self.path)!r}, {self.user!r})"

    def vessels(self) -> list[Vessel]:
        return list(self.vessels_by_id().values())

    def vessels_by_id(self) -> dict[int, Vessel]:
        with catalog.transaction(self.catalog_path) as db:
            return rows.vessels(db)

    def ship(self, ship: VesselRef) -> VesselSnapshot:
        return self._snapshots(lambda db: dict([rows.find_vessel(db, _identity(ship))]))[0]

    def ships(self) -> list[VesselSnapshot]:
        """Every ship, in order of name, without reading any records."""
        return self._snapshots(rows.vessels, whole_fleet=True)

    def settings(self) -> Settings:
        with catalog.transaction(self.catalog_path) as db:
            return rows.settings(db)

    def revision(self) -> str:
        """Differs after any change to the catalog, and between a workspace and one restored in its place."""
        with catalog.transaction(self.catalog_path) as db:
            last = db.execute("SELECT id, time, who, what FROM changes ORDER BY id DESC LIMIT 1").fetchone()
        return key_of(tuple(last or ()))

    def changes(self, limit: int = 1000, who: str | None = None) -> pd.DataFrame:
        """Who changed what, newest first."""
        query = "SELECT time, who, vessel, what FROM changes WHERE :who IS NULL OR who = :who ORDER BY id DESC LIMIT :n"
        with catalog.transaction(self.catalog_path) as db:
            found = [tuple(row) for row in db.execute(query, {"who": who, "n": limit})]
        frame = pd.DataFrame(found, columns=["time", "who", "vessel", "what"])
        return frame.assign(time=pd.to_datetime(frame["time"], utc=True))

    def removed_vessels(self) -> list[register.RemovedVessel]:
        with catalog.transaction(self.catalog_path) as db:
            return register.removed(db)

    def add_vessel(self, vessel: Vessel) -> int:
        """Returns the new vessel's id."""
        return self.save_vessels([(None, vessel)])[0]

    def save_vessels(self, entries: Sequence[tuple[int | None, Vessel]]) -> list[int]:
        """All or none: give each vessel to the id beside it, or add it where that is None. Returns the ids."""
        with self._changing() as change:
            return register.save(change, entries)

    def update_vessel(self, ship: VesselRef, vessel: Vessel, *, seen: Mapping[str, Any] | None = None) -> None:
        """Replace the particulars, the name among them; or with `seen`, only those that differ from it."""
        with self._changing() as change:
            vessel = merged(change.select(_identity(ship)), vessel, seen)
            register.save(change, [(change.vessel_id, vessel)])

    def remove_vessel(self, ship: VesselRef) -> None:
        """Remove the vessel with all that is stored for it. `restore_vessel` brings it back for 30 days."""
        with self._changing(ship) as change:
            register.remove(change)
        shutil.rmtree(self._cache_folder(change.vessel_id), ignore_errors=True)

    def restore_vessel(self, wanted: str | int) -> Vessel:
        with self._changing() as change:
            return register.restore(change, wanted)

    def add_imports(self, ship: VesselRef, files: Sequence[NewImport]) -> list[Stored]:
        """Store all the files or none. One whose records the vessel already has changes nothing."""
        return self.add_fleet_imports([(ship, new) for new in files])

    def add_fleet_imports(self, files: Sequence[tuple[Owner, NewImport]]) -> list[Stored]:
        """As `add_imports`, for several vessels at once."""
        return self.import_store.add(self.user, [(o if isinstance(o, Vessel) else _identity(o), n) for o, n in files])

    def remove_import(self, ship: VesselRef, import_id: int) -> Import:
        """Undo an import, with the mappings and aliases that it taught. What it had overridden shows again."""
        return self.remove_imports([(ship, import_id)])[0]

    def remove_imports(
        self, imports: Sequence[tuple[VesselRef, int]], remaining_mappings: Callable[[Any, Import], Any] | None = None
    ) -> list[Import]:
        """Undo all of these imports or none.

        `remaining_mappings` takes a vessel's format 1 mappings and an undone import, and returns those to keep.
        """
        removed = []
        with self._changing() as change:
            for ship, import_id in imports:
                change.select(_identity(ship))
                removed.append(import_store.undo(change, import_id))
                if remaining_mappings and (memos := change.find("memos", key=FORMAT_1_MAPPINGS)):
                    _set_memo(change, FORMAT_1_MAPPINGS, remaining_mappings(json.loads(memos[0]["value"]), removed[-1]))
        return removed

    def restore_import(self, ship: VesselRef, import_id: int) -> int:
        """Let an import override all others again. Returns its new id."""
        with self._changing(ship) as change:
            return import_store.make_latest(change, import_id)

    def forget_mappings(self, ship: VesselRef) -> None:
        """Forget how the vessel's files are read, and what they call it."""
        with self._changing(ship) as change:
            change.db.execute("UPDATE imports SET mappings = '[]' WHERE vessel_id = ?", (change.vessel_id,))
            change.delete("memos", key=FORMAT_1_MAPPINGS)
            change.delete("aliases")
            change.record("Forgot the remembered mappings and aliases")

    def add_events(self, ship: VesselRef, events: Iterable[Event]) -> int:
        """Log all the events or none, and return how many were not yet logged."""
        return self.add_fleet_events([(ship, events, ())])[0]

    def add_fleet_events(self, lists: Sequence[tuple[Owner, Iterable[Event], Sequence[str]]]) -> list[int]:
        """As `add_events`, for several vessels at once, each with its events and any aliases to remember."""
        with self._changing() as change:
            added = list(dict.fromkeys(owner for owner, _, _ in lists if isinstance(owner, Vessel)))
            ids = dict(zip(added, register.save(change, [(None, vessel) for vessel in added]), strict=True))
            counts = []
            for owner, events, aliases in lists:
                change.select(ids[owner] if isinstance(owner, Vessel) else _identity(owner))
                register.add_aliases(change, aliases)
                counts.append(sum(_log_event(change, event) for event in events))
            return counts

    def remove_event(self, ship: VesselRef, event_id: int) -> None:
        with self._changing(ship) as change:
            row = change.delete_one("events", "event", event_id)
            change.record(f"Removed an event: {EVENT_KINDS[row['kind']]} on {row['date']}")

    def set_trial_curves(self, ship: VesselRef, curves: Sequence[TrialCurve]) -> None:
        """Replace the vessel's trial curves."""
        if len({curve.draft_m for curve in curves}) < len(curves):
            raise ShipmonError("Two of the trial curves have the same draft. Give each its own.")
        with self._changing(ship) as change:
            change.delete("trial_curves")
            for curve in curves:
                speeds, powers = json.dumps(curve.speed_kn), json.dumps(curve.power_kw)
                change.add("trial_curves", draft_m=curve.draft_m, speed_kn=speeds, power_kw=powers)
            change.record(f"Stored {len(curves)} trial curves" if curves else "Removed the trial curves")

    def add_adjustment(self, ship: VesselRef, adjustment: Adjustment) -> None:
        """Store the adjustment, unless the vessel has it already: a second click must not scale a field twice."""
        first, last = (day.isoformat() if day else None for day in (adjustment.start, adjustment.end))
        values = {key: getattr(adjustment, key) for key in ("kind", "field", "value", "end_value")}
        values |= {"first_day": first, "last_day": last}
        with self._changing(ship) as change:
            if not change.find("adjustments", **values):
                change.add("adjustments", **values, note=adjustment.note)
                change.record(f"Added an adjustment: {_adjustment_text(values)}")

    def remove_adjustment(self, ship: VesselRef, adjustment_id: int) -> None:
        with self._changing(ship) as change:
            row = change.delete_one("adjustments", "adjustment", adjustment_id)
            change.record(f"Removed an adjustment: {_adjustment_text(row)}")

    def set_memo(self, ship: VesselRef, key: str, value: Any) -> None:
        """Remember a choice for the vessel as JSON, or with None forget it."""
        with self._changing(ship) as change:
            _set_memo(change, key, value)

    def set_settings(self, *, seen: Mapping[str, Mapping[str, Any]] | None = None, **sections: Any) -> None:
        """Store whole sections, such as `prices=Prices(...)`; or with `seen`, only the values that differ from it."""
        with self._changing() as change:
            current = rows.settings(change.db)
            for section, group in sections.items():
                stored, defaults = getattr(current, section), type(group)().to_dict()
                values = merged(stored, group, seen[section] if seen else None).to_dict()
                change.db.execute("DELETE FROM settings WHERE section = ?", (section,))
                changed = [(section, k, json.dumps(value)) for k, value in values.items() if value != defaults.get(k)]
                change.db.executemany("INSERT INTO settings VALUES (?, ?, ?)", changed)
                change.record_differences("settings", stored.to_dict(), values)

    @contextmanager
    def _changing(self, ship: VesselRef | None = None) -> Iterator[Transaction]:
        with changing(self.catalog_path, self.user, None if ship is None else _identity(ship)) as change:
            self.import_store.sweep(change)
            yield change

    def _cache_folder(self, vessel_id: int | None) -> Path:
        return self.path / "cache" / str(vessel_id)

    def _snapshots(self, select: _Selection, *, whole_fleet: bool = False) -> list[VesselSnapshot]:
        with catalog.transaction(self.catalog_path) as db:
            vessels = select(db)
            children = rows.child_rows(db, vessels)
            settings = rows.settings(db)

        @functools.cache
        def load_fleet() -> list[VesselSnapshot]:
            return snapshots if whole_fleet else self.ships()

        @functools.cache
        def groups() -> dict[str, list[VesselSnapshot]]:
            found = defaultdict(list)
            for ship in snapshots:
                found[rows.name_key(ship.vessel.group or "")].append(ship)
            return found

        @functools.cache
        def load_group(group: str) -> list[VesselSnapshot]:
            if whole_fleet:
                return groups()[rows.name_key(group)]
            return self._snapshots(lambda db: rows.group_members(db, group))

        record_file = self.import_store.checking_once()
        snapshots = [
            VesselSnapshot(
                id=vessel_id,
                vessel=vessel,
                settings=settings,
                record_file=record_file,
                cache=DiskCache(self._cache_folder(vessel_id)),
                load_fleet=load_fleet,
                load_group=load_group,
                **children[vessel_id],
            )
            for vessel_id, vessel in vessels.items()
        ]
        return list(snapshots)


def _identity(ship: VesselRef) -> str | int:
    return ship.id if isinstance(ship, VesselSnapshot) else ship


def _set_memo(change: Transaction, key: str, value: Any) -> None:
    text, before = None if value is None else json.dumps(value), change.delete("memos", key=key)
    if text is not None:
        change.add("memos", key=key, value=text)
    if text != (before[0]["value"] if before else None):
        change.record(f"Changed the remembered {key.replace('_', ' ')}")


def _log_event(change: Transaction, event: Event) -> bool:
    values = {"date": event.date.isoformat(), "kind": event.kind, "note": event.note}
    if change.find("events", **values):
        return False
    change.add("events", **values)
    change.record(f"Logged an event: {EVENT_KINDS[event.kind]} on {event.date}")
    return True


def _adjustment_text(row: Any) -> str:
    period = f"from {row['first_day'] or 'the start'} to {row['last_day'] or 'the end'}"
    return f"{row['kind']} {row['field'] or 'records'} {period}"
