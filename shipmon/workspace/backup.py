"""A whole workspace as one zip file, and back. Results are left out, since they can be worked out again."""

import re
import shutil
import sqlite3
import tempfile
import zipfile
import zlib
from contextlib import closing
from pathlib import Path

from shipmon.errors import ShipmonError
from shipmon.progress import Progress, silent
from shipmon.workspace import catalog
from shipmon.workspace.files import replacing
from shipmon.workspace.imports import ORIGINAL, RECORDS, Import
from shipmon.workspace.store import WorkspaceStore


def back_up(workspace: WorkspaceStore, target: Path, *, progress: Progress = silent) -> int:
    """Write the workspace as it is at this moment, while others go on working. Returns the number of imports."""
    if not (workspace.vessels() or workspace.removed_vessels()):  # Likely mistyped, and it would replace a good backup.
        raise ShipmonError(f"{workspace.path} holds no vessels, so no backup was written. Check --workspace.")
    if target.resolve() == workspace.catalog_path:
        raise ShipmonError(f"{target} is the workspace's own catalog. Choose another name for the backup.")
    with catalog.storage_errors(target), tempfile.TemporaryDirectory() as scratch, replacing(target) as partial:
        snapshot = Path(scratch) / catalog.CATALOG_NAME
        _copy_catalog(workspace.catalog_path, snapshot)
        entries = _imports_of(snapshot)
        with zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
            archive.write(snapshot, catalog.CATALOG_NAME)
            for done, (entry, vessel_name) in enumerate(entries):
                progress(done / len(entries), f"Saving {entry.file_name}")
                try:
                    original = workspace.import_store.original_file(entry)
                except ShipmonError as error:
                    raise ShipmonError(f"No backup was written. {vessel_name}: {error}") from None
                archive.write(original, _member(entry, ORIGINAL))
                archive.write(workspace.import_store.record_file(entry), _member(entry, RECORDS), zipfile.ZIP_STORED)
    return len(entries)


def restore(source: Path, workspace: WorkspaceStore, *, progress: Progress = silent) -> int:
    """Fill a workspace that has no vessels from a backup. The catalog comes last, so it shows whole or not at all."""
    workspace.user.require_editor()
    _require_empty(workspace)
    if not source.is_file():
        raise ShipmonError(f"There is no file {source}. Nothing was restored.")
    made: list[Path] = []
    try:
        with catalog.storage_errors(workspace.path), tempfile.TemporaryDirectory() as scratch:
            snapshot = Path(scratch) / catalog.CATALOG_NAME
            with zipfile.ZipFile(source) as archive:
                _extract(archive, catalog.CATALOG_NAME, snapshot)
                entries = _imports_of(snapshot)
                for done, (entry, _) in enumerate(entries):
                    progress(done / len(entries), f"Restoring {entry.file_name}")
                    if not (folder := workspace.import_store.root / entry.folder).exists():
                        made.append(folder)
                    for name in (ORIGINAL, RECORDS):
                        _extract(archive, _member(entry, name), folder / name)
            _require_empty(workspace)
            _copy_catalog(snapshot, workspace.catalog_path)
            made.clear()
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError) as error:
        raise ShipmonError(f"{source} is not a whole shipmon backup: {error}. Nothing was restored.") from error
    finally:
        for folder in made:
            shutil.rmtree(folder, ignore_errors=True)
    shutil.rmtree(workspace.path / "cache", ignore_errors=True)
    return len(entries)


def _require_empty(workspace: WorkspaceStore) -> None:
    if workspace.vessels():
        raise ShipmonError(f"{workspace.path} already holds vessels. Restore to a new folder, with --workspace.")
    if removed := workspace.removed_vessels():
        raise ShipmonError(
            f"{workspace.path} holds removed vessels that can still be brought back, such as "
            f"{removed[0].vessel.name}, and they would be lost. Restore to a new folder, with --workspace."
        )


def _member(entry: Import, name: str) -> str:
    return f"imports/{entry.folder}/{name}"


def _extract(archive: zipfile.ZipFile, member: str, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    with archive.open(member) as packed, replacing(target) as partial, partial.open("wb") as file:
        shutil.copyfileobj(packed, file)


def _copy_catalog(source: Path, target: Path) -> None:
    with closing(catalog.connect(source)) as origin, closing(catalog.connect(target, create=True)) as copy:
        origin.backup(copy)


def _imports_of(snapshot: Path) -> list[tuple[Import, str]]:
    """Each import with its vessel's name, from a private copy of a catalog, which is migrated and tidied first."""
    catalog.bring_up_to_date(snapshot, snapshot.with_name("imports"))
    with catalog.transaction(snapshot, write=True) as db:
        db.execute("DELETE FROM loose_folders")
        rows: list[sqlite3.Row] = db.execute("SELECT * FROM imports").fetchall()
        names = dict(db.execute("SELECT id, json_extract(particulars, '$.name') FROM vessels").fetchall())
    if not all(re.fullmatch("[0-9a-f]{32}", row["folder"]) for row in rows):
        raise ShipmonError("The catalog names a folder that shipmon did not make. Nothing was changed.")
    return [(Import.from_row(row), names[row["vessel_id"]]) for row in rows]
