"""STAwave-1 (ITTC 2014): reflection from the bow in short head waves."""

import math

from numpy.typing import ArrayLike

from shipmon.physics.basics import GRAVITY_MS2, SEA_WATER_KG_M3, Array, floats
from shipmon.physics.waves.inputs import in_head_seas


def mean_newton(height_m: ArrayLike, angle_deg: ArrayLike, beam_m: float, bow_length_m: float) -> Array:
    """0 beyond 45° off the bow. The bow's length reaches to 95 % of the beam."""
    per_height_squared = SEA_WATER_KG_M3 * GRAVITY_MS2 * beam_m * math.sqrt(beam_m / bow_length_m) / 16
    return per_height_squared * floats(height_m) ** 2 * in_head_seas(angle_deg)
