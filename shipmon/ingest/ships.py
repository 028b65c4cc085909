"""Which ships a table holds, and which of them is wanted."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, groupby

import numpy as np
import pandas as pd
import pyarrow as pa

from shipmon.arrays import S_PER_DAY
from shipmon.formatting import count_text
from shipmon.ingest.context import ImportContext, ship_key
from shipmon.ingest.headers.phrase import knows, read_phrase, words_of
from shipmon.ingest.headers.quantities import SPEEDS
from shipmon.ingest.headers.units import SPELLINGS
from shipmon.ingest.notes import Notes, excerpt
from shipmon.ingest.options import Question
from shipmon.ingest.readers.table import SourceTable
from shipmon.ingest.values.columns import Loaded
from shipmon.ingest.values.labels import distinct_cells
from shipmon.ingest.values.reading import miles_between, thinned

_IMO = re.compile(r"\d{7}")
_IN_TITLE = (
    re.compile(r"(?:^|\t)\W*(?:vessel|ship)(?:'?s? name)? ?(?::\s*|\t)([^\t\n,;(]+)", re.IGNORECASE | re.MULTILINE),
    re.compile(r"\bimo(?: n\w*)?\W{0,4}(\d{7})\b", re.IGNORECASE),
)
_VAGUE_HEADER = re.compile(r"name|nome|nombre|nom|navn|namn|naam|(unit|asset|hull|craft|object)( (name|id|no|code))?")
_NOT_A_SHIP = {"master", "captain", "chief", "officer", "user", "author", "charterer", "cargo", "port", "status"}
_NAME = re.compile(r"[^\W\d]{3}")
_LEAST_ROWS_IN_TURN = 5
_MOST_CANDIDATES = 40
_TOP_SPEED_KN = 60
_POSITION_SLACK_NM = 90  # Positions may be whole degrees, with their minutes in another column.
_MIXED_SHARE = 0.15
"""A judgement: with two interleaved ships half of the neighbouring rows clash, and with one ship's faults a few do."""


@dataclass(frozen=True)
class ShipInFile:
    """`label` is what the `ship` option calls it. `names` are all its names, numbers and codes in the file."""

    label: str
    names: tuple[str, ...]
    rows: int

    def is_called(self, keys: Collection[str]) -> bool:
        return any(ship_key(name) in keys for name in self.names)


@dataclass(frozen=True)
class ShipRows:
    """`index` gives each row's place in `ships`, or -1 if it names none. `column` is empty for a name in the title."""

    ships: list[ShipInFile]
    index: np.ndarray
    column: str = ""
    position: int | None = None
    by_values: bool = False


def find_ships(
    table: SourceTable,
    loaded: Loaded,
    texts: dict[str, int],
    seconds: np.ndarray,
    wanted: str | None,
    own_keys: Collection[str],
    notes: Notes,
) -> ShipRows | None:
    """By the columns whose header says so, else by a column's values, else by the title."""
    named = {at: loaded.texts[part] for part, at in texts.items() if part.partition(" ")[0] == "ship"}
    found = _from_columns(table, named) if named else None
    if found and len(found.ships) > 1:
        return found
    one_ship = np.zeros(len(seconds), dtype=int)
    mixed = _clash_share(loaded, seconds, one_ship) > _MIXED_SHARE
    taken = {*texts.values(), *(column.position for column in loaded.columns)}
    if (mixed or (wanted and not found)) and (by_values := _by_values(table, loaded, seconds, taken, wanted, mixed)):
        return by_values
    if not found and (in_turn := _one_after_another(table, taken, own_keys)):
        return in_turn
    if not found:
        _warn_of_names_in_turn(table, taken, notes)
    if mixed and _clash_share(loaded, seconds, one_ship, jumps_only=True) > _MIXED_SHARE:
        notes.warn("The positions jump to and fro, as if of several ships. If a column tells which, map it to 'ship'.")
    names = tuple(match[1].strip() for pattern in _IN_TITLE if (match := pattern.search(table.preamble)))
    if found or not any(map(ship_key, names)):
        return found
    return ShipRows([ShipInFile(names[0], names, len(seconds))], one_ship)


def _coded(cells: pa.Array) -> tuple[np.ndarray, list[str]]:
    """Each row's ship, or -1, and each ship's first spelling."""
    places, texts = distinct_cells(cells)
    codes = pd.factorize(pd.Series([ship_key(text) or None for text in texts], dtype=object))[0]
    spellings = dict(zip(codes[::-1], texts[::-1], strict=True))
    return codes[places], [spellings[code] for code in range(codes.max(initial=-1) + 1)]


def _from_columns(table: SourceTable, columns: dict[int, pa.Array], *, by_values: bool = False) -> ShipRows | None:
    """Rows are dealt out by the fullest column, and by IMO number among equals, since a ship may be renamed."""
    coded = {at: _coded(cells) for at, cells in columns.items()}
    best = max(coded, key=lambda at: ((coded[at][0] >= 0).sum(), all(map(_is_imo, coded[at][1]))))
    index, labels = coded[best]
    if not labels:
        return None
    if len(labels) == 1 or (index[0] >= 0 and (index >= 0).sum() == len(labels)):  # Each name heads its rows.
        index = pd.Series(index).where(index >= 0).ffill().fillna(0).to_numpy(dtype=int)
    names: list[list[str]] = [[] for _ in labels]
    for codes, spellings in coded.values():
        both = (index >= 0) & (codes >= 0)
        for pair in pd.unique(index[both] * len(spellings) + codes[both]):
            names[pair // len(spellings)].append(spellings[pair % len(spellings)])
    counts = np.bincount(index[index >= 0], minlength=len(labels))
    ships = [ShipInFile(label, tuple(own), int(n)) for label, own, n in zip(labels, names, counts, strict=True)]
    return ShipRows(ships, index, table.names[best], best, by_values)


def _is_imo(name: str) -> bool:
    return bool(_IMO.fullmatch(ship_key(name)))


def _by_values(
    table: SourceTable, loaded: Loaded, seconds: np.ndarray, taken: set[int], wanted: str | None, mixed: bool
) -> ShipRows | None:
    """The unread column that holds the wanted name, or else the one with the fewest values that ends the clashes."""
    candidates = [
        at for at, cells in enumerate(table.sample) if at not in taken and 0 < len(set(cells)) <= 0.75 * len(cells)
    ]
    candidates = sorted(candidates, key=lambda at: len(set(table.sample[at])))[:_MOST_CANDIDATES]
    fitting = []
    for found in _as_ships(table, candidates):
        separates = mixed and 2 <= len(found.ships) <= len(seconds) / 2
        separates = separates and _clash_share(loaded, seconds, found.index) < _MIXED_SHARE / 3
        is_wanted = wanted is not None and any(ship.is_called({ship_key(wanted)}) for ship in found.ships)
        if separates or (is_wanted and not mixed):
            fitting.append((not is_wanted, len(found.ships), found.position, found))
    return min(fitting)[-1] if fitting else None


def _one_after_another(table: SourceTable, taken: set[int], own_keys: Collection[str]) -> ShipRows | None:
    """Ships in separate periods never clash. Their column has this vessel's name, or a header such as "Asset"."""
    names = {key for key in own_keys if _is_imo(key) or not key.isdecimal()}
    is_vague = [bool(_VAGUE_HEADER.fullmatch(" ".join(words_of(name)))) for name in table.names]
    candidates = [
        at
        for at, cells in enumerate(table.sample)
        if at not in taken and 0 < len(distinct := set(cells)) <= len(cells) / 2
        if (is_vague[at] and not any(map(knows, distinct)) and not distinct <= SPELLINGS)
        or names.intersection(map(ship_key, distinct))
    ]
    for found in _as_ships(table, candidates):
        is_in_blocks = np.count_nonzero(np.diff(found.index[found.index >= 0])) == len(found.ships) - 1
        if any(ship.is_called(names) for ship in found.ships) or (len(found.ships) > 1 and is_in_blocks):
            return found
    return None


def _warn_of_names_in_turn(table: SourceTable, taken: set[int], notes: Notes) -> None:
    """A column of unknown meaning, whose few names each have one run of rows, may hold ships as well as masters."""
    for at, cells in enumerate(table.sample):
        names = [name for name, _ in groupby(cells)]
        if at in taken or not 2 <= len(names) == len(set(names)) <= len(cells) / _LEAST_ROWS_IN_TURN:
            continue
        is_explained = read_phrase(table.names[at]).ideas or _NOT_A_SHIP.intersection(words_of(table.names[at]))
        if not is_explained and all(_NAME.search(name) and not knows(name) for name in names):
            notes.warn(
                f"'{excerpt(table.names[at])}' changes from '{excerpt(names[0])}' to '{excerpt(names[1])}' and never "
                "back. All rows are taken as this vessel's. If those are ships, map the column to 'ship'."
            )


def _as_ships(table: SourceTable, positions: Sequence[int]) -> Iterator[ShipRows]:
    """Each of these columns read as ships, unless it leaves many rows without one."""
    batches = [batch.cells for batch in table.batches(positions, Notes())] if positions else []
    for at, pieces in zip(positions, zip(*batches, strict=True), strict=True):
        found = _from_columns(table, {at: pa.concat_arrays(pieces)}, by_values=True)
        if found and (found.index < 0).mean() <= 0.1:
            yield found


def _clash_share(loaded: Loaded, seconds: np.ndarray, groups: np.ndarray, *, jumps_only: bool = False) -> float:
    """The share of a group's successive rows that one ship cannot have given.

    They are too far apart for their times, have two speeds at one time, or cover the same hours with two distances.
    """
    order = np.flatnonzero(np.isfinite(seconds))
    if groups.any() or (np.diff(seconds[order]) < 0).any():
        order = order[np.lexsort((seconds[order], groups[order]))]
    pairs = thinned(np.flatnonzero(np.diff(groups[order]) == 0))
    if len(pairs) < 2:
        return 0.0
    before, after = order[pairs], order[pairs + 1]
    hours = (seconds[after] - seconds[before]) / 3600
    raw = {c.quantity.name: c.values for c in reversed(loaded.columns) if np.isfinite(c.values[after]).any()}
    slack_h = 24 * (not (seconds[after] % S_PER_DAY).any())  # Dates without a time of day.
    clash = np.zeros(len(pairs), dtype=bool)
    if {"latitude_deg", "longitude_deg"} <= raw.keys():
        latitude, longitude = raw["latitude_deg"], raw["longitude_deg"]
        miles = miles_between(latitude[before], longitude[before], latitude[after], longitude[after])
        real = np.all([(np.abs(latitude[rows]) <= 90) & (latitude[rows] != 0) for rows in (before, after)], axis=0)
        clash |= real & (miles > _TOP_SPEED_KN * (hours + slack_h) + _POSITION_SLACK_NM)
    if not jumps_only:
        motions = [raw[name] for name in (*SPEEDS, "distance") if name in raw]
        differ = np.any([np.abs(values[after] - values[before]) > 0 for values in motions], axis=0)
        covered_h = raw.get("elapsed_h", raw.get("duration_h"))
        if covered_h is None:
            clash |= differ & (hours == 0)
        else:
            both_h = covered_h[before] + covered_h[after]
            clash |= differ & (both_h > 30) & (both_h < 60) & (hours < covered_h[after] / 1.2 - 1)
            clash |= differ & (hours == 0) & (both_h < 3)
    return float(clash.mean())


def merged_ships(tables: Sequence[ShipRows]) -> list[ShipInFile]:
    """The ships of several tables, each once."""
    ships: dict[str, ShipInFile] = {}
    for ship in chain.from_iterable(each.ships for each in tables):
        known = ships.get(key := ship_key(ship.label), ShipInFile(ship.label, (), 0))
        ships[key] = ShipInFile(known.label, tuple(dict.fromkeys(known.names + ship.names)), known.rows + ship.rows)
    return list(ships.values())


def choose_ships(
    tables: Sequence[ShipRows], given: str | None, remembered: Sequence[str], context: ImportContext
) -> list[ShipInFile]:
    """The ships that are this vessel: the one given, else those with its name, its number or a remembered name."""
    ships = merged_ships(tables)
    keys = {ship_key(given)} if given else {*context.ship_keys, *map(ship_key, remembered)}
    own = [ship for ship in ships if ship.is_called(keys)]
    if not given and context.imo:  # Two ships may share a name, but not a number.
        confirmed = {context.imo, *map(ship_key, remembered)}
        own = [ship for ship in own if ship.is_called(confirmed) or not any(map(_is_imo, ship.names))]
    if own:
        return own
    if context.lenient:
        return ships
    if given:
        cause = f"It has no ship '{excerpt(given)}'."
    elif len(ships) > 1:
        cause = f"It holds the records of {count_text(len(ships), 'ship')}."
        if guessed := next((each.column for each in tables if each.by_values), None):
            cause += f" '{guessed}' tells them apart; if it means something else, map it to 'ignore'."
    elif context.ship_keys and any(_is_comparable(name, context) for name in ships[0].names):
        named = " and ".join(f"'{excerpt(name)}'" for name in ships[0].names)
        cause = f"It names the ship {named}, which is not this vessel. Is it this vessel's file all the same?"
    else:
        return ships
    raise Question(cause, "ship", {ship.label: ship.label for ship in sorted(ships, key=lambda ship: ship.label)})


def _is_comparable(name: str, context: ImportContext) -> bool:
    """Whether it would be among the vessel's names if it were this vessel. A bare number may be anybody's code."""
    return context.imo is not None if _is_imo(name) else not ship_key(name).isdecimal()
