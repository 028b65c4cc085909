"""Which port each stop was at, and whether it was a port of call: as reported, else guessed from the position."""

from bisect import bisect_left, insort
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_H, Groups, micros
from shipmon.fields import TEXT_FIELDS
from shipmon.voyages.ports import nearest_port, port_named
from shipmon.voyages.stops import GAP_HOURS, Motion, Stop, loaded_between, stops_in_motion, with_reported_stops
from shipmon.weather.positions import valid_positions

FIELDS_USED = [
    *("latitude_deg", "longitude_deg", "draft_mean_m", "draft_fore_m", "draft_aft_m"),
    *("port_from", "port_to", "event"),
]
_LATE_ENTRY_H = 12.0  # how far from its stop the crew may enter the next voyage's ports; a judgement
_NO_PORT = frozenset({"", "-", "n/a", "na", "none", "tba", "tbn", "for orders", "at sea", "sea", "unknown"})


@dataclass(frozen=True)
class _Track:
    time_us: np.ndarray
    latitude_deg: np.ndarray
    longitude_deg: np.ndarray

    @classmethod
    def of(cls, records: pd.DataFrame) -> "_Track":
        latitude_deg, longitude_deg = valid_positions(records)
        fixed = ~np.isnan(latitude_deg)
        return cls(micros(records)[fixed], latitude_deg[fixed], longitude_deg[fixed])

    def during(self, stop: Stop) -> tuple[tuple[float, float], bool]:
        """The position nearest in time to the middle of a stop, and whether it was taken within the stop."""
        after = int(self.time_us.searchsorted(stop.middle_us))
        rows = [row for row in (after - 1, after) if 0 <= row < len(self.time_us)]
        row = min(rows, key=lambda row: abs(self.time_us[row] - stop.middle_us), default=None)
        if row is None or stop.hours_from(self.time_us[row], self.time_us[row]) > _LATE_ENTRY_H:
            return (np.nan, np.nan), False
        within = stop.start_us < self.time_us[row] <= stop.end_us
        return (float(self.latitude_deg[row]), float(self.longitude_deg[row])), bool(within)


@dataclass(frozen=True)
class _Voyage:
    """Consecutive records that name the same two ports, either of which may be empty."""

    first_us: int
    last_us: int
    origin: str
    destination: str


def thinned(records: pd.DataFrame) -> pd.DataFrame:
    """The records that `find_stops` needs: a value of each field every half hour, and each change of a text."""
    keep, half_hour = np.zeros(len(records), dtype=bool), micros(records) // (US_PER_H // 2)
    for name in records.columns[1:]:
        rows = np.flatnonzero(records[name].notna())
        groups = Groups.of(pd.factorize(records[name])[0][rows] if name in TEXT_FIELDS else half_hour[rows])
        keep[rows[groups.starts]] = True
        if name in TEXT_FIELDS and len(rows):  # Arrivals at two ports in a row are both events.
            keep[rows if name == "event" else rows[groups.lasts]] = True
    return records[keep]


def find_stops(motion: Motion, records: pd.DataFrame) -> list[Stop]:
    """Every stop in order, with its port where that can be told. `records` hold the `FIELDS_USED`."""
    if not len(motion.end_us):
        return []
    stops, track = with_reported_stops(stops_in_motion(motion, records), records, motion), _Track.of(records)
    voyages = _reported_voyages(records)
    since_us = int(motion.start_us[0])
    for series in _unbroken(voyages):
        _name_calls(stops, series, since_us, motion, track)
        since_us = series[-1].last_us
    loaded = loaded_between(records, *np.array([(s.start_us, s.end_us) for s in stops], np.int64).reshape(-1, 2).T)
    first_us, last_us = np.array([(voyage.first_us, voyage.last_us) for voyage in voyages]).reshape(-1, 2).T

    def guessed(stop: Stop, was_loaded: bool) -> Stop:
        position, within = track.during(stop)
        port = nearest_port(*position)
        on_the_way = ((first_us <= stop.start_us) & (stop.end_us <= last_us)).any()
        adrift = within and port is None and not (was_loaded or stop.reported)
        return replace(stop, port=port, is_call=not (on_the_way or adrift))

    stops = [stop if stop.port else guessed(stop, was_loaded) for stop, was_loaded in zip(stops, loaded, strict=True)]
    # Records that begin or end at sea get a call there, so that a user can say where the leg began or is bound.
    start_us, end_us = int(motion.start_us[0]), int(motion.end_us[-1])
    opening = [] if stops and stops[0].start_us <= start_us else [Stop(start_us, start_us)]
    closing = [] if stops and stops[-1].end_us >= end_us else [Stop(end_us, end_us)]
    return [*opening, *stops, *closing]


def _reported_voyages(records: pd.DataFrame) -> list[_Voyage]:
    if not {"port_from", "port_to"} & set(records.columns):
        return []
    codes, names = [], []
    for column in ("port_from", "port_to"):
        code, texts = pd.factorize(records[column] if column in records else pd.Series(np.nan, records.index))
        tidy = [" ".join(str(text).split()) for text in texts]
        same, spellings = pd.factorize(np.array([t.casefold() if t.casefold() not in _NO_PORT else None for t in tidy]))
        codes.append(np.r_[same, -1][code])
        names.append([tidy[list(same).index(number)] for number in range(len(spellings))] + [""])
    rows = np.flatnonzero((codes[0] >= 0) | (codes[1] >= 0))
    time_us, (origin, destination) = micros(records)[rows], (code[rows] for code in codes)
    groups = Groups.of(origin, destination)
    return [
        _Voyage(int(time_us[first]), int(time_us[last]), names[0][origin[first]], names[1][destination[first]])
        for first, last in zip(groups.starts, groups.lasts, strict=True)
    ]


def _unbroken(voyages: list[_Voyage]) -> list[list[_Voyage]]:
    """Split where reports are missing and the next voyage does not begin where the last was to end."""
    series = [voyages[:1]] if voyages else []
    for before, after in pairwise(voyages):
        broken = (after.first_us - before.last_us) / US_PER_H > GAP_HOURS and before.destination and after.origin
        if broken and not any(_same(text, after.origin) for text in (before.origin, before.destination)):
            series.append([])
        series[-1].append(after)
    return series


def _same(text: str, other: str) -> bool:
    return bool(text and other) and port_named(text).is_same(port_named(other))


def _name_calls(stops: list[Stop], voyages: list[_Voyage], since_us: int, motion: Motion, track: _Track) -> None:
    """Give the stops at the ends of these voyages their ports, adding a stop of no length where none was seen.

    `since_us` is the end of the voyages before, or else the start of the records.
    """

    def name(stop: Stop | None, text: str, otherwise_us: int, sailed: tuple[int, int] = (0, 0)) -> None:
        """Give the stop this port. Without a stop, one is added at `otherwise_us`.

        A stop that already has another port is split in two, by a leg that is looked for within the times `sailed`.
        """
        # Where the records begin or end in mid-voyage, the ship may be far from the port that it names.
        is_mid_voyage = stop is None and otherwise_us in (since_us, motion.end_us[-1])
        stop = stop or Stop(otherwise_us, otherwise_us)
        port = port_named(text)
        if not (is_mid_voyage and port.code and port.source == "reported"):
            port = port_named(text, *track.during(stop)[0])
        if stop.port and stop.port.is_same(port):
            return
        if stop.port:
            left_us, arrived_us = _leg_within(stop, motion, sailed, otherwise_us)
            stops[stops.index(stop)] = replace(stop, end_us=left_us)
            stop = replace(stop, start_us=arrived_us)
        elif stop in stops:
            stops.remove(stop)
        insort(stops, replace(stop, port=port), key=lambda each: (each.start_us, each.end_us))

    def near(start_us: int, end_us: int) -> list[Stop]:
        at = bisect_left(stops, start_us - _LATE_ENTRY_H * US_PER_H, key=lambda stop: stop.end_us)
        return stops[at : bisect_left(stops, end_us + _LATE_ENTRY_H * US_PER_H + 1, key=lambda stop: stop.start_us)]

    first, last = voyages[0], voyages[-1]
    if first.origin:
        earlier = [stop for stop in stops if stop.start_us < first.first_us or stop.end_us <= first.first_us]
        name(earlier[-1] if earlier else None, first.origin, since_us)
    for at, (before, after) in enumerate(pairwise(voyages)):
        if text := _port_between(before, after):
            change = before.last_us, after.first_us
            # A stop that already has another port serves only if the change falls within it.
            fitting = [
                s for s in near(*change) if not s.port or _same_port(s, text) or s.start_us < change[0] <= s.end_us
            ]
            best = min(fitting, key=lambda s: (s.hours_from(*change), bool(s.port), not s.reported), default=None)
            name(best, text, before.last_us, (voyages[at - 1].last_us if at else since_us, after.first_us))
    if last.destination:
        later = next((stop for stop in stops if stop.end_us >= last.last_us), None)
        if not (later and later.port):  # A stop with a port is the origin, which the ship has not yet left.
            name(later, last.destination, int(motion.end_us[-1]))


def _same_port(stop: Stop, text: str) -> bool:
    return bool(stop.port and stop.port.is_same(port_named(text)))


def _leg_within(stop: Stop, motion: Motion, sailed: tuple[int, int], otherwise_us: int) -> tuple[int, int]:
    """The start and end of a leg that was too short to divide a stop, or else that a gap in the records hides."""
    rows = motion.between(max(stop.start_us, sailed[0]), min(stop.end_us, sailed[1]))
    if len(moving := rows.start + np.flatnonzero(motion.under_way_h[rows])):
        return max(stop.start_us, int(motion.start_us[moving[0]])), min(stop.end_us, int(motion.end_us[moving[-1]]))
    left_us = int(np.clip(otherwise_us, stop.start_us, stop.end_us))
    return left_us, int(motion.start_us[motion.start_us >= left_us].min(initial=stop.end_us))


def _port_between(before: _Voyage, after: _Voyage) -> str:
    """Where the ship called between two voyages. Empty if only its destination changed on the way."""
    if before.origin and after.origin:
        stayed_on = _same(before.origin, after.origin) and not _same(before.destination, after.origin)
        return "" if stayed_on else after.origin
    if before.destination and after.destination and not after.origin:
        return "" if _same(before.destination, after.destination) else before.destination
    return (
        after.origin
        if _same(before.destination, after.origin) or not _same(before.destination, after.destination)
        else ""
    )
