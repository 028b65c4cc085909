"""Importing what is new in a folder, with nobody there to answer questions. The folder is only ever read.

A file is stored first and noted afterwards. If the process is killed in between, the next run finds its records
already stored.
"""

import hashlib
import logging
import os
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from shipmon.errors import ShipmonError, fault_text
from shipmon.ingest.options import ImportOptions, Question
from shipmon.ingest.ships import ShipInFile
from shipmon.progress import Progress, part, silent
from shipmon.services import importing
from shipmon.services.import_reading import FileRead, NoShipColumn, Upload, cause_of, read_fleet, read_uploads
from shipmon.services.import_ships import ShipChoices, ShipMatcher, Unknown, UnknownShips, some_of
from shipmon.services.importing import ImportOutcome
from shipmon.workspace import sync_log
from shipmon.workspace.cache import code_version, key_of
from shipmon.workspace.files import read_file
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore
from shipmon.workspace.sync_log import SyncedFile

SETTLE_S = 5.0
"""How long a file must have been unchanged. A judgement: a copy in progress seldom pauses for as long."""
_PASSED_OVER_STARTS = (".", "~")
_PASSED_OVER_ENDS = (".tmp", ".part", ".partial", ".filepart", ".crdownload", ".lock", "thumbs.db", "desktop.ini")

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class FileResult:
    """`status` is `imported`, `waiting`, `failed` or `being_written`. `is_new` is false for a problem seen before."""

    path: str
    status: str
    message: str = ""
    outcomes: list[ImportOutcome] = field(default_factory=list)
    is_new: bool = True


@dataclass(frozen=True)
class _Stamp:
    size: int
    modified_ns: int
    touched_s: float = field(compare=False)

    @classmethod
    def of(cls, path: Path) -> "_Stamp | None":
        with suppress(OSError):
            stat = path.stat()
            # A copy may be given its source's time of modification, and ctime then shows when it arrived.
            return cls(stat.st_size, stat.st_mtime_ns, max(stat.st_mtime, stat.st_ctime))
        return None


@dataclass(frozen=True)
class _Run:
    """One pass over a folder. `gone` holds, by checksum, finished files that have left their path, to spot a move."""

    workspace: WorkspaceStore
    folder: Path
    context: str
    gone: dict[str, SyncedFile]
    choices: ShipChoices


def sync_folder(
    workspace: WorkspaceStore,
    folder: Path,
    *,
    unknown: Unknown | None = None,
    settle_s: float = SETTLE_S,
    progress: Progress = silent,
) -> list[FileResult]:
    """Import the new and changed files, oldest first so that a correction wins. Files done before are not listed."""
    workspace.user.require_editor()
    if not (folder := folder.expanduser().resolve()).is_dir():
        raise ShipmonError(f"{folder} is not a folder.")
    if folder.is_relative_to(workspace.path):
        raise ShipmonError(f"{folder} is part of the workspace. Sync the folder in which the ships' files arrive.")
    known, matcher = sync_log.synced_files(workspace), ShipMatcher(workspace)
    results: list[FileResult] = []
    found, due = dict(_files(folder, workspace.path, results)), []
    present = set(map(_key, found))
    gone = {file.sha256: file for file in known.values() if file.path not in present and not file.needs_someone}
    run = _Run(workspace, folder, key_of(_context(matcher), unknown), gone, ShipChoices(unknown=unknown))
    for path, stamp in found.items():
        before = known.get(_key(path))
        unchanged = before is not None and (before.size, before.modified_ns) == (stamp.size, stamp.modified_ns)
        if before is None or not unchanged or (before.needs_someone and before.context != run.context):
            due.append((path, stamp, before))
        elif before.needs_someone:
            results.append(FileResult(_shown(path, folder), before.status, before.message, is_new=False))
    if due:
        progress(0.0, "Waiting for files that are still being written")
        youngest_s = time.time() - max(stamp.touched_s for _, stamp, _ in due)
        time.sleep(min(max(settle_s - youngest_s, 0), settle_s))
    for at, (path, stamp, before) in enumerate(sorted(due, key=lambda item: (item[1].modified_ns, item[0]))):
        progress(at / len(due), f"Importing {path.name}")
        if result := _sync_file(run, matcher, path, stamp, before):
            results.append(result)
            if changed := {outcome.vessel_id for outcome in result.outcomes if outcome.vessel_id}:
                ships = [ship for ship in matcher.ships if ship.id not in changed] + list(map(workspace.ship, changed))
                matcher = ShipMatcher(workspace, ships=ships)
    return sorted(results, key=lambda result: result.path)


def refresh_results(workspace: WorkspaceStore, *, progress: Progress = silent) -> list[str]:
    """Join the weather if that is switched on, and work out the ships that are out of date. Returns warnings."""
    from shipmon.services import fleet, weather  # Loaded late, since the Import page needs none of the models.

    failed_joins: dict[str, list[str]] = {}
    for ship in workspace.ships() if workspace.settings().weather.online else []:
        try:
            weather.fetch_new(workspace, ship, progress=part(progress, 0, 0.3))
        except ShipmonError as error:
            failed_joins.setdefault(str(error), []).append(ship.vessel.name)
    warnings = [f"No weather was joined for {some_of(names)}. {reason}" for reason, names in failed_joins.items()]
    failures = fleet.bring_up_to_date(workspace.ships(), progress=part(progress, 0.3, 1))
    return warnings + [f"{name} could not be worked out. {reason}" for name, reason in failures.items()]


def waiting(workspace: WorkspaceStore) -> list[SyncedFile]:
    """The files that need someone and are still in their folder."""
    files = [file for file in sync_log.synced_files(workspace, unsettled=True).values() if _Stamp.of(Path(file.path))]
    vessels = workspace.vessels_by_id() if files else {}
    return [file if file.vessel_id in vessels else replace(file, vessel_id=None) for file in files]


def upload_of(file: SyncedFile) -> Upload:
    upload = Upload(Path(file.path).name, read_file(file.path))
    if upload.sha256 != file.sha256:
        raise ShipmonError(f"{file.short_path} has changed since it was last tried. The next sync will take it.")
    return upload


def mark_imported(workspace: WorkspaceStore, file: SyncedFile) -> None:
    done = replace(file, status="imported", message="", stored_size=file.size, stored_sha256=file.sha256)
    sync_log.note(workspace, done)


def dismiss(workspace: WorkspaceStore, file: SyncedFile) -> None:
    sync_log.note(workspace, replace(file, status="dismissed"))


def _files(folder: Path, workspace: Path, failures: list[FileResult]) -> Iterator[tuple[Path, _Stamp]]:
    def unreadable(error: OSError) -> None:
        failures.append(FileResult(_shown(Path(error.filename), folder), "failed", f"{error.strerror}."))

    for parent, folders, names in os.walk(folder, onerror=unreadable):
        folders[:] = [f for f in folders if not f.startswith(_PASSED_OVER_STARTS) and Path(parent, f) != workspace]
        for name in names:
            wanted = not name.startswith(_PASSED_OVER_STARTS) and not name.lower().endswith(_PASSED_OVER_ENDS)
            if wanted and (path := Path(parent, name)).is_file() and (stamp := _Stamp.of(path)):
                yield path, stamp


def _sync_file(
    run: _Run, matcher: ShipMatcher, path: Path, stamp: _Stamp, before: SyncedFile | None
) -> FileResult | None:
    """None if there is nothing to say: the file was only touched, or moved."""
    workspace, folder, shown = run.workspace, run.folder, _shown(path, run.folder)
    try:
        content = path.read_bytes()
    except (OSError, MemoryError) as error:  # On Windows a writer may lock its file. It is tried again next time.
        return FileResult(shown, "failed", f"It cannot be opened: {getattr(error, 'strerror', 'it is too large')}.")
    if _Stamp.of(path) != stamp:
        return FileResult(shown, "being_written")
    upload, ship = Upload(path.name, content), _ship_of_folder(matcher, path.relative_to(folder.parent))
    now = replace(
        before or SyncedFile(_key(path), 0, 0, "", ""),
        size=stamp.size,
        modified_ns=stamp.modified_ns,
        sha256=upload.sha256 or "",
        context=run.context,
        vessel_id=ship.id if ship else None,
    )
    if before and before.sha256 == now.sha256 and not before.needs_someone:
        sync_log.note(workspace, now)
        return None
    if (moved := run.gone.get(now.sha256)) and now.vessel_id in (None, moved.vessel_id):
        sync_log.note(workspace, replace(moved, path=now.path, modified_ns=now.modified_ns))
        return None
    try:
        reads, left_out = _read(ShipMatcher(workspace, run.choices, matcher.ships), ship, upload)
    except Exception as error:  # One bad file must not stop the rest, whatever it does to the reader.
        status, message = _problem(error, upload)
        sync_log.note(workspace, replace(now, status=status, message=message))
        is_new = before is None or (before.sha256, before.message) != (now.sha256, message)
        return FileResult(shown, status, message, is_new=is_new)
    try:
        outcomes = importing.store_entries(workspace, _entries(reads, content, now))
    except ShipmonError as error:  # Not the file's fault, so it is tried again next time.
        return FileResult(shown, "failed", str(error))
    mark_imported(workspace, now)
    return FileResult(shown, "imported", left_out, outcomes)


def _read(matcher: ShipMatcher, ship: VesselSnapshot | None, upload: Upload) -> tuple[list[FileRead], str]:
    """The records, and a sentence on any ships left out."""
    if ship is None:
        found = read_fleet(matcher, [upload], ImportOptions())
        return found.reads, " ".join(found.warnings)
    return read_uploads(ship, [upload], ImportOptions()), ""


def _problem(error: Exception, upload: Upload) -> tuple[str, str]:
    if isinstance(error, NoShipColumn):
        return "waiting", "Its folder is not named after a vessel, and no column names the ship."
    if not isinstance(error, ShipmonError):
        log.debug("A file failed.", exc_info=True)
        return "failed", fault_text(error)
    message = _printable(cause_of(error).removeprefix(f"{upload.name}: "))
    return "waiting" if isinstance(error, Question | UnknownShips) else "failed", message


def _entries(reads: list[FileRead], content: bytes, file: SyncedFile) -> list[importing.Entry]:
    """A file that was only appended to replaces its earlier import in place, so that later corrections still win."""
    has_grown = 0 < file.stored_size < len(content)
    has_grown = has_grown and hashlib.sha256(content[: file.stored_size]).hexdigest() == file.stored_sha256
    entries = importing.entries_of(reads)
    for at, read in enumerate(reads if has_grown else []):
        if shorter := importing.earlier_imports(read.target, read, reads, file.stored_sha256):
            entries[at] = entries[at][0], importing.new_import(read, shorter, in_place=True)
    return entries


def _ship_of_folder(matcher: ShipMatcher, path: Path) -> VesselSnapshot | None:
    """The vessel that the nearest enclosing folder is named after."""
    for name in reversed(path.parent.parts):
        if isinstance(found := matcher.find(ShipInFile(name, (name,), 0)), VesselSnapshot):
            return found
    return None


def _context(matcher: ShipMatcher) -> str:
    """Changes with whatever could answer a file's question: the vessels, their names, their mappings, or the code."""
    taught = [[entry.mappings for entry in ship.imports if entry.mappings] for ship in matcher.ships]
    return key_of(code_version(), [(ship.id, ship.vessel.to_dict(), ship.aliases) for ship in matcher.ships], taught)


def _key(path: Path) -> str:
    return _printable(str(path))


def _shown(path: Path, folder: Path) -> str:
    return _printable(path.relative_to(folder).as_posix())


def _printable(text: str) -> str:
    """A name on disk need not be valid Unicode."""
    return text.encode(errors="backslashreplace").decode()
