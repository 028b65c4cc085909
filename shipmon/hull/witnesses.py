"""Other instruments that say whether a change in power at a speed is real.

Fouling raises power and fuel alike, slows the ship by log and by GPS alike, and makes the propeller turn faster for the
same speed. An instrument's fault shows in that instrument alone. For a rise of s per cent in power at a speed:

    cause                        fuel per kWh   log over GPS   power at an rpm   rpm at a speed
    hull                               0              0          about 0.3·s      about 0.2·s
    power meter                       −s              0               s                0
    speed log                          0            −s/3              0               s/3
    shaft generator, poor fuel         0              0               s                0

Every series is 100·ln of a ratio, so that changes add up.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shipmon.arrays import day_numbers
from shipmon.constants import CUBE_LAW
from shipmon.hull.noise import FEWER_NOISES
from shipmon.hull.signal import weather_weighted_series
from shipmon.hull.trend import DailySeries, Trend, estimate, fit_trend
from shipmon.models.base import column
from shipmon.quality.comparisons import fuel_over_power_pct, log_over_gps_pct
from shipmon.stats.estimate import Estimate
from shipmon.stats.robust import robust_sd

FUEL, GPS, RPM, SLIP = "fuel_per_kwh", "log_over_gps", "power_at_rpm", "rpm_at_speed"
SLIP_PER_POWER = 0.2
"""What a per cent of added power adds to rpm at a speed. A judgement: power goes as rpm to the fourth or fifth power
when a fixed propeller is loaded more heavily at one speed of the ship."""
MIN_WITNESS_DAYS = 20
MIN_SIDE_DAYS = 3
"""Days at sea on each side of a step, for it to be measured."""
_NEAR_DAYS = 45
_CONDITIONS_SCALE = {FUEL: 0.3, GPS: 0.0, RPM: 1.0, SLIP: 1.0}
"""How far speed, draft, depth and weather may sway each witness, against how far they sway added power."""
_REGIME_SEA_DAYS = 40
_HELD, _FOLLOWING, _WIDE_POWER_SD = 0.25, 0.5, 0.1
"""The spread of ln rpm³ over that of ln power is near 1 with fixed pitch, and near 0 at constant rpm. But a fixed
propeller on one engine order keeps its rpm too, so power must have varied more widely than weather makes it."""


@dataclass(frozen=True)
class Witnesses:
    """`series` has each witness that the ship logs. `log_rpm_and_power` has ln rpm and ln P by day."""

    series: Mapping[str, DailySeries]
    log_rpm_and_power: pd.DataFrame

    @classmethod
    def of(cls, rows: pd.DataFrame) -> "Witnesses":
        rpm, speed_kn = column(rows, "shaft_rpm"), column(rows, "stw_kn")
        log_rpm = np.log(np.where(rpm > 0, rpm, np.nan))
        log_power = np.log(column(rows, "power_kw"))
        daily = pd.DataFrame({"rpm": log_rpm, "power": log_power}).groupby(day_numbers(rows["time"])).median()
        values = {FUEL: fuel_over_power_pct(rows), GPS: log_over_gps_pct(rows)}
        if not _rpm_is_held(daily.dropna()):
            values[RPM] = 100 * (log_power - CUBE_LAW * log_rpm)
            values[SLIP] = 100 * (log_rpm - np.log(speed_kn))
        series = {}
        for name, value in values.items():
            known = np.isfinite(value)
            if len(np.unique(day_numbers(rows["time"])[known])) >= MIN_WITNESS_DAYS:
                own = weather_weighted_series(rows[known], value[known] - np.median(value[known]))
                series[name] = replace(own, conditions=own.conditions * _CONDITIONS_SCALE[name])
        return cls(series, daily.dropna())

    def on(self, days: np.ndarray) -> "Witnesses":
        kept = {name: series.where(np.isin(series.day, days)) for name, series in self.series.items()}
        return replace(self, series={name: series for name, series in kept.items() if len(series) >= MIN_WITNESS_DAYS})

    def trends(self, breaks: Sequence[int]) -> dict[str, Trend]:
        return {name: fit_trend(series, breaks, noises=FEWER_NOISES) for name, series in self.series.items()}

    def rpm_control_changed(self, day: int) -> bool:
        """Whether rpm follows power on one side of the day and is held constant on the other."""
        daily = self.log_rpm_and_power
        sides = daily[daily.index < day].tail(_REGIME_SEA_DAYS), daily[daily.index >= day].head(_REGIME_SEA_DAYS)
        return any(_rpm_is_held(one) and _rpm_spread(other) > _FOLLOWING for one, other in (sides, sides[::-1]))


def _rpm_spread(daily: pd.DataFrame) -> float:
    return CUBE_LAW * robust_sd(daily["rpm"].to_numpy()) / max(robust_sd(daily["power"].to_numpy()), 1e-9)


def _rpm_is_held(daily: pd.DataFrame) -> bool:
    return robust_sd(daily["power"].to_numpy()) > _WIDE_POWER_SD and _rpm_spread(daily) < _HELD


def steps_across(trends: Mapping[str, Trend], before: int, after: int) -> dict[str, Estimate]:
    """The step of each witness that was recording on both sides of the stay between those two days."""
    found = {}
    for name, trend in trends.items():
        if 0 < (index := trend.stretch_from(after)) < len(trend.stretches):
            earlier, later = trend.stretches[index - 1 : index + 1]
            near = before - earlier.last <= _NEAR_DAYS and later.first - after <= _NEAR_DAYS
            if near and min(earlier.sea_days, later.sea_days) >= MIN_SIDE_DAYS:
                found[name] = estimate(trend.step(index))
    return found


def changes_between(trends: Mapping[str, Trend], first: int, last: int) -> dict[str, Estimate]:
    """The change of each witness that was recording near both days."""
    found = {}
    for name, trend in trends.items():
        if trend.stretches[0].first <= first + _NEAR_DAYS and trend.stretches[-1].last >= last - _NEAR_DAYS:
            index = trend.stretch_from(first)
            starts_then = index < len(trend.stretches) and trend.stretches[index].first <= first + _NEAR_DAYS
            then = trend.at_start(index) if starts_then else trend.on(np.array([first]))[:, 0]
            found[name] = estimate(trend.at_end(-1) - then)
    return found


def moved(witness: Estimate | None, expected: float) -> bool:
    """Whether it clearly changed, and by at least half of `expected`."""
    return witness is not None and witness.value * expected > expected**2 / 2 and abs(witness.value) > 2.5 * witness.sd


def stayed(witness: Estimate | None, expected: float) -> bool:
    """Whether it changed by less than half of `expected`, and clearly by less than all of it."""
    if witness is None or witness.value * expected > expected**2 / 2:
        return False
    return abs(witness.value - expected) > 2 * witness.sd
