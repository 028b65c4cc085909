"""From rows of the catalog to the types that the rest of shipmon uses."""

import difflib
import json
import sqlite3
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import fields
from datetime import date
from typing import Any

from shipmon.errors import ShipmonError
from shipmon.history import Adjustment, Event, TrialCurve
from shipmon.settings import Settings
from shipmon.vessel import Vessel
from shipmon.workspace.imports import Import


def name_key(name: str) -> str:
    """Names that differ only in case or in how an accent is encoded are one name."""
    return unicodedata.normalize("NFC", name).strip().casefold().encode(errors="replace").decode()


def find_vessel(db: sqlite3.Connection, name: str | int) -> tuple[int, Vessel]:
    """The vessel with this id, or with this name, or else with this title or IMO number."""
    if isinstance(name, int):
        if row := db.execute("SELECT * FROM vessels WHERE id = ?", (name,)).fetchone():
            return row["id"], _vessel(row)
        raise ShipmonError("This vessel has been removed from the workspace. Nothing was changed.")
    key = name_key(name)
    if row := db.execute("SELECT * FROM vessels WHERE name_key = ?", (key,)).fetchone():
        return row["id"], _vessel(row)
    known = vessels(db)
    matches = [item for item in known.items() if key in (item[1].imo, name_key(item[1].title))]
    if len(matches) == 1:
        return matches[0]
    close = difflib.get_close_matches(name, [vessel.name for vessel in known.values()], n=1)
    hint = f"Did you mean '{close[0]}'?" if close else "Add it first, on the Vessels page or with `shipmon vessel add`."
    raise ShipmonError(f"There is no vessel named '{name}'. {hint}")


def vessels(db: sqlite3.Connection) -> dict[int, Vessel]:
    return {row["id"]: _vessel(row) for row in db.execute("SELECT * FROM vessels ORDER BY name_key")}


def group_members(db: sqlite3.Connection, group: str) -> dict[int, Vessel]:
    query = "SELECT *, json_extract(particulars, '$.group') AS group_name FROM vessels ORDER BY name_key"
    key = name_key(group)
    return {row["id"]: _vessel(row) for row in db.execute(query) if name_key(row["group_name"] or "") == key}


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
    """The imports, joins, events, trial curves, adjustments and memos of these vessels, by vessel id."""
    found: dict[int, dict[str, Any]] = defaultdict(lambda: dict.fromkeys([*_TABLES, "joins"], ()))
    for table, (order, build) in _TABLES.items():
        query = f"SELECT * FROM {table} WHERE vessel_id IN (SELECT value FROM json_each(?)) ORDER BY {order}"
        for row in db.execute(query, (json.dumps(list(vessel_ids)),)):
            child = build(row)
            found[row["vessel_id"]]["joins" if table == "imports" and child.is_join else table] += (child,)
    return found


def _vessel(row: sqlite3.Row) -> Vessel:
    return Vessel(**json.loads(row["particulars"]))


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
    "memos": ("key", lambda row: (row["key"], json.loads(row["value"]))),
}
