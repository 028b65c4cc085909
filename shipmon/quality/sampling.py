"""How often a ship logs, which may change along its records, and so how much time each record stands for."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_H, Groups, fill, micros, quantile, values

FAST, MINUTES, SLOW, REPORT = range(4)
REPORT_H = 3.5
"""A record that stands for longer is a report on the hours before it, and no sample of a log."""
_UPPER_LIMITS_H = np.array([35 / 3600, 5.5 / 60, REPORT_H], dtype=np.float32)
"""The longest spacing of a FAST log, of one with several records in ten MINUTES, and of a SLOW one."""

# These are judgements. A wait of more than 4 usual spacings is a gap. Irregular loggers pause for longer, so up to
# 1.5 h it takes 20. A day between reports may be stretched by a change of clock or a late report.
_GAP_SPACINGS, _PAUSE_SPACINGS, _LONGEST_PAUSE_H = 4, 20, 1.5
_DAY_H = 24.0
_LONGEST_DAY_H = 30.0


@dataclass(frozen=True)
class Sampling:
    """An array for each of these, with a value for each record."""

    spacing_h: np.ndarray
    """The usual time between records around it."""
    hours: np.ndarray
    """Its weight in the models: a report's hours under way, less those that a log covers."""
    pace: np.ndarray
    covered: np.ndarray
    """Whether it is a report whose hours a log covers for the most part."""
    interval_h: np.ndarray
    """The whole time that it stands for, up to its own."""
    report: np.ndarray
    """Whether it is a report. A sample of a log may lie within a report's interval."""


def stated_interval_h(records: pd.DataFrame) -> np.ndarray:
    """The hours that each record says it covers, or NaN."""
    stated = fill(values(records, "elapsed_h"), values(records, "duration_h"))
    if "elapsed_h" in records:  # with 0 elapsed, the hours under way are all there is to go by
        stated = np.where(stated > 0, stated, np.fmax(stated, values(records, "duration_h")))
    return np.where(stated >= 0, stated, np.nan) if (stated < 0).any() else stated


def mostly_reports(stated_h: np.ndarray) -> bool:
    """Whether long records hold most of these hours. The short ones are then reports too, such as on arrival."""
    return bool(stated_h[stated_h > REPORT_H].sum() > stated_h.sum() / 2)


def sampling(records: pd.DataFrame) -> Sampling:
    """A record stands for the hours that it states, else for the time since the one before. Gaps are not counted.

    Where reports lie among the samples of a log, each kind is spaced by its own.
    """
    time_us = micros(records)
    if "duration_h" not in records and "elapsed_h" not in records:
        spacing_h, hours = spacing_and_hours(time_us)
        pace = _pace(spacing_h)
        return Sampling(spacing_h, hours, pace, np.zeros(len(hours), dtype=bool), hours, pace == REPORT)

    stated_h, duration_h = stated_interval_h(records), values(records, "duration_h")
    timed = stated_h != 0
    report = timed & (values(records, "elapsed_h") > 0)
    others = ~report & (stated_h > 0)
    report |= others if mostly_reports(stated_h[others]) else stated_h > REPORT_H
    logged = timed & ~report
    beside_log = report.any() and quantile(np.diff(time_us[logged])) <= REPORT_H * US_PER_H
    spacing_h, interval_h = np.full(len(records), _DAY_H, dtype=np.float32), np.zeros(len(records))
    for rows in (report, logged) if beside_log else (timed,):
        spacing_h[rows], interval_h[rows] = spacing_and_hours(time_us[rows])
    if timed.any() and not timed.all():
        spacing_h[~timed] = np.interp(time_us[~timed], time_us[timed], spacing_h[timed])
    interval_h = fill(stated_h, interval_h)
    pace = _pace(np.fmax(spacing_h, stated_h, out=spacing_h))
    hours = np.where(duration_h >= 0, duration_h, interval_h)
    if not beside_log:
        report = timed & (report | (pace == REPORT))
        return Sampling(spacing_h, hours, pace, np.zeros(len(hours), dtype=bool), interval_h, report)

    logged_share = _logged_share(time_us, interval_h, report)
    pace[report] = REPORT
    return Sampling(spacing_h, hours * (1 - logged_share), pace, logged_share > 0.5, interval_h, report)


def spacing_and_hours(time_us: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The usual spacing around each time, and the hours since the time before, but for gaps. Equal times share them."""
    moments = Groups.of(time_us)
    if len(moments.starts) < len(time_us):
        spacing_h, hours = spacing_and_hours(time_us[moments.starts])
        return moments.to_rows(spacing_h), moments.to_rows(hours / moments.sizes)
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


def _pace(spacing_h: np.ndarray) -> np.ndarray:
    pace = np.zeros(len(spacing_h), dtype=np.int8)
    for limit_h in _UPPER_LIMITS_H:
        pace += spacing_h > limit_h
    return pace


def _median_of_five(x: np.ndarray) -> np.ndarray:
    """A running median, which follows a change of rate at once and ignores a gap."""
    padded = np.pad(x, 2, mode="reflect")
    a, b, c, d = padded[:-4], padded[1:-3], padded[3:-1], padded[4:]
    low = np.maximum(np.minimum(a, b), np.minimum(c, d))
    high = np.minimum(np.maximum(a, b), np.maximum(c, d))
    return np.clip(x, np.minimum(low, high), np.maximum(low, high))


def _logged_share(time_us: np.ndarray, interval_h: np.ndarray, report: np.ndarray) -> np.ndarray:
    """The share of each report's interval that samples stand for, and 0 for the samples."""
    logged_h = np.r_[0, np.cumsum(np.where(report, 0, interval_h))]
    end_us = time_us[report]
    start_us = end_us - np.rint(interval_h[report] * US_PER_H).astype("int64")
    until_start_h, until_end_h = (logged_h[np.searchsorted(time_us, us, side="right")] for us in (start_us, end_us))
    share = np.zeros(len(report))
    share[report] = np.minimum((until_end_h - until_start_h) / interval_h[report], 1)
    return share
