"""The folder of imports, kept in step with the catalog whenever a process stops.

A folder counts once the catalog lists it as an import. While it is being written, and after its import is undone, it
is listed as loose instead. Loose folders are deleted only after a while, so a reader or a backup that began before an
undo still finds its files. A folder that the catalog does not know is never deleted.
"""

import logging
import shutil
import time
import uuid
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from shipmon.errors import ShipmonError
from shipmon.workspace import catalog
from shipmon.workspace.access import MAINTENANCE, Transaction, User, changing
from shipmon.workspace.files import checksum
from shipmon.workspace.imports import RECORDS, Import, NewImport, Stored, rebuild_records, write_folder

GRACE_S = 3600

log = logging.getLogger(__name__)


def mark_for_deletion(change: Transaction, folders: Iterable[str]) -> None:
    change.db.executemany("INSERT OR REPLACE INTO loose_folders VALUES (?, ?)", [(f, time.time()) for f in folders])


@dataclass(frozen=True)
class ImportStore:
    root: Path
    catalog_path: Path

    def add(self, user: User, vessel: str | int, files: Sequence[NewImport]) -> list[Stored]:
        folders = [uuid.uuid4().hex for _ in files]
        with changing(self.catalog_path, user, vessel) as change:
            self.sweep(change)
            mark_for_deletion(change, folders)
        try:
            with catalog.storage_errors(self.root.parent):
                written = [write_folder(self.root / folder, new) for folder, new in zip(folders, files, strict=True)]
            with changing(self.catalog_path, user, vessel) as change:
                return [self._enter(change, values, new.replaces) for values, new in zip(written, files, strict=True)]
        finally:
            self._discard_if_loose(folders)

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

    def _enter(self, change: Transaction, values: dict[str, object], replaces: Sequence[int]) -> Stored:
        if same := change.find("imports", digest=values["digest"]):
            return Stored(Import.from_row(same[0]), is_new=False)
        if not change.db.execute("DELETE FROM loose_folders WHERE folder = ?", (values["folder"],)).rowcount:
            raise ShipmonError("The import stalled for so long that it was given up. Nothing was stored: try again.")
        for old in (row for old_id in replaces for row in change.delete("imports", id=old_id)):
            mark_for_deletion(change, [old["folder"]])
            change.record(f"Undid the import of {old['file_name']}, to import it anew")
        new_id = change.add("imports", **values, imported_at=change.time, imported_by=change.user.name)
        change.record(f"Imported {values['file_name']} ({values['rows']:,} records)")
        return Stored(Import.from_row(change.find("imports", id=new_id)[0]), is_new=True)

    def sweep(self, change: Transaction) -> None:
        """Delete the folders that have been loose for longer than any reader could need them."""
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
