"""Numbers that stand for "no value": sentinels, and zeros where zero cannot be."""

from typing import Any

import numpy as np
import pandas as pd

from shipmon.constants import UNDER_WAY_KN
from shipmon.ingest.notes import Notes
from shipmon.ingest.values.columns import SourceColumn
from shipmon.ingest.values.reading import Reading, level, thinned

_NINES = [999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99_999, 999_999, 9_999_999]
_OVERFLOWS = [32_767, 65_535, 2_147_483_647, 4_294_967_295]
_SMALL = [99.9, 99.99, 102.3, 511]  # The last two are AIS's for speed and heading.
_SENTINELS = np.array([*_NINES, *_OVERFLOWS, *_SMALL, *(-n for n in [*_NINES, 99, 99.9, 99.99, 32_767, 32_768])])
_AIS_POSITIONS = {"latitude_deg": 91, "longitude_deg": 181}
_NEVER_ZERO = ("draft_", "displacement", "depth_", "wave_peak", "swell_peak")
_ZERO = "a zero that stands for no value"


def find_sentinels(column: SourceColumn) -> np.ndarray:
    """The rows whose value may be a sentinel."""
    values = column.values
    least, most = np.fmin.reduce(values), np.fmax.reduce(values)
    found = np.isin(values, _SENTINELS[(least <= _SENTINELS) & (most >= _SENTINELS)])
    if (code := _AIS_POSITIONS.get(column.quantity.name)) == most:
        found |= values == code
    if max(-least, most) > 1e15:
        found |= np.abs(values) > 1e15
    if least in (-1, -9) and column.quantity.low >= 0 and not column.meaning.exact:
        found |= (values == least) & (values[values < 0] == least).all()
    return np.flatnonzero(found)


def blank_sentinels(column: SourceColumn, rows: np.ndarray, raw: np.ndarray, notes: Notes) -> None:
    """Of the suspect `rows`, blank those that no ship can give or that stand far from all else. 999 kW can be real."""
    if not len(rows):
        return
    quantity, values = column.quantity, column.values[rows]
    is_sentinel = ~((values >= quantity.low) & (values <= quantity.high))
    if column.meaning.exact:  # The field's own name: only the unmistakable codes go.
        is_sentinel = (is_sentinel & ~np.isin(raw, _SMALL)) | (raw <= -999)
    elif quantity.dimension != "position":
        others = np.fmax.reduce(np.delete(column.values, rows), initial=0)
        is_sentinel |= (raw < 0) | ((raw >= 999) & (values > 1.25 * others) & (others > 0))
    is_sentinel |= raw == _AIS_POSITIONS.get(quantity.name)
    blanked = rows[is_sentinel]
    texts = (f"{value:g}" for value in raw[is_sentinel])
    notes.set_aside(column.lines[blanked], texts, "a code for no value", column.name)
    column.values[blanked] = np.nan


def blank_zeros(column: SourceColumn, reading: Reading) -> None:
    """Zeros in a column that has the field's own name are left as they are."""
    name = column.quantity.name
    if column.meaning.exact:
        return
    if name == "current_speed_kn":
        below = column.values < 0
        reading.notes.set_aside(column.lines[below], column.values[below], "a speed below zero", column.name)
        column.values[below] = np.nan
    if name.startswith(_NEVER_ZERO) or (name == "water_temp_c" and not np.nan_to_num(column.values).any()):
        _blank(column, column.values == 0, reading.notes)
    elif (
        name == "power_kw"
        and reading.is_reports
        and reading.speed_kn is not None
        and not column.meaning.phrase.instance
    ):
        _blank(column, (column.values == 0) & (reading.speed_kn > UNDER_WAY_KN), reading.notes)


def blank_contradicted_zeros(reading: Reading) -> None:
    """A speed of 0 while another speed shows the ship under way, and the position 0°, 0°."""
    values = reading.values
    speeds = [name for name in ("stw_kn", "sog_kn", "distance", "distance_through_water") if name in values]
    suspects: dict[str, Any] = {}
    if len(speeds) > 1:
        suspects = dict.fromkeys(speeds, np.any([values[name] > UNDER_WAY_KN for name in speeds], axis=0))
        if (idle := _is_idle(reading)) is not None:  # With the engine stopped, it is the other speed that is wrong.
            suspects |= {name: suspects[name] & ~idle for name in speeds if name.startswith("distance")}
    if "latitude_deg" in values and "longitude_deg" in values:
        nowhere = (values["latitude_deg"] == 0) & (values["longitude_deg"] == 0)
        suspects |= {"latitude_deg": nowhere, "longitude_deg": nowhere}
    for name, suspect in suspects.items():
        column = reading.sources(name)[0]
        if not column.meaning.exact:
            zero = suspect & (values[name] == 0)
            _blank(column, zero, reading.notes)
            values[name][zero] = np.nan


def _is_idle(reading: Reading) -> np.ndarray | None:
    effort = next((reading.values[name] for name in ("fuel_t_per_day", "power_kw") if name in reading.values), None)
    return None if effort is None else effort < 0.1 * level(thinned(effort))


def blank_speeds_in_port(reading: Reading) -> None:
    """A form may keep the last passage's speed on a day with no hours under way and an idle engine."""
    hours, idle = reading.sources("duration_h"), _is_idle(reading)
    if hours and not hours[0].meaning.exact and idle is not None:
        for name in ("stw_kn", "sog_kn"):
            if name in reading.values:
                stale = (hours[0].values == 0) & idle & (reading.values[name] > UNDER_WAY_KN)
                source = reading.source_of(name)
                reading.notes.set_aside(reading.lines[stale], reading.values[name][stale], "no hours under way", source)
                reading.values[name][stale] = np.nan


def blank_unavailable_course(reading: Reading) -> None:
    """AIS writes 360 for no course. It is taken for north only in reports, or between courses near north."""
    if "course_deg" not in reading.values or reading.is_reports or reading.seconds is None:
        return
    course, column = reading.values["course_deg"], reading.sources("course_deg")[0]
    coded = course == 360
    if coded.any() and not column.meaning.exact:
        others = pd.Series(np.where(coded, np.nan, np.cos(np.radians(course))))
        coded &= ~(np.fmax(others.ffill(), others.bfill()).to_numpy() > np.cos(np.radians(20)))
        reading.notes.set_aside(column.lines[coded], course[coded], "a code for no value", column.name)
        course[coded] = np.nan


def _blank(column: SourceColumn, where: np.ndarray, notes: Notes) -> None:
    notes.set_aside(column.lines[where], "0" * int(where.sum()), _ZERO, column.name)
    column.values[where] = np.nan
