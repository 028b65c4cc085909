"""Mittendorf, Nielsen, Bingham and Liu (2022): Liu's formula refitted to tank tests, with a 90 % interval."""

import numpy as np

from shipmon.physics.basics import Array
from shipmon.physics.waves.inputs import Hull, Sailing, Sea
from shipmon.physics.waves.snnm import Formula, constants
from shipmon.physics.waves.snnm_mean import mean_newton

BLUNT_BLOCK = 0.70
CURVE_OFFSETS = {"mean": 0.0, "upper": 0.19967, "lower": -0.19967}


def formula(hull: Hull, curve: str = "mean", *, smooth_bow: bool = True) -> Formula:
    """The SNNM formula for this hull, with Mittendorf et al.'s constants for the mean, upper or lower curve.

    The design block coefficient chooses the slender or the blunt set, so no ship changes set with its loading.
    """
    form = "blunt" if hull.block_coefficient >= BLUNT_BLOCK else "slender"
    return Formula(hull, constants(f"{form}_{curve}"), smooth_bow, offset=CURVE_OFFSETS[curve])


def band_newton(
    hull: Hull, sailing: Sailing, sea: Sea, spreading: int | None = None, *, smooth_bow: bool = True
) -> tuple[Array, Array]:
    """Mittendorf et al.'s 90 % interval: the least and greatest mean of the three curves, which sometimes cross."""
    curves = [
        mean_newton(formula(hull, name, smooth_bow=smooth_bow), sailing, sea, spreading) for name in CURVE_OFFSETS
    ]
    return np.min(curves, axis=0), np.max(curves, axis=0)
