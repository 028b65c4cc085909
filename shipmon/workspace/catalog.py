"""The SQLite catalog: its format, its migrations and its transactions."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from shipmon.errors import ShipmonError

CATALOG_NAME = "catalog.sqlite"
BUSY_TIMEOUT_S = 60

_OF_VESSEL = "vessel_id INTEGER NOT NULL REFERENCES vessels ON DELETE CASCADE"
_ID = "id INTEGER PRIMARY KEY AUTOINCREMENT"

# Step n takes a workspace from format n to n + 1. A released step is never edited.
MIGRATIONS: list[list[str]] = [
    [
        f"CREATE TABLE vessels ({_ID}, name_key TEXT NOT NULL UNIQUE, particulars TEXT NOT NULL)",
        f"""CREATE TABLE imports (
            {_ID}, {_OF_VESSEL}, folder TEXT NOT NULL UNIQUE, file_name TEXT NOT NULL,
            original_sha256 TEXT NOT NULL, records_sha256 TEXT NOT NULL, digest TEXT NOT NULL,
            rows INTEGER NOT NULL, first_time TEXT NOT NULL, last_time TEXT NOT NULL, fields TEXT NOT NULL,
            recipe TEXT NOT NULL, report TEXT NOT NULL, imported_at TEXT NOT NULL, imported_by TEXT NOT NULL)""",
        f"""CREATE TABLE events (
            {_ID}, {_OF_VESSEL}, date TEXT NOT NULL, kind TEXT NOT NULL, note TEXT NOT NULL,
            UNIQUE (vessel_id, date, kind, note))""",
        f"""CREATE TABLE trial_curves (
            {_OF_VESSEL}, draft_m REAL NOT NULL, speed_kn TEXT NOT NULL, power_kw TEXT NOT NULL)""",
        f"""CREATE TABLE adjustments (
            {_ID}, {_OF_VESSEL}, kind TEXT NOT NULL, field TEXT, first_day TEXT, last_day TEXT,
            value REAL, end_value REAL, note TEXT NOT NULL)""",
        f"CREATE TABLE memos ({_OF_VESSEL}, key TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (vessel_id, key))",
        """CREATE TABLE settings (
            section TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (section, key))""",
        f"CREATE TABLE changes ({_ID}, time TEXT NOT NULL, who TEXT NOT NULL, vessel TEXT, what TEXT NOT NULL)",
        "CREATE TABLE loose_folders (folder TEXT PRIMARY KEY, since_s REAL NOT NULL)",
    ],
    [
        "ALTER TABLE vessels ADD COLUMN removed_at TEXT",
        "ALTER TABLE imports ADD COLUMN read_in_format INTEGER NOT NULL DEFAULT 1",
        "ALTER TABLE imports ADD COLUMN mappings TEXT NOT NULL DEFAULT '[]'",
        "CREATE INDEX imports_by_vessel ON imports (vessel_id)",
        f"CREATE TABLE aliases (alias_key TEXT PRIMARY KEY, {_OF_VESSEL}, alias TEXT NOT NULL, import_id INTEGER)",
        """CREATE TABLE synced_files (
            path TEXT PRIMARY KEY, size INTEGER NOT NULL, modified_ns INTEGER NOT NULL, sha256 TEXT NOT NULL,
            status TEXT NOT NULL, message TEXT NOT NULL, context TEXT NOT NULL, vessel_id INTEGER,
            stored_size INTEGER NOT NULL, stored_sha256 TEXT NOT NULL)""",
    ],
]


@contextmanager
def storage_errors(place: Path) -> Iterator[None]:
    """Turn a full disk, a locked catalog and their like into a message."""
    try:
        yield
    except sqlite3.OperationalError as error:
        raise ShipmonError(f"The workspace at {place} could not be used: {error}. Nothing was changed.") from error
    except sqlite3.DatabaseError as error:
        if type(error) is not sqlite3.DatabaseError:
            raise
        raise ShipmonError(f"The catalog in {place} is damaged: {error}. Restore a backup to a new folder.") from error
    except OSError as error:
        raise ShipmonError(f"Could not use {place}: {error.strerror or error}. Nothing was changed.") from error


def connect(path: Path, *, create: bool = False) -> sqlite3.Connection:
    address = f"{path.as_uri()}?mode={'rwc' if create else 'rw'}"
    connection = sqlite3.connect(address, uri=True, timeout=BUSY_TIMEOUT_S, isolation_level=None)
    connection.row_factory = sqlite3.Row
    connection.execute("PRAGMA foreign_keys = ON")
    return connection


@contextmanager
def transaction(path: Path, *, write: bool = False, create: bool = False) -> Iterator[sqlite3.Connection]:
    """One consistent view of the catalog, or one change that happens whole or not at all."""
    with storage_errors(path.parent), closing(connect(path, create=create)) as db:
        db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
        format_of(db)  # A newer version may have migrated the workspace since it was opened.
        yield db
        db.execute("COMMIT")


def format_of(db: sqlite3.Connection) -> int:
    version: int = db.execute("PRAGMA user_version").fetchone()[0]
    if version > len(MIGRATIONS):
        raise ShipmonError(
            f"This workspace has format {version}, and this shipmon reads up to format {len(MIGRATIONS)}. "
            "It was left untouched. Upgrade shipmon to open it."
        )
    return version


def bring_up_to_date(path: Path, imports: Path) -> None:
    """Create the catalog or migrate it, in one transaction."""
    # Looked at first: another process can fill this folder only after it has made the catalog.
    has_imports = imports.is_dir() and any(imports.iterdir())
    version = 0
    if path.exists():
        with transaction(path) as db:
            version = format_of(db)
    if version == len(MIGRATIONS):
        return
    if version == 0 and has_imports:
        raise ShipmonError(
            f"{path.parent} has a folder of imports but no catalog ({CATALOG_NAME}). "
            "Put the catalog back, restore a backup to a new folder, or choose another workspace."
        )
    path.parent.mkdir(parents=True, exist_ok=True)
    with transaction(path, write=True, create=True) as db:
        for step in MIGRATIONS[format_of(db) :]:
            for statement in step:
                db.execute(statement)
        db.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
