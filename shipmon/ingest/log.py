"""A file read as a ship's log: bytes, tables, columns, units, records."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path, PurePosixPath
from typing import Any, Self

import pandas as pd

from shipmon.errors import ShipmonError
from shipmon.fields import FIELDS, TEXT_FIELDS
from shipmon.ingest.context import ImportContext, ship_key
from shipmon.ingest.mappings import SavedMapping, mapping_for, updated
from shipmon.ingest.notes import ColumnReport, Problem, excerpt
from shipmon.ingest.options import IGNORE, ImportOptions, Question, about
from shipmon.ingest.readers.files import find_tables
from shipmon.ingest.readers.table import NoTable, SourceTable
from shipmon.ingest.requirements import NotALog
from shipmon.ingest.sheet import ParsedSheet, SheetRead, one_column_per_signal, parse_sheet, read_sheet
from shipmon.ingest.ships import ShipInFile, choose_ships, merged_ships
from shipmon.ingest.sums import file_sums
from shipmon.vessel import Vessel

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
    file_sums: dict[str, float] = field(default_factory=dict)
    """`distance_nm` and `fuel_t`, summed over this ship's rows as the file has them. Rates have no sum."""
    set_aside_sums: dict[str, dict[str, float]] = field(default_factory=dict)
    """By reason, the part of `file_sums` that is not in the records."""
    untyped_fuels: list[str] = field(default_factory=list)
    """Bunker notes and unknown fuel names that the `fuels` option can give a type."""

    @property
    def unused_columns(self) -> list[str]:
        """Those that may well hold something of use come first."""
        unused = [column for column in self.columns if not column.quantity]
        return [column.name for column in sorted(unused, key=lambda column: not column.likely)]

    def report(self) -> dict[str, Any]:
        """As plain values, small enough to keep with the import."""
        used = [column for column in self.columns if column.quantity]
        return {
            "rows_read": self.rows_read,
            "rows_stored": len(self.records),
            "rows_set_aside": self.rows_set_aside,
            "columns": {column.name: column.field for column in used if column.field},
            "units": {column.name: column.unit for column in used if column.unit},
            "unused_columns": self.unused_columns,
            "warnings": self.warnings,
            "assumptions": self.assumptions,
            "set_aside": [problem._asdict() for problem in self.problems[:PROBLEMS_IN_REPORT]],
            "file_sums": self.file_sums,
            "set_aside_sums": self.set_aside_sums,
            "untyped_fuels": self.untyped_fuels,
        }


def read_log(
    content: Path | bytes,
    file_name: str,
    options: ImportOptions | None = None,
    saved: Sequence[SavedMapping] = (),
    *,
    vessel: Vessel | None = None,
    aliases: Sequence[str] = (),
) -> ParsedLog:
    """Raises a `Question` where an option is needed, and a plain ShipmonError where none would help.

    The `vessel`'s name, IMO number and `aliases` pick its rows from a fleet's file, and its size checks guessed units.
    """
    with LogFile(content, file_name, options) as file:
        return file.read(saved, vessel=vessel, aliases=aliases)


def replay(path: Path, file_name: str, recipe: Mapping[str, Any]) -> pd.DataFrame:
    """The records of a stored import, read again from its original."""
    saved = [SavedMapping(**mapping) for mapping in recipe.get("habits", [])]
    options, context = ImportOptions.from_dict(recipe), ImportContext.from_recipe(recipe)
    while True:
        try:
            with LogFile(path, file_name, options) as file:
                return file.read(saved, context=context).records
        except Question as question:  # It may be about a column that was not recognised when the recipe was made.
            if not question.column or question.column in options.columns:
                raise
            options = replace(options, columns=options.columns | {question.column: IGNORE})


class LogFile:
    """An open file. For a fleet's file, `ships` and `read(ship=...)` share one parsing of its cells."""

    def __init__(self, content: Path | bytes, file_name: str, options: ImportOptions | None = None) -> None:
        self._content, self._file_name, self._options = content, file_name, options or ImportOptions()
        self._archives = ExitStack()
        self._tables: dict[str, SourceTable] = {}
        self._parsed: dict[str, ParsedSheet] = {}

    def __enter__(self) -> Self:
        with about(self._file_name), ExitStack() as archives:
            self._readers = find_tables(self._content, archives, self._options.encoding)
            self._archives = archives.pop_all()
        return self

    def __exit__(self, *error: object) -> None:
        self._archives.close()

    def ships(self, saved: Sequence[SavedMapping] = ()) -> list[ShipInFile]:
        """The ships that the file names. Where it names none, each of several sheets may be one."""
        with about(self._file_name):
            sheets, _ = self._parse(self._options, saved, ImportContext(), shared=True)
        if named := merged_ships([sheet.ships for sheet in sheets.values() if sheet.ships]):
            return named
        stems = {_stem(name): len(sheet.loaded.lines) for name, sheet in sheets.items() if len(sheets) > 1}
        return [ShipInFile(stem, (stem,), rows) for stem, rows in stems.items()]

    def read(
        self,
        saved: Sequence[SavedMapping] = (),
        *,
        ship: str | None = None,
        vessel: Vessel | None = None,
        aliases: Sequence[str] = (),
        context: ImportContext | None = None,
    ) -> ParsedLog:
        """With `ship`, the label of one of `ships()`, the other ships' rows count as neither read nor set aside."""
        context = context or ImportContext.of(vessel, aliases)
        with about(self._file_name):
            sheets, failures = self._parse(self._options, saved, context, shared=ship is not None)
            options = replace(self._options, ship=ship or self._options.ship)
            ships, own, warnings = _own_sheets(sheets, options, saved, context)
            if len(own) == 1 < len(sheets):
                options = replace(options, sheet=next(iter(own)))
            if ship is not None:
                own, warnings = {name: sheet.only(sheet.rows_of(ships)) for name, sheet in own.items()}, []
            reads = self._read_sheets(own, ships, options, saved, context, failures)
            records = _joined(reads, options)
        warnings += [f"'{name}' is not read. {e.args[0]}" for name, e in failures.items() if not isinstance(e, NoTable)]
        matches = [mapping_for(read.mapping.headers, saved) for read in reads]
        recalled = [mapping.to_dict() for mapping in saved if mapping in matches]
        recipe = options.to_dict() | {"context": context.to_dict()} | ({"habits": recalled} if recalled else {})
        names = list(self._readers) if len(self._readers) > 1 else []
        return _parsed_log(self._file_name, records, reads, warnings, recipe, names)

    def _parse(
        self, given: ImportOptions, saved: Sequence[SavedMapping], context: ImportContext, *, shared: bool
    ) -> tuple[dict[str, ParsedSheet], dict[str, ShipmonError]]:
        """The sheets or archive members that are logs, and why each of the others is not."""
        names = wanted = list(self._readers)
        if given.sheet not in (None, ALL_SHEETS) and len(names) > 1:
            wanted = [name for name in names if name.casefold() == str(given.sheet).casefold()]
            if not wanted:
                raise Question(f"It has no sheet or file '{given.sheet}'.", "sheet", {name: name for name in names})
        sheets: dict[str, ParsedSheet] = {}
        failures: dict[str, ShipmonError] = {}
        proven_order = None  # What one day's file shows holds for the next.
        for name in wanted:
            try:
                table = self._tables.get(name) or one_column_per_signal(self._readers[name](), given)
                if table.hidden and len(wanted) > 1 and (sheets or not context.lenient):
                    cause = "It is a hidden sheet, which is read only when it is named."
                    failures[name] = Question(cause, "sheet", {name: name})
                    continue
                recalled = mapping_for(table.names, saved)
                options = replace(recalled.merged_with(given, table.names), ship=given.ship or _ship_of(recalled))
                order = proven_order or recalled.date_order
                key = repr((name, replace(options, ship=given.ship, fuels={}), order))
                ship_keys = () if shared else context.ship_keys
                sheets[name] = (shared and self._parsed.get(key)) or parse_sheet(table, options, order, ship_keys)
                proven_order = sheets[name].timeline.date_order or proven_order
                if shared:
                    self._tables[name], self._parsed[key] = table, sheets[name]
            except (NoTable, NotALog) as error:
                failures[name] = error
            except ShipmonError as error:
                raise self._named(error, name) from None
        if not sheets:
            raise _likeliest(failures)
        return sheets, failures

    def _read_sheets(
        self,
        sheets: Mapping[str, ParsedSheet],
        ships: Sequence[ShipInFile],
        given: ImportOptions,
        saved: Sequence[SavedMapping],
        context: ImportContext,
        failures: dict[str, ShipmonError],
    ) -> list[SheetRead]:
        reads: list[SheetRead] = []
        for name, sheet in sheets.items():
            recalled = mapping_for(sheet.table.names, saved)
            try:
                reads.append(
                    read_sheet(sheet, ships, recalled.merged_with(given, sheet.table.names), recalled, context)
                )
                saved = updated(saved, [reads[-1].mapping])
            except NotALog as error:
                failures[name] = error
            except ShipmonError as error:
                raise self._named(error, name) from None
        if not reads:
            raise _likeliest(failures)
        return reads

    def _named(self, error: ShipmonError, sheet: str) -> ShipmonError:
        if sheet and len(self._readers) > 1:
            error.args = (f"{sheet}: {error.args[0]}",)
        return error


def _likeliest(failures: Mapping[str, ShipmonError]) -> ShipmonError:
    """The failure to report: that of the table with the most recognised columns, or of a hidden one if few are."""

    def score(error: ShipmonError) -> float:
        columns = getattr(error, "columns", [])
        return 25 * (getattr(error, "option", "") == "sheet") + sum(1 + 9 * bool(c.quantity) for c in columns)

    return max(failures.values(), key=score)


def _stem(sheet: str) -> str:
    """A sheet's or archive member's name as it may name a ship: without folder or extension."""
    return PurePosixPath(sheet).name.removesuffix(".gz").removesuffix(".csv").removesuffix(".parquet")


def _ship_of(mapping: SavedMapping) -> str | None:
    return mapping.options.get("ship")


def _own_sheets(
    sheets: dict[str, ParsedSheet], options: ImportOptions, saved: Sequence[SavedMapping], context: ImportContext
) -> tuple[list[ShipInFile], dict[str, ParsedSheet], list[str]]:
    """The ships that are this vessel, the sheets that hold their rows, and warnings of the sheets that do not."""
    remembered = [ship for sheet in sheets.values() if (ship := _ship_of(mapping_for(sheet.table.names, saved)))]
    keys = {ship_key(options.ship)} if options.ship else {*context.ship_keys, *map(ship_key, remembered)}
    ships, warnings = [], []
    own = {name: sheet for name, sheet in sheets.items() if ship_key(_stem(name)) in keys}
    if tables := [sheet.ships for sheet in sheets.values() if sheet.ships]:
        ships = choose_ships(tables, options.ship, remembered, context)
        is_fleet = len(merged_ships(tables)) > 1  # Then a sheet that names no ship may be anybody's.
        own = {
            name: sheet
            for name, sheet in sheets.items()
            if (sheet.rows_of(ships).any() if sheet.ships else name in own or not is_fleet)
        }
    elif not own and options.ship and not context.lenient:
        cause = f"No column holds the ship '{excerpt(options.ship)}', so the option --ship picks no rows."
        if ship_key(options.ship) not in context.ship_keys:
            question = Question(f"{cause} If the whole file is this vessel's, leave that option out.", "columns")
            question.example = "COLUMN=ship"
            raise question
        warnings.append(f"{cause} All are taken as this vessel's.")
    if not own or (options.sheet == ALL_SHEETS and not tables):
        own = sheets
    return (
        ships,
        own,
        warnings + [f"'{name}' is not read. It does not name this ship." for name in sheets if name not in own],
    )


def _parsed_log(
    file_name: str,
    records: pd.DataFrame,
    reads: Sequence[SheetRead],
    warnings: list[str],
    recipe: dict[str, Any],
    sheets: list[str],
) -> ParsedLog:
    def titled(read: SheetRead, text: str) -> str:
        return f"{read.name}: {text}" if len(reads) > 1 else text

    columns = {column.name: column for read in reads for column in read.columns}
    columns |= {column.name: column for read in reads for column in read.columns if column.quantity}
    return ParsedLog(
        file_name,
        records,
        list(columns.values()),
        sum(read.notes.rows_read for read in reads),
        sum(read.notes.rows_set_aside for read in reads),
        [p._replace(reason=titled(r, p.reason)) for r in reads for p in sorted(r.notes.problems)],
        warnings + [titled(r, text) for r in reads for text in (*r.notes.summaries(), *r.notes.warnings)],
        list(dict.fromkeys(text for read in reads for text in read.notes.assumptions)),
        recipe,
        [read.mapping for read in reads],
        sheets,
        *file_sums(reads, records),
        list(dict.fromkeys(name for read in reads for name in read.untyped_fuels)),
    )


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
    return records[["time", *(name for name in (*FIELDS, *TEXT_FIELDS) if name in records)]]
