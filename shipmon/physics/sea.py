"""The fully developed sea, which stands in where waves were not recorded. It overstates sheltered water."""

import numpy as np
from numpy.typing import ArrayLike

from shipmon.physics.basics import GRAVITY_MS2, Array, floats

_HEIGHT_PER_WIND_SQUARED = 0.22 / GRAVITY_MS2
_PERIOD_PER_WIND = 0.75


def sea_from_wind(u10_ms: ArrayLike) -> tuple[Array, Array]:
    """Significant height (m) and peak period (s) under a true wind measured at 10 m."""
    wind = floats(u10_ms)
    return _HEIGHT_PER_WIND_SQUARED * wind**2, _PERIOD_PER_WIND * wind


def peak_period_from_height_s(height_m: ArrayLike) -> Array:
    """The peak period of the fully developed sea of this significant height: about 5·√Hs."""
    return _PERIOD_PER_WIND * np.sqrt(floats(height_m) / _HEIGHT_PER_WIND_SQUARED)


def beaufort_ms(force: ArrayLike) -> Array:
    """WMO's equivalent wind speed at 10 m. A negative force stays negative, for a range check to find."""
    return 0.836 * np.sign(floats(force)) * np.abs(floats(force)) ** 1.5
