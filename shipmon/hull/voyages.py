"""Sea passages and idle spells for the hull's analysis, and the part of each leg's fuel that is due to fouling."""

from dataclasses import dataclass
from itertools import compress

import numpy as np
import pandas as pd

from shipmon.arrays import as_times
from shipmon.emissions.ledger import Amounts
from shipmon.hull.results import HullCondition, IdleSpell
from shipmon.voyages.legs import Leg
from shipmon.voyages.stops import Stop

_RECENT = pd.Timedelta(days=365)
_HOUR = pd.Timedelta(hours=1)


@dataclass(frozen=True)
class Voyages:
    passages: pd.DataFrame
    """start, end, hours (under way), distance_nm, speed_kn, fuel_t (main engine). Each lies within one leg."""
    pauses: pd.DataFrame
    """start, end, recorded_hours: the times between passages, and after the last."""

    @classmethod
    def of(cls, amounts: Amounts, stops: list[Stop]) -> "Voyages":
        """A passage runs from the first to the last hour under way between two stops."""
        motion, spans = amounts.motion, []
        edges_us = [np.iinfo(np.int64).min, *(us for stop in stops for us in (stop.start_us, stop.end_us))]
        for left_us, arrived_us in zip(edges_us[::2], [*edges_us[1::2], np.iinfo(np.int64).max], strict=True):
            rows = motion.between(left_us, arrived_us)
            if left_us < arrived_us and len(sailing := rows.start + np.flatnonzero(motion.under_way_h[rows])):
                spans.append((max(left_us, motion.start_us[sailing[0]]), min(arrived_us, motion.end_us[sailing[-1]])))
        start, end = (as_times(us) for us in np.array(spans, np.int64).reshape(-1, 2).T)
        totals = [amounts.ledger(*span).totals() for span in zip(start, end, strict=True)]
        at_speed = np.array([each.under_way_h > 0 for each in totals], dtype=bool)
        start, end, totals = start[at_speed], end[at_speed], list(compress(totals, at_speed))
        hours, distance_nm, known_h, known_t = (
            pd.Series([getattr(each, name) for each in totals], dtype=float)
            for name in ("under_way_h", "under_way_nm", "sea_h", "sea_fuel_t")
        )
        passages = pd.DataFrame({"start": start, "end": end, "hours": hours, "distance_nm": distance_nm})
        # Hours with no fuel on record are taken to burn as the others did.
        passages = passages.assign(speed_kn=distance_nm / hours, fuel_t=known_t * hours / known_h)
        until = start[1:].append(as_times(motion.end_us[-1:]))[: len(end)]
        recorded_h = [amounts.ledger(*span).totals().recorded_h for span in zip(end, until, strict=True)]
        return cls(passages, pd.DataFrame({"start": end, "end": until, "recorded_hours": np.array(recorded_h, float)}))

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


@dataclass(frozen=True)
class FuelSplit:
    """A leg's main engine fuel under way, in four parts that sum to it. They are shared as its steady power is.

    The hull's part has the interval of the fouling trend in the middle of the leg.
    """

    calm_t: float
    weather_t: float
    hull_t: float
    hull_low_t: float
    hull_high_t: float
    unexplained_t: float
    steady_hours: float

    @property
    def expected_t(self) -> float:
        """What the model expects of the baseline hull in the weather that the ship met."""
        return self.calm_t + self.weather_t


def split_fuel(condition: HullCondition, leg: Leg, sea_fuel_t: float) -> FuelSplit | None:
    """None for a leg with no steady hours or no fuel, and for a hull with no verdict."""
    passages, daily = condition.passages, condition.daily
    if "actual_kw" not in passages or not sea_fuel_t:
        return None
    sailed = passages.iloc[slice(*passages["start"].searchsorted([leg.start, leg.end]))].dropna(subset="actual_kw")
    if sailed.empty:
        return None
    kwh = sailed[["calm_kw", "wind_kw", "waves_kw", "hull_kw", "unexplained_kw"]].mul(sailed["hours"], axis=0).sum()
    calm_t, wind_t, waves_t, hull_t, unexplained_t = (sea_fuel_t * kwh / kwh.sum()).tolist()
    day = daily.iloc[min(daily["date"].searchsorted(leg.start + (leg.end - leg.start) / 2), len(daily) - 1)]
    low_t, high_t = (hull_t + calm_t * float(day[end] - day["trend_pct"]) / 100 for end in ("low", "high"))
    steady_hours = float(sailed["steady_hours"].sum())
    return FuelSplit(calm_t, wind_t + waves_t, hull_t, low_t, high_t, unexplained_t, steady_hours)
