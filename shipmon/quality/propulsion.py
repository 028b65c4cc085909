"""Speed and power for every record, from whichever sensors the ship has."""

import numpy as np
import pandas as pd

from shipmon.arrays import fill, known, quantile, values
from shipmon.fields import fuel_field
from shipmon.fuels import FUELS
from shipmon.particulars import Particulars
from shipmon.physics.propulsion import power_from_fuel_kw, power_from_torque_kw

_MIN_OVERLAP = 10


def in_some_rows(used: np.ndarray) -> str:
    """The start of a sentence about an assumption that was needed for the rows in `used`, if not for all."""
    return "" if used.all() else f" in {np.count_nonzero(used):,} of {len(used):,} rows"


def current_along_kn(frame: pd.DataFrame) -> np.ndarray:
    """The logged current's part along the ship's course, positive when it helps; NaN where it is not known."""
    if "current_speed_kn" not in frame:
        return values(frame, "current_speed_kn")
    course_deg = fill(values(frame, "course_deg"), values(frame, "heading_deg"))
    return values(frame, "current_speed_kn") * np.cos(np.radians(values(frame, "current_to_deg") - course_deg))


def speed_through_water_kn(frame: pd.DataFrame, assumptions: list[str]) -> np.ndarray:
    """The speed log, or else speed over ground less the current, or else speed over ground."""
    stw_kn, sog_kn = values(frame, "stw_kn"), values(frame, "sog_kn")
    lacking = np.isnan(stw_kn) & ~np.isnan(sog_kn)
    if not lacking.any():
        return stw_kn
    current_kn = current_along_kn(frame)
    how = "so currents add to the scatter" if np.isnan(current_kn[lacking]).all() else "less the logged current"
    assumptions.append(f"Speed over ground stands in for speed through water{in_some_rows(lacking)}, {how}.")
    return np.where(lacking, sog_kn - np.nan_to_num(current_kn), stw_kn)


def torque_power_kw(frame: pd.DataFrame) -> np.ndarray:
    return power_from_torque_kw(values(frame, "torque_knm"), values(frame, "shaft_rpm"))


def fuel_power_kw(frame: pd.DataFrame, particulars: Particulars) -> np.ndarray:
    """Power from the main engine's fuel, each fuel at its own calorific value where the log keeps them apart."""
    vessel = particulars.vessel
    lcv_mj_per_kg: np.ndarray | float = FUELS[str(vessel.fuel_type)].lcv_mj_per_kg
    total = values(frame, "fuel_t_per_day")
    if parts := {key: values(frame, fuel_field(key)) for key in FUELS if fuel_field(key) in frame}:
        mass = sum(np.nan_to_num(part) for part in parts.values())
        energy = sum(np.nan_to_num(part) * FUELS[key].lcv_mj_per_kg for key, part in parts.items())
        lcv_mj_per_kg = np.where(mass > 0, energy / np.maximum(mass, 1e-12), lcv_mj_per_kg)
        total = fill(total, np.where(mass > 0, mass, np.nan))
    return power_from_fuel_kw(total, vessel.sfoc_g_per_kwh or np.nan, lcv_mj_per_kg)


def power_kw(frame: pd.DataFrame, particulars: Particulars, assumptions: list[str]) -> np.ndarray:
    """Logged power, or else torque with rpm, or else fuel.

    A stand-in is scaled to the better source where they overlap, or a change of source would read as fouling.
    """
    power = values(frame, "power_kw")
    if np.isnan(power).any() and known(frame, "torque_knm") and known(frame, "shaft_rpm"):
        power, note = _stand_in(power, torque_power_kw(frame))
        if note is not None:
            assumptions.append(f"Power is computed from torque and shaft speed{note}.")
    if np.isnan(power).any() and any(known(frame, name) for name in ("fuel_t_per_day", *map(fuel_field, FUELS))):
        power, note = _stand_in(power, fuel_power_kw(frame, particulars))
        if note is not None:
            sfoc = particulars.vessel.sfoc_g_per_kwh
            assumptions.append(f"Power is estimated from fuel at an SFOC of {sfoc:g} g/kWh{note}.")
            assumptions.extend(particulars.assumptions(["sfoc_g_per_kwh", "fuel_type"]))
    return power


def _stand_in(power: np.ndarray, other: np.ndarray) -> tuple[np.ndarray, str | None]:
    used = np.isnan(power) & ~np.isnan(other)
    if not used.any():
        return power, None
    if np.isnan(power).all():
        return other, ""
    both = (power > 0) & (other > 0)
    if np.count_nonzero(both) < _MIN_OVERLAP:
        return fill(power, other), f"{in_some_rows(used)}, which may not be on the same scale as the rest"
    scale = quantile(power[both] / other[both])
    return fill(power, scale * other), f"{in_some_rows(used)}, times {scale:.3f} to match the measured power"
