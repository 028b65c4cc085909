"""Liu's and Mittendorf's mean resistance in irregular seas, without an integral for each record.

The mean of each frequency shape over the spectrum depends on two to four ratios, so it is tabulated on those. All
that jumps (Fr = 0.12, the bow angle, the ends' shadows) is in the terms' sizes, which are computed exactly.
"""

from functools import lru_cache

import numpy as np

from shipmon.physics.basics import Array, floats, off_bow_deg
from shipmon.physics.waves.inputs import Sailing, Sea, mean_newton_from_coefficient
from shipmon.physics.waves.quadrature import RESONANCE_LOG_STEPS, RESONANCE_RATIOS, directions, spectrum_weights
from shipmon.physics.waves.snnm import Formula, ShipTerms
from shipmon.physics.waves.table import LookupTable, squeeze, unsqueeze

_BATCH = 16_384  # values worked on at once: few enough to stay in the processor's cache
_ABEAM_RAD = tuple(np.radians([84, 90, 96]))  # the stern's draft has a cusp at 90°, which needs short stretches
_LOG_STEP = 0.02
_FREQUENCIES = np.exp(np.arange(-170, 430) * _LOG_STEP)


def mean_newton(formula: Formula, sailing: Sailing, sea: Sea, spreading: int | None = None) -> Array:
    """Mean resistance 2·ρ·g·(B²/L)·∫ C·S dω in an irregular sea, with C by Liu's or Mittendorf's formula.

    The sea is long-crested, or short-crested with the exponent s of a cos^(2s) `spreading`.
    """
    hull, means = formula.hull, tabulated_means(formula, sea.gamma)
    columns = np.broadcast_arrays(*map(floats, sailing), floats(sea.peak_period_s), floats(sea.angle_deg))
    speed, fore, aft, period, angle = (column.ravel() for column in columns)
    entrance, run = formula.end_angles_rad
    spread = directions((entrance, run, *_ABEAM_RAD, np.pi - run, np.pi - entrance), spreading) if spreading else None
    batch = 2 * _BATCH // len(spread.angles_rad) if spread else _BATCH
    result = np.empty(len(speed))
    for start in range(0, len(speed), batch):
        rows = slice(start, start + batch)
        ship = formula.ship(Sailing(speed[rows], fore[rows], aft[rows]))
        peak = formula.frequency(sea._replace(peak_period_s=period[rows]).peak_rad_s)
        if spread:
            by_angle = means.coefficient(ship, peak, np.cos(spread.angles_rad)[:, None])
            result[rows] = spread.mean(by_angle, off_bow_deg(angle[rows]))
        else:
            result[rows] = means.coefficient(ship, peak, np.cos(np.radians(angle[rows])))
    return mean_newton_from_coefficient(
        result.reshape(columns[0].shape), sea.height_m, hull.lpp_m, hull.beam_m, formula.gravity_ms2
    )


class _Means:
    """A formula's frequency shapes, averaged over one kind of spectrum."""

    def __init__(self, formula: Formula, gamma: float) -> None:
        self._formula, self._gamma = formula, gamma
        self._offset = formula.offset * spectrum_weights(_FREQUENCIES, _LOG_STEP, np.ones(1), gamma).sum()
        # Steps are set by high stern seas on a large ship, where terms of meganewtons cancel to a few kilonewtons.
        self._reflection = LookupTable(self._mean_reflection, [0.01, 0.005])
        self._motion = LookupTable(self._mean_motion, [0.03, 1 / 1280])
        self._stern_motion = LookupTable(self._mean_stern_motion, [0.1, 1 / 16, 1 / 320, 1 / 512])

    def coefficient(self, ship: ShipTerms, peak: Array, cos: Array) -> Array:
        """The mean coefficient in a long-crested sea whose spectrum peaks at Ω = `peak`."""
        formula, log_peak = self._formula, np.log(peak)
        total = self._offset
        for draft, steady, moving in formula.reflection_sizes(ship, cos):
            means = self._reflection(np.log(draft), log_peak)
            total = total + steady * means.real + moving * means.imag

        ahead, astern = formula.motion_sizes(ship, cos)
        tuning, log_trim = formula.tuning(ship, cos), np.log(ship.trim_factor)
        peak_ratio = squeeze(peak * tuning)
        total += ahead * self._motion(log_trim, peak_ratio)

        following = np.flatnonzero(astern)
        record, tuning = following % len(peak), tuning.take(following)
        overtaking = squeeze(2 * ship.froude[record] / tuning)
        stern = self._stern_motion(log_trim[record], tuning, overtaking, peak_ratio.take(following))
        total.ravel()[following] += astern.take(following) * stern
        return total

    def _mean_reflection(self, log_drafts: Array, log_peaks: Array) -> Array:
        """The means of aT and of aT·Ω, packed as one complex number so that one look-up finds both."""
        shapes = self._formula.reflection_shape(np.exp(log_drafts)[:, None], _FREQUENCIES)
        weights = spectrum_weights(_FREQUENCIES, _LOG_STEP, np.exp(log_peaks), self._gamma)
        return shapes @ weights + 1j * ((shapes * _FREQUENCIES) @ weights)

    def _mean_motion(self, log_trims: Array, peak_ratios: Array) -> Array:
        return self._resonances(log_trims) @ self._resonance_weights(peak_ratios)

    def _mean_stern_motion(self, log_trims: Array, tunings: Array, overtakings: Array, peak_ratios: Array) -> Array:
        """The mean of Z·P, where `overtakings` holds at the resonant frequency."""
        overtaking = unsqueeze(overtakings)[:, None]
        froude = np.clip(overtaking * tunings[:, None, None] / 2, 0, 2)
        shapes = self._formula.stern_shape(overtaking * RESONANCE_RATIOS, froude, RESONANCE_LOG_STEPS)
        weights = self._resonance_weights(peak_ratios)
        rows = shapes.reshape(-1, len(RESONANCE_RATIOS))
        means = np.empty((len(log_trims), len(rows), len(peak_ratios)), np.float32)
        for at, shape in enumerate(self._resonances(log_trims)):
            means[at] = rows @ (shape[:, None] * weights)
        return means.reshape(len(log_trims), len(tunings), len(overtakings), len(peak_ratios))

    def _resonances(self, log_trims: Array) -> Array:
        """P [trim, ratio], from the logarithm of the trim factor 4 − x16·θ."""
        return self._formula.motion_shape(RESONANCE_RATIOS, np.exp(log_trims)[:, None])

    def _resonance_weights(self, peak_ratios: Array) -> Array:
        return spectrum_weights(RESONANCE_RATIOS, RESONANCE_LOG_STEPS, unsqueeze(peak_ratios), self._gamma)


tabulated_means = lru_cache(maxsize=8)(_Means)
