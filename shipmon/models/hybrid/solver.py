"""The most probable coefficients under the priors and their bounds, by Gauss–Newton on ln P."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from shipmon.models.hybrid.design import Design
from shipmon.models.hybrid.noise import ResidualCovariance
from shipmon.models.hybrid.sample import HybridSample
from shipmon.stats.priors import Prior, block_diagonal, bounded_minimum, join

# Judgements. The changes are RMS changes in ln P from one step to the next.
_NO_WIND_FACTOR = 2.5  # a row with no wind reading says about a fifth as much as a calm one
_SETTLED, _LONGEST_STEP = 1.5e-3, 0.3
_REWEIGHTED_STEPS, _MOST_STEPS = 8, 30
_JUMP_DEGREES = 2.0  # of the Student's t that a heavy-tailed term's coefficients follow


@dataclass(frozen=True)
class Posterior:
    """`names` gives each coefficient's term. `spreads` are the fitted factors on adaptive terms' prior variances.

    A term that is not among them was not fitted, and keeps its prior.
    """

    names: np.ndarray
    coefficients: np.ndarray
    covariance: np.ndarray
    spreads: dict[str, float]

    def mean(self, design: Design) -> np.ndarray:
        """The coefficient for each column of a design."""
        fitted = {name: self.coefficients[self.names == name] for name in design.priors}
        return np.concatenate([each if len(each) else design.priors[name].mean for name, each in fitted.items()])

    def variance(self, design: Design) -> np.ndarray:
        """The variance of ln P in each row of a design, to first order."""
        jacobian = design.jacobian(*design.power_kw(self.mean(design)))
        fitted = np.isin(design.names, self.names)
        places = np.concatenate([np.flatnonzero(self.names == name) for name in design.priors])
        groups = [(jacobian[:, fitted], self.covariance[np.ix_(places, places)])]
        groups += [(jacobian[:, design.names == n], design.priors[n].covariance) for n in design.terms_in(~fitted)]
        return np.sum([np.einsum("ij,ij->i", columns @ covariance, columns) for columns, covariance in groups], axis=0)


@dataclass(frozen=True)
class Solution:
    """A fit to a sample, with the prior precision and the noise that it ended on."""

    sample: HybridSample
    posterior: Posterior
    precision: np.ndarray
    noise: ResidualCovariance
    converged: bool

    @property
    def residual(self) -> np.ndarray:
        """ln(measured / fitted power)."""
        return self.sample.log_power - np.log(self.sample.design.power_kw(self.posterior.coefficients)[1])

    def without_each(
        self, folds: np.ndarray, centres: Sequence[Posterior] = (), without_term: str = ""
    ) -> list[Posterior]:
        """The fit without each fold in turn, as one Gauss–Newton step from this one.

        `centres` replace the prior's mean in each fold. The coefficients of `without_term` are held at its prior mean.
        """
        design, coefficients = self.sample.design, self.posterior.coefficients
        jacobian, residual = self.sample.jacobian(*design.power_kw(coefficients)), self.residual
        hessians, gradients = [], []
        for fold in range(folds.max() + 1):
            weighed = self.noise.rows(folds == fold).divide(jacobian[folds == fold])
            hessians.append(jacobian[folds == fold].T @ weighed)
            gradients.append(weighed.T @ residual[folds == fold])
        prior, precision = join(*design.priors.values()), self.precision + np.diag(1e8 * (design.names == without_term))
        all_hessians, all_gradients, refits = sum(hessians), sum(gradients), []
        for fold, (hessian, gradient) in enumerate(zip(hessians, gradients, strict=True)):
            away = coefficients - (centres[fold].mean(design) if centres else prior.mean)
            step, covariance = bounded_minimum(
                all_hessians - hessian + precision,
                all_gradients - gradient - precision @ away,
                prior.lower - coefficients,
            )
            refits.append(replace(self.posterior, coefficients=coefficients + step, covariance=covariance))
        return refits


def solve(sample: HybridSample, *, lasting: bool = True) -> Solution:
    """The most probable coefficients, and their covariance as if there were no bounds.

    The first steps also estimate the noise and the adaptive priors. These are then held, so that the rest solve one
    fixed problem, and `converged` has a meaning. Without `lasting`, the rows' errors are taken as independent.
    """
    design, prior = sample.design, join(*sample.design.priors.values())
    unscaled = block_diagonal([np.linalg.inv(each.covariance) for each in design.priors.values()])
    coefficients, spreads, scale = prior.mean, dict.fromkeys(design.adaptive, 1.0), np.ones(len(prior.mean))
    for count in range(_MOST_STEPS):
        still, total = design.power_kw(coefficients)
        residual = sample.log_power - np.log(total)
        if count < _REWEIGHTED_STEPS:
            weather = np.hypot(1 - still / total, _NO_WIND_FACTOR * sample.wind_unknown)
            noise = ResidualCovariance.of(sample.days, sample.hours, residual, weather, lasting=lasting)
            precision = unscaled / np.sqrt(np.outer(scale, scale))
        jacobian = sample.jacobian(still, total)
        weighed = noise.divide(jacobian)
        gradient = weighed.T @ residual - precision @ (coefficients - prior.mean)
        step, covariance = bounded_minimum(jacobian.T @ weighed + precision, gradient, prior.lower - coefficients)
        change = np.sqrt(np.mean((jacobian @ step) ** 2))
        # A long step leaves the range in which the linearisation holds, and late steps are halved in case they swing
        # to and fro. Part of a step keeps within the bounds.
        share = min(1.0 if count < _MOST_STEPS / 2 else 0.5, _LONGEST_STEP / max(change, 1e-12))
        coefficients = np.maximum(coefficients + share * step, prior.lower)
        if change < _SETTLED:
            break
        if count < _REWEIGHTED_STEPS - 1:
            spreads, scale = _adapted(
                design, prior, Posterior(design.names, coefficients, covariance, spreads), precision
            )
    posterior = Posterior(design.names, coefficients, covariance, spreads)
    return Solution(sample, posterior, precision, noise, bool(change < _SETTLED))


def _adapted(
    design: Design, prior: Prior, fit: Posterior, precision: np.ndarray
) -> tuple[dict[str, float], np.ndarray]:
    """New spreads for the adaptive terms, and the factor on each coefficient's prior variance.

    A spread follows MacKay (1992): the squared distance of a term from its prior, over the number of its coefficients
    that the data determine. The prior's own spread counts as one such coefficient. In a heavy-tailed term each
    coefficient is reweighted as for Student's t, so that a few can be very large.
    """
    away, spreads, scale = fit.coefficients - prior.mean, {}, np.ones(len(prior.mean))
    for name, spread in fit.spreads.items():
        term = design.names == name
        block = np.ix_(term, term)
        determined = term.sum() - np.sum(precision[block] * fit.covariance[block])
        scale[term] = spreads[name] = float(
            (spread * away[term] @ precision[block] @ away[term] + 1) / (determined + 1)
        )
    heavy = np.isin(design.names, design.heavy_tailed)
    squared = (away**2 + np.diag(fit.covariance)) / (np.diag(prior.covariance) * scale)
    return spreads, scale * np.where(heavy, (_JUMP_DEGREES + squared) / (_JUMP_DEGREES + 1), 1.0)
