"""Parquet files. Numbers and times keep their types; all else is read as text."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from shipmon.errors import ShipmonError
from shipmon.ingest import limits
from shipmon.ingest.notes import Notes
from shipmon.ingest.readers.layout import unique_headers
from shipmon.ingest.readers.table import HEAD_ROWS, Batch, Header, SourceTable
from shipmon.ingest.readers.unpack import Source

_ROWS_AT_ONCE = 100_000


def read_parquet(source: Source) -> SourceTable:
    with _opened(source) as file:
        names = file.schema_arrow.names
        limits.require(len(names), limits.COLUMNS, "columns")
        limits.require(file.metadata.num_rows, limits.ROWS, "rows")
        groups = [file.metadata.row_group(at) for at in range(file.num_row_groups)]
        limits.require_size(sum(group.total_byte_size for group in groups), limits.UNPACKED_BYTES, "unpacks to")
        if len(set(names)) < len(names):
            raise ShipmonError("Two of its columns have the same name. Rename one.")
        if not file.metadata.num_rows:
            raise ShipmonError("It has no rows of data.")
        head = next(file.iter_batches(HEAD_ROWS))
        sample = [_sample(_plain(column)) for column in head.columns]

    def batches(positions: Sequence[int], notes: Notes) -> Iterator[Batch]:
        with _opened(source) as file:
            limits.require(file.metadata.num_rows * len(positions), limits.VALUES, "values to read")
            first = 1
            for batch in file.iter_batches(_ROWS_AT_ONCE, columns=[names[at] for at in positions]):
                notes.rows_read += len(batch)
                yield Batch(first + np.arange(len(batch)), [_plain(batch[names[at]]) for at in positions])
                first += len(batch)

    return SourceTable(source.name, unique_headers([Header(name.strip(), (name,)) for name in names]), sample, batches)


@contextmanager
def _opened(source: Source) -> Iterator[pq.ParquetFile]:
    try:
        with source.open() as stream:
            yield pq.ParquetFile(stream)
    except (pa.ArrowException, OSError) as error:
        cause = str(error).partition("\n")[0].rstrip(".")
        raise ShipmonError(f"It is a damaged Parquet file ({cause}). Get a fresh copy.") from None


def _plain(column: pa.Array) -> pa.Array:
    kind = column.type
    if pa.types.is_timestamp(kind):
        return column
    if pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind):
        return column.cast(pa.float64(), safe=False)
    try:
        return column.cast(pa.string())
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid):  # Lists, structures and raw bytes.
        return pa.nulls(len(column), pa.string())


def _sample(column: pa.Array) -> list[str]:
    if pa.types.is_floating(column.type):
        return [f"{value:.4f}".removesuffix(".0000") for value in column.drop_null().to_pylist() if value == value]
    return [text for cell in column.drop_null().cast(pa.string()).to_pylist() if (text := cell.strip())]
