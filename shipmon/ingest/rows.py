"""Which rows become records, and in what order."""

from collections.abc import Mapping
from itertools import repeat
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from shipmon.arrays import S_PER_DAY
from shipmon.errors import ShipmonError
from shipmon.fields import TEXT_FIELDS, TIME_DTYPE
from shipmon.formatting import count_text
from shipmon.ingest.headers.quantities import EFFORTS, SPEEDS
from shipmon.ingest.notes import Notes, excerpt
from shipmon.ingest.readers.table import SourceTable
from shipmon.ingest.ships import ShipRows
from shipmon.ingest.values.columns import Loaded, SetAside
from shipmon.ingest.values.labels import distinct_cells
from shipmon.ingest.values.reading import Reading, usual_step_h

OF_NO_SHIP, OF_ANOTHER_SHIP = "it names no ship", "of another ship"
_FOOTER = r"total|sum|average|avg|mean|^\D*$"
_HELD_STEP_H, _HELD_S = 5 / 60, 600  # Judgements: in slower logs, and after longer silences, a value is missing.
_STRAY_S = 300 * S_PER_DAY


def keep_own_rows(
    loaded: Loaded, seconds: np.ndarray, ships: ShipRows | None, own: np.ndarray, notes: Notes
) -> np.ndarray:
    """Drop the rows of other ships, and return the times of the rest."""
    if ships is None or own.all():
        return seconds
    others = ~own & (ships.index >= 0)
    notes.set_aside(loaded.lines[others], (ships.ships[at].label for at in ships.index[others]), OF_ANOTHER_SHIP)
    notes.set_aside(loaded.lines[ships.index < 0], repeat(""), OF_NO_SHIP)
    loaded.keep(np.flatnonzero(own))
    return seconds[own]


def keep_timed_rows(
    table: SourceTable, loaded: Loaded, seconds: np.ndarray, latest_s: float | None, notes: Notes
) -> np.ndarray:
    """Drop the rows with no time or one after `latest_s`, sort the rest, and return their times."""
    label = loaded.texts.get("fuel_type", loaded.texts.get("consumer"))
    if label is not None:  # A report's further rows may leave its time blank.
        continues = np.asarray(loaded.time_cells.is_null()) & np.asarray(label.is_valid())
        seconds = seconds[np.maximum.accumulate(np.where(continues, 0, np.arange(len(seconds))))]
    untimed, future = np.isnan(seconds), seconds > (latest_s or np.inf)
    if untimed.any():
        _require_same_header(table, loaded, loaded.lines[untimed])
    for dropped, reason in ((untimed, SetAside.UNTIMED), (future, SetAside.FUTURE)):
        if dropped.any():
            texts = loaded.time_cells.take(np.flatnonzero(dropped)).cast(pa.string()).fill_null("")
            notes.set_aside(loaded.lines[dropped], texts, reason)
            loaded.count_out(dropped & ~_are_totals(loaded, untimed), reason)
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


def _are_totals(loaded: Loaded, untimed: np.ndarray) -> np.ndarray:
    """The footer rows, whose amounts sum or average the rows above and so are no further amounts."""
    totals = np.zeros(len(untimed), dtype=bool)
    rows = np.flatnonzero(untimed)
    cells = loaded.time_cells.take(rows).cast(pa.string())
    totals[rows] = np.asarray(pc.match_substring_regex(cells, _FOOTER, ignore_case=True).fill_null(False))
    for column in loaded.columns:
        if column.quantity.dimension in ("fuel", "distance") and (column.values[~untimed] > 0).sum() > 1:
            totals |= untimed & np.isclose(column.values, np.nansum(column.values[~untimed]), rtol=1e-3)
    return totals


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


def to_records(fields: dict[str, np.ndarray], texts: Mapping[str, pa.Array], reading: Reading) -> pd.DataFrame:
    """The records, without rows that are empty. `fields` is emptied, to save memory."""
    assert reading.seconds is not None
    seconds, notes, lines = reading.seconds, reading.notes, reading.lines
    empty = np.ones(len(seconds), dtype=bool)
    for values in fields.values():
        empty &= np.isnan(values)
    named = {name: _text_field(texts[name]) for name in TEXT_FIELDS if name in texts}
    for cells in named.values():
        empty &= cells.isna()
    notes.set_aside(lines[empty], repeat(""), "no values")
    keep = ~empty if empty.any() else slice(None)
    time = pd.Series(np.round(seconds[keep] * 1e6).astype("datetime64[us]")).dt.tz_localize("UTC").astype(TIME_DTYPE)
    reading.values.clear()
    for column in reading.used:
        column.values = np.empty(0)
    records = pd.DataFrame({"time": time, **{name: fields.pop(name)[keep] for name in list(fields)}}, copy=False)
    records = records.assign(**{name: cells[keep] for name, cells in named.items()})
    records = _aligned(records, notes)
    if reading.dates_only:
        notes.assume("The file gives dates without a time of day, so each record is stored at 00:00 UTC.")
    elif shared := int((records["time"].diff() == pd.Timedelta(0)).sum()):
        notes.warn(f"{count_text(shared, 'record')} with other values at the time of an earlier one: all are kept.")
    return records


def _text_field(cells: pa.Array) -> Any:
    codes, texts = distinct_cells(cells)
    return pd.array([text or None for text in texts], dtype="str").take(codes)


def hold_signals(loaded: Loaded, seconds: np.ndarray, notes: Notes) -> None:
    """In a log with a row per signal, a signal that is sent only when it changes keeps its value until the next."""
    if all(column.lines is loaded.lines for column in loaded.columns) or usual_step_h(seconds) > _HELD_STEP_H:
        return
    for column in loaded.columns:
        sent = np.flatnonzero(np.isfinite(column.values))
        if not 2 <= len(sent) <= 0.8 * len(seconds) or (np.diff(column.values[sent]) == 0).mean() > 0.02:
            continue
        unit, waits = column.meaning.unit, np.diff(seconds[sent])
        is_amount = "counter" in column.ideas or column.quantity.dimension == "distance" or (unit and unit.per_report)
        if not is_amount and (column.meaning.phrase.instance or waits.std() > 0.3 * waits.mean()):
            latest = sent[(np.searchsorted(sent, np.arange(len(seconds)), side="right") - 1).clip(0)]
            age_s, values = seconds - seconds[latest], column.values[latest]
            held = (age_s >= 0) & ((age_s <= max(_HELD_S, 20 * np.median(waits))) | (values == 0))
            column.values, column.lines = np.where(held, values, np.nan), column.lines[latest]
            notes.assume("Signals that are sent only when they change keep their value until the next.")


def _aligned(records: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """Signals that are each logged at their own moments never meet in one record, so put them on a common clock."""
    speeds, efforts = ([name for name in names if name in records] for names in (SPEEDS, EFFORTS))
    if not speeds or not efforts or "duration_h" in records:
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
