"""Fits ln P = ln(exp(A·a) + W·w) under the priors and their bounds: Gauss–Newton, robust to outliers and aware that
errors last for days. A holds the calm-water and hull terms, W the weather terms in kW.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import cholesky, solve_triangular
from scipy.optimize import nnls

from shipmon.models.hybrid.noise import ResidualCovariance
from shipmon.stats.priors import Prior

LEAST_SHARE = 0.25
"""A following gale is never taken to cut the power below this share of the calm-water power."""

_BLIND_DOUBT = 2.5  # a row with no wind reading says about a fifth as much as a calm one
_SETTLED = 1e-3  # RMS change in ln P from one step to the next


@dataclass(frozen=True)
class Design:
    """The terms of some rows. Coefficients are in the same order: calm, hull, weather."""

    calm: np.ndarray
    hull: np.ndarray
    weather: np.ndarray

    def rows(self, which: np.ndarray) -> "Design":
        return Design(self.calm[which], self.hull[which], self.weather[which])

    def split(self, coefficients: np.ndarray) -> list[np.ndarray]:
        return np.split(coefficients, np.cumsum([self.calm.shape[1], self.hull.shape[1]]))

    def power_kw(self, coefficients: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The power in calm water with the hull as it is, and the power in all."""
        calm, hull, weather = self.split(coefficients)
        still = np.exp(self.calm @ calm + self.hull @ hull)
        return still, np.maximum(still + self.weather @ weather, LEAST_SHARE * still)

    def jacobian(self, still_kw: np.ndarray, total_kw: np.ndarray) -> np.ndarray:
        """Of ln P by each coefficient."""
        free = total_kw > LEAST_SHARE * still_kw
        share = np.where(free, still_kw / total_kw, 1.0)[:, None]
        return np.hstack([self.calm * share, self.hull * share, self.weather * (free / total_kw)[:, None]])


@dataclass(frozen=True)
class HybridSample:
    """What is fitted: rows in time order. `blind` is the share of each in which the wind is not known.

    `ordered` is `design.calm` free of the noise in speed, and steers the fit as an instrumental variable.
    """

    design: Design
    days: np.ndarray
    hours: np.ndarray
    log_power: np.ndarray
    blind: np.ndarray
    ordered: np.ndarray

    def rows(self, which: np.ndarray) -> "HybridSample":
        columns = (self.days, self.hours, self.log_power, self.blind, self.ordered)
        return HybridSample(self.design.rows(which), *(values[which] for values in columns))

    def jacobian(self, still_kw: np.ndarray, total_kw: np.ndarray) -> np.ndarray:
        return replace(self.design, calm=self.ordered).jacobian(still_kw, total_kw)


@dataclass(frozen=True)
class Posterior:
    """`spreads` are the factors on the prior variance of each adaptive group, as the data set them."""

    coefficients: np.ndarray
    covariance: np.ndarray
    spreads: np.ndarray


@dataclass(frozen=True)
class Solution(Posterior):
    noise: ResidualCovariance


def solve(
    sample: HybridSample,
    prior: Prior,
    start: np.ndarray | None = None,
    spreads: np.ndarray | None = None,
    steps: int = 12,
) -> Solution:
    """The most probable coefficients, and their covariance as if there were no bounds."""
    unscaled = np.linalg.inv(prior.covariance)
    groups = [slice(*group) for group in prior.adaptive]
    coefficients = prior.mean if start is None else start
    spreads = np.ones(len(groups)) if spreads is None else spreads
    for _ in range(steps):
        precision = unscaled.copy()
        for group, spread in zip(groups, spreads, strict=True):
            precision[group, group] /= spread
        still, total = sample.design.power_kw(coefficients)
        residual = sample.log_power - np.log(total)
        noise = ResidualCovariance.of(
            sample.days, sample.hours, residual, np.hypot(1 - still / total, _BLIND_DOUBT * sample.blind)
        )
        jacobian = sample.jacobian(still, total)
        weighed = noise.divide(jacobian)
        root = cholesky(jacobian.T @ weighed + precision, check_finite=False)
        inverse_root = solve_triangular(root, np.eye(len(root)), check_finite=False)
        covariance = inverse_root @ inverse_root.T
        gradient = weighed.T @ residual - precision @ (coefficients - prior.mean)
        step = _bounded_step(root, inverse_root, gradient, prior.lower - coefficients)
        change = np.sqrt(np.mean((jacobian @ step) ** 2))
        # A long step leaves the range in which the linearisation holds. Part of a step keeps within the bounds.
        coefficients = np.maximum(coefficients + step * min(1.0, 0.3 / max(change, 1e-12)), prior.lower)
        if change < _SETTLED:
            break
        away = coefficients - prior.mean
        spreads = np.array([_spread(away[g], unscaled[g, g], precision[g, g], covariance[g, g]) for g in groups])
    return Solution(coefficients, covariance, spreads, noise)


def _spread(away: np.ndarray, unscaled: np.ndarray, precision: np.ndarray, covariance: np.ndarray) -> float:
    """MacKay's update: how far a group has moved from its prior, for each coefficient that the data determine.

    The prior's own spread counts as one such coefficient.
    """
    determined = len(away) - np.sum(precision * covariance)
    return float((away @ unscaled @ away + 1) / (determined + 1))


def _bounded_step(root: np.ndarray, inverse_root: np.ndarray, gradient: np.ndarray, least: np.ndarray) -> np.ndarray:
    """Minimise ½·s'Hs − g's for s ≥ least, where H = root'·root.

    Solved through its dual, in which only the few bounds that bind have a value.
    """
    bounded = np.isfinite(least)
    target, normals = gradient @ inverse_root, inverse_root[bounded].T
    pull, _ = nnls(normals, root @ np.where(bounded, least, 0.0) - target, maxiter=50 * len(root))
    return inverse_root @ (target + normals @ pull)
