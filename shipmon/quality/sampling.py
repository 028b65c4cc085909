"""How often a ship logs, which may change along its records, and so how much time each record stands for."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_H, Groups, micros, values

FAST, MINUTES, SLOW, REPORT = range(4)
_UPPER_LIMITS_H = np.array([35 / 3600, 5.5 / 60, 3.5], dtype=np.float32)
"""The longest spacing of a fast log, of one with several records in ten minutes, and of one that is not reports."""

# A wait of more than 4 usual spacings is a gap. Irregular loggers pause for longer, so up to 1.5 h it takes 20.
_GAP_SPACINGS, _PAUSE_SPACINGS, _LONGEST_PAUSE_H = 4, 20, 1.5
_DAY_H = 24.0
_LONGEST_DAY_H = 30.0


@dataclass(frozen=True)
class Sampling:
    """Per record: the usual spacing around it, the hours it stands for, its pace, and whether a log covers it."""

    spacing_h: np.ndarray
    hours: np.ndarray
    pace: np.ndarray
    covered: np.ndarray


def sampling(records: pd.DataFrame) -> Sampling:
    """A record stands for its `duration_h`, else for the time since the one before. Gaps are not counted."""
    time_us = micros(records)
    moments = Groups.of(time_us)
    if len(moments.starts) == len(records):
        spacing_h, hours = _spacing_and_hours(time_us)
    else:  # records with one time share its hours
        spacing_h, hours = _spacing_and_hours(time_us[moments.starts])
        spacing_h, hours = moments.to_rows(spacing_h), moments.to_rows(hours / moments.sizes)

    duration_h = values(records, "duration_h")
    stated = duration_h >= 0
    hours[stated] = duration_h[stated]
    spacing_h[stated] = np.maximum(spacing_h[stated], duration_h[stated])
    pace = np.zeros(len(records), dtype=np.int8)
    for limit_h in _UPPER_LIMITS_H:
        pace += spacing_h > limit_h
    return Sampling(spacing_h, hours, pace, _take_out_logged_hours(time_us, hours, stated & (pace == REPORT)))


def spread_reported_fuel(records: pd.DataFrame, rates: Sampling) -> pd.DataFrame:
    """Give a log's records the fuel rates of the report that covers them, where they have none of their own.

    The report's hours have gone to the log, so its fuel would otherwise drop out of any sum over hours.
    """
    duration_h = values(records, "duration_h")
    reports = np.flatnonzero((rates.pace == REPORT) & (duration_h > 0))
    if not (rates.hours[reports] < duration_h[reports]).any():
        return records
    time_us = micros(records)
    report = reports[np.minimum(np.searchsorted(time_us[reports], time_us), len(reports) - 1)]
    before_h = (time_us[report] - time_us) / US_PER_H
    inside = (before_h >= 0) & (before_h < duration_h[report]) & (rates.pace != REPORT)
    filled = {}
    for prefix in ("fuel_", "aux_fuel_"):  # a total and its parts come from one source
        lacking = inside & np.isnan(values(records, f"{prefix}t_per_day"))
        for name in records.columns[records.columns.str.startswith(prefix)]:
            filled[name] = np.where(lacking, values(records, name)[report], values(records, name))
    return records.assign(**filled)


def _spacing_and_hours(time_us: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    if len(time_us) < 2:
        return np.full(len(time_us), _DAY_H, dtype=np.float32), np.full(len(time_us), _DAY_H)
    wait_h = np.empty(len(time_us))
    np.divide(np.diff(time_us), US_PER_H, out=wait_h[1:])
    wait_h[0] = wait_h[1]
    spacing_h = _median_of_five(_median_of_five(wait_h.astype(np.float32)))
    pause_h = np.minimum(_PAUSE_SPACINGS * spacing_h, _LONGEST_PAUSE_H)
    gap = wait_h > np.clip(_GAP_SPACINGS * spacing_h, pause_h, _LONGEST_DAY_H)
    gap[0] = True
    wait_h[gap] = np.minimum(np.round(spacing_h[gap].astype(float) * 3600, 2) / 3600, _DAY_H)
    return spacing_h, wait_h


def _median_of_five(x: np.ndarray) -> np.ndarray:
    """A running median, which follows a change of rate at once and ignores a gap."""
    padded = np.pad(x, 2, mode="reflect")
    a, b, c, d = padded[:-4], padded[1:-3], padded[3:-1], padded[4:]
    low = np.maximum(np.minimum(a, b), np.minimum(c, d))
    high = np.minimum(np.maximum(a, b), np.maximum(c, d))
    return np.clip(x, np.minimum(low, high), np.maximum(low, high))


def _take_out_logged_hours(time_us: np.ndarray, hours: np.ndarray, report: np.ndarray) -> np.ndarray:
    """Where reports and a log cover the same hours, count them once. Returns the reports that are mostly covered."""
    covered = np.zeros(len(hours), dtype=bool)
    if report.all() or not report.any():
        return covered
    logged_h = np.cumsum(np.where(report, 0, hours))
    end_us = time_us[report]
    before = np.searchsorted(time_us, end_us - (hours[report] * US_PER_H).astype("int64"), side="right") - 1
    inside_h = logged_h[report] - np.where(before < 0, 0, logged_h[before])
    covered[report] = inside_h > hours[report] / 2
    hours[report] = np.maximum(hours[report] - inside_h, 0)
    return covered
