"""Screened records reduced to what the models and the sensor checks need, so that a log is read only once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shipmon.arrays import Groups, as_times, known, micros, values
from shipmon.fields import FIELDS
from shipmon.quality.adjust import impossible
from shipmon.quality.blocks import field_mean, mean_times
from shipmon.quality.reasons import CODES, STEADY
from shipmon.quality.sampling import REPORT
from shipmon.quality.screen import ScreenedRecords, too_fast
from shipmon.weather.overlay import Hindcast
from shipmon.weather.positions import wrong_positions

_HELD_FOR_A_PASSAGE = ("draft_fore_m", "draft_aft_m", "draft_mean_m", "displacement_t")
_FAULT_CODES = [CODES[name] for name in ("impossible", "no_power", "false_draft", "frozen")]
_SPARSE_SHARE = 0.05


@dataclass(frozen=True)
class ReducedRecords:
    means: pd.DataFrame
    """For each cell that is steady or `transient`: `time`, `hours`, `count`, `transient`, and each field's mean."""
    sample: pd.DataFrame
    """The adjusted records that the checks read: the last of each cell, and every one with a faulty or rare value."""
    outcomes: pd.DataFrame
    """For each of those: `code`, `at_sea`, `speed_kn`, `power_kw`, `spacing_h`, `wrong_position`, and the `hours` of
    all records since the one before."""
    hindcast: Hindcast | None
    """Its values are those of the sample."""
    codes: np.ndarray
    """The reason of every record, as in `reasons.CODES`."""
    hours_by_pace: np.ndarray
    fields: tuple[str, ...]
    """Those with a value in any record, from the ship or the hindcast."""
    assumptions: list[str]

    @property
    def counted(self) -> np.ndarray:
        """A mask of the sample outside excluded periods."""
        return self.outcomes["code"].to_numpy() != CODES["excluded"]


def reduce_records(s: ScreenedRecords) -> ReducedRecords:
    assumptions = list(s.assumptions)
    means = _cell_means(s, assumptions)
    wrong_position = wrong_positions(s.adjusted)
    rows = np.flatnonzero(_sampled(s) | wrong_position)
    sample = {"time": as_times(micros(s.records)[rows])}
    for name in s.measured.columns.intersection(list(FIELDS)):
        stored = values(s.adjusted, name)[rows]
        in_range = ~impossible(pd.DataFrame({name: stored}, copy=False), name)
        sample[name] = np.where(in_range, values(s.measured, name)[rows], stored)
    outcomes = {
        "code": s.codes[rows],
        "at_sea": s.at_sea[rows],
        "speed_kn": s.speed_kn[rows],
        "power_kw": s.power_kw[rows],
        "spacing_h": s.sampling.spacing_h[rows],
        "wrong_position": wrong_position[rows],
        "hours": Groups(np.append(0, rows + 1)[:-1], len(s.codes)).sum(s.sampling.hours),
    }
    return ReducedRecords(
        means,
        pd.DataFrame(sample, copy=False),
        pd.DataFrame(outcomes, copy=False),
        s.hindcast and replace(s.hindcast, values=s.hindcast.values.iloc[rows].reset_index(drop=True)),
        s.codes,
        np.bincount(s.sampling.pace, s.sampling.hours, minlength=REPORT + 1),
        tuple(name for name in FIELDS if known(s.records, name)),
        assumptions,
    )


def concatenate(parts: Sequence[ReducedRecords]) -> ReducedRecords:
    """Consecutive periods as one."""
    if len(parts) == 1:
        return parts[0]

    def stacked(frames: Iterable[pd.DataFrame]) -> pd.DataFrame:
        frame = pd.concat(frames, ignore_index=True)
        return frame[[*(name for name in frame if name not in FIELDS), *(name for name in FIELDS if name in frame)]]

    hindcast = None
    if joined := [part.hindcast for part in parts if part.hindcast]:
        kinds = dict.fromkeys(kind for each in joined for kind in each.sources)
        hindcast = replace(
            joined[0],
            values=stacked(part.hindcast.values if part.hindcast else part.sample[[]] for part in parts),
            sources={kind: sorted({name for each in joined for name in each.sources.get(kind, ())}) for kind in kinds},
        )
    return ReducedRecords(
        stacked(part.means for part in parts),
        stacked(part.sample for part in parts),
        stacked(part.outcomes for part in parts),
        hindcast,
        np.concatenate([part.codes for part in parts]),
        np.sum([part.hours_by_pace for part in parts], axis=0),
        tuple(name for name in FIELDS if any(name in part.fields for part in parts)),
        [text for part in parts for text in part.assumptions],
    )


def _sampled(s: ScreenedRecords) -> np.ndarray:
    sampled = np.isin(s.codes, _FAULT_CODES) | too_fast(values(s.records, "sog_kn"), s.at_sea, s.particulars)
    sampled[s.cells.lasts] = True
    sampled[:1] = True
    for name in s.adjusted.columns.intersection(list(FIELDS)):
        logged = ~np.isnan(values(s.measured, name))
        sampled |= impossible(s.adjusted, name) | (logged & (np.count_nonzero(logged) < _SPARSE_SHARE * len(logged)))
    return sampled


def _cell_means(s: ScreenedRecords, assumptions: list[str]) -> pd.DataFrame:
    """A column at a time, so that the records are never copied whole."""
    transient = s.codes == CODES["transient"]
    used = transient | (s.codes == STEADY)
    count = s.cells.sum(used)
    kept = count > 0
    columns = {
        "time": as_times(mean_times(s.cells, micros(s.records), used)[kept]),
        "hours": s.cells.sum(s.sampling.hours * used)[kept],
        "count": count[kept].astype("int64"),
        "transient": s.cells.sum(transient)[kept] > 0,
    }
    for name in (name for name, field in FIELDS.items() if name in s.records and not field.amount):
        x = values(s.records, name)
        columns[name] = field_mean(s.cells, name, x, used)[kept]
        if name in _HELD_FOR_A_PASSAGE and np.isnan(columns[name]).any():
            passage = np.cumsum(~s.at_sea[s.cells.starts])
            held = pd.Series(s.cells.mean(x, s.codes != CODES["false_draft"])).groupby(passage).ffill()
            held = held.groupby(passage).bfill().to_numpy()[kept]
            if np.isnan(held).sum() < np.isnan(columns[name]).sum():
                assumptions.append("Where a record has no draft, it takes the last one logged on the same passage.")
            columns[name] = np.where(np.isnan(columns[name]), held, columns[name])
    return pd.DataFrame(columns, copy=False)
