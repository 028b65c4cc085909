"""Finding the header among titles, export details, group names and rows of units."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby

from shipmon.ingest import limits
from shipmon.ingest.headers.phrase import is_unit, knows
from shipmon.ingest.readers.table import Header, NoTable

Row = Sequence[str]
Span = tuple[int, int, int]
"""A merged cell: its row, and its first and last column."""

_MAX_HEADER_ROWS = 5
_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,'’\s]*(e[-+]?\d+)?(\s?[a-z°%][a-z/]{0,4})?", re.IGNORECASE)
_MOMENT = re.compile(
    r"([a-z]{3,9},? )?(\d{1,4}[-/.年] ?\d\d?[-/.月] ?\d{1,4}|\d\d?:\d\d|\d\d?[-. ]*[a-z]{3,9}[-., ]*\d{2,4}"
    r"|[a-z]{3,9}\.? +\d\d?,? \d{2,4}|\d{8}T\d\d)[^,;\t|]*",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Layout:
    headers: list[Header]
    first_data_row: int
    preamble: str


LayoutFinder = Callable[[Sequence[Row], Sequence[Span]], Layout]
"""`find_layout`, or another way to find the header for a table that need hold no numbers."""


def is_value(cell: str) -> bool:
    """Whether it looks like a number, a date or a time."""
    cell = cell.strip()
    return len(cell) < 50 and bool(_NUMBER.fullmatch(cell) or _MOMENT.fullmatch(cell))


def find_layout(rows: Sequence[Row], merged: Sequence[Span] = ()) -> Layout:
    rows = [[_tidy(cell) for cell in row] for row in rows]
    filled = [at for at, row in enumerate(rows) if any(row)]
    if not filled:
        raise NoTable("It is empty.")
    runs = [(labels, list(run)) for labels, run in groupby(filled, key=lambda at: _is_labels(rows[at]))]
    candidates = [run for labels, run in runs[:-1] if labels]
    if len(runs) == 1 and runs[0][0]:
        raise NoTable("It has no rows of data: no line of it holds numbers in columns.")
    run = _best_run(rows, candidates)
    data = [at for at in filled if not run or at > run[-1]]
    used = _header_rows(rows, run) if run else []
    width = max(len(rows[at]) for at in used or data)
    if used and _has_row_names(rows[used[-1]], [rows[at] for at in data]):
        rows, width = [["", *row] if at in used else row for at, row in enumerate(rows)], width + 1
    limits.require(width, limits.COLUMNS, "columns")
    stack = {at: [*rows[at], *[""] * (width - len(rows[at]))] for at in used}
    preamble = "\n".join("\t".join(filter(None, row)) for row in rows[: used[0] if used else 0])
    return Layout(_headers(stack, width, merged), data[0], preamble)


def unique_headers(headers: Sequence[Header]) -> list[Header]:
    """Name the blank ones, and number the repeats."""
    taken: set[str] = set()
    unique = []
    for at, header in enumerate(headers):
        name = stem = header.name or f"Column {at + 1}"
        repeat = 1
        while name in taken:
            repeat += 1
            name = f"{stem} ({repeat})"
        taken.add(name)
        unique.append(Header(name, header.rows, header.unit))
    return unique


def _tidy(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFC", cell[:300]).replace("\ufeff", "").split())


def _is_labels(row: Row) -> bool:
    """A header may number its engines, but holds no dates and no measurements."""
    values = []
    for cell in filter(is_value, row):
        if not is_unit(cell):
            if not re.fullmatch(r"\d\d?", cell):
                return False
            values.append(cell)
    return not values or (3 * len(values) <= sum(map(bool, row)) and sum(map(knows, row)) >= 2)


def _best_run(rows: Sequence[Row], runs: list[list[int]]) -> list[int]:
    """The first run of label rows that scores near the best in width and known words. Later ones are repeats."""

    def score(run: list[int]) -> float:
        cells = {at: cell for row in run[-_MAX_HEADER_ROWS:] for at, cell in enumerate(rows[row]) if cell}
        known = max(sum(map(knows, rows[row][:100])) for row in run[-_MAX_HEADER_ROWS:])
        return min(len(cells), 100) + 2 * known

    scores = [score(run) for run in runs]
    return next((run for run, value in zip(runs, scores, strict=True) if value >= 0.7 * max(scores)), [])


def _header_rows(rows: Sequence[Row], run: list[int]) -> list[int]:
    """The widest row of the run, the rows under it, and the group names straight above it."""
    run = [at for at in run if re.search(r"[^-=_:| ]", "".join(rows[at]))][-_MAX_HEADER_ROWS:] or run[-1:]
    top = widest = max(run, key=lambda at: sum(map(bool, rows[at])))
    left = min(next(at for at, cell in enumerate(rows[row]) if cell) for row in run if row >= widest)
    while top - 1 in run and not _is_title(rows[top - 1], left, sum(map(bool, rows[widest]))):
        top -= 1
    return [at for at in run if at >= top]


def _is_title(row: Row, left: int, header_width: int) -> bool:
    """A title is a lone cell at the table's left edge, or a label there with its value beside it."""
    filled = [at for at, cell in enumerate(row) if cell]
    if any(re.search(r"^#|:( |$)|^sep=", row[at]) for at in filled):
        return True
    if filled == [left, left + 1]:
        return len(row) < header_width or not (knows(row[left]) and knows(row[left + 1]))
    return len(filled) == 1 and filled[0] <= left


def _has_row_names(header: Row, data: Sequence[Row]) -> bool:
    """Some tools number the rows in a first column that has no place in the header."""
    return all(len(row) == len(header) + 1 and row[-1] and row[0].isdigit() for row in data[:-1] or data)


def _headers(stack: dict[int, list[str]], width: int, merged: Sequence[Span]) -> list[Header]:
    unit_rows = [at for at in list(stack)[1:] if _is_units(stack[at])]
    label_rows = [at for at in stack if at not in unit_rows]
    for depth, at in enumerate(label_rows[:-1]):
        spans = [span for span in merged if span[0] == at]
        _spread_groups(stack[at], stack[label_rows[-1]], [stack[row] for row in label_rows[:depth]], spans)
    for row, first, last in merged:
        if row in unit_rows and first < width:
            stack[row][first : last + 1] = [stack[row][first]] * (min(last, width - 1) + 1 - first)
    columns = []
    for column in range(width):
        labels = tuple(dict.fromkeys(filter(None, (stack[at][column] for at in label_rows))))
        columns.append((labels, " ".join(filter(None, (stack[at][column] for at in unit_rows)))))
    repeats = Counter(labels for labels, _ in columns)
    return unique_headers(
        [Header(" ".join([*labels, unit * (repeats[labels] > 1)]).strip(), labels, unit) for labels, unit in columns]
    )


def _is_units(row: Row) -> bool:
    cells = [cell for cell in row if cell.strip("-")]
    units = [cell for cell in cells if is_unit(cell)]
    return 2 * len(units) > len(cells) or (len(units) >= 2 and sum(map(knows, set(cells) - set(units))) <= 1)


def _spread_groups(row: list[str], leaves: Row, above: Sequence[Row], spans: Sequence[Span]) -> None:
    """Give a group's name to each column under it: as far as its cell is merged, else up to the next name."""
    for at in range(1, len(row)):
        if spans:
            reaches = any(first < at <= last for _, first, last in spans)
        else:
            reaches = bool(leaves[at] and leaves[at - 1]) and all(upper[at] == upper[at - 1] for upper in above)
        if reaches and not row[at]:
            row[at] = row[at - 1]
