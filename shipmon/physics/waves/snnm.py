"""The SNNM formula of Liu and Papanikolaou (2020), refitted by Mittendorf et al. (2022), in regular waves.

The coefficient is a reflection term plus a motion term. Here frequency is Ω = ω·√(L/g), drafts are over L, and a wave
angle α is given by its cosine. Each term is the product of a *size*, which does not depend on frequency, and a *shape*,
which does, so that `snnm_mean` can average the shapes over a spectrum in advance.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from shipmon.physics.basics import STANDARD_GRAVITY_MS2, Array, floats
from shipmon.physics.coefficients import read_rows
from shipmon.physics.waves.inputs import Hull, Sailing
from shipmon.physics.waves.quadrature import resonance

SLOW_FROUDE = 0.12  # where the papers change their speed factor
# The papers give no limits. These are judgements that keep false records from overflowing the formula.
MAX_FROUDE = 0.6
BEAM_OVER_DRAFT = (1.25, 25.0)  # ln(B/T) divides the motion term
LEAST_TRIM_FACTOR = 0.4  # 4 − x16·θ at 90 % of the trim angle where it changes sign and the formula overflows


class ShipTerms(NamedTuple):
    """The terms that depend on the record but not on the waves."""

    froude: Array
    draft: Array
    trim_factor: Array
    motion_size: Array
    speed_factor: Array
    tuning: Array


@dataclass(frozen=True)
class Formula:
    """One set of constants applied to one hull. `x` is numbered from 1, as in Mittendorf's Table 2."""

    hull: Hull
    x: tuple[float, ...]
    smooth_bow: bool = True
    cuts_off_long_waves: bool = False
    offset: float = 0.0
    gravity_ms2: float = STANDARD_GRAVITY_MS2  # in stern seas large terms cancel, and the fourth digit of g shows

    @property
    def fullness(self) -> float:
        return 0.87 / self.hull.block_coefficient

    @property
    def end_angles_rad(self) -> tuple[float, float]:
        """E1 and E2: the mean half-angles of the entrance and the run."""
        half_beam_m = 0.495 * self.hull.beam_m
        return math.atan(half_beam_m / self.hull.entrance_length_m), math.atan(half_beam_m / self.hull.run_length_m)

    def frequency(self, omega_rad_s: ArrayLike) -> Array:
        """The dimensionless frequency Ω = ω·√(L/g)."""
        return floats(omega_rad_s) * math.sqrt(self.hull.lpp_m / self.gravity_ms2)

    def coefficient(self, omega_rad_s: ArrayLike, angle_deg: ArrayLike, sailing: Sailing) -> Array:
        """C = C_R + C_M (reflection plus motion) in a regular wave. All the arguments broadcast."""
        frequency, ship = self.frequency(omega_rad_s), self.ship(sailing)
        cos = np.cos(np.radians(floats(angle_deg)))
        reflection = sum(
            (steady + moving * frequency) * self.reflection_shape(draft, frequency)
            for draft, steady, moving in self.reflection_sizes(ship, cos)
        )
        ahead, astern = self.motion_sizes(ship, cos)
        motion = ahead + astern * self.stern_shape(2 * ship.froude * frequency, ship.froude)
        return (
            reflection + motion * self.motion_shape(frequency * self.tuning(ship, cos), ship.trim_factor) + self.offset
        )

    def ship(self, sailing: Sailing) -> ShipTerms:
        """The papers' terms that depend on speed and drafts alone, with each input held within its limits."""
        x, hull = self.x, self.hull
        froude = np.minimum(sailing.froude(hull.lpp_m, self.gravity_ms2), MAX_FROUDE)
        deepest_m, trim_rad = self._loading(sailing)
        beam_over_draft = np.clip(hull.beam_m / deepest_m, *BEAM_OVER_DRAFT)
        log_beam_over_draft = np.log(beam_over_draft)
        trim_rad = np.minimum(trim_rad, self.max_trim_rad)
        fast = np.exp(x[9] * np.log(np.maximum(froude, SLOW_FROUDE)) - x[10] * froude)
        form = x[17] * math.cbrt(hull.pitch_gyradius) * (hull.block_coefficient / x[20]) ** x[21]
        shallowness = 1 - x[18] / hull.block_coefficient * (log_beam_over_draft - math.log(x[19]))
        return ShipTerms(
            froude=froude,
            draft=(hull.beam_m / hull.lpp_m) / beam_over_draft,
            trim_factor=4 - x[16] * trim_rad,
            motion_size=x[1] * x[3] * (1 + x[11] * trim_rad) / log_beam_over_draft,
            speed_factor=np.where(froude < SLOW_FROUDE, 0.0072 + x[8] * froude, fast),
            tuning=form / math.sqrt(2 * math.pi) * np.maximum(shallowness, 0.05),
        )

    @property
    def max_trim_rad(self) -> float:
        return (4 - LEAST_TRIM_FACTOR) / self.x[16]

    def is_clamped(self, sailing: Sailing) -> Array:
        """Where trim, draft or speed is beyond what the formula can take, and is taken at the limit instead."""
        deepest_m, trim_rad = self._loading(sailing)
        ratio, speed_ms = self.hull.beam_m / deepest_m, floats(sailing.speed_ms)
        bad_draft = (ratio < BEAM_OVER_DRAFT[0]) | (ratio > BEAM_OVER_DRAFT[1])
        bad_speed = (speed_ms < 0) | (sailing.froude(self.hull.lpp_m) > MAX_FROUDE)
        return (trim_rad > self.max_trim_rad) | bad_draft | bad_speed

    def reflection_sizes(self, ship: ShipTerms, cos: Array) -> list[tuple[Array, Array, Array]]:
        """For the bow and for the stern: the draft that reflects, and a and b in the size a + b·Ω."""
        x, (entrance, run) = self.x, self.end_angles_rad
        sin = np.sqrt(1 - cos * cos)
        on_bow = (cos - math.cos(entrance)) / (1 - math.cos(entrance)) if self.smooth_bow else cos
        exponent = math.log(self.fullness) * on_bow * (cos >= math.cos(entrance))
        scale = x[2] * self.hull.lpp_m / self.hull.beam_m
        bow_scale = scale * np.exp((1 + 4 * np.sqrt(ship.froude)) * exponent)
        bow_steady, bow_moving = _exposed_sides(cos, sin, entrance)
        stern_steady, stern_moving = _exposed_sides(-cos, sin, run, stern=True)
        stern_draft = ship.draft * ((x[28] + np.sqrt(np.abs(cos))) / x[29])
        return [
            (ship.draft, bow_scale * bow_steady, bow_scale * bow_moving * (2 * ship.froude)),
            (stern_draft, -scale * stern_steady, stern_moving * (-2 * scale * ship.froude)),
        ]

    def reflection_shape(self, draft: Array, frequency: Array) -> Array:
        """The draft coefficient aT = 1 − exp[−x26·π·d·(1/λ − 1/(x27·L))], the share that a draft d reflects."""
        shape = -np.expm1(self.x[26] * draft * (np.pi / self.x[27] - frequency**2 / 2))
        return np.maximum(shape, 0) if self.cuts_off_long_waves else shape

    def motion_sizes(self, ship: ShipTerms, cos: Array) -> tuple[Array, Array]:
        """The size of the motion term: one part for head to beam seas, and one that `stern_shape` scales."""
        x, block, gyradius = self.x, self.hull.block_coefficient, self.hull.pitch_gyradius
        forward = np.maximum(cos, 0)
        share_astern = np.maximum(np.arccos(cos) * (2 / np.pi) - 1, 0)
        heading = (1 + 2 * forward) * (1 - share_astern) * (block ** x[4] * (x[5] * gyradius) ** 2 / x[7])
        ahead = heading * np.exp((1 + ship.froude) * (forward * math.log(x[6] / block)))
        astern = share_astern * (block**1.34 * (4 * gyradius) ** 2)
        return ahead * (ship.speed_factor * ship.motion_size), astern * ship.motion_size

    def tuning(self, ship: ShipTerms, cos: Array) -> Array:
        """w/Ω, where w is the papers' ratio of the wave's frequency to that at which the ship's motions resonate."""
        x = self.x
        by_speed = ship.froude * (x[23] - x[22] * ship.froude)
        return ship.tuning * (by_speed * np.abs(cos) + (12 + 2 * cos * cos) * (x[24] / x[25]))

    def motion_shape(self, ratio: Array, trim_factor: Array) -> Array:
        """The resonance curve P(w; b1, d1), whose constants differ below and above w = 1."""
        x, slenderness = self.x, self.hull.lpp_m / self.hull.beam_m
        rising = x[14] * (slenderness * self.hull.block_coefficient) ** -x[15]
        falling = -x[14] * slenderness ** -x[15] * trim_factor
        return resonance(ratio, np.where(ratio < 1, x[12], -x[13]), np.where(ratio < 1, rising, falling))

    def stern_shape(self, overtaking: Array, froude: Array, jump_width: Array | float = 0.0) -> Array:
        """Z in following seas, where `overtaking` is the ship's speed over the waves' group speed.

        Z jumps where the relative Froude number is 0.12. A quadrature passes its step in ln Ω as `jump_width`,
        to get the mean across the step that holds the jump.
        """
        wave_froude = froude / np.maximum(overtaking, 1)
        relative = froude - wave_froude
        slow = 0.0072 * np.minimum(2 * overtaking - 1, 1) + self.x[8] * relative
        fast = relative * np.sqrt(relative) * np.exp((math.log(self.fullness) - 3.5) * relative)
        share_fast = np.clip(0.5 + (relative - SLOW_FROUDE) / (jump_width * wave_froude + 1e-15), 0, 1)
        return self.fullness * (slow + share_fast * (fast - slow))

    def _loading(self, sailing: Sailing) -> tuple[Array, Array]:
        fore, aft = floats(sailing.draft_fore_m), floats(sailing.draft_aft_m)
        return np.maximum(np.maximum(fore, aft), 1e-9), np.arctan(np.abs(aft - fore) / self.hull.lpp_m)


def constants(column: str) -> tuple[float, ...]:
    """A published parameter vector, numbered from 1."""
    return (0.0, *(float(row[column]) for row in read_rows("mittendorf-parameters") if row[column]))


def _exposed_sides(cos: Array, sin: Array, half_angle: float, *, stern: bool = False) -> tuple[Array, Array]:
    """Σ sin²φ and Σ (cos α − cos E cos φ) over the sides of one end that the waves reach.

    `cos` is that of the wave angle as seen from that end.
    """
    end_cos, end_sin = math.cos(half_angle), math.sin(half_angle)
    weather, lee = cos >= -end_cos, cos >= end_cos
    # cos φ on the two sides; at the stern φ is measured from the other end of the ship.
    weather_cos, lee_cos = end_cos * cos - end_sin * sin, end_cos * cos + end_sin * sin
    steady = weather * (1 - weather_cos**2) + lee * (1 - lee_cos**2)
    moving = weather * (cos - end_cos * weather_cos) + lee * (cos - end_cos * lee_cos)
    return steady, -moving if stern else moving
