"""A list of events: a date and a kind in each row, and perhaps a note and a ship."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime

import numpy as np
import pandas as pd
import pyarrow as pa

from shipmon.errors import ShipmonError
from shipmon.history import EVENT_KINDS, Event
from shipmon.ingest.conditions import text_rows
from shipmon.ingest.context import ship_key
from shipmon.ingest.headers.phrase import words_of
from shipmon.ingest.notes import Notes, excerpt
from shipmon.ingest.options import DATE_ORDERS, IGNORE, Question, about
from shipmon.ingest.readers.files import readable_tables
from shipmon.ingest.readers.table import SourceTable
from shipmon.ingest.ships import ShipInFile
from shipmon.ingest.times.stamps import read_stamps
from shipmon.ingest.times.timeline import time_columns
from shipmon.ingest.values.columns import find_column
from shipmon.ingest.values.propose import propose

ROLES = ("date", "kind", "note", "ship")

_KIND_HEADERS = ("kind", "type", "event", "work", "activity", "action", "code", "tipo", "typ", "description")
_NOTE_HEADERS = ("note", "notes", "remark", "remarks", "comment", "comments", "description", "details")
_SHIP_HEADER = re.compile(
    r"(ship|vessel|vsl|imo|navio|navire|buque|nave|schiff|schip|skip|skib|fartyg|name)( s)?"
    r"( (name|id|code|no|nr|number|imo))*"
)
_DOCKING_HEADER = re.compile(r"dock|docagem|\bdd\b|dique|carenage|varada")
_KIND_WORDS = {  # A row with several kinds of work, as UWI+PP, is logged as the first that fits.
    "dry_dock": r"dry ?dock|^docking|\bdd\b",
    "hull_cleaning": r"hull.*(clean|scrub|brush|groom)|clean.*hull|\b(hc|uwc|uwhc|iwc)\b"
    r"|^(uw |under ?water |in water )?clean(ing|ed)?($| and| pp| prop\w* polish)",
    "propeller_polish": r"prop.*(polish|clean)|clean.*prop|polish|\b(pp|uwpp)\b",
    "retrofit": r"retrofit|refit",
    "sensor_change": r"^(?=.*(sensor|meter\b|\blog\b|gauge)).*(chang|replac|renew|calibr)",
    "inspection": r"inspect|survey|\b(uwi|uwild|iws)\b",
    "other": r"^other$",
}
_NOT_DONE = re.compile(r"\b(no|not|without|cancel+ed|postponed|deferred)\b")
_TRADE_CODES = re.compile(r"(dd|uwc|pp|uwi)( (dd|uwc|pp|uwi))*")


@dataclass(frozen=True)
class EventOptions:
    """`columns` maps a column to one of `ROLES`, and `codes` a text in the file to a kind. Either may be `ignore`.

    `kind` is the kind of every row.
    """

    columns: Mapping[str, str] = field(default_factory=dict)
    codes: Mapping[str, str] = field(default_factory=dict)
    kind: str | None = None
    date_order: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        for values, choices in (
            (self.columns.values(), (*ROLES, IGNORE)),
            (self.codes.values(), (*EVENT_KINDS, IGNORE)),
            ([self.kind] if self.kind else [], tuple(EVENT_KINDS)),
            ([self.date_order] if self.date_order else [], tuple(DATE_ORDERS)),
        ):
            if wrong := [value for value in values if value not in choices]:
                raise ShipmonError(f"'{wrong[0]}' is not one of {', '.join(choices)}.")


class UnknownCode(Question):
    """`column` holds the text whose kind is not known."""

    def __init__(self, text: str, line: int) -> None:
        choices = EVENT_KINDS | {IGNORE: "Leave such rows out"}
        super().__init__(f"Line {line} has the kind '{excerpt(text)}', which is not known.", "codes", choices, text)

    def __str__(self) -> str:
        return (
            f"{self.file_name}: {self.cause} Add --code '{excerpt(self.column)}=KIND', or --kind KIND for every row. "
            f"The kinds are {', '.join(EVENT_KINDS)}; a code may also be {IGNORE}."
        )


def column_names(content: bytes, file_name: str, sheet: str | None = None) -> list[str]:
    with about(file_name):
        return _table(content, sheet)[0].names


class EventList:
    """A file's rows as text. Kinds and dates are judged only in the rows that are asked for.

    `is_ship` recognises the names of vessels, so that their column is found under any header.
    """

    def __init__(
        self, content: bytes, file_name: str, options: EventOptions, is_ship: Callable[[str], bool] = lambda name: False
    ) -> None:
        self.file_name, self._options = file_name, options
        with about(file_name):
            table, self.warnings = _table(content, options.sheet)
            rows, self._lines = text_rows(table)
            self._rows = rows.apply(lambda column: column.str.strip())
            self._columns = _roles(table, self._rows, options, is_ship)
            self._kind_of_all = options.kind or self._implied_kind()
            self._days = self._read_days()
            self._rows_of = self._group_by_ship()
        used = {name for names in self._columns.values() for name in names}
        self.unused_columns = [name for name in table.names if name not in used]

    @property
    def ships(self) -> list[ShipInFile]:
        """Empty if the file names none."""
        return list(self._rows_of)

    def events(self, ship: ShipInFile | None = None) -> list[Event]:
        """All the ship's rows or an error: a missed cleaning would mislead the hull analysis."""
        with about(self.file_name):
            found = [self._event(at) for at in (self._rows_of[ship] if ship else range(len(self._rows)))]
        return [event for event in found if event]

    def _text(self, role: str, at: int) -> str:
        return self._rows[names[0]].iloc[at] if (names := self._columns[role]) else ""

    def _event(self, at: int) -> Event | None:
        line, written, note = self._lines[at], self._text("kind", at), self._text("note", at)
        codes = {text.casefold(): kind for text, kind in self._options.codes.items()}
        if (kind := codes.get(written.casefold()) or self._kind_of_all or _kind(written)) is None:
            raise UnknownCode(written, line)
        if kind == IGNORE:
            return None
        if (day := self._days[at]) is None:
            raise ShipmonError(
                f"Line {line} has '{excerpt(self._text('date', at))}', which is not a date. Write it as YYYY-MM-DD."
            )
        if written.lower() == kind == "other" and _TRADE_CODES.fullmatch(" ".join(words_of(note))):
            kind = _kind(note) or kind
            self._warn(f"A row of the kind 'other' whose note is '{note}' is logged as {kind}.")
        says_more = len(_kinds(written)) > 1 or _kind(written) != kind
        return Event(day, kind, note or (written if says_more else ""))

    def _warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def _implied_kind(self) -> str | None:
        """A list of dockings says so in the header of its dates. Its "type" is then that of the survey."""
        dates, kinds = self._columns["date"][0], self._columns["kind"]
        stated = {_kind(text) for name in kinds for text in self._rows[name]} - {None, "inspection"}
        header = " ".join(words_of(dates))
        if _DOCKING_HEADER.search(header) and not stated and not re.search(r"\b(next|due|planned)\b", header):
            self._warn(f"Every row is taken as a dry docking, since the dates stand under '{dates}'.")
            return "dry_dock"
        if not kinds:
            raise Question("No column gives the kind of event. What are all its rows?", "kind", EVENT_KINDS)
        return None

    def _read_days(self) -> list[date | None]:
        name = self._columns["date"][0]
        stamps = read_stamps(
            pa.array(list(self._rows[name]), pa.string()), name, self._options.date_order, None, Notes()
        )
        return [None if np.isnan(s) else datetime.fromtimestamp(s, UTC).date() for s in stamps.clock_s]

    def _group_by_ship(self) -> dict[ShipInFile, list[int]]:
        groups: dict[tuple[str, ...], tuple[tuple[str, ...], list[int]]] = {}
        for at, cells in enumerate(self._rows[self._columns["ship"]].to_numpy() if self._columns["ship"] else []):
            if not (names := tuple(name for name in cells if ship_key(name))):
                raise ShipmonError(f"Line {self._lines[at]} names no ship in '{self._columns['ship'][0]}'.")
            groups.setdefault(tuple(map(ship_key, names)), (names, []))[1].append(at)
        return {ShipInFile(names[0], names, len(rows)): rows for names, rows in groups.values()}


def _table(content: bytes, sheet: str | None) -> tuple[SourceTable, list[str]]:
    """The named sheet or else the first, and a warning if there are others."""
    tables = list(readable_tables(content))
    chosen = next((table for table in tables if sheet is None or table.name.casefold() == sheet.casefold()), None)
    if chosen is None:
        raise Question(f"It has no sheet '{sheet}'.", "sheet", {table.name: table.name for table in tables})
    others = [f"'{table.name}'" for table in tables if table is not chosen and sheet is None]
    return chosen, [f"Only the sheet '{chosen.name}' is read, and not {', '.join(others)}."] if others else []


def _roles(
    table: SourceTable, rows: pd.DataFrame, options: EventOptions, is_ship: Callable[[str], bool]
) -> dict[str, list[str]]:
    """The columns in each role: the user's choices, and for the other roles what the headers and values suggest."""
    columns: dict[str, list[str]] = {role: [] for role in (*ROLES, IGNORE)}
    for wanted, role in options.columns.items():
        if (at := find_column(table.names, wanted)) is None:
            raise ShipmonError(f"It has no column '{wanted}'. Its columns are {', '.join(table.names)}.")
        columns[role].append(table.names[at])

    def free() -> list[str]:
        return [name for name in table.names if not any(name in names for names in columns.values())]

    def share(name: str, test: Callable[[str], object]) -> float:
        return sum(bool(test(text)) for text in rows[name]) / max(len(rows), 1)

    taken = {at for at, name in enumerate(table.names) if name not in free()}
    if not columns["date"]:
        meanings = {at: meaning for at, meaning in propose(table, {})[0].items() if at not in taken}
        if (at := time_columns(table, meanings, taken).get("time")) is None:
            question = Question("No column holds dates.", "columns")
            question.example = "COLUMN=date"
            raise question
        columns["date"] = [table.names[at]]
    named = [n for n in free() if _SHIP_HEADER.fullmatch(" ".join(words_of(n))) and share(n, _kind) < 0.5]
    columns["ship"] = columns["ship"] or [n for n in named if rows[n].ne("").any()]
    # A column of row numbers can hold a ship's code by chance, and a column of remarks its name.
    candidates = [n for n in free() if not _named([n], _NOTE_HEADERS)]
    columns["ship"] = (
        columns["ship"] or [n for n in candidates if share(n, lambda text: is_ship(text) and len(text) > 1) > 0][:1]
    )
    kinds = [name for name in free() if not {"ship", "vessel"} & set(words_of(name))]
    columns["kind"] = columns["kind"] or _named(kinds, _KIND_HEADERS) or [n for n in kinds if share(n, _kind) > 0.5][:1]
    columns["note"] = columns["note"] or _named(free(), _NOTE_HEADERS)
    del columns[IGNORE]
    return columns


def _named(names: Sequence[str], words: Sequence[str]) -> list[str]:
    """The one column whose header has the earliest of the words, if any."""
    return [name for word in words for name in names if word in words_of(name)][:1]


def _kinds(text: str) -> list[str]:
    """The kinds that the text names. Work that it says was not done is for the user to judge."""
    words = " ".join(words_of(text))
    return (
        [] if _NOT_DONE.search(words) else [kind for kind, pattern in _KIND_WORDS.items() if re.search(pattern, words)]
    )


def _kind(text: str) -> str | None:
    return next(iter(_kinds(text)), None)
