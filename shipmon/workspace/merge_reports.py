"""Reports of several imports as one series, in which every hour counts once.

A later report replaces an earlier one that has the same time, or of which later reports cover more than half. It takes
over its fuel types too. From the report that it corrects it keeps only what its own file has no column for.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_H, fill, micros, values
from shipmon.fields import AUX_FUEL_FIELDS, FIELDS, HOURS_FIELDS, MAIN_FUEL_FIELDS
from shipmon.quality.sampling import REPORT_H, sampling, stated_interval_h

IMPORT = "import"
"""A column that holds, while merging, the place of each row's import in the order of imports."""

_OVER_GROUND = ("sog_kn", "distance_nm", "ice_distance_nm")
_GO_TOGETHER = (MAIN_FUEL_FIELDS, (*AUX_FUEL_FIELDS, "boiler_t", "cargo_heating_t", "cargo_pump_t"), _OVER_GROUND)
_CLOCK_ERROR_H = 3.0  # an overlap this short is put down to ship's time being taken for UTC, and shortens no report
_SAME_LENGTH = 0.25  # reports whose lengths differ by more than this share are not versions of one report
_START, _END = "start_h", "end_h"


def merge_reports(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """The reports that stand, from each import's reports in the order of the imports."""
    if len(frames) == 1:
        return frames[0]
    all_ends_h = np.sort(np.concatenate([micros(frame) for frame in frames])) / US_PER_H
    standing, *later = (_with_intervals(frame, all_ends_h) for frame in frames)
    # Imports that follow one another in time, as most do, are joined only once.
    done, reach_h = [standing], standing[_END].max()
    for new in later:
        if new[_START].min() < reach_h or new[_END].min() <= reach_h:
            done = list(_replace(_joined(done), new))
        else:
            done.append(new)
        reach_h = max(reach_h, new[_END].max())
    return _joined(done).drop(columns=[_START, _END])


def _joined(frames: list[pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(frames, ignore_index=True).sort_values("time", kind="stable", ignore_index=True)


def _with_intervals(frame: pd.DataFrame, all_ends_h: np.ndarray) -> pd.DataFrame:
    """A report that states no hours, and opens its file, reaches back no further than another file's report."""
    end_h, length_h = micros(frame) / US_PER_H, sampling(frame).interval_h
    guessed = np.isnan(stated_interval_h(frame)) & (np.diff(end_h, prepend=-np.inf) > length_h + 1e-6)
    before_h = np.r_[-np.inf, all_ends_h][np.searchsorted(all_ends_h, end_h - REPORT_H)]
    start_h = np.where(guessed, np.maximum(end_h - length_h, before_h), end_h - length_h)
    return frame.assign(**{_START: start_h, _END: end_h})


def _replace(old: pd.DataFrame, new: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """What is left of the `old` reports, and the `new` ones with what they inherit."""
    start_h, end_h = values(old, _START), values(old, _END)
    spans = _spans(values(new, _START), values(new, _END))
    overlap_h = _covered_h(spans, end_h) - _covered_h(spans, start_h)
    same_time = np.isin(micros(old), micros(new)[values(new, _END) > values(new, _START)])
    resent = (start_h == end_h) & np.isin(micros(old), micros(new))
    within = (start_h == end_h) & (_covered_h(spans, end_h) > _covered_h(spans, end_h - 1e-3))
    replaced = same_time | resent | within | (overlap_h > (end_h - start_h) / 2 + 1e-6)
    if replaced.any():
        new = _inherit(new, old[replaced])
    return _trimmed(old, overlap_h, replaced, spans)[~replaced], new


def _spans(start_h: np.ndarray, end_h: np.ndarray) -> np.ndarray:
    """A row of start and end for each stretch of time that these intervals cover without a break."""
    start_h = np.minimum.accumulate(start_h[::-1])[::-1]
    opens = np.r_[True, start_h[1:] > end_h[:-1] + 1e-6]
    return np.column_stack([start_h[opens], end_h[np.r_[opens[1:], True]]])


def _covered_h(spans: np.ndarray, until_h: np.ndarray) -> np.ndarray:
    total_h = np.cumsum(spans[:, 1] - spans[:, 0])
    return np.interp(until_h, spans.ravel(), np.column_stack([np.r_[0, total_h[:-1]], total_h]).ravel())


def _trimmed(old: pd.DataFrame, overlap_h: np.ndarray, replaced: np.ndarray, spans: np.ndarray) -> pd.DataFrame:
    """Shorten the reports that stay by the hours that they lose.

    Reports that were only moved in time free as many hours at one end as they take at the other, and shorten nothing.
    """
    start_h, end_h = values(old, _START), values(old, _END)
    if not (clipped := ~replaced & (overlap_h > 1e-6)).any():
        return old
    span = np.minimum(np.searchsorted(spans[:, 1], start_h, side="right"), len(spans) - 1)
    taken_h = np.bincount(span, overlap_h * clipped, len(spans))
    excess_h = taken_h - np.bincount(span, (end_h - start_h - overlap_h) * replaced, len(spans))
    lost_share = np.divide(excess_h, taken_h, out=np.zeros(len(spans)), where=excess_h > _CLOCK_ERROR_H + 1e-6)
    lost_h = overlap_h * lost_share[span] * clipped
    kept = 1 - np.divide(lost_h, end_h - start_h, out=np.zeros(len(old)), where=clipped)
    amounts = {name: old[name] * kept for name in old.columns if name in FIELDS and FIELDS[name].amount}
    return old.assign(**amounts, **{_START: start_h + lost_h})


def _inherit(new: pd.DataFrame, replaced: pd.DataFrame) -> pd.DataFrame:
    """Fill the columns that the new file lacks from the report that each row corrects, keeping each one's tonnes."""
    held = set(new.columns[new.notna().any()])
    held |= {name for group in _GO_TOGETHER if held.intersection(group) for name in group}
    ends_h = values(replaced, _END)
    old = replaced.iloc[np.searchsorted(ends_h[:-1] + np.diff(ends_h) / 2, values(new, _END))].set_axis(new.index)
    old_h, new_h = (frame[_END] - frame[_START] for frame in (old, new))
    moved_h = (old[_END] - new[_END]).abs()
    old = old.where((moved_h == 0) | ((moved_h < new_h / 2) & ((old_h - new_h).abs() <= _SAME_LENGTH * new_h)))

    result = new.assign(**{name: old[name] for name in old.columns if name not in held and name not in HOURS_FIELDS})
    # The hours belong with the speed, which is a mean over them.
    keeps_hours = held.intersection(HOURS_FIELDS) and held.intersection(("stw_kn", "sog_kn"))
    if not keeps_hours:
        stated = stated_interval_h(old) >= 0
        for name in (name for name in HOURS_FIELDS if name in old or name in new):
            result[name] = np.where(stated, values(old, name), values(new, name))
    for names, hours in ((MAIN_FUEL_FIELDS, _under_way_h), (AUX_FUEL_FIELDS, stated_interval_h)):
        source_h, result_h = hours(new if held.intersection(names) else old), hours(result)
        factor = fill(np.divide(source_h, result_h, out=np.ones(len(new)), where=result_h > 0), 1.0)
        for name in result.columns.intersection(names):
            result[name] *= factor
    return result


def _under_way_h(frame: pd.DataFrame) -> np.ndarray:
    return fill(values(frame, "duration_h"), values(frame, "elapsed_h"))
