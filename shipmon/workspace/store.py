"""A workspace: the folder that holds a company's vessels, records and settings."""

import functools
import json
import os
import shutil
import sqlite3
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
from shipmon.workspace import catalog, rows
from shipmon.workspace.access import Transaction, User, changing, local_user
from shipmon.workspace.cache import DiskCache
from shipmon.workspace.edits import merged
from shipmon.workspace.import_store import ImportStore, mark_for_deletion
from shipmon.workspace.imports import NewImport, Stored
from shipmon.workspace.snapshot import VesselSnapshot

WORKSPACE_VARIABLE = "SHIPMON_WORKSPACE"

VesselRef = str | int | VesselSnapshot
"""A vessel by name, or by identity: its id or a snapshot of it. Pages use identity, which follows a renaming."""
_Selection = Callable[[sqlite3.Connection], dict[int, Vessel]]


def locate(path: str | Path | None = None) -> Path:
    """The folder given, else the one that SHIPMON_WORKSPACE names, else the user's data folder."""
    chosen = path or os.environ.get(WORKSPACE_VARIABLE) or platformdirs.user_data_dir("shipmon", appauthor=False)
    return Path(chosen).expanduser().resolve()


class WorkspaceStore:
    """Opens the folder, and creates it if need be. Every change checks the user's role and is recorded."""

    def __init__(self, path: str | Path | None = None, user: User | None = None) -> None:
        self.path = locate(path)
        self.user = user or local_user()
        self.catalog_path = self.path / catalog.CATALOG_NAME
        self.import_store = ImportStore(self.path / "imports", self.catalog_path)
        with catalog.storage_errors(self.path):
            catalog.bring_up_to_date(self.catalog_path, self.import_store.root)

    def __repr__(self) -> str:
        return f"Workspace({str(self.path)!r}, {self.user!r})"

    def vessels(self) -> list[Vessel]:
        with catalog.transaction(self.catalog_path) as db:
            return list(rows.vessels(db).values())

    def ship(self, ship: VesselRef) -> VesselSnapshot:
        return self._snapshots(lambda db: dict([rows.find_vessel(db, _identity(ship))]))[0]

    def ships(self) -> list[VesselSnapshot]:
        """Every ship, in order of name, without reading any records."""
        return self._snapshots(rows.vessels, whole_fleet=True)

    def settings(self) -> Settings:
        with catalog.transaction(self.catalog_path) as db:
            return rows.settings(db)

    def changes(self, limit: int = 1000, who: str | None = None) -> pd.DataFrame:
        """Who changed what, newest first."""
        query = "SELECT time, who, vessel, what FROM changes WHERE :who IS NULL OR who = :who ORDER BY id DESC LIMIT :n"
        with catalog.transaction(self.catalog_path) as db:
            found = [tuple(row) for row in db.execute(query, {"who": who, "n": limit})]
        frame = pd.DataFrame(found, columns=["time", "who", "vessel", "what"])
        return frame.assign(time=pd.to_datetime(frame["time"], utc=True))

    def add_vessel(self, vessel: Vessel) -> None:
        with self._changing() as change:
            _require_free_name(change, vessel.name)
            change.db.execute("INSERT INTO vessels (name_key, particulars) VALUES (?, ?)", _vessel_row(vessel))
            change.vessel_name = vessel.name
            change.record("Added the vessel")

    def update_vessel(self, ship: VesselRef, vessel: Vessel, *, seen: Mapping[str, Any] | None = None) -> None:
        """Replace the particulars, the name among them; or with `seen`, only those that differ from it."""
        with self._changing(ship) as change:
            stored = rows.find_vessel(change.db, _identity(ship))[1]
            vessel = merged(stored, vessel, seen)
            before, after = stored.to_dict(), vessel.to_dict()
            _require_free_name(change, vessel.name)
            statement = "UPDATE vessels SET name_key = ?, particulars = ? WHERE id = ?"
            change.db.execute(statement, (*_vessel_row(vessel), change.vessel_id))
            _record_differences(change, "particulars", before, after)

    def remove_vessel(self, ship: VesselRef) -> None:
        """Remove the vessel with its imports, events and results."""
        with self._changing(ship) as change:
            mark_for_deletion(change, [row["folder"] for row in change.find("imports")])
            change.db.execute("DELETE FROM vessels WHERE id = ?", (change.vessel_id,))
            change.record("Removed the vessel")
        shutil.rmtree(self._cache_folder(change.vessel_id), ignore_errors=True)

    def add_imports(self, ship: VesselRef, files: Sequence[NewImport]) -> list[Stored]:
        """Store all the files or none. One whose records the vessel already has changes nothing."""
        return self.import_store.add(self.user, _identity(ship), files)

    def remove_import(self, ship: VesselRef, import_id: int) -> None:
        """Undo an import. What it had overridden shows again."""
        with self._changing(ship) as change:
            row = _delete_one(change, "imports", "import", import_id)
            mark_for_deletion(change, [row["folder"]])
            change.record(f"Undid the import of {row['file_name']}")

    def add_events(self, ship: VesselRef, events: Iterable[Event]) -> int:
        """Log all the events or none, and return how many were not yet logged."""
        added = 0
        with self._changing(ship) as change:
            for event in events:
                values = {"date": event.date.isoformat(), "kind": event.kind, "note": event.note}
                if not change.find("events", **values):
                    change.add("events", **values)
                    change.record(f"Logged an event: {EVENT_KINDS[event.kind]} on {event.date}")
                    added += 1
        return added

    def remove_event(self, ship: VesselRef, event_id: int) -> None:
        with self._changing(ship) as change:
            row = _delete_one(change, "events", "event", event_id)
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
            row = _delete_one(change, "adjustments", "adjustment", adjustment_id)
            change.record(f"Removed an adjustment: {_adjustment_text(row)}")

    def set_memo(self, ship: VesselRef, key: str, value: Any) -> None:
        """Remember a choice for the vessel as JSON, or with None forget it."""
        text = None if value is None else json.dumps(value)
        with self._changing(ship) as change:
            before = change.delete("memos", key=key)
            if text is not None:
                change.add("memos", key=key, value=text)
            if text != (before[0]["value"] if before else None):
                change.record(f"Changed the remembered {key.replace('_', ' ')}")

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
                _record_differences(change, "settings", stored.to_dict(), values)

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
        def load_group(group: str) -> list[VesselSnapshot]:
            if whole_fleet:
                return [ship for ship in snapshots if rows.name_key(ship.vessel.group or "") == rows.name_key(group)]
            return self._snapshots(lambda db: rows.group_members(db, group))

        snapshots = [
            VesselSnapshot(
                id=vessel_id,
                vessel=vessel,
                settings=settings,
                record_file=self.import_store.record_file,
                cache=DiskCache(self._cache_folder(vessel_id)),
                load_fleet=load_fleet,
                load_group=load_group,
                memos=dict(children[vessel_id].pop("memos")),
                **children[vessel_id],
            )
            for vessel_id, vessel in vessels.items()
        ]
        return list(snapshots)


def _identity(ship: VesselRef) -> str | int:
    return ship.id if isinstance(ship, VesselSnapshot) else ship


def _vessel_row(vessel: Vessel) -> tuple[str, str]:
    return rows.name_key(vessel.name), json.dumps(vessel.to_dict())


def _require_free_name(change: Transaction, name: str) -> None:
    query = "SELECT 1 FROM vessels WHERE name_key = ? AND id IS NOT ?"
    if change.db.execute(query, (rows.name_key(name), change.vessel_id)).fetchone():
        raise ShipmonError(f"There is already a vessel named '{name}'.")


def _delete_one(change: Transaction, table: str, noun: str, row_id: int) -> Any:
    if found := change.delete(table, id=row_id):
        return found[0]
    raise ShipmonError(f"{change.vessel_name} has no {noun} number {row_id}.")


def _record_differences(change: Transaction, what: str, before: dict[str, Any], after: dict[str, Any]) -> None:
    if keys := [key for key in before | after if before.get(key) != after.get(key)]:
        steps = [f"{key} from {before.get(key, 'unset')} to {after.get(key, 'unset')}" for key in keys]
        change.record(f"Changed {what}: {', '.join(steps)}")


def _adjustment_text(row: Any) -> str:
    period = f"from {row['first_day'] or 'the start'} to {row['last_day'] or 'the end'}"
    return f"{row['kind']} {row['field'] or 'records'} {period}"
