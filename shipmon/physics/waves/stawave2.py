"""STAwave-2 (ITTC 2014): reflection and motions in long-crested head seas."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from shipmon.physics.basics import GRAVITY_MS2, Array, floats
from shipmon.physics.waves.inputs import Hull, Sailing, Sea, in_head_seas, mean_newton_from_coefficient
from shipmon.physics.waves.quadrature import resonance, spectrum_weights
from shipmon.physics.waves.table import LookupTable, squeeze, unsqueeze

_LOG_STEP = 0.01
_OVER_PEAK = np.exp(np.arange(-90, 400) * _LOG_STEP)
_TABLE_STEP = 1 / 512


def coefficient(omega_rad_s: ArrayLike, hull: Hull, sailing: Sailing) -> Array:
    """STAwave-2's coefficient in regular head waves: a resonant motion term plus a reflection term (ITTC 2014)."""
    motion, ratio, reflection, depth = _terms(floats(omega_rad_s), hull, sailing)
    return motion * _motion_shape(ratio, hull.lpp_m / hull.beam_m) + reflection * _reflection_shape(depth)


def mean_newton(hull: Hull, sailing: Sailing, sea: Sea) -> Array:
    """Mean resistance 2·ρ·g·(B²/L)·∫ C·S dω, with STAwave-2's C; 0 beyond 45° off the bow."""
    motion, ratio, reflection, depth = _terms(sea.peak_rad_s, hull, sailing)
    mean_motion, mean_reflection = _tables(hull.lpp_m / hull.beam_m, sea.gamma)
    mean = motion * mean_motion(squeeze(ratio)) + reflection * mean_reflection(squeeze(np.sqrt(depth)))
    return mean_newton_from_coefficient(mean, sea.height_m, hull.lpp_m, hull.beam_m) * in_head_seas(sea.angle_deg)


def outside_range(hull: Hull, sailing: Sailing) -> Array:
    """Where the ship or its speed is beyond the tank tests behind the method."""
    spans: list[tuple[ArrayLike, float, float]] = [
        (hull.lpp_m, 75, 350),
        (hull.lpp_m / hull.beam_m, 4, 9),
        (hull.block_coefficient, 0.5, 0.9),
        (hull.beam_m / sailing.mean_draft_m, 2.2, 5.5),
        (sailing.froude(hull.lpp_m), 0.1, 0.3),
    ]
    return np.any(
        np.broadcast_arrays(*((floats(value) < low) | (floats(value) > high) for value, low, high in spans)), 0
    )


def _terms(omega_rad_s: Array, hull: Hull, sailing: Sailing) -> tuple[Array, Array, Array, Array]:
    """The motion term's size and frequency ratio w; the reflection term's size and relative draft 1.5·k·T."""
    froude, draft_m, block = sailing.froude(hull.lpp_m), sailing.mean_draft_m, hull.block_coefficient
    motion = 4 * 60.3 * block**1.34 * froude**1.5 * np.exp(-3.5 * froude)
    ratio = omega_rad_s * (math.sqrt(hull.lpp_m / GRAVITY_MS2) * math.cbrt(hull.pitch_gyradius) / 1.17) * froude**0.143
    draft_froude = froude * np.sqrt(hull.lpp_m / draft_m)
    reflection = hull.lpp_m / (2 * hull.beam_m) * (0.692 * draft_froude**0.769 + 1.81 * block**6.95)
    return motion, ratio, reflection, (1.5 / GRAVITY_MS2) * omega_rad_s**2 * draft_m


def _motion_shape(ratio: Array, length_over_beam: float) -> Array:
    below = ratio < 1
    return resonance(ratio, np.where(below, 11, -8.5), np.where(below, 14, -566 * length_over_beam**-2.66))


def _reflection_shape(depth: Array) -> Array:
    from scipy.special import i1, k1  # slow to import, and no other method needs it

    depth = np.clip(depth, 1e-9, 20)  # the shape is 1 long before I₁ overflows
    return 1 / (1 + (k1(depth) / (np.pi * i1(depth))) ** 2)


@lru_cache(maxsize=64)
def _tables(length_over_beam: float, gamma: float) -> tuple[LookupTable, LookupTable]:
    """Each shape's mean over the spectrum depends only on its argument at the spectrum's peak."""
    weights = spectrum_weights(_OVER_PEAK, _LOG_STEP, np.ones(1), gamma)[:, 0]

    def motion(nodes: Array) -> Array:
        return _motion_shape(np.outer(unsqueeze(nodes), _OVER_PEAK), length_over_beam) @ weights

    def reflection(nodes: Array) -> Array:
        return _reflection_shape(np.outer(unsqueeze(nodes), _OVER_PEAK) ** 2) @ weights

    return LookupTable(motion, [_TABLE_STEP]), LookupTable(reflection, [_TABLE_STEP])
