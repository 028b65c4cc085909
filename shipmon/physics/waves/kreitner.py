"""Kreitner's formula, with the cosine law of Hansen et al. (2011) for any heading."""

import numpy as np
from numpy.typing import ArrayLike

from shipmon.physics.basics import GRAVITY_MS2, SEA_WATER_KG_M3, Array, floats

MAX_HEIGHT_M = 2.0


def mean_newton(
    height_m: ArrayLike, angle_deg: ArrayLike, loa_m: float, beam_m: float, block_coefficient: float
) -> Array:
    head_seas = 0.64 * SEA_WATER_KG_M3 * GRAVITY_MS2 * floats(height_m) ** 2 * block_coefficient * beam_m**2 / loa_m
    return head_seas * (2 + np.cos(np.radians(floats(angle_deg)))) / 3
