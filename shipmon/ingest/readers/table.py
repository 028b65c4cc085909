"""A table whose header has been found, whatever kind of file it came from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from shipmon.errors import ShipmonError
from shipmon.ingest.notes import Notes

HEAD_ROWS = 400
"""The header must be within this many rows. As many again, spread out, make up the sample."""


class NoTable(ShipmonError):
    """The file or sheet holds no table. In an archive or a workbook, such a one is passed over."""


@dataclass(frozen=True)
class Header:
    """`name` is unique and is what the user calls the column. `rows` are its header's cells from the top down."""

    name: str
    rows: tuple[str, ...]
    unit: str = ""


@dataclass(frozen=True)
class Batch:
    """Some rows of the columns that were asked for: text, null where empty, unless the file has types."""

    lines: np.ndarray
    cells: list[pa.Array]
    cell_lines: list[np.ndarray] | None = None
    """Each cell's own line, where one row is put together from many."""


@dataclass(frozen=True)
class SourceTable:
    """`sample` holds some filled cells of each column. `batches` reads the columns with the given positions."""

    name: str
    headers: list[Header]
    sample: list[list[str]]
    batches: Callable[[Sequence[int], Notes], Iterator[Batch]]
    preamble: str = ""
    separator: str = ""
    hidden: bool = False
    warnings: tuple[str, ...] = ()

    @property
    def names(self) -> list[str]:
        return [header.name for header in self.headers]


def columns_of(rows: Sequence[Sequence[str]], positions: Sequence[int]) -> list[pa.Array]:
    """Rows of text as columns, with short rows padded."""
    return [
        pa.array([(row[at].strip() or None) if at < len(row) else None for row in rows], pa.string())
        for at in positions
    ]


def sample_of(rows: Sequence[Sequence[str]], width: int) -> list[list[str]]:
    return [[cell for row in rows if at < len(row) and (cell := row[at].strip())] for at in range(width)]


def spread(items: Sequence) -> list:
    """The first items, then some at even steps to the end."""
    half = HEAD_ROWS // 2
    return [*items[:half], *items[half :: max(1, len(items) // half)]]
