"""Fuel by consumer and type, as the main engine's and the auxiliaries' totals and each fuel's part of them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from shipmon.fields import fuel_field
from shipmon.fuels import FUELS, UNKNOWN_FUEL
from shipmon.ingest.headers.quantities import QUANTITIES
from shipmon.ingest.headers.recognise import consumer_of
from shipmon.ingest.headers.words import GRADES, IDEAS
from shipmon.ingest.notes import excerpt
from shipmon.ingest.values.burns import AUXILIARY, MAIN, RETURN, TOTALS, Burn, read_burn, total_burn
from shipmon.ingest.values.columns import SourceColumn
from shipmon.ingest.values.further_fuel import plainly_named, with_further_fuel
from shipmon.ingest.values.plausibility import USUAL_T_PER_DAY_PER_KW
from shipmon.ingest.values.reading import Reading, level, sum_of_known, thinned

_CONSUMER_FIELDS = {"boiler": "boiler_t", "heating": "cargo_heating_t", "pump": "cargo_pump_t"}
_MOST_UNACCOUNTED = 1.0
"""A judgement: a ship's total that exceeds its named consumers' fuel by more than this share is something else."""
_GENERATORS = ("aux",)
_LEAST_OF_PROPULSION = 0.8
"""A judgement: generators that only serve the ship burn far less than this share of what its propulsion needs."""


def resolve_fuel(columns: Sequence[SourceColumn], reading: Reading) -> None:
    fuel = [column for column in columns if column.quantity.name in (*TOTALS, RETURN)]
    plain = plainly_named(fuel, reading)
    own = {name: [column for column in plain if column.quantity.name == name] for name in (*TOTALS, RETURN)}
    for name in TOTALS:
        if any(column.meaning.exact for column in own[name]):
            own[name] = [column for column in own[name] if column.meaning.exact or column.meaning.chosen]
    has_engine = any("engine" in column.ideas for column in own[MAIN])
    of_ship = [c for c in own[MAIN] if has_engine and "engine" not in c.ideas and not c.meaning.is_certain]
    main = _consumer([column for column in own[MAIN] if column not in of_ship], reading)
    is_whole_ship = not has_engine and any(
        "total" in c.ideas and not c.meaning.is_certain for c in reading.sources(MAIN)
    )
    if main:
        reading.values[MAIN] = main.rate
        main = _net_of_return(main, own[RETURN], reading)
    others = _auxiliaries(own[AUXILIARY], reading)
    if not main and _drives_the_ship(others.get(_GENERATORS), reading):
        main, has_engine = others.pop(_GENERATORS), True
    aux = total_burn(others.values())
    if main and reading.is_reports:
        spare = [c for c in fuel if c.unit is None and c not in of_ship and c.quantity.name != RETURN]
        main, aux = with_further_fuel(main, aux, spare, reading)
    if main and aux and is_whole_ship:
        main = main.beyond(aux)
        reading.notes.assume("Main engine fuel is the ship's total less that of the other consumers.")
    elif main and not has_engine:
        for column in reading.sources(MAIN):
            if not column.meaning.is_certain:
                reading.notes.assume(f"'{column.name}' names no consumer, and is taken as the main engine's fuel.")
    elif main:
        main, aux = _with_ships_total(main, aux, of_ship, reading)
    _store(main, MAIN, reading)
    _store(aux, AUXILIARY, reading)
    if (whole := total_burn([main, aux])) and whole.tonnes is not None:
        reading.in_file["fuel_t"] = whole.tonnes
    _note_assumptions(reading)


def _auxiliaries(columns: Sequence[SourceColumn], reading: Reading) -> dict[tuple[str, ...], Burn]:
    by_consumer: dict[tuple[str, ...], list[SourceColumn]] = defaultdict(list)
    for column in columns:
        burners = [word for word in column.meaning.phrase.words if "burner" in IDEAS.get(word, ())]
        by_consumer[consumer_of(column.ideas) or "aux", *burners].append(column)
    burns = {key: burn for key, each in by_consumer.items() if (burn := _consumer(each, reading))}
    for consumer, field in _CONSUMER_FIELDS.items():
        burn = total_burn(each for key, each in burns.items() if key[0] == consumer)
        if burn and (burn.tonnes is not None or "duration_h" in reading.values):
            reading.values.setdefault(field, burn.rate * reading.interval_h / 24)
    if ("heating",) in burns and ("boiler",) in burns:
        burns["heating",] = burns["heating",].beyond(burns["boiler",])
        reading.notes.assume("Fuel for cargo heating is taken to be part of the boiler's, as far as that goes.")
    return burns


def _drives_the_ship(generators: Burn | None, reading: Reading) -> bool:
    """In a diesel-electric ship the generators burn enough for the propulsion power, which must not count again."""
    is_stated = any(column.meaning.is_certain for column in reading.sources(AUXILIARY))
    if generators is None or is_stated or "power_kw" not in reading.values:
        return False
    needed = reading.values["power_kw"] * USUAL_T_PER_DAY_PER_KW * reading.under_way_share
    working = (needed > 0.5 * level(thinned(needed))) & (generators.rate > 0)
    if not working.any() or np.median(generators.rate[working] / needed[working]) < _LEAST_OF_PROPULSION:
        return False
    for column in reading.sources(AUXILIARY):
        if consumer_of(column.ideas) == "aux":
            column.meaning = replace(column.meaning, quantity=QUANTITIES[MAIN])
    reading.notes.assume("The generators burn enough to drive the ship, so their fuel is taken as the main engine's.")
    return True


def _consumer(columns: Sequence[SourceColumn], reading: Reading) -> Burn | None:
    """One consumer's fuel. A column that names no fuel is the total of those that do; so are its bunker notes."""
    named = {GRADES.get(column.meaning.phrase.grade) for column in columns} - {None}
    by_grade: dict[str, list[SourceColumn]] = defaultdict(list)
    for column in sorted(columns, key=lambda column: -level(thinned(column.values))):  # The largest shows the unit.
        phrase = column.meaning.phrase
        # Beside other fuels than heavy oil, FO is the heavy oil and not the total.
        is_heavy = bool(named) and not named & {"hfo", "lfo"} and "fo" in phrase.words and "total" not in phrase.ideas
        by_grade[phrase.grade or "hfo" * is_heavy].append(column)
    burns = {grade: burn for grade, each in by_grade.items() if (burn := read_burn(each, grade, reading))}
    whole = total_burn(burn for grade, burn in burns.items() if not grade or grade.startswith("bdn"))
    parts = total_burn(burn for grade, burn in burns.items() if grade and not grade.startswith("bdn"))
    if not (whole and parts):
        return whole or parts
    short = (whole.rate < 0.9 * parts.rate) & (whole.rate > 0)
    name = next((column.name for column in by_grade[""] if column in reading.used), None)
    if name and short.sum() <= 0.3 * (whole.rate > 0).sum():
        reading.notes.assume(f"'{name}' is taken as the total of the columns that name their fuel.")
    elif name:
        reading.notes.warn(
            f"'{name}' is less than the sum of the named fuels, so it is not their total, and is not added to them. "
            f"If it is a further fuel, map it to that fuel's field, such as {fuel_field('lfo')}."
        )
    return parts.plus(whole.beyond(parts))


def _net_of_return(fed: Burn, returns: Sequence[SourceColumn], reading: Reading) -> Burn:
    """An engine is fed more than it burns, and a second meter counts what comes back."""
    inlet = reading.sources(MAIN)[0]
    is_inlet = "inlet" in inlet.ideas or (bool(returns) and "in" in inlet.meaning.phrase.words)
    if not (is_inlet or any(column.meaning.chosen for column in returns)):
        return fed
    if (returned := read_burn(returns, "", reading)) is None:
        reading.notes.assume(f"No column gives a return flow, so all of '{inlet.name}' is taken as burnt.")
        return fed
    reading.notes.assume(f"Main engine fuel is '{inlet.name}' less '{reading.sources(RETURN)[0].name}'.")
    burnt = fed.beyond(returned)
    return replace(burnt, rate=np.where(np.isnan(returned.rate), np.nan, burnt.rate))


def _with_ships_total(
    main: Burn, aux: Burn | None, columns: Sequence[SourceColumn], reading: Reading
) -> tuple[Burn, Burn | None]:
    """The ship's total gives the fuel types where the consumers' columns name none, and any fuel beyond theirs."""
    before = len(reading.used)
    ship = _consumer([c for c in columns if "total" in c.ideas or c.meaning.phrase.grade], reading)
    named = main.plus(aux) if aux else main
    if ship is None:
        return main, aux
    names = " and ".join(dict.fromkeys(f"'{column.name}'" for column in reading.used[before:]))
    rest, named_sum = ship.beyond(named), np.nansum(named.rate)
    if np.nansum(rest.rate) > _MOST_UNACCOUNTED * named_sum or np.nansum(ship.rate) < 0.5 * named_sum:
        reading.notes.warn(f"The fuel in {names} is far from the sum of the consumers' own columns, and is not used.")
        del reading.used[before:]
        return main, aux
    untyped = ship.beyond(total_burn(burn for burn in (main, aux) if burn and burn.parts))
    if untyped.parts and not (main.parts and (aux is None or aux.parts)):
        reading.notes.assume(f"Consumers that name no fuel are taken to burn the mix of {names}.")
    main, aux = main.typed_like(untyped), aux and aux.typed_like(untyped)
    if np.nansum(rest.rate) > 0.002 * named_sum:  # Less is rounding.
        reading.notes.assume(f"Fuel in {names} beyond that of the named consumers counts as auxiliary fuel.")
        aux = total_burn([aux, replace(rest, parts={}).typed_like(untyped)])
    return main, aux


def _store(burn: Burn | None, name: str, reading: Reading) -> None:
    """Parts under their fields' own names are in `reading.values` already."""
    values, fields = reading.values, {fuel: fuel_field(fuel, auxiliary=name == AUXILIARY) for fuel in FUELS}
    if burn is None:
        if own_parts := [values[field] for field in fields.values() if field in values]:
            values[name] = sum_of_known(own_parts)
        return
    share = reading.under_way_share if name == MAIN else 1.0
    values[name] = burn.rate / share
    for fuel, part in burn.parts.items():
        if fuel != UNKNOWN_FUEL or (part > 0).any():
            values.setdefault(fields[fuel], part / share)


def _note_assumptions(reading: Reading) -> None:
    for column in reading.used:
        if column.unit and column.unit.by_volume:
            reading.notes.assume(f"'{column.name}' is a volume, turned into mass at {column.density_t_per_m3} t/m³.")
    if any(fuel_field(UNKNOWN_FUEL, auxiliary=each) in reading.values for each in (False, True)):
        names = reading.untyped_fuels = list(dict.fromkeys(name for c in reading.used for name in c.untyped))
        if names:
            listed = ", ".join(f"'{excerpt(name, 40)}'" for name in names[:10]) + ", …" * (len(names) > 10)
            reading.notes.warn(
                f"No type of fuel is known for {listed}, so CO₂ and the CII rating are uncertain. Give each its type, "
                f"on the Import page or as in --fuel '{excerpt(names[0], 40)}=mgo', and import the file again."
            )
