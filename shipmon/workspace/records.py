"""Records as Parquet."""

import hashlib
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from shipmon.arrays import micros
from shipmon.fields import FIELDS, TEXT_FIELDS, TIME_DTYPE

_ROWS_AT_ONCE = 20_000
_ROW_GROUP = 50_000


def standard(records: pd.DataFrame) -> pd.DataFrame:
    """The stored form: time order, fields in their table's order, fixed types."""
    if unknown := set(records.columns) - {"time", *FIELDS, *TEXT_FIELDS}:
        raise ValueError(f"Records hold columns that are not fields: {sorted(unknown)}")
    if records.empty or records["time"].isna().any():
        raise ValueError("An import needs at least one record, and each record a time.")
    types = {"time": TIME_DTYPE} | {name: "float64" for name in FIELDS if name in records}
    types |= {name: "str" for name in TEXT_FIELDS if name in records}
    frame = records[list(types)].astype(types)
    if not frame["time"].is_monotonic_increasing:
        frame = frame.sort_values("time", kind="stable")
    return frame.reset_index(drop=True)


def digest(records: pd.DataFrame) -> str:
    """The same for equal records, however their file was spelled."""
    total = hashlib.sha256(np.ascontiguousarray(micros(records)).data)
    for name in records.columns[1:]:
        total.update(name.encode())
        if name in TEXT_FIELDS:
            total.update("\0".join(records[name].fillna("")).encode())
        else:
            values = records[name].to_numpy()
            total.update(np.where(np.isnan(values), np.nan, values).data)  # NaN has many bit patterns
    return total.hexdigest()


def write(records: pd.DataFrame, path: Path) -> None:
    """Measured values seldom repeat, so zstd alone is smaller and quicker than Parquet's dictionaries."""
    # Numbers go in as they are, without the copy that would turn each NaN into a null.
    table = pa.table({name: column.to_numpy() if name in FIELDS else column for name, column in records.items()})
    with path.open("wb") as file:
        pq.write_table(table, file, _ROW_GROUP, use_dictionary=False, compression="zstd", write_statistics=["time"])


def read(source: Path | bytes, columns: Sequence[str] | None, since: pd.Timestamp | None = None) -> pd.DataFrame:
    """`time` and `columns`, by default all but the texts. Column by column, so a large log is never in memory twice.

    Rows before `since` may be skipped, a row group at a time.
    """
    wanted = {"time", *(FIELDS if columns is None else columns)}
    with pq.ParquetFile(pa.BufferReader(source) if isinstance(source, bytes) else source) as file:
        names = [name for name in file.schema_arrow.names if name in wanted]
        if file.metadata.num_rows <= _ROWS_AT_ONCE:
            return file.read(names, use_threads=False).to_pandas(ignore_metadata=True, use_threads=False)
        groups = list(range(file.num_row_groups))
        while (
            since is not None
            and len(groups) > 1
            and file.metadata.row_group(groups[0]).column(0).statistics.max < since
        ):
            del groups[0]
        frame = pd.DataFrame(
            {name: file.read_row_groups(groups, [name]).column(0).to_pandas() for name in names}, copy=False
        )
    pa.default_memory_pool().release_unused()
    return frame
