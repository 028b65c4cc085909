"""From a published transfer function to the mean resistance in irregular head seas."""

from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from shipmon.estimators.ranges import Range
from shipmon.physics.basics import Array, floats
from shipmon.physics.waves.inputs import Sea, in_head_seas, mean_newton_from_coefficient
from shipmon.physics.waves.quadrature import spectrum_weights
from shipmon.physics.waves.table import LookupTable

_FASTEST_KN = 60.0


class HeadSeaModel(Protocol):
    """A hull with a network for its added resistance coefficient, R/(ρ g ζ² B²/L), in regular head waves."""

    @property
    def lpp_m(self) -> float: ...

    @property
    def beam_m(self) -> float: ...

    @property
    def speed_range(self) -> Range: ...

    @property
    def frequencies_rad_s(self) -> Array:
        """The nodes of the integral over a spectrum."""

    def coefficient(self, omega_rad_s: ArrayLike, speed_kn: ArrayLike) -> Array: ...


def mean_newton(model: HeadSeaModel, speed_kn: ArrayLike, sea: Sea) -> Array:
    """Mean resistance 2·ρ·g·(B²/L)·∫ C·S dω by the trapezoid rule; 0 beyond 45° off the bow, as with STAwave."""
    omega = model.frequencies_rad_s
    steps = (np.diff(omega, prepend=omega[0]) + np.diff(omega, append=omega[-1])) / 2

    def means(speeds_kn: Array, log_peaks: Array) -> Array:
        weights = spectrum_weights(omega, steps / omega, np.exp(log_peaks), sea.gamma)
        return model.coefficient(omega, speeds_kn[:, None]) @ weights

    mean = LookupTable(means, [0.125, 0.004])(np.clip(floats(speed_kn), 0, _FASTEST_KN), np.log(sea.peak_rad_s))
    return mean_newton_from_coefficient(mean, sea.height_m, model.lpp_m, model.beam_m) * in_head_seas(sea.angle_deg)
