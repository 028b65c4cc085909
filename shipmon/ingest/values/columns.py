"""The columns that have a meaning, loaded as numbers."""

import difflib
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

import numpy as np
import pyarrow as pa

from shipmon.errors import ShipmonError
from shipmon.ingest.headers.quantities import SPEEDS, TEXTS, TIME_PARTS, Quantity
from shipmon.ingest.headers.recognise import Meaning, snake
from shipmon.ingest.headers.units import Unit
from shipmon.ingest.notes import ColumnReport, Notes
from shipmon.ingest.numbers import NumberStyle
from shipmon.ingest.readers.table import SourceTable
from shipmon.ingest.values.cells import text_reader


class SetAside(StrEnum):
    """Why an amount in the file is not in the records."""

    UNTIMED = "no readable time"
    FUTURE = "dated in the future"
    COPY = "a copy of another row"
    REPEATED = "repeated on the rows of one report"
    CORRECTED = "a later row has the same time"
    OVER_A_GAP = "counted over a gap in the log"


@dataclass(eq=False)
class SourceColumn:
    """`values` are as in the file until the column's `unit` is resolved, and in the field's unit after."""

    position: int
    name: str
    meaning: Meaning
    values: np.ndarray = field(default_factory=lambda: np.empty(0))
    lines: np.ndarray = field(default_factory=lambda: np.empty(0, dtype=np.int64))
    unreadable: list[tuple[np.ndarray, pa.Array]] = field(default_factory=list)
    """For each batch, the lines and texts of the cells that are not numbers."""
    unit: Unit | None = None
    assumed: bool = False
    is_counter: bool = False
    density_t_per_m3: float = 1.0
    remarks: list[str] = field(default_factory=list)
    """Assumptions to report if the column is used."""
    shares: dict[str, np.ndarray] = field(default_factory=dict)
    """Each fuel's share of each row, where another column names the fuel."""
    untyped: list[str] = field(default_factory=list)
    """The names in that column that are no known fuel."""
    amounts: np.ndarray | None = None
    """For amounts per report: each row's tonnes, miles or kWh. `amount_factor` converts a cell to them."""
    amount_factor: float = 1.0
    dropped: dict[SetAside, float] = field(default_factory=dict)
    """The sums of the cells that were set aside."""

    def count_out(self, rows: np.ndarray, reason: SetAside) -> None:
        if self.quantity.dimension in ("fuel", "distance"):
            cells = self.values[rows]
            self.dropped = self.dropped | {reason: self.dropped.get(reason, 0) + float(cells[cells > 0].sum())}

    def in_file(self) -> np.ndarray | None:
        """Each row's amount, followed by the amount that was set aside for each reason in `SetAside`."""
        if self.amounts is None:
            return None
        return np.r_[self.amounts, [self.amount_factor * self.dropped.get(reason, 0) for reason in SetAside]]

    @property
    def quantity(self) -> Quantity:
        return self.meaning.quantity

    @property
    def has_guessed_unit(self) -> bool:
        """Degrees and revolutions a minute go without saying."""
        return self.meaning.unit is None and self.unit is not None and self.unit.name not in ("", "deg", "rpm")

    @property
    def ideas(self) -> frozenset[str]:
        return self.meaning.phrase.ideas


@dataclass
class Loaded:
    """`texts` holds the time's parts and other columns that are not numbers, by what they are."""

    lines: np.ndarray
    columns: list[SourceColumn]
    texts: dict[str, pa.Array]
    has_row_per_fuel: bool = False

    def count_out(self, rows: np.ndarray, reason: SetAside) -> None:
        for column in self.columns:
            column.count_out(rows, reason)

    @property
    def time_cells(self) -> pa.Array:
        """The first of the columns that make up the time."""
        return self.texts["time" if "time" in self.texts else "year"]

    def copy(self, rows: np.ndarray) -> "Loaded":
        """These rows, sharing no array with the original."""
        copied = Loaded(self.lines, [replace(column, remarks=[]) for column in self.columns], self.texts)
        copied._take(rows)
        return copied

    def keep(self, rows: np.ndarray) -> None:
        """Keep these rows, in this order."""
        if len(rows) < len(self.lines) or (np.diff(rows) <= 0).any():
            self._take(rows)

    def _take(self, rows: np.ndarray) -> None:
        kept = self.lines[rows]
        for column in self.columns:
            column.values = column.values[rows]
            column.shares = {fuel: share[rows] for fuel, share in column.shares.items()}
            column.lines = kept if column.lines is self.lines else column.lines[rows]
        self.lines = kept
        self.texts = {part: cells.take(rows) for part, cells in self.texts.items()}


def find_column(names: Sequence[str], wanted: str) -> int | None:
    """By its name as it is, else in any letter case, else without a unit in brackets at the end of either."""
    for spelling in (str, snake, lambda name: snake(re.sub(r"[(\[][^(\[]*[)\]]\s*$", "", name))):
        found = [at for at, name in enumerate(names) if spelling(name) == spelling(wanted)]
        if len(found) == 1:
            return found[0]
    return None


def require_columns(wanted: Iterable[str], tables: Sequence[Sequence[ColumnReport]]) -> None:
    """Each column that the user names must be in one of the tables."""
    headers = [[column.name for column in table] for table in tables]
    for name in wanted:
        if all(find_column(names, name) is None for names in headers):
            close = difflib.get_close_matches(name, headers[0], 1, 0.5)
            hint = f"Did you mean '{close[0]}'?" if close else f"The columns are: {', '.join(headers[0][:30])}."
            raise ShipmonError(f"There is no column '{name}'. {hint}")


def load(
    table: SourceTable, meanings: Mapping[int, Meaning], texts: Mapping[str, int], decimal: str | None, notes: Notes
) -> Loaded:
    """Read the numeric columns and those in `texts`, in one pass that never holds the whole file as text."""
    columns = [
        SourceColumn(at, table.headers[at].name, meaning)
        for at, first in meanings.items()
        for meaning in filter(None, (first, first.second))
        if meaning.quantity.name not in (*TIME_PARTS, *TEXTS) and at not in texts.values()
    ]
    speeds = (cell for column in columns if column.quantity.name in SPEEDS for cell in table.sample[column.position])
    style = NumberStyle.of([table.sample[column.position] for column in columns], table.separator, decimal, speeds)
    readers = [text_reader(column.quantity, column.meaning.unit) for column in columns]
    values = [bytearray() for _ in columns]  # These grow in place. Joining pieces would take twice the memory.
    lines, text_cells = [], []
    positions = list(dict.fromkeys([*(column.position for column in columns), *texts.values()]))
    for batch in table.batches(positions, notes):
        lines.append(batch.lines)
        cells = dict(zip(positions, batch.cells, strict=True))
        text_cells.append([cells[at] for at in texts.values()])
        for at, column in enumerate(columns):
            numbers, bad = style.read(cells[column.position], column.name, readers[at])
            values[at] += numbers.data
            if batch.cell_lines:
                column.lines = batch.cell_lines[positions.index(column.position)]
            if len(bad):
                own_lines = column.lines if batch.cell_lines else batch.lines
                column.unreadable.append((own_lines[bad], cells[column.position].take(bad)))
    all_lines = np.concatenate(lines)
    for column, buffer in zip(columns, values, strict=True):
        column.values = np.frombuffer(buffer)
        column.lines = column.lines if len(column.lines) else all_lines
    joined = (pa.concat_arrays(cells) for cells in zip(*text_cells, strict=True))
    return Loaded(all_lines, columns, dict(zip(texts, joined, strict=True)))
