"""Choosing the columns that hold the time, and making one UTC time of them."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from shipmon.arrays import S_PER_DAY
from shipmon.ingest.headers.quantities import TIME_PARTS
from shipmon.ingest.headers.recognise import Meaning, full_phrase
from shipmon.ingest.headers.words import NOT_MEASURED
from shipmon.ingest.notes import Notes
from shipmon.ingest.numbers import parse_number, tidy
from shipmon.ingest.options import ImportOptions
from shipmon.ingest.readers.table import Header, SourceTable
from shipmon.ingest.times.stamps import Stamps, is_counted, is_stamp, read_clock, read_stamps
from shipmon.ingest.times.zones import offset_s, parse_zone, zone_named_in

START, END = "start", "end"
_ROLES = {
    START: {"start", "from", "departure", "departed", "dep", "atd", "inicio", "abfahrt"},
    END: {"end", "to", "until", "stop", "finish", "arrival", "arrived", "arr", "ata", "fim", "ende", "ankunft"},
}


@dataclass(frozen=True)
class Timeline:
    """Seconds since 1970 in UTC, NaN where a row has no readable time."""

    seconds: np.ndarray
    dates_only: bool
    date_order: str | None


def time_columns(table: SourceTable, meanings: Mapping[int, Meaning], ignored: set[int]) -> dict[str, int]:
    """The position of each part of the time: `time` or `date`, with `time_of_day` and others where they are apart."""
    parts = {at: meaning for at, meaning in meanings.items() if meaning.quantity.name in TIME_PARTS}
    named = {meaning.quantity.name: at for at, meaning in reversed(parts.items())}
    found = _chosen_parts(table, parts)
    if "time" not in found and (stamp := _best_stamp(table, meanings, ignored)) is not None:
        found["time"] = stamp
    if "time" not in found and not {"year", "month", "day"} <= named.keys():
        return {}
    day = found["time"] if "time" in found else named["day"]
    has_clock = "time" in found and _has_clock(table.sample[day])
    if not has_clock and (clock := _best_clock(table, parts, day)) is not None:
        found.setdefault("time_of_day", clock)
    wanted = [] if "time" in found else ["year", "month", "day"]
    if not has_clock and "time_of_day" not in found:
        wanted += ["hour", "minute", "second"]
    if "utc" not in full_phrase(table.headers[found.get("time_of_day", day)]).ideas:
        wanted.append("utc_offset")
    return {part: named[part] for part in wanted if part in named and named[part] not in found.values()} | found


def interval_columns(
    table: SourceTable, meanings: Mapping[int, Meaning], ignored: set[int], parts: Mapping[str, int]
) -> tuple[dict[str, int], list[int]]:
    """For rows with a start and an end: the `parts` of the end, and the positions of the start's date and clock."""
    if "time" not in parts:
        return dict(parts), []
    stamp, clocks = parts["time"], {at: each for at, each in meanings.items() if each.quantity.name in TIME_PARTS}
    is_chosen = stamp in meanings and meanings[stamp].chosen

    def first(role: str, test: Callable[[str], bool]) -> int | None:
        fitting = (
            at
            for at, header in enumerate(table.headers)
            if at not in (stamp, *ignored)
            and role_of(header) == role
            and _zone_kind(table, at) == _zone_kind(table, stamp)
            if _mostly(table.sample[at], test)
        )
        return next(fitting, None)

    def with_clock(day: int) -> list[int]:
        clock = None if _has_clock(table.sample[day]) else _best_clock(table, clocks, day)
        fits = clock is not None and role_of(table.headers[clock]) == role_of(table.headers[day])
        return [day, clock] if clock is not None and fits else [day]

    if role_of(table.headers[stamp]) != START:
        if (start := first(START, is_stamp)) is not None:
            return dict(parts), with_clock(start)
        start, end = (first(role, lambda cell: ":" in cell and _is_clock(cell)) for role in (START, END))
        if start is None or end is None or _has_clock(table.sample[stamp]):
            return dict(parts), []
        return {**parts, "time_of_day": end}, [stamp, start]  # A trip, with one date for both its times.
    if is_chosen or (end := first(END, is_stamp)) is None:
        return dict(parts), []
    others = {part: at for part, at in parts.items() if part == "utc_offset"}
    return dict(zip(("time", "time_of_day"), with_clock(end), strict=False)) | others, with_clock(stamp)


def role_of(header: Header) -> str:
    """`START` or `END` for a time that bounds its row's interval, and else nothing. Plans and estimates bound none."""
    phrase = full_phrase(header)
    if phrase.ideas & {*NOT_MEASURED, "modelled", "since"}:
        return ""
    return next((role for role, words in _ROLES.items() if words & {*phrase.words, *phrase.ideas}), "")


def _zone_kind(table: SourceTable, at: int) -> frozenset[str]:
    return full_phrase(table.headers[at]).ideas & {"utc", "local"}


def _chosen_parts(table: SourceTable, parts: Mapping[int, Meaning]) -> dict[str, int]:
    """The user may give the date's column, the clock's or both as `time`."""
    found = {}
    for at, meaning in parts.items():
        if meaning.chosen:
            part, sample = meaning.quantity.name, table.sample[at]
            is_clock = part == "time" and not _mostly(sample, _is_date) and _mostly(sample, _is_clock)
            found["time_of_day" if is_clock else "time" if part == "date" else part] = at
    return found


def _is_clock(text: str) -> bool:
    return bool(np.isfinite(read_clock(text)[0]))


def _is_date(text: str) -> bool:
    return is_stamp(text) or is_counted(text)


def _mostly(sample: list[str], test: Callable[[str], bool], share: float = 0.5) -> bool:
    some = sample[:10] + sample[10::25]
    return sum(map(test, some)) >= share * len(some) > 0


def _has_clock(sample: list[str]) -> bool:
    """Whether the dates carry a time other than midnight."""
    some = pa.array(sample[:10] + sample[10::10], pa.string())
    clocks = [read_stamps(some, "", order, None, Notes()).clock_s for order in ("dmy", "mdy")] if sample else []
    return any(np.nansum(clock % S_PER_DAY) > 0 for clock in clocks)


def _best_stamp(table: SourceTable, meanings: Mapping[int, Meaning], ignored: set[int]) -> int | None:
    penalties, most_filled = {}, max(map(len, table.sample), default=0)
    for at, (header, sample) in enumerate(zip(table.headers, table.sample, strict=True)):
        meaning, ideas = meanings.get(at), full_phrase(header).ideas
        is_named = meaning is not None and meaning.quantity.name in ("time", "day")
        is_spelled = _mostly(sample, is_stamp)
        if at in ignored or (meaning and meaning.chosen):
            continue
        if not is_spelled and not (is_named and _mostly(sample, is_counted, 0.7)):  # Any counter passes for a while.
            continue
        if meaning and is_named:
            penalty = max(min(meaning.match_penalty, 9), -1)
        else:
            penalty = 30 if ideas & {*NOT_MEASURED, "other"} else 10
        penalty += 4 * ("local" in ideas) - 2 * ("utc" in ideas) + bool(ideas & {"start", "from"})
        penalties[at] = (
            penalty
            + 5 * (2 * len(sample) < most_filled)
            + 4 * (not is_spelled)
            + 3 * (not _has_clock(sample))
            + 5 * (len(sample) > 2 and len(set(sample)) == 1)
        )
    return min(penalties, key=penalties.__getitem__, default=None)


def _best_clock(table: SourceTable, parts: Mapping[int, Meaning], stamp: int) -> int | None:
    """The time of day that goes with the date: at the same end of the interval, in the same zone, and nearest to it."""
    clocks = [
        at
        for at, meaning in parts.items()
        if at != stamp and meaning.quantity.name == "time" and _mostly(table.sample[at], _is_clock)
        if not role_of(table.headers[at]) or 2 * len(table.sample[at]) > len(table.sample[stamp])
    ]

    def misfit(at: int) -> tuple[bool, bool, int]:
        other_role = role_of(table.headers[at]) != role_of(table.headers[stamp])
        return other_role, _zone_kind(table, at) != _zone_kind(table, stamp), abs(at - stamp)

    return min(clocks, key=misfit, default=None)


def read_timeline(
    table: SourceTable,
    positions: Mapping[str, int],
    cells: Mapping[str, pa.Array],
    options: ImportOptions,
    usual_order: str | None,
    notes: Notes,
) -> Timeline:
    headers = {part: table.headers[at] for part, at in positions.items()}
    if "time" in cells:
        days = _with_repeats(cells["time"], cells["time_of_day"]) if "time_of_day" in cells else cells["time"]
        stamps = read_stamps(days, headers["time"].name, options.date_order, usual_order, notes)
    else:
        stamps = _from_calendar(cells)
    clock, offset = stamps.clock_s, stamps.offset_s
    if "time_of_day" in cells:
        in_day, own_offset = _each(cells["time_of_day"], read_clock).T
        if missing := int((np.isnan(in_day) & np.isfinite(clock) & np.asarray(cells["time_of_day"].is_null())).sum()):
            notes.warn(f"'{headers['time_of_day'].name}' is empty in {missing:,} rows. They are stored at 00:00.")
            in_day[np.asarray(cells["time_of_day"].is_null())] = 0
        clock, offset = clock // S_PER_DAY * S_PER_DAY + in_day, np.where(np.isnan(own_offset), offset, own_offset)
    for part, seconds in (("hour", 3600), ("minute", 60), ("second", 1)):
        if part in cells:
            clock = clock + (
                _each(cells[part], read_clock)[:, 0] if part == "hour" else seconds * _numbers(cells[part])
            )
    dates_only = not np.nansum(clock % S_PER_DAY) and "time_of_day" not in cells
    if "utc_offset" in cells and not options.timezone:
        # A zone description is what is added to local time to get UTC: the opposite of an offset.
        sign = -1 if "zd" in full_phrase(headers["utc_offset"]).words else 1
        offset = np.where(np.isnan(offset), sign * _each(cells["utc_offset"], _offset_in_cell), offset)
    unzoned = np.isnan(offset) & np.isfinite(clock)
    seconds = clock - np.nan_to_num(offset)
    if unzoned.any() and not dates_only:
        said = " ".join(f"{' '.join(header.rows)} ({header.unit})" for header in headers.values())
        if zone := options.timezone or zone_named_in(said) or _zone_in_title(table.preamble):
            seconds[unzoned] = _to_utc(clock[unzoned], zone)
            if offset_s(zone) != 0:
                notes.assume(f"Times are turned into UTC from the zone {zone}.")
        elif any("local" in full_phrase(header).ideas for header in headers.values()):
            notes.warn("The times are local, and the file names no zone. They are stored as if UTC: set the time zone.")
        elif list(headers) != ["time"] or headers["time"].name != "time":
            notes.assume("The file names no time zone, so its times are taken as UTC.")
    return Timeline(seconds, dates_only, stamps.order)


def _with_repeats(days: pa.Array, clocks: pa.Array) -> pa.Array:
    """A date may be written once, with only the time of day on that day's further rows."""
    if not days.null_count:
        return days
    return pc.if_else(clocks.is_valid(), pc.fill_null_forward(days), days)


def _zone_in_title(preamble: str) -> str | None:
    """Only a line about the zone counts: another may say when the file was exported."""
    lines = [line for line in preamble.splitlines() if re.search(r"zone|times (are|in)|all times", line, re.IGNORECASE)]
    return zone_named_in(" ".join(lines))


def _to_utc(clock_s: np.ndarray, zone: str) -> np.ndarray:
    local = pd.DatetimeIndex(np.round(clock_s * 1e6).astype("datetime64[us]"))
    # Of an hour that the clocks repeat, the first pass is summer time.
    is_summer = ~local.duplicated(keep="first" if clock_s[0] <= clock_s[-1] else "last")
    return (
        local.tz_localize(parse_zone(zone), ambiguous=is_summer, nonexistent="shift_forward").as_unit("us").asi8 / 1e6
    )


def _from_calendar(cells: Mapping[str, pa.Array]) -> Stamps:
    parts = [pd.Series(cells[part].cast(pa.string()).fill_null("").to_pylist()) for part in ("year", "month", "day")]
    return read_stamps(pa.array(parts[0] + "-" + parts[1] + "-" + parts[2], pa.string()), "", "ymd", None, Notes())


def _offset_in_cell(text: str) -> float:
    text = text.strip()
    seconds = offset_s(f"+{text}" if text[:1].isdecimal() else text)
    return np.nan if seconds is None else seconds


def _numbers(cells: pa.Array) -> np.ndarray:
    return _each(cells, lambda text: parse_number(tidy(text)))


def _each(cells: pa.Array, read: Callable[[str], Any]) -> np.ndarray:
    """Read every distinct text once."""
    coded = cells.cast(pa.string()).fill_null("").dictionary_encode()
    return np.array([read(text) for text in coded.dictionary.to_pylist()], dtype=float)[coded.indices.to_numpy()]
