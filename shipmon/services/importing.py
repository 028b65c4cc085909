"""Reading logs for a vessel, storing them, and undoing that."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from shipmon.ingest import mappings
from shipmon.ingest.log import ParsedLog, read_log
from shipmon.ingest.mappings import SavedMapping
from shipmon.ingest.options import ImportOptions, Question
from shipmon.ingest.values.columns import require_columns
from shipmon.progress import Progress, silent
from shipmon.vessel import Vessel
from shipmon.workspace.files import checksum
from shipmon.workspace.imports import NewImport
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore

MEMO = "import_mappings"


@dataclass(frozen=True)
class Upload:
    name: str
    content: Path | bytes


@dataclass(frozen=True)
class ImportOutcome:
    """What became of one file. `status` is `stored`, `replaced` (an earlier reading of it), `repeat` or `dry_run`."""

    file_name: str
    status: str
    import_id: int | None
    first_time: pd.Timestamp
    last_time: pd.Timestamp
    report: dict[str, Any]


def import_files(
    workspace: WorkspaceStore,
    vessel_name: str,
    paths: Sequence[Path | str],
    options: ImportOptions | None = None,
    *,
    dry_run: bool = False,
    progress: Progress = silent,
) -> list[ImportOutcome]:
    """Store all the files or none."""
    ship, options = workspace.ship(vessel_name), options or ImportOptions()
    uploads = [Upload(Path(path).name, Path(path)) for path in paths]
    reads = read_uploads(ship, uploads, options, progress=progress)
    if dry_run:
        return [_outcome(read, "dry_run", None) for read in reads]
    progress(0.8, "Storing the records")
    return store(workspace, vessel_name, uploads, reads)


def read_uploads(
    ship: VesselSnapshot | Vessel, uploads: Sequence[Upload], options: ImportOptions, *, progress: Progress = silent
) -> list[ParsedLog]:
    """Read each file with what is remembered of the vessel, and of the files before it. Nothing is stored."""
    vessel, known = (ship.vessel, _habits(ship)) if isinstance(ship, VesselSnapshot) else (ship, [])
    reads: list[ParsedLog] = []
    for at, upload in enumerate(uploads):
        progress(0.8 * at / len(uploads), f"Reading {upload.name}")
        try:
            reads.append(_with_imo_checked(_read(vessel, upload, options, known), vessel))
        except Question as question:
            if question.columns and len(uploads) == 1:  # A misspelt column is the likelier cause.
                require_columns(options.columns, [question.columns])
            raise
        known = mappings.updated(known, reads[-1].habits)
    require_columns(options.columns, [read.columns for read in reads])
    return reads


def store(
    workspace: WorkspaceStore, vessel_name: str, uploads: Sequence[Upload], reads: Sequence[ParsedLog]
) -> list[ImportOutcome]:
    """A file that was imported before with other choices replaces that import, so no wrong field stays behind."""
    ship = workspace.ship(vessel_name)
    new = [
        NewImport(
            read.file_name,
            upload.content,
            read.records,
            read.recipe,
            read.report(),
            earlier_imports(ship, upload, read),
        )
        for upload, read in zip(uploads, reads, strict=True)
    ]
    stored = workspace.add_imports(vessel_name, new)
    learned = mappings.updated(_habits(ship), [habit for read in reads for habit in read.habits])
    if any(each.is_new for each in stored) or any(read.recipe.keys() - {"habits"} for read in reads):
        workspace.set_memo(vessel_name, MEMO, [habit.to_dict() for habit in learned])
    return [
        _outcome(read, ("replaced" if file.replaces else "stored") if each.is_new else "repeat", each.entry.id)
        for read, file, each in zip(reads, new, stored, strict=True)
    ]


def list_imports(ship: VesselSnapshot) -> pd.DataFrame:
    """In the order they were made: where they overlap, the later one wins."""
    keys = ["id", "file_name", "rows", "first_time", "last_time", "imported_at", "imported_by"]
    entries = sorted(ship.imports + ship.joins, key=lambda entry: entry.id)
    return pd.DataFrame([{key: getattr(entry, key) for key in keys} for entry in entries], columns=keys)


def undo_import(workspace: WorkspaceStore, vessel_name: str, import_id: int) -> None:
    workspace.remove_import(vessel_name, import_id)


def remembers(ship: VesselSnapshot) -> bool:
    return bool(ship.memos.get(MEMO))


def forget_mappings(workspace: WorkspaceStore, vessel_name: str) -> None:
    workspace.set_memo(vessel_name, MEMO, None)


def _habits(ship: VesselSnapshot) -> list[SavedMapping]:
    return [SavedMapping(**values) for values in ship.memos.get(MEMO) or []]


def _read(vessel: Vessel, upload: Upload, options: ImportOptions, known: Sequence[SavedMapping]) -> ParsedLog:
    """A file for a whole fleet needs no question if it calls this ship by its name or IMO number."""
    try:
        return read_log(upload.content, upload.name, options, known)
    except Question as question:
        names = {vessel.name.casefold(), vessel.imo}
        own = [choice for choice in question.choices if choice.casefold() in names]
        if question.option not in ("ship", "sheet") or not own or getattr(options, question.option):
            raise
        return _read(vessel, upload, replace(options, **{question.option: own[0]}), known)  # type: ignore[arg-type]


def _with_imo_checked(read: ParsedLog, vessel: Vessel) -> ParsedLog:
    named = {text for column in read.columns if column.quantity == "ship" for text in column.examples}
    if vessel.imo and len(named) == 1 and re.fullmatch(r"\d{7}", imo := named.pop()) and imo not in vessel.imo:
        return replace(read, warnings=[f"The file is for IMO {imo}, and this vessel is {vessel.imo}.", *read.warnings])
    return read


def earlier_imports(ship: VesselSnapshot, upload: Upload, read: ParsedLog) -> tuple[int, ...]:
    """The imports of this very file, but for those of another sheet of it."""
    if not ship.imports:
        return ()
    content, sheet = upload.content, read.recipe.get("sheet")
    digest = hashlib.sha256(content).hexdigest() if isinstance(content, bytes) else checksum(content)
    same = [entry for entry in ship.imports if entry.original_sha256 == digest]
    return tuple(
        entry.id for entry in same if sheet in (None, "all") or entry.recipe.get("sheet") in (None, "all", sheet)
    )


def _outcome(read: ParsedLog, status: str, import_id: int | None) -> ImportOutcome:
    times = read.records["time"]
    return ImportOutcome(read.file_name, status, import_id, times.iloc[0], times.iloc[-1], read.report())
