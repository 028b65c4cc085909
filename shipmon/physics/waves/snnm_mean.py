"""Liu's and Mittendorf's mean resistance in irregular seas, without an integral for each record.

The mean of each frequency shape over the spectrum depends on two to four ratios, so it is tabulated on those. All
that jumps (Fr = 0.12, the bow angle, the ends' shadows) is in the terms' sizes, which are computed exactly.
"""

import math
from functools import lru_cache

import numpy as np

from shipmon.physics.basics import GRAVITY_MS2, Array, floats, off_bow_deg
from shipmon.physics.waves.inputs import Sailing, Sea, mean_newton_from_coefficient
from shipmon.physics.waves.quadrature import RESONANCE_LOG_STEPS, RESONANCE_RATIOS, directions, spectrum_weights
from shipmon.physics.waves.snnm import Formula, Ship
from shipmon.physics.waves.table import Table, squeeze, unsqueeze

_BATCH = 16_384  # values worked on at once: few enough to stay in the processor's cache
_LOG_STEP = 0.02
_FREQUENCIES = np.exp(np.arange(-170, 430) * _LOG_STEP)


def mean_newton(formula: Formula, sailing: Sailing, sea: Sea, spreading: int | None = None) -> Array:
    """Mean resistance: long-crested, or short-crested with the exponent s of a cos^(2s) `spreading`."""
    hull, means = formula.hull, _means(formula, sea.gamma)
    columns = np.broadcast_arrays(*map(floats, sailing), floats(sea.peak_period_s), floats(sea.angle_deg))
    speed, fore, aft, period, angle = (column.ravel() for column in columns)
    entrance, run = formula.end_angles_rad
    spread = spreading and directions((entrance, run, np.pi / 2, np.pi - run, np.pi - entrance), spreading)
    batch = 2 * _BATCH // len(spread.angles_rad) if spread else _BATCH
    result = np.empty(len(speed))
    for start in range(0, len(speed), batch):
        rows = slice(start, start + batch)
        ship = formula.ship(Sailing(speed[rows], fore[rows], aft[rows]))
        peak = sea._replace(peak_period_s=period[rows]).peak_rad_s * math.sqrt(hull.lpp_m / GRAVITY_MS2)
        if spread:
            by_angle = means.coefficient(ship, peak, np.cos(spread.angles_rad)[:, None])
            result[rows] = spread.mean(by_angle, off_bow_deg(angle[rows]))
        else:
            result[rows] = means.coefficient(ship, peak, np.cos(np.radians(angle[rows])))
    return mean_newton_from_coefficient(result.reshape(columns[0].shape), sea.height_m, hull.lpp_m, hull.beam_m)


class _Means:
    """A formula's frequency shapes, averaged over one kind of spectrum."""

    def __init__(self, formula: Formula, gamma: float) -> None:
        self._formula, self._gamma = formula, gamma
        self._offset = formula.offset * spectrum_weights(_FREQUENCIES, _LOG_STEP, np.ones(1), gamma).sum()
        self._reflection = Table(lambda *axes: self._mean_reflection(*axes, power=0), [0.04, 0.0125])
        self._reflection_moment = Table(lambda *axes: self._mean_reflection(*axes, power=1), [0.04, 0.0125])
        self._motion = Table(self._mean_motion, [1 / 100, 1 / 640])
        self._stern_motion = Table(self._mean_stern_motion, [1 / 16, 1 / 50, 1 / 128, 1 / 320])

    def coefficient(self, ship: Ship, peak: Array, cos: Array) -> Array:
        """The mean coefficient in a long-crested sea whose spectrum peaks at Ω = `peak`."""
        formula, log_peak = self._formula, np.log(peak)
        total = self._offset
        for draft, steady, moving in formula.reflection_sizes(ship, cos):
            at = np.log(draft), log_peak
            total = total + steady * self._reflection(*at) + moving * (peak * self._reflection_moment(*at))

        ahead, astern = formula.motion_sizes(ship, cos)
        tuning, width = formula.tuning(ship, cos), 1 / np.sqrt(ship.trim_factor)
        peak_ratio = squeeze(peak * tuning)
        total += ahead * self._motion(width, peak_ratio)

        following = np.flatnonzero(astern)
        record, tuning = following % len(peak), tuning.take(following)
        overtaking = squeeze(2 * ship.froude[record] / tuning)
        stern = self._stern_motion(width[record], tuning, overtaking, peak_ratio.take(following))
        total.ravel()[following] += astern.take(following) * stern
        return total

    def _mean_reflection(self, log_drafts: Array, log_peaks: Array, power: int) -> Array:
        """The mean of aT·(Ω/Ωp)^power."""
        peaks = np.exp(log_peaks)
        shapes = self._formula.reflection_shape(np.exp(log_drafts)[:, None], _FREQUENCIES) * _FREQUENCIES**power
        return shapes @ spectrum_weights(_FREQUENCIES, _LOG_STEP, peaks, self._gamma) / peaks**power

    def _mean_motion(self, widths: Array, peak_ratios: Array) -> Array:
        return self._resonances(widths) @ self._resonance_weights(peak_ratios)

    def _mean_stern_motion(self, widths: Array, tunings: Array, overtakings: Array, peak_ratios: Array) -> Array:
        """The mean of Z·P, where `overtakings` holds at the resonant frequency."""
        overtaking = unsqueeze(overtakings)[:, None]
        froude = np.clip(overtaking * tunings[:, None, None] / 2, 0, 2)
        shapes = self._formula.stern_shape(overtaking * RESONANCE_RATIOS, froude, RESONANCE_LOG_STEPS)
        weights = self._resonance_weights(peak_ratios)
        rows = shapes.reshape(-1, len(RESONANCE_RATIOS))
        means = [(rows @ (shape[:, None] * weights)).astype(np.float32) for shape in self._resonances(widths)]
        return np.reshape(means, (len(widths), len(tunings), len(overtakings), len(peak_ratios)))

    def _resonances(self, widths: Array) -> Array:
        """P [width, ratio]. Its mean grows almost linearly with the width 1/√(4 − x16·θ)."""
        return self._formula.motion_shape(RESONANCE_RATIOS, 1 / widths[:, None] ** 2)

    def _resonance_weights(self, peak_ratios: Array) -> Array:
        return spectrum_weights(RESONANCE_RATIOS, RESONANCE_LOG_STEPS, unsqueeze(peak_ratios), self._gamma)


_means = lru_cache(maxsize=8)(_Means)
