"""What each column of a table seems to hold, by its header and by a sample of its cells."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from shipmon.ingest.headers.ovd import is_ovd
from shipmon.ingest.headers.phrase import is_unit, read_phrase, words_of
from shipmon.ingest.headers.quantities import QUANTITIES, TEXTS
from shipmon.ingest.headers.recognise import (
    Meaning,
    consumer_named,
    from_choice,
    full_phrase,
    parse_unit,
    recognise,
    snake,
    tentative_fuel,
)
from shipmon.ingest.headers.units import named
from shipmon.ingest.headers.words import NOT_MEASURED
from shipmon.ingest.numbers import NOTHING, tidy
from shipmon.ingest.options import IGNORE
from shipmon.ingest.readers.layout import is_value
from shipmon.ingest.readers.table import Header, SourceTable
from shipmon.ingest.values.cells import WITH_DIRECTION, split_bearing, split_position, unit_in_cells
from shipmon.ingest.values.columns import find_column

_UNIT_WORDS = {"unit", "units", "uom", "einheit", "enhet", "unidad", "unidade", "unite"}


def propose(table: SourceTable, choices: Mapping[str, str]) -> tuple[dict[int, Meaning], set[int]]:
    """Each column's meaning, the user's choices first, and the columns that the user left out."""
    chosen = {find_column(table.names, name): target for name, target in choices.items()}
    ignored = {at for at, target in chosen.items() if at is not None and target.strip().lower() in (IGNORE, "")}
    ovd = is_ovd(map(snake, table.names))
    meanings = {}
    for at, (header, sample) in enumerate(zip(table.headers, table.sample, strict=True)):
        if at in ignored:
            continue
        meaning = from_choice(header, chosen[at]) if at in chosen else recognise(header, ovd=ovd)
        if not (meaning and meaning.is_certain):
            meaning = _by_cells(header, sample, meaning)
        if meaning:
            typed = None if meaning.chosen and meaning.unit else unit_in_cells(meaning.quantity, sample)
            meanings[at] = replace(meaning, unit=typed) if typed else meaning
    for at, header in enumerate(table.headers):
        if at in chosen and at in meanings and meanings[at].quantity.name == "unit":
            del meanings[at]  # It is reported as unused if it serves no column.
            _take_units(table, at, meanings)
        elif at not in chosen and _UNIT_WORDS.intersection(words_of(header.name)):
            _take_units(table, at, meanings)
    return meanings, ignored


def _mostly(cells: Sequence[str], test: Callable[[str], object]) -> bool:
    return sum(bool(test(cell)) for cell in cells) > 0.6 * len(cells)


def _by_cells(header: Header, sample: Sequence[str], meaning: Meaning | None) -> Meaning | None:
    """Cells of text can show what a header does not: two values in one cell, fuels' names, or consumers."""
    cells = [cell[:60] for cell in (*sample[:20], *sample[20::20]) if cell.lower() not in NOTHING]
    name, phrase = meaning.quantity.name if meaning else "", full_phrase(header)
    if name in ("port_from", "port_to", "event"):
        return None if _mostly(cells, is_value) else meaning
    if not cells or name in TEXTS or phrase.ideas & {*NOT_MEASURED, "other"}:
        return meaning
    if _mostly(cells, lambda cell: split_position(tidy(cell))) and phrase.ideas & {"position", "latitude"}:
        return Meaning(
            QUANTITIES["latitude_deg"], None, phrase, 1, second=Meaning(QUANTITIES["longitude_deg"], None, phrase, 1)
        )
    if _mostly(cells, is_value):
        if meaning and meaning.quantity.dimension == "duration" and _are_hours_and_minutes(header, cells):
            return replace(meaning, unit=named("duration", "hh.mm"))
        return meaning or tentative_fuel(header)
    if _mostly(cells, lambda cell: split_bearing(tidy(cell))):
        return _size_and_direction(header, cells) or meaning
    if _mostly(cells, _is_fuel_name) and not phrase.grade:
        return Meaning(QUANTITIES["fuel_type"], None, phrase, 1)
    if meaning is None and len(set(cells)) > 1 and _mostly(cells, consumer_named):
        return Meaning(QUANTITIES["consumer"], None, phrase)
    return meaning


def _are_hours_and_minutes(header: Header, cells: Sequence[str]) -> bool:
    """Under "hh.mm", 12.30 is twelve and a half hours."""
    says_so = re.search(r"h[.:,]mm", f"{header.name} {header.unit}", re.IGNORECASE)
    return bool(says_so) and all(re.fullmatch(r"\d+([.,][0-5]\d?)?", cell) for cell in cells)


def _is_fuel_name(cell: str) -> bool:
    phrase = read_phrase(cell)
    return bool(phrase.grade) and len(phrase.unknown) <= 1 and phrase.ideas <= {"fuel", "other"}


def _size_and_direction(header: Header, cells: Sequence[str]) -> Meaning | None:
    """For "NE 5" under a header such as "Wind" or "Swell direction/height"."""
    phrase = full_phrase(header)
    for size, direction in WITH_DIRECTION.items():
        subject = size.partition("_")[0]
        if subject in phrase.ideas or (subject == "wave" and phrase.ideas & {"sea", "swell", "current"} == {"sea"}):
            quantity = QUANTITIES[size]
            typed = unit_in_cells(quantity, [pair[1] for cell in cells if (pair := split_bearing(tidy(cell)))])
            unit = typed or parse_unit(quantity, " ".join(phrase.units))
            ideas = phrase.ideas - {"direction"} | ({"true"} if subject == "wind" else set())
            phrase = replace(phrase, ideas=ideas)
            reversed_unit = named("direction", "deg-reversed") if subject == "current" and "from" in ideas else None
            return Meaning(quantity, unit, phrase, 2, second=Meaning(QUANTITIES[direction], reversed_unit, phrase, 2))
    return None


def _take_units(table: SourceTable, at: int, meanings: dict[int, Meaning]) -> None:
    """A column of units serves the column whose header has the rest of its words, and the nearest of several."""
    texts = Counter(cell for cell in table.sample[at] if not is_value(cell) or is_unit(cell))
    if not texts:
        return
    ideas = read_phrase(" ".join(word for word in words_of(table.names[at]) if word not in _UNIT_WORDS)).ideas
    served = [
        (abs(other - at + 0.1), other, unit)
        for other, meaning in meanings.items()
        if other != at and meaning.unit is None and meaning.quantity.dimension != "none"
        if (ideas <= meaning.phrase.ideas if ideas else other == at - 1)
        if (unit := parse_unit(meaning.quantity, texts.most_common(1)[0][0]))
    ]
    if served:
        _, other, unit = min(served, key=lambda each: each[0])
        meanings[other] = replace(meanings[other], unit=unit)
        meanings[at] = Meaning(QUANTITIES["unit"], None, full_phrase(table.headers[at]), unit_of=other)
