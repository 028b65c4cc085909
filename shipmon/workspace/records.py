"""Records as Parquet, and how several imports become one table."""

import hashlib
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from shipmon.fields import FIELDS, TEXT_FIELDS, TIME_DTYPE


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


def _microseconds(frame: pd.DataFrame) -> np.ndarray:
    return frame["time"].to_numpy("datetime64[us]").view("int64")


def digest(records: pd.DataFrame) -> str:
    """The same for equal records, however their file was spelled."""
    total = hashlib.sha256(np.ascontiguousarray(_microseconds(records)).data)
    for name in records.columns[1:]:
        total.update(name.encode())
        if name in TEXT_FIELDS:
            total.update("\0".join(records[name].fillna("")).encode())
        else:
            values = records[name].to_numpy()
            total.update(np.where(np.isnan(values), np.nan, values).data)  # NaN has many bit patterns
    return total.hexdigest()


def write(records: pd.DataFrame, path: Path) -> None:
    with path.open("wb") as file:
        pq.write_table(pa.Table.from_pandas(records, preserve_index=False), file)


def read(source: Path | bytes, columns: Sequence[str] | None) -> pd.DataFrame:
    """`time` and `columns`, by default all but the texts. Column by column, so a large log is never in memory twice."""
    wanted = {"time", *(FIELDS if columns is None else columns)}
    with pq.ParquetFile(pa.BufferReader(source) if isinstance(source, bytes) else source) as file:
        names = [name for name in file.schema_arrow.names if name in wanted]
        frame = pd.DataFrame({name: file.read([name]).column(0).to_pandas() for name in names}, copy=False)
    pa.default_memory_pool().release_unused()
    return frame


def merge(frames: list[pd.DataFrame]) -> pd.DataFrame:
    """One table from imports in the order they were made, which it empties as it goes.

    At one time the later value wins, field by field, and a missing value hides nothing. Records that share a time
    within an import are all kept: the second of one import meets the second of another.
    """
    if not frames:
        return pd.DataFrame({"time": pd.Series(dtype=TIME_DTYPE)})
    if len(frames) == 1:
        return frames[0]
    times, rows = _rows_of([_microseconds(frame) for frame in frames])
    merged = {"time": pd.Series(times.view("datetime64[us]")).dt.tz_localize("UTC")}
    for name in (*FIELDS, *TEXT_FIELDS):
        if holders := [(frame, row) for frame, row in zip(frames, rows, strict=True) if name in frame]:
            merged[name] = column = np.full(len(times), np.nan, dtype=object if name in TEXT_FIELDS else float)
            for frame, row in holders:
                values = frame.pop(name).to_numpy()
                known = pd.notna(values)
                column[row[known]] = values[known]
    return pd.DataFrame(merged, copy=False)


def _rows_of(times: list[np.ndarray]) -> tuple[np.ndarray, list[np.ndarray]]:
    """The merged times, and for each import the merged row of each of its records."""
    time = np.concatenate(times)
    repeat = np.concatenate([np.arange(len(each)) - np.searchsorted(each, each) for each in times])
    order = np.lexsort((repeat, time))
    time, repeat = time[order], repeat[order]
    new = np.r_[True, (time[1:] != time[:-1]) | (repeat[1:] != repeat[:-1])]
    row = np.empty_like(order)
    row[order] = np.cumsum(new) - 1
    return time[new], np.split(row, np.cumsum([len(each) for each in times])[:-1])
