"""Results as bytes, without pickle: a JSON tree that points into the raw arrays and Arrow tables after it."""

import dataclasses
import importlib
import json
from datetime import date, datetime
from enum import Enum
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from shipmon.arrays import as_times
from shipmon.fields import TIME_DTYPE

_LENGTH_BYTES = 8
_MANY_ROWS = 1_000


@dataclasses.dataclass
class _Blobs:
    pieces: list[Any] = dataclasses.field(default_factory=list)
    size: int = 0

    def add(self, content: Any) -> list[int]:
        self.pieces.append(content)
        self.size += len(content)
        return [self.size - len(content), self.size]


def dumps(value: Any) -> bytes:
    return b"".join(pieces(value))


def pieces(value: Any) -> list[Any]:
    """The buffers that `dumps` joins."""
    blobs = _Blobs()
    tree = json.dumps(_encode(value, blobs)).encode()
    return [len(tree).to_bytes(_LENGTH_BYTES), tree, *blobs.pieces]


def loads(content: bytes | memoryview) -> Any:
    view = memoryview(content)
    end = _LENGTH_BYTES + int.from_bytes(view[:_LENGTH_BYTES])
    return json.loads(bytes(view[_LENGTH_BYTES:end]), object_hook=lambda node: _decode(node, view[end:]))


def _class_name(value: Any) -> str:
    return f"{type(value).__module__}:{type(value).__name__}"


def _encode(value: Any, blobs: _Blobs) -> Any:
    """Every JSON object in the tree is {kind: payload}, so no key of the user's can pass for a kind."""
    match value:
        case Enum():
            return {"enum": [_class_name(value), value.name]}
        case np.datetime64() | np.timedelta64():
            return {"scalar": _encode(np.array(value), blobs)}
        case np.generic():
            return value.item()
        case None | bool() | int() | float() | str():
            return value
        case list():
            return [_encode(item, blobs) for item in value]
        case tuple() | frozenset() if not hasattr(value, "_fields"):
            return {type(value).__name__: _encode(list(value), blobs)}
        case dict():
            return {"dict": [[_encode(key, blobs), _encode(item, blobs)] for key, item in value.items()]}
        case datetime():
            return {"time": value.isoformat()}
        case date():
            return {"day": value.isoformat()}
        case pd.Timedelta():
            return {"span": value.isoformat()}
        case np.ndarray() if not value.dtype.hasobject:
            return {"array": [value.dtype.str, value.shape, blobs.add(value.tobytes())]}
        case pd.Series():
            return {"series": [_encode(value.name, blobs), _encode(value.to_frame("values"), blobs)]}
        case pd.DataFrame() if len(value) >= _MANY_ROWS and _is_plain(value):
            return {"columns": [[name, _encode(_as_array(column), blobs)] for name, column in value.items()]}
        case pd.DataFrame():
            table, sink = pa.Table.from_pandas(value, nthreads=1), pa.BufferOutputStream()
            with pa.ipc.new_stream(sink, table.schema) as writer:
                writer.write_table(table)
            return {"frame": blobs.add(sink.getvalue())}
        case _ if dataclasses.is_dataclass(value):
            parts = {spec.name: getattr(value, spec.name) for spec in dataclasses.fields(value) if spec.init}
            return {"object": [_class_name(value), _encode(parts, blobs)]}
    raise TypeError(f"A result cannot hold a {type(value).__name__}.")


def _is_plain(frame: pd.DataFrame) -> bool:
    """Whether it is only named arrays of numbers or times, which are stored much sooner without Arrow."""
    numbered = isinstance(frame.index, pd.RangeIndex) and frame.index.equals(pd.RangeIndex(len(frame)))
    named = frame.columns.inferred_type == "string" and frame.columns.is_unique
    arrays = all(kind == TIME_DTYPE or (isinstance(kind, np.dtype) and kind.kind in "bif") for kind in frame.dtypes)
    return numbered and named and arrays and (frame.index.name, frame.columns.name) == (None, None)


def _as_array(column: pd.Series) -> np.ndarray:
    return column.to_numpy("datetime64[us]" if column.dtype == TIME_DTYPE else None)


def _own_class(name: str) -> Any:
    """Only shipmon's dataclasses and enums are built, so a cache file cannot run anything else."""
    module, _, attribute = name.partition(":")
    if module.startswith("shipmon.") and not module.startswith(("shipmon.ui", "shipmon.cli", "shipmon._")):
        found = getattr(importlib.import_module(module), attribute)
        if isinstance(found, type) and (dataclasses.is_dataclass(found) or issubclass(found, Enum)):
            return found
    raise ValueError(f"{name} is not a class of results.")


def _decode(node: dict[str, Any], blobs: memoryview) -> Any:
    ((kind, payload),) = node.items()
    match kind:
        case "array":
            dtype, shape, span = payload
            return np.frombuffer(blobs[slice(*span)], dtype).reshape(shape).copy()
        case "frame":
            return pa.ipc.open_stream(bytes(blobs[slice(*payload)])).read_all().to_pandas(use_threads=False)
        case "columns":
            columns = {name: as_times(x.view(np.int64)) if x.dtype.kind == "M" else x for name, x in payload}
            return pd.DataFrame(columns, copy=False)
        case "series":
            return payload[1]["values"].rename(payload[0])
        case "scalar":
            return payload[()]
        case "object":
            return _own_class(payload[0])(**payload[1])
        case "enum":
            return _own_class(payload[0])[payload[1]]
    return _PLAIN[kind](payload)


_PLAIN: dict[str, Any] = {
    "tuple": tuple,
    "frozenset": frozenset,
    "dict": dict,
    "time": pd.Timestamp,
    "day": date.fromisoformat,
    "span": pd.Timedelta,
}
