"""The most probable coefficients under the priors and their bounds, by Gauss–Newton on ln P.

The errors are taken as heavy-tailed and correlated over days: see `noise`.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import cholesky, solve_triangular
from scipy.optimize import nnls

from shipmon.models.hybrid.design import Design
from shipmon.models.hybrid.noise import ResidualCovariance
from shipmon.stats.priors import join

_NO_WIND_FACTOR = 2.5  # a row with no wind reading says about a fifth as much as a calm one
_SETTLED = 1e-3  # RMS change in ln P from one step to the next


@dataclass(frozen=True)
class HybridSample:
    """What is fitted: rows in time order. `blind` is the share of each in which the wind is not known.

    `ordered` is `design.matrix` free of the noise in speed, and steers the fit as an instrumental variable.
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
        return replace(self.design, matrix=self.ordered).jacobian(still_kw, total_kw)


@dataclass(frozen=True)
class Posterior:
    """`names` gives each coefficient's term. `spreads` are the fitted factors on adaptive terms' prior variances."""

    names: np.ndarray
    coefficients: np.ndarray
    covariance: np.ndarray
    spreads: dict[str, float]

    def places(self, design: Design) -> np.ndarray:
        """The index of the coefficient for each column of a design, which may hold only some of the terms."""
        return np.concatenate([np.flatnonzero(self.names == name) for name in design.priors])


@dataclass(frozen=True)
class Solution(Posterior):
    noise: ResidualCovariance


def solve(
    sample: HybridSample,
    start: np.ndarray | None = None,
    spreads: dict[str, float] | None = None,
    steps: int = 12,
) -> Solution:
    """The most probable coefficients, and their covariance as if there were no bounds."""
    prior = join(*sample.design.priors.values())
    unscaled = np.linalg.inv(prior.covariance)
    groups = {name: np.flatnonzero(sample.design.names == name) for name in sample.design.adaptive}
    blocks = {name: np.ix_(group, group) for name, group in groups.items()}
    coefficients = prior.mean if start is None else start
    spreads = spreads or dict.fromkeys(groups, 1.0)
    for _ in range(steps):
        precision = unscaled.copy()
        for name, block in blocks.items():
            precision[block] /= spreads[name]
        still, total = sample.design.power_kw(coefficients)
        residual = sample.log_power - np.log(total)
        noise = ResidualCovariance.of(
            sample.days, sample.hours, residual, np.hypot(1 - still / total, _NO_WIND_FACTOR * sample.blind)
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
        spreads = {n: _spread(away[groups[n]], unscaled[b], precision[b], covariance[b]) for n, b in blocks.items()}
    return Solution(sample.design.names, coefficients, covariance, spreads, noise)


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
