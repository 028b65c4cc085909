"""Finds cleanings that nobody logged, so that they do not bend the rest of the fit."""

import numpy as np

from shipmon.models.hybrid.design import Design
from shipmon.models.hybrid.hull import HullTerms
from shipmon.models.hybrid.solver import HybridSample, Solution

_CANDIDATES, _LONGEST_STRIDE_DAYS = 100, 7
_MARGIN_DAYS = 6  # days with records needed on each side
_LEAST_DROP = 0.03
_CLEAR_SDS = 4.0
_WORTH_A_FIT_SDS = 2.0  # lower, since a fit without the step widens its passing changes to hide it


def likeliest_cleaning(sample: HybridSample, solution: Solution, hull: HullTerms) -> float | None:
    """The day of the clearest drop in the hull factor, or None if none is worth a fit.

    Each is judged after what the other terms could explain, so a change of speed or draft does not pass for one.
    """
    firsts = np.unique(np.floor(sample.days), return_index=True)[1][_MARGIN_DAYS:-_MARGIN_DAYS]
    if not len(firsts):
        return None
    stride = min(-(-len(firsts) // _CANDIDATES), _LONGEST_STRIDE_DAYS)
    between = (sample.days[firsts - 1] + sample.days[firsts]) / 2
    best = int(np.argmax(_drop_sds(sample, solution, hull, between[::stride])))
    near = between[max(best - 1, 0) * stride : (best + 1) * stride + 1]
    sds = _drop_sds(sample, solution, hull, near)
    return float(near[np.argmax(sds)]) if sds.max() > _WORTH_A_FIT_SDS else None


def holds(sample: HybridSample, solution: Solution, hull: HullTerms, day: float) -> bool:
    """Whether the drop on that day stands clear of the noise, in a fit that has it."""
    design = Design.of({"hull": hull.terms(day + np.array([-1e-6, 1e-6]))})
    drop, places = design.matrix[0] - design.matrix[1], solution.places(design)
    sd = np.sqrt(drop @ solution.covariance[np.ix_(places, places)] @ drop)
    return bool(drop @ solution.coefficients[places] > max(_LEAST_DROP, _CLEAR_SDS * sd))


def _drop_sds(sample: HybridSample, solution: Solution, hull: HullTerms, days: np.ndarray) -> np.ndarray:
    """The score test of a drop on each day, in standard deviations."""
    still, total = sample.design.power_kw(solution.coefficients)
    steps = hull.step_at(sample.days, days) * (still / total)[:, None]
    weighed = solution.noise.divide(steps)
    shared = weighed.T @ sample.jacobian(still, total)
    information = np.sum(steps * weighed, axis=0) - np.sum(shared @ solution.covariance * shared, axis=1)
    information = np.maximum(information, 1.0)
    drop = -weighed.T @ (sample.log_power - np.log(total)) / information
    return np.where(drop > _LEAST_DROP, drop * np.sqrt(information), 0.0)
