"""From the columns that were read to fields."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from shipmon.fields import FIELDS
from shipmon.ingest.headers.quantities import QUANTITIES, SPEEDS
from shipmon.ingest.values import disambiguate, gaps
from shipmon.ingest.values.burns import RETURN, TOTALS
from shipmon.ingest.values.choose import instance, take_best
from shipmon.ingest.values.columns import Loaded, SourceColumn
from shipmon.ingest.values.counters import difference_counters, without_running_sums
from shipmon.ingest.values.fuel import resolve_fuel
from shipmon.ingest.values.hours import NO_HOURS, resolve_hours
from shipmon.ingest.values.reading import Reading, sum_of_known
from shipmon.ingest.values.stock import BUNKERED, STOCK, check_against_stock, fuel_from_stock
from shipmon.physics.propulsion import power_from_torque_kw

# Later columns are confirmed against earlier ones.
_HOURS = ("elapsed_h", "duration_h", "manoeuvring_h")
_DISTANCES = ("distance", "distance_through_water")
_PLACE = ("latitude_deg", "longitude_deg", "latitude_minutes", "longitude_minutes", "north_south", "east_west")
_WORK = ("work", "shaft_generator_work")
_EARLY = ("power_kw", "shaft_rpm", "wind_rel_angle_deg")
_ADDED_UP = ("stopped_h", "cargo_electric_kwh")
_OWN_STEP = {*_HOURS, *_DISTANCES, *SPEEDS, *_PLACE, *_WORK, *_EARLY, *TOTALS, RETURN, *_ADDED_UP}
_OWN_STEP |= {STOCK, BUNKERED}
_REST = (*_EARLY, *(name for name in QUANTITIES if name not in _OWN_STEP))
_SHORTEST_DISTANCE_STEP_H = 0.25  # In shorter steps a distance is rounded too coarsely to give a speed.
_SNAPSHOT_TOLERANCE = 0.15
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


def assemble(reading: Reading) -> dict[str, np.ndarray]:
    """Each field's values, in the fields' order."""
    columns = without_running_sums([column for column in reading.loaded.columns if np.isfinite(column.values).any()])
    difference_counters(columns, reading)
    fuel_from_stock(columns, reading)
    disambiguate.place_plain_speed(columns)
    _resolve(_HOURS, disambiguate.usable_hours(columns), reading)
    if reading.is_reports and "duration_h" not in reading.values:
        _add_up("stopped_h", columns, reading)
    _resolve(_PLACE, columns, reading)
    _join_positions(reading)
    with_unit = {column.quantity.name for column in columns if column.meaning.unit}
    _resolve(sorted(SPEEDS, key=lambda name: (name not in with_unit, name != "sog_kn")), columns, reading)
    is_slow = reading.step_h >= _SHORTEST_DISTANCE_STEP_H and "sog_kn" not in reading.values
    has_exact = any(column.meaning.exact and column.quantity.name == "distance" for column in columns)
    if reading.is_reports or reading.speed_kn is None or reading.spans_gaps or is_slow or has_exact:
        _resolve(_DISTANCES, disambiguate.usable_distances(columns), reading)
    resolve_hours(reading)
    _means_before_snapshots(reading)
    disambiguate.place_wind(columns, reading)
    columns = disambiguate.place_sea(columns, reading.notes)
    _resolve(_REST, columns, reading)
    _power_from_work(columns, reading)
    resolve_fuel(columns, reading)
    check_against_stock(columns, reading)
    _add_up("cargo_electric_kwh", columns, reading)
    for step in (
        gaps.blank_speeds_in_port,
        gaps.blank_contradicted_zeros,
        gaps.blank_unavailable_course,
        _speeds_from_distance,
        _vectors,
        _depth_from_clearance,
        _power_of_twin_shafts,
        _hours_of_amounts,
        _note_assumptions,
    ):
        step(reading)
    _report_cells(reading.loaded, reading)
    return {name: reading.values[name] for name in FIELDS if name in reading.values}


def _resolve(names: Sequence[str], columns: list[SourceColumn], reading: Reading) -> None:
    for name in names:
        candidates = [column for column in columns if column.quantity.name == name]
        if candidates and (values := take_best(candidates, reading)) is not None:
            reading.values[name] = values


def _add_up(name: str, columns: list[SourceColumn], reading: Reading) -> None:
    parts = [take_best([column], reading) for column in columns if column.quantity.name == name]
    if found := [values for values in parts if values is not None]:
        reading.values[name] = sum_of_known(found)


def _drop(quantity: str, reading: Reading) -> None:
    reading.used[:] = [column for column in reading.used if column.quantity.name != quantity]
    reading.values.pop(quantity, None)


def _is_snapshot(quantity: str, reading: Reading) -> bool:
    return any("snapshot" in column.ideas for column in reading.sources(quantity))


def _means_before_snapshots(reading: Reading) -> None:
    """Speeds from distances, now that the hours are known. A speed of one moment does not stand for a whole report."""
    values = reading.values
    for name in _DISTANCES:
        if (miles := reading.amounts(name)) is not None:
            values[name] = miles / reading.hours
            if _is_snapshot(QUANTITIES[name].field, reading):
                _drop(QUANTITIES[name].field, reading)
    if _is_snapshot("stw_kn", reading) and "distance" in values:
        untypical = np.abs(values["stw_kn"] - values["distance"]) > _SNAPSHOT_TOLERANCE * values["stw_kn"]
        reason, source = "a reading of one moment, far from the report's mean speed", reading.source_of("stw_kn")
        reading.notes.set_aside(reading.lines[untypical], values["stw_kn"][untypical], reason, source)
        values["stw_kn"][untypical] = np.nan


def _power_from_work(columns: list[SourceColumn], reading: Reading) -> None:
    for name in _WORK:
        field = QUANTITIES[name].field
        if field not in reading.values or _is_snapshot(field, reading):
            _resolve([name], columns, reading)
        if name in reading.values:
            _drop(field, reading)
            reading.values[field] = reading.values[name]
            reading.notes.assume(f"{FIELDS[field].label} is '{reading.sources(name)[0].name}' over the hours.")


def _hours_of_amounts(reading: Reading) -> None:
    """Amounts can be summed again only if each record keeps the hours that they were divided by."""
    if reading.seconds is not None and any(column.amounts is not None for column in reading.used):
        if "duration_h" not in reading.values:
            reading.notes.assume(NO_HOURS)
        if not any(column.meaning.exact for column in reading.used if column.amounts is not None):
            stated = reading.values.get("duration_h", np.nan)
            reading.values["duration_h"] = np.where((stated == 0) & ~reading.moved_or_burnt, 0, reading.hours)


def _fill(reading: Reading, field: str, values: np.ndarray) -> bool:
    """Give the field these values where it has none, and tell whether that added any."""
    own = reading.values.get(field)
    reading.values[field] = values if own is None else np.where(np.isnan(own), values, own)
    return own is None or bool((np.isnan(own) & np.isfinite(values)).any())


def _speeds_from_distance(reading: Reading) -> None:
    for name in _DISTANCES:
        if name not in reading.values:
            continue
        field, source = QUANTITIES[name].field, reading.sources(name)[0]
        has_speed = any(speed in reading.values for speed in SPEEDS)
        is_coarse = reading.step_h < _SHORTEST_DISTANCE_STEP_H
        if not (has_speed and (source.meaning.exact or is_coarse)) and _fill(reading, field, reading.values[name]):
            reading.notes.assume(f"{FIELDS[field].label} is worked out from '{source.name}' and the hours.")
        elif name != "distance":
            _drop(name, reading)
    if (miles := reading.amounts("distance")) is not None and reading.seconds is not None:
        reading.values["distance_nm"] = np.where(np.isnan(reading.values["distance"]) & (miles == 0), np.nan, miles)
        in_file = [each for column in reading.sources("distance") if (each := column.in_file()) is not None]
        reading.in_file["distance_nm"] = sum_of_known(in_file)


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
        for remark in column.remarks:
            reading.notes.assume(remark)
        if "snapshot" in column.ideas:
            reading.notes.assume(f"'{column.name}' is a reading of one moment, and stands in for the report's mean.")
    if guessed:
        reading.notes.assume(f"Where the file states no unit, it is assumed: {', '.join(dict.fromkeys(guessed))}.")


def _report_cells(loaded: Loaded, reading: Reading) -> None:
    """List the cells that are not numbers in the columns that are used."""
    for column in loaded.columns:
        if column in reading.used:
            for lines, texts in column.unreadable:
                kept = np.isin(lines, column.lines)
                reading.notes.set_aside(lines[kept], texts.filter(pa.array(kept)), "not a number", column.name)
        elif column.quantity.name == "power_kw" and instance(column) and not np.isfinite(column.values).any():
            reading.notes.warn(f"'{column.name}' has no values, so it adds nothing to the power.")
