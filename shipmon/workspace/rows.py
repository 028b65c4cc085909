"""From rows of the catalog to the types that the rest of shipmon uses."""

import difflib
import json
import sqlite3
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import fields
from datetime import date
from functools import lru_cache
from typing import Any

from shipmon.errors import ShipmonError
from shipmon.history import Adjustment, Event, TrialCurve
from shipmon.settings import Settings
from shipmon.vessel import Vessel, imo_key
from shipmon.workspace.imports import Import


def name_key(name: str) -> str:
    """Names that differ only in case or in how an accent is encoded are one name."""
    return unicodedata.normalize("NFC", name).strip().casefold().encode(errors="replace").decode()


def find_vessel(db: sqlite3.Connection, wanted: str | int) -> tuple[int, Vessel]:
    """The vessel with this id, or with this name, or else with this title or IMO number."""
    column, key = ("id", wanted) if isinstance(wanted, int) else ("name_key", name_key(wanted))
    if row := db.execute(f"SELECT * FROM vessels WHERE {column} = ? AND removed_at IS NULL", (key,)).fetchone():
        return row["id"], vessel_of(row["particulars"])
    if isinstance(wanted, int):
        raise ShipmonError("This vessel has been removed from the workspace. Nothing was changed.")
    known, imo = vessels(db), imo_key(wanted)
    matches = [(id, v) for id, v in known.items() if key == name_key(v.title) or (imo and imo == imo_key(v.imo))]
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise ShipmonError(f"'{wanted}' stands for {' and '.join(v.name for _, v in matches)}. Give the name.")
    close = difflib.get_close_matches(wanted, [vessel.name for vessel in known.values()], n=1)
    hint = f"Did you mean '{close[0]}'?" if close else "Add it first, on the Vessels page or with `shipmon vessel add`."
    raise ShipmonError(f"There is no vessel named '{wanted}'. {hint}")


def vessels(db: sqlite3.Connection) -> dict[int, Vessel]:
    query = "SELECT id, particulars FROM vessels WHERE removed_at IS NULL ORDER BY name_key"
    return {vessel_id: vessel_of(particulars) for vessel_id, particulars in db.execute(query)}


def group_members(db: sqlite3.Connection, group: str) -> dict[int, Vessel]:
    key = name_key(group)
    return {vessel_id: vessel for vessel_id, vessel in vessels(db).items() if name_key(vessel.group or "") == key}


@lru_cache(maxsize=20_000)  # A page lists the fleet on every click, and checking the particulars is most of the cost.
def vessel_of(particulars: str) -> Vessel:
    return Vessel(**json.loads(particulars))


def settings(db: sqlite3.Connection) -> Settings:
    """Only what the user changed is stored; the rest follows this version's defaults."""
    stored: dict[str, dict[str, Any]] = defaultdict(dict)
    for row in db.execute("SELECT * FROM settings"):
        stored[row["section"]][row["key"]] = json.loads(row["value"])
    groups = {}
    for section, default in vars(Settings()).items():
        known = {spec.name for spec in fields(default)}
        groups[section] = type(default)(**{key: value for key, value in stored[section].items() if key in known})
    return Settings(**groups)


def child_rows(db: sqlite3.Connection, vessel_ids: Collection[int]) -> dict[int, dict[str, Any]]:
    """For each of these vessels: its rows of each table, under the name of the snapshot's field."""
    found: dict[int, dict[str, list[Any]]] = {id: {name: [] for name in [*_TABLES, "joins"]} for id in vessel_ids}
    for table, (order, build) in _TABLES.items():
        query = f"SELECT * FROM {table} WHERE vessel_id IN (SELECT value FROM json_each(?)) ORDER BY {order}"
        for row in db.execute(query, (json.dumps(list(vessel_ids)),)):
            child = build(row)
            found[row["vessel_id"]]["joins" if table == "imports" and child.is_join else table].append(child)
    return {
        vessel_id: {name: dict(items) if name == "memos" else tuple(items) for name, items in children.items()}
        for vessel_id, children in found.items()
    }


def _event(row: sqlite3.Row) -> Event:
    return Event(date.fromisoformat(row["date"]), row["kind"], row["note"], row["id"])


def _trial_curve(row: sqlite3.Row) -> TrialCurve:
    return TrialCurve(row["draft_m"], tuple(json.loads(row["speed_kn"])), tuple(json.loads(row["power_kw"])))


def _adjustment(row: sqlite3.Row) -> Adjustment:
    start, end = (row[key] and date.fromisoformat(row[key]) for key in ("first_day", "last_day"))
    return Adjustment(row["kind"], row["field"], start, end, row["value"], row["end_value"], row["note"], row["id"])


_TABLES: dict[str, tuple[str, Callable[[sqlite3.Row], Any]]] = {
    "imports": ("id", Import.from_row),
    "events": ("date, id", _event),
    "trial_curves": ("draft_m", _trial_curve),
    "adjustments": ("id", _adjustment),
    "aliases": ("alias", lambda row: row["alias"]),
    "memos": ("key", lambda row: (row["key"], json.loads(row["value"]))),
}
