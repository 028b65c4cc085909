"""Who is working, and the one gate through which changes reach the catalog."""

import getpass
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from shipmon.errors import NotAllowed
from shipmon.workspace import catalog, rows


@dataclass(frozen=True)
class User:
    name: str
    can_edit: bool = True

    def require_editor(self) -> None:
        if not self.can_edit:
            raise NotAllowed(f"{self.name} is a viewer, and only editors can change data. Nothing was changed.")


MAINTENANCE = User("shipmon")
"""Repairs are made in this name, whoever came upon the damage."""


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

    def record(self, what: str) -> None:
        self._insert("changes", {"time": self.time, "who": self.user.name, "vessel": self.vessel_name, "what": what})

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
            change.vessel_id, found = rows.find_vessel(db, vessel)
            change.vessel_name = found.name
        yield change
