"""A hull's condition against its sisters, from its condition against its own clean state.

No trend is refitted: a baseline is a factor on power. So a ship's own result never waits for another ship's.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from shipmon.constants import CUBE_LAW
from shipmon.formatting import count_text
from shipmon.hull.economics import with_excess
from shipmon.hull.peers import SisterLevel
from shipmon.hull.results import Baseline, FoulingInterval, HullCondition, HullStatus
from shipmon.stats.estimate import Z_95

AGAINST = "on its sisters after docking"


def against_sisters(own: HullCondition, sisters: SisterLevel) -> HullCondition:
    assert own.current and own.baseline
    ratio = sisters.ratio
    description = (
        f"The baseline is the mean level of {count_text(sisters.ships, 'sister ship')} just after docking, at the same "
        f"speed and draft. Sisters and their instruments differ, which adds ±{Z_95 * sisters.sd_pct:.0f} %."
    )
    daily = _levels(own.daily, sisters)
    daily = daily.assign(
        added_power_pct=(100 + daily["added_power_pct"]) * ratio - 100,
        clean_fuel_t=daily["clean_fuel_t"] / ratio,
        clean_co2_t=daily["clean_co2_t"] / ratio,
    )
    passages = _parts(own.passages, ratio)
    return replace(
        own,
        current=_status(own.current, sisters),
        baseline=Baseline("sisters", AGAINST, description),
        intervals=tuple(_interval(each, ratio) for each in own.intervals),
        events=tuple(replace(each, effect_pct=each.effect_pct and each.effect_pct.times(ratio)) for each in own.events),
        daily=with_excess(daily),
        outlook=_levels(own.outlook, sisters) if len(own.outlook) else own.outlook,
        speed_loss=replace(own.speed_loss, daily=pd.DataFrame(), current_pct=None),
        months=_parts(own.months, ratio),
        passages=passages.assign(expected_fuel_t=passages["fuel_t"] * passages["expected_kw"] / passages["actual_kw"]),
        caveats=tuple(caveat for caveat in own.caveats if caveat != own.baseline.caveat),
        assumptions=(description, *own.assumptions[1:]),
        baseline_factor=own.baseline_factor / ratio,
    )


def _status(own: HullStatus, sisters: SisterLevel) -> HullStatus:
    added, ratio = sisters.above(own.added), sisters.ratio
    return replace(
        own,
        added_power_pct=added.value,
        low=added.low,
        high=added.high,
        speed_loss_pct=100 * (1 - (1 + added.value / 100) ** (-1 / CUBE_LAW)),
        # A cleaning brings a ship back to its own clean level. The sisters stand in for that only where it is unknown.
        removable_pct=own.removable_pct.times(ratio) if own.clean_known else sisters.above(own.removable_pct),
        rate_pct_per_year=own.rate_pct_per_year and own.rate_pct_per_year.times(ratio),
        fuel=replace(own.fuel, clean_t_per_sea_day=own.fuel.clean_t_per_sea_day / ratio),
        against=AGAINST,
        clean_known=True,
        over_trial_pct=None,
        rival_lower_pct=own.rival_lower_pct * ratio,
        rival_higher_pct=own.rival_higher_pct * ratio,
    )


def _levels(table: pd.DataFrame, sisters: SisterLevel) -> pd.DataFrame:
    level = (100 + table["trend_pct"]) * sisters.ratio
    margin = np.hypot((table["high"] - table["low"]) / 2 * sisters.ratio, Z_95 * level * sisters.sd_pct / 100)
    return table.assign(trend_pct=level - 100, low=level - 100 - margin, high=level - 100 + margin)


def _interval(own: FoulingInterval, ratio: float) -> FoulingInterval:
    start_pct, end_pct = ((100 + level) * ratio - 100 for level in (own.start_pct, own.end_pct))
    if rate := own.rate and own.rate.times(ratio):
        own = replace(own, added_power_pct_per_year=rate.value, low=rate.low, high=rate.high)
    return replace(own, start_pct=start_pct, end_pct=end_pct)


def _parts(table: pd.DataFrame, ratio: float) -> pd.DataFrame:
    moved_kw = table["calm_kw"] * (1 - 1 / ratio)
    return table.assign(
        calm_kw=table["calm_kw"] - moved_kw,
        hull_kw=table["hull_kw"] + moved_kw,
        expected_kw=table["expected_kw"] - moved_kw,
    )
