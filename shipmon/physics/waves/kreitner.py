"""Kreitner's formula, with the cosine law of Hansen et al. (2011) for any heading."""

import numpy as np

from shipmon.physics.basics import GRAVITY_MS2, SEA_WATER_KG_M3, Array, floats
from shipmon.physics.waves.inputs import Sailing, Sea

PARTICULARS = ("loa_m", "beam_m", "block_coefficient")
RANGE = "waves up to 2 m"


def mean_newton(sailing: Sailing, sea: Sea, loa_m: float, beam_m: float, block_coefficient: float) -> Array:
    """R = 0.64·ρ·g·Hs²·CB·B²/L·(2 + cos α)/3, as Eq. 16 of DeKeyser et al. gives it."""
    head_seas = 0.64 * SEA_WATER_KG_M3 * GRAVITY_MS2 * floats(sea.height_m) ** 2 * block_coefficient * beam_m**2 / loa_m
    return head_seas * (2 + np.cos(np.radians(floats(sea.angle_deg)))) / 3


def outside_range(sailing: Sailing, sea: Sea, *particulars: float) -> Array:
    """Where the waves are above the height to which the formula is usually limited."""
    return floats(sea.height_m) > 2
