"""What an import did, as sentences and as JSON."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from shipmon.formatting import count_text
from shipmon.history import EVENT_KINDS
from shipmon.services.events import EventsRead
from shipmon.services.import_history import Reread, outdated
from shipmon.services.import_ships import some_of, vessel_of
from shipmon.services.importing import ImportOutcome
from shipmon.services.sync import FileResult
from shipmon.services.vessels import Additions
from shipmon.views.reconcile import reconciliation_warnings
from shipmon.views.tables import Cell, Column, Table
from shipmon.workspace.snapshot import VesselSnapshot

_OUTCOMES = {
    "stored": "{records} stored as import {id}",
    "replaced": "{records} stored as import {id}, in place of the earlier import of this file",
    "repeat": "nothing changed, since its {records} are already stored as import {id}",
    "dry_run": "{records} would be stored",
}


def title(file: ImportOutcome, *, with_vessel: bool) -> str:
    return f"{file.vessel_name}, {file.file_name}" if with_vessel else file.file_name


def outcome_sentence(file: ImportOutcome, *, with_vessel: bool = False) -> str:
    outcome = _OUTCOMES[file.status].format(records=count_text(file.report["rows_stored"], "record"), id=file.import_id)
    return f"{title(file, with_vessel=with_vessel)}: {outcome}."


def overridden_sentence(file: ImportOutcome) -> str:
    later = some_of(f"{entry.file_name} (import {entry.id})" for entry in file.overridden_by)
    return f"{file.file_name} has since been overridden by {later}, whose values count where they overlap."


def file_warnings(file: ImportOutcome, *, reread: bool = False) -> list[str]:
    of_totals = [] if file.status == "repeat" else reconciliation_warnings(file.reconciliation, reread=reread)
    return file.report["warnings"] + of_totals


def import_payload(
    files: Sequence[ImportOutcome], *, fleet: bool = False, warnings: Sequence[str] = (), reread: bool = False
) -> dict[str, Any]:
    """An assumption is a warning too: a script that reads only the warnings must not miss a guessed unit."""

    def texts(of_file: Callable[[ImportOutcome], list[str]]) -> list[str]:
        """What holds for every ship of a fleet file is said once."""
        sources: dict[tuple[str, str], list[ImportOutcome]] = {}
        for file in files:
            for text in of_file(file):
                sources.setdefault((file.file_name, text), []).append(file)
        return [_prefix(some, files) + text for (_, text), some in sources.items()]

    assumptions = texts(lambda file: file.report["assumptions"])
    used = {column: field for file in files for column, field in file.report["columns"].items()}
    return {
        "rows_read": sum(file.report["rows_read"] for file in files),
        "rows_stored": sum(file.report["rows_stored"] for file in files if file.status != "repeat"),
        "rows_set_aside": sum(file.report["rows_set_aside"] for file in files),
        "columns": used,
        "units": {column: unit for file in files for column, unit in file.report["units"].items()},
        "unused_columns": list(dict.fromkeys(name for file in files for name in file.report["unused_columns"])),
        "warnings": [
            *warnings,
            *_repeats(files, fleet),
            *texts(lambda file: file_warnings(file, reread=reread)),
            *assumptions,
        ],
        "assumptions": assumptions,
        "files": [
            {
                "file": file.file_name,
                "vessel": file.vessel_name,
                "status": file.status,
                "id": file.import_id,
                "rows_stored": file.report["rows_stored"],
                "start": file.first_time,
                "end": file.last_time,
                "set_aside": file.report["set_aside"],
                "reconciliation": file.reconciliation.to_json(),
                "overridden_by": [entry.id for entry in file.overridden_by],
            }
            for file in files
        ],
    }


def _prefix(some: Sequence[ImportOutcome], files: Sequence[ImportOutcome]) -> str:
    same_file = [file for file in files if file.file_name == some[0].file_name]
    parts = [some_of(dict.fromkeys(file.vessel_name for file in some))] if len(some) < len(same_file) else []
    parts += [some[0].file_name] if len(same_file) < len(files) else []
    return f"{', '.join(parts)}: " if parts else ""


def _repeats(files: Sequence[ImportOutcome], fleet: bool) -> list[str]:
    texts = []
    for file in (file for file in files if file.status == "repeat"):
        texts.append(f"{title(file, with_vessel=fleet)} has been imported before: nothing changed.")
        if file.overridden_by:
            texts.append(
                f"{overridden_sentence(file)} To restore it, undo that, or run "
                f'`shipmon imports restore "{file.vessel_name}" {file.import_id}`.'
            )
    return texts


def reread_payload(done: Reread) -> dict[str, Any]:
    failed = [
        {"vessel": each.vessel_name, "id": each.entry.id, "file": each.entry.file_name, "reason": each.reason}
        for each in done.failures
    ]
    return import_payload(done.outcomes, fleet=True, reread=True) | {"failed": failed}


def outdated_sentence(ships: Sequence[VesselSnapshot]) -> str | None:
    """The reason to read originals again, or None if no import needs it."""
    counts = {ship.vessel.name: count for ship in ships if (count := len(outdated(ship)))}
    if not counts:
        return None
    return (
        f"An earlier version made {count_text(sum(counts.values()), 'import')} of {some_of(counts)}. It kept rates and "
        "not amounts, so distance, fuel and ratings may differ from the files until the originals are read again."
    )


def ships_table(files: Sequence[ImportOutcome]) -> Table:
    """A row for each ship of each fleet file."""
    columns = [Column("Vessel"), Column("File"), Column("From"), Column("To")]
    columns += [Column(name, "", 0) for name in ("Records", "Rows set aside")]
    columns += [
        Column(f"{what} {where}", unit, 0)
        for what, unit in (("Distance", "nm"), ("Fuel", "t"))
        for where in ("in the file", "stored")
    ]

    def row(file: ImportOutcome) -> list[Cell]:
        in_file, stored = file.reconciliation.file, file.reconciliation.stored
        return [
            *(file.vessel_name, file.file_name, file.first_time.date(), file.last_time.date()),
            *(file.report["rows_stored"], file.report["rows_set_aside"]),
            *(in_file.distance_nm, stored.distance_nm, in_file.fuel_t, stored.fuel_t),
        ]

    return Table("Ships in the files", columns, [row(file) for file in files])


def sync_lines(results: Sequence[FileResult]) -> list[str]:
    lines = [outcome_sentence(outcome, with_vessel=True) for result in results for outcome in result.outcomes]
    counts = Counter(result.status for result in results)
    rest = [f"{count:,} {status.replace('_', ' ')}" for status, count in counts.items() if status != "imported"]
    return [*lines, f"{', '.join([count_text(counts['imported'], 'file') + ' imported', *rest])}."]


def sync_warnings(results: Sequence[FileResult]) -> list[str]:
    forms = {
        "waiting": "{path} waits on the Import page. {message}",
        "failed": "{path} could not be imported. {message}",
        "being_written": "{path} is still being written, and is left for the next run.",
    }
    warnings = []
    for result in results:
        if result.outcomes:
            texts = [result.message, *import_payload(result.outcomes, fleet=True)["warnings"]]
            warnings += [f"{result.path}: {text}" for text in texts if text]
        else:
            warnings.append(forms[result.status].format(path=result.path, message=result.message))
    return warnings


def sync_payload(results: Sequence[FileResult], warnings: Sequence[str]) -> dict[str, Any]:
    files = [
        {"path": r.path, "status": r.status, "message": r.message, "imports": import_payload(r.outcomes)["files"]}
        for r in results
    ]
    stored = import_payload([outcome for result in results for outcome in result.outcomes])["rows_stored"]
    return {"files": files, "rows_stored": stored, "warnings": list(warnings)}


def events_table(read: EventsRead) -> pd.DataFrame:
    rows = [
        (vessel_of(target).name, event.date, EVENT_KINDS[event.kind], event.note)
        for target, events, _ in read.lists
        for event in events
    ]
    return pd.DataFrame(rows, columns=["Vessel", "Date", "Event", "Note"])


def events_payload(read: EventsRead, added: dict[str, int]) -> dict[str, Any]:
    return {
        "added": sum(added.values()),
        "events": [
            {"vessel": vessel_of(target).name, "date": event.date, "kind": event.kind, "note": event.note}
            for target, events, _ in read.lists
            for event in events
        ],
        "left_out": read.left_out,
        "unused_columns": read.unused_columns,
        "warnings": read.warnings,
    }


def additions_sentence(additions: Additions) -> str:
    verbs = {"added": "Added", "updated": "Updated", "unchanged": "No change to"}
    titles = {status: [each.vessel.title for each in additions.entries if each.status == status] for status in verbs}
    return " ".join(f"{verbs[status]} {some_of(names)}." for status, names in titles.items() if names)


def additions_payload(additions: Additions) -> dict[str, Any]:
    rows = [{"name": each.vessel.name, "added": each.status == "added"} for each in additions.entries]
    if not additions.is_list:
        return rows[0]
    return {"vessels": rows, "unused_columns": additions.unused_columns, "warnings": additions.warnings}
