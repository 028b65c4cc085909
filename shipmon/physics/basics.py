"""Constants and array helpers that every formula shares."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from shipmon.arrays import turn_deg

Array = NDArray[Any]

GRAVITY_MS2 = 9.81
STANDARD_GRAVITY_MS2 = 9.80665
SEA_WATER_KG_M3 = 1025.0
AIR_KG_M3 = 1.225


def floats(values: ArrayLike) -> Array:
    """The values as an array of floats."""
    return np.asarray(values, dtype=float)


def off_bow_deg(angle_deg: ArrayLike) -> Array:
    """An angle off the bow with port folded onto starboard: 0° ahead to 180° astern."""
    return np.abs(turn_deg(floats(angle_deg)))


def froude_number(speed_ms: ArrayLike, length_m: float, gravity_ms2: float = GRAVITY_MS2) -> Array:
    """Fr = V/√(g·L)."""
    return floats(speed_ms) / np.sqrt(gravity_ms2 * length_m)
