"""Sea passages and the idle spells between them, from all records and not only the steady ones."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.arrays import fill, values
from shipmon.constants import UNDER_WAY_KN
from shipmon.emissions.bookkeeping import Engines, main_engine_t_per_day
from shipmon.hull.results import IdleSpell
from shipmon.models.base import column

FIELDS_USED = ["sog_kn", "stw_kn", "draft_mean_m", "fuel_t_per_day", "power_kw", "torque_knm", "shaft_rpm"]
STOP_HOURS = 4.0
"""A shorter slowdown or stop does not end a passage."""
GAP_HOURS = 36.0
"""Nor does a shorter gap in the records."""
SHORTEST_PASSAGE_HOURS = 6.0
_RECENT = pd.Timedelta(days=365)
_HOUR = pd.Timedelta(hours=1)


@dataclass(frozen=True)
class Voyages:
    passages: pd.DataFrame
    """start, end, hours (under way), distance_nm, speed_kn, fuel_t (main engine)."""
    pauses: pd.DataFrame
    """start, end, recorded_hours: the times between passages, and after the last."""

    def idle_spells(self, shortest_days: int) -> tuple[IdleSpell, ...]:
        hours = (self.pauses["end"] - self.pauses["start"]) / _HOUR
        return tuple(
            IdleSpell(pause.start.date(), pause.end.date(), round(length / 24), bool(pause.recorded_hours > length / 2))
            for pause, length in zip(self.pauses.itertuples(), hours, strict=True)
            if length >= 24 * shortest_days
        )

    def sea_share(self, shortest_gap_days: int) -> float:
        """The share of the latest year spent under way. Long gaps in the records do not count either way."""
        if self.passages.empty:
            return 1.0
        since = self.passages["end"].iloc[-1] - _RECENT
        passages, pauses = (frame[frame["end"] > since] for frame in (self.passages, self.pauses))
        at_sea = ((passages["end"] - passages["start"].clip(lower=since)) / _HOUR).sum()
        paused = (pauses["end"] - pauses["start"].clip(lower=since)) / _HOUR
        still = paused.where(paused < 24 * shortest_gap_days, paused.clip(upper=pauses["recorded_hours"])).sum()
        return float(at_sea / (at_sea + still))


def find_voyages(records: pd.DataFrame, engines: Engines) -> Voyages:
    """`records` have `hours`, the time that each stands for, up to its own time."""
    hours = column(records, "hours", 0.0)
    speed_kn = fill(values(records, "sog_kn"), values(records, "stw_kn"))
    moving = np.flatnonzero(speed_kn >= UNDER_WAY_KN)
    clock_h = records["time"].to_numpy("datetime64[us]").astype(np.int64) / 3.6e9
    # A report from port often leaves the speed blank.
    still_h = np.cumsum(hours * ~(speed_kn >= UNDER_WAY_KN))
    ended = (np.diff(still_h[moving]) >= STOP_HOURS) | (np.diff(clock_h[moving]) - hours[moving[1:]] >= GAP_HOURS)
    if "draft_mean_m" in records:
        # A log that is only kept at sea shows a short port call by a new draft after a gap.
        loaded = np.abs(np.diff(column(records, "draft_mean_m")[moving])) > 1.0
        ended |= loaded & (np.diff(clock_h[moving]) >= STOP_HOURS)
    runs = [run for run in np.split(moving, np.flatnonzero(ended) + 1) if hours[run].sum() >= SHORTEST_PASSAGE_HOURS]
    first, last = (np.array([run[end] for run in runs], int) for end in (0, -1))

    time = pd.DatetimeIndex(records["time"])
    start = (time[first] - pd.to_timedelta(hours[first], unit="h")).round("min").as_unit("us")
    passages = pd.DataFrame(
        {
            "start": start,
            "end": time[last],
            "hours": np.array([hours[run].sum() for run in runs]),
            "distance_nm": np.array([hours[run] @ speed_kn[run] for run in runs]),
            "fuel_t": np.array([_fuel_t_per_h(records.iloc[run], engines) for run in runs]),
        }
    )
    passages["fuel_t"] *= passages["hours"]
    passages.insert(4, "speed_kn", passages["distance_nm"] / passages["hours"])
    until = np.r_[first[1:], len(records) - 1][: len(runs)]
    ends = start[1:].append(time[-1:])[: len(runs)]
    return Voyages(
        passages, pd.DataFrame({"start": time[last], "end": ends, "recorded_hours": still_h[until] - still_h[last]})
    )


def _fuel_t_per_h(records: pd.DataFrame, engines: Engines) -> float:
    """Over the hours in which the fuel is known."""
    t_per_day = main_engine_t_per_day(records, engines)[0]
    hours = column(records, "hours", 0.0) * np.isfinite(t_per_day)
    return float(np.nan_to_num(t_per_day) @ hours / hours.sum() / 24) if hours.any() else np.nan
