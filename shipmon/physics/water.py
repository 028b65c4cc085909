"""Shallow water and water temperature, following ITTC's speed-trial procedure. Speeds are in m/s."""

import numpy as np
from numpy.typing import ArrayLike

from shipmon.physics.basics import GRAVITY_MS2, Array, floats

REFERENCE_DENSITY_KG_M3 = 1026.0
REFERENCE_VISCOSITY_M2_S = 1.1883e-6
HULL_ROUGHNESS_M = 150e-6

_TEMPERATURES_C = (0, 5, 10, 15, 20, 25, 30, 35)
_DENSITIES_KG_M3 = (1028.0, 1027.6, 1026.9, 1025.9, 1024.7, 1023.2, 1021.7, 1019.9)
_VISCOSITIES_M2_S = (1.8284e-6, 1.5614e-6, 1.3538e-6, 1.1883e-6, 1.0537e-6, 0.9425e-6, 0.8493e-6, 0.7716e-6)
_SLOWEST_MS = 0.01  # the friction line is singular near rest, where the force is nil anyway


def density_kg_m3(temperature_c: ArrayLike) -> Array:
    return np.interp(floats(temperature_c), _TEMPERATURES_C, _DENSITIES_KG_M3)


def viscosity_m2_s(temperature_c: ArrayLike) -> Array:
    return np.interp(floats(temperature_c), _TEMPERATURES_C, _VISCOSITIES_M2_S)


def wetted_surface_m2(lpp_m: float, beam_m: float, draft_m: ArrayLike, block_coefficient: float) -> Array:
    """Mumford's estimate."""
    return lpp_m * (1.7 * floats(draft_m) + block_coefficient * beam_m)


def deep_water_limit_m(speed_ms: ArrayLike, beam_m: float, draft_m: ArrayLike) -> Array:
    """The depth above which ISO 19030 counts water as deep."""
    return np.maximum(3 * np.sqrt(beam_m * floats(draft_m)), 2.75 * floats(speed_ms) ** 2 / GRAVITY_MS2)


def raven_limit_m(speed_ms: ArrayLike, draft_m: ArrayLike) -> Array:
    """The least depth at which Raven's correction holds."""
    return np.maximum(2.5 * floats(draft_m), 2.4 * floats(speed_ms) ** 2 / GRAVITY_MS2)


def raven_shallow_water(
    speed_ms: ArrayLike,
    depth_m: ArrayLike,
    draft_m: ArrayLike,
    *,
    lpp_m: float,
    beam_m: float,
    block_coefficient: float,
    wetted_surface_m2: ArrayLike,
    waterplane_area_m2: ArrayLike,
    temperature_c: ArrayLike = 15.0,
) -> tuple[Array, Array]:
    """Raven's added viscous resistance (N) and sinkage factor r, so that P_deep = P/r − ΔR·V/η.

    Depths below `raven_limit_m` are taken at that limit, since the formula diverges towards the critical speed.
    """
    speed, draft = floats(speed_ms), floats(draft_m)
    depth = np.maximum(floats(depth_m), raven_limit_m(speed, draft))
    friction, roughness = _friction_coefficients(speed, lpp_m, viscosity_m2_s(temperature_c))
    form_factor = 1.017 + 20 * block_coefficient * (beam_m / lpp_m) ** 2 * np.sqrt(draft / beam_m)
    pressure = 0.5 * density_kg_m3(temperature_c) * speed**2
    viscous_newton = pressure * floats(wetted_surface_m2) * (1.06 * friction * form_factor + roughness)

    volume_m3 = block_coefficient * lpp_m * beam_m * draft
    squat = _squat(speed, depth) - _squat(speed, np.maximum(0.3 * lpp_m, raven_limit_m(speed, 0.0)))
    sinkage_m = np.maximum(0, 1.46 * volume_m3 / lpp_m**2 * squat)
    factor = (1 + np.minimum(0.05, sinkage_m * floats(waterplane_area_m2) / volume_m3)) ** (2 / 3)
    return 0.57 * viscous_newton * (draft / depth) ** 1.79, factor


def temperature_resistance_newton(
    speed_ms: ArrayLike,
    temperature_c: ArrayLike,
    reference_newton: ArrayLike,
    *,
    lpp_m: float,
    wetted_surface_m2: ArrayLike,
) -> Array:
    """Resistance beyond `reference_newton`, the total in water of 15 °C and 1026 kg/m³. Cold water adds to it."""
    speed, density = floats(speed_ms), density_kg_m3(temperature_c)
    actual = np.add(*_friction_coefficients(speed, lpp_m, viscosity_m2_s(temperature_c)))
    reference = np.add(*_friction_coefficients(speed, lpp_m, REFERENCE_VISCOSITY_M2_S))
    friction_newton = 0.5 * density * floats(wetted_surface_m2) * speed**2 * (actual - reference)
    return floats(reference_newton) * (density / REFERENCE_DENSITY_KG_M3 - 1) + friction_newton


def _friction_coefficients(speed_ms: Array, lpp_m: float, viscosity: ArrayLike) -> tuple[Array, Array]:
    """The ITTC 1957 line, and Townsin's roughness allowance."""
    reynolds = np.maximum(speed_ms, _SLOWEST_MS) * lpp_m / floats(viscosity)
    roughness = 0.044 * (np.cbrt(HULL_ROUGHNESS_M / lpp_m) - 10 / np.cbrt(reynolds)) + 0.000125
    return 0.075 / (np.log10(reynolds) - 2) ** 2, roughness


def _squat(speed_ms: Array, depth_m: Array) -> Array:
    depth_froude_squared = speed_ms**2 / (GRAVITY_MS2 * depth_m)
    return depth_froude_squared / np.sqrt(1 - depth_froude_squared)
