"""Simulated wind, sea, swell, current and water temperature, hour by hour. Sizes and time scales are judgements."""

import numpy as np

from shipmon.constants import DAYS_PER_YEAR
from shipmon.simulation.scenario import Scenario

_WIND_COMPONENT_MS = 5.2
_SEA_LAG_H = 7
_TIDE_H = 12.42


def wander(rng: np.random.Generator, hours: int, memory_h: float) -> np.ndarray:
    """Hourly first-order autoregressive noise of unit variance, with a correlation time of `memory_h`."""
    kernel = np.exp(-np.arange(int(6 * memory_h) + 1) / memory_h)
    return np.convolve(rng.standard_normal(hours + len(kernel) - 1), kernel / np.linalg.norm(kernel), "valid")


def hourly_weather(scenario: Scenario, rng: np.random.Generator) -> dict[str, np.ndarray]:
    """Vectors are complex, north + i·east. Wind, sea and swell point to where they come from."""
    hours = 24 * scenario.days + 1
    hour = np.arange(hours)
    day_of_year = scenario.start.timetuple().tm_yday + hour / 24
    winter = scenario.season * np.cos(2 * np.pi * (day_of_year - 20) / DAYS_PER_YEAR)
    strength = scenario.weather * (1 + 0.18 * winter)

    def vector(memory_h: float) -> np.ndarray:
        return wander(rng, hours, memory_h) + 1j * wander(rng, hours, memory_h)

    wind = strength * _WIND_COMPONENT_MS * _low_pass(vector(40), 2)
    sea_wind_ms = _low_pass(np.abs(wind), _SEA_LAG_H)
    sea_m = 0.021 * sea_wind_ms**2 / (1 + (sea_wind_ms / 28) ** 2) * np.exp(0.15 * wander(rng, hours, 30))
    swell_m = strength * 0.9 * np.exp(0.45 * _low_pass(wander(rng, hours, 60), 4))
    tide = 0.5 * np.exp(2j * np.pi * hour / _TIDE_H)
    ocean = 0.4 * np.exp(2j * np.pi * rng.random())
    return {
        "wind_ms": wind,
        "sea_m": sea_m * np.exp(1j * np.angle(_low_pass(wind, _SEA_LAG_H))),
        "sea_period_s": (1.5 + 4.0 * np.sqrt(sea_m)) * np.exp(0.06 * wander(rng, hours, 24)),
        "swell_m": swell_m * np.exp(1j * np.angle(_low_pass(vector(72), 6))),
        "swell_period_s": 11 * np.exp(0.14 * wander(rng, hours, 48)),
        "current_kn": scenario.current_kn * (0.9 * _low_pass(vector(14), 2) + tide + ocean),
        "water_temp_c": np.clip(scenario.water_temp_c - 6 * winter + 2.5 * wander(rng, hours, 100), -1, 33),
        "unexplained": scenario.unexplained_pct / 100 * wander(rng, hours, 60),
    }


def _low_pass(x: np.ndarray, lag_h: float) -> np.ndarray:
    kernel = np.exp(-np.arange(int(5 * lag_h)) / lag_h)
    return np.convolve(np.pad(x, (len(kernel) - 1, 0), mode="edge"), kernel / kernel.sum(), "valid")
