"""Speed, course and power for every record, from whichever sensors the ship has."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_H, fill, known, micros, quantile, turn_deg, values
from shipmon.constants import CUBE_LAW, UNDER_WAY_KN
from shipmon.fields import fuel_field
from shipmon.fuels import FUELS, Fuel
from shipmon.particulars import Particulars
from shipmon.physics.propulsion import power_from_fuel_kw, power_from_torque_kw
from shipmon.quality.sfoc import log_excess_fuel
from shipmon.weather.positions import valid_positions

# Judgements.
_TRACK_HOURS = 30  # a noon report's position gives a course, and an older one does not
MIN_OVERLAP = 10  # records with two sources of power, to compare them
MOST_TIMES_USUAL_FUEL, _FEWEST_REPORTS = 4.0, 4
_CLEARLY_BETTER = 0.9  # of the mean absolute residual


def in_some_rows(used: np.ndarray) -> str:
    """A phrase such as " in 5 of 25 rows" for an assumption's sentence; empty if it was made in every row."""
    return "" if used.all() else f" in {np.count_nonzero(used):,} of {len(used):,} rows"


def track_deg(frame: pd.DataFrame) -> np.ndarray:
    """The rhumb-line course from the previous position; NaN if that is missing, wrong, too old or the same place."""
    track = np.full(len(frame), np.nan)
    if "time" in frame and known(frame, "latitude_deg") and known(frame, "longitude_deg"):
        latitude_deg, longitude_deg = valid_positions(frame)
        north = np.diff(latitude_deg)
        east = turn_deg(np.diff(longitude_deg)) * np.cos(np.radians(latitude_deg[1:] - north / 2))
        usable = (np.diff(micros(frame)) <= _TRACK_HOURS * US_PER_H) & (np.hypot(north, east) > 0)
        track[1:] = np.where(usable, np.degrees(np.arctan2(east, north)) % 360, np.nan)
    return track


def current_along_kn(frame: pd.DataFrame) -> np.ndarray:
    """The current's part along the ship's course, positive when it helps; NaN where it is not known."""
    if "current_speed_kn" not in frame:
        return values(frame, "current_speed_kn")
    course_deg = fill(values(frame, "course_deg"), values(frame, "heading_deg"))
    if np.isnan(course_deg).any():
        course_deg = fill(course_deg, track_deg(frame))
    return values(frame, "current_speed_kn") * np.cos(np.radians(values(frame, "current_to_deg") - course_deg))


def speed_through_water_kn(frame: pd.DataFrame, assumptions: list[str]) -> np.ndarray:
    """The speed log, or else speed over ground less the current, or else speed over ground."""
    stw_kn, sog_kn = values(frame, "stw_kn"), values(frame, "sog_kn")
    lacking = np.isnan(stw_kn) & ~np.isnan(sog_kn)
    if not lacking.any():
        return stw_kn
    current_kn = current_along_kn(frame)
    known_current = ~np.isnan(current_kn[lacking])
    how = f"less the current{in_some_rows(known_current)}" if known_current.any() else "so currents add to the scatter"
    assumptions.append(f"Speed over ground stands in for speed through water{in_some_rows(lacking)}, {how}.")
    return np.where(lacking, sog_kn - np.nan_to_num(current_kn), stw_kn)


def torque_power_kw(frame: pd.DataFrame) -> np.ndarray:
    return power_from_torque_kw(values(frame, "torque_knm"), values(frame, "shaft_rpm"))


def main_fuel(
    frame: pd.DataFrame, particulars: Particulars, fuels: Mapping[str, Fuel] = FUELS
) -> tuple[np.ndarray, np.ndarray | float]:
    """The main engine's tonnes a day, and their mean lower calorific value (MJ/kg).

    What the fuels logged by type leave over is of the vessel's usual fuel.
    """
    total, usual_lcv = values(frame, "fuel_t_per_day"), fuels[str(particulars.vessel.fuel_type)].lcv_mj_per_kg
    parts = {key: np.nan_to_num(values(frame, fuel_field(key))) for key in fuels if fuel_field(key) in frame}
    if not parts:
        return total, usual_lcv
    mass = np.sum(list(parts.values()), axis=0)
    total = fill(total, np.where(mass > 0, mass, np.nan))
    above_usual = sum(part * (fuels[key].lcv_mj_per_kg - usual_lcv) for key, part in parts.items())
    return total, usual_lcv + above_usual / np.maximum(np.fmax(total, mass), 1e-12)


def fuel_power_kw(frame: pd.DataFrame, particulars: Particulars, fuels: Mapping[str, Fuel] = FUELS) -> np.ndarray:
    """The engine's power from its fuel, at the stated SFOC and each fuel's own calorific value."""
    fuel_t_per_day, lcv_mj_per_kg = main_fuel(frame, particulars, fuels)
    return power_from_fuel_kw(fuel_t_per_day, particulars.vessel.sfoc_g_per_kwh or np.nan, lcv_mj_per_kg)


def fuel_beyond_belief(fuel: np.ndarray, speed_kn: np.ndarray, by_power: np.ndarray) -> np.ndarray:
    """The reports with several times the usual fuel at sea, unless a high speed or the metered power bears it out.

    Such a figure is a slip of the pen. `by_power` is what the power calls for, in the unit of `fuel`, or NaN.
    """
    sailing = (speed_kn >= UNDER_WAY_KN) & (fuel > 0)
    usual = np.full(len(fuel), np.nan)
    if np.count_nonzero(sailing) >= _FEWEST_REPORTS:
        usual = quantile(fuel[sailing], 0.7) * np.fmax(speed_kn / quantile(speed_kn[sailing], 0.7), 1) ** CUBE_LAW
    by_power = np.where(sailing & (by_power > 0), by_power, np.nan)
    return fuel > MOST_TIMES_USUAL_FUEL * np.fmax(usual, by_power)


def metered_power_kw(frame: pd.DataFrame, assumptions: list[str]) -> np.ndarray:
    """Logged power, or else torque with shaft speed."""
    power = values(frame, "power_kw")
    if np.isnan(power).any() and known(frame, "torque_knm") and known(frame, "shaft_rpm"):
        power, note = _stand_in(power, torque_power_kw(frame))
        if note is not None:
            assumptions.append(f"Power is computed from torque and shaft speed{note}.")
    return power


def power_kw(
    frame: pd.DataFrame, particulars: Particulars, assumptions: list[str], fuels: Mapping[str, Fuel] = FUELS
) -> np.ndarray:
    """Metered power, or else power from fuel."""
    power = metered_power_kw(frame, assumptions)
    if np.isnan(power).any():
        power, note = _stand_in(power, fuel_power_kw(frame, particulars, fuels))
        if note is not None:
            sfoc = particulars.vessel.sfoc_g_per_kwh
            assumptions.append(f"Power is estimated from fuel at an SFOC of {sfoc:g} g/kWh{note}.")
            assumptions.extend(particulars.assumptions(["sfoc_g_per_kwh", "fuel_type"]))
    return power


def generator_kw(frame: pd.DataFrame) -> np.ndarray:
    """What the shaft generator takes from the engine: zero where it is not logged, negative when it is a motor."""
    return np.nan_to_num(values(frame, "shaft_generator_kw")) if "shaft_generator_kw" in frame else np.zeros(len(frame))


def metered_engine_kw(frame: pd.DataFrame, fuel_kw: np.ndarray, assumptions: list[str]) -> np.ndarray:
    """The engine's whole output by the power meter, given its power from fuel.

    A meter aft of a shaft generator misses what the generator takes. That is assumed, and the generator's power is
    added, only if the sum follows the fuel clearly better than the meter alone does.
    """
    metered_kw, taken_kw = metered_power_kw(frame, assumptions), generator_kw(frame)
    if not taken_kw.any() or np.isnan(metered_kw).all():
        return metered_kw
    both = (metered_kw > np.maximum(-taken_kw, 0)) & (fuel_kw > 0)
    if np.count_nonzero(both) >= MIN_OVERLAP:
        alone, summed = (
            np.abs(log_excess_fuel(kw[both], fuel_kw[both], micros(frame)[both])).mean()
            for kw in (metered_kw, metered_kw + taken_kw)
        )
        if summed < _CLEARLY_BETTER * alone:
            assumptions.append(
                "The fuel shows that power is metered aft of the shaft generator, so it is used as logged."
            )
            return metered_kw + taken_kw
    assumptions.append(
        "The metered power is taken to include the shaft generator's. If the meter is aft of it, blank that field."
    )
    return metered_kw


def _stand_in(power: np.ndarray, other: np.ndarray) -> tuple[np.ndarray, str | None]:
    """Fill the gaps in `power` from `other`, with a phrase that says how; None if there was nothing to fill.

    `other` is scaled to `power` where they overlap, or a change of source would read as fouling.
    """
    used = np.isnan(power) & ~np.isnan(other)
    if not used.any():
        return power, None
    if np.isnan(power).all():
        return other, ""
    both = (power > 0) & (other > 0)
    if np.count_nonzero(both) < MIN_OVERLAP:
        return fill(power, other), f"{in_some_rows(used)}, which may not be on the same scale as the rest"
    scale = quantile(power[both] / other[both])
    return fill(power, scale * other), f"{in_some_rows(used)}, times {scale:.3f} to match the measured power"
