"""CSV and its kin. Regular blocks go through Arrow's parser; only a ragged one is split line by line."""

import csv
import re
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.csv as arrow_csv

from shipmon.errors import ShipmonError
from shipmon.ingest import limits
from shipmon.ingest.notes import Notes
from shipmon.ingest.readers import text
from shipmon.ingest.readers.layout import LayoutFinder, find_layout, is_value
from shipmon.ingest.readers.table import HEAD_ROWS, Batch, SourceTable, columns_of, sample_of, spread
from shipmon.ingest.readers.unpack import Source

T = TypeVar("T")

_SMALL_BLOCK_CHARS = 100_000
_SEPARATORS = ",;\t|"
_GAP = re.compile(r"(?<=\S) +(?!\d\d?:\d\d)(?=\S)")  # A time of day stays with its date.
_ANY_GAP = re.compile(r"(?<=\S) +(?=\S)")
_WIDE_GAP = re.compile(r"(?<=\S) {2,}(?=\S)")


def read_delimited(source: Source, encoding: str | None, find: LayoutFinder = find_layout) -> SourceTable:
    encoding = text.detect_encoding(source, encoding)
    with closing(text.blocks(source, encoding)) as blocks:  # type: ignore[type-var]
        lines = next(blocks, (1, ""))[1].split("\n")
    longest = max(lines[:HEAD_ROWS], key=len)
    limits.require(len(longest), limits.LINE_CHARS, "characters in one line")
    limits.require(max(map(longest.count, _SEPARATORS)) + 1, limits.COLUMNS, "columns")
    separator, gap = _separator([line for line in lines[:HEAD_ROWS] if line.strip()])
    if gap:
        lines = [gap.sub(separator, line) for line in spread(lines)]
    head = list(_rows(lines[:HEAD_ROWS], separator, max(line.count(separator) for line in lines[:HEAD_ROWS]) + 1))
    layout = find([cells for _, cells in head], ())
    skipped = head[layout.first_data_row][0]
    rows = [cells for _, cells in _rows(spread(lines[skipped:]), separator, len(layout.headers))]
    body = _Body(source, encoding, separator, gap, skipped, len(layout.headers))
    sample = sample_of(rows, body.width)
    return SourceTable(source.name, layout.headers, sample, body.batches, layout.preamble, separator)


def _separator(lines: list[str]) -> tuple[str, re.Pattern[str] | None]:
    """The separator that yields the most numbers and dates, or else a pattern for gaps between aligned columns."""
    probe = lines[:10] + lines[10:][-20:]

    def score(separator: str, probe: list[str]) -> tuple[int, int]:
        rows = [cells for _, cells in _rows(probe, separator, 2) if len(cells) > 1]
        return sum(is_value(cell) for cells in rows for cell in cells[:50]), len(rows)

    best = max(_SEPARATORS, key=lambda separator: score(separator, probe))
    counts = {line.count(best) for line in probe}
    if score(best, probe)[0] or not probe or (len(counts) == 1 and counts != {0}):
        return best, None
    for gap in (_WIDE_GAP, _GAP, _ANY_GAP):
        widths = [len(gap.split(line)) for line in lines]
        labelled = [width for line, width in zip(lines, widths, strict=True) if not is_value(line.split()[0])]
        if widths[-1] > 2 and widths[-1] in labelled:
            return "\t", gap
    return best, None


def _rows(lines: Sequence[str], separator: str, width: int) -> Iterator[tuple[int, list[str]]]:
    """Each row's first line, counted from 0, and its cells. A quote that is never closed costs its own line only."""
    at = 0
    while at < len(lines):
        cells, span = lines[at].split(separator), 1
        if '"' in lines[at]:
            window = lines[at : at + text.MAX_LINES_IN_CELL]
            reader = csv.reader((line + "\n" for line in window), delimiter=separator, skipinitialspace=True)
            try:
                quoted = next(reader)
            except csv.Error:  # A cell too long to be real.
                quoted = cells
            swallowed = window[1 : reader.line_num]
            if not any('"' not in line and line.count(separator) >= width - 1 for line in swallowed):
                cells, span = quoted, reader.line_num
        yield at, cells
        at += span


def _one_ahead(items: Iterator[T]) -> Iterator[T]:
    """Each item, once the one after it has been fetched."""
    held: list[T] = []
    for item in items:
        yield from held
        held = [item]
    yield from held


@dataclass(frozen=True)
class _Body:
    source: Source
    encoding: str
    separator: str
    gap: re.Pattern[str] | None
    skipped_lines: int
    width: int

    def batches(self, positions: Sequence[int], notes: Notes) -> Iterator[Batch]:
        """Arrow splits the next block in a second thread, while the caller turns this one into numbers."""
        with ThreadPoolExecutor(1) as thread:
            started = ((*each, thread.submit(self._regular, *each, positions)) for each in self._blocks())
            for line, block, regular in _one_ahead(started):
                batch = regular.result()
                for piece in [batch] if batch else self._pieces(line, block, positions, notes):
                    notes.rows_read += len(piece.lines)
                    yield piece

    def _blocks(self) -> Iterator[tuple[int, str]]:
        for line, block in text.blocks(self.source, self.encoding):
            if line == 1:
                line, block = 1 + self.skipped_lines, block.split("\n", self.skipped_lines)[-1]
            yield line, self.gap.sub(self.separator, block) if self.gap else block

    def _pieces(self, line: int, block: str, positions: Sequence[int], notes: Notes) -> Iterator[Batch]:
        """An irregular block is halved, so that one bad row slows down only its neighbours."""
        cut = block.find("\n", len(block) // 2) + 1
        if _SMALL_BLOCK_CHARS < cut < len(block) and block.count('"', 0, cut) % 2 == 0:
            for first, half in ((line, block[:cut]), (line + block.count("\n", 0, cut), block[cut:])):
                batch = self._regular(first, half, positions)
                yield from [batch] if batch else self._pieces(first, half, positions, notes)
        else:
            yield self._ragged(line, block, positions, notes)

    def _regular(self, line: int, block: str, positions: Sequence[int]) -> Batch | None:
        if f'{self.separator} "' in block[:10_000]:  # Arrow would take the quote for part of the cell.
            return None
        first = block[: block.find("\n")]
        width = self.width + (first.endswith(self.separator) and first.count(self.separator) == self.width)
        names, content = [str(at) for at in range(width)], block.rstrip("\n").encode()
        wanted = [names[at] for at in positions] + names[self.width :]
        try:
            table = arrow_csv.read_csv(
                pa.BufferReader(content),
                arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=len(content) + 1),
                arrow_csv.ParseOptions(delimiter=self.separator),
                arrow_csv.ConvertOptions(
                    include_columns=wanted,
                    column_types=dict.fromkeys(wanted, pa.string()),
                    null_values=[""],
                    strings_can_be_null=True,
                    check_utf8=False,
                ),
            )
        except pa.ArrowInvalid:
            return None
        ends = np.flatnonzero(np.frombuffer(content, np.uint8) == ord("\n"))
        lengths = np.diff(ends, prepend=-1, append=len(content)) - 1
        cells, beyond = table.columns[: len(positions)], table.columns[len(positions) :]
        lines = line + np.flatnonzero(lengths)
        if len(lines) != table.num_rows or width - 1 in lengths or any(c.null_count < len(c) for c in beyond):
            return None
        return Batch(lines, [column.combine_chunks() for column in cells])

    def _ragged(self, line: int, block: str, positions: Sequence[int], notes: Notes) -> Batch:
        lines = block.split("\n")
        numbers, rows, long = [], [], []
        short: list[int] = []
        for at, cells in _rows(lines, self.separator, self.width):
            if not any(map(str.strip, cells)):
                continue
            if any(map(str.strip, cells[self.width :])):
                long.append(at)
                continue
            if len(cells) < self.width and any(map(is_value, cells)):
                if at == len(lines) - 1 and not short:
                    notes.rows_read += 1
                    notes.set_aside(np.array([line + at]), lines[-1:], "the file ends in the middle of it")
                    continue
                short.append(at)
            numbers.append(line + at)
            rows.append(cells)
        if len(long) > len(rows):
            raise ShipmonError(
                f"Most rows, such as line {line + long[0]}, have more cells than the header's {self.width}. "
                "If the decimal mark is also the separator, export again with another of either."
            )
        notes.rows_read += len(long)
        notes.set_aside(line + np.array(long), (lines[at] for at in long), "more cells than the header has")
        if short and not any(warning.startswith("Some rows") for warning in notes.warnings):
            notes.warn(f"Some rows, such as line {line + short[0]}, end early. Their last columns are left empty.")
        return Batch(np.array(numbers, dtype=np.int64), columns_of(rows, positions))
