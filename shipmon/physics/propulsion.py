"""Conversions between torque, fuel, resistance and power."""

import numpy as np
from numpy.typing import ArrayLike

from shipmon.constants import CUBE_LAW, MS_PER_KN
from shipmon.fuels import REFERENCE_LCV_MJ_PER_KG
from shipmon.physics.basics import Array, floats

_GRAMS_PER_HOUR_IN_T_PER_DAY = 1e6 / 24
_ADMIRALTY_COEFFICIENT = 600  # as for a large full hull; a judgement. Small ships need more power.


def power_from_torque_kw(torque_knm: ArrayLike, shaft_rpm: ArrayLike) -> Array:
    """Shaft power P = 2π·n·Q."""
    return floats(torque_knm) * floats(shaft_rpm) * (2 * np.pi / 60)


def power_from_fuel_kw(
    fuel_t_per_day: ArrayLike, sfoc_g_per_kwh: ArrayLike, lcv_mj_per_kg: ArrayLike = REFERENCE_LCV_MJ_PER_KG
) -> Array:
    """Brake power P = fuel flow / SFOC (specific fuel oil consumption).

    An SFOC is stated for ISO's reference fuel of 42.7 MJ/kg, so the flow is first scaled by its lower calorific value.
    """
    reference_fuel = floats(fuel_t_per_day) * floats(lcv_mj_per_kg) / REFERENCE_LCV_MJ_PER_KG
    return reference_fuel * _GRAMS_PER_HOUR_IN_T_PER_DAY / floats(sfoc_g_per_kwh)


def fuel_from_power_t_per_day(
    power_kw: ArrayLike, sfoc_g_per_kwh: ArrayLike, lcv_mj_per_kg: ArrayLike = REFERENCE_LCV_MJ_PER_KG
) -> Array:
    """The inverse of `power_from_fuel_kw`."""
    return floats(power_kw) / power_from_fuel_kw(1.0, sfoc_g_per_kwh, lcv_mj_per_kg)


def admiralty_power_kw(displacement_t: ArrayLike, speed_kn: ArrayLike) -> Array:
    """The rough power of any cargo ship by the Admiralty formula, P = Δ^(2/3)·V³/C."""
    return floats(displacement_t) ** (2 / 3) * floats(speed_kn) ** CUBE_LAW / _ADMIRALTY_COEFFICIENT


def power_from_resistance_kw(newton: ArrayLike, speed_kn: ArrayLike, efficiency: ArrayLike) -> Array:
    """P = R·V/η, where η is the product of the propulsive and the mechanical efficiency."""
    return floats(newton) * floats(speed_kn) * (MS_PER_KN / 1000) / floats(efficiency)
