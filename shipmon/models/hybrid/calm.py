"""The calm-water part: ln P as a sum of terms in speed, draft, trim, depth and water temperature.

The curve starts from the cube law, or from the sea trial's slope. The coefficients in speed change its local exponent
over the speeds that the ship has sailed, and are bounded so that the exponent stays at or above `LEAST_EXPONENT`.
No other term falls with speed, so power rises with speed whatever the data say.

The priors are judgements, unless a comment gives a source.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.constants import CUBE_LAW, MS_PER_KN
from shipmon.history import TrialCurve
from shipmon.models.base import ModelContext, column
from shipmon.models.hybrid.design import Term
from shipmon.physics.basics import GRAVITY_MS2
from shipmon.stats.priors import Prior, correlated, independent, linear_basis, matern32, per_loading

LEAST_EXPONENT = 1.0
# Against a logged speed, power runs flat at each engine order and rises steeply between them. Chosen on two-week
# pieces of the LPG carrier's log.
_LEAST_LOGGED_EXPONENT, _LOGGED_FREEDOM, _LOGGED_ROUGHNESS = 0.1, (2.0, 2.0), 1.5
_KNOTS = np.arange(-8, 5) * 0.125  # ln of speed over the usual speed
_DRAFT_KNOTS = np.linspace(0, 1, 5)
_AMPLE_ORDERS = 0.2  # engine orders that scatter this much in ln P leave the curve's slope wholly to the data
_SLOWEST_KN = 1e-6
_ASSUMED_DRAFT_M = 9.0  # only to judge a depth by, when nothing tells the draft


@dataclass(frozen=True)
class CalmTerms:
    """The ship's usual state, from which the terms are measured. A quantity that it does not log has no effect.

    `seen_light` and `seen_deep` are the ranges of ln(V/V₀) sailed at each loading. `freedom`, from 0 to 1, scales the
    prior on the curve's slope, and that on the difference between the light and the deep curve.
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

    def terms(self, conditions: pd.DataFrame) -> list[Term]:
        """V is the speed, T the draft, h the depth and λ the loading. A subscript 0 is the ship's usual value."""
        speed_kn = np.maximum(column(conditions, "stw_kn"), _SLOWEST_KN)
        draft_m, loading = self.draft(conditions), self.loading(conditions)
        ratio = np.log(speed_kn / self.speed_kn)
        usual_trim = np.interp(loading, [0, 1], self.usual_trim_m)
        trim = np.clip(np.nan_to_num(_trim_m(conditions) - usual_trim), -self.trim_reach_m, self.trim_reach_m)
        usual_temp = np.nan if self.water_temp_c is None else self.water_temp_c
        ends = ((self.seen_light, 1 - loading[:, None]), (self.seen_deep, loading[:, None]))
        return [
            # ln P₀
            Term("level", np.ones(len(ratio)), independent(np.log(self.power_kw), 1.0)),
            # ∫ n d(ln V), with n the expected exponent. The prior fixes its coefficient at 1.
            Term(
                "expected curve",
                CUBE_LAW * ratio + _ramps(ratio) @ (self.expected_exponents - CUBE_LAW),
                independent(1.0, 1e-3, 1.0),
                in_speed=True,
            ),
            # ∫ Δn d(ln V) over the speeds sailed, with Δn constant between knots, for the light and the deep ship
            Term(
                "exponent",
                np.hstack([_ramps(np.clip(ratio, *seen)) * share for seen, share in ends]),
                self._exponent_prior(self.freedom, LEAST_EXPONENT, 0.0),
                in_speed=True,
                logged_prior=self._exponent_prior(_LOGGED_FREEDOM, _LEAST_LOGGED_EXPONENT, _LOGGED_ROUGHNESS),
            ),
            # Δn·ln(V/V_edge) below and above the speeds sailed. No record informs it, so it only widens the interval.
            Term(
                "exponent beyond",
                np.hstack([_beyond(ratio, seen) * share for seen, share in ends]),
                per_loading(independent(0.0, np.full(2, 0.4), -0.5), 0.8),
                in_speed=True,
            ),
            # m·ln(T/T₀). The Admiralty law has m = 2/3, and wetted surface alone about 0.4.
            Term("draft", np.log(draft_m / self.draft_m), independent(0.55, 0.25, 0.0)),
            # f(λ), a smooth departure from that power law
            Term(
                "draft shape",
                linear_basis(loading, _DRAFT_KNOTS),
                correlated(0.0, 0.03**2 * matern32(_DRAFT_KNOTS, 0.4)),
            ),
            # a(λ)·t + b·t², with t the trim in m less the usual one
            Term(
                "trim",
                np.column_stack([trim * (1 - loading), trim * loading]),
                per_loading(independent(0.0, 0.01), 0.5),
            ),
            Term("trim squared", trim**2, independent(0.0, 0.005, 0.0)),
            *_depth_terms(speed_kn, draft_m, column(conditions, "depth_m", np.inf)),
            # c·(θ − θ₀). Friction falls by 0.35 % a degree and is over half of the resistance. The prior is tight, or
            # a year of fouling would be taken for the seasons.
            Term(
                "water temperature",
                np.nan_to_num(column(conditions, "water_temp_c") - usual_temp),
                independent(-0.002, 0.0007),
            ),
        ]

    def _exponent_prior(self, freedom: tuple[float, float], least_exponent: float, roughness: float) -> Prior:
        middles = (_KNOTS[:-1] + _KNOTS[1:]) / 2
        over_speed = 0.5**2 + 0.4**2 * matern32(middles, 0.4)  # a shift of the whole slope, and local bends
        shared, separate = 0.8 * freedom[0] ** 2, 0.2 * freedom[1] ** 2
        covariance = np.kron(shared + separate * np.eye(2), over_speed)
        covariance += roughness**2 * np.kron(0.7 + 0.3 * np.eye(2), np.eye(len(middles)))
        return correlated(0.0, covariance, np.tile(least_exponent - self.expected_exponents, 2))


def _freedom(ratio: np.ndarray, log_power: np.ndarray, is_deep: np.ndarray) -> tuple[float, float]:
    """How much the engine orders vary, over both loadings and at the less varied one, from 0.01 to 1.

    Orders move speed and power together, so their variance is the covariance of 3·ln V and ln P. A ship that holds one
    power is slowed only by weather and fouling. With a free slope its curve would come out flat, and hide both.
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


def _ramps(ratio: np.ndarray) -> np.ndarray:
    """For each interval between knots, the signed length of it that lies between the usual speed and this one."""
    return np.clip(ratio[:, None], _KNOTS[:-1], _KNOTS[1:]) - np.clip(0, _KNOTS[:-1], _KNOTS[1:])


def _beyond(ratio: np.ndarray, seen: tuple[float, float]) -> np.ndarray:
    return np.column_stack([np.minimum(ratio - seen[0], 0), np.maximum(ratio - seen[1], 0)])


def _expected_exponents(curves: tuple[TrialCurve, ...], speed_kn: float, draft_m: float) -> np.ndarray:
    """The slope of the nearest sea-trial curve over the speeds that it covers, and the cube law elsewhere."""
    if not curves:
        return np.full(len(_KNOTS) - 1, CUBE_LAW)
    curve = min(curves, key=lambda curve: abs(curve.draft_m - draft_m))
    ratio = np.log(np.array(curve.speed_kn) / speed_kn)
    off_cube = np.interp(_KNOTS, ratio, np.log(curve.power_kw) - CUBE_LAW * ratio)
    return np.clip(CUBE_LAW + np.diff(off_cube) / np.diff(_KNOTS), 2.0, 5.0)


def _trim_m(conditions: pd.DataFrame) -> np.ndarray:
    """Trim by the stern. A log with only a mean draft derives to exactly 0, so that counts as not stated."""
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


def _depth_terms(speed_kn: np.ndarray, draft_m: np.ndarray, depth_m: np.ndarray) -> list[Term]:
    depth_m = np.where(depth_m > 0, depth_m, np.inf)  # an echo sounder reads 0 when it finds no bottom
    depth_m = np.maximum(depth_m, 1.2 * draft_m)
    froude_squared = np.minimum((speed_kn * MS_PER_KN) ** 2 / (GRAVITY_MS2 * depth_m), 0.8)
    return [
        # (T/h)^1.79 and V²/(g·h): the forms of Raven's viscous and sinkage corrections
        Term("shallow water friction", (draft_m / depth_m) ** 1.79, independent(0.4, 0.3, 0.0)),
        Term("sinkage", froude_squared, independent(0.1, 0.2, 0.0)),
        # T/h, which reaches into deeper water than those
        Term("depth", draft_m / depth_m, independent(0.0, 0.15, 0.0)),
    ]
