"""Changes to the register of vessels. No two vessels share a name or an IMO number, and a removal can be undone."""

import json
import sqlite3
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from shipmon.errors import ShipmonError
from shipmon.vessel import Vessel, imo_key
from shipmon.workspace import rows
from shipmon.workspace.access import Transaction

RESTORABLE_FOR = timedelta(days=30)


@dataclass(frozen=True)
class RemovedVessel:
    id: int
    vessel: Vessel
    removed_at: datetime

    @property
    def restorable_until(self) -> datetime:
        return self.removed_at + RESTORABLE_FOR


def save(change: Transaction, entries: Sequence[tuple[int | None, Vessel]]) -> list[int]:
    """Give each vessel to the id beside it, or add it where that is None. Returns the ids."""
    before, ids = rows.vessels(change.db), []
    for vessel_id, vessel in entries:
        change.vessel_id, change.vessel_name = vessel_id, vessel.name
        _require_free_name(change, vessel.name)
        row = rows.name_key(vessel.name), json.dumps(vessel.to_dict()), vessel_id
        if vessel_id is None:
            statement = "INSERT INTO vessels (name_key, particulars, id) VALUES (?, ?, ?)"
            change.vessel_id = change.db.execute(statement, row).lastrowid
            change.record("Added the vessel")
        else:
            old = change.select(vessel_id)
            change.db.execute("UPDATE vessels SET name_key = ?, particulars = ? WHERE id = ?", row)
            change.record_differences("particulars", old.to_dict(), vessel.to_dict())
            if rows.name_key(old.name) != row[0]:  # Files and folders go on using the old name for a while.
                add_aliases(change, [old.name])
        ids.append(change.vessel_id or 0)
    _require_free_imos(before, {vessel_id: vessel for vessel_id, (_, vessel) in zip(ids, entries, strict=True)})
    return ids


def add_aliases(change: Transaction, aliases: Iterable[str], import_id: int | None = None) -> None:
    """An alias belongs to the last vessel that was given it. It is forgotten if the import `import_id` is undone."""
    for alias in aliases:
        if not change.find("aliases", alias_key=(key := rows.name_key(alias))):
            change.db.execute("DELETE FROM aliases WHERE alias_key = ?", (key,))
            change.add("aliases", alias_key=key, alias=alias, import_id=import_id)
            change.record(f"Remembered the alias {alias}")


def remove(change: Transaction) -> None:
    """Hide the vessel, and free its name by giving it a key that no name can have."""
    statement = "UPDATE vessels SET removed_at = ?, name_key = char(10) || id WHERE id = ?"
    change.db.execute(statement, (change.time, change.vessel_id))
    change.record("Removed the vessel")


def removed(db: sqlite3.Connection) -> list[RemovedVessel]:
    """The vessels that can still be restored, the last removed first."""
    query = "SELECT id, particulars, removed_at FROM vessels WHERE removed_at >= ? ORDER BY removed_at DESC, id DESC"
    found = db.execute(query, (_oldest_restorable(),))
    return [RemovedVessel(id, rows.vessel_of(text), datetime.fromisoformat(time)) for id, text, time in found]


def restore(change: Transaction, wanted: str | int) -> Vessel:
    """Bring back the removed vessel with this id, or the last one with this name or IMO number."""
    entry = next((each for each in removed(change.db) if _is_called(each, wanted)), None)
    if entry is None:
        raise ShipmonError(f"No vessel '{wanted}' has been removed in the last {RESTORABLE_FOR.days} days.")
    change.vessel_id, change.vessel_name = entry.id, entry.vessel.name
    try:
        _require_free_name(change, entry.vessel.name)
        _require_free_imos(rows.vessels(change.db), {entry.id: entry.vessel})
    except ShipmonError as error:
        raise ShipmonError(f"{error} Change or remove that vessel first.") from None
    statement = "UPDATE vessels SET removed_at = NULL, name_key = ? WHERE id = ?"
    change.db.execute(statement, (rows.name_key(entry.vessel.name), entry.id))
    change.record("Restored the vessel")
    return entry.vessel


def purge(change: Transaction) -> list[str]:
    """Delete the vessels that can no longer be restored, and return the folders of their imports."""
    expired, limit = "FROM vessels WHERE removed_at < ?", (_oldest_restorable(),)
    folders = change.db.execute(
        f"SELECT folder FROM imports WHERE vessel_id IN (SELECT id {expired})", limit
    ).fetchall()
    change.db.execute(f"DELETE {expired}", limit)
    return [row["folder"] for row in folders]


def _oldest_restorable() -> str:
    return (datetime.now(UTC) - RESTORABLE_FOR).isoformat(timespec="seconds")


def _is_called(entry: RemovedVessel, wanted: str | int) -> bool:
    if isinstance(wanted, int):
        return entry.id == wanted
    return rows.name_key(wanted) in (rows.name_key(entry.vessel.name), imo_key(entry.vessel.imo))


def _require_free_name(change: Transaction, name: str) -> None:
    query = "SELECT 1 FROM vessels WHERE name_key = ? AND id IS NOT ?"
    if change.db.execute(query, (rows.name_key(name), change.vessel_id)).fetchone():
        raise ShipmonError(f"There is already a vessel named '{name}'.")


def _require_free_imos(before: dict[int, Vessel], changed: dict[int, Vessel]) -> None:
    """Check only new or changed numbers: format 1 let vessels share one, and those must stay editable."""
    anew = {id: v for id, v in changed.items() if id not in before or imo_key(before[id].imo) != imo_key(v.imo)}
    if not any(vessel.imo for vessel in anew.values()):
        return
    owners = {imo_key(vessel.imo): vessel for id, vessel in (before | changed).items() if id not in anew}
    for vessel in anew.values():
        if (imo := imo_key(vessel.imo)) and (owner := owners.setdefault(imo, vessel)) is not vessel:
            raise ShipmonError(f"{vessel.name} cannot have the IMO number {vessel.imo}: it belongs to {owner.name}.")
