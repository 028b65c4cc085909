"""Wave spectra, and how a sea spreads over directions.

One shape serves both spectra: JONSWAP with a peak enhancement γ of 1 is Pierson–Moskowitz.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from shipmon.physics.basics import Array, floats

GAMMA = {"pierson_moskowitz": 1.0, "jonswap": 3.3}

PERIOD_OVER_PEAK = {
    "pierson_moskowitz": {"mean": 0.7718, "zero_crossing": 0.7104, "energy": 0.8572},
    "jonswap": {"mean": 0.8343, "zero_crossing": 0.7774, "energy": 0.9033},
}
"""The other wave periods in use, as shares of the peak period."""

# The exponent s of `spreading`, as in ITTC's speed-trial procedure.
WIND_SEA_SPREADING = 1
SWELL_SPREADING = 75


def unit_spectrum(omega_over_peak: ArrayLike, gamma: float = 1.0) -> Array:
    """The dimensionless JONSWAP spectrum S(ω)·ωp/Hs², whose integral over r = ω/ωp is 1/16.

    It is Pierson and Moskowitz's (5/16)·r⁻⁵·exp(−1.25·r⁻⁴), times (1 − 0.287·ln γ)·γ^exp[−(r − 1)²/(2σ²)].
    """
    ratio = np.maximum(floats(omega_over_peak), 0.21)  # below this the density underflows, which is slow to compute
    inverse_fourth = np.square(1 / np.square(ratio))
    density = (5 / 16) * inverse_fourth / ratio * np.exp(-1.25 * inverse_fourth)
    if gamma == 1:
        return density
    width = np.where(ratio <= 1, 0.07, 0.09)
    nearness = np.exp(-0.5 * np.square((np.minimum(ratio, 2) - 1) / width))
    return density * (1 - 0.287 * math.log(gamma)) * np.exp(math.log(gamma) * nearness)


def spreading(offset_rad: ArrayLike, exponent: int) -> Array:
    """ITTC's spreading function: the share of wave energy per radian at an angle δ to the mean direction.

    D(δ) = Γ(s + 1)/(√π·Γ(s + ½))·cos^(2s) δ, and 0 beyond 90°.
    """
    scale = math.exp(math.lgamma(exponent + 1) - math.lgamma(exponent + 0.5)) / math.sqrt(math.pi)
    return scale * np.maximum(np.cos(floats(offset_rad)), 0) ** (2 * exponent)
