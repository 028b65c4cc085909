"""Wind and waves as the ship meets them, from whichever of their fields were logged."""

import numpy as np
import pandas as pd

from shipmon.arrays import fill, values
from shipmon.constants import MS_PER_KN
from shipmon.particulars import Particulars
from shipmon.physics import sea, wind
from shipmon.quality.propulsion import in_some_rows

UNKNOWN_ANGLE_DEG = 75.0
"""Stands in for an unknown angle off the bow: its added resistance is about the mean over all directions."""
_SWELL_PERIOD_FACTOR = 1.8  # times the period of a wind sea of the same height; a judgement
_UNKNOWN_ANGLE = f"it is taken as {UNKNOWN_ANGLE_DEG:g}° off the bow, which costs about the mean of all directions"


def wind_columns(
    frame: pd.DataFrame, heading_deg: np.ndarray, particulars: Particulars, assumptions: list[str]
) -> dict[str, np.ndarray]:
    """True wind at 10 m and the relative wind that acts on the ship. `frame` already has speeds and mean draft.

    Each row takes the first it has of: true wind off the bow, the anemometer, true wind from north, true speed alone.
    """
    ship_ms = values(frame, "sog_kn") * MS_PER_KN
    logged_ms, logged_deg = values(frame, "wind_rel_speed_ms"), values(frame, "wind_rel_angle_deg")
    true_ms, off_bow_deg = values(frame, "wind_true_speed_ms"), values(frame, "wind_true_rel_angle_deg")
    has_true, has_relative = ~np.isnan(true_ms + off_bow_deg), ~np.isnan(logged_ms + logged_deg)
    anemometer = has_relative & ~has_true
    off_bow_deg = fill(off_bow_deg, (values(frame, "wind_true_from_deg") - heading_deg) % 360)

    acting_ms = true_ms
    if anemometer.any():
        aloft_ms, angle_deg = wind.true_from_relative(logged_ms, logged_deg, ship_ms)
        to_ten_m, to_reference = height_factors(frame, particulars, assumptions)
        acting_ms = np.where(anemometer, aloft_ms * to_reference, true_ms)
        true_ms = np.where(anemometer, aloft_ms * to_ten_m, true_ms)
        off_bow_deg = np.where(anemometer, angle_deg, off_bow_deg)
    if (unusable := np.isnan(true_ms) & ~np.isnan(logged_ms)).any():
        assumptions.append(f"Relative wind has no angle{in_some_rows(unusable)}, and is not used there.")
    if np.isnan(true_ms).all():
        return {}
    if (no_angle := np.isnan(off_bow_deg) & ~np.isnan(true_ms)).any():
        off_bow_deg = np.where(no_angle, UNKNOWN_ANGLE_DEG, off_bow_deg)
        if (windy := no_angle & (true_ms > 0)).any():
            assumptions.append(
                f"Wind lacks its direction or the ship's heading{in_some_rows(windy[true_ms > 0])}: {_UNKNOWN_ANGLE}."
            )

    relative_ms, relative_deg = wind.relative_from_true(acting_ms, off_bow_deg, ship_ms)
    complete = has_true & has_relative  # as in a frame that was derived before
    return {
        "wind_true_speed_ms": true_ms,
        "wind_true_rel_angle_deg": off_bow_deg,
        "wind_rel_speed_ms": np.where(complete, logged_ms, relative_ms),
        "wind_rel_angle_deg": np.where(complete, logged_deg, relative_deg),
    }


def height_factors(
    frame: pd.DataFrame, particulars: Particulars, assumptions: list[str]
) -> tuple[np.ndarray | float, np.ndarray | float]:
    """The factors from wind speed at the anemometer's height to that at 10 m, and at the ship's reference height."""
    vessel = particulars.vessel
    if not (vessel.anemometer_height_m and vessel.frontal_area_m2 and vessel.beam_m and vessel.design_draft_m):
        assumptions.append("The anemometer's height or the ship's size is not known, so wind is taken as at 10 m.")
        return 1.0, 1.0
    assumptions.extend(particulars.assumptions(["anemometer_height_m"]))
    rise_m = np.nan_to_num(vessel.design_draft_m - values(frame, "draft_mean_m"))
    height_m = np.maximum(vessel.anemometer_height_m + rise_m, 1.0)
    reference_m = wind.reference_height_m(vessel.frontal_area_m2, vessel.beam_m, rise_m)
    return wind.height_factor(height_m), wind.height_factor(height_m, reference_m)


def sea_columns(
    frame: pd.DataFrame, heading_deg: np.ndarray, from_wind: bool, assumptions: list[str]
) -> dict[str, np.ndarray]:
    """Height, period and angle of the sea and the swell. `frame` already has its wind columns.

    `sea_from_wind` is 1 in the rows whose sea is estimated from the wind, and absent if there are none.
    """
    columns = {}
    for prefix, label in (("wave", "Wave"), ("swell", "Swell")):
        height_m, period_s = values(frame, f"{prefix}_height_m"), values(frame, f"{prefix}_peak_period_s")
        period_s = np.where(period_s > 0, period_s, np.nan)
        estimated = np.isnan(height_m) & ~np.isnan(values(frame, "wind_true_speed_ms"))
        if prefix == "wave" and from_wind and estimated.any():
            wind_height_m, wind_period_s = sea.sea_from_wind(values(frame, "wind_true_speed_ms"))
            height_m = np.where(estimated, wind_height_m, height_m)
            period_s = np.where(estimated, fill(period_s, wind_period_s), period_s)
            columns["sea_from_wind"] = estimated.astype(float)
            assumptions.append(f"Waves are not logged{in_some_rows(estimated)}, so the sea is estimated from the wind.")
        if np.isnan(height_m).all():
            continue
        if (no_period := (height_m > 0) & np.isnan(period_s)).any():
            assumptions.append(f"{label} period is estimated from the height{in_some_rows(no_period[height_m > 0])}.")
        typical_s = sea.peak_period_from_height_s(np.maximum(height_m, 0.1))
        typical_s *= _SWELL_PERIOD_FACTOR if prefix == "swell" else 1
        columns[f"{prefix}_height_m"] = height_m
        columns[f"{prefix}_peak_period_s"] = fill(period_s, np.minimum(typical_s, 20.0))
        columns[f"{prefix}_rel_angle_deg"] = _angle_deg(frame, prefix, label, height_m, heading_deg, assumptions)
    return columns


def _angle_deg(
    frame: pd.DataFrame, prefix: str, label: str, height_m: np.ndarray, heading_deg: np.ndarray, assumptions: list[str]
) -> np.ndarray:
    stated = values(frame, f"{prefix}_height_m") > 0
    angle_deg = fill(
        values(frame, f"{prefix}_rel_angle_deg"), (values(frame, f"{prefix}_from_deg") - heading_deg) % 360
    )
    wind_deg = values(frame, "wind_true_rel_angle_deg")
    if (as_wind := stated & np.isnan(angle_deg) & ~np.isnan(wind_deg)).any():
        assumptions.append(f"{label} direction is taken to be the wind's{in_some_rows(as_wind[stated])}.")
    if (unknown := stated & np.isnan(angle_deg) & np.isnan(wind_deg)).any():
        assumptions.append(
            f"{label} direction off the bow is not known{in_some_rows(unknown[stated])}: {_UNKNOWN_ANGLE}."
        )
    return np.where(np.isnan(height_m), np.nan, fill(angle_deg, wind_deg, UNKNOWN_ANGLE_DEG))
