"""A second set of coefficients, for conditions that were measured and not chosen.

A logged speed has noise, and so have the draft and the weather. A high reading is partly an error, so the power that
goes with it is less than the physical curve gives (regression dilution). The best prediction of a log's records
therefore has flatter slopes than the ship has. Those come from refitting the same terms to single records, without
instruments, and with GPS as a second reading of the speed. Held-out errors decide how much of that fit is used.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shipmon.models.base import column
from shipmon.models.hybrid.design import Design, Term
from shipmon.models.hybrid.solver import Posterior
from shipmon.stats.priors import independent

LEVEL_TERM = "hull level"
_MOST_DISAGREEMENT = 0.25  # in ln V. A judgement: beyond it either of the two speeds may be the wrong one.


@dataclass(frozen=True)
class LoggedFit:
    """`weight`, from 0 to 1, is the share of this fit in ln P. The physical fit has the rest."""

    posterior: Posterior
    weight: float

    def power_kw(self, design: Design, physical_kw: np.ndarray) -> np.ndarray:
        """`design` is from `logged_design`."""
        return physical_kw * (design.power_kw(self.posterior.mean(design))[1] / physical_kw) ** self.weight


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
