"""Fuel by consumer and type, as the main engine's and the auxiliaries' totals and each fuel's part of them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from shipmon.fields import fuel_field
from shipmon.fuels import FUELS, UNKNOWN_FUEL
from shipmon.ingest.headers.recognise import consumer_of
from shipmon.ingest.headers.words import GRADES, IDEAS, OTHER_FUEL
from shipmon.ingest.notes import excerpt
from shipmon.ingest.options import Question
from shipmon.ingest.values.choose import take_best
from shipmon.ingest.values.columns import SourceColumn
from shipmon.ingest.values.labels import fuel_mix, mix_named
from shipmon.ingest.values.reading import Reading, level, sum_of_known, thinned

MAIN, AUXILIARY = TOTALS = ("fuel_t_per_day", "aux_fuel_t_per_day")
RETURN = "fuel_return"
_CONSUMER_FIELDS = {"boiler": "boiler_t", "heating": "cargo_heating_t", "pump": "cargo_pump_t"}
_MOST_UNACCOUNTED = 1.0
"""A judgement: a ship's total that exceeds its named consumers' fuel by more than this share is something else."""
_MOST_FURTHER = 3.0
"""A judgement: beyond this many times the main engine's highest rate, a column holds stocks, prices or bunkerings."""


@dataclass(frozen=True)
class _Burn:
    """`rate` and its `parts` by fuel are in t/day over the whole interval. `tonnes` is as `SourceColumn.in_file`."""

    rate: np.ndarray
    parts: dict[str, np.ndarray]
    tonnes: np.ndarray | None

    def plus(self, other: "_Burn") -> "_Burn":
        parts = self.parts | other.parts
        parts |= {fuel: sum_of_known([part, parts[fuel]]) for fuel, part in self.parts.items() if fuel in other.parts}
        tonnes = None if self.tonnes is None or other.tonnes is None else sum_of_known([self.tonnes, other.tonnes])
        return _Burn(sum_of_known([self.rate, other.rate]), parts, tonnes)

    def beyond(self, other: "_Burn | None") -> "_Burn":
        """What is left once `other`, which it includes, is taken off."""
        if other is None:
            return self
        rate = _excess(self.rate, other.rate)
        parts = {fuel: _excess(part, other.parts.get(fuel, 0.0)) for fuel, part in self.parts.items()}
        typed = np.nansum(list(parts.values()), axis=0)
        parts = {fuel: part * rate / np.maximum(np.fmax(typed, rate), 1e-12) for fuel, part in parts.items()}
        return _Burn(
            rate, parts, None if self.tonnes is None or other.tonnes is None else _excess(self.tonnes, other.tonnes)
        )

    def typed_like(self, other: "_Burn") -> "_Burn":
        """With the other's mix of fuels, unless it has types of its own."""
        share = self.rate / np.where(other.rate > 0, other.rate, np.inf)
        return self if self.parts else replace(self, parts={fuel: part * share for fuel, part in other.parts.items()})


def _excess(whole: np.ndarray, part: np.ndarray | float) -> np.ndarray:
    return np.maximum(np.round(whole - np.nan_to_num(part), 9), 0)


def _sum(burns: Iterable[_Burn | None]) -> _Burn | None:
    known = [burn for burn in burns if burn]
    return reduce(_Burn.plus, known) if known else None


def resolve_fuel(columns: Sequence[SourceColumn], reading: Reading) -> None:
    fuel = [column for column in columns if column.quantity.name in (*TOTALS, RETURN)]
    plain = _plainly_named(fuel, reading)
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
    aux = _auxiliaries(own[AUXILIARY], reading)
    if main and reading.is_reports:
        spare = [c for c in fuel if c.unit is None and c not in of_ship and c.quantity.name != RETURN]
        main, aux = _with_further_fuel(main, aux, spare, reading)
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
    if (whole := _sum([main, aux])) and whole.tonnes is not None:
        reading.in_file["fuel_t"] = whole.tonnes
    _note_assumptions(reading)


def _plainly_named(columns: Sequence[SourceColumn], reading: Reading) -> list[SourceColumn]:
    """Without the columns that only their values can place: see `_with_further_fuel`."""
    if all(column.meaning.tentative for column in columns):  # Then a fuel's name alone is its consumption.
        return [column for column in columns if reading.is_reports and not column.meaning.phrase.unknown]
    sure = [column for column in columns if not column.meaning.tentative]

    def has_odd_name(column: SourceColumn) -> bool:
        """Beside "ME HFO cons", "ME Ecofuel cons" may be another fuel just as well as the total."""
        phrase, consumer = column.meaning.phrase, consumer_of(column.ideas)
        if phrase.grade or "total" in phrase.ideas or column.meaning.is_certain or not reading.is_reports:
            return False
        named = [c.meaning.phrase for c in sure if c.meaning.phrase.grade and consumer_of(c.ideas) == consumer]
        return bool(named) and bool(set(phrase.unknown).difference(*(each.unknown for each in named)))

    return [column for column in sure if not has_odd_name(column)]


def _with_further_fuel(
    main: _Burn, aux: _Burn | None, spare: Sequence[SourceColumn], reading: Reading
) -> tuple[_Burn, _Burn | None]:
    """Add each spare column that can be neither a total nor a part of what is counted. Warn of those that can."""
    has_engine = any("engine" in column.ideas for column in reading.sources(MAIN))
    for column in spare:
        consumer, grade, before = consumer_of(column.ideas), column.meaning.phrase.grade, len(reading.used)
        is_main = consumer == "engine" or not (consumer or has_engine)
        counted = main if is_main else aux if consumer else _sum([main, aux])
        try:
            burn = _read([column], grade or OTHER_FUEL, reading) if (column.values > 0).any() else None
        except Question:
            continue
        if burn is None:
            continue
        rate = np.nan_to_num(burn.rate)
        known = np.nan_to_num(counted.rate) if counted else np.zeros(len(rate))
        is_named = bool(column.meaning.phrase.unknown)
        in_scale = rate.max() < _MOST_FURTHER * np.nanmax(main.rate, initial=0)
        if is_named and in_scale and (rate > 1.2 * known).any() and (rate < 0.5 * known).any():
            main, aux = (main.plus(burn), aux) if is_main else (main, _sum([aux, burn]))
            reading.notes.assume(f"'{column.name}' is counted as further fuel: it is no total or part of the rest.")
            continue
        del reading.used[before:]
        if in_scale and not _restates(burn, [counted, main, aux], reading):
            tonnes = np.nansum(rate * reading.interval_h) / 24
            reading.notes.warn(
                f"'{column.name}' holds {tonnes:,.1f} t that are not counted. If that is further fuel, map it to its "
                f"fuel's field, such as {fuel_field('mgo', auxiliary=not is_main)}."
            )
    return main, aux


def _restates(burn: _Burn, counted: Iterable[_Burn | None], reading: Reading) -> bool:
    """Whether it gives one of the counted figures again, or the main engine's as a daily rate."""
    rates = [rate for each in counted if each for rate in (each.rate, *each.parts.values())]
    filled = burn.rate > 0
    return any(
        np.isclose(burn.rate * scale, rate, rtol=0.05)[filled].mean() > 0.7
        for rate in rates
        for scale in (1, reading.hours / 24)
        if filled.any()
    )


def _auxiliaries(columns: Sequence[SourceColumn], reading: Reading) -> _Burn | None:
    by_consumer: dict[tuple[str, ...], list[SourceColumn]] = defaultdict(list)
    for column in columns:
        burners = [word for word in column.meaning.phrase.words if "burner" in IDEAS.get(word, ())]
        by_consumer[consumer_of(column.ideas) or "aux", *burners].append(column)
    burns = {key: burn for key, each in by_consumer.items() if (burn := _consumer(each, reading))}
    for consumer, field in _CONSUMER_FIELDS.items():
        burn = _sum(each for key, each in burns.items() if key[0] == consumer)
        if burn and (burn.tonnes is not None or "duration_h" in reading.values):
            reading.values.setdefault(field, burn.rate * reading.interval_h / 24)
    if ("heating",) in burns and ("boiler",) in burns:
        burns["heating",] = burns["heating",].beyond(burns["boiler",])
        reading.notes.assume("Fuel for cargo heating is taken to be part of the boiler's, as far as that goes.")
    return _sum(burns.values())


def _consumer(columns: Sequence[SourceColumn], reading: Reading) -> _Burn | None:
    """One consumer's fuel. A column that names no fuel is the total of those that do; so are its bunker notes."""
    named = {GRADES.get(column.meaning.phrase.grade) for column in columns} - {None}
    by_grade: dict[str, list[SourceColumn]] = defaultdict(list)
    for column in sorted(columns, key=lambda column: -level(thinned(column.values))):  # The largest shows the unit.
        phrase = column.meaning.phrase
        # Beside other fuels than heavy oil, FO is the heavy oil and not the total.
        is_heavy = bool(named) and not named & {"hfo", "lfo"} and "fo" in phrase.words and "total" not in phrase.ideas
        by_grade[phrase.grade or "hfo" * is_heavy].append(column)
    burns = {grade: burn for grade, each in by_grade.items() if (burn := _read(each, grade, reading))}
    whole = _sum(burn for grade, burn in burns.items() if not grade or grade.startswith("bdn"))
    parts = _sum(burn for grade, burn in burns.items() if grade and not grade.startswith("bdn"))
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


def _read(columns: Sequence[SourceColumn], grade: str, reading: Reading) -> _Burn | None:
    before = len(reading.used)
    if (rate := take_best(columns, reading)) is None:
        return None
    sources = reading.used[before:]
    to_interval = reading.under_way_share if sources[0].quantity.name != AUXILIARY else 1.0
    parts: dict[str, list[np.ndarray]] = defaultdict(list)
    for column in sources:
        shares: dict[str, np.ndarray] | dict[str, float] = column.shares or fuel_mix(grade)
        if grade and not shares:
            shares = mix_named(column.name, reading.fuel_types)
            column.untyped = [column.name] * (UNKNOWN_FUEL in shares)
        for fuel, share in shares.items():
            parts[fuel].append(np.where(np.isnan(rate), np.nan, column.values * share * to_interval))
    amounts = [tonnes for column in sources if (tonnes := column.in_file()) is not None]
    tonnes = sum_of_known(amounts) if len(amounts) == len(sources) else None
    return _Burn(rate * to_interval, {fuel: sum_of_known(each) for fuel, each in parts.items()}, tonnes)


def _net_of_return(fed: _Burn, returns: Sequence[SourceColumn], reading: Reading) -> _Burn:
    """An engine is fed more than it burns, and a second meter counts what comes back."""
    inlet = reading.sources(MAIN)[0]
    if not ("inlet" in inlet.ideas or any(column.meaning.chosen for column in returns)):
        return fed
    if (returned := _read(returns, "", reading)) is None:
        reading.notes.assume(f"No column gives a return flow, so all of '{inlet.name}' is taken as burnt.")
        return fed
    reading.notes.assume(f"Main engine fuel is '{inlet.name}' less '{reading.sources(RETURN)[0].name}'.")
    burnt = fed.beyond(returned)
    return replace(burnt, rate=np.where(np.isnan(returned.rate), np.nan, burnt.rate))


def _with_ships_total(
    main: _Burn, aux: _Burn | None, columns: Sequence[SourceColumn], reading: Reading
) -> tuple[_Burn, _Burn | None]:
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
    untyped = ship.beyond(_sum(burn for burn in (main, aux) if burn and burn.parts))
    if untyped.parts and not (main.parts and (aux is None or aux.parts)):
        reading.notes.assume(f"Consumers that name no fuel are taken to burn the mix of {names}.")
    main, aux = main.typed_like(untyped), aux and aux.typed_like(untyped)
    if np.nansum(rest.rate) > 0.002 * named_sum:  # Less is rounding.
        reading.notes.assume(f"Fuel in {names} beyond that of the named consumers counts as auxiliary fuel.")
        aux = _sum([aux, replace(rest, parts={}).typed_like(untyped)])
    return main, aux


def _store(burn: _Burn | None, name: str, reading: Reading) -> None:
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
