"""The simulated ship's physics. Its laws and constants are made up to be plausible.

Its wind and wave laws are none of those that shipmon benchmarks, so that no method wins by construction.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from shipmon.constants import MS_PER_KN
from shipmon.errors import ShipmonError
from shipmon.particulars import complete
from shipmon.physics.basics import AIR_KG_M3, GRAVITY_MS2
from shipmon.simulation.scenario import Scenario

EFFICIENCY = 0.68
_WATER_KG_M3 = 1025.0
_DESIGN_LOAD = 0.72  # of MCR, at design speed and draft


@dataclass(frozen=True)
class TrueShip:
    lpp_m: float
    beam_m: float
    design_draft_m: float
    block_coefficient: float
    design_speed_kn: float
    mcr_kw: float
    frontal_area_m2: float
    anemometer_height_m: float
    sfoc_g_per_kwh: float
    fuel_type: str
    breakpoint_kn: float | None
    exponents: tuple[float, float]
    draft_exponent: float
    wind_drag: float
    water_effect: float
    wave_resistance: float

    @classmethod
    def of(cls, scenario: Scenario) -> "TrueShip":
        particulars = vars(complete(scenario.vessel).vessel) | vars(scenario)
        needed = {key: particulars[key] for key in cls.__dataclass_fields__}
        if lacking := [key for key, value in needed.items() if value is None and key != "breakpoint_kn"]:
            raise ShipmonError(f"A simulated vessel needs {', '.join(lacking)}.")
        return cls(**needed)

    def calm_kw(self, speed_kn: ArrayLike, draft_m: ArrayLike) -> np.ndarray:
        """With a clean hull in deep water of 15 °C."""
        loading = (np.asarray(draft_m) / self.design_draft_m) ** self.draft_exponent
        return _DESIGN_LOAD * self.mcr_kw * loading * self._shape(speed_kn) / self._shape(self.design_speed_kn)

    def _shape(self, speed_kn: ArrayLike) -> np.ndarray:
        ratio = np.asarray(speed_kn) / (self.breakpoint_kn or self.design_speed_kn)
        return ratio ** (np.where(ratio < 1, *self.exponents) if self.breakpoint_kn else self.exponents[1])

    def wind_newton(
        self, ahead_ms: np.ndarray, abeam_ms: np.ndarray, sog_kn: np.ndarray, draft_m: np.ndarray
    ) -> np.ndarray:
        """Wind resistance less that of still air. Drag peaks on the bow quarter, as in wind tunnels."""
        ship_ms = sog_kn * MS_PER_KN
        head_ms = ahead_ms + ship_ms
        area_m2 = self.frontal_area_m2 + self.beam_m * (self.design_draft_m - draft_m)
        return 0.5 * AIR_KG_M3 * area_m2 * self.wind_drag * (head_ms * np.hypot(head_ms, 1.3 * abeam_ms) - ship_ms**2)

    def wave_newton_at_rest(
        self, height_m: np.ndarray, period_s: np.ndarray, angle_deg: np.ndarray, draft_m: np.ndarray
    ) -> np.ndarray:
        """Largest in head seas about as long as the ship. Multiply by `wave_speed_factor`."""
        tuning = period_s / np.sqrt(2 * np.pi * 0.9 * self.lpp_m / GRAVITY_MS2)
        response = (0.5 + 0.6 * np.exp(-((np.log(tuning) / 0.35) ** 2))) / (1 + (tuning / 1.35) ** 4)
        direction = 0.12 + 0.88 * ((1 + np.cos(np.radians(angle_deg))) / 2) ** 1.6
        size = self.wave_resistance * _WATER_KG_M3 * GRAVITY_MS2 * self.beam_m**2 / self.lpp_m * self.block_coefficient
        return 0.27 * size * height_m**1.9 * response * direction * (draft_m / self.design_draft_m) ** 0.2

    def wave_speed_factor(self, speed_kn: np.ndarray) -> np.ndarray:
        return 1 + 4 * speed_kn * MS_PER_KN / np.sqrt(GRAVITY_MS2 * self.lpp_m)

    def mass_kg(self, draft_m: np.ndarray) -> np.ndarray:
        return _WATER_KG_M3 * self.lpp_m * self.beam_m * self.block_coefficient * draft_m

    def rpm(self, power_kw: np.ndarray, calm_kw: np.ndarray) -> np.ndarray:
        """The propeller law, running heavier as resistance rises above the calm-water value."""
        rated_rpm = 40 + 10_500 / self.lpp_m
        return rated_rpm * np.cbrt(power_kw / self.mcr_kw) * ((calm_kw + 1) / (power_kw + 1)) ** 0.06

    def sfoc(self, power_kw: np.ndarray) -> np.ndarray:
        return self.sfoc_g_per_kwh * (1 + 0.12 * (power_kw / self.mcr_kw - 0.75) ** 2)


def water_share(depth_m: np.ndarray, draft_m: np.ndarray, temperature_c: np.ndarray) -> np.ndarray:
    """What shallow and cold water add to calm-water power."""
    return 0.9 * (draft_m / depth_m) ** 1.8 - 0.0014 * (temperature_c - 15)
