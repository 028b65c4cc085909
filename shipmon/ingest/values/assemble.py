"""From the columns that were read to fields."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from shipmon.fields import FIELDS
from shipmon.ingest.headers.quantities import QUANTITIES
from shipmon.ingest.values import disambiguate, gaps
from shipmon.ingest.values.choose import instance, take_best
from shipmon.ingest.values.columns import Loaded, SourceColumn
from shipmon.ingest.values.fuel import RETURN, TOTALS, resolve_fuel
from shipmon.ingest.values.reading import Reading
from shipmon.physics.propulsion import power_from_torque_kw

# Later columns are confirmed against earlier ones.
_MOTION = ("duration_h", "sog_kn", "stw_kn", "distance", "distance_through_water")
_EARLY = ("power_kw", "shaft_rpm", "wind_rel_angle_deg")
_PLACE = ("latitude_deg", "longitude_deg", "latitude_minutes", "longitude_minutes", "north_south", "east_west")
_REST = (*_EARLY, *(name for name in QUANTITIES if name not in (*_MOTION, *_PLACE, *_EARLY, *TOTALS, RETURN)))
_UNIT_WORDS = {
    "kn": "knots",
    "Bft": "Beaufort",
    "Douglas": "degrees of the Douglas scale",
    "ddmm": "degrees and minutes",
    "C": "°C",
    "F": "°F",
    "Tp": "seconds of peak period",
    "T1": "seconds of mean period",
    "Te": "seconds of energy period",
}


def assemble(loaded: Loaded, reading: Reading) -> dict[str, np.ndarray]:
    """Each field's values, in the fields' order."""
    columns = [column for column in loaded.columns if np.isfinite(column.values).any()]
    disambiguate.place_plain_speed(columns)
    _resolve(_MOTION[:1], columns, reading)
    _cover_idle_reports(columns, reading)
    _resolve(_PLACE, columns, reading)
    _join_positions(reading)
    with_unit = {column.quantity.name for column in columns if column.meaning.unit}
    _resolve(sorted(_MOTION[1:3], key=lambda name: name not in with_unit), columns, reading)
    if reading.is_reports or reading.speed_kn is None:
        _resolve(_MOTION[3:], columns, reading)
    disambiguate.place_wind(columns, reading)
    columns = disambiguate.place_sea(columns, reading.notes)
    _resolve(_REST, columns, reading)
    resolve_fuel(columns, loaded.texts.get("fuel_type"), reading)
    gaps.blank_contradicted_zeros(reading)
    for step in (_speeds_from_distance, _vectors, _depth_from_clearance, _power_of_twin_shafts, _note_assumptions):
        step(reading)
    _report_cells(loaded, reading)
    return {name: reading.values[name] for name in FIELDS if name in reading.values}


def _resolve(names: Sequence[str], columns: list[SourceColumn], reading: Reading) -> None:
    for name in names:
        candidates = [column for column in columns if column.quantity.name == name]
        if candidates and (values := take_best(candidates, reading)) is not None:
            reading.values[name] = values


def _cover_idle_reports(columns: list[SourceColumn], reading: Reading) -> None:
    """A day in port has no steaming hours, yet burns fuel."""
    if "duration_h" not in reading.values or reading.sources("duration_h")[0].meaning.exact:
        return
    burning = np.any([column.values > 0 for column in columns if column.quantity.name in TOTALS], axis=0)
    if (idle := (reading.values["duration_h"] == 0) & burning).any():
        reading.values["duration_h"] = np.where(idle, reading.elapsed_h, reading.values["duration_h"])
        reading.notes.assume("A report with fuel but no hours covers the time since the report before.")


def _fill(reading: Reading, field: str, values: np.ndarray) -> bool:
    """Give the field these values where it has none, and tell whether that added any."""
    own = reading.values.get(field)
    reading.values[field] = values if own is None else np.where(np.isnan(own), values, own)
    return own is None or bool((np.isnan(own) & np.isfinite(values)).any())


def _speeds_from_distance(reading: Reading) -> None:
    for name in _MOTION[3:]:
        if name in reading.values:
            field, source = QUANTITIES[name].field, reading.sources(name)[0]
            if _fill(reading, field, reading.values[name]):
                reading.notes.assume(f"{FIELDS[field].label} is worked out from '{source.name}' and the hours.")
            else:
                reading.used.remove(source)


def _join_positions(reading: Reading) -> None:
    values = reading.values
    for name, hemisphere in (("latitude", "north_south"), ("longitude", "east_west")):
        if (degrees := values.get(f"{name}_deg")) is not None:
            sign = values[hemisphere] if hemisphere in values else np.where(np.signbit(degrees), -1, 1)
            if hemisphere in values or f"{name}_minutes" in values:
                values[f"{name}_deg"] = sign * (np.abs(degrees) + values.get(f"{name}_minutes", 0) / 60)


def _vectors(reading: Reading) -> None:
    """Components point where the air or water goes, but for relative wind, which is positive from ahead."""
    for across, along, speed, direction, turn_deg in (
        ("wind_east", "wind_north", "wind_true_speed_ms", "wind_true_from_deg", 180),
        ("current_east", "current_north", "current_speed_kn", "current_to_deg", 0),
        ("wind_from_starboard", "wind_from_ahead", "wind_rel_speed_ms", "wind_rel_angle_deg", 0),
    ):
        sources = reading.sources(across) + reading.sources(along)
        if across in reading.values and along in reading.values:
            x, y = reading.values[across], reading.values[along]
            if along == "wind_from_ahead":
                turn_deg = 180 * (np.nansum(y) < 0)
                reading.notes.assume(f"'{sources[-1].name}' is taken to lie along the ship, mostly from ahead.")
            _fill(reading, speed, np.hypot(x, y))
            _fill(reading, direction, (np.degrees(np.arctan2(x, y)) + turn_deg) % 360)
        elif sources:
            reading.notes.warn(f"'{sources[0].name}' is one component of two, so it is not used.")
            reading.used.remove(sources[0])


def _depth_from_clearance(reading: Reading) -> None:
    if sources := reading.sources("depth_below_keel"):
        drafts = [reading.values[name] for name in FIELDS if name.startswith("draft_") and name in reading.values]
        _fill(
            reading,
            "depth_m",
            reading.values["depth_below_keel"] + (np.nan_to_num(np.mean(drafts, 0)) if drafts else 0),
        )
        reading.notes.assume(f"Water depth is '{sources[0].name}' plus the draft, where that is known.")


def _power_of_twin_shafts(reading: Reading) -> None:
    """Summed torque times mean speed is wrong when the shafts differ, so multiply shaft by shaft."""
    torques, speeds = ({instance(c): c.values for c in reading.sources(name)} for name in ("torque_knm", "shaft_rpm"))
    if "power_kw" not in reading.values and len(torques) > 1 and torques.keys() == speeds.keys():
        reading.values["power_kw"] = np.sum(
            [power_from_torque_kw(torques[key], speeds[key]) for key in torques], axis=0
        )
        reading.notes.assume("Power is torque times shaft speed, summed over the shafts.")


def _note_assumptions(reading: Reading) -> None:
    guessed = []
    for column in sorted(reading.used, key=lambda column: column.position):
        unit, name = column.unit, column.quantity.name
        if unit and column.has_guessed_unit:
            guessed.append(
                f"'{column.name}' in {_UNIT_WORDS.get(unit.name, unit.name)}{' per report' * unit.per_report}"
            )
        if (
            name in ("stw_kn", "sog_kn")
            and not column.ideas & {"ground", "water", "log"}
            and not column.meaning.is_certain
        ):
            reading.notes.assume(f"'{column.name}' is taken as {column.quantity.label.lower()}.")
        if unit and name.endswith("period_s") and unit.name != "Tp":
            reading.notes.assume(f"'{column.name}' is turned into a peak period for a Pierson–Moskowitz sea.")
        if unit and unit.per_report and "duration_h" not in reading.values and reading.seconds is not None:
            reading.notes.assume("No column gives the hours, so each record covers the time since the one before.")
            if reading.is_reports:
                reading.values["duration_h"] = np.asarray(reading.elapsed_h)
    if guessed:
        reading.notes.assume(f"Where the file states no unit, it is assumed: {', '.join(guessed)}.")


def _report_cells(loaded: Loaded, reading: Reading) -> None:
    """Cells that are not numbers, in the columns that are used, and columns that looked useful but are not."""
    fed = {column.quantity.field for column in reading.used}
    for column in loaded.columns:
        if column in reading.used:
            for lines, texts in column.unreadable:
                kept = np.isin(lines, column.lines)
                reading.notes.set_aside(lines[kept], texts.filter(pa.array(kept)), "not a number", column.name)
        elif column.quantity.name == "power_kw" and instance(column) and not np.isfinite(column.values).any():
            reading.notes.warn(f"'{column.name}' has no values, so it adds nothing to the power.")
        elif column.quantity.field not in fed and (column.unreadable or np.isfinite(column.values).any()):
            label = column.quantity.label.lower()
            if not any(f"'{column.name}'" in text for text in reading.notes.warnings) and "swell" not in label:
                reading.notes.warn(f"'{column.name}' is not used: its values do not fit {label}.")
