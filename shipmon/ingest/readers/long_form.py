"""Logs with one row per signal, turned into one column per signal."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from shipmon.ingest import limits
from shipmon.ingest.headers.phrase import is_unit, knows, words_of
from shipmon.ingest.headers.recognise import recognise
from shipmon.ingest.notes import Notes
from shipmon.ingest.readers.layout import is_value, unique_headers
from shipmon.ingest.readers.table import HEAD_ROWS, Batch, Header, SourceTable
from shipmon.ingest.times.stamps import is_counted, is_stamp

_MOST_COLUMNS = 6
_VALUE = re.compile(
    r"((signal|tag|sensor|measured|numeric|data|avg|mean) )?(value|val|reading|wert|measurement)( \w+)?"
)
_SIGNAL = re.compile(
    r"((data|measurement) )?(signal|tag|parameter|param|variable|sensor|channel|metric|field|quantity|measurement|point"
    r"|item|key|name|description|label) ?(name|id|code|description|type)?"
)
_UNIT = re.compile(r"((\w+) )?(units?|uom|einheit)( of measure(ment)?)?")


def find_long_form(table: SourceTable) -> tuple[int, int, int | None] | None:
    """The positions of the signal's name, its value and its unit, if the table has that form."""
    labels = [" ".join(words_of("".join(header.rows[-1:]))) for header in table.headers]

    def matching(pattern: re.Pattern[str]) -> list[int]:
        return [at for at, label in enumerate(labels) if pattern.fullmatch(label) and table.sample[at]]

    values = [at for at in matching(_VALUE) if any(map(is_value, table.sample[at]))]
    signals = [at for at in matching(_SIGNAL) if at not in values]
    if (not values or not signals) and len(labels) <= _MOST_COLUMNS:  # Then by what the cells hold.
        signals = [at for at, cells in enumerate(table.sample) if _names_signals(cells)]
        values = [at for at, cells in enumerate(table.sample) if _holds_numbers(cells) and not knows(labels[at])]
    if not values or not signals:
        return None

    units = matching(_UNIT) or [
        at
        for at, cells in enumerate(table.sample)
        if at not in signals and 2 * sum(map(is_unit, cells[:50])) > len(cells[:50])
    ]

    def descriptiveness(at: int) -> tuple[int, int]:
        names = set(table.sample[at])
        return sum(not is_value(name) for name in names), sum(name.count(" ") for name in names)

    return max(signals, key=descriptiveness), values[0], next(iter(units), None)


def _holds_numbers(cells: list[str]) -> bool:
    """Times do not count, though they may be written as numbers."""
    numbers = [cell for cell in cells[:50] if is_value(cell) and not is_stamp(cell)]
    return bool(numbers) and not all(is_counted(cell) and len(cell) >= 8 for cell in numbers)


def _names_signals(cells: list[str]) -> bool:
    meanings = (
        recognise(Header(name, (name,))) for name in set(cells[:50]) if not is_value(name) and not is_unit(name)
    )
    return len({meaning.quantity.name for meaning in meanings if meaning}) >= 2


def widen(table: SourceTable, form: tuple[int, int, int | None], keys: Sequence[int]) -> SourceTable:
    """One row for each combination of the `keys` columns, which hold the time and perhaps the ship."""
    signal_at, value_at, unit_at = form
    earlier = Notes()
    naming = [signal_at] if unit_at is None else [signal_at, unit_at]
    batches = list(table.batches([value_at, *keys, *naming], earlier))
    lines = np.concatenate([batch.lines for batch in batches])
    values, *rest = (pa.chunked_array(cells) for cells in zip(*(batch.cells for batch in batches), strict=True))
    key_cells, name_cells = rest[: len(keys)], rest[len(keys) :]
    row, row_starts = _groups(key_cells)
    signal, signal_starts = _groups(name_cells)
    limits.require(len(signal_starts), limits.COLUMNS, "signals")
    labels = [[cells[int(at)].cast(pa.string()).as_py() or "" for cells in name_cells] for at in signal_starts]
    # Spellings that differ only in case, spaces or punctuation are one signal.
    same = pd.factorize(pd.Series([repr([words_of(text) for text in label]) for label in labels]))[0]
    signal, labels = same[signal], [labels[at] for at in np.unique(same, return_index=True)[1]]
    by_signal = np.split(np.argsort(signal, kind="stable"), np.cumsum(np.bincount(signal))[:-1])
    headers = unique_headers([*(table.headers[at] for at in keys), *_signal_headers(labels)])

    def column(at: int, notes: Notes) -> tuple[pa.Array, np.ndarray]:
        if at < len(keys):
            return key_cells[at].take(row_starts).combine_chunks(), lines[row_starts]
        own = by_signal[at - len(keys)]
        source = np.full(len(row_starts), -1)
        source[row[own]] = own
        overridden = own[source[row[own]] != own]
        notes.set_aside(lines[overridden], values.take(overridden), "a later row has the same time and signal")
        return values.take(pa.array(source, mask=source < 0)).combine_chunks(), lines[source]

    def read(positions: Sequence[int], notes: Notes) -> Iterator[Batch]:
        notes.rows_read += earlier.rows_read
        notes.problems += earlier.problems
        notes.tally += earlier.tally
        cells, cell_lines = zip(*(column(at, notes) for at in positions), strict=True)
        yield Batch(lines[row_starts], list(cells), list(cell_lines))

    sample = [table.sample[at] for at in keys] + [_sample(values.take(own[:HEAD_ROWS])) for own in by_signal]
    return replace(table, headers=headers, sample=sample, batches=read)


def _groups(columns: Sequence[pa.ChunkedArray]) -> tuple[np.ndarray, np.ndarray]:
    """Each row's group, numbered in order of appearance, and each group's first row."""
    codes = np.zeros(len(columns[0]), dtype=np.int64)
    for cells in columns:
        distinct = pc.unique(cells)
        codes = pd.factorize(codes * len(distinct) + pc.index_in(cells, distinct).to_numpy())[0]
    return codes, np.flatnonzero(np.diff(np.maximum.accumulate(codes), prepend=-1))


def _signal_headers(labels: list[list[str]]) -> list[Header]:
    pairs = [(label[0].strip(), "".join(label[1:]).strip()) for label in labels]
    repeats = Counter(name for name, _ in pairs)
    return [Header(f"{name} ({unit})" if repeats[name] > 1 and unit else name, (name,), unit) for name, unit in pairs]


def _sample(cells: pa.ChunkedArray) -> list[str]:
    return [cell.strip() if isinstance(cell, str) else f"{cell:.4f}" for cell in cells.drop_null().to_pylist()]
