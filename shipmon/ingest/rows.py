"""Which rows become records, and in what order."""

from itertools import repeat

import numpy as np
import pandas as pd
import pyarrow as pa

from shipmon.errors import ShipmonError
from shipmon.fields import TIME_DTYPE
from shipmon.formatting import count_text
from shipmon.ingest.headers.quantities import EFFORTS, SPEEDS
from shipmon.ingest.notes import Notes, excerpt
from shipmon.ingest.readers.table import SourceTable
from shipmon.ingest.ships import ShipRows
from shipmon.ingest.values.columns import Loaded
from shipmon.ingest.values.reading import Reading

OF_NO_SHIP = "it names no ship"
_STRAY_S = 300 * 86_400


def keep_own_rows(
    loaded: Loaded, seconds: np.ndarray, ships: ShipRows | None, own: np.ndarray, notes: Notes
) -> np.ndarray:
    """Drop the rows of other ships, and return the times of the rest."""
    if ships is None or own.all():
        return seconds
    others = ~own & (ships.index >= 0)
    notes.set_aside(loaded.lines[others], (ships.ships[at].label for at in ships.index[others]), "of another ship")
    notes.set_aside(loaded.lines[ships.index < 0], repeat(""), OF_NO_SHIP)
    loaded.keep(np.flatnonzero(own))
    return seconds[own]


def keep_timed_rows(
    table: SourceTable, loaded: Loaded, seconds: np.ndarray, latest_s: float | None, notes: Notes
) -> np.ndarray:
    """Drop the rows with no time or one after `latest_s`, sort the rest, and return their times."""
    untimed, future = np.isnan(seconds), seconds > (latest_s or np.inf)
    if untimed.any():
        _require_same_header(table, loaded, loaded.lines[untimed])
    for dropped, reason in ((untimed, "no readable time"), (future, "dated in the future")):
        if dropped.any():
            texts = loaded.time_cells.take(np.flatnonzero(dropped)).cast(pa.string()).fill_null("")
            notes.set_aside(loaded.lines[dropped], texts, reason)
    rows = np.flatnonzero(~untimed & ~future)
    if not len(rows):
        why = (
            "are dated in the future. Check the year, and the order of day and month" if future.any() else "lack a time"
        )
        raise ShipmonError(f"All of this ship's rows {why}.")
    steps = np.diff(seconds[rows])
    if (steps < 0).sum() > (steps > 0).sum():  # Newest first: reports of one date then come out in order too.
        rows = rows[::-1]
    if (steps < 0).any():
        rows = rows[np.argsort(seconds[rows], kind="stable")]
    loaded.keep(rows)
    _warn_of_strays(seconds[rows], loaded.lines, notes)
    return seconds[rows]


def _warn_of_strays(seconds: np.ndarray, lines: np.ndarray, notes: Notes) -> None:
    """A mistyped year, or a clock that was reset."""
    few = len(seconds) // 20
    for before in np.flatnonzero(np.diff(seconds) > _STRAY_S):
        if before < few or len(seconds) - 1 - before <= few:
            at = before if before < few else before + 1
            day = pd.Timestamp(seconds[at], unit="s").date()
            notes.warn(f"Line {lines[at]} is dated {day}, most of a year or more from the other records. Check it.")


def _require_same_header(table: SourceTable, loaded: Loaded, untimed_lines: np.ndarray) -> None:
    """Files pasted together repeat the header. If it changes, the rows below would land in the wrong fields."""
    labels = {label for header in table.headers for label in header.rows}
    for column in loaded.columns:
        own = table.headers[column.position].rows
        for lines, texts in column.unreadable:
            suspects = np.flatnonzero(np.isin(lines, untimed_lines))[:1000]
            for line, text in zip(lines[suspects], texts.take(suspects).to_pylist(), strict=True):
                renamed = own and str(text).split("(")[0].split("[")[0] == own[-1].split("(")[0].split("[")[0]
                if text not in own and (text in labels or renamed):
                    raise ShipmonError(
                        f"A different header starts on line {line}: '{excerpt(text)}' stands under '{column.name}'. "
                        "Split the file there and import both parts."
                    )


def to_records(fields: dict[str, np.ndarray], lines: np.ndarray, reading: Reading) -> pd.DataFrame:
    """The records, without rows that are empty or repeat the one before. `fields` is emptied, to save memory."""
    assert reading.seconds is not None
    seconds, notes = reading.seconds, reading.notes
    empty = np.ones(len(seconds), dtype=bool)
    for values in fields.values():
        empty &= np.isnan(values)
    notes.set_aside(lines[empty], repeat(""), "no values")
    repeated = _repeats(fields, seconds) & ~empty if not reading.dates_only else np.zeros_like(empty)
    notes.set_aside(lines[repeated], repeat(""), "a copy of another row")
    keep = slice(None) if not (empty | repeated).any() else ~(empty | repeated)
    time = pd.Series(np.round(seconds[keep] * 1e6).astype("datetime64[us]")).dt.tz_localize("UTC").astype(TIME_DTYPE)
    reading.values.clear()
    for column in reading.used:
        column.values = np.empty(0)
    records = pd.DataFrame({"time": time, **{name: fields.pop(name)[keep] for name in list(fields)}}, copy=False)
    records = _aligned(records, notes)
    if reading.dates_only:
        notes.assume("The file gives dates without a time of day, so each record is stored at 00:00 UTC.")
    elif shared := int((records["time"].diff() == pd.Timedelta(0)).sum()):
        notes.warn(f"{count_text(shared, 'record')} with other values at the time of an earlier one: all are kept.")
    return records


def _repeats(fields: dict[str, np.ndarray], seconds: np.ndarray) -> np.ndarray:
    same_time = np.diff(seconds) == 0
    repeated = np.zeros(len(seconds), dtype=bool)
    if same_time.any():
        rows = np.flatnonzero(np.r_[same_time, False] | np.r_[False, same_time])
        shared = pd.DataFrame({"time": seconds[rows], **{name: values[rows] for name, values in fields.items()}})
        repeated[rows] = shared.duplicated()
    return repeated


def _aligned(records: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """Signals that are each logged at their own moments never meet in one record, so put them on a common clock."""
    speeds, efforts = ([name for name in names if name in records] for names in (SPEEDS, EFFORTS))
    if not speeds or not efforts:
        return records
    has_speed, has_effort = (records[names].notna().any(axis=1) for names in (speeds, efforts))
    fewer = min(has_speed.sum(), has_effort.sum())
    if fewer < 2 or (has_speed & has_effort).sum() > 0.2 * fewer:
        return records
    steps = [records["time"][has].drop_duplicates().diff().median() for has in (has_speed, has_effort)]
    step = pd.Series(steps).max().round("s")
    if not pd.Timedelta(seconds=1) <= step <= pd.Timedelta(hours=1):
        return records
    notes.assume(f"The signals have times of their own. Each record holds their last values in {step.seconds} seconds.")
    return records.drop(columns="time").groupby(records["time"].dt.floor(step)).last().reset_index()
