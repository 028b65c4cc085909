"""Fuel by consumer and type, as the two totals and each fuel's part of them."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from shipmon.fields import fuel_field
from shipmon.fuels import FUELS
from shipmon.ingest.headers.phrase import read_phrase
from shipmon.ingest.headers.units import density_t_per_m3
from shipmon.ingest.headers.words import GRADES
from shipmon.ingest.values.choose import sum_of_known, take_best
from shipmon.ingest.values.columns import SourceColumn
from shipmon.ingest.values.reading import Reading

TOTALS = ("fuel_t_per_day", "aux_fuel_t_per_day")
RETURN = "fuel_return"


def resolve_fuel(columns: Sequence[SourceColumn], fuel_types: pa.Array | None, reading: Reading) -> None:
    """`fuel_types` is a column that names the main engine's fuel row by row."""
    for name in TOTALS:
        auxiliary = name != "fuel_t_per_day"
        parts: dict[str, list[np.ndarray]] = defaultdict(list)
        totals = []
        for consumer in _consumers([column for column in columns if column.quantity.name == name], auxiliary):
            by_grade = {grade: take_best(each, reading) for grade, each in consumer.items()}
            found = {grade: values for grade, values in by_grade.items() if values is not None}
            for grade in found.keys() & GRADES.keys():
                parts[fuel_field(GRADES[grade], auxiliary=auxiliary)].append(found[grade])
            if found:
                totals.append(_total(found))
        own_parts = [field for fuel in FUELS if (field := fuel_field(fuel, auxiliary=auxiliary)) in reading.values]
        if totals := totals or [reading.values[field] for field in own_parts]:
            reading.values[name] = sum_of_known(totals)
        for field, each in parts.items():
            reading.values.setdefault(field, sum_of_known(each))
        if totals and not auxiliary:
            _net_of_return([column for column in columns if column.quantity.name == RETURN], list(parts), reading)
        if totals and not (auxiliary or parts or own_parts) and fuel_types is not None:
            _split_by_type(fuel_types, reading)
    _note_assumptions(reading)


def _consumers(columns: Sequence[SourceColumn], auxiliary: bool) -> list[dict[str, list[SourceColumn]]]:
    """For each consumer, its columns by the fuel that they name."""
    if any(column.meaning.exact for column in columns):
        return [{"": [column for column in columns if column.meaning.exact or column.meaning.chosen]}]
    if not auxiliary:  # The whole ship's consumption stands in only where the main engine's is not given.
        own = [column for column in columns if "engine" in column.ideas or column.meaning.chosen]
        columns = own if any("engine" in column.ideas for column in own) else columns
    # Beside DO or MGO, FO is the heavy oil and not the total.
    only_diesel_named = {GRADES.get(column.meaning.phrase.grade) for column in columns} == {None, "mgo"}
    consumers: dict[frozenset[str], dict[str, list[SourceColumn]]] = defaultdict(lambda: defaultdict(list))
    for column in columns:
        phrase = column.meaning.phrase
        is_heavy = only_diesel_named and "fo" in phrase.words and "total" not in phrase.ideas
        consumers[column.ideas & {"boiler", "burner"}][phrase.grade or "hfo" * is_heavy].append(column)
    return list(consumers.values())


def _total(by_grade: dict[str, np.ndarray]) -> np.ndarray:
    """A column that names no fuel is the total of those that do. Further bunker notes come on top of it."""
    parts = [values for grade, values in by_grade.items() if grade and not grade.startswith("bdn")]
    further = [values for grade, values in by_grade.items() if grade.startswith("bdn")]
    if "" in by_grade:
        whole = by_grade[""]
        parts = [np.where(whole > 0, whole, np.fmax(whole, sum_of_known(parts))) if parts else whole]
    return sum_of_known([*parts, *further])


def _net_of_return(returns: Sequence[SourceColumn], part_fields: Sequence[str], reading: Reading) -> None:
    """An engine is fed more than it burns, and a second meter counts what comes back."""
    inlet = reading.sources("fuel_t_per_day")[:1]
    if not inlet or not ("inlet" in inlet[0].ideas or any(column.meaning.chosen for column in returns)):
        return
    if (returned := take_best(returns, reading)) is None:
        reading.notes.assume(f"No column gives a return flow, so all of '{inlet[0].name}' is taken as burnt.")
        return
    fed = reading.values["fuel_t_per_day"]
    burnt = np.maximum(fed - returned, 0)
    for field in part_fields:
        reading.values[field] = reading.values[field] * burnt / np.where(fed > 0, fed, 1)
    reading.values["fuel_t_per_day"] = burnt
    reading.notes.assume(f"Main engine fuel is '{inlet[0].name}' less '{reading.sources(RETURN)[0].name}'.")


def _split_by_type(fuel_types: pa.Array, reading: Reading) -> None:
    coded = fuel_types.cast(pa.string()).fill_null("").dictionary_encode()
    names = [GRADES.get(read_phrase(text[:100]).grade, "") for text in coded.dictionary.to_pylist()]
    fuels = np.array(names)[coded.indices.to_numpy()]
    for fuel in set(names) - {""}:
        part = reading.values["fuel_t_per_day"] * (fuels == fuel)
        reading.values[fuel_field(fuel)] = np.where(fuels == "", np.nan, part)


def _note_assumptions(reading: Reading) -> None:
    for column in reading.used:
        if column.unit and column.unit.by_volume:
            density = density_t_per_m3(GRADES.get(column.meaning.phrase.grade, ""))
            reading.notes.assume(f"'{column.name}' is a volume, turned into mass at {density} t/m³.")
        if column.quantity.name == "fuel_t_per_day" and "engine" not in column.ideas and not column.meaning.is_certain:
            reading.notes.assume(f"'{column.name}' names no consumer, and is taken as the main engine's fuel.")
