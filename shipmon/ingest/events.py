"""A file of events: a date, a kind and perhaps a note in each row."""

import re
from datetime import UTC, datetime

import numpy as np
import pyarrow as pa

from shipmon.errors import ShipmonError
from shipmon.history import EVENT_KINDS, Event
from shipmon.ingest.conditions import text_rows
from shipmon.ingest.headers.phrase import words_of
from shipmon.ingest.notes import Notes, excerpt
from shipmon.ingest.options import about
from shipmon.ingest.readers.files import readable_tables
from shipmon.ingest.times.stamps import read_stamps
from shipmon.ingest.times.timeline import time_columns
from shipmon.ingest.values.columns import propose

_KIND_HEADERS = ("kind", "type", "event", "work", "activity", "action", "description")
_NOTE_HEADERS = ("note", "notes", "remark", "remarks", "comment", "comments", "description", "details")
_KIND_WORDS = {  # The first that fits counts: a docking includes the rest.
    "dry_dock": r"dry ?dock|^docking|^dd$",
    "hull_cleaning": r"hull.*(clean|scrub|brush|groom)|clean.*hull|^(uw |underwater |in water )?clean(ing|ed)?$|^hc$",
    "propeller_polish": r"prop.*(polish|clean)|polish|^pp$",
    "retrofit": r"retrofit|refit",
    "other": r"^other$|inspect|survey",
}


def read_events(content: bytes, file_name: str) -> list[Event]:
    """All the rows or an error: a missed cleaning would mislead the hull analysis."""
    with about(file_name, can_ask=False):
        table = next(readable_tables(content))
        rows, lines = text_rows(table)
        date_at = time_columns(table, propose(table, {})[0], set()).get("time")
        others = [name for at, name in enumerate(rows.columns) if at != date_at]
        kind = _named(others, _KIND_HEADERS)
        if date_at is None or kind is None:
            raise ShipmonError("It needs a column of dates and a column named kind. A column named note is optional.")
        note = _named([name for name in others if name != kind], _NOTE_HEADERS)
        dates = rows.iloc[:, date_at]
        stamps = read_stamps(pa.array(list(dates), pa.string()), str(dates.name), None, None, Notes())
        events = []
        for at, (line, seconds) in enumerate(zip(lines, stamps.clock_s, strict=True)):
            if np.isnan(seconds):
                raise ShipmonError(
                    f"Line {line} has '{excerpt(dates[at])}', which is not a date. Write it as YYYY-MM-DD."
                )
            day = datetime.fromtimestamp(seconds, UTC).date()
            events.append(Event(day, _kind(rows[kind][at], line), rows[note][at].strip() if note else ""))
        return events


def _named(names: list[str], words: tuple[str, ...]) -> str | None:
    return next((name for word in words for name in names if word in words_of(name)), None)


def _kind(text: str, line: int) -> str:
    words = " ".join(words_of(text))
    found = [kind for kind, pattern in _KIND_WORDS.items() if re.search(pattern, words)]
    if not found:
        raise ShipmonError(f"Line {line} has the kind '{excerpt(text)}'. Use one of {', '.join(EVENT_KINDS)}.")
    return found[0]
