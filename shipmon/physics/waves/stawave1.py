"""STAwave-1 (ITTC 2014): reflection from the bow in short head waves."""

import math

import numpy as np

from shipmon.physics.basics import GRAVITY_MS2, SEA_WATER_KG_M3, Array, floats
from shipmon.physics.waves.inputs import Sailing, Sea, in_head_seas

PARTICULARS = ("beam_m", "bow_length_m")
RANGE = "waves within 45° of the bow, and 0 beyond"


def mean_newton(sailing: Sailing, sea: Sea, beam_m: float, bow_length_m: float) -> Array:
    """R = ρ·g·Hs²·B·√(B/L_bow)/16, and 0 beyond 45° off the bow. The bow's length reaches to 95 % of the beam."""
    per_height_squared = SEA_WATER_KG_M3 * GRAVITY_MS2 * beam_m * math.sqrt(beam_m / bow_length_m) / 16
    return per_height_squared * floats(sea.height_m) ** 2 * in_head_seas(sea.angle_deg)


def outside_range(sailing: Sailing, sea: Sea, *particulars: float) -> Array:
    """Where the waves come from more than 45° off the bow."""
    return np.logical_not(in_head_seas(sea.angle_deg))
