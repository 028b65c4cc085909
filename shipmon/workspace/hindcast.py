"""A ship's joins of hindcast weather: how one is stored, and how they come back beside its records.

A join is an import whose recipe has the key "hindcast". Its rows hold the weather with the time, duration and logged
position of the record that it was found for. Grid files can be gigabytes, so the join is its own original.
"""

import json
import sqlite3
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from shipmon.arrays import micros, turn_deg, values
from shipmon.errors import ShipmonError
from shipmon.weather.overlay import KINDS, Hindcast, Joined
from shipmon.workspace import records as stored
from shipmon.workspace.cache import MemoryCache
from shipmon.workspace.catalog import BUSY_TIMEOUT_S, storage_errors
from shipmon.workspace.imports import Import, NewImport
from shipmon.workspace.snapshot import VesselSnapshot

PREFERENCE = "hindcast"
"""The memo that lists the kinds of weather for which the hindcast comes before the ship's own measurements."""

KEY_FIELDS = ["duration_h", "latitude_deg", "longitude_deg"]
_SAME_PLACE_DEG = 0.05  # allows for a position imported again with other rounding


def new_join(name: str, records: pd.DataFrame, joined: Joined) -> NewImport:
    """The import that stores what was found for these records, which are as the ship stores them."""
    keys = records.loc[joined.values.index, ["time", *(name for name in KEY_FIELDS if name in records)]]
    frame = stored.standard(pd.concat([keys, joined.values], axis=1))
    with tempfile.TemporaryDirectory() as scratch:
        stored.write(frame, path := Path(scratch) / "join.parquet")
        original = path.read_bytes()
    return NewImport(f"Hindcast: {name}", original, frame, {"hindcast": joined.sources}, {"notes": joined.notes})


def sources_of(join: Import) -> dict[str, list[str]]:
    """A join's providers, by kind of weather."""
    return dict(join.recipe["hindcast"])


def hindcast_of(ship: VesselSnapshot, records: pd.DataFrame, joins: Sequence[Import] | None = None) -> Hindcast | None:
    """The ship's joined weather, row for row beside `records` as the ship stores them; None if it has no join.

    Of two joins the later counts, kind by kind. A record imported since a join has no weather from it, and neither has
    one whose position has been corrected since.
    """
    joins = ship.joins if joins is None else joins
    if not joins:
        return None
    columns: dict[str, np.ndarray] = {}
    givers = {key: np.full(len(records), -1, np.int32) for key in KINDS}
    by_time_alone = "duration_h" not in records and "duration_h" in ship.fields  # Only some columns were read.
    key_of = micros if by_time_alone else _time_and_kind
    for number, join in enumerate(joins):
        frame = stored.read(ship.record_file(join), None)
        rows, own = _matches(records, frame, key_of)
        for key, kind in KINDS.items():
            if (has := ~np.isnan(values(frame, kind.fields[0])[own])).any():
                givers[key][rows[has]] = number
                for name in (name for name in kind.fields if name in frame or name in columns):
                    if name not in columns:
                        columns[name] = np.full(len(records), np.nan)
                    columns[name][rows[has]] = values(frame, name)[own[has]]
    sources = {
        key: list(dict.fromkeys(name for n in pd.unique(giver[giver >= 0]) for name in sources_of(joins[n])[key]))
        for key, giver in givers.items()
    }
    return Hindcast(
        pd.DataFrame(columns, records.index, copy=False), sources, frozenset(ship.memos.get(PREFERENCE, ()))
    )


def without_hindcast(ship: VesselSnapshot) -> VesselSnapshot:
    """The ship as if nothing had been joined. Its results are kept in memory, apart from the ship's own."""
    return replace(ship, joins=(), cache=MemoryCache())


def _time_and_kind(frame: pd.DataFrame) -> np.ndarray:
    """A report and a log's sample may share a time, and their weather differs."""
    return 2 * micros(frame) + (values(frame, "duration_h") > 0)


def _matches(
    records: pd.DataFrame, join: pd.DataFrame, key_of: Callable[[pd.DataFrame], np.ndarray]
) -> tuple[np.ndarray, np.ndarray]:
    """The records that a join holds, and their rows in it."""
    first, end = np.searchsorted(micros(records), [micros(join)[0], micros(join)[-1] + 1])
    rows = np.arange(first, end)
    held, wanted = key_of(join), key_of(records.iloc[first:end])
    order = np.argsort(held, kind="stable")
    own = order.take(np.searchsorted(held[order], wanted), mode="clip")
    same = held[own] == wanted
    for name in ("latitude_deg", "longitude_deg"):
        same &= ~(np.abs(turn_deg(values(records, name)[rows] - values(join, name)[own])) > _SAME_PLACE_DEG)
    return rows[same], own[same]


@dataclass(frozen=True)
class ReplyCache:
    """What the online service has answered, shared by all ships. Like any cached result it may be deleted."""

    workspace: Path

    def get(self, keys: Iterable[str]) -> dict[str, Any]:
        with self._open() as db:
            rows = (db.execute("SELECT key, value FROM replies WHERE key = ?", (key,)).fetchone() for key in keys)
            return {key: json.loads(value) for key, value in filter(None, rows)}

    def put(self, replies: dict[str, Any]) -> None:
        with self._open() as db, db:
            rows = [(key, json.dumps(value)) for key, value in replies.items()]
            db.executemany("INSERT OR REPLACE INTO replies VALUES (?, ?)", rows)

    @contextmanager
    def _open(self) -> Iterator[sqlite3.Connection]:
        path = self.workspace / "cache" / "open-meteo.sqlite"
        with storage_errors(self.workspace):
            path.parent.mkdir(exist_ok=True)
            try:
                with closing(sqlite3.connect(path, timeout=BUSY_TIMEOUT_S)) as db:
                    db.execute("CREATE TABLE IF NOT EXISTS replies (key TEXT PRIMARY KEY, value TEXT NOT NULL)")
                    yield db
            except sqlite3.DatabaseError as error:
                if isinstance(error, sqlite3.OperationalError):
                    raise
                path.unlink(missing_ok=True)
                raise ShipmonError(
                    "The store of fetched weather was damaged, and has been emptied. Try again."
                ) from error
