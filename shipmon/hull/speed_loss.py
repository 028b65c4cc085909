"""Speed loss, following ISO 19030-2: wind is corrected for, and waves are kept out by using only light winds."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from shipmon.arrays import as_midnights, day_number
from shipmon.constants import CUBE_LAW
from shipmon.history import TrialCurve
from shipmon.hull.baseline import STILL_CLEAN_DAYS, TRIAL_DRAFT_MARGIN, TRIAL_SD_PCT
from shipmon.hull.indicators import MIN_PERIOD_DAYS
from shipmon.hull.results import Baseline
from shipmon.hull.signal import daily_series, trade_conditions
from shipmon.hull.trend import DailySeries, Trend, band, estimate, mirrored_normal
from shipmon.models.base import ModelContext, column
from shipmon.models.corrections import added_power_kw, missing_for_wind, wind_newton
from shipmon.models.trial_curves import trial_speed_kn
from shipmon.quality.iso19030 import reference_conditions
from shipmon.stats.estimate import Estimate

CalmPower = Callable[[pd.DataFrame], np.ndarray]
"""The power of a clean hull in calm water, in kW, for each row of conditions."""

_CHECKS = {
    "Wind above 7.9 m/s": ["wind_true_speed_ms"],
    "Shallow water": ["depth_m", "stw_kn", "draft_mean_m"],
    "Rudder beyond 5°": ["rudder_deg"],
    "Water at 2 °C or below": ["water_temp_c"],
}


def speed_for_power_kn(rows: pd.DataFrame, power_kw: np.ndarray, calm_power: CalmPower) -> np.ndarray:
    """The speed that a clean hull would make at this power, by secants on the logarithms."""
    speed_kn, calm_kw = column(rows, "stw_kn"), column(rows, "calm_kw")
    wanted = np.log(power_kw / calm_kw)
    wanted = np.where(np.abs(wanted) < 1e-6, 1e-6, wanted)
    change = wanted / CUBE_LAW
    for _ in range(2):
        reached = np.log(calm_power(rows.assign(stw_kn=speed_kn * np.exp(change))) / calm_kw)
        change = change * wanted / reached
    return speed_kn * np.exp(change)


def performance_values(
    rows: pd.DataFrame, context: ModelContext, calm_power: CalmPower, *, against_trial: bool
) -> tuple[DailySeries | None, float, dict[str, float]]:
    """Daily PV = 100·(V − V_e)/V_e under the reference conditions, its hours, and the hours left out by reason."""
    particulars = context.particulars
    if missing_for_wind(particulars):
        wind_kw = column(rows, "wind_kw")
    else:
        wind_kw = added_power_kw(wind_newton(rows, particulars), rows, particulars)
    power_kw, hours = column(rows, "power_kw") - wind_kw, column(rows, "hours")

    passes = {
        reason: reference_conditions(rows.filter(fields), particulars.vessel.beam_m)
        for reason, fields in _CHECKS.items()
    }
    passes["Wind not recorded"] = ~rows["wind_unknown"].to_numpy()
    on_curve = _near_trial(rows, power_kw, context.trial_curves) if against_trial else _on_own_curve(rows, power_kw)
    passes["Power or draft outside the reference curve"] = on_curve
    kept, removed = np.ones(len(rows), bool), {}
    for reason, passed in passes.items():
        if (kept & ~passed).any():
            removed[reason] = float(hours[kept & ~passed].sum())
        kept &= passed
    if not kept.any():
        return None, 0.0, removed

    rows, power_kw, hours = rows[kept], power_kw[kept], hours[kept]
    if against_trial:
        expected_kn = trial_speed_kn(context.trial_curves, power_kw, column(rows, "draft_mean_m"))
    else:
        expected_kn = speed_for_power_kn(rows, power_kw, calm_power)
    value_pct = 100 * (column(rows, "stw_kn") / expected_kn - 1)
    return daily_series(rows, value_pct, hours, trade_conditions(rows) / CUBE_LAW), float(hours.sum()), removed


def loss_against(
    baseline: Baseline, series: DailySeries, trend: Trend, power_trend: Trend
) -> tuple[pd.DataFrame, Estimate | None]:
    """Daily speed loss and today's. `power_trend` says which days belong to the baseline's stretch and to today's."""
    level_pct = _baseline_level(baseline, series, trend, power_trend)
    if level_pct is None:
        return pd.DataFrame(), None
    loss = 100 * (1 - (100 + trend.on(series.day)) / (100 + level_pct[:, None]))
    mean, low, high = band(loss)
    daily = pd.DataFrame(
        {
            "date": as_midnights(series.day),
            "stretch": trend.stretch_of(series.day),
            "speed_loss_pct": 100 * (1 - (100 + series.value_pct) / (100 + level_pct.mean())),
            "trend_pct": mean,
            "low": low,
            "high": high,
        }
    )
    latest = power_trend.stretches[-1]
    fresh = series.day[-1] >= max(latest.first, latest.last - STILL_CLEAN_DAYS)
    return daily, estimate(loss[:, -1]) if fresh else None


def _baseline_level(baseline: Baseline, series: DailySeries, trend: Trend, power_trend: Trend) -> np.ndarray | None:
    if not (baseline.start and baseline.end):
        return mirrored_normal(seed=2) * TRIAL_SD_PCT / CUBE_LAW
    start, end = day_number(baseline.start), day_number(baseline.end)
    if baseline.kind == "period":
        days = series.day[(series.day >= start) & (series.day <= end)]
        return trend.on(days).mean(axis=1) if len(days) >= MIN_PERIOD_DAYS else None
    stretch = power_trend.stretches[int(power_trend.stretch_of(np.array([start]))[0])]
    days = series.day[(series.day >= start) & (series.day <= stretch.last)]
    if len(days) < MIN_PERIOD_DAYS or days[0] > start + STILL_CLEAN_DAYS:
        return None
    return trend.level(int(trend.stretch_of(days[:1])[0]), [start])[:, 0]


def _on_own_curve(rows: pd.DataFrame, power_kw: np.ndarray) -> np.ndarray:
    # The curve was learnt from these very records, so it covers all but the absurd.
    ratio = power_kw / column(rows, "calm_kw")
    return (ratio > 0.2) & (ratio < 5)


def _near_trial(rows: pd.DataFrame, power_kw: np.ndarray, curves: Sequence[TrialCurve]) -> np.ndarray:
    """Within 5 % of a curve's displacement, taken as its draft, and inside its range of power."""
    draft_m = column(rows, "draft_mean_m")
    near = [
        (np.abs(draft_m / curve.draft_m - 1) <= TRIAL_DRAFT_MARGIN)
        & (power_kw >= curve.power_kw[0])
        & (power_kw <= curve.power_kw[-1])
        for curve in curves
    ]
    return np.any(near, axis=0)
