"""Storing logs that have been read, and what that does to the earlier imports and the totals."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd

from shipmon.errors import ShipmonError
from shipmon.ingest.context import ship_key
from shipmon.ingest.log import ALL_SHEETS
from shipmon.ingest.options import ImportOptions
from shipmon.progress import Progress, silent
from shipmon.services.import_reading import FileRead, Upload, read_fleet, read_uploads
from shipmon.services.import_ships import (
    ShipChoices,
    ShipMatcher,
    Target,
    vessel_of,
)
from shipmon.services.reconcile import ReadFile, Reconciliation, Sums, reconcile, replaced_reports
from shipmon.vessel import Vessel
from shipmon.workspace.imports import Import, NewImport
from shipmon.workspace.merge import split
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import VesselRef, WorkspaceStore

Entry = tuple[Target, NewImport]
_REPORT_REACH = pd.Timedelta(days=2)  # A report covers the hours before its time.


@dataclass(frozen=True)
class ImportOutcome:
    """What became of one file for one vessel.

    `status` is `stored`, `replaced` (an earlier reading of it), `repeat` or `dry_run`. `overridden_by` lists the later
    imports that win over a repeat where they overlap.
    """

    file_name: str
    vessel_name: str
    status: str
    first_time: pd.Timestamp
    last_time: pd.Timestamp
    report: dict[str, Any]
    reconciliation: Reconciliation
    import_id: int | None = None
    vessel_id: int | None = None
    overridden_by: list[Import] = field(default_factory=list)


def import_files(
    workspace: WorkspaceStore,
    ship: VesselRef,
    paths: Sequence[Path | str],
    options: ImportOptions | None = None,
    *,
    dry_run: bool = False,
    progress: Progress = silent,
) -> list[ImportOutcome]:
    """Store all the files for the vessel, or none."""
    reads = read_uploads(workspace.ship(ship), _uploads(paths), options or ImportOptions(), progress=progress)
    return foreseen(entries_of(reads)) if dry_run else store(workspace, reads, progress=progress)


def import_fleet_files(
    workspace: WorkspaceStore,
    paths: Sequence[Path | str],
    options: ImportOptions,
    choices: ShipChoices,
    *,
    dry_run: bool = False,
    progress: Progress = silent,
) -> tuple[list[ImportOutcome], list[str]]:
    """Deal the rows out to their vessels, all or none. Returns the outcomes, and warnings of ships left out."""
    found = read_fleet(ShipMatcher(workspace, choices), _uploads(paths), options, progress=progress)
    outcomes = foreseen(entries_of(found.reads)) if dry_run else store(workspace, found.reads, progress=progress)
    return outcomes, found.warnings


def store(workspace: WorkspaceStore, reads: Sequence[FileRead], *, progress: Progress = silent) -> list[ImportOutcome]:
    """A file that was imported before with other choices replaces that import, so no wrong field stays behind."""
    progress(0.8, "Storing the records")
    # A preview may have been open for a while, so the vessels are looked up again.
    now = [replace(r, target=workspace.ship(r.target)) if isinstance(r.target, VesselSnapshot) else r for r in reads]
    return store_entries(workspace, entries_of(now))


def foreseen(entries: Sequence[Entry]) -> list[ImportOutcome]:
    """What storing the entries would do."""
    places: dict[int | Vessel, list[int]] = defaultdict(list)
    for at, (target, _) in enumerate(entries):
        places[target.id if isinstance(target, VesselSnapshot) else target].append(at)
    outcomes = {}
    for own in places.values():
        target, files = entries[own[0]][0], [entries[at][1] for at in own]
        if isinstance(target, VesselSnapshot) and files[0].in_place:  # It will rank below the imports that follow it.
            target = replace(target, imports=tuple(e for e in target.imports if e.id <= max(files[0].replaces)))
        found = reconcile(target, [ReadFile(new.file_name, new.records, new.report, new.replaces) for new in files])
        for at, new, sums in zip(own, files, found, strict=True):
            first, last = new.records["time"].iloc[[0, -1]]
            outcomes[at] = ImportOutcome(
                new.file_name, vessel_of(target).name, "dry_run", first, last, new.report, sums
            )
    return [outcomes[at] for at in range(len(entries))]


def store_entries(workspace: WorkspaceStore, entries: Sequence[Entry]) -> list[ImportOutcome]:
    expected, outcomes = foreseen(entries), []
    files = [
        (target, replace(new, report=new.report | {"reconciliation": outcome.reconciliation.to_json()}))
        for (target, new), outcome in zip(entries, expected, strict=True)
    ]
    for (_, new), outcome, stored in zip(files, expected, workspace.add_fleet_imports(files), strict=True):
        outcome = replace(outcome, import_id=stored.entry.id, vessel_id=stored.vessel_id)
        if stored.is_new:
            outcomes.append(replace(outcome, status="replaced" if new.replaces else "stored"))
        else:
            unchanged = replace(outcome.reconciliation, added=Sums(0.0, 0.0), replaced_reports={})
            later = overriders(workspace.ship(stored.vessel_id), stored.entry)
            outcomes.append(replace(outcome, status="repeat", reconciliation=unchanged, overridden_by=later))
    return outcomes


def entries_of(reads: Sequence[FileRead]) -> list[Entry]:
    if any(read.target is None for read in reads):
        raise ShipmonError("Give the vessel a name first.")
    return [(read.target, new_import(read, earlier_imports(read.target, read, reads))) for read in reads if read.target]


def new_import(read: FileRead, replaces: Sequence[Import], *, in_place: bool = False) -> NewImport:
    """An import that replaces others goes on teaching what they taught."""
    log, inherited = read.log, [mapping for entry in replaces for mapping in entry.mappings]
    taught = [mapping.to_dict() for mapping in read.taught]
    return NewImport(
        log.file_name,
        read.upload.content,
        log.records,
        log.recipe,
        log.report(),
        tuple(entry.id for entry in replaces),
        in_place,
        [mapping for mapping in inherited if mapping not in taught] + taught,
        read.aliases,
    )


def earlier_imports(
    target: Target | None, read: FileRead, batch: Sequence[FileRead], sha256: str | None = None
) -> list[Import]:
    """The vessel's imports of this file, or of the file with `sha256`.

    Imports of another sheet are not among them, nor those of another ship that `batch` gives to the same vessel.
    """
    if not isinstance(target, VesselSnapshot) or not target.imports:
        return []
    sheet = read.log.recipe.get("sheet")
    siblings = [other for other in batch if other is not read and other.upload is read.upload]
    others = {_ship_of(other.log.recipe) for other in siblings if getattr(other.target, "id", None) == target.id}
    return [
        entry
        for entry in target.imports
        if entry.original_sha256 == (sha256 or read.upload.sha256)
        and (sheet in (None, ALL_SHEETS) or entry.recipe.get("sheet") in (None, ALL_SHEETS, sheet))
        and _ship_of(entry.recipe) not in others
    ]


def overriders(ship: VesselSnapshot, entry: Import) -> list[Import]:
    """The later imports that replace some of this one's reports, or that log the same fields over the same time."""

    def is_log(each: Import) -> bool:
        return split(ship.record_file(each), set()).reports is None

    def overrides(later: Import) -> bool:
        if replaced_reports(replace(ship, imports=(entry, later)), entry):
            return True
        overlaps = later.first_time <= entry.last_time and later.last_time >= entry.first_time
        return overlaps and bool(set(later.fields) & set(entry.fields)) and is_log(entry) and is_log(later)

    first, last = entry.first_time - _REPORT_REACH, entry.last_time + _REPORT_REACH
    near = [each for each in ship.imports if each.id > entry.id and each.first_time <= last and each.last_time >= first]
    return list(filter(overrides, near))


def _ship_of(recipe: dict[str, Any]) -> str:
    return ship_key(recipe.get("ship") or "")


def _uploads(paths: Sequence[Path | str]) -> list[Upload]:
    if not paths:
        raise ShipmonError("Name at least one file to import.")
    return [Upload(Path(path).name, Path(path)) for path in paths]
