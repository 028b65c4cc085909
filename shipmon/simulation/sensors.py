"""Readings from the true state: the errors of sensors, of a hindcast and of noon reports.

Their sizes are judgements.
"""

import numpy as np
import pandas as pd

from shipmon.constants import MS_PER_KN
from shipmon.fields import FIELDS
from shipmon.fuels import FUELS
from shipmon.physics.propulsion import fuel_from_power_t_per_day, power_from_torque_kw
from shipmon.physics.wind import height_factor, relative_from_true
from shipmon.simulation.scenario import Fault, Scenario
from shipmon.simulation.ship import TrueShip
from shipmon.simulation.weather import wander

Series = dict[str, np.ndarray]
_AUXILIARY_LOAD = 0.055  # of MCR
_AUXILIARY_SFOC = 215


class Instruments:
    """Each method gives a group of fields from the true `state`."""

    def __init__(self, scenario: Scenario, ship: TrueShip, state: Series, rng: np.random.Generator) -> None:
        self.scenario, self.ship, self.state, self.rng = scenario, ship, state, rng

    def read(self, fields: tuple[str, ...]) -> Series:
        readings = self._motion() | self._engine() | self._loading() | self._wind() | self._water()
        readings |= self._sea(apart="swell_height_m" in fields)
        return {name: readings[name] % 360 if FIELDS[name].circular else readings[name] for name in fields}

    def _noise(self, size: float) -> np.ndarray:
        return self.rng.standard_normal(len(self.state["hour"])) * (size * self.scenario.noise)

    def _error(self, size: float, memory_h: float) -> np.ndarray:
        """An autocorrelated error, like a hindcast's."""
        hourly = wander(self.rng, 24 * self.scenario.days + 1, memory_h) * size * self.scenario.noise
        return np.interp(self.state["hour"], np.arange(len(hourly)), hourly)

    def _motion(self) -> Series:
        s = self.state
        under_way = np.minimum(s["stw_kn"], 1)
        return {
            "stw_kn": s["stw_kn"] * (1 + s["log_error_pct"] / 100)
            + under_way * self._noise(self.scenario.speed_noise_kn),
            "sog_kn": np.abs(s["sog_kn"] + under_way * self._noise(0.03)),
            "heading_deg": s["heading_deg"] + self._noise(0.5),
            "course_deg": s["course_deg"] + self._noise(0.5),
            "rudder_deg": np.clip(s["rudder_deg"] + under_way * self._noise(0.5), -35, 35),
        }

    def _engine(self) -> Series:
        power_kw, ship = self.state["power_kw"], self.ship
        rpm = ship.rpm(power_kw, self.state["calm_kw"]) * (1 + self._noise(0.003))
        measured_kw = power_kw * (1 + self._noise(0.015))
        fuel = fuel_from_power_t_per_day(power_kw, ship.sfoc(power_kw), FUELS[ship.fuel_type].lcv_mj_per_kg)
        auxiliary = fuel_from_power_t_per_day(_AUXILIARY_LOAD * ship.mcr_kw, _AUXILIARY_SFOC)
        return {
            "power_kw": measured_kw,
            "shaft_rpm": rpm,
            "torque_knm": measured_kw / power_from_torque_kw(1, np.maximum(rpm, 1e-9)) * (1 + self._noise(0.002)),
            "fuel_t_per_day": fuel * (1 + self._noise(0.02) + self._error(0.008, 100)),
            "aux_fuel_t_per_day": auxiliary * np.where(power_kw > 0, 1, 1.3) * np.exp(self._error(0.08, 12)),
        }

    def _loading(self) -> Series:
        draft_m, trim_m = self.state["draft_m"] + self._noise(self.scenario.draft_noise_m), self.state["trim_m"]
        return {
            "draft_mean_m": draft_m,
            "draft_fore_m": draft_m - trim_m / 2,
            "draft_aft_m": draft_m + trim_m / 2,
            "displacement_t": self.ship.mass_kg(draft_m) / 1000,
        }

    def _wind(self) -> Series:
        s, ship = self.state, self.ship
        speed_ms, from_deg = np.abs(s["wind_ms"]), np.angle(s["wind_ms"], deg=True)
        aloft_ms = speed_ms / height_factor(ship.anemometer_height_m + ship.design_draft_m - s["draft_m"])
        relative_ms, relative_deg = relative_from_true(aloft_ms, from_deg - s["heading_deg"], s["sog_kn"] * MS_PER_KN)
        hindcast_deg = from_deg + self._error(12, 8)
        return {
            "wind_rel_speed_ms": relative_ms * np.exp(self._noise(0.04)),
            "wind_rel_angle_deg": relative_deg + self._noise(3),
            "wind_true_speed_ms": speed_ms * np.exp(self._error(0.12, 8)),
            "wind_true_from_deg": hindcast_deg,
            "wind_true_rel_angle_deg": hindcast_deg - s["heading_deg"],
        }

    def _sea(self, *, apart: bool) -> Series:
        s = self.state
        systems = {"wave": (s["sea_m"], s["sea_period_s"]), "swell": (s["swell_m"], s["swell_period_s"])}
        if not apart:  # one sea, with the period and direction of its parts weighted by their energy
            sea, swell = np.abs(s["sea_m"]) ** 2, np.abs(s["swell_m"]) ** 2 + 1e-12
            direction = np.angle(np.sqrt(sea) * s["sea_m"] + np.sqrt(swell) * s["swell_m"])
            period_s = (sea * s["sea_period_s"] + swell * s["swell_period_s"]) / (sea + swell)
            systems = {"wave": (np.sqrt(sea + swell) * np.exp(1j * direction), period_s)}
        readings: Series = {}
        for prefix, (vector_m, period_s) in systems.items():
            from_deg = np.angle(vector_m, deg=True) + self._error(14, 12)
            readings |= {
                f"{prefix}_height_m": np.abs(vector_m) * np.exp(self._error(0.12, 12)),
                f"{prefix}_peak_period_s": period_s * np.exp(self._error(0.08, 12)),
                f"{prefix}_from_deg": from_deg,
                f"{prefix}_rel_angle_deg": from_deg - s["heading_deg"],
            }
        return readings

    def _water(self) -> Series:
        s = self.state
        current_kn = s["current_kn"] + self._error(0.12, 12) + 1j * self._error(0.12, 12)
        return {
            "current_speed_kn": np.abs(current_kn),
            "current_to_deg": np.angle(current_kn, deg=True),
            "depth_m": s["depth_m"] * (1 + self._noise(0.005)),
            "water_temp_c": s["water_temp_c"] + self._noise(0.1),
        }


def noon_means(hourly: pd.DataFrame) -> pd.DataFrame:
    """Each whole day's means, up to noon. `hourly` starts at midnight."""
    days = (len(hourly) - 13) // 24
    rows = slice(13, 13 + 24 * days)
    means = {"time": hourly["time"].iloc[36::24].iloc[:days].reset_index(drop=True)}
    for name in hourly.columns.drop("time"):
        x = hourly[name].to_numpy()[rows].reshape(days, 24)
        if x.dtype == bool:
            means[name] = x.all(axis=1)
        elif name in FIELDS and FIELDS[name].circular:
            means[name] = np.angle(np.exp(1j * np.radians(x)).mean(axis=1), deg=True) % 360
        else:
            means[name] = x.mean(axis=1)
    return pd.DataFrame(means)


def as_reported(means: pd.DataFrame, scenario: Scenario, rng: np.random.Generator) -> pd.DataFrame:
    """Noon reports as a crew writes them: fuel from tank soundings, weather by eye, and round numbers."""
    reports = means.copy()
    for name, error in (("fuel_t_per_day", 0.03), ("wind_true_speed_ms", 0.15), ("wave_height_m", 0.2)):
        if name in reports:
            reports[name] *= np.exp(rng.normal(0, error * scenario.noise, len(reports)))
    for name, step in (("wind_true_from_deg", 22.5), ("wave_height_m", 0.5), ("wind_true_speed_ms", 1.0)):
        if name in reports:
            reports[name] = (reports[name] / step).round() * step
    reports = reports.round(dict.fromkeys(reports.columns.drop("time"), 1))
    reports.insert(1, "duration_h", 24.0)
    return reports


def plant(fault: Fault, records: pd.DataFrame, day: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Put a fault into the records, and return which of them are still logged."""
    during = (day >= fault.day) & (day < fault.day + fault.days)
    if fault.kind == "gap":
        return ~during
    x = records[fault.field].to_numpy(copy=True)
    if fault.kind == "frozen":
        x[during] = x[during.argmax()]
    elif fault.kind == "spikes":
        x[during & (rng.random(len(x)) < 0.05)] = fault.size
    elif fault.kind == "reversed":
        x[during] = (x[during] + 180) % 360
    else:
        x[during] *= fault.size
    records[fault.field] = x
    return np.ones(len(x), dtype=bool)
