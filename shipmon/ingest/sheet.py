"""One table read as a log."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pyarrow as pa

from shipmon.errors import ShipmonError
from shipmon.ingest import requirements, rows
from shipmon.ingest.headers.quantities import QUANTITIES, SPEEDS, TEXTS, TIME_PARTS
from shipmon.ingest.headers.recognise import Meaning
from shipmon.ingest.mappings import SavedMapping, habit_for
from shipmon.ingest.notes import ColumnReport, Notes, excerpt
from shipmon.ingest.options import DATE_ORDERS, ImportOptions, Question
from shipmon.ingest.readers.long_form import find_long_form, widen
from shipmon.ingest.readers.table import SourceTable
from shipmon.ingest.times.timeline import Timeline, read_timeline, time_columns
from shipmon.ingest.values.assemble import assemble
from shipmon.ingest.values.columns import Loaded, SourceColumn, load, propose
from shipmon.ingest.values.reading import Reading


@dataclass(frozen=True)
class SheetRead:
    name: str
    records: pd.DataFrame
    columns: list[ColumnReport]
    notes: Notes
    mapping: SavedMapping


def read_sheet(table: SourceTable, given: ImportOptions, saved: Sequence[SavedMapping]) -> SheetRead:
    table = _one_column_per_signal(table, given)
    names = table.names
    recalled = habit_for(names, saved)
    options = recalled.under(given, names)
    meanings, ignored = propose(table, options.columns)
    texts = _text_columns(table, meanings, ignored)
    notes = Notes()
    try:
        loaded, timeline = _load_timed(table, meanings, texts, options, recalled, notes)
        seconds = rows.keep_timed_rows(table, loaded, timeline.seconds, options.ship, notes)
        reading = Reading(notes, seconds, timeline.dates_only, recalled.units)
        fields = assemble(loaded, reading)
        if not options.partial:
            requirements.require_values(fields, loaded.columns, reading)
    except Question as question:
        question.columns = _describe(table, texts, _proposed(table, meanings))
        raise
    if not fields:
        raise ShipmonError("None of its columns holds a field's values.")
    loaded.texts.clear()
    pa.default_memory_pool().release_unused()
    requirements.warn_of_oddities(fields, loaded.lines, reading)
    records = rows.to_records(fields, loaded.lines, reading)
    columns = _describe(table, texts, reading.used)
    mapping = _mapping_to_save(table, options, timeline.date_order or recalled.date_order, reading.used)
    return SheetRead(table.name, records, columns, notes, mapping)


def _one_column_per_signal(table: SourceTable, given: ImportOptions) -> SourceTable:
    meanings, ignored = propose(table, given.columns)
    if any(meaning.quantity.field in SPEEDS for meaning in meanings.values()) or not (form := find_long_form(table)):
        return table
    keys = _text_columns(table, meanings, ignored | {at for at in form if at is not None})
    return widen(table, form, list(keys.values())) if keys.keys() - set(TEXTS) else table


def _text_columns(table: SourceTable, meanings: Mapping[int, Meaning], ignored: set[int]) -> dict[str, int]:
    texts = time_columns(table, meanings, ignored)
    for at, meaning in sorted(meanings.items(), key=lambda item: item[1].match_penalty):
        if meaning.quantity.name in TEXTS and at not in ignored and table.sample[at]:
            texts.setdefault(meaning.quantity.name, at)
    return texts


def _load_timed(
    table: SourceTable,
    meanings: Mapping[int, Meaning],
    texts: dict[str, int],
    options: ImportOptions,
    recalled: SavedMapping,
    notes: Notes,
) -> tuple[Loaded, Timeline]:
    names = table.names
    parts = {part: at for part, at in texts.items() if part in TIME_PARTS}
    if not parts:
        named = [at for at, meaning in meanings.items() if meaning.quantity.name == "time" and table.sample[at]]
        detail = (
            f"'{names[named[0]]}' holds no dates: it starts with '{excerpt(table.sample[named[0]][0])}'."
            if named
            else ""
        )
        raise requirements.NotALog(requirements.TIME, names, detail)
    if not options.partial:
        requirements.require_claims({meaning.quantity.name for meaning in meanings.values()}, names)
    loaded = load(table, meanings, texts, options.decimal, notes)
    cells = {part: loaded.texts[part] for part in parts}
    if not len(loaded.lines):
        raise ShipmonError("It has no whole row of data.")
    timeline = read_timeline(table, parts, cells, options, recalled.date_order, notes)
    untimed = np.isnan(timeline.seconds)
    if untimed.all() or (untimed & np.asarray(loaded.time_cells.is_valid())).sum() > max(5, 0.5 * len(untimed)):
        at, column = int(untimed.argmax()), " and ".join(f"'{names[at]}'" for at in parts.values())
        found = " ".join(str(each[at].as_py() or "") for each in cells.values())
        cause = f"Most times in {column} cannot be read, such as '{excerpt(found)}' on line {loaded.lines[at]}."
        raise Question(cause, "date_order", DATE_ORDERS) if options.date_order else Question(cause, "columns")
    return loaded, timeline


def _proposed(table: SourceTable, meanings: Mapping[int, Meaning]) -> list[SourceColumn]:
    """The columns as their headers alone suggest, to show beside a question."""
    return [
        SourceColumn(at, table.headers[at].name, meaning, unit=meaning.unit)
        for at, meaning in meanings.items()
        if meaning.quantity.name not in (*TIME_PARTS, *TEXTS)
    ]


def _describe(table: SourceTable, texts: Mapping[str, int], used: Sequence[SourceColumn]) -> list[ColumnReport]:
    reports = [
        ColumnReport(header.name, _examples(sample)) for header, sample in zip(table.headers, table.sample, strict=True)
    ]
    for part, at in texts.items():
        reports[at] = replace(reports[at], quantity=part, field=QUANTITIES[part].field * (part in TIME_PARTS))
    for column in used:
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
    lasting = ImportOptions(options.columns, decimal=options.decimal, timezone=options.timezone, ship=options.ship)
    units = {column.name: column.unit.name for column in used if column.unit and column.meaning.unit is None}
    return SavedMapping(table.names, lasting.to_dict(), options.date_order or date_order, units)
