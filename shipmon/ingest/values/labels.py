"""Columns of text that say which fuel, which consumer or which unit a row's numbers are of."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pyarrow as pa

from shipmon.fuels import FUEL_ALIASES, FUELS, UNKNOWN_FUEL
from shipmon.ingest.headers.phrase import read_phrase
from shipmon.ingest.headers.recognise import Meaning, consumer_named, consumer_of, parse_unit
from shipmon.ingest.headers.units import density_t_per_m3
from shipmon.ingest.headers.words import GRADES, OTHER_FUEL
from shipmon.ingest.notes import Notes
from shipmon.ingest.numbers import NOTHING
from shipmon.ingest.values.columns import Loaded, SourceColumn

ALL_OTHERS = "*"
_BLEND = re.compile(r"b(\d+)")
_ROAD_BLEND_PCT = 7  # Up to B7 the fossil part is gas oil (ISO 8217's DF grades).


def distinct_cells(cells: pa.Array) -> tuple[np.ndarray, list[str]]:
    """Each row's place in the list of distinct texts. Cells that hold no value are empty texts."""
    coded = cells.cast(pa.string()).fill_null("").dictionary_encode()
    texts = [text.strip()[:100] for text in coded.dictionary.to_pylist()]
    return coded.indices.to_numpy(), ["" if text.lower() in NOTHING else text for text in texts]


def fuel_mix(grade: str) -> dict[str, float]:
    """The share by mass of each of `FUELS`. A blend that is no type of its own is split into its parts."""
    fuel = GRADES.get(grade, grade)
    if fuel in FUELS:
        return {fuel: 1.0}
    if blend := _BLEND.fullmatch(fuel):
        pct = int(blend[1])
        return {"fame": pct / 100, "mgo" if pct <= _ROAD_BLEND_PCT else "hfo": 1 - pct / 100}
    return {}


def mix_named(name: str, given: Mapping[str, str], grade: str = "") -> dict[str, float]:
    """The user's type for a fuel name or bunker note, else the fuel of `grade`, else the unknown type."""
    types = {key.strip().casefold(): FUEL_ALIASES.get(fuel.lower(), fuel.lower()) for key, fuel in given.items()}
    if name.casefold() in types:
        return {types[name.casefold()]: 1.0}
    return fuel_mix(grade) or {types.get(ALL_OTHERS, UNKNOWN_FUEL): 1.0}


def apply_labels(loaded: Loaded, meanings: Mapping[str, Meaning], given: Mapping[str, str], notes: Notes) -> None:
    """`meanings` are those of `loaded.texts`, and `given` the user's types for fuel names."""
    for column in loaded.columns:
        for part, meaning in meanings.items():
            if meaning.unit_of == column.position:
                _to_one_unit(column, loaded.texts[part], notes)
    if "consumer" in loaded.texts:
        loaded.columns = [each for column in loaded.columns for each in _by_consumer(column, loaded.texts["consumer"])]
    types = {part: meaning for part, meaning in meanings.items() if meaning.quantity.name == "fuel_type"}
    for column in loaded.columns:
        if column.quantity.dimension == "fuel" and (key := _type_column(column, types, loaded.has_row_per_fuel)):
            _share_by_type(column, loaded.texts[key], given)


def _to_one_unit(column: SourceColumn, cells: pa.Array, notes: Notes) -> None:
    """The column has its commonest unit already. Rescale the rows that state another."""
    codes, texts = distinct_cells(cells)
    common = column.meaning.unit
    for code, text in enumerate(texts):
        unit, rows = parse_unit(column.quantity, text), codes == code
        if common is None or not text or unit == common:
            continue
        if unit and replace(unit, name=common.name, spellings=common.spellings, factor=common.factor) == common:
            column.values[rows] *= unit.factor / common.factor
        else:
            rows &= np.isfinite(column.values)
            notes.set_aside(column.lines[rows], column.values[rows], f"its unit is not {common.name}", column.name)
            column.values[rows] = np.nan


def _by_consumer(column: SourceColumn, cells: pa.Array) -> list[SourceColumn]:
    """A column of fuel that names no consumer becomes one column for each consumer that the rows name."""
    if column.quantity.name != "fuel_t_per_day" or consumer_of(column.ideas):
        return [column]
    codes, texts = distinct_cells(cells)
    split: list[SourceColumn] = []
    for code, text in enumerate(texts):
        named = consumer_named(text) or consumer_named("other")
        assert named is not None
        phrase = replace(named.phrase, grade=column.meaning.phrase.grade, instance=(*named.phrase.instance, text))
        meaning = replace(named, unit=column.meaning.unit, phrase=phrase) if text else column.meaning
        dropped = dict(column.dropped) if not split else {}
        values = np.where(codes == code, column.values, np.nan)
        split.append(
            replace(
                column, meaning=meaning, values=values, dropped=dropped, unreadable=[] if split else column.unreadable
            )
        )
    return split


def _type_column(column: SourceColumn, types: Mapping[str, Meaning], for_every_consumer: bool) -> str | None:
    """The column that names this one's fuel. One for no consumer serves only the main engine, unless it splits rows."""
    phrase, consumer = column.meaning.phrase, consumer_of(column.ideas)
    is_main = column.quantity.name == "fuel_t_per_day"
    if column.quantity.name != "aux_fuel_t_per_day" and not is_main:
        return None
    acceptable = [consumer, *(["aux"] if not is_main and phrase.grade != OTHER_FUEL else [])]
    acceptable += ["engine", ""] if is_main else [""] * for_every_consumer
    fitting = [
        (acceptable.index(own), part)
        for part, meaning in types.items()
        if (own := consumer_of(meaning.phrase.ideas)) in acceptable
        and meaning.phrase.grade == phrase.grade
        and meaning.phrase.instance in ((), phrase.instance)
    ]
    return min(fitting)[1] if fitting else None


def _share_by_type(column: SourceColumn, cells: pa.Array, given: Mapping[str, str]) -> None:
    codes, texts = distinct_cells(cells)
    if column.meaning.phrase.grade:  # "Other fuel" and a second bunker note are never the usual fuel.
        texts = [text or column.name for text in texts]
    is_total = np.array([read_phrase(text).ideas == {"total"} for text in texts])[codes]
    column.values[is_total] = np.nan
    burnt = np.bincount(codes, column.values > 0, len(texts)) > 0
    mixes = [mix_named(text, given, _grade_in(text)) if text else {} for text in texts]
    mixes = [mix if used or UNKNOWN_FUEL not in mix else {} for mix, used in zip(mixes, burnt, strict=True)]
    column.untyped = [text for text, mix in zip(texts, mixes, strict=True) if UNKNOWN_FUEL in mix]
    fuels = [fuel for fuel in FUELS if any(fuel in mix for mix in mixes)]
    column.shares = {fuel: np.array([mix.get(fuel, 0.0) for mix in mixes])[codes] for fuel in fuels}
    if (unit := column.meaning.unit) and unit.by_volume:
        column.values *= np.array([density_t_per_m3(max(mix, key=mix.__getitem__, default="")) for mix in mixes])[codes]
        column.meaning = replace(column.meaning, unit=replace(unit, by_volume=False))
        column.remarks.append(f"'{column.name}' is a volume, turned into mass at the usual density of each row's fuel.")


def _grade_in(cell: str) -> str:
    """A cell that names two fuels, as "HFO/MGO" does, leaves their shares open."""
    fuels = {GRADES.get(read_phrase(part).grade) for part in re.split("[/+&]", cell)} - {None}
    grade = read_phrase(cell).grade
    return grade if len(fuels) < 2 or _BLEND.fullmatch(GRADES[grade]) else ""
