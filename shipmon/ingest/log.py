"""A file read as a ship's log: bytes, tables, columns, units, records."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import pandas as pd

from shipmon.errors import ShipmonError
from shipmon.fields import FIELDS
from shipmon.ingest.mappings import SavedMapping, habit_for, updated
from shipmon.ingest.notes import ColumnReport, Problem
from shipmon.ingest.options import ImportOptions, Question, about
from shipmon.ingest.readers.files import find_tables
from shipmon.ingest.readers.table import NoTable, SourceTable
from shipmon.ingest.requirements import NotALog
from shipmon.ingest.sheet import SheetRead, read_sheet

ALL_SHEETS = "all"
PROBLEMS_IN_REPORT = 200


@dataclass(frozen=True)
class ParsedLog:
    """`recipe` makes `replay` give the same records, and `mappings` is what to remember for the vessel's next files."""

    file_name: str
    records: pd.DataFrame
    columns: list[ColumnReport]
    rows_read: int
    rows_set_aside: int
    problems: list[Problem]
    warnings: list[str]
    assumptions: list[str]
    recipe: dict[str, Any]
    mappings: list[SavedMapping]
    sheets: list[str]

    @property
    def habits(self) -> list[SavedMapping]:
        return self.mappings

    def report(self) -> dict[str, Any]:
        """As plain values, small enough to keep with the import."""
        used = [column for column in self.columns if column.quantity]
        return {
            "rows_read": self.rows_read,
            "rows_stored": len(self.records),
            "rows_set_aside": self.rows_set_aside,
            "columns": {column.name: column.field for column in used if column.field},
            "units": {column.name: column.unit for column in used if column.unit},
            "warnings": self.warnings,
            "assumptions": self.assumptions,
            "set_aside": [problem._asdict() for problem in self.problems[:PROBLEMS_IN_REPORT]],
        }


def read_log(
    content: Path | bytes, file_name: str, options: ImportOptions | None = None, saved: Sequence[SavedMapping] = ()
) -> ParsedLog:
    """Raises a `Question` where an option is needed, and a plain ShipmonError where none would help."""
    options = options or ImportOptions()
    with about(file_name), ExitStack() as archives:
        readers = find_tables(content, archives, options.encoding)
        reads, passed_over = _read_sheets(readers, options, saved)
        records = _joined(reads, options)

    def titled(read: SheetRead, text: str) -> str:
        return f"{read.name}: {text}" if len(reads) > 1 else text

    matches = [habit_for(read.mapping.headers, saved) for read in reads]
    recalled = [mapping.to_dict() for mapping in saved if mapping in matches]
    problems = [p._replace(reason=titled(r, p.reason)) for r in reads for p in sorted(r.notes.problems)]
    return ParsedLog(
        file_name,
        records,
        list({column.name: column for read in reads for column in read.columns}.values()),
        sum(read.notes.rows_read for read in reads),
        sum(read.notes.rows_set_aside for read in reads),
        problems,
        passed_over + [titled(r, text) for r in reads for text in (*r.notes.summaries(), *r.notes.warnings)],
        list(dict.fromkeys(text for read in reads for text in read.notes.assumptions)),
        options.to_dict() | ({"habits": recalled} if recalled else {}),
        [read.mapping for read in reads],
        list(readers) if len(readers) > 1 else [],
    )


def replay(path: Path, file_name: str, recipe: Mapping[str, Any]) -> pd.DataFrame:
    """The records of a stored import, read again from its original."""
    saved = [SavedMapping(**mapping) for mapping in recipe.get("habits", [])]
    return read_log(path, file_name, ImportOptions.from_dict(recipe), saved).records


def _read_sheets(
    readers: Mapping[str, Callable[[], SourceTable]], options: ImportOptions, saved: Sequence[SavedMapping]
) -> tuple[list[SheetRead], list[str]]:
    """The sheets or archive members that are logs, and a warning for each table that is not."""
    names = wanted = list(readers)
    if options.sheet not in (None, ALL_SHEETS) and len(names) > 1:
        wanted = [name for name in names if name.casefold() == str(options.sheet).casefold()]
        if not wanted:
            raise Question(f"It has no sheet or file '{options.sheet}'.", "sheet", {name: name for name in names})
    reads: list[SheetRead] = []
    failures: dict[str, ShipmonError] = {}
    for name in wanted:
        try:
            reads.append(read_sheet(readers[name](), options, saved))
            saved = updated(saved, [reads[-1].mapping])  # What one day's file shows holds for the next.
        except (NoTable, NotALog) as error:
            failures[name] = error
        except ShipmonError as error:
            if name and len(names) > 1:
                error.args = (f"{name}: {error.args[0]}",)
            raise
    if not reads:  # The table with the most columns that are understood is the one that was meant.
        raise max(
            failures.values(), key=lambda error: sum(1 + 9 * bool(c.quantity) for c in getattr(error, "columns", []))
        )
    passed_over = [
        f"'{name}' is not read. {error.args[0]}" for name, error in failures.items() if isinstance(error, NotALog)
    ]
    return reads, passed_over


def _joined(reads: list[SheetRead], options: ImportOptions) -> pd.DataFrame:
    """Sheets for successive periods make one log. Sheets for the same period may be different ships."""
    if len(reads) == 1:
        return reads[0].records
    ordered = sorted(reads, key=lambda read: read.records["time"].iloc[0])
    for before, after in pairwise(ordered):
        shared = (after.records["time"] <= before.records["time"].iloc[-1]).mean()
        compete = len(before.records.columns.intersection(after.records.columns)) > 1
        if shared > 0.5 and compete and options.sheet != ALL_SHEETS and not before.records.equals(after.records):
            choices = {read.name: read.name for read in reads} | {ALL_SHEETS: "all are this ship's"}
            raise Question(f"'{before.name}' and '{after.name}' cover the same time.", "sheet", choices)
    frames = [read.records.assign(repeat=read.records.groupby("time").cumcount()) for read in reads]
    # As between imports: at one time the later value wins, field by field.
    records = pd.concat(frames, ignore_index=True).groupby(["time", "repeat"], as_index=False).last()
    return records[["time", *(name for name in FIELDS if name in records)]]
