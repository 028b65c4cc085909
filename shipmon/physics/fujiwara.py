"""Fujiwara's regression (2006) for the wind resistance coefficient, as ITTC and ISO 15016 give it."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from shipmon.physics.basics import Array, floats, off_bow_deg

_BLEND_FROM_DEG, _BLEND_TO_DEG = 80.0, 100.0


@dataclass(frozen=True)
class Windage:
    """A ship's shape above water, as numbers or as one value for each record."""

    loa_m: float
    beam_m: float
    frontal_area_m2: float | Array
    lateral_area_m2: float | Array
    superstructure_area_m2: float | Array
    lateral_centroid_forward_m: float | Array
    lateral_centroid_height_m: float | Array
    bridge_height_m: float | Array

    def raised(self, rise_m: ArrayLike) -> "Windage":
        """The same ship floating `rise_m` higher, which bares a strip of wall-sided hull (as ISO 19030 does)."""
        heights = (
            self.frontal_area_m2 / self.beam_m,
            self.lateral_area_m2 / self.loa_m,
            self.lateral_centroid_height_m,
            self.bridge_height_m,
        )
        rise = np.maximum(floats(rise_m), -0.5 * np.hstack(heights).min())  # a false draft must not sink the ship
        lateral = self.lateral_area_m2 + self.loa_m * rise
        moment = self.lateral_area_m2 * (self.lateral_centroid_height_m + rise) + 0.5 * self.loa_m * rise**2
        return replace(
            self,
            frontal_area_m2=self.frontal_area_m2 + self.beam_m * rise,
            lateral_area_m2=lateral,
            lateral_centroid_forward_m=self.lateral_centroid_forward_m * self.lateral_area_m2 / lateral,
            lateral_centroid_height_m=moment / lateral,
            bridge_height_m=self.bridge_height_m + rise,
        )


def coefficient(angle_deg: ArrayLike, ship: Windage) -> Array:
    """C_AA for relative wind from this angle, by Fujiwara (2006); positive is drag.

    C_AA = C_LF·cos ψ + C_XLI·(sin ψ − ½·sin ψ·cos²ψ)·sin ψ·cos ψ + C_ALF·sin ψ·cos³ψ. The regressions for wind ahead
    and astern do not meet at 90°, so C_AA is interpolated linearly between 80° and 100°, as in ITTC's procedure.
    """
    angle = off_bow_deg(angle_deg)
    ahead = _combine(np.minimum(angle, _BLEND_FROM_DEG), *_terms_ahead(ship))
    astern = _combine(np.maximum(angle, _BLEND_TO_DEG), *_terms_astern(ship))
    share_astern = np.clip((angle - _BLEND_FROM_DEG) / (_BLEND_TO_DEG - _BLEND_FROM_DEG), 0, 1)
    return ahead + share_astern * (astern - ahead)


def _combine(angle_deg: Array, flow: float | Array, lift: float | Array, end: float | Array) -> Array:
    sin, cos = np.sin(np.radians(angle_deg)), np.cos(np.radians(angle_deg))
    return cos * (flow + lift * sin**2 * (1 - 0.5 * cos**2) + end * sin * cos**2)


def _terms_ahead(ship: Windage) -> tuple[float | Array, ...]:
    """C_LF, C_XLI and C_ALF forward of the beam."""
    length, beam, front, side = ship.loa_m, ship.beam_m, ship.frontal_area_m2, ship.lateral_area_m2
    return (
        0.922 - 0.507 * side / (length * beam) - 1.162 * ship.lateral_centroid_forward_m / length,
        -0.458 + (-3.245 * side / length + 2.313 * front / beam) / ship.bridge_height_m,
        0.585 + 0.906 * ship.superstructure_area_m2 / side - 3.239 * beam / length,
    )


def _terms_astern(ship: Windage) -> tuple[float | Array, ...]:
    """C_LF, C_XLI and C_ALF abaft the beam."""
    length, beam, front, side = ship.loa_m, ship.beam_m, ship.frontal_area_m2, ship.lateral_area_m2
    return (
        -0.018
        + (5.091 * beam - 10.367 * ship.lateral_centroid_height_m) / length
        + 3.011 * ship.superstructure_area_m2 / length**2
        + 0.341 * front / beam**2,
        1.901
        + (-12.727 * side / length + 5.481 * front / beam) / ship.bridge_height_m
        - 24.407 * front / side
        + 40.310 * beam / length,
        0.314 + 1.117 * ship.superstructure_area_m2 / side,
    )
