"""Who is working, and the one gate through which changes reach the catalog."""

import getpass
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from shipmon.errors import NotAllowed, ShipmonError
from shipmon.vessel import Vessel
from shipmon.workspace import catalog, rows


@dataclass(frozen=True)
class User:
    name: str
    can_edit: bool = True

    def require_editor(self) -> None:
        if not self.can_edit:
            raise NotAllowed(f"{self.name} is a viewer, and only editors can change data. Nothing was changed.")


MAINTENANCE = User("shipmon")
"""The user that repairs are recorded under, whoever found the damage."""


def local_user() -> User:
    """Whoever runs the process: anyone who can write the folder can change it."""
    try:
        return User(getpass.getuser())
    except (KeyError, OSError):
        return User("local user")


@dataclass
class Transaction:
    """An open write transaction, on one vessel if `vessel_id` is set."""

    db: sqlite3.Connection
    user: User
    time: str
    vessel_id: int | None = None
    vessel_name: str | None = None

    def select(self, wanted: str | int) -> Vessel:
        """Make this the vessel that the next changes apply to."""
        self.vessel_id, vessel = rows.find_vessel(self.db, wanted)
        self.vessel_name = vessel.name
        return vessel

    def record(self, what: str) -> None:
        self._insert("changes", {"time": self.time, "who": self.user.name, "vessel": self.vessel_name, "what": what})

    def record_differences(self, what: str, before: dict[str, Any], after: dict[str, Any]) -> None:
        if keys := [key for key in before | after if before.get(key) != after.get(key)]:
            steps = [f"{key} from {before.get(key, 'unset')} to {after.get(key, 'unset')}" for key in keys]
            self.record(f"Changed {what}: {', '.join(steps)}")

    def add(self, table: str, **values: Any) -> int:
        """Insert a row that belongs to the vessel, and return its id."""
        return self._insert(table, {"vessel_id": self.vessel_id, **values})

    def find(self, table: str, **values: Any) -> list[sqlite3.Row]:
        """The vessel's rows with these values."""
        return self._matching("SELECT *", table, values)

    def delete(self, table: str, **values: Any) -> list[sqlite3.Row]:
        """Delete the vessel's rows with these values, and return them."""
        found = self.find(table, **values)
        self._matching("DELETE", table, values)
        return found

    def delete_one(self, table: str, noun: str, row_id: int) -> sqlite3.Row:
        if found := self.delete(table, id=row_id):
            return found[0]
        raise ShipmonError(f"{self.vessel_name} has no {noun} number {row_id}.")

    def _matching(self, verb: str, table: str, values: dict[str, Any]) -> list[sqlite3.Row]:
        values = {"vessel_id": self.vessel_id, **values}
        where = " AND ".join(f"{key} IS :{key}" for key in values)
        try:
            return self.db.execute(f"{verb} FROM {table} WHERE {where}", values).fetchall()
        except OverflowError:  # An id too large for SQLite matches nothing.
            return []

    def _insert(self, table: str, values: dict[str, Any]) -> int:
        statement = f"INSERT INTO {table} ({', '.join(values)}) VALUES ({', '.join('?' * len(values))})"
        return self.db.execute(statement, list(values.values())).lastrowid or 0


@contextmanager
def changing(catalog_path: Path, user: User, vessel: str | int | None = None) -> Iterator[Transaction]:
    user.require_editor()
    with catalog.transaction(catalog_path, write=True) as db:
        change = Transaction(db, user, datetime.now(UTC).isoformat(timespec="seconds"))
        if vessel is not None:
            change.select(vessel)
        yield change
