"""The sea itself: the waves that a wind raises, the Beaufort scale, and when water counts as deep."""

import numpy as np
from numpy.typing import ArrayLike

from shipmon.physics.basics import GRAVITY_MS2, Array, floats

_HEIGHT_PER_WIND_SQUARED = 0.22 / GRAVITY_MS2
_PERIOD_PER_WIND = 0.75


def sea_from_wind(u10_ms: ArrayLike) -> tuple[Array, Array]:
    """Significant height (m) and peak period (s) of the fully developed sea under a true wind U at 10 m.

    Hs = 0.22·U²/g and Tp = 0.75·U, the usual approximations to Pierson and Moskowitz's sea. It stands in where waves
    were not recorded, and overstates sheltered water.
    """
    wind = floats(u10_ms)
    return _HEIGHT_PER_WIND_SQUARED * wind**2, _PERIOD_PER_WIND * wind


def peak_period_from_height_s(height_m: ArrayLike) -> Array:
    """The peak period of the fully developed sea (`sea_from_wind`) of this significant height: about 5·√Hs."""
    return _PERIOD_PER_WIND * np.sqrt(floats(height_m) / _HEIGHT_PER_WIND_SQUARED)


def beaufort_ms(force: ArrayLike) -> Array:
    """WMO's equivalent wind speed at 10 m, 0.836·B^1.5. A negative force stays negative, for a range check to find."""
    return 0.836 * np.sign(floats(force)) * np.abs(floats(force)) ** 1.5


def deep_water_limit_m(speed_ms: ArrayLike, beam_m: float, draft_m: ArrayLike) -> Array:
    """The depth above which ISO 19030 counts water as deep: the greater of 3·√(B·T) and 2.75·V²/g."""
    return np.maximum(3 * np.sqrt(beam_m * floats(draft_m)), 2.75 * floats(speed_ms) ** 2 / GRAVITY_MS2)
