"""The hybrid's errors on each of five time blocks, from refits without that block."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shipmon.models.folds import splits
from shipmon.models.hybrid.intervals import IntervalCalibration, calibrate, scatter_sources
from shipmon.models.hybrid.logged import LEVEL_TERM, LoggedFit, PowerLink
from shipmon.models.hybrid.sample import HybridSample
from shipmon.models.hybrid.solver import Posterior, Solution
from shipmon.models.hybrid.terms import Terms

_WEIGHTS = np.linspace(0, 1, 11)
_SLACK_DAYS, _MOST_SLACK = 1.0, 0.1  # a judgement: 10 % on a log of ten days, and 1 % on one of a hundred
_LARGEST_ERROR = 0.5  # in ln P. A judgement: a wild record must not decide between two models.


def best_weight(first_error: np.ndarray, second_error: np.ndarray, hours: np.ndarray, slack: float = 0.0) -> float:
    """The share of the second model, in a blend of two in ln P, that gives the least mean absolute error.

    With `slack`, it is the largest share whose error is no more than that fraction above the least.
    """
    blends = first_error + _WEIGHTS[:, None] * (second_error - first_error)
    errors = np.minimum(np.abs(blends), _LARGEST_ERROR) @ hours
    return float(_WEIGHTS[errors <= (1 + slack) * errors.min()].max())


@dataclass(frozen=True)
class HeldOutFits:
    """`fits` are refits to the `means`, one for each fold. The arrays have an entry for each of the `records`, from the
    refit that did not see it. `log_level` is the hull's, over the reference level.
    """

    means: HybridSample
    records: HybridSample
    fits: list[Posterior]
    folds: np.ndarray
    log_level: np.ndarray
    still_kw: np.ndarray
    total_kw: np.ndarray

    @classmethod
    def of(
        cls, solution: Solution, folds: np.ndarray, records: HybridSample, reference: float, without_term: str = ""
    ) -> "HeldOutFits":
        means, fits = solution.sample, solution.without_each(folds, without_term=without_term)
        window, whole = means.nearest(records.days), means.design.total(solution.posterior.coefficients, "hull")
        log_level, still_kw, total_kw = np.empty((3, len(window)))
        for fold, fit in enumerate(fits):
            held, level = folds[window] == fold, means.design.total(fit.coefficients, "hull")
            design = records.design.rows(held)
            still_kw[held], total_kw[held] = design.power_kw(fit.mean(design), level[window[held]])
            # A refit may move a constant between the hull and calm water.
            log_level[held] = level[window[held]] + np.mean((whole - level)[folds != fold]) - reference
        return cls(means, records, fits, folds[window], log_level, still_kw, total_kw)

    def errors(self) -> np.ndarray:
        """ln(measured / predicted power) for each record."""
        return self.records.log_power - np.log(self.total_kw)

    def blended(self, logged: Solution, physical_kw: np.ndarray) -> tuple[LoggedFit, np.ndarray]:
        """The fit for logged conditions with the weights that held-out errors support, and those errors.

        `physical_kw` is the physical fit to all records.
        """
        records, error, alone = self.records, self.errors(), self._logged_errors(logged)
        # Five blocks of a few days each say little, and then the benefit of the doubt goes to the fit made for logs.
        slack = min(_SLACK_DAYS / len(np.unique(np.floor(records.days))), _MOST_SLACK)
        fit = LoggedFit(logged.posterior, best_weight(error, alone, records.hours, slack))
        error = error + fit.weight * (alone - error)
        log_fitted, linked = np.log(fit.power_kw(logged.sample.design, physical_kw)), error.copy()
        for train, held in splits(self.folds):
            linked[held] -= PowerLink.of(records, log_fitted, train).shift((records.log_power - error)[held])
        link, weight = PowerLink.of(records, log_fitted, slice(None)), best_weight(error, linked, records.hours, slack)
        return replace(fit, link=replace(link, shifts=weight * link.shifts)), error + weight * (linked - error)

    def _logged_errors(self, logged: Solution) -> np.ndarray:
        """The errors of a fit to the records themselves, refitted with each fold's own prior and level of the hull."""
        design, errors = logged.sample.design, np.empty(len(self.folds))
        design = replace(design, matrix=np.where(design.names == LEVEL_TERM, -self.log_level[:, None], design.matrix))
        for fold, fit in enumerate(logged.without_each(self.folds, self.fits)):
            held = self.folds == fold
            errors[held] = self.records.log_power[held] - np.log(design.rows(held).power_kw(fit.coefficients)[1])
        return errors

    def calibrations(self, terms: Terms, blocks: pd.DataFrame, *errors: np.ndarray) -> list[IntervalCalibration]:
        """One for each set of held-out errors. `blocks` are the records' conditions."""
        window, variance = self.means.nearest(self.records.days), np.empty(len(self.folds))
        for fold, fit in enumerate(self.fits):
            used, place = np.unique(window[self.folds == fold], return_inverse=True)
            variance[self.folds == fold] = fit.variance(self.means.design.rows(used))[place]
        sources = scatter_sources(self.still_kw, self.total_kw, blocks["stw_kn"].to_numpy() / terms.calm.speed_kn)
        days = len(np.unique(np.floor(self.records.days)))
        return [calibrate(error, np.minimum(variance, 1.0), sources, self.records.hours, days) for error in errors]
