"""The folder of imports, which stays consistent with the catalog at whatever point a process is killed.

A folder counts once the catalog lists it as an import. While it is being written, and after its import is undone, it
is listed as loose instead. Loose folders are deleted only after a while, so a reader or a backup that began before an
undo still finds its files. A folder that the catalog does not know is never deleted.
"""

import json
import logging
import shutil
import time
import uuid
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from shipmon.errors import ShipmonError
from shipmon.vessel import Vessel
from shipmon.workspace import catalog, register, rows
from shipmon.workspace.access import MAINTENANCE, Transaction, User, changing
from shipmon.workspace.files import checksum
from shipmon.workspace.imports import ORIGINAL, RECORDS, Import, NewImport, Stored, rebuild_records, write_folder

GRACE_S = 3600

log = logging.getLogger(__name__)


def mark_for_deletion(change: Transaction, folders: Iterable[str]) -> None:
    change.db.executemany("INSERT OR REPLACE INTO loose_folders VALUES (?, ?)", [(f, time.time()) for f in folders])


def undo(change: Transaction, import_id: int) -> Import:
    row = change.delete_one("imports", "import", import_id)
    change.delete("aliases", import_id=import_id)
    mark_for_deletion(change, [row["folder"]])
    change.record(f"Undid the import of {row['file_name']}")
    return Import.from_row(row)


def make_latest(change: Transaction, import_id: int) -> int:
    """Give the import the next id, so that it wins wherever it overlaps another. Returns that id."""
    row = change.delete_one("imports", "import", import_id)
    new_id = change.add("imports", **{key: value for key, value in dict(row).items() if key not in ("id", "vessel_id")})
    _move_aliases(change, import_id, new_id)
    change.record(f"Restored the import of {row['file_name']} over later ones")
    return new_id


def _move_aliases(change: Transaction, old_id: int, new_id: int) -> None:
    change.db.execute("UPDATE aliases SET import_id = ? WHERE import_id = ?", (new_id, old_id))


@dataclass(frozen=True)
class ImportStore:
    root: Path
    catalog_path: Path

    def add(self, user: User, files: Sequence[tuple[str | int | Vessel, NewImport]]) -> list[Stored]:
        """Store each file for the vessel beside it, all or none. A `Vessel` is added in the same transaction."""
        folders = [uuid.uuid4().hex for _ in files]
        with changing(self.catalog_path, user) as change:
            # Names are resolved now, so that a renaming while the files are written cannot redirect them.
            owners = [ref if isinstance(ref, Vessel) else rows.find_vessel(change.db, ref)[0] for ref, _ in files]
            self.sweep(change)
            mark_for_deletion(change, folders)
        try:
            written = self._write(folders, [new for _, new in files])
            with changing(self.catalog_path, user) as change:
                added = list(dict.fromkeys(owner for owner in owners if isinstance(owner, Vessel)))
                ids = dict(zip(added, register.save(change, [(None, vessel) for vessel in added]), strict=True))
                stored = []
                for owner, values, (_, new) in zip(owners, written, files, strict=True):
                    change.select(ids[owner] if isinstance(owner, Vessel) else owner)
                    stored.append(self._enter(change, values, new))
                return stored
        finally:
            self._discard_if_loose(folders)

    def original_file(self, entry: Import) -> Path:
        """The file as it came, checked."""
        path = self.root / entry.folder / ORIGINAL
        if (found := checksum(path)) != entry.original_sha256:
            raise ShipmonError(
                f"The stored original of import {entry.id} ({entry.file_name}) is {'damaged' if found else 'missing'}: "
                f"{path}. Put a copy of that file there, or undo the import and import the file again."
            )
        return path

    def record_file(self, entry: Import) -> Path:
        """The import's Parquet file, checked, and first rebuilt if it is damaged."""
        path = self.root / entry.folder / RECORDS
        with catalog.storage_errors(self.root.parent):
            found = checksum(path)
            if found == entry.records_sha256:
                return path
            with catalog.transaction(self.catalog_path) as db:
                row = db.execute("SELECT records_sha256 FROM imports WHERE id = ?", (entry.id,)).fetchone()
            if row is None:
                raise ShipmonError(f"The import of {entry.file_name} was undone while it was being read. Try again.")
            if found != row["records_sha256"]:  # Otherwise someone has rebuilt it since the snapshot.
                self._repair(entry)
        return path

    def checking_once(self) -> Callable[[Import], Path]:
        """A `record_file` that checks a file again only if it has changed or gone. A large one takes time to check."""
        sound: dict[Path, tuple[int, int]] = {}

        def record_file(entry: Import) -> Path:
            path = self.root / entry.folder / RECORDS
            try:
                status = path.stat()
            except OSError:
                return self.record_file(entry)
            if sound.get(path) != (stamp := (status.st_size, status.st_mtime_ns)):
                self.record_file(entry)
                sound[path] = stamp
            return path

        return record_file

    def _repair(self, entry: Import) -> None:
        values = rebuild_records(self.root / entry.folder, entry)
        message = (
            f"The record file of {entry.file_name} ({self.root.name}/{entry.folder}/{RECORDS}) was damaged, "
            "and has been rebuilt from the original."
        )
        if values["digest"] != entry.digest:
            message += " This version reads that file differently from the one that imported it: check its records."
        with changing(self.catalog_path, MAINTENANCE) as change:
            assignments = ", ".join(f"{key} = :{key}" for key in values)
            change.db.execute(f"UPDATE imports SET {assignments} WHERE id = :id", {**values, "id": entry.id})
            change.record(message)
        log.warning(message)

    def _write(self, folders: Sequence[str], files: Sequence[NewImport]) -> list[dict[str, Any]]:
        written: list[dict[str, Any]] = []
        holders: dict[Path | bytes, Path] = {}
        with catalog.storage_errors(self.root.parent):
            for folder, new in zip(folders, files, strict=True):
                written.append(write_folder(self.root / folder, new, holders.get(new.original)))
                holders[new.original] = self.root / folder
        return written

    def _enter(self, change: Transaction, values: dict[str, Any], new: NewImport) -> Stored:
        same = [] if new.in_place else change.find("imports", digest=values["digest"])
        if same:
            import_id = same[0]["id"]
            if (taught := json.loads(same[0]["mappings"]))[-len(new.mappings) :] != new.mappings and new.mappings:
                statement = "UPDATE imports SET mappings = ? WHERE id = ?"
                change.db.execute(statement, (json.dumps(taught + new.mappings), import_id))
                change.record(f"Remembered how to read {values['file_name']}")
        else:
            import_id = self._insert(change, values, new)
        register.add_aliases(change, new.aliases, import_id)
        return Stored(Import.from_row(change.find("imports", id=import_id)[0]), not same, change.vessel_id or 0)

    def _insert(self, change: Transaction, values: dict[str, Any], new: NewImport) -> int:
        if not change.db.execute("DELETE FROM loose_folders WHERE folder = ?", (values["folder"],)).rowcount:
            raise ShipmonError("The import stalled for so long that it was given up. Nothing was stored: try again.")
        replaced = [row for old_id in new.replaces for row in change.delete("imports", id=old_id)]
        if new.in_place and not replaced:
            raise ShipmonError(f"The import of {new.file_name} was undone meanwhile. Nothing was stored.")
        place = {"id": replaced[0]["id"]} if new.in_place else {}
        import_id = change.add("imports", **values, **place, imported_at=change.time, imported_by=change.user.name)
        for old in replaced:
            mark_for_deletion(change, [old["folder"]])
            _move_aliases(change, old["id"], import_id)
            change.record(f"Undid the import of {old['file_name']}, to import it anew")
        change.record(f"Imported {values['file_name']} ({values['rows']:,} records)")
        return import_id

    def sweep(self, change: Transaction) -> None:
        """Delete the folders that have been loose for longer than any reader could need them."""
        mark_for_deletion(change, register.purge(change))
        limit = (time.time() - GRACE_S,)
        for row in change.db.execute("SELECT folder FROM loose_folders WHERE since_s < ?", limit).fetchall():
            shutil.rmtree(self.root / row["folder"], ignore_errors=True)
        change.db.execute("DELETE FROM loose_folders WHERE since_s < ?", limit)

    def _discard_if_loose(self, folders: list[str]) -> None:
        """Free the space of a failed or repeated import at once. This only reads the catalog: the disk may be full."""
        with suppress(ShipmonError), catalog.transaction(self.catalog_path) as db:
            for folder in folders:
                if not db.execute("SELECT 1 FROM imports WHERE folder = ?", (folder,)).fetchone():
                    shutil.rmtree(self.root / folder, ignore_errors=True)
