"""The calm-water part: ln P as a sum of terms in speed, draft, trim, depth and water temperature.

The curve starts from the cube law, or the sea trial's slope. The coefficients in speed are changes to its local
exponent, bounded so that it stays at or above `LEAST_EXPONENT`, and they act only over the speeds that the ship has
sailed. Every other term is free of speed or rises with it, so power rises with speed whatever the data say.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.constants import CUBE_LAW, MS_PER_KN
from shipmon.history import TrialCurve
from shipmon.models.base import ModelContext, column
from shipmon.physics.basics import GRAVITY_MS2
from shipmon.stats.priors import Prior, correlated, independent, join, linear_basis, matern32, per_loading

LEAST_EXPONENT = 1.0
_KNOTS = np.arange(-8, 5) * 0.125  # ln of speed over the usual speed
SPEED_TERMS = slice(1, 2 + 2 * (len(_KNOTS) + 1))  # their place in the design
_DRAFT_KNOTS = np.linspace(0, 1, 5)
_AMPLE_ORDERS = 0.2  # the standard deviation of ordered ln P from which the data alone set the curve
_SLOWEST_KN = 1e-6
_ASSUMED_DRAFT_M = 9.0  # only to judge a depth by, when nothing tells the draft


@dataclass(frozen=True)
class CalmTerms:
    """The ship's usual state, from which the terms are measured. What it does not log has no effect.

    `freedom`, up to 1, is how far the data may bend the curve, and how far they may part the light and the deep one.
    """

    speed_kn: float
    power_kw: float
    draft_m: float
    light_m: float
    deep_m: float
    logs_draft: bool
    usual_trim_m: tuple[float, float]
    trim_reach_m: float
    water_temp_c: float | None
    expected_exponents: np.ndarray
    seen_light: tuple[float, float]
    seen_deep: tuple[float, float]
    freedom: tuple[float, float]

    @classmethod
    def of(cls, blocks: pd.DataFrame, context: ModelContext) -> "CalmTerms":
        draft, temp = column(blocks, "draft_mean_m"), column(blocks, "water_temp_c")
        logs_draft = bool(np.isfinite(draft).any())
        if logs_draft:
            light, usual, deep = np.nanquantile(draft, [0.02, 0.5, 0.98])
        else:
            light = usual = deep = context.particulars.vessel.design_draft_m or _ASSUMED_DRAFT_M
        light, deep = min(light, 0.95 * usual), max(deep, 1.05 * usual)
        usual_trim, reach = _usual_trim(_trim_m(blocks), linear_basis(draft, np.array([light, deep])))
        speed_kn = float(blocks["stw_kn"].median())
        ratio = np.clip(np.log(column(blocks, "stw_kn") / speed_kn), _KNOTS[0], _KNOTS[-1])
        is_deep = draft > (light + deep) / 2
        return cls(
            speed_kn=speed_kn,
            power_kw=float(blocks["power_kw"].median()),
            draft_m=float(usual),
            light_m=float(light),
            deep_m=float(deep),
            logs_draft=logs_draft,
            usual_trim_m=usual_trim,
            trim_reach_m=reach,
            water_temp_c=float(np.nanmedian(temp)) if np.isfinite(temp).any() else None,
            expected_exponents=_expected_exponents(context.trial_curves, speed_kn, usual),
            seen_light=_span(ratio, ~is_deep),
            seen_deep=_span(ratio, is_deep),
            freedom=_freedom(ratio, np.log(column(blocks, "power_kw")), is_deep),
        )

    def draft(self, conditions: pd.DataFrame) -> np.ndarray:
        """The mean draft in m that each row is taken to have."""
        if not self.logs_draft:
            return np.full(len(conditions), self.draft_m)
        return column(conditions, "draft_mean_m", self.draft_m)

    def loading(self, conditions: pd.DataFrame) -> np.ndarray:
        """0 at the lightest draft seen, 1 at the deepest, and no further."""
        return np.interp(self.draft(conditions), [self.light_m, self.deep_m], [0.0, 1.0])

    def design(self, conditions: pd.DataFrame) -> np.ndarray:
        speed_kn = np.maximum(column(conditions, "stw_kn"), _SLOWEST_KN)
        draft_m, loading = self.draft(conditions), self.loading(conditions)
        ratio = np.log(speed_kn / self.speed_kn)
        light = _speed_terms(ratio, self.seen_light) * (1 - loading[:, None])
        deep = _speed_terms(ratio, self.seen_deep) * loading[:, None]
        usual_trim = np.interp(loading, [0, 1], self.usual_trim_m)
        trim = np.clip(np.nan_to_num(_trim_m(conditions) - usual_trim), -self.trim_reach_m, self.trim_reach_m)
        usual_temp = np.nan if self.water_temp_c is None else self.water_temp_c
        return np.column_stack(
            [
                np.ones(len(ratio)),
                CUBE_LAW * ratio + _stretches(ratio) @ (self.expected_exponents - CUBE_LAW),
                light[:, :-2],
                deep[:, :-2],
                light[:, -2:],
                deep[:, -2:],
                np.log(draft_m / self.draft_m),
                linear_basis(loading, _DRAFT_KNOTS),
                trim * (1 - loading),
                trim * loading,
                trim**2,
                _shallows(speed_kn, draft_m, column(conditions, "depth_m", np.inf)),
                np.nan_to_num(column(conditions, "water_temp_c") - usual_temp),
            ]
        )

    def prior(self) -> Prior:
        """In the order of `design`."""
        middles = (_KNOTS[:-1] + _KNOTS[1:]) / 2
        within = 0.5**2 + 0.4**2 * matern32(middles, 0.4)  # off as a whole, and in parts
        alike, apart = 0.8 * self.freedom[0] ** 2, 0.2 * self.freedom[1] ** 2
        bends = np.kron(alike + apart * np.eye(2), within)
        return join(
            independent(np.log(self.power_kw), 1.0),
            independent(1.0, 1e-3, 1.0),  # the expected curve is taken as it is
            correlated(0.0, bends, np.tile(LEAST_EXPONENT - self.expected_exponents, 2)),
            per_loading(
                independent(0.0, np.full(2, 0.4), -0.5), 0.8
            ),  # beyond the speeds seen: these widen the interval
            independent(0.55, 0.25, 0.0),  # the Admiralty law gives 2/3
            correlated(0.0, 0.03**2 * matern32(_DRAFT_KNOTS, 0.4)),
            per_loading(independent(0.0, 0.01), 0.5),
            independent(0.0, 0.005, 0.0),
            independent(np.array([0.4, 0.1, 0.0]), np.array([0.3, 0.2, 0.15]), 0.0),
            # Friction falls by 0.35 % a degree, and is over half of the resistance. The prior is tight, or a year of
            # fouling would pass for the seasons.
            independent(-0.002, 0.0007),
        )


def _freedom(ratio: np.ndarray, log_power: np.ndarray, is_deep: np.ndarray) -> tuple[float, float]:
    """Only changes of engine order show the curve's slope, and they move speed and power together.

    A ship that holds one power is slowed by weather and fouling instead. Left free, its curve would flatten to say
    that power is constant, and the weather and the hull would shrink with it.
    """
    groups = [rows for rows in (~is_deep, is_deep) if rows.sum() > 1]
    together = [CUBE_LAW * np.cov(_trimmed(ratio[rows]), _trimmed(log_power[rows]))[0, 1] for rows in groups]
    pooled = np.average(together, weights=[rows.sum() for rows in groups])
    overall, least = np.clip(np.array([pooled, min(together)]) / _AMPLE_ORDERS**2, 0.1, 1) ** 2
    return float(overall), float(least)


def _trimmed(values: np.ndarray) -> np.ndarray:
    return np.clip(values, *np.quantile(values, [0.03, 0.97]))


def _span(ratio: np.ndarray, rows: np.ndarray) -> tuple[float, float]:
    low, high = np.quantile(ratio[rows] if rows.any() else ratio, [0.002, 0.998])
    return float(low), float(high)


def _stretches(ratio: np.ndarray) -> np.ndarray:
    """How much of each stretch between two knots lies on the way from the usual speed to this one."""
    return np.clip(ratio[:, None], _KNOTS[:-1], _KNOTS[1:]) - np.clip(0, _KNOTS[:-1], _KNOTS[1:])


def _speed_terms(ratio: np.ndarray, seen: tuple[float, float]) -> np.ndarray:
    beyond = [np.minimum(ratio - seen[0], 0), np.maximum(ratio - seen[1], 0)]
    return np.column_stack([_stretches(np.clip(ratio, *seen)), *beyond])


def _expected_exponents(curves: tuple[TrialCurve, ...], speed_kn: float, draft_m: float) -> np.ndarray:
    """The slope of the nearest sea-trial curve over the speeds that it covers, and the cube law elsewhere."""
    if not curves:
        return np.full(len(_KNOTS) - 1, CUBE_LAW)
    curve = min(curves, key=lambda curve: abs(curve.draft_m - draft_m))
    ratio = np.log(np.array(curve.speed_kn) / speed_kn)
    off_cube = np.interp(_KNOTS, ratio, np.log(curve.power_kw) - CUBE_LAW * ratio)
    return np.clip(CUBE_LAW + np.diff(off_cube) / np.diff(_KNOTS), 2.0, 5.0)


def _trim_m(conditions: pd.DataFrame) -> np.ndarray:
    """Trim by the stern. Exactly none is what a mean draft alone derives to, so it counts as not stated."""
    trim = column(conditions, "draft_aft_m") - column(conditions, "draft_fore_m")
    return np.where(np.abs(trim) < 1e-9, np.nan, trim)


def _usual_trim(trim_m: np.ndarray, ends: np.ndarray) -> tuple[tuple[float, float], float]:
    """The trim that goes with the light and the deep draft, and how far the ship strays from it."""
    known = np.isfinite(trim_m) & np.isfinite(ends).all(axis=1)
    if not known.any():
        return (0.0, 0.0), 0.0
    trim_m, ends = trim_m[known], ends[known]
    usual = trim_m.mean() + np.linalg.solve(ends.T @ ends + 0.1 * np.eye(2), ends.T @ (trim_m - trim_m.mean()))
    return (float(usual[0]), float(usual[1])), float(np.quantile(np.abs(trim_m - ends @ usual), 0.98))


def _shallows(speed_kn: np.ndarray, draft_m: np.ndarray, depth_m: np.ndarray) -> np.ndarray:
    """The shapes of Raven's viscous and sinkage terms, and one that reaches into deeper water, as logs show."""
    depth_m = np.where(depth_m > 0, depth_m, np.inf)  # an echo sounder reads 0 when it finds no bottom
    depth_m = np.maximum(depth_m, 1.2 * draft_m)
    froude_squared = np.minimum((speed_kn * MS_PER_KN) ** 2 / (GRAVITY_MS2 * depth_m), 0.8)
    return np.column_stack([(draft_m / depth_m) ** 1.79, froude_squared, draft_m / depth_m])
