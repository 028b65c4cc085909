"""Where the power went, by month and by sea passage, and the fuel that went to the hull.

The five parts are mean powers over the steady hours, and sum to `actual_kw`. `expected_kw` is the baseline hull in
the weather that the ship met: calm water, wind and waves.
"""

import numpy as np
import pandas as pd

from shipmon.arrays import day_numbers
from shipmon.emissions.ledger import Ledger
from shipmon.hull.results import POWER_PARTS, FuelUse
from shipmon.models.base import column

RECENT_SEA_DAYS = 120
"""The days at sea that tell how the ship is run now: enough for several laden and ballast passages."""


def split_power(rows: pd.DataFrame, daily: pd.DataFrame, baseline_factor: float) -> pd.DataFrame:
    """The parts of each steady block's power. `baseline_factor` turns the model's own hull into the baseline's."""
    calm_kw = rows["calm_kw"] * baseline_factor
    trend_pct = np.interp(day_numbers(rows["time"]), day_numbers(daily["date"]), daily["trend_pct"])
    parts = rows[["time", "hours", "wind_kw", "waves_kw"]].assign(
        calm_kw=calm_kw,
        hull_kw=calm_kw * trend_pct / 100,
        expected_kw=calm_kw + rows["wind_kw"] + rows["waves_kw"],
        actual_kw=rows["power_kw"],
        draft_m=column(rows, "draft_mean_m"),
    )
    return parts.assign(unexplained_kw=parts["actual_kw"] - parts["expected_kw"] - parts["hull_kw"])


def by_month(parts: pd.DataFrame) -> pd.DataFrame:
    """month (its first day), steady_hours, the parts, expected_kw and actual_kw."""
    means = _means(parts, parts["time"].to_numpy("datetime64[us]").astype("datetime64[M]")).drop(columns="draft_m")
    return means.set_axis(pd.to_datetime(means.index, utc=True).as_unit("us")).reset_index(names="month")


def by_passage(parts: pd.DataFrame, passages: pd.DataFrame) -> pd.DataFrame:
    """The passages with draft_m, steady_hours, the parts and expected_fuel_t; NaN for one with no steady hours."""
    number = passages["start"].searchsorted(parts["time"], side="right") - 1
    inside = (number >= 0) & (passages["end"].searchsorted(parts["time"]) == number)
    table = passages.join(_means(parts[inside], number[inside]))
    return table.assign(expected_fuel_t=table["fuel_t"] * table["expected_kw"] / table["actual_kw"])


def clean_fuel(parts: pd.DataFrame, daily: pd.DataFrame, ledger: Ledger, sea_share: float) -> tuple[dict, FuelUse]:
    """The `clean_…` columns for `daily`, and how the ship is run now.

    Each day's main-engine fuel under way, steady or not, is split as its steady power is.
    """
    days = day_numbers(daily["date"])
    burnt = pd.DataFrame(ledger.values, ledger.days.astype(np.int64), list(ledger.columns)).reindex(days, fill_value=0)
    means = _means(parts, day_numbers(parts["time"]))
    calm_share = means["calm_kw"] / (means["expected_kw"] + means["hull_kw"]).clip(lower=means["calm_kw"] / 2)
    clean_t = burnt["sea_fuel_t"].to_numpy() * np.interp(days, means.index, calm_share)
    co2_t_per_t = (burnt["sea_co2_t"] / burnt["sea_fuel_t"]).fillna(0).to_numpy()
    columns = {"clean_fuel_t": clean_t, "clean_co2_t": clean_t * co2_t_per_t}
    recent = np.flatnonzero(clean_t > 0)[-RECENT_SEA_DAYS:]
    if not len(recent):
        return columns, FuelUse(0.0, sea_share, 0.0)
    per_day_t = 24 * clean_t[recent].sum() / burnt["sea_h"].iloc[recent].sum()
    return columns, FuelUse(
        float(per_day_t), sea_share, float(np.average(co2_t_per_t[recent], weights=clean_t[recent]))
    )


def _means(parts: pd.DataFrame, groups: np.ndarray) -> pd.DataFrame:
    values = parts[["draft_m", *POWER_PARTS, "expected_kw", "actual_kw"]]
    weights = values.notna().mul(parts["hours"], axis=0).groupby(groups).sum()
    means = values.mul(parts["hours"], axis=0).groupby(groups).sum() / weights
    means.insert(1, "steady_hours", weights["actual_kw"])
    return means
