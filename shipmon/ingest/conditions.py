"""A file of conditions to predict for: a log's fields, with no need for a time or a power."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa

from shipmon.errors import ShipmonError
from shipmon.fields import FIELDS, TIME_DTYPE
from shipmon.ingest.headers.quantities import SPEEDS
from shipmon.ingest.notes import Notes
from shipmon.ingest.options import ImportOptions, about
from shipmon.ingest.readers.files import readable_tables
from shipmon.ingest.readers.table import SourceTable
from shipmon.ingest.times.timeline import read_timeline, time_columns
from shipmon.ingest.values.assemble import assemble
from shipmon.ingest.values.columns import load
from shipmon.ingest.values.propose import propose
from shipmon.ingest.values.reading import Reading

_LOWEST_SPEED_KN = -1  # A log at rest reads a little either side of zero; no method holds for going astern.


@dataclass(frozen=True)
class Conditions:
    """`rows` is the file's table as text. `frame` has a row for each: its fields, and `time` if the file has one."""

    rows: pd.DataFrame
    frame: pd.DataFrame
    warnings: list[str]


def read_conditions(content: bytes, file_name: str) -> Conditions:
    """Empty cells are missing values. An unreadable or impossible cell is an error, since every row needs a result."""
    with about(file_name, can_ask=False):
        tables = list(readable_tables(content))
        table = max(tables, key=lambda table: len(propose(table, {})[0]))
        meanings, _ = propose(table, {})
        notes, parts = Notes(), time_columns(table, meanings, set())
        if not any(meaning.quantity.field in SPEEDS for meaning in meanings.values()):
            raise ShipmonError("No column gives the speed. Name it stw_kn, in knots.")
        loaded = load(table, meanings, parts, None, notes)
        reading = Reading(notes, loaded)
        fields = assemble(reading)
        for column in loaded.columns:
            if column.unreadable and (column in reading.used or column.quantity.field not in fields):
                lines, texts = column.unreadable[0]
                raise ShipmonError(f"Line {lines[0]} has '{texts[0]}' in '{column.name}', which is not a number.")
        _require_possible(fields, loaded.lines, reading)
        frame = pd.DataFrame(fields)
        if parts:
            seconds = read_timeline(table, parts, loaded.texts, ImportOptions(), None, Notes()).seconds
            frame.insert(0, "time", pd.to_datetime(seconds, unit="s", utc=True).round("us").astype(TIME_DTYPE))
        return Conditions(text_rows(table)[0], frame, notes.warnings + notes.assumptions)


def text_rows(table: SourceTable) -> tuple[pd.DataFrame, np.ndarray]:
    """A small table whole, as text, and each row's line."""
    notes = Notes()
    batches = list(table.batches(range(len(table.headers)), notes))
    if notes.problems:
        raise ShipmonError(f"Line {notes.problems[0].line} cannot be read: {notes.problems[0].reason}.")
    names = table.names
    cells = [pa.table([each.cast(pa.string()).fill_null("") for each in batch.cells], names) for batch in batches]
    return pa.concat_tables(cells).to_pandas(), np.concatenate([batch.lines for batch in batches])


def _require_possible(fields: dict[str, np.ndarray], lines: np.ndarray, reading: Reading) -> None:
    for line, column, value, reason in reading.notes.problems:
        if value != "0":
            where = f"has {value} in '{column}', which is {reason}" if column else f"cannot be read: {reason}"
            raise ShipmonError(f"Line {line} {where}. Correct it, or leave the cell empty.")
    if not any(name in fields for name in SPEEDS):
        raise ShipmonError("Its column of speeds holds no values.")
    for name, values in fields.items():
        field = FIELDS[name]
        low = _LOWEST_SPEED_KN if name in SPEEDS else field.low
        if (outside := (values < low) | (values > field.high)).any():
            at = int(outside.argmax())
            column = reading.source_of(name)
            raise ShipmonError(
                f"Line {lines[at]} has {values[at]:g} in '{column}', which is impossible: {field.label.lower()} lies "
                f"between {max(low, 0) if name in SPEEDS else low:g} and {field.high:g} {field.unit}."
            )
