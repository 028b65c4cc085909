"""The hours that each report covers: its whole interval, and the part of it under way."""

from dataclasses import replace

import numpy as np

from shipmon.constants import UNDER_WAY_KN
from shipmon.ingest.headers.quantities import QUANTITIES
from shipmon.ingest.notes import lines_text
from shipmon.ingest.values.reading import Reading

# Judgements. Rounding and currents put distance ÷ speed up to about 10 % off the hours.
_AGREE, _DISAGREE = 1.1, 1.25
_TOO_FAST = 1.6
"""Times the ship's median speed."""


def resolve_hours(reading: Reading) -> None:
    """Set `duration_h`, and `elapsed_h` where it differs, from the stated hours, the times and distance ÷ speed."""
    values = reading.values
    sources = reading.sources("duration_h") + reading.sources("elapsed_h")
    if reading.seconds is None or not (sources or "distance" in values) or any(c.meaning.exact for c in sources):
        return
    none = np.full(len(reading.seconds), np.nan)
    sailing, elapsed = values.get("duration_h", none), values.get("elapsed_h", none)
    if "manoeuvring_h" in values:
        both = np.nansum([sailing, values["manoeuvring_h"]], axis=0)
        sailing = np.where(
            (sailing >= 0) & (both <= _AGREE * np.where(elapsed > 0, elapsed, reading.since_h)), both, sailing
        )
    stated_zero = (sailing == 0) | (elapsed == 0)
    sailing, elapsed = (np.where(hours > 0, hours, np.nan) for hours in (sailing, elapsed))
    implied, by_log = _distance_over_speed(reading, none)
    if reading.is_reports and sources:
        sailing, elapsed = _corrected(sailing, elapsed, implied, reading)
    interval = _interval(sailing, elapsed, implied, reading)
    interval[
        stated_zero & np.isnan(reading.gap_h) & np.isnan(sailing) & np.isnan(elapsed) & ~reading.moved_or_burnt
    ] = 0
    part_day = np.isnan(sailing) & (implied * (_DISAGREE if by_log else _AGREE) < interval)
    if "stopped_h" in values:
        sailing = np.where(part_day, np.nan, _less_stops(interval, values["stopped_h"], reading))
    duration = np.where(part_day, implied, np.where(np.isnan(sailing), interval, sailing))
    values["duration_h"] = duration
    values.pop("elapsed_h", None)
    if (interval > duration).any():
        values["elapsed_h"] = interval
    else:
        for column in reading.sources("elapsed_h"):
            column.meaning = replace(column.meaning, quantity=QUANTITIES["duration_h"])
    if part_day.any():
        reading.notes.assume("On days partly at sea, the hours under way are the distance over the speed.")
    if not sources:
        reading.notes.assume(NO_HOURS)
    elif (np.isnan(sailing) & np.isnan(elapsed) & (interval > 0)).any():
        reading.notes.assume("A report with no hours covers the time since the report before.")
    if (odd := _off(implied, duration) > _DISAGREE**2).any():
        reading.notes.warn(f"Distance, speed and hours disagree on {lines_text(reading.lines[odd])}. All are kept.")


NO_HOURS = "No column gives the hours, so each record covers the time since the one before."


def _off(first: np.ndarray, second: np.ndarray | float) -> np.ndarray:
    """The larger over the smaller."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.maximum(first / second, second / first)


def _distance_over_speed(reading: Reading, none: np.ndarray) -> tuple[np.ndarray, bool]:
    """The hours that a report's mean speed implies, and whether one of the two is over ground and one through water."""
    pairs = [("distance", "sog_kn"), ("distance_through_water", "stw_kn"), ("distance", "stw_kn")]
    for distance, speed in pairs if reading.is_reports else ():
        miles, speeds = reading.amounts(distance), reading.sources(speed)
        if miles is not None and speeds and "snapshot" not in speeds[0].ideas:
            knots = np.where(reading.values[speed] > UNDER_WAY_KN, reading.values[speed], np.nan)
            return np.where(miles > 0, miles / knots, np.nan), (distance, speed) == pairs[-1]
    return none, False


def _less_stops(interval: np.ndarray, stopped: np.ndarray, reading: Reading) -> np.ndarray:
    """The hours under way in reports that are partly a stop. Hours that leave room for the stop exclude it already."""
    is_within = (stopped > 0) & (stopped < interval) & ~(interval + stopped <= reading.gap_h + 1)
    miles = reading.amounts("distance")
    if miles is not None:
        is_within &= miles > 0
    if is_within.any():
        reading.notes.assume("The hours under way are a report's hours less those at anchor, in port or drifting.")
    return np.where(is_within, interval - stopped, np.nan)


def _corrected(
    sailing: np.ndarray, elapsed: np.ndarray, implied: np.ndarray, reading: Reading
) -> tuple[np.ndarray, np.ndarray]:
    """Replace hours that both the distance and the time since the report before contradict."""
    hours = np.where(np.isnan(sailing), elapsed, sailing)
    passed = np.where(np.isfinite(sailing) & np.isfinite(elapsed), elapsed, reading.gap_h)
    wrong = (_off(implied, hours) > _DISAGREE) & (_off(implied, passed) < _AGREE)
    if (miles := reading.amounts("distance")) is not None and (moving := miles / hours > UNDER_WAY_KN).any():
        usual_kn = float(np.median((miles / hours)[moving]))
        unlikely = (miles / hours > _TOO_FAST * usual_kn) | (hours > 2 * passed)
        wrong |= np.isnan(implied) & unlikely & (_off(miles / passed, usual_kn) < _DISAGREE)
    if wrong.any():
        reading.notes.warn(
            f"The hours on {lines_text(reading.lines[wrong])} contradict both the distance and the time since the "
            "report before. That time is used instead."
        )
    return np.where(wrong & np.isfinite(sailing), passed, sailing), np.where(wrong, passed, elapsed)


def _interval(sailing: np.ndarray, elapsed: np.ndarray, implied: np.ndarray, reading: Reading) -> np.ndarray:
    """The stated interval, else the time since the report before, and never less than the hours under way.

    The first report is not stretched to a whole day, since it could then overlap a report of an earlier import.
    """
    since, gap = np.array(reading.since_h), reading.gap_h
    long_passage = (gap > since) & (implied > _AGREE * since) & (implied < _AGREE * gap)
    since = np.where(long_passage, np.fmin(implied, gap), since)
    if (miles := reading.amounts("distance")) is not None and (moving := miles / since > UNDER_WAY_KN).any():
        at_usual_speed = miles / np.median((miles / since)[moving])
        # A report after missing ones may hold their miles too.
        since = np.where(np.isnan(implied) & (gap > since) & (at_usual_speed > _TOO_FAST * since), gap, since)
        first = int(reading.reported.argmax())
        if reading.is_reports and 0 < at_usual_speed[first] < since[first] / _TOO_FAST:
            since[first] = at_usual_speed[first]
    own = np.where(np.isnan(sailing), implied, sailing)
    since = np.where(np.isnan(gap) & np.isfinite(own), own, since)
    return np.fmax(np.where(np.isnan(elapsed), since, elapsed), sailing)
