"""What the wave methods take: a hull, how it sails, and the sea."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from shipmon.physics.basics import GRAVITY_MS2, SEA_WATER_KG_M3, Array, floats, froude_number, off_bow_deg

HEAD_SEAS_DEG = 45.0
PERIOD_LIMITS_S = (0.5, 40.0)  # wider than any sea; they keep the look-up tables finite


@dataclass(frozen=True)
class Hull:
    """Entrance and run reach from each end to 99 % of the beam. The pitch radius of gyration is over Lpp."""

    lpp_m: float
    beam_m: float
    block_coefficient: float
    entrance_length_m: float
    run_length_m: float
    pitch_gyradius: float = 0.25


class Sailing(NamedTuple):
    """Speed through water and drafts, as numbers or as one finite value for each record."""

    speed_ms: ArrayLike
    draft_fore_m: ArrayLike
    draft_aft_m: ArrayLike

    def froude(self, lpp_m: float, gravity_ms2: float = GRAVITY_MS2) -> Array:
        """The Froude number. Going astern counts as lying still."""
        return froude_number(np.maximum(floats(self.speed_ms), 0), lpp_m, gravity_ms2)

    @property
    def mean_draft_m(self) -> Array:
        return (floats(self.draft_fore_m) + floats(self.draft_aft_m)) / 2


class Sea(NamedTuple):
    """An irregular sea: significant height, peak period and mean angle off the bow; γ = 1 is Pierson–Moskowitz."""

    height_m: ArrayLike
    peak_period_s: ArrayLike
    angle_deg: ArrayLike
    gamma: float = 1.0

    @property
    def peak_rad_s(self) -> Array:
        return 2 * np.pi / np.clip(floats(self.peak_period_s), *PERIOD_LIMITS_S)


def in_head_seas(angle_deg: ArrayLike) -> Array:
    """Whether waves come from within 45° of the bow, the sector to which ITTC limits STAwave."""
    return off_bow_deg(angle_deg) <= HEAD_SEAS_DEG + 1e-9


def mean_newton_from_coefficient(
    coefficient: ArrayLike, height_m: ArrayLike, lpp_m: float, beam_m: float, gravity_ms2: float = GRAVITY_MS2
) -> Array:
    """Mean resistance 2 ρ g (B²/L) ∫ C S dω, from the coefficient's mean over the spectrum."""
    return (SEA_WATER_KG_M3 * gravity_ms2 * beam_m**2 / lpp_m / 8) * floats(height_m) ** 2 * floats(coefficient)
