"""How a ship's imports become one table of records. Imports are taken in the order in which they were made.

Each import's rows are of three kinds, and a row never overwrites one of another kind:

- Samples of a log. At one time the later value wins, field by field, and a missing value hides nothing.
- Reports. A later report replaces those that it overlaps; see `merge_reports`.
- Rows with neither speed, power nor fuel, such as weather alone. They stand for no hours and attach to the others.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_H, Groups, as_times, fill, micros, values
from shipmon.fields import FIELDS, HOURS_FIELDS, OPERATING_FIELDS, TEXT_FIELDS, TIME_DTYPE
from shipmon.quality.sampling import REPORT_H, mostly_reports, sampling, spacing_and_hours, stated_interval_h
from shipmon.workspace import records
from shipmon.workspace.merge_reports import IMPORT, merge_reports

Source: TypeAlias = Path | bytes | pd.DataFrame
"""An import's records: a Parquet file, its contents, or a table in the stored form."""

_ALL = (*FIELDS, *TEXT_FIELDS)
_SMALL_BYTES = 200_000  # such a file is read whole, which is quicker than reading some of it twice
_LONG_WAITS_SHARE = 1 / 3  # of the waits between rows that state no hours: with fewer, it is a log with gaps
_SPEEDS = ("stw_kn", "sog_kn")
_POSITION = ("latitude_deg", "longitude_deg")


@dataclass(frozen=True)
class SplitImport:
    """An import's rows by kind. A kind of which it has no rows is None."""

    log: pd.DataFrame | None = None
    reports: pd.DataFrame | None = None
    weather: pd.DataFrame | None = None


def merged(
    sources: Sequence[Source], columns: Sequence[str] | None = None, since: pd.Timestamp | None = None
) -> pd.DataFrame:
    """`time` and those of `columns` that the records have, by default all but the texts. The rows are the same for any.

    `elapsed_h` comes with `duration_h`, as either misleads without the other. With `since`, only the records from then
    on are complete.
    """
    wanted = set(FIELDS if columns is None else columns)
    wanted |= set(HOURS_FIELDS) if "duration_h" in wanted else set()
    parts = list(enumerate(split(source, wanted, since) for source in sources))
    weather = [(number, part.weather) for number, part in parts if part.weather is not None]
    logs = [part.log.assign(**{IMPORT: n}) if weather else part.log for n, part in parts if part.log is not None]
    reports = [part.reports.assign(**{IMPORT: n}) for n, part in parts if part.reports is not None]
    del parts
    tables = {}
    if reports:
        tables["reports"] = merge_reports(reports)
    if logs:
        tables["log"] = _overlay(logs)
    if len(tables) == 2:  # `elapsed_h` is what tells a short report from the samples around it.
        hours = sampling(tables["reports"])
        tables["reports"] = tables["reports"].assign(duration_h=hours.hours, elapsed_h=hours.interval_h)
        tables["log"] = tables["log"].drop(columns="elapsed_h", errors="ignore")
    if weather:
        tables = _with_weather(tables, weather)
    frame = _interleaved([_select(tables[kind], wanted) for kind in ("log", "reports", "weather") if kind in tables])
    return _select(frame, wanted)


def standing_reports(sources: Sequence[Source]) -> Counter[int]:
    """How many of each import's reports are not replaced, by its place in `sources`."""
    parts = enumerate(split(source, set()) for source in sources)
    reports = [part.reports.assign(**{IMPORT: n}) for n, part in parts if part.reports is not None]
    return Counter(merge_reports(reports)[IMPORT].astype(int).tolist() if reports else ())


def split(source: Source, wanted: set[str], since: pd.Timestamp | None = None) -> SplitImport:
    """Reports come with all their columns. A log, which may be large, comes with those that are `wanted`."""
    is_small = isinstance(source, pd.DataFrame) or _size(source) <= _SMALL_BYTES
    frame = _read(source, _ALL if is_small else [*wanted, *HOURS_FIELDS, *_SPEEDS], since)
    if (moving := _has_any(frame, _SPEEDS)).any() and not _are_reports(frame, moving).any():
        return SplitImport(log=_select(frame, {*wanted, *HOURS_FIELDS}))
    frame = frame if is_small else _read(source, _ALL, since)
    if not (operating := _has_any(frame, OPERATING_FIELDS)).any():
        return SplitImport(weather=frame.drop(columns=list(HOURS_FIELDS), errors="ignore"))
    operating |= stated_interval_h(frame) > 0
    report = _are_reports(frame, operating)
    # A log's own rows without speed or power are its dropouts, or its slower signals, and stay in it.
    log = ~report if (operating & ~report).any() else np.zeros(len(frame), dtype=bool)
    return SplitImport(*(_rows(frame, rows) for rows in (log, report, ~(log | report))))


def _size(source: Path | bytes) -> int:
    return len(source) if isinstance(source, bytes) else source.stat().st_size


def _read(source: Source, names: Sequence[str], since: pd.Timestamp | None) -> pd.DataFrame:
    return source if isinstance(source, pd.DataFrame) else records.read(source, names, since)


def _select(frame: pd.DataFrame, names: set[str]) -> pd.DataFrame:
    held = names.intersection(present := frame.columns.tolist())
    chosen = ["time", *(name for name in _ALL if name in held)]
    return frame if chosen == present else frame[chosen]  # choosing takes a millisecond, for each of many files


def _rows(frame: pd.DataFrame, rows: np.ndarray) -> pd.DataFrame | None:
    return None if not rows.any() else frame if rows.all() else frame[rows].reset_index(drop=True)


def _has_any(frame: pd.DataFrame, names: Sequence[str]) -> np.ndarray:
    found = np.zeros(len(frame), dtype=bool)
    for name in set(frame.columns.tolist()).intersection(names):
        found |= ~np.isnan(values(frame, name))
    return found


def _are_reports(frame: pd.DataFrame, operating: np.ndarray) -> np.ndarray:
    """Which of the `operating` rows are reports."""
    stated_h = stated_interval_h(frame)
    stated = operating & ~np.isnan(stated_h)
    if mostly_reports(stated_h[stated]):
        # Rows without hours are reports with a blank, unless they follow one another as closely as a log's.
        return operating if _are_apart(micros(frame)[operating & ~stated]) else stated
    return operating & (not (stated_h > 0).any() and _are_apart(micros(frame)[operating]))


def _are_apart(time_us: np.ndarray) -> bool:
    wait_us = np.diff(time_us)
    return bool(np.count_nonzero(wait_us > REPORT_H * US_PER_H) >= _LONG_WAITS_SHARE * np.count_nonzero(wait_us))


def _overlay(frames: list[pd.DataFrame]) -> pd.DataFrame:
    """Samples of several imports, taken out of the list as it goes.

    Records that share a time within an import are all kept: the second of one import meets the second of another.
    """
    if len(frames) == 1:
        return frames[0]
    times, rows = _merged_rows([micros(frame) for frame in frames])
    pieces = defaultdict(list)
    for row in rows:
        for name, column in frames.pop(0).items():
            if name != "time":
                pieces[name].append((row, column.values))
    columns: dict = {"time": as_times(times)}
    for name in filter(pieces.__contains__, (*_ALL, IMPORT)):
        columns[name] = np.full(len(times), np.nan, dtype=object if name in TEXT_FIELDS else float)
        for row, piece in pieces.pop(name):
            held = pd.notna(x := np.asarray(piece))
            columns[name][row[held]] = x[held]
    return pd.DataFrame(columns, copy=False)


def _merged_rows(times: list[np.ndarray]) -> tuple[np.ndarray, list[np.ndarray]]:
    """The merged times, and for each import the merged row of each of its records."""
    time, ends = np.concatenate(times), np.cumsum([len(each) for each in times])[:-1]
    if all(earlier[-1] < later[0] for earlier, later in pairwise(times)):  # as with a file for each day
        return time, np.split(np.arange(len(time)), ends)
    repeat = np.concatenate([np.arange(len(each)) - np.searchsorted(each, each) for each in times])
    order = np.lexsort((repeat, time))
    time, repeat = time[order], repeat[order]
    new = np.r_[True, (time[1:] != time[:-1]) | (repeat[1:] != repeat[:-1])]
    row = np.empty_like(order)
    row[order] = np.cumsum(new) - 1
    return time[new], np.split(row, ends)


def _interleaved(frames: list[pd.DataFrame]) -> pd.DataFrame:
    if not frames:
        return pd.DataFrame({"time": pd.Series(dtype=TIME_DTYPE)})
    if len(frames) == 1:
        return frames[0]
    return pd.concat(frames, ignore_index=True).sort_values("time", kind="stable", ignore_index=True)


def _with_weather(tables: dict[str, pd.DataFrame], weather: list[tuple[int, pd.DataFrame]]) -> dict[str, pd.DataFrame]:
    """Attach rows that stand for no hours. Those with no record around them are kept, with a duration of 0."""
    alone = []
    for number, rows in weather:
        attached = np.zeros(len(rows), dtype=bool)
        for kind, table in list(tables.items()):
            tables[kind], used = (_attach_means if kind == "reports" else _attach_nearest)(table, rows, number)
            attached |= used
        if (rest := _rows(rows, ~attached)) is not None:
            alone.append(rest.assign(duration_h=0.0))
    return tables | ({"weather": _overlay(alone)} if alone else {})


def _attach_means(reports: pd.DataFrame, rows: pd.DataFrame, number: int) -> tuple[pd.DataFrame, np.ndarray]:
    """Give each report the means and sums over its interval, and the last position and text in it."""
    end_us, time_us = micros(reports), micros(rows)
    host = np.minimum(np.searchsorted(end_us, time_us), len(reports) - 1)
    before_h = (end_us[host] - time_us) / US_PER_H
    used = (before_h == 0) | ((before_h > 0) & (before_h < sampling(reports).interval_h[host]))
    if not used.any():
        return reports, used
    groups, inside = Groups.of(host[used]), rows[used]
    found = {
        name: inside[name].to_numpy()[groups.lasts]
        if name in (*_POSITION, *TEXT_FIELDS)
        else groups.sum(fill(values(inside, name), 0.0))
        if FIELDS[name].amount
        else groups.mean(values(inside, name), circular=FIELDS[name].circular)
        for name in _attachable(rows)
    }
    return _laid_over(reports, host[used][groups.starts], found, before_h[used][groups.lasts] == 0, number), used


def _attach_nearest(log: pd.DataFrame, rows: pd.DataFrame, number: int) -> tuple[pd.DataFrame, np.ndarray]:
    """Give each sample the nearest row, which reaches as far as half its spacing, and never further than a report."""
    time_us, row_us = micros(log), micros(rows)
    reach_h = np.minimum(spacing_and_hours(row_us)[0] / 2, REPORT_H) * (len(rows) > 1)
    nearest, away_h = _nearest(row_us, time_us)
    hosts = np.flatnonzero(away_h <= reach_h[nearest])
    found = {name: rows[name].to_numpy()[nearest[hosts]] for name in _attachable(rows) if name != "event"}
    sample, sample_away_h = _nearest(time_us, row_us)
    used = sample_away_h <= np.maximum(reach_h, spacing_and_hours(time_us)[0][sample] / 2)
    if "event" in rows:  # An event happens once, and keeps its own row and time.
        used &= rows["event"].isna().to_numpy()
    return _laid_over(log, hosts, found, away_h[hosts] == 0, number), used


def _attachable(rows: pd.DataFrame) -> list[str]:
    return [name for name in rows.columns[1:] if name not in (*HOURS_FIELDS, *OPERATING_FIELDS)]


def _nearest(among_us: np.ndarray, time_us: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    nearest = np.searchsorted(among_us[:-1] + np.diff(among_us) // 2, time_us)
    return nearest, np.abs(among_us[nearest] - time_us) / US_PER_H


def _laid_over(
    table: pd.DataFrame, hosts: np.ndarray, found: dict[str, np.ndarray], same_time: np.ndarray, number: int
) -> pd.DataFrame:
    """The later import wins, but a position from another moment only fills a gap."""
    later = fill(values(table, IMPORT), np.inf)[hosts] <= number
    columns = {}
    for name, x in found.items():
        kind = object if name in TEXT_FIELDS else float
        column = table[name].to_numpy(kind, copy=True) if name in table else np.full(len(table), np.nan, kind)
        take = pd.notna(x) & (pd.isna(column[hosts]) | (later & same_time if name in _POSITION else later))
        column[hosts[take]] = x[take]
        columns[name] = column
    return table.assign(**columns)
