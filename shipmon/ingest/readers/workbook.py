"""Excel workbooks, one table for each sheet."""

import io
import re
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import partial
from itertools import pairwise
from typing import IO, Any

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from shipmon.errors import ShipmonError
from shipmon.ingest import limits
from shipmon.ingest.notes import Notes
from shipmon.ingest.readers.layout import LayoutFinder, find_layout
from shipmon.ingest.readers.table import HEAD_ROWS, Batch, SourceTable, columns_of, sample_of, spread
from shipmon.ingest.readers.unpack import DAMAGE, Source

_ROWS_AT_ONCE = 50_000
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_WHOLE_CELL = re.compile(_FILLED_CELL.pattern + rb".*?</(?:\w+:)?c>", re.DOTALL)
_DAMAGED = "It is damaged, locked with a password, or not a workbook ({}). Save it again as xlsx or CSV."
# Judgements: a few cells beyond this many empty rows or columns are not part of the table.
_EMPTY_ROWS, _EMPTY_COLUMNS, _MOST_STRAYS = 1_000, 100, 20


def sheets(source: Source, find: LayoutFinder = find_layout) -> dict[str, Callable[[], SourceTable]]:
    """How to read each sheet, by its name. Hidden sheets come last."""
    try:
        with source.open() as stream:
            content, strays = _without_strays(stream) if zipfile.is_zipfile(stream) else (stream, [])
            content.seek(0)
            book = CalamineWorkbook.from_filelike(content)
    except (CalamineError, *DAMAGE) as error:
        raise ShipmonError(_DAMAGED.format(error)) from None
    warnings = (f"Cells far outside the table are not read: {', '.join(strays)}.",) if strays else ()
    hidden = {sheet.name: sheet.visible != SheetVisibleEnum.Visible for sheet in book.sheets_metadata}

    def read(name: str, title: str) -> SourceTable:
        return replace(_read_sheet(book, name, title, find), hidden=hidden[name], warnings=warnings)

    names = {f"{source.name}/{name}".lstrip("/"): name for name in sorted(hidden, key=hidden.__getitem__)}
    return {title: partial(read, name, title) for title, name in names.items()}


def _without_strays(stream: IO[bytes]) -> tuple[IO[bytes], list[str]]:
    """The workbook without cells far outside its tables, and their addresses.

    The reader sets aside memory for the whole rectangle that a sheet's cells span, so that is measured first.
    """
    with zipfile.ZipFile(stream) as archive:
        names = [name for name in archive.namelist() if "worksheets/" in name and name.endswith(".xml")]
        extents = {name: extent for name in names if (extent := _table_extent(archive, name))}
        if not extents:
            return stream, []
        strays: list[str] = []

        def kept(cell: re.Match[bytes], rows: int, columns: int) -> bytes:
            if int(cell[2]) <= rows and _column_number(cell[1]) <= columns:
                return cell[0]
            strays.append((cell[1] + cell[2]).decode())
            return b""

        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as trimmed:
            for name in archive.namelist():
                content = archive.read(name)
                if name in extents:
                    content = _WHOLE_CELL.sub(partial(kept, rows=extents[name][0], columns=extents[name][1]), content)
                trimmed.writestr(name, content)
    return copy, strays


def _table_extent(archive: zipfile.ZipFile, name: str) -> tuple[int, int] | None:
    """The table's last row and column, or None if no cell strays beyond them."""
    in_row: Counter[bytes] = Counter()
    in_column: Counter[bytes] = Counter()
    rest = b""
    with archive.open(name) as sheet:
        while chunk := sheet.read(limits.MB):
            text, tag, rest = (rest + chunk).rpartition(b"<")  # The last tag may be cut short.
            rest = tag + rest[-limits.MB :]
            cells = _FILLED_CELL.findall(text)
            in_column.update(column for column, _ in cells)
            in_row.update(row for _, row in cells)
    rows = {int(row): count for row, count in in_row.items()}
    columns = {_column_number(letters): count for letters, count in in_column.items()}
    extent = _last_before_strays(rows, _EMPTY_ROWS), _last_before_strays(columns, _EMPTY_COLUMNS)
    limits.require(extent[1], limits.COLUMNS, "columns")
    limits.require(extent[0] * extent[1], limits.SHEET_CELLS, "cells in one sheet")
    return None if extent == (max(rows, default=0), max(columns, default=0)) else extent


def _last_before_strays(counts: dict[int, int], gap: int) -> int:
    places, beyond = sorted(counts), sum(counts.values())
    for place, following in pairwise(places):
        beyond -= counts[place]
        if following - place > gap and beyond <= _MOST_STRAYS:
            return place
    return max(places, default=0)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters[:8])))


def _read_sheet(book: CalamineWorkbook, name: str, title: str, find: LayoutFinder) -> SourceTable:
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
    layout = find(_texts(rows[:HEAD_ROWS]), merged)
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
    if isinstance(cell, date) and cell.year <= 1904:  # A day or more of hours, in a cell formatted as a time of day.
        moment = cell if isinstance(cell, datetime) else datetime(cell.year, cell.month, cell.day)
        return _text(moment - (datetime(1904, 1, 1) if cell.year == 1904 else datetime(1899, 12, 31)))
    if isinstance(cell, datetime) and cell.microsecond >= 998_000:
        return str(cell.replace(microsecond=0) + timedelta(seconds=1))
    return str(cell)
