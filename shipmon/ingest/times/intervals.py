"""Rows that say when they start. A record's time is always the end of what it covers."""

import numpy as np

from shipmon.arrays import S_PER_DAY
from shipmon.ingest.notes import Notes
from shipmon.ingest.times.timeline import Timeline
from shipmon.ingest.values.columns import Loaded
from shipmon.ingest.values.reading import LONGEST_STEP_H, are_reports, usual_step_h


def hours_from_start(starts: np.ndarray, ends: Timeline, notes: Notes) -> np.ndarray | None:
    """Each row's hours, or None where the starts add nothing or are not those of the rows."""
    known = np.isfinite(starts) & np.isfinite(ends.seconds)
    start, end = starts[known], ends.seconds[known]
    if 2 * known.sum() <= np.isfinite(ends.seconds).sum() or (end < start).mean() > 0.2:
        return None
    if ((np.diff(start) == 0) & (np.diff(end) != 0)).sum() > 0.3 * len(start):  # The voyage's start, on all its rows.
        return None
    pauses = np.sort(start)[1:] - np.sort(end)[:-1]
    if ends.dates_only and not (pauses == 0).any() and 2 * (pauses == S_PER_DAY).sum() > len(pauses):
        notes.assume("Each period is taken to include both its first and its last day.")
        starts = starts - S_PER_DAY
    elif not are_reports(np.sort(end)) and np.median(end - start) > 0.8 * 3600 * usual_step_h(np.sort(end)):
        return None  # A log, whose rows simply follow one another.
    return (ends.seconds - starts) / 3600


def ends_of_reports(loaded: Loaded, starts: np.ndarray, dates_only: bool, column: str, notes: Notes) -> np.ndarray:
    """For reports that give only their start. Each ends after its hours, or else where the next one starts."""
    if not are_reports(starts):
        return starts
    distinct, index = np.unique(starts, return_inverse=True)
    to_next_h, step_h = np.diff(distinct, append=np.inf)[index] / 3600, usual_step_h(starts)
    hours = np.where(to_next_h <= max(LONGEST_STEP_H, 1.5 * step_h), to_next_h, step_h)
    for name in ("duration_h", "elapsed_h"):
        if stated := next((each for each in loaded.columns if each.quantity.name == name), None):
            own_h = stated.meaning.unit.convert(stated.values) if stated.meaning.unit else stated.values
            # Hours under way may be only part of a day's report, but a voyage ends with them.
            is_whole = (name == "elapsed_h" and not dates_only) or step_h > LONGEST_STEP_H
            hours = np.where((own_h > 0) & is_whole, np.minimum(own_h, to_next_h), hours)
    notes.assume(f"'{column}' is when each report starts. Its record is stored at the time that it ends.")
    if dates_only:  # A date stands for its whole day, so the last day is the one before the next report starts.
        hours = 24 * (np.ceil(hours / 24) - 1)
    return np.maximum.accumulate(starts + np.round(3600 * hours))
