"""Added resistance of bulk carriers in head waves: Cepowski's network, route index and best waterplane coefficient.

Corrections to the printed form: Eq. 7 subtracts its last column, Eq. 5 is c = v·A + 0.1322, and Eq. 20 takes the
factor 2 that the paper's results include. As in the paper, the network's frequency goes to the spectrum unchanged.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from shipmon.constants import MS_PER_KN
from shipmon.estimators.head_seas import mean_newton
from shipmon.estimators.ranges import Range, range_warnings, require_possible
from shipmon.physics.basics import Array, floats
from shipmon.physics.spectra import PERIOD_OVER_PEAK
from shipmon.physics.waves.inputs import Sea

# The extent of the hulls in Table 1.
LENGTH = Range("Length", 132, 210, "m")
BEAM = Range("Beam", 21, 32.26, "m")
WATERPLANE_AREA = Range("Waterplane area", 2300, 5622, "m²")
WATERPLANE_COEFFICIENT = Range("Waterplane coefficient", 0.8, 0.935)
SPEED = Range("Speed", 0, round(8 / MS_PER_KN, 2), "kn")
FREQUENCY = Range("Wave frequency", 0.25, 1.0, "rad/s")  # trained to 0.95; the paper's own examples go to 1
TEST_MAE = 0.39

ROUTE_HEIGHT_M = 3.0
NORTH_ATLANTIC = ((5, 0.119), (6, 0.345), (8, 0.359), (10, 0.139), (12, 0.029), (14, 0.006), (16, 0.001), (17, 0.003))
"""Mean wave period (s), and the share of observations that have it (Table 5)."""
_ITTC_OVER_PIERSON_MOSKOWITZ = 4 * 173 / 691  # Eq. 21 is the same spectrum with rounded constants
SEARCHED_COEFFICIENTS = tuple(hundredths / 100 for hundredths in range(85, 94))

# For each hidden neuron: weights of area, waterplane coefficient, speed and frequency; threshold; output weight.
_NEURONS = np.array(
    [
        [0.0486, 0.1848, 3.024, 17.7772, 10.2767, 4.2231],
        [0.5403, 0.2205, 2.6284, 18.8042, 11.284, -3.8588],
        [1.3183, -2.1168, 1.1, 3.0319, 2.102, -0.7112],
        [-1.431, 1.7161, 0.636, -0.3537, -2.1791, -1.7356],
        [-1.0826, 1.4126, 1.4063, 2.968, -0.7662, 1.0448],
        [-0.3303, -0.3019, 2.075, 0.2037, -1.8044, 0.1661],
        [-1.8584, 0.375, 1.5476, 0.5624, 0.0735, 0.9618],
        [-1.8994, 0.3979, 0.7193, 2.5233, -0.0256, -0.9952],
        [0.2652, -0.6208, -0.828, 1.4015, -0.626, 1.0022],
    ]
)
_INPUT_SLOPES, _INPUT_OFFSETS = np.array([0.0003, 7.7399, 0.0667, 1.4229]), np.array([0.697, 6.2353, 0, 0.3486])


@dataclass(frozen=True)
class BulkHull:
    """A bulk carrier as Cepowski's network takes it."""

    lpp_m: float
    beam_m: float
    waterplane_coefficient: float

    def __post_init__(self) -> None:
        require_possible(
            (Range("Length", 10, 500, "m"), self.lpp_m),
            (Range("Beam", 2, 90, "m"), self.beam_m),
            (Range("Waterplane coefficient", 0.4, 1), self.waterplane_coefficient),
        )

    @property
    def waterplane_area_m2(self) -> float:
        return self.lpp_m * self.beam_m * self.waterplane_coefficient

    @property
    def speed_range(self) -> Range:
        return SPEED

    @property
    def frequencies_rad_s(self) -> Array:
        """The paper's own nodes. They leave out the short waves, so the mean is low in a sea of short period."""
        return np.linspace(0.4, 1.0, 13)

    def network_output(self, omega_rad_s: ArrayLike, speed_kn: ArrayLike) -> Array:
        """The network as published (Eqs. 4 to 11), which can be negative. The arguments broadcast."""
        inputs = np.broadcast_arrays(self.waterplane_area_m2, self.waterplane_coefficient, speed_kn, omega_rad_s)
        sums = (np.stack(inputs, axis=-1) * _INPUT_SLOPES - _INPUT_OFFSETS) @ _NEURONS[:, :4].T - _NEURONS[:, 4]
        logistic = (1 + np.tanh(sums / 2)) / 2
        return (logistic @ _NEURONS[:, 5] + 0.1322) / 0.093

    def coefficient(self, omega_rad_s: ArrayLike, speed_kn: ArrayLike) -> Array:
        """R/(ρ g ζ² B²/L) by the network: never negative, and constant beyond the frequencies that it learned."""
        return np.maximum(self.network_output(np.clip(floats(omega_rad_s), FREQUENCY.low, FREQUENCY.high), speed_kn), 0)

    def warnings(self) -> list[str]:
        """A sentence for each particular outside the model's range."""
        return range_warnings(
            (LENGTH, self.lpp_m),
            (BEAM, self.beam_m),
            (WATERPLANE_AREA, self.waterplane_area_m2),
            (WATERPLANE_COEFFICIENT, self.waterplane_coefficient),
        )


def route_newton(hull: BulkHull, speed_kn: float) -> Array:
    """Mean resistance in 3 m head seas at each period of `NORTH_ATLANTIC` (Table 5)."""
    peak_periods_s = np.array(NORTH_ATLANTIC)[:, 0] / PERIOD_OVER_PEAK["pierson_moskowitz"]["mean"]
    return _ITTC_OVER_PIERSON_MOSKOWITZ * mean_newton(hull, speed_kn, Sea(ROUTE_HEIGHT_M, peak_periods_s, 0))


def route_index_newton(hull: BulkHull, speed_kn: float) -> float:
    """RI (Eq. 25): the route's resistances, each weighted by how often its period occurs."""
    return float(route_newton(hull, speed_kn) @ np.array(NORTH_ATLANTIC)[:, 1])


def search_waterplane(hull: BulkHull, speed_kn: float) -> dict[float, float]:
    """RI (N) for waterplane coefficients of 0.85 to 0.93 at one length and beam (Fig. 6). The least is best."""
    return {
        value: route_index_newton(replace(hull, waterplane_coefficient=value), speed_kn)
        for value in SEARCHED_COEFFICIENTS
    }
