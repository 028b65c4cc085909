"""A vessel's stored imports: listing them, undoing them, and reading their originals again."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from shipmon.errors import ShipmonError
from shipmon.ingest import mappings
from shipmon.ingest.log import read_log
from shipmon.ingest.mappings import SavedMapping
from shipmon.ingest.options import ImportOptions
from shipmon.ingest.values.columns import require_columns
from shipmon.progress import Progress, silent
from shipmon.services import importing
from shipmon.services.import_reading import FLEET, FileRead, Upload, cause_of, saved_mappings
from shipmon.services.import_ships import aliases_of
from shipmon.services.importing import ImportOutcome
from shipmon.workspace.imports import Import
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import VesselRef, WorkspaceStore


@dataclass(frozen=True)
class RereadFailure:
    """`reason` names the options that would answer a question, and `cause` does not."""

    vessel_id: int
    vessel_name: str
    entry: Import
    reason: str
    cause: str


@dataclass(frozen=True)
class Reread:
    outcomes: list[ImportOutcome] = field(default_factory=list)
    failures: list[RereadFailure] = field(default_factory=list)


def list_imports(ship: VesselSnapshot) -> pd.DataFrame:
    """In order of rank: where they overlap, the later one wins."""
    keys = ["id", "file_name", "rows", "first_time", "last_time", "imported_at", "imported_by"]
    entries = sorted(ship.imports + ship.joins, key=lambda entry: entry.id)
    return pd.DataFrame([{key: getattr(entry, key) for key in keys} for entry in entries], columns=keys)


def undo_import(workspace: WorkspaceStore, ship: VesselRef, import_id: int, *, whole_fleet: bool = False) -> list[str]:
    """Remove the import and forget what it taught. Returns the names of the vessels that lost records.

    With `whole_fleet`, the other vessels' imports of the same file go too, all or none.
    """
    snapshot = workspace.ship(ship)
    undone = [(snapshot, import_id)]
    for entry in snapshot.imports:
        if whole_fleet and entry.id == import_id:
            undone += [(other, part.id) for other, part in same_file_elsewhere(snapshot, entry)]
    workspace.remove_imports(undone, _remaining_mappings)
    return list(dict.fromkeys(each.vessel.name for each, _ in undone))


def _remaining_mappings(memo: list[dict[str, Any]], undone: Import) -> list[dict[str, Any]]:
    given, used = ImportOptions.from_dict(undone.recipe), undone.report.get("columns", {})
    return [mappings.without(SavedMapping(**values), given, used).to_dict() for values in memo]


def same_file_elsewhere(ship: VesselSnapshot, entry: Import) -> list[tuple[VesselSnapshot, Import]]:
    """The other vessels' parts of the fleet file that this import came from."""
    fleet = ship.fleet() if entry.recipe.get(FLEET) else []
    return [(other, e) for other in fleet for e in other.imports if e.original_sha256 == entry.original_sha256]


def remembers(ship: VesselSnapshot) -> bool:
    return bool(ship.aliases or saved_mappings(ship))


def outdated(ship: VesselSnapshot) -> list[Import]:
    """The imports made in format 1, which kept rates only, so that their totals may differ from their files."""
    return [entry for entry in ship.imports if entry.read_in_format == 1 and entry.was_read_from_a_file]


def reread(
    workspace: WorkspaceStore,
    ships: Sequence[VesselSnapshot],
    import_id: int | None = None,
    options: ImportOptions | None = None,
    *,
    dry_run: bool = False,
    progress: Progress = silent,
) -> Reread:
    """Read the originals of the outdated imports again, or of the one with `import_id`. Each keeps its id and rank.

    A file that now raises a question is left as it was, and the rest go on.
    """
    work = [(ship, entry) for ship in ships for entry in (outdated(ship) if import_id is None else ship.imports)]
    if import_id is not None and not (
        work := [(s, e) for s, e in work if e.id == import_id and e.was_read_from_a_file]
    ):
        raise ShipmonError(f"There is no import number {import_id} that was read from a file.")
    done = Reread()
    for at, (ship, entry) in enumerate(work):
        progress(at / len(work), f"Reading {entry.file_name} of {ship.vessel.name}")
        try:
            read = read_again(workspace, ship, entry, options or ImportOptions())
        except ShipmonError as error:
            done.failures.append(RereadFailure(ship.id, ship.vessel.name, entry, str(error), cause_of(error)))
            continue
        entries = [(ship, importing.new_import(read, [entry], in_place=True))]
        done.outcomes.extend(importing.foreseen(entries) if dry_run else importing.store_entries(workspace, entries))
    return done


def read_again(workspace: WorkspaceStore, ship: VesselSnapshot, entry: Import, given: ImportOptions) -> FileRead:
    """Read the stored original with the choices and mappings of the time, and with `given` on top of them."""
    upload = Upload(entry.file_name, workspace.import_store.original_file(entry))
    known = [SavedMapping(**values) for values in entry.recipe.get("habits", [])]
    before = ImportOptions.from_dict(entry.recipe)
    merged = {"columns": before.columns | given.columns, "fuels": before.fuels | given.fuels}
    options = ImportOptions.from_dict(before.to_dict() | given.to_dict() | merged)
    log = read_log(upload.content, upload.name, options, known, vessel=ship.vessel, aliases=aliases_of(ship))
    require_columns(given.columns, [log.columns])
    if entry.recipe.get(FLEET):
        log = replace(log, recipe=log.recipe | {FLEET: True})
    return FileRead(upload, log, ship, mappings.taught(log.mappings, given, known) if given.to_dict() else [])
