"""True and relative wind, its change with height, and the resistance it adds.

Angles are where the wind comes from, 0° on the bow and clockwise. The ship's speed is over ground.
"""

import numpy as np
from numpy.typing import ArrayLike

from shipmon.physics.basics import AIR_KG_M3, Array, floats

REFERENCE_HEIGHT_M = 10.0
PROFILE_EXPONENT = 1 / 7  # as ISO 19030; ISO 15016 has 1/9


def true_from_relative(speed_ms: ArrayLike, angle_deg: ArrayLike, ship_speed_ms: ArrayLike) -> tuple[Array, Array]:
    """The true wind's speed (m/s) and angle off the bow (0° to 360°): the relative wind less the ship's head wind."""
    return _add_head_wind(speed_ms, angle_deg, -floats(ship_speed_ms))


def relative_from_true(speed_ms: ArrayLike, angle_deg: ArrayLike, ship_speed_ms: ArrayLike) -> tuple[Array, Array]:
    """The relative wind's speed (m/s) and angle (0° to 360°): the true wind plus the ship's head wind."""
    return _add_head_wind(speed_ms, angle_deg, floats(ship_speed_ms))


def height_factor(from_height_m: ArrayLike, to_height_m: ArrayLike = REFERENCE_HEIGHT_M) -> Array:
    """The ratio of true wind speeds at two heights above water, by ISO 19030's power law (z₂/z₁)^(1/7)."""
    return (floats(to_height_m) / floats(from_height_m)) ** PROFILE_EXPONENT


def reference_height_m(frontal_area_m2: float, beam_m: float, rise_m: ArrayLike) -> Array:
    """ISO 19030's reference height for wind, on a ship that floats ΔT = `rise_m` higher than at its design draft.

    Z = [A·(10 + ΔT) + ½·B·ΔT²]/(A + B·ΔT), where A is the frontal area at the design draft.
    """
    rise = np.maximum(floats(rise_m), -0.5 * min(frontal_area_m2 / beam_m, REFERENCE_HEIGHT_M))
    moment = frontal_area_m2 * (REFERENCE_HEIGHT_M + rise) + 0.5 * beam_m * rise**2
    return moment / (frontal_area_m2 + beam_m * rise)


def added_resistance_newton(
    coefficient: ArrayLike,
    head_coefficient: ArrayLike,
    frontal_area_m2: ArrayLike,
    relative_speed_ms: ArrayLike,
    ship_speed_ms: ArrayLike,
) -> Array:
    """R = ½·ρ·A·[C(ψ)·V_rel² − C(0)·V_ship²], as in ITTC's speed-trial procedure and ISO 15016.

    The second term is the resistance of still air, which the calm-water curve already holds.
    """
    in_wind = floats(coefficient) * floats(relative_speed_ms) ** 2
    in_still_air = floats(head_coefficient) * floats(ship_speed_ms) ** 2
    return 0.5 * AIR_KG_M3 * floats(frontal_area_m2) * (in_wind - in_still_air)


def _add_head_wind(speed_ms: ArrayLike, angle_deg: ArrayLike, head_wind_ms: Array) -> tuple[Array, Array]:
    speed, angle = floats(speed_ms), np.radians(floats(angle_deg))
    ahead, abeam = speed * np.cos(angle) + head_wind_ms, speed * np.sin(angle)
    return np.hypot(ahead, abeam), (np.degrees(np.arctan2(abeam, ahead)) + 360) % 360
