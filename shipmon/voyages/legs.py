"""Legs between ports of call and the stays in them, with the user's corrections."""

from bisect import bisect_left
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from shipmon.arrays import as_micros, as_time
from shipmon.voyages.ports import Port, port_named
from shipmon.voyages.stops import Stop

MARKS = {"safety": "Safety or rescue", "ice": "Within the ice edge", "sts": "Ship-to-ship voyage"}
"""The kinds of leg that the CII treats apart (MEPC.355(78))."""
_CONTAINER_HUBS = frozenset({"MAPTM", "MATNG", "EGPSE"})
"""Tanger Med, which reports also give as Tangier, and East Port Said: under EU rules, no calls for container ships."""
_MOVED_H = 12.0  # how far new records may move a stop before a correction no longer applies to it


@dataclass(frozen=True)
class Leg:
    """From one port of call to the next. A port that is not known is None."""

    start: pd.Timestamp
    end: pd.Timestamp
    origin: Port | None
    destination: Port | None
    mark: str | None = None


@dataclass(frozen=True)
class Stay:
    start: pd.Timestamp
    end: pd.Timestamp
    port: Port | None


@dataclass(frozen=True)
class VoyageCorrections:
    """Users' corrections to ports, calls and marks.

    Each is keyed by a time (µs) within its stop or leg, and not by a number, which a new import could change.
    """

    ports: dict[int, str] = field(default_factory=dict)
    calls: dict[int, bool] = field(default_factory=dict)
    marks: dict[int, str] = field(default_factory=dict)

    @classmethod
    def from_json(cls, stored: dict[str, dict[str, Any]]) -> "VoyageCorrections":
        def by_moment(key: str) -> dict[int, Any]:
            return {as_micros(pd.Timestamp(text)): value for text, value in stored.get(key, {}).items()}

        return cls(by_moment("ports"), by_moment("calls"), by_moment("marks"))

    def to_json(self) -> dict[str, dict[str, Any]]:
        return {key: {as_time(us).isoformat(): x for us, x in said.items()} for key, said in vars(self).items() if said}


def stop_at(stops: list[Stop], time_us: int) -> int | None:
    """The index of the stop that a correction keyed by this time applies to, or None if no stop is near."""
    after = bisect_left(stops, time_us, key=lambda stop: stop.middle_us)
    beside = [at for at in (after, after - 1) if 0 <= at < len(stops)]
    at = min(beside, key=lambda at: stops[at].hours_from(time_us, time_us), default=None)
    return at if at is not None and stops[at].hours_from(time_us, time_us) <= _MOVED_H else None


def corrected(stops: list[Stop], corrections: VoyageCorrections, vessel_type: str | None) -> list[Stop]:
    """The stops with the corrections applied. Naming a port makes a stop a call, unless it is also marked as none."""
    stops = list(stops)
    for time_us, text in corrections.ports.items():
        if (at := stop_at(stops, time_us)) is not None:
            stops[at] = replace(stops[at], port=replace(port_named(text), source="user"), is_call=True)
    if vessel_type == "container":
        stops = [replace(s, is_call=False) if s.port and s.port.code in _CONTAINER_HUBS else s for s in stops]
    for time_us, is_call in corrections.calls.items():
        if (at := stop_at(stops, time_us)) is not None:
            stops[at] = replace(stops[at], is_call=is_call)
    return stops


def legs_and_stays(stops: list[Stop], start_us: int, end_us: int, marks: dict[int, str]) -> list[Leg | Stay]:
    """Cut the time from start to end into legs and stays. A stop that is no call is part of the leg around it."""
    parts: list[Leg | Stay] = []
    origin, left_us = None, start_us
    for call in [*(stop for stop in stops if stop.is_call), Stop(end_us, end_us)]:
        arrived_us, leaves_us = (min(max(us, left_us), end_us) for us in (call.start_us, call.end_us))
        if arrived_us > left_us:
            mark = next((mark for us, mark in marks.items() if left_us <= us < arrived_us), None)
            parts.append(Leg(as_time(left_us), as_time(arrived_us), origin, call.port, mark))
        if leaves_us > arrived_us:
            parts.append(Stay(as_time(arrived_us), as_time(leaves_us), call.port))
        origin, left_us = call.port, leaves_us
    return parts
