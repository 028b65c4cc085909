"""Rows that share a time: copies, corrections, and the rows of one report, such as one for each fuel."""

from itertools import repeat

import numpy as np
import pandas as pd
import pyarrow as pa

from shipmon.fields import FIELDS, TEXT_FIELDS
from shipmon.formatting import count_text
from shipmon.ingest.notes import Notes
from shipmon.ingest.values.columns import Loaded, SetAside, SourceColumn
from shipmon.ingest.values.labels import distinct_cells
from shipmon.ingest.values.reading import are_reports

_LONGEST_DAY_H = 26
_MEANS = ("speed", "power", "rotation", "torque")


def drop_copies(loaded: Loaded, seconds: np.ndarray, dates_only: bool, notes: Notes) -> np.ndarray:
    """Return the times of the rows that stay. Equal rows of one date are copies only if each claims most of the day."""
    same_time = np.diff(seconds) == 0
    if not same_time.any():
        return seconds
    rows = np.flatnonzero(np.r_[same_time, False] | np.r_[False, same_time])
    cells = [seconds, _labels(loaded), *(column.values for column in loaded.columns)]
    copies = np.zeros(len(seconds), dtype=bool)
    copies[rows] = pd.DataFrame({at: each[rows] for at, each in enumerate(cells)}).duplicated()
    if dates_only:
        copies &= _first_of(loaded, "duration") > _LONGEST_DAY_H / 2
    notes.set_aside(loaded.lines[copies], repeat(""), SetAside.COPY)
    loaded.count_out(copies, SetAside.COPY)
    loaded.keep(np.flatnonzero(~copies))
    return seconds[~copies]


def join_reports(loaded: Loaded, seconds: np.ndarray, dates_only: bool, notes: Notes) -> np.ndarray:
    """Make one row of the rows of each report, and return the times.

    Rows whose hours add up to no more than the time since the report before are parts, and all their amounts are
    summed. Otherwise hours and distance count once, and fuel once for each type and consumer.
    """
    if not (np.diff(seconds) == 0).any():
        return seconds
    label, hours, distance = _labels(loaded), _first_of(loaded, "duration"), _first_of(loaded, "distance")
    has_amounts = any(_is_amount(column) and not column.meaning.exact for column in loaded.columns)
    if not label.any() and not (has_amounts and are_reports(seconds)):
        return seconds
    frame = pd.DataFrame({"time": seconds, "label": label, "hours": hours, "distance": distance})
    report = _reports_of_dates(frame) if dates_only else pd.factorize(seconds)[0]
    if report.max() + 1 == len(seconds):
        return seconds
    is_part = np.zeros(len(seconds), dtype=bool) if dates_only else _are_parts(frame, report)
    # Two rows for one fuel are a report and its correction. But where most reports have them, they are added up.
    sizes = frame.groupby([report, label]).size()
    all_count = is_part | ((sizes > 1).sum() > max(1, len(sizes) / 2))
    for column in loaded.columns:
        _join(column, report, label, is_part, all_count, hours, notes)
    firsts = np.unique(report, return_index=True)[1]
    texts = {name: _joined_text(loaded.texts[name], report, name) for name in TEXT_FIELDS if name in loaded.texts}
    loaded.keep(firsts)
    loaded.texts |= texts
    joined = count_text(int((np.bincount(report) > 1).sum()), "report")
    notes.assume(f"Rows with the same time are one report ({joined}): each fuel, hour and mile counts once.")
    return seconds[firsts]


def _labels(loaded: Loaded) -> np.ndarray:
    """A number for each combination of fuel type and consumer."""
    label = np.zeros(len(loaded.lines), dtype=np.int64)
    for part in ("fuel_type", "consumer"):
        if part in loaded.texts:
            codes, texts = distinct_cells(loaded.texts[part])
            label = label * len(texts) + codes
    return label


def _first_of(loaded: Loaded, dimension: str) -> np.ndarray:
    """The fullest column of hours or distance, the whole interval before the hours under way."""
    columns = [column for column in loaded.columns if column.quantity.dimension == dimension]
    if not columns:
        return np.full(len(loaded.lines), np.nan)
    best = max(columns, key=lambda c: ((c.values > 0).sum(), c.quantity.name in ("elapsed_h", "distance")))
    return best.meaning.unit.convert(best.values) if best.meaning.unit else best.values


def _is_amount(column: SourceColumn) -> bool:
    quantity, unit = column.quantity, column.meaning.unit
    if "counter" in column.ideas:
        return False
    if quantity.dimension in ("fuel", "distance", "energy"):
        return unit is None or unit.per_report
    return quantity.dimension == "duration" or (quantity.name in FIELDS and FIELDS[quantity.name].amount)


def _reports_of_dates(frame: pd.DataFrame) -> np.ndarray:
    """A date may have several reports. Rows are one if they repeat its hours and distance for another fuel."""
    keys = frame[["hours", "distance"]].groupby(frame["time"]).ffill().fillna(-1).assign(time=frame["time"])
    repeats = frame.groupby([*(keys[name] for name in keys), "label"]).cumcount()
    keys["repeat"] = repeats.where(keys["hours"] <= _LONGEST_DAY_H / 2, 0)
    return keys.groupby(list(keys), sort=False).ngroup().to_numpy()


def _are_parts(frame: pd.DataFrame, report: np.ndarray) -> np.ndarray:
    groups = frame.groupby(report)
    kinds = groups[["hours", "distance", "label"]].nunique() > 1
    available_h = groups["time"].first().diff().fillna(_LONGEST_DAY_H * 3600) / 3600
    fits = groups["hours"].sum() <= 1.05 * available_h + 1
    differ = fits & (kinds["hours"] | (kinds["distance"] & (kinds["label"] | (groups["hours"].count() > 0))))
    # A file that splits its hours by fuel may also split them in equal halves.
    splits_by_fuel = (differ & kinds["label"] & (groups["hours"].min() > 0)).any()
    return (differ | (fits & kinds["label"] & splits_by_fuel)).to_numpy()[report]


def _join(
    column: SourceColumn,
    report: np.ndarray,
    label: np.ndarray,
    is_part: np.ndarray,
    all_count: np.ndarray,
    hours: np.ndarray,
    notes: Notes,
) -> None:
    """Give each row its report's value."""
    values, dimension = column.values, column.quantity.dimension
    is_fuel, is_amount = dimension == "fuel", _is_amount(column)
    last = pd.Series(values).groupby(report).transform("last").to_numpy()
    if not (is_fuel or is_amount or dimension in _MEANS):
        column.values = last.copy()
        return
    filled = values > 0 if is_amount and not is_fuel else values >= 0
    keys = pd.Series(report * (label.max() + 1) + label * is_fuel).where(filled)
    counts = filled & ((all_count if is_fuel else is_part) | ~keys.duplicated(keep="last").to_numpy())
    weighted = np.where(counts, values, 0.0)
    if not is_amount:  # Rates and speeds of a report's parts are averaged over their hours.
        weights = np.where(counts, np.nan_to_num(hours) + 1e-9, 0.0)
        weighted *= np.where(is_part & counts, weights / np.maximum(np.bincount(report, weights)[report], 1e-12), 1)
    total = np.bincount(report, weighted)[report]
    surplus = filled & ~counts
    if is_fuel:
        notes.set_aside(column.lines[surplus], values[surplus], SetAside.CORRECTED, column.name)
    column.count_out(surplus, SetAside.CORRECTED if is_fuel else SetAside.REPEATED)
    for fuel, share in column.shares.items():
        column.shares[fuel] = np.bincount(report, weighted * share)[report] / np.where(total > 0, total, 1)
    column.values = np.where(np.bincount(report, counts)[report] > 0, total, last)


def _joined_text(cells: pa.Array, report: np.ndarray, name: str) -> pa.Array:
    groups = cells.cast(pa.string()).to_pandas().groupby(report)
    joined = groups.agg(lambda each: ", ".join(each.dropna().unique())) if name == "event" else groups.last()
    return pa.array(joined, pa.string())
