"""Added resistance of container ships in regular head waves: Martić, Degiuli and Grlj (2023).

Two corrections to the printed form: the inputs are in the order of the printed means (Lpp, B, T, ∇, LCB, CB, CP, V,
kyy, ω), and classes 2 and 3 print each component's full range where the network divides by half of it.
"""

import tomllib
from collections.abc import Collection
from dataclasses import astuple, dataclass, fields
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from shipmon.estimators.ranges import Range, range_warnings, require_possible
from shipmon.physics.basics import Array, floats

FREQUENCY = Range("Wave frequency", 0.1, 1.5, "rad/s")
TEST_NRMSE = {1: 0.1185, 2: 0.1075, 3: 0.0701}

KCS_SPEED_KN = 24.0
KCS_TANK_TEST = ((0.651, 3.54), (0.851, 6.04), (1.15, 10.01), (1.371, 6.61), (1.951, 1.93))
"""Wavelength over Lpp and the measured coefficient: case 2.10 of the Tokyo 2015 workshop, quoted second-hand."""

# Label, unit, then Table 5's range for classes 1, 2 and 3.
_TABLE_5 = {
    "lpp_m": ("Length", "m", (104.8, 155.4), (178, 247), (300, 360)),
    "beam_m": ("Beam", "m", (18, 25), (25.85, 32.26), (37, 49)),
    "draft_m": ("Draft", "m", (4.25, 9.2), (8, 12), (11, 15)),
    "volume_m3": ("Displaced volume", "m³", (5648.7, 22_672), (23_326, 67_343), (67_244, 174_090)),
    "lcb_m": ("Centre of buoyancy", "m", (49, 77.7), (87.5, 121), (140.9, 180.7)),
    "block_coefficient": ("Block coefficient", "", (0.562, 0.78), (0.51, 0.75), (0.53, 0.65)),
    "prismatic_coefficient": ("Prismatic coefficient", "", (0.569, 0.811), (0.53, 0.768), (0.569, 0.672)),
    "pitch_gyradius_m": ("Pitch radius of gyration", "m", (25.15, 40.4), (42.72, 64.22), (72, 93.6)),
    "speed_kn": ("Speed", "kn", (12.1, 19), (17.3, 24), (19.1, 26)),
}
RANGES: dict[int, dict[str, Range]] = {
    number: {key: Range(label, *spans[number - 1], unit=unit) for key, (label, unit, *spans) in _TABLE_5.items()}
    for number in TEST_NRMSE
}
_PLAINLY_WRONG = 1.0  # about a tenth of a usual peak, and several times the networks' error


@dataclass(frozen=True)
class ContainerHull:
    """Particulars at the design draft. The centre of buoyancy is measured from the aft perpendicular."""

    lpp_m: float
    beam_m: float
    draft_m: float
    volume_m3: float
    lcb_m: float
    block_coefficient: float
    prismatic_coefficient: float
    pitch_gyradius_m: float

    def __post_init__(self) -> None:
        require_possible(
            (Range("Length", 10, 500, "m"), self.lpp_m),
            (Range("Beam", 2, 90, "m"), self.beam_m),
            (Range("Draft", 0.5, 30, "m"), self.draft_m),
            (Range("Block coefficient", 0.3, 1), self.block_coefficient),
        )
        require_possible(
            (Range("Displaced volume", 1, self.lpp_m * self.beam_m * self.draft_m, "m³"), self.volume_m3),
            (Range("Centre of buoyancy", 1, self.lpp_m, "m"), self.lcb_m),
            (Range("Prismatic coefficient", self.block_coefficient, 1), self.prismatic_coefficient),
            (Range("Pitch radius of gyration", 1, self.lpp_m / 2, "m"), self.pitch_gyradius_m),
        )

    @property
    def size_class(self) -> int:
        """The class whose lengths hold the ship's, or else the nearest."""
        lengths = {number: ranges["lpp_m"] for number, ranges in RANGES.items()}
        return min(lengths, key=lambda number: max(lengths[number].low - self.lpp_m, self.lpp_m - lengths[number].high))

    @property
    def speed_range(self) -> Range:
        return RANGES[self.size_class]["speed_kn"]

    @property
    def frequencies_rad_s(self) -> Array:
        return np.geomspace(FREQUENCY.low, 200, 400)

    def network_output(self, omega_rad_s: ArrayLike, speed_kn: ArrayLike) -> Array:
        """Martić et al.'s network as published: principal components of the inputs, then one layer of tanh neurons.

        The output can be negative. The arguments broadcast.
        """
        network = _network(self.size_class)
        hidden = np.tanh(
            self._components(omega_rad_s, speed_kn) @ network["hidden_weights"].T + network["hidden_biases"]
        )
        output = hidden @ network["output_weights"] + network["output_bias"]
        return network["output_scale"] * network["output_half_range"] * (output + 1)

    def coefficient(self, omega_rad_s: ArrayLike, speed_kn: ArrayLike) -> Array:
        """R/(ρ g ζ² B²/L) by the network: never negative, and constant beyond the frequencies that it learned."""
        return np.maximum(self.network_output(np.clip(floats(omega_rad_s), FREQUENCY.low, FREQUENCY.high), speed_kn), 0)

    def warnings(self, ignore: Collection[str] = ()) -> list[str]:
        """A sentence for each particular outside its class's range, but for the fields in `ignore`."""
        ranges = RANGES[self.size_class]
        keys = [spec.name for spec in fields(self) if spec.name not in ("lpp_m", *ignore)]
        outside = range_warnings(*((ranges[key], getattr(self, key)) for key in keys))
        if ranges["lpp_m"].holds(self.lpp_m):
            return outside
        classes = ", ".join(str(other["lpp_m"]) for other in RANGES.values())
        return [f"Length {self.lpp_m:g} m is outside the range of every class: {classes}.", *outside]

    def breakdown(self, speed_kn: float) -> str | None:
        """A warning if the network's curve is plainly wrong, as it can be even when each particular is in range."""
        output = self.network_output(np.linspace(FREQUENCY.low, FREQUENCY.high, 29), speed_kn)
        if output.min() < -_PLAINLY_WRONG:
            return f"The network fails for this hull at {speed_kn:g} kn: its coefficient falls to {output.min():.1f}."
        if output[0] > _PLAINLY_WRONG:
            return (
                f"The network fails for this hull at {speed_kn:g} kn: its coefficient is {output[0]:.1f} "
                "in very long waves, where it should be 0."
            )
        return None

    def _components(self, omega_rad_s: ArrayLike, speed_kn: ArrayLike) -> Array:
        network, (*form, gyradius_m) = _network(self.size_class), astuple(self)
        inputs = np.stack(np.broadcast_arrays(*form, floats(speed_kn), gyradius_m, floats(omega_rad_s)), axis=-1)
        standard = (inputs - network["input_means"]) / network["input_deviations"]
        half_ranges = network["component_ranges"] / (1 if self.size_class == 1 else 2)
        return (standard @ network["components"].T - network["component_middles"]) / half_ranges


@cache
def _network(size_class: int) -> dict[str, Array]:
    networks = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return {name: np.array(values) for name, values in networks[f"class_{size_class}"].items()}


KCS = ContainerHull(230, 32.2, 10.8, 52_030, 111.596, 0.651, 0.661, 57.5)
