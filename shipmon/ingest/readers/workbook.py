"""Excel workbooks, one table for each sheet."""

import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime, timedelta
from functools import partial
from typing import IO, Any

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook

from shipmon.errors import ShipmonError
from shipmon.ingest import limits
from shipmon.ingest.notes import Notes
from shipmon.ingest.readers.layout import find_layout
from shipmon.ingest.readers.table import HEAD_ROWS, Batch, SourceTable, columns_of, sample_of, spread
from shipmon.ingest.readers.unpack import DAMAGE, Source

_ROWS_AT_ONCE = 50_000
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_DAMAGED = "It is damaged, locked with a password, or not a workbook ({}). Save it again as xlsx or CSV."


def sheets(source: Source) -> dict[str, Callable[[], SourceTable]]:
    """How to read each sheet, by its name."""
    try:
        with source.open() as stream:
            if zipfile.is_zipfile(stream):
                _require_bounded(stream)
            stream.seek(0)
            book = CalamineWorkbook.from_filelike(stream)
    except (CalamineError, *DAMAGE) as error:
        raise ShipmonError(_DAMAGED.format(error)) from None
    names = {f"{source.name}/{name}".lstrip("/"): name for name in book.sheet_names}
    return {title: partial(_read_sheet, book, name, title) for title, name in names.items()}


def _require_bounded(stream: IO[bytes]) -> None:
    """The reader sets aside memory for the whole rectangle that a sheet's cells span, so measure that first."""
    with zipfile.ZipFile(stream) as archive:
        for name in archive.namelist():
            if "worksheets/" in name and name.endswith(".xml"):
                rows, letters, rest = 0, {b"A"}, b""
                with archive.open(name) as sheet:
                    while chunk := sheet.read(limits.MB):
                        if cells := _FILLED_CELL.findall(rest + chunk):
                            letters.update(column for column, _ in cells)
                            rows = max(rows, *(int(row) for _, row in cells))
                        rest = chunk[-200:]
                        columns = max(map(_column_number, letters))
                        limits.require(columns, limits.COLUMNS, "columns")
                        limits.require(rows * columns, limits.SHEET_CELLS, "cells in one sheet")


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters[:8])))


def _read_sheet(book: CalamineWorkbook, name: str, title: str) -> SourceTable:
    try:
        sheet = book.get_sheet_by_name(name)
        rows = sheet.to_python(skip_empty_area=False)
    except CalamineError as error:
        raise ShipmonError(_DAMAGED.format(error)) from None
    ranges = sheet.merged_cell_ranges or []
    if _runs_across(rows):
        rows = [list(column) for column in zip(*rows, strict=True)]
        ranges = [(first[::-1], last[::-1]) for first, last in ranges]
    merged = [(top, left, right) for (top, left), (_, right) in ranges if right > left]
    layout = find_layout(_texts(rows[:HEAD_ROWS]), merged)
    _fill_merged_downwards(rows, ranges, layout.first_data_row)
    body = [at for at in range(layout.first_data_row, len(rows)) if any(cell != "" for cell in rows[at])]

    def batches(positions: Sequence[int], notes: Notes) -> Iterator[Batch]:
        notes.rows_read += len(body)
        for start in range(0, len(body), _ROWS_AT_ONCE):
            some = body[start : start + _ROWS_AT_ONCE]
            cells = _texts([[rows[at][column] for column in positions] for at in some])
            yield Batch(np.array(some) + 1, columns_of(cells, range(len(positions))))

    sample = sample_of(_texts([rows[at] for at in spread(body)]), len(layout.headers))
    return SourceTable(title, layout.headers, sample, batches, layout.preamble)


def _runs_across(rows: list[list[Any]]) -> bool:
    """Some forms have a column for each day, and the names down the side."""
    is_date = np.array([[hasattr(cell, "year") for cell in row] for row in rows[:HEAD_ROWS]], dtype=bool)
    return is_date.size > 0 and is_date.sum(axis=1).max() > max(2, is_date.sum(axis=0).max(), is_date.shape[1] / 2)


def _fill_merged_downwards(rows: list[list[Any]], ranges: Sequence[Any], first_data_row: int) -> None:
    """A date merged over several rows belongs to each. A number is left alone: it may be an amount."""
    for (top, left), (bottom, _) in ranges:
        if first_data_row <= top < len(rows) and left < len(rows[top]) and hasattr(rows[top][left], "year"):
            for row in rows[top : bottom + 1]:
                row[left] = rows[top][left]


def _texts(rows: Sequence[Sequence[Any]]) -> list[list[str]]:
    return [[_text(cell) for cell in row] for row in rows]


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        text = repr(cell).removesuffix(".0")
        return text + "0" if text[-4:-3] == "." else text  # So that 5.125 is never taken for thousands.
    if isinstance(cell, timedelta):
        minutes = round(cell.total_seconds() / 60)
        return f"{minutes // 60}:{minutes % 60:02}"
    if isinstance(cell, datetime):
        if cell.year <= 1904:  # A day or more of hours, in a cell formatted as a time of day.
            return _text(cell - datetime(1899, 12, 31))
        if cell.microsecond >= 998_000:
            return str(cell.replace(microsecond=0) + timedelta(seconds=1))
    return str(cell)
