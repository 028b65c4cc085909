"""Constants and array helpers that every formula shares."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]

GRAVITY_MS2 = 9.81
SEA_WATER_KG_M3 = 1025.0
AIR_KG_M3 = 1.225


def floats(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=float)


def off_bow_deg(angle_deg: ArrayLike) -> Array:
    """Fold port onto starboard: 0° ahead to 180° astern."""
    angle = floats(angle_deg)
    return np.abs(angle - 360 * np.rint(angle / 360))


def froude_number(speed_ms: ArrayLike, length_m: float) -> Array:
    return floats(speed_ms) / np.sqrt(GRAVITY_MS2 * length_m)
