"""Means over a wave spectrum, and over the directions of a short-crested sea."""

from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.polynomial import legendre

from shipmon.physics.basics import Array
from shipmon.physics.spectra import WIND_SEA_SPREADING, spreading, unit_spectrum

# Frequencies over the resonant one, from 0.01 to 900: dense at the resonance, sparse in the tails.
_STRETCHED = np.arange(-170, 191) * 0.02
RESONANCE_RATIOS = np.exp(0.3 * np.sinh(_STRETCHED))
RESONANCE_LOG_STEPS = 0.3 * np.cosh(_STRETCHED) * 0.02

_MEAN_ANGLES = 721
_FINE_NODES = 48


def spectrum_weights(frequencies: Array, log_steps: Array | float, peaks: Array, gamma: float) -> Array:
    """Weights [frequency, peak] that turn a function of frequency into its mean over each spectrum."""
    ratio = frequencies[:, None] / peaks
    return 16 * unit_spectrum(ratio, gamma) * ratio * np.reshape(log_steps, (-1, 1))


def resonance(ratio: Array, power: float | Array, sharpness: float | Array) -> Array:
    """The resonance curve of STAwave-2 and SNNM: P(w; b, d) = w^b · exp[(b/d)(1 − w^d)], which is 1 at w = 1."""
    log_ratio = np.log(np.maximum(ratio, 1e-30))
    return np.exp(np.maximum(power * (log_ratio - np.expm1(sharpness * log_ratio) / sharpness), -60))


class Directions:
    """Fixed wave angles from 0 to π, and the weights that give a spread sea's mean from the values at them.

    A method is smooth between its `corners_rad`, so each stretch between two gets its own Gauss nodes. The weights
    integrate the polynomial through those nodes against the spreading function, which may then be of any width.
    """

    def __init__(self, corners_rad: tuple[float, ...], exponent: int) -> None:
        spacing_rad, fewest = (np.radians(14), 3) if exponent == WIND_SEA_SPREADING else (np.radians(5), 4)
        means = np.linspace(0, np.pi, _MEAN_ANGLES)[:, None]
        fine, fine_weights = legendre.leggauss(_FINE_NODES)
        angles, weights = [], []
        for low, high in pairwise(sorted({0.0, *corners_rad, np.pi})):
            middle, half = (low + high) / 2, (high - low) / 2
            nodes = legendre.leggauss(max(fewest, int(np.ceil(2 * half / spacing_rad))))[0]
            degree = len(nodes) - 1
            basis = legendre.legvander(fine, degree) @ np.linalg.inv(legendre.legvander(nodes, degree))
            fine_angles = middle + half * fine
            both_sides = spreading(fine_angles - means, exponent) + spreading(fine_angles + means, exponent)
            angles.append(middle + half * nodes)
            weights.append((both_sides * half * fine_weights) @ basis)
        self.angles_rad = np.concatenate(angles)
        self._weights = np.hstack(weights)

    def mean(self, values: Array, mean_angle_deg: Array) -> Array:
        """The spread mean, from `values` [angle, record] and each record's mean angle off the bow (0°–180°)."""
        position = mean_angle_deg * ((_MEAN_ANGLES - 1) / 180)
        row = np.minimum(position.astype(np.intp), _MEAN_ANGLES - 2)
        below, above = (np.einsum("ra,ar->r", self._weights[at], values) for at in (row, row + 1))
        return below + (position - row) * (above - below)


directions = lru_cache(maxsize=32)(Directions)
