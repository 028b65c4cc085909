"""Where in time a ship stopped, from its motion and from its reports of arrival and departure."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_H, micros, runs
from shipmon.quality.derive import mean_draft_m
from shipmon.quality.sampling import REPORT_H
from shipmon.voyages.ports import Port

# These are judgements.
STOP_HOURS = 4.0
"""A shorter slowdown or stop does not end a passage."""
GAP_HOURS = 36.0
"""Nor does a shorter gap in the records."""
SHORTEST_PASSAGE_HOURS = 6.0
"""Less time under way between two stops is a shift within the port."""
_PART_DAY_SHARE = 0.8  # of its hours under way: a report with less holds an arrival or a departure
_PART_DAY_STOP_HOURS = 8.0
_PART_DAY_KN = 1.5  # a report's mean speed, above what swinging at anchor or shifting berth gives
_LOADING_M = 1.0  # a change of draft that takes cargo or ballast


@dataclass(frozen=True)
class Motion:
    """The intervals that records stand for, in order and without overlap, and the hours under way in each."""

    start_us: np.ndarray
    end_us: np.ndarray
    under_way_h: np.ndarray

    @classmethod
    def of(
        cls, start_us: np.ndarray, end_us: np.ndarray, hours: np.ndarray, sailed_nm: np.ndarray, ground_nm: np.ndarray
    ) -> "Motion":
        """From the `hours` under way, the miles sailed in them, and all miles over ground.

        A report with a low mean speed but some distance is taken to have sailed it at the ship's mean speed.
        """
        length_h = (end_us - start_us) / US_PER_H
        part_day = (hours == 0) & (length_h > REPORT_H) & (ground_nm >= _PART_DAY_KN * length_h)
        hours_per_nm = hours.sum() / sailed_nm.sum() if sailed_nm.any() else 0.0
        return cls(start_us, end_us, np.where(part_day, ground_nm * hours_per_nm, hours))

    def between(self, start_us: int, end_us: int) -> slice:
        return slice(self.end_us.searchsorted(start_us, "right"), self.start_us.searchsorted(end_us))


@dataclass(frozen=True)
class Stop:
    """A time not under way. It has no length where reports show that the ship stopped, but not when."""

    start_us: int
    end_us: int
    reported: bool = False
    """Whether events of arrival and departure bound it."""
    port: Port | None = None
    is_call: bool = True

    @property
    def middle_us(self) -> int:
        return (self.start_us + self.end_us) // 2

    def hours_from(self, start_us: int, end_us: int) -> float:
        """How far it lies outside that time."""
        return max(self.start_us - end_us, start_us - self.end_us, 0) / US_PER_H


def stops_in_motion(motion: Motion, records: pd.DataFrame) -> list[Stop]:
    """Stops of `STOP_HOURS` or more, and long gaps in the records. Any time before or after all sailing is one too."""
    if not len(motion.end_us):
        return []
    first_us, last_us = int(motion.start_us[0]), int(motion.end_us[-1])
    length_h = (motion.end_us - motion.start_us) / US_PER_H
    sailing = np.flatnonzero(motion.under_way_h > 0)
    if not len(sailing):
        return [Stop(first_us, last_us)]
    start_us, end_us = motion.end_us[sailing[:-1]], motion.start_us[sailing[1:]]
    pause_h, still_h = (end_us - start_us) / US_PER_H, np.diff(np.cumsum(length_h * (motion.under_way_h == 0))[sailing])
    stopped = (still_h >= STOP_HOURS) | (pause_h >= GAP_HOURS)
    # A log that is only kept at sea shows a short port call by a new draft after a gap.
    stopped |= (pause_h >= STOP_HOURS) & loaded_between(records, start_us, end_us)
    spans = list(zip(start_us[stopped].tolist(), end_us[stopped].tolist(), strict=True))
    spans += _within_part_days(motion, length_h, np.array(spans).reshape(-1, 2))
    spans += [(first_us, int(motion.start_us[sailing[0]])), (int(motion.end_us[sailing[-1]]), last_us)]

    stops: list[Stop] = []
    for start, end in sorted(spans):
        if stops and motion.under_way_h[motion.between(stops[-1].end_us, start)].sum() < SHORTEST_PASSAGE_HOURS:
            stops[-1] = replace(stops[-1], end_us=end)
        else:
            stops.append(Stop(start, end))
    return [stop for stop in stops if stop.end_us > first_us and stop.start_us < last_us]


def loaded_between(records: pd.DataFrame, start_us: np.ndarray, end_us: np.ndarray) -> np.ndarray:
    """Whether the first draft after each end differs from the last one up to its start by a change of loading."""
    draft_m = mean_draft_m(records)
    time_us, draft_m = micros(records)[~np.isnan(draft_m)], np.r_[draft_m[~np.isnan(draft_m)], np.nan]
    before, after = time_us.searchsorted(start_us, "right") - 1, time_us.searchsorted(end_us, "right")
    return np.abs(draft_m[after] - draft_m[before]) > _LOADING_M


def _within_part_days(motion: Motion, length_h: np.ndarray, known: np.ndarray) -> list[tuple[int, int]]:
    """A call so short that every report around it has some hours under way."""
    still_h = length_h - motion.under_way_h
    found = []
    for first, after in zip(*runs(motion.under_way_h < _PART_DAY_SHARE * length_h), strict=True):
        start_us, end_us = motion.start_us[first], motion.end_us[after - 1]
        inside = first > 0 and after < len(length_h) and still_h[first:after].sum() >= _PART_DAY_STOP_HOURS
        if inside and not ((known[:, 0] <= end_us) & (known[:, 1] >= start_us)).any():
            found.append((int(start_us + end_us) // 2,) * 2)
    return found


def with_reported_stops(stops: list[Stop], records: pd.DataFrame, motion: Motion) -> list[Stop]:
    """Put the stays from arrival to departure in place of the stops that they overlap."""
    if "event" not in records:
        return stops
    words = records["event"].dropna().astype(str).str.lower()
    # A ship-to-ship transfer is no arrival in port.
    words = words[words.str.contains(r"^\W*(?:arr|dep)") & ~words.str.contains("sts|anch|pilot")]
    events = list(zip(micros(records.loc[words.index]).tolist(), words.str.contains(r"^\W*arr"), strict=True))
    stays = []
    for at, (time_us, arrives) in enumerate(events):
        if arrives and at + 1 < len(events) and not events[at + 1][1]:
            sailed_h = motion.under_way_h[motion.between(time_us, events[at + 1][0])].sum()
            if sailed_h < GAP_HOURS:  # else both events between them are missing
                stays.append(Stop(time_us, events[at + 1][0], reported=True))
                continue
        if not (stays and stays[-1].end_us == time_us and not arrives):  # the other end is taken from the motion
            around = next((s for s in stops if not s.hours_from(time_us, time_us)), Stop(time_us, time_us))
            start_us, end_us = (time_us, around.end_us) if arrives else (around.start_us, time_us)
            stays.append(Stop(start_us, end_us, reported=True))
    joined: list[Stop] = []
    for stay in sorted(stays, key=lambda stay: stay.start_us):
        if joined and stay.start_us <= joined[-1].end_us:
            joined[-1] = replace(joined[-1], end_us=max(stay.end_us, joined[-1].end_us))
        else:
            joined.append(stay)
    starts_us, ends_us = np.array([(stay.start_us, stay.end_us) for stay in joined]).reshape(-1, 2).T
    apart = [stop for stop in stops if not ((starts_us <= stop.end_us) & (ends_us >= stop.start_us)).any()]
    return sorted([*joined, *apart], key=lambda stop: stop.start_us)
