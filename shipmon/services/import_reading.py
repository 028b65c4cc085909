"""Reading logs for one vessel or for a fleet, with what is remembered of earlier files. Nothing is stored."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from shipmon.errors import ShipmonError
from shipmon.ingest import mappings
from shipmon.ingest.context import ship_key
from shipmon.ingest.log import LogFile, ParsedLog, read_log
from shipmon.ingest.mappings import SavedMapping
from shipmon.ingest.options import ImportOptions, Question
from shipmon.ingest.values.columns import require_columns
from shipmon.progress import Progress, silent
from shipmon.services.import_ships import (
    Match,
    ShipMatcher,
    Target,
    UnknownShips,
    aliases_of,
    left_out_warnings,
    other_names,
    vessel_of,
)
from shipmon.workspace.files import checksum
from shipmon.workspace.imports import Import
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import FORMAT_1_MAPPINGS

FLEET = "fleet"
"""The key in a recipe that marks an import as one ship's part of a fleet file."""


@dataclass(frozen=True)
class Upload:
    name: str
    content: Path | bytes

    @cached_property
    def sha256(self) -> str | None:
        return hashlib.sha256(self.content).hexdigest() if isinstance(self.content, bytes) else checksum(self.content)


@dataclass(frozen=True)
class FileRead:
    """One vessel's records from one file, not yet stored. `target` is None until a new vessel has been named."""

    upload: Upload
    log: ParsedLog
    target: Target | None
    taught: list[SavedMapping]
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True)
class FleetRead:
    reads: list[FileRead]
    matches: list[Match]

    @property
    def warnings(self) -> list[str]:
        return left_out_warnings(self.matches)


class NoShipColumn(Question):
    """A fleet file must say which ship each row belongs to."""

    def __init__(self, file_name: str, cause: str = "No column tells which ship a row belongs to.") -> None:
        super().__init__(cause, "columns")
        self.file_name, self.example = file_name, "COLUMN=ship"


def read_uploads(
    target: Target | None, uploads: Sequence[Upload], options: ImportOptions, *, progress: Progress = silent
) -> list[FileRead]:
    """Read each file with what is remembered of the vessel, and of the files before it."""
    vessel = vessel_of(target) if target else None
    known, aliases = saved_mappings(target), aliases_of(target) if target else []
    reads: list[FileRead] = []
    for at, upload in enumerate(uploads):
        progress(0.8 * at / len(uploads), f"Reading {upload.name}")
        try:
            log = read_log(upload.content, upload.name, options, known, vessel=vessel, aliases=aliases)
        except Question as question:
            if question.columns and len(uploads) == 1:  # A misspelt column is the likelier cause.
                require_columns(options.columns, [question.columns])
            raise
        given_name = other_names(vessel, [options.ship]) if vessel and options.ship else ()
        reads.append(FileRead(upload, log, target, mappings.taught(log.mappings, options, known), given_name))
        known = mappings.updated(known, log.mappings)
    require_columns(options.columns, [read.log.columns for read in reads])
    return reads


def read_fleet(
    matcher: ShipMatcher, uploads: Sequence[Upload], options: ImportOptions, *, progress: Progress = silent
) -> FleetRead:
    """Read each ship's rows of each file. A choice made for one fleet file holds for every ship in the next."""
    shared = _fleet_teachers(matcher.ships)
    stored: dict[tuple[str | None, str], list[tuple[VesselSnapshot, Import]]] = defaultdict(list)
    for holder in matcher.ships:
        for entry in holder.imports:
            stored[entry.original_sha256, ship_key(entry.recipe.get("ship", ""))].append((holder, entry))
    with ExitStack() as stack:
        parts = []
        for upload in uploads:
            progress(0.0, f"Finding the ships in {upload.name}")
            file = stack.enter_context(LogFile(upload.content, upload.name, options))
            if not (ships := file.ships(saved_mappings(None, shared))):
                raise NoShipColumn(upload.name)
            parts += [(upload, file, ship) for ship in ships]
        matches, reads = matcher.match([ship for _, _, ship in parts]), []
        for at, ((upload, file, ship), match) in enumerate(zip(parts, matches, strict=True)):
            if match.target is None:
                continue
            progress(0.8 * at / len(parts), f"Reading {ship.label} in {upload.name}")
            known = saved_mappings(match.target, shared)
            log = _read_part(file, ship.label, match.target, known)
            if holders := stored.get((upload.sha256, ship_key(ship.label))):
                log = replace(log, warnings=_stored_elsewhere(holders, match.target) + log.warnings)
            reads.append(
                FileRead(upload, log, match.target, mappings.taught(log.mappings, options, known), match.aliases)
            )
    if not reads:
        raise ShipmonError("Every ship is left out, so there is nothing to store.")
    require_columns(options.columns, [read.log.columns for read in reads])
    return FleetRead(reads, matches)


def _read_part(file: LogFile, label: str, target: Target, known: Sequence[SavedMapping]) -> ParsedLog:
    try:
        log = file.read(known, ship=label, vessel=vessel_of(target))
    except ShipmonError as error:
        error.args = (f"In the rows of {label}: {error.args[0]}",)
        raise
    warnings = []
    if isinstance(target, VesselSnapshot) and target.vessel.simulated:
        warnings.append("This vessel is a simulated one. If the records are real, undo the import and rename it.")
    return replace(log, recipe=log.recipe | {FLEET: True}, warnings=warnings + log.warnings)


def _stored_elsewhere(holders: Sequence[tuple[VesselSnapshot, Import]], target: Target) -> list[str]:
    return [
        f"The same rows are also stored for {holder.vessel.name}, as its import {entry.id}. Undo the one that is wrong."
        for holder, entry in holders
        if holder.vessel != vessel_of(target)
    ]


def saved_mappings(target: Target | None, shared: Iterable[Import] = ()) -> list[SavedMapping]:
    """What the vessel's imports and those in `shared` have taught, in the order in which they were made."""
    own = target.imports if isinstance(target, VesselSnapshot) else ()
    memo = target.memos.get(FORMAT_1_MAPPINGS, []) if isinstance(target, VesselSnapshot) else []
    teachers = {entry.id: entry for entry in (*own, *shared) if entry.mappings}
    taught = [SavedMapping(**values) for _, entry in sorted(teachers.items()) for values in entry.mappings]
    return mappings.learned([SavedMapping(**values) for values in memo], taught)


def cause_of(error: ShipmonError) -> str:
    """The message without the command-line options that would answer it, for a page."""
    if isinstance(error, Question):
        return f"{error.file_name}: {error.cause}"
    return error.cause if isinstance(error, UnknownShips) else str(error)


def _fleet_teachers(ships: Sequence[VesselSnapshot]) -> list[Import]:
    """The imports from fleet files that taught a mapping: of those that taught the same, the latest."""
    entries = [entry for ship in ships for entry in ship.imports if entry.mappings and entry.recipe.get(FLEET)]
    return list({repr(entry.mappings): entry for entry in sorted(entries, key=lambda entry: entry.id)}.values())
