"""Guess a column's quantity and unit from its header. `values.confirm` later checks the guess against the cells."""

import difflib
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

from shipmon.errors import ShipmonError
from shipmon.fields import FIELDS, fuel_field
from shipmon.fuels import FUELS
from shipmon.ingest.headers import ovd as ovd_names
from shipmon.ingest.headers.phrase import Phrase, read_phrase, words_of
from shipmon.ingest.headers.quantities import ALIASES, QUANTITIES, TIME_PARTS, Quantity
from shipmon.ingest.headers.rules import ALWAYS_ALLOWED, IMPLIED, RULES
from shipmon.ingest.headers.units import BY_SPELLING, FOREIGN, UNITS, Unit, named
from shipmon.ingest.headers.words import FIELD_HEADERS, IDEAS, NOT_MEASURED
from shipmon.ingest.readers.table import Header

_PENALTY_PER_WORD = 3
_STANDARD, _EXACT, _CHOSEN = -10, -50, -100
_NAMED_BY_UNIT = ("rotation", "period", "duration", "distance", "wind", "power")
_SHIP_WORD = r"(ship|vessel|vsl|boat|ferry|tug|gemi|schiffs?|navio|buque|navire|nave|schip|skip|fartygs?|embarcacao)"
_SHIP = (
    rf"((name|nome|nombre|nom|id) ?(of|do|del|du)? ?)?{_SHIP_WORD}"
    r"( ?s)? ?(names?|namn|navn|id|code|no|nr|number|key|imo)?"
    r"|(imo|mmsi)( vessel)? ?(no|nr|num|number|code)?|call ?sign|船名|судно"
)
_PORT = r"(port|harbou?r)( ?(name|code|locode|unlocode|un locode))?"
_TEXT_HEADERS = {
    "ship": re.compile(_SHIP),
    "port_from": re.compile(
        rf"(voyage |voy |leg |sailed )?from( {_PORT})?|{_PORT} (from|of departure)"
        rf"|(departure|dep|last|previous|origin) {_PORT}|origin"
    ),
    "port_to": re.compile(
        rf"(voyage |voy |leg )?to( {_PORT})?|{_PORT} (to|of arrival|of destination)"
        rf"|(arrival|arr|next|destination|dest) {_PORT}|destination|bound for"
    ),
    "event": re.compile(r"(report )?event( type| name)?|report (type|kind)|(type|kind) of report"),
}
_PART_FIELDS = {fuel_field(fuel, auxiliary=aux): (aux, fuel) for fuel in FUELS for aux in (False, True)}
_CONSUMERS = ("heating", "pump", "boiler", "burner", "aux", "engine")
_ALONE = {"day": "day", "hour": "hour", "minute": "minute", "second": "second"}
_ALONE |= {"steam": "duration_h", "steaming": "duration_h"}
_ALONE |= {"u 10": "wind_east", "v 10": "wind_north", "10 u": "wind_east", "10 v": "wind_north"}
# Unit words that a header of the dimension may contain, though they do not name its unit.
_HARMLESS = {
    "period": {"sec", "secs", "second", "seconds"},
    "temperature": {"deg", "degrees", "degree"},
    "position": {"min", "minutes", "mm"},
}


@dataclass(frozen=True)
class Meaning:
    """`unit` is None where the header states none. Of columns for one quantity, the lowest `match_penalty` wins."""

    quantity: Quantity
    unit: Unit | None
    phrase: Phrase
    match_penalty: float = 0
    exact: bool = False
    """The header is the field's own name."""
    chosen: bool = False
    """The user mapped this column."""
    second: "Meaning | None" = None
    """What else each cell holds, as the longitude in a position."""
    unit_of: int | None = None
    """For a column of units, the position of the column that they are the units of."""
    tentative: bool = False
    """The header suggests fuel, but only the values can show whether it is further fuel."""

    @property
    def is_certain(self) -> bool:
        """Whether it comes from the user's mapping, the field's own name or a standard, and not from a guess."""
        return self.match_penalty <= _STANDARD + 1


def snake(text: str) -> str:
    return re.sub(r"[\s_-]+", "_", text.strip().lower())


def full_phrase(header: Header, rows: tuple[str, ...] | None = None) -> Phrase:
    return read_phrase(" ".join(header.rows if rows is None else rows) + (f" ({header.unit})" if header.unit else ""))


def recognise(header: Header, *, ovd: bool = False) -> Meaning | None:
    phrase = full_phrase(header)
    leaf = header.rows[-1] if header.rows else ""
    key, words = snake(leaf), words_of(leaf)
    if (key in FIELDS or key == "time") and (len(header.rows) == 1 or not _is_decoy(header.rows[:-1])):
        return _exact(QUANTITIES[ALIASES.get(key, key)], header, phrase)
    if ovd and (target := ovd_names.TARGETS.get(key)) is not None:
        penalty = _STANDARD + ("sector" in target)
        return replace(from_choice(header, target), chosen=False, match_penalty=penalty) if target else None
    if text := next((name for name, pattern in _TEXT_HEADERS.items() if pattern.fullmatch(" ".join(words))), None):
        return Meaning(QUANTITIES[text], None, phrase, len(words) == 1)
    if alone := _ALONE.get(" ".join(word for word in words if word not in ("m", "per", "s", "kn", "utc"))):
        return Meaning(QUANTITIES[alone], _stated_unit(QUANTITIES[alone], phrase), phrase)
    if ovd and (coded := ovd_names.coded_fuel(key)):
        phrase, holds_names = coded
        if holds_names:
            return Meaning(QUANTITIES["fuel_type"], None, phrase)
    meaning = _match(phrase) or _listed(phrase)
    if meaning and ovd and ovd_names.SNAPSHOT.fullmatch(key):
        marked = replace(meaning.phrase, ideas=meaning.phrase.ideas | {"snapshot"})
        meaning = replace(meaning, phrase=marked, match_penalty=meaning.match_penalty + _PENALTY_PER_WORD)
    if meaning is None and len(header.rows) > 1 and not _is_decoy(header.rows[:-1]):
        # A group's name may have been carried too far to the right, or mean nothing here.
        meaning = _match(full_phrase(header, header.rows[-1:]))
        meaning = meaning and replace(meaning, match_penalty=meaning.match_penalty + _PENALTY_PER_WORD)
    if meaning and ovd and meaning.unit is None and (name := ovd_names.UNITS.get(meaning.quantity.dimension)):
        return replace(meaning, unit=named(meaning.quantity.dimension, name))
    return meaning


def tentative_fuel(header: Header) -> Meaning | None:
    """For a header that no rule reads: a fuel's name alone, or fuel of a consumer or a kind that is not known."""
    phrase = full_phrase(header)
    is_bare = bool(phrase.grade) and not (phrase.ideas or phrase.unknown)
    has_unit = any(unit in BY_SPELLING["fuel"] for unit in phrase.units)
    if not (is_bare or "used" in phrase.ideas or (has_unit and consumer_of(phrase.ideas))):
        return None
    meaning = _match(replace(phrase, ideas=phrase.ideas | {"fuel", "used"}, unknown=()))
    return meaning and replace(meaning, phrase=replace(meaning.phrase, unknown=phrase.unknown), tentative=True)


def from_choice(header: Header, target: str) -> Meaning:
    """What the user says a column holds, as FIELD or FIELD:UNIT."""
    name, _, unit_text = (part.strip() for part in target.partition(":"))
    name = ALIASES.get(name, name)
    if name not in QUANTITIES:
        close = difflib.get_close_matches(name.lower(), QUANTITIES, 1, 0.4)
        raise ShipmonError(f"'{name}' is not a field." + (f" Did you mean {close[0]}?" if close else ""))
    phrase = full_phrase(header)
    if name in _PART_FIELDS:  # One fuel's column counts towards its consumer's total.
        auxiliary, fuel = _PART_FIELDS[name]
        name, phrase = "aux_" * auxiliary + "fuel_t_per_day", replace(phrase, grade=fuel)
    quantity = QUANTITIES[name]
    unit = _stated_unit(quantity, phrase)
    if unit_text and name not in TIME_PARTS and (unit := parse_unit(quantity, unit_text)) is None:
        raise ShipmonError(f"'{unit_text}' is not a unit of {name}. Use one of: {', '.join(quantity.unit_names)}.")
    return Meaning(quantity, unit, phrase, _CHOSEN, chosen=True)


def consumer_of(ideas: frozenset[str]) -> str:
    """The idea that names who burns the fuel, or nothing."""
    return next((consumer for consumer in _CONSUMERS if consumer in ideas), "")


def consumer_named(cell: str) -> Meaning | None:
    """The meaning of a fuel column for the consumer, or the total, that a cell names."""
    ideas = read_phrase(cell).ideas
    return _match(read_phrase(f"{cell} fuel consumption")) if consumer_of(ideas) or ideas == {"total"} else None


def parse_unit(quantity: Quantity, text: str) -> Unit | None:
    """A unit's name or any of its spellings, perhaps after a multiplier, as in "x130 kW"."""
    if scaled := re.fullmatch(r"[x×*](-?\d{1,9}(?:\.\d+)?) *([a-z].*)", text, re.IGNORECASE):
        unit = parse_unit(quantity, scaled[2])
        return unit.times(float(scaled[1])) if unit and float(scaled[1]) else None
    for unit in UNITS[quantity.dimension]:
        if unit.name.lower() == text.lower():
            return unit
    phrase = read_phrase(f"({text})", mend_typos=False)
    if quantity.dimension == "period" and set(phrase.units) & {"s", *_HARMLESS["period"]}:
        return UNITS["period"][0]
    return _stated_unit(quantity, phrase)


def _exact(quantity: Quantity, header: Header, phrase: Phrase) -> Meaning:
    own = named(quantity.dimension, quantity.guesses[0])
    unit = parse_unit(quantity, header.unit) if header.unit else None
    return Meaning(quantity, unit or own, phrase, _EXACT, exact=True)


def _listed(phrase: Phrase) -> Meaning | None:
    """The field whose label, or one of whose `FIELD_HEADERS`, has the header's words. Order and filler do not count."""
    name = _listed_headers().get(_key_words(phrase))
    if name is None or not _units_suit(QUANTITIES[name], phrase):
        return None
    return Meaning(QUANTITIES[name], _stated_unit(QUANTITIES[name], phrase), phrase)


@cache
def _listed_headers() -> dict[frozenset[str], str]:
    ruled = {rule.quantity for rule in RULES}
    return {
        _key_words(read_phrase(text)): name
        for name, field in FIELDS.items()
        if name in QUANTITIES and (name not in ruled or name in FIELD_HEADERS)
        for text in filter(None, (field.label, *FIELD_HEADERS.get(name, "").split(",")))
    }


def _key_words(phrase: Phrase) -> frozenset[str]:
    units = {word for unit in phrase.units for word in unit.split()}
    return frozenset(
        word for word in phrase.words if word not in units and not IDEAS.get(word, {word}) <= ALWAYS_ALLOWED
    )


def _is_decoy(groups: tuple[str, ...]) -> bool:
    ideas = read_phrase(" ".join(groups)).ideas
    return bool(ideas & {*NOT_MEASURED, "aux", "boiler", "pto", "thruster", "pump", "heating"})


def _match(phrase: Phrase) -> Meaning | None:
    if FOREIGN.intersection(phrase.units):
        return None
    for ideas in _readings(phrase):
        for rule in RULES:
            quantity = QUANTITIES[rule.quantity]
            fits = rule.needs <= ideas <= rule.allows and not (rule.strict and phrase.unknown)
            if fits and _units_suit(quantity, phrase) and (quantity.dimension in ("fuel", "stock") or not phrase.grade):
                penalty = rule.rank + _penalty(phrase, ideas)
                return Meaning(quantity, _stated_unit(quantity, phrase), replace(phrase, ideas=ideas), penalty)
    return None


def _penalty(phrase: Phrase, ideas: frozenset[str]) -> float:
    """Unknown words and modelled values raise the penalty. A total, or a measurement at the propeller, lowers it."""
    at_propeller = "propeller" in phrase.words and not phrase.instance
    return _PENALTY_PER_WORD * len(phrase.unknown) + ("modelled" in ideas) - ("total" in ideas) / 2 - at_propeller / 4


def _readings(phrase: Phrase) -> Iterator[frozenset[str]]:
    """The header's ideas, then the same with what its unit or a single letter adds."""
    ideas, words = phrase.ideas, set(phrase.words)
    if phrase.grade and (ideas or phrase.units):  # A fuel's name alone may be a flag, a stock or a price.
        ideas |= {"fuel"}
    if ideas & {"latitude", "longitude"} and words & {"min", "minute", "minutes"} and not words & {"deg", "degrees"}:
        ideas |= {"minutes"}
    if "draft" in ideas and not ideas & {"fore", "aft", "mid", "mean"}:
        ideas |= {idea for letter, idea in (("f", "fore"), ("a", "aft")) if letter in words}
    if "anemometer" in ideas:  # It measures the relative wind, but may work out the true one too.
        ideas = ideas - {"anemometer"} | {"true" if "true" in ideas else "relative"}
    if "wind" in ideas and not ideas & {"true", "relative"}:
        ideas |= {idea for letter, idea in (("t", "true"), ("r", "relative")) if letter in words}
    if "time" in ideas and ideas <= {"time", "local"} and words & {"h", "hours"} and "local" in ideas:
        return  # Hours on a local clock, with no date.
    yield ideas
    for dimension, implied in IMPLIED.items():
        spelled = [spelling for spelling in phrase.units if spelling in BY_SPELLING[dimension]]
        named_alone = dimension in _NAMED_BY_UNIT and any(len(spelling) > 1 for spelling in spelled)
        is_force = dimension != "wind" or any(BY_SPELLING["wind"][spelling].name == "Bft" for spelling in spelled)
        if spelled and is_force and (ideas - ALWAYS_ALLOWED or named_alone):
            yield ideas | set(implied.split())


def _units_suit(quantity: Quantity, phrase: Phrase) -> bool:
    """Whether the header's units belong to the quantity. Single letters do not count: P may be port, T true."""
    if quantity.dimension == "none":
        return quantity.name not in TIME_PARTS or not set(phrase.units) & set(BY_SPELLING["power"])
    own = BY_SPELLING[quantity.dimension].keys() | _HARMLESS.get(quantity.dimension, set())
    return all(spelling in own or len(spelling) == 1 for spelling in phrase.units)


def _stated_unit(quantity: Quantity, phrase: Phrase) -> Unit | None:
    dimension, ideas = quantity.dimension, phrase.ideas
    spellings = BY_SPELLING[dimension]
    spelled = sorted((each for each in phrase.units if each in spellings), key=lambda each: len(each) == 1)
    name = spellings[spelled[0]].name if spelled else None
    if dimension == "fuel" and name and "/" not in name and ideas & {"per_day", "per_hour"}:
        name += "/day" if "per_day" in ideas else "/h"
    elif dimension == "period" and not name:
        name = "Tp" if "peak" in ideas else "Tz" if "crossing" in ideas else None
    elif dimension == "power" and not name and {"shp", "bhp", "horse"} & set(phrase.words):
        name = "hp"
    elif dimension == "direction" and name in (None, "deg", "rad") and _is_reversed(quantity, ideas):
        name = f"{name or 'deg'}-reversed"
    if name is None and phrase.scale != 1 and dimension != "none":
        name = quantity.guesses[0]
    return named(dimension, name).times(phrase.scale) if name else None


def _is_reversed(quantity: Quantity, ideas: frozenset[str]) -> bool:
    if quantity.name == "current_to_deg":
        return "from" in ideas
    return quantity.name.endswith("_from_deg") and "to" in ideas and "from" not in ideas
