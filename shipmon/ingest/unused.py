"""Which of the columns that were not used may hold something that the records lack."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from shipmon.ingest.headers.phrase import Phrase
from shipmon.ingest.headers.recognise import full_phrase
from shipmon.ingest.headers.units import BY_SPELLING
from shipmon.ingest.headers.words import NOT_MEASURED
from shipmon.ingest.notes import ColumnReport, excerpt
from shipmon.ingest.readers.layout import is_value
from shipmon.ingest.readers.table import SourceTable
from shipmon.ingest.values.columns import SourceColumn
from shipmon.ingest.values.reading import Reading

# An idea in a header, and the fields that leave no need for such a column. The first idea that fits counts.
_SUBJECTS = {
    "swell": ("swell_height_m",),
    "wave": ("wave_height_m", "swell_height_m"),
    "wind": ("wind_true_speed_ms", "wind_rel_speed_ms"),
    "state": ("wave_height_m", "wind_true_speed_ms"),
    "current": ("current_speed_kn",),
    "draft": ("draft_mean_m", "draft_aft_m"),
    "power": ("power_kw",),
    "load": ("power_kw",),
    "torque": ("torque_knm", "power_kw"),
    "rpm": ("shaft_rpm",),
    "used": ("fuel_t_per_day",),
    "fuel": ("fuel_t_per_day",),
    "distance": ("distance_nm", "sog_kn"),
    "speed": ("stw_kn",),
    "heading": ("heading_deg",),
    "course": ("course_deg", "heading_deg"),
    "latitude": ("latitude_deg",),
    "longitude": ("longitude_deg",),
    "position": ("latitude_deg",),
    "depth": ("depth_m",),
    "rudder": ("rudder_deg",),
}
_DIRECTIONS = {
    "swell": ("swell_from_deg", "swell_rel_angle_deg"),
    "wave": ("wave_from_deg", "wave_rel_angle_deg"),
    "wind": ("wind_true_from_deg", "wind_rel_angle_deg", "wind_true_rel_angle_deg"),
    "": ("heading_deg",),
}
_BY_UNIT = {"power": "power", "speed": "speed", "rotation": "rpm", "torque": "torque", "fuel": "fuel"}
_NOT_THE_SHIPS_OWN = {*NOT_MEASURED, "other", "aux", "boiler", "thruster", "temperature", "time", "hours", "kind"}
_NOT_FUEL = {*NOT_MEASURED, "water", "distance", "temperature", "current", "other", "kind"}
_NAMED_IN_WARNING = 8


def mark_likely(
    table: SourceTable, reports: list[ColumnReport], ignored: set[int], fields: Collection[str], reading: Reading
) -> list[ColumnReport]:
    """The reports with `likely` set. Each likely column is also warned of."""
    loaded = {column.position: column for column in reading.loaded.columns}
    marked, unknown = list(reports), []
    for at, report in enumerate(reports):
        if report.quantity or at in ignored or not table.sample[at]:
            continue
        if at in loaded:
            likely = _was_rejected(loaded[at], fields, reading)
        elif likely := _may_be_wanted(full_phrase(table.headers[at]), table.sample[at], fields):
            unknown.append(f"'{excerpt(report.name)}'")
        marked[at] = replace(report, likely=likely)
    if unknown:
        more = f" and {len(unknown) - _NAMED_IN_WARNING} more" * (len(unknown) > _NAMED_IN_WARNING)
        reading.notes.warn(
            f"Not recognised, but perhaps of use: {', '.join(unknown[:_NAMED_IN_WARNING])}{more}. "
            "To use a column, map it to its field."
        )
    return marked


def _was_rejected(column: SourceColumn, fields: Collection[str], reading: Reading) -> bool:
    """A recognised column is worth a warning if no other column feeds its field."""
    quantity, has_values = column.quantity, bool(np.nan_to_num(column.values).any())
    if not (column.unreadable or has_values) or "thruster" in column.ideas or "swell" in quantity.name:
        return False
    if any(f"'{column.name}'" in text for text in reading.notes.warnings):
        return True
    if quantity.dimension == "stock" or (column.meaning.tentative and quantity.field in fields):
        return False
    stands_in = quantity.dimension in ("distance", "duration") and not reading.is_reports
    if quantity.field in fields or stands_in or (quantity.dimension == "duration" and "duration_h" in fields):
        return False
    reading.notes.warn(f"'{column.name}' is not used: its values do not fit {quantity.label.lower()}.")
    return True


def _may_be_wanted(phrase: Phrase, sample: list[str], fields: Collection[str]) -> bool:
    ideas, numbers = phrase.ideas, [cell for cell in sample if is_value(cell)]
    units = {
        name for name, spellings in BY_SPELLING.items() for unit in phrase.units if len(unit) > 1 and unit in spellings
    }
    is_fuel = phrase.grade or ideas & {"fuel", "engine", "aux", "boiler"}
    if is_fuel and ("used" in ideas or {"fuel", "flow"} <= ideas) and not ideas & _NOT_FUEL:
        return any(cell.strip("0.,") for cell in numbers) and not units & {"distance", "energy", "power"}
    if ideas & _NOT_THE_SHIPS_OWN or len(set(sample)) < min(2, len(sample)):
        return False
    subject = next((idea for idea in _SUBJECTS if idea in ideas), "")
    subject = subject or next((idea for name, idea in _BY_UNIT.items() if name in units), "")
    is_direction = bool(ideas & {"direction", "angle"}) or "direction" in units
    if is_direction and subject in _DIRECTIONS:
        return not any(name in fields for name in _DIRECTIONS[subject])
    has_numbers = any(char.isdigit() for cell in sample[:20] for char in cell)
    return bool(subject) and has_numbers and not any(name in fields for name in _SUBJECTS[subject])
