"""From steady records to one value a day. `rows` have the columns of `HybridFit.parts`, and `ordered_log_speed`."""

from statistics import median

import numpy as np
import pandas as pd

from shipmon.arrays import day_numbers
from shipmon.hull.noise import scatter_sd
from shipmon.hull.trend import DailySeries
from shipmon.models.base import column
from shipmon.models.hybrid.instruments import is_new_order

ROUGH_SHARE = 0.25
"""An hour in which wind and waves add this share of the calm-water power counts for half."""
NO_WIND_WEIGHT = 0.05
"""The weight of an hour whose wind is not known, since its weather cannot be taken out."""
NEW_ORDER = 0.12
"""The change in ln P that counts as a new engine order, if speed changes to match."""
SHELF_DEPTH_M = 100.0
_USUAL_DRAFT_M = 9.0

# What the power model may have left of each effect, as one standard deviation in points of power. Judgements.
_PER_LOG_SPEED, _PER_LOG_DRAFT, _PER_WEATHER_SHARE, _PER_RAVEN_TERM, _ON_THE_SHELF = 15.0, 8.0, 15.0, 30.0, 2.0


def added_power_series(rows: pd.DataFrame) -> DailySeries:
    """Daily power less wind and waves, in per cent above the model's calm water."""
    still_kw = column(rows, "power_kw") - column(rows, "wind_kw") - column(rows, "waves_kw")
    return weather_weighted_series(rows, 100 * (still_kw / column(rows, "calm_kw") - 1))


def weather_weighted_series(rows: pd.DataFrame, value_pct: np.ndarray) -> DailySeries:
    """Daily means in which rough hours count for less, with speed, draft, depth and weather as conditions."""
    weather_share = rows[["wind_kw", "waves_kw"]].to_numpy() / column(rows, "calm_kw")[:, None]
    roughness = np.abs(weather_share).sum(axis=1) / ROUGH_SHARE
    hours = column(rows, "hours") / (1 + roughness**2) * np.where(rows["wind_unknown"], NO_WIND_WEIGHT, 1.0)
    conditions = np.column_stack([trade_conditions(rows), weather_share * _PER_WEATHER_SHARE])
    return daily_series(rows, value_pct, hours, conditions)


def trade_conditions(rows: pd.DataFrame) -> np.ndarray:
    """Ordered speed, draft and depth, scaled as `DailySeries.conditions` asks."""
    draft_m = rows["draft_mean_m"].median() if "draft_mean_m" in rows else np.nan
    draft_m = column(rows, "draft_mean_m", _USUAL_DRAFT_M if np.isnan(draft_m) else draft_m)
    depth_m = column(rows, "depth_m", np.inf)
    depth_m = np.where(depth_m > 0, np.maximum(depth_m, draft_m), np.inf)  # 0 is a sounder that finds no bottom
    return np.column_stack(
        [
            _PER_LOG_SPEED * column(rows, "ordered_log_speed"),
            _PER_LOG_DRAFT * np.log(draft_m),
            _PER_RAVEN_TERM * (draft_m / depth_m) ** 1.79,
            _ON_THE_SHELF * (depth_m < SHELF_DEPTH_M),
        ]
    )


def ordered_log_speed(rows: pd.DataFrame) -> np.ndarray:
    """ln V, held at its median from one engine order to the next.

    On one order, fouling slows the ship. Taken day by day, that loss of speed would explain the fouling away.
    """
    day = day_numbers(rows["time"])
    daily = np.log(rows[["stw_kn", "power_kw"]]).groupby(day).median()
    speeds, powers = daily["stw_kn"].tolist(), daily["power_kw"].tolist()
    order, first = np.zeros(len(daily), int), 0
    for index in range(1, len(daily)):
        lately = slice(max(first, index - 5), index)
        if is_new_order(speeds[index] - median(speeds[lately]), powers[index] - median(powers[lately]), NEW_ORDER):
            first = index
        order[index] = first
    return daily["stw_kn"].groupby(order).transform("median").loc[day].to_numpy()


def daily_series(rows: pd.DataFrame, value_pct: np.ndarray, hours: np.ndarray, conditions: np.ndarray) -> DailySeries:
    """Weighted means by UTC day, with spikes clipped to the day's median."""
    day, of_day = np.unique(day_numbers(rows["time"]), return_inverse=True)
    middle = pd.Series(value_pct).groupby(of_day).transform("median").to_numpy()
    away = value_pct - middle
    limit = 3 * scatter_sd(away[away != 0]) if away.any() else 0.0
    total = np.bincount(of_day, hours)
    columns = np.column_stack([middle + np.clip(away, -limit, limit), conditions])
    means = np.column_stack([np.bincount(of_day, hours * values) / total for values in columns.T])
    return DailySeries(day, means[:, 0], total, means[:, 1:] - np.median(means[:, 1:], axis=0))
