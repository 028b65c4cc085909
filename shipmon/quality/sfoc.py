"""A ship's own curve of specific fuel oil consumption (SFOC) against load, from its logged power and fuel."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_DAY

_LOAD_STEP = 0.2  # in ln(load), between knots
_MIN_RECORDS_AT_A_KNOT = 5
# Bounds on d ln(SFOC) / d ln(load), so that a faulty meter cannot pass for the engine's curve. A judgement: on eight
# real container ships, SFOC climbs steeply only under a fifth of the rated power, and is nearly level above.
_SLOPE_RANGE = (-0.5, 0.15)
_LEVEL_DAYS, _SWEEPS = 30, 8
_MOST_RECORDS = 10_000


@dataclass(frozen=True)
class SfocCurve:
    """ln(SFOC / stated SFOC), piecewise linear in ln(load).

    Its arguments are the metered power and the power that the fuel gives at the stated SFOC. Their geometric mean is
    the load: with either alone, that meter's noise would show as a slope.
    """

    log_load: np.ndarray
    log_ratio: np.ndarray

    @classmethod
    def fit(cls, engine_kw: np.ndarray, fuel_kw: np.ndarray, time_us: np.ndarray) -> "SfocCurve":
        """By median polish over load and month, so that a meter that shifts in time does not bend the curve."""
        rows = np.flatnonzero((engine_kw > 0) & (fuel_kw > 0))
        if not len(rows):
            return cls(np.zeros(1), np.zeros(1))
        rows = rows[:: len(rows) // _MOST_RECORDS + 1]
        log_load, log_ratio = _logarithms(engine_kw[rows], fuel_kw[rows])
        month, level = time_us[rows] // (_LEVEL_DAYS * US_PER_DAY), np.zeros(len(rows))
        for _ in range(_SWEEPS):
            knots, shape = _shape(log_load, log_ratio - level)
            residual = log_ratio - np.interp(log_load, knots, shape)
            level = pd.Series(residual).groupby(month).transform("median").to_numpy()
        return cls(knots, shape + np.median(residual))

    def log_excess(self, engine_kw: np.ndarray, fuel_kw: np.ndarray) -> np.ndarray:
        """ln(fuel burnt / fuel that the curve gives for the power); NaN unless both are above zero."""
        log_load, log_ratio = _logarithms(engine_kw, fuel_kw)
        return log_ratio - np.interp(log_load, self.log_load, self.log_ratio)


def log_excess_fuel(engine_kw: np.ndarray, fuel_kw: np.ndarray, time_us: np.ndarray) -> np.ndarray:
    """Each record's `SfocCurve.log_excess`, on the curve of these same records."""
    return SfocCurve.fit(engine_kw, fuel_kw, time_us).log_excess(engine_kw, fuel_kw)


def _logarithms(engine_kw: np.ndarray, fuel_kw: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    engine, fuel = (np.log(np.where(kw > 0, kw, np.nan)) for kw in (engine_kw, fuel_kw))
    return (engine + fuel) / 2, fuel - engine


def _shape(log_load: np.ndarray, log_ratio: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The knots, and the curve's rise from the first: medians in bins of load, joined by bounded slopes."""
    bins = pd.DataFrame({"load": log_load, "ratio": log_ratio}).groupby(log_load // _LOAD_STEP)
    sizes = bins.size()
    knots, medians = bins.median()[sizes >= min(_MIN_RECORDS_AT_A_KNOT, sizes.max())].to_numpy().T
    rises = np.clip(np.diff(medians), *np.multiply.outer(_SLOPE_RANGE, np.diff(knots)))
    return knots, np.append(0, np.cumsum(rises))
