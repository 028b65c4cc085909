"""Where and when each model fails: its error by condition (the paper's Figs. 8 to 10) and by day."""

import numpy as np
import pandas as pd

from shipmon.fields import FIELDS
from shipmon.models.base import column
from shipmon.models.corrections import total_wave_height_m
from shipmon.physics.basics import off_bow_deg

BIN_WIDTHS: dict[str, float] = {
    "wave_height_m": 0.5,
    "wind_rel_speed_ms": 2.0,
    "wind_true_speed_ms": 2.0,
    "stw_kn": 0.5,
    "draft_mean_m": 0.5,
    "wave_rel_angle_deg": 15.0,
    "wind_true_rel_angle_deg": 15.0,
    "heading_deg": 30.0,
}
"""The conditions that errors are binned by, with the width of a bin in the field's unit."""

MIN_MEAN_ROWS_PER_BIN = 8  # a judgement


def binned_errors(blocks: pd.DataFrame, errors_pct: dict[str, np.ndarray]) -> dict[str, pd.DataFrame]:
    """For each condition that the ship records: `model`, `low`, `high`, `hours`, `blocks`, `mape_pct`, `spread_pct`.

    The spread is the standard deviation of the error within the bin. Empty bins are left out.
    """
    tables, hours = {}, column(blocks, "hours")
    for field in BIN_WIDTHS:
        values = _condition(blocks, field)
        known = ~np.isnan(values)
        if known.any() and errors_pct:
            known_errors = {model_id: errors[known] for model_id, errors in errors_pct.items()}
            tables[field] = _binned(values[known], _width(field, values[known]), hours[known], known_errors)
    return tables


def day_indices(blocks: pd.DataFrame) -> tuple[np.ndarray, pd.DatetimeIndex]:
    """Each block's place among the UTC days that have blocks, and those days."""
    return pd.factorize(blocks["time"].dt.floor("D"), sort=True)


def daily_means(blocks: pd.DataFrame, predicted_kw: dict[str, np.ndarray]) -> pd.DataFrame:
    """`date`, `hours`, `measured_kw`, and each model's mean prediction for the day in kW under its id."""
    (day, days), hours = day_indices(blocks), column(blocks, "hours")
    day_hours = np.bincount(day, hours)
    powers_kw = {"measured_kw": column(blocks, "power_kw"), **predicted_kw}
    means_kw = {name: np.bincount(day, hours * power_kw) / day_hours for name, power_kw in powers_kw.items()}
    return pd.DataFrame({"date": days, "hours": day_hours, **means_kw})


def _condition(blocks: pd.DataFrame, field: str) -> np.ndarray:
    if field == "wave_height_m":
        return total_wave_height_m(blocks)
    values = column(blocks, field)
    if field.endswith("_rel_angle_deg"):
        return np.minimum(off_bow_deg(values), 180 - 1e-6)
    return values % 360 if FIELDS[field].circular else values


def _width(field: str, values: np.ndarray) -> float:
    """The usual width, or twice it where that would leave a few records in each bin, as with noon reports."""
    width = BIN_WIDTHS[field]
    return width if len(values) >= MIN_MEAN_ROWS_PER_BIN * (np.ptp(values) / width + 1) else 2 * width


def _binned(values: np.ndarray, width: float, hours: np.ndarray, errors_pct: dict[str, np.ndarray]) -> pd.DataFrame:
    starts, place, counts = np.unique(np.floor(values / width), return_inverse=True, return_counts=True)
    bin_hours = np.bincount(place, hours)
    bins = {"low": starts * width, "high": (starts + 1) * width, "hours": bin_hours, "blocks": counts}
    parts = []
    for model_id, errors in errors_pct.items():
        mean = np.bincount(place, hours * errors) / bin_hours
        spread = np.sqrt(np.bincount(place, hours * (errors - mean[place]) ** 2) / bin_hours)
        parts.append(pd.DataFrame({"model": model_id, **bins, "mape_pct": mean, "spread_pct": spread}))
    return pd.concat(parts, ignore_index=True)
