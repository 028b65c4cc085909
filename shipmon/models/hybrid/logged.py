"""A second set of coefficients, for conditions that were measured and not chosen.

A logged speed has noise, and so have the draft and the weather. A high reading is partly an error, so the power that
goes with it is less than the physical curve gives (regression dilution). The best prediction of a log's records
therefore has flatter slopes than the ship has. Those come from refitting the same terms to single records, without
instruments, and with GPS as a second reading of the speed. The result is then drawn towards the powers at which the
engine is usually run. Held-out errors decide how much of each step is used.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shipmon.models.base import column
from shipmon.models.hybrid.design import Design, Term
from shipmon.models.hybrid.noise import ResidualCovariance
from shipmon.models.hybrid.sample import HybridSample
from shipmon.models.hybrid.solver import Posterior
from shipmon.stats.priors import bounded_minimum, correlated, independent, join, matern32

LEVEL_TERM = "hull level"
_MOST_DISAGREEMENT = 0.25  # in ln V. A judgement: beyond it either of the two speeds may be the wrong one.
# Chosen on two-week pieces of the LPG carrier's log. The margin and the length are in ln P.
_LINK_KNOTS, _LINK_MARGIN, _LINK_SD, _LINK_LENGTH, _LEAST_LINK_SLOPE = 14, 0.1, 0.7, 0.2, 0.1


@dataclass(frozen=True)
class PowerLink:
    """A rising, piecewise linear map from predicted to measured ln P, with a slope of 1 beyond its knots.

    A ship that is run at a few engine orders has powers near those, whatever small changes her readings show. As the
    map rises, it keeps the physical promises.
    """

    knots: np.ndarray
    shifts: np.ndarray

    @classmethod
    def of(cls, records: HybridSample, log_predicted: np.ndarray, rows: np.ndarray | slice) -> "PowerLink":
        """Fitted to those rows by robust regression, with a prior that keeps the slope near 1."""
        x, error = log_predicted[rows], (records.log_power - log_predicted)[rows]
        knots = np.linspace(x.min() - _LINK_MARGIN, x.max() + _LINK_MARGIN, _LINK_KNOTS)
        basis = np.column_stack([np.ones(len(x)), np.clip(x[:, None], knots[:-1], knots[1:]) - knots[:-1]])
        slopes = correlated(0.0, _LINK_SD**2 * matern32(knots[1:], _LINK_LENGTH), _LEAST_LINK_SLOPE - 1)
        prior = join(independent(0.0, 1.0), slopes)
        found, precision = prior.mean, np.linalg.inv(prior.covariance)
        for _ in range(2):
            residual = error - basis @ found
            noise = ResidualCovariance.of(records.days[rows], records.hours[rows], residual, 0 * x, lasting=False)
            weighed = noise.divide(basis)
            found, _ = bounded_minimum(basis.T @ weighed + precision, weighed.T @ error, prior.lower)
        return cls(knots, found[0] + np.append(0.0, np.cumsum(found[1:] * np.diff(knots))))

    def shift(self, log_predicted: np.ndarray) -> np.ndarray:
        return np.interp(log_predicted, self.knots, self.shifts)


@dataclass(frozen=True)
class LoggedFit:
    """`weight`, from 0 to 1, is the share of this fit in ln P. The physical fit has the rest."""

    posterior: Posterior
    weight: float
    link: PowerLink | None = None

    def power_kw(self, design: Design, physical_kw: np.ndarray) -> np.ndarray:
        """`design` is from `logged_design`."""
        blend_kw = physical_kw * (design.power_kw(self.posterior.mean(design))[1] / physical_kw) ** self.weight
        return blend_kw * np.exp(self.link.shift(np.log(blend_kw))) if self.link else blend_kw


def logged_design(timeless: Design, conditions: pd.DataFrame, log_level: np.ndarray, physical: Posterior) -> Design:
    """The terms of calm water and weather with priors centred on the physical fit, and two more."""
    with np.errstate(divide="ignore", invalid="ignore"):
        disagreement = np.nan_to_num(np.log(column(conditions, "sog_kn") / column(conditions, "stw_kn")))
    more = [
        # κ·ln(hull factor) with κ ≤ 1. Bounds are lower ones, hence the two minus signs.
        Term(LEVEL_TERM, -log_level, independent(-1.0, 0.2, -1.0)),
        # γ·ln(V_GPS/V_log). With γ = 3 the GPS speed would replace the log's.
        Term("GPS speed", np.clip(disagreement, -_MOST_DISAGREEMENT, _MOST_DISAGREEMENT), independent(0.0, 0.7, 0.0)),
    ]
    centre = physical.mean(timeless)
    priors = {
        name: replace(timeless.logged_priors.get(name, prior), mean=centre[timeless.names == name])
        for name, prior in timeless.priors.items()
    }
    return replace(timeless, priors=priors).beside(Design.of({"hull": more}))
