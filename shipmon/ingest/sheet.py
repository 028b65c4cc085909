"""One table read as a log, in two stages: all its rows are parsed once, and then one ship's rows become records."""

import re
from collections.abc import Collection, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pyarrow as pa

from shipmon.arrays import S_PER_DAY
from shipmon.errors import ShipmonError
from shipmon.fields import TEXT_FIELDS
from shipmon.ingest import requirements, rows
from shipmon.ingest.context import ImportContext, ship_key
from shipmon.ingest.headers.phrase import read_phrase
from shipmon.ingest.headers.quantities import QUANTITIES, SPEEDS, TEXTS, TIME_PARTS
from shipmon.ingest.headers.recognise import Meaning
from shipmon.ingest.headers.units import named
from shipmon.ingest.mappings import SavedMapping
from shipmon.ingest.notes import ColumnReport, Notes, excerpt
from shipmon.ingest.options import DATE_ORDERS, ImportOptions, Question
from shipmon.ingest.readers.long_form import find_long_form, widen
from shipmon.ingest.readers.table import SourceTable
from shipmon.ingest.ships import ShipInFile, ShipRows, find_ships
from shipmon.ingest.times.intervals import ends_of_reports, hours_from_start
from shipmon.ingest.times.timeline import START, Timeline, interval_columns, read_timeline, role_of, time_columns
from shipmon.ingest.unused import mark_likely
from shipmon.ingest.values.assemble import assemble
from shipmon.ingest.values.columns import Loaded, SourceColumn, load
from shipmon.ingest.values.labels import apply_labels
from shipmon.ingest.values.propose import propose
from shipmon.ingest.values.reading import Reading
from shipmon.ingest.values.reports import drop_copies, join_reports


@dataclass(frozen=True)
class ParsedSheet:
    """A table's cells as numbers and times. `texts` gives the position of each column that is kept as text."""

    table: SourceTable
    meanings: dict[int, Meaning]
    ignored: set[int]
    texts: dict[str, int]
    loaded: Loaded
    timeline: Timeline
    ships: ShipRows | None
    notes: Notes

    def rows_of(self, ships: Sequence[ShipInFile]) -> np.ndarray:
        """Which rows belong to these ships. All do in a table that names none."""
        if self.ships is None:
            return np.ones(len(self.loaded.lines), dtype=bool)
        keys = {ship_key(ship.label) for ship in ships}
        return np.array([*(ship_key(ship.label) in keys for ship in self.ships.ships), False])[self.ships.index]

    def only(self, own: np.ndarray) -> "ParsedSheet":
        """A copy with these rows, as if the others had never been in the file. Rows of no ship are reported."""
        notes, kept = deepcopy(self.notes), np.flatnonzero(own)
        unnamed = self.loaded.lines[self.ships.index < 0] if self.ships else kept[:0]
        notes.set_aside(unnamed, [""] * len(unnamed), rows.OF_NO_SHIP)
        notes.rows_read = len(kept) + notes.rows_set_aside
        timeline = replace(self.timeline, seconds=self.timeline.seconds[kept])
        ships = self.ships and replace(self.ships, index=self.ships.index[kept])
        return replace(self, loaded=self.loaded.copy(kept), timeline=timeline, ships=ships, notes=notes)


@dataclass(frozen=True)
class SheetRead:
    name: str
    records: pd.DataFrame
    columns: list[ColumnReport]
    notes: Notes
    mapping: SavedMapping
    in_file: dict[str, np.ndarray]
    untyped_fuels: list[str]


def one_column_per_signal(table: SourceTable, given: ImportOptions) -> SourceTable:
    meanings, ignored = propose(table, given.columns)
    if any(meaning.quantity.field in SPEEDS for meaning in meanings.values()) or not (form := find_long_form(table)):
        return table
    keys = _text_columns(table, meanings, ignored | {at for at in form if at is not None})
    keys = {part: at for part, at in keys.items() if part in TIME_PARTS or part.startswith("ship")}
    return widen(table, form, list(keys.values())) if keys.keys() & TIME_PARTS else table


def parse_sheet(
    table: SourceTable, options: ImportOptions, usual_date_order: str | None, ship_keys: Collection[str]
) -> ParsedSheet:
    """`ship_keys` are the names of the vessel that it is read for, by which a column of ships may be found."""
    meanings, ignored = propose(table, options.columns)
    texts = _text_columns(table, meanings, ignored)
    notes = Notes(list(table.warnings))
    try:
        loaded, timeline = _load_timed(table, meanings, texts, options, usual_date_order, notes)
    except Question as question:
        question.columns = _describe(table, texts, _proposed(table, meanings))
        raise
    left_out = {f"ignored {at}": at for at in ignored}
    ships = find_ships(table, loaded, texts | left_out, timeline.seconds, options.ship, ship_keys, notes)
    if ships and ships.by_values and ships.position is not None:
        texts[f"ship {ships.position}"] = ships.position
    return ParsedSheet(table, meanings, ignored, texts, loaded, timeline, ships, notes)


def read_sheet(
    sheet: ParsedSheet, ships: Sequence[ShipInFile], options: ImportOptions, saved: SavedMapping, context: ImportContext
) -> SheetRead:
    """The records of these ships. It uses up the sheet's arrays, to save memory."""
    table, loaded, notes, timeline = sheet.table, sheet.loaded, sheet.notes, sheet.timeline
    try:
        seconds = rows.keep_own_rows(loaded, timeline.seconds, sheet.ships, sheet.rows_of(ships), notes)
        seconds = rows.keep_timed_rows(table, loaded, seconds, context.latest_s, notes)
        seconds = drop_copies(loaded, seconds, timeline.dates_only, notes)
        rows.hold_signals(loaded, seconds, notes)
        loaded.has_row_per_fuel = bool((np.diff(seconds) == 0).any())
        labels = {part: sheet.meanings[at] for part, at in sheet.texts.items() if at in sheet.meanings}
        apply_labels(loaded, labels, options.fuels, notes)
        seconds = join_reports(loaded, seconds, timeline.dates_only, notes)
        if "time" in sheet.texts and role_of(header := table.headers[sheet.texts["time"]]) == START:
            seconds = ends_of_reports(loaded, seconds, timeline.dates_only, header.name, notes)
        reading = Reading(notes, loaded, seconds, timeline.dates_only, saved.units, context, options.fuels)
        fields = assemble(reading)
        if not options.partial:
            requirements.require_values(fields, loaded.columns, reading)
    except Question as question:
        question.columns = _describe(table, sheet.texts, _proposed(table, sheet.meanings))
        raise
    if not fields:
        raise ShipmonError("None of its columns holds a field's values.")
    loaded.texts = {name: loaded.texts[name] for name in TEXT_FIELDS if name in loaded.texts}
    pa.default_memory_pool().release_unused()
    requirements.warn_of_oddities(fields, loaded.lines, reading)
    columns = mark_likely(table, _describe(table, sheet.texts, reading.used), sheet.ignored, fields.keys(), reading)
    records = rows.to_records(fields, loaded.texts, reading)
    mapping = _mapping_to_save(table, options, timeline.date_order or saved.date_order, reading.used)
    return SheetRead(table.name, records, columns, notes, mapping, reading.in_file, reading.untyped_fuels)


def _text_columns(table: SourceTable, meanings: Mapping[int, Meaning], ignored: set[int]) -> dict[str, int]:
    """By what each holds. A second column of one kind has its position after the kind, as in "ship 3"."""
    texts, start = interval_columns(table, meanings, ignored, time_columns(table, meanings, ignored))
    if not any(meaning.quantity.name == "elapsed_h" for meaning in meanings.values()):
        texts |= dict(zip((START, f"{START} clock"), start, strict=False))
    for at, meaning in sorted(meanings.items(), key=lambda item: item[1].match_penalty):
        name = meaning.quantity.name
        if (
            name in TEXTS
            and at not in (*ignored, *texts.values())
            and table.sample[at]
            and name not in texts.keys() & TEXT_FIELDS
        ):
            texts[f"{name} {at}" if name in texts else name] = at
    return texts


def _load_timed(
    table: SourceTable,
    meanings: Mapping[int, Meaning],
    texts: dict[str, int],
    options: ImportOptions,
    usual_date_order: str | None,
    notes: Notes,
) -> tuple[Loaded, Timeline]:
    names = table.names
    parts = {part: at for part, at in texts.items() if part in TIME_PARTS}
    if not parts:
        times = [at for at, meaning in meanings.items() if meaning.quantity.name == "time" and table.sample[at]]
        detail = (
            f"'{names[times[0]]}' holds no dates: it starts with '{excerpt(table.sample[times[0]][0])}'."
            if times
            else ""
        )
        raise requirements.NotALog(requirements.TIME, names, detail)
    if not options.partial:
        requirements.require_claims(meanings.values(), names)
    loaded = load(table, meanings, texts, options.decimal, notes)
    cells = {part: loaded.texts[part] for part in parts}
    if not len(loaded.lines):
        raise ShipmonError("It has no whole row of data.")
    timeline = read_timeline(table, parts, cells, options, usual_date_order, notes)
    untimed = np.isnan(timeline.seconds)
    if untimed.all() or (untimed & np.asarray(loaded.time_cells.is_valid())).sum() > max(5, 0.5 * len(untimed)):
        at, column = int(untimed.argmax()), " and ".join(f"'{names[at]}'" for at in parts.values())
        found = " ".join(str(each[at].as_py() or "") for each in cells.values())
        cause = f"Most times in {column} cannot be read, such as '{excerpt(found)}' on line {loaded.lines[at]}."
        raise Question(cause, "date_order", DATE_ORDERS) if options.date_order else Question(cause, "columns")
    if starts := [part for part in texts if part.startswith(START)]:
        keys = dict(zip(("time", "time_of_day"), starts, strict=False))
        positions, cells = ({key: each[part] for key, part in keys.items()} for each in (texts, loaded.texts))
        begun = read_timeline(table, positions, cells, options, timeline.date_order or usual_date_order, Notes())
        if texts[START] == texts["time"]:  # A trip may end after midnight.
            timeline = replace(timeline, seconds=timeline.seconds + S_PER_DAY * (timeline.seconds < begun.seconds))
        hours = hours_from_start(begun.seconds, timeline, notes)
        if hours is None or begun.dates_only != timeline.dates_only:
            for part in starts:
                del texts[part]
        else:
            at, meaning = texts[START], Meaning(QUANTITIES["elapsed_h"], named("duration", "h"), read_phrase(""))
            loaded.columns.append(SourceColumn(at, names[at], meaning, hours, loaded.lines))
    return loaded, timeline


def _proposed(table: SourceTable, meanings: Mapping[int, Meaning]) -> list[SourceColumn]:
    """The columns as their headers alone suggest, to show beside a question."""
    return [
        SourceColumn(at, table.headers[at].name, meaning, unit=meaning.unit)
        for at, meaning in meanings.items()
        if meaning.quantity.name not in (*TIME_PARTS, *TEXTS) and not meaning.tentative
    ]


def _describe(table: SourceTable, texts: Mapping[str, int], used: Sequence[SourceColumn]) -> list[ColumnReport]:
    reports = [
        ColumnReport(header.name, _examples(sample)) for header, sample in zip(table.headers, table.sample, strict=True)
    ]
    for part, at in reversed(list(texts.items())):
        quantity = QUANTITIES[part.partition(" ")[0]]
        reports[at] = replace(
            reports[at], quantity=quantity.name, field=quantity.field * (part in (*TIME_PARTS, *TEXT_FIELDS))
        )
    for column in reversed([each for each in used if each.position != texts.get("time")]):
        unit, quantity = column.unit.name if column.unit else "", column.quantity
        reports[column.position] = replace(
            reports[column.position], quantity=quantity.name, field=quantity.field, unit=unit, assumed=column.assumed
        )
    return reports


def _examples(sample: Sequence[str]) -> tuple[str, ...]:
    """A few different cells from all over the column, without their long tails of decimals."""
    distinct = list(dict.fromkeys(re.sub(r"(?<=\.\d{4})\d+$", "…", cell) for cell in sample))
    some = [excerpt(cell, 30) for cell in distinct[:: -(-len(distinct) // 3) or 1]]
    return tuple(some[: 1 if some and len(some[0]) > 12 else 3])


def _mapping_to_save(
    table: SourceTable, options: ImportOptions, date_order: str | None, used: Sequence[SourceColumn]
) -> SavedMapping:
    """What to remember for the next file of this layout. The sheet and encoding apply to this file only."""
    lasting = replace(options, date_order=None, encoding=None, sheet=None, partial=False)
    units = {column.name: column.unit.name for column in used if column.unit and column.meaning.unit is None}
    return SavedMapping(table.names, lasting.to_dict(), options.date_order or date_order, units)
