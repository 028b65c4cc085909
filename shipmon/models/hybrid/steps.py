"""Finds steps in the hull factor that nobody logged."""

import numpy as np

from shipmon.models.hybrid.hull import HullTerms
from shipmon.models.hybrid.solver import Sample, Solution

_CANDIDATES = 100
_MARGIN_DAYS = 6  # days with records needed on each side
_LEAST_SIZE = 0.03
K = dict(down=4.5, up=99.0, worth=0.6)


def find_step(sample: Sample, solution: Solution, hull: HullTerms) -> tuple[float, bool] | None:
    """The hull with the clearest step added, or None if no step stands clear of the noise.

    Each is judged after what the other terms could explain, so a change of speed or draft does not pass for one.
    """
    firsts = np.unique(np.floor(sample.days), return_index=True)[1][_MARGIN_DAYS:-_MARGIN_DAYS]
    if not len(firsts):
        return None
    stride = -(-len(firsts) // _CANDIDATES)
    between = (sample.days[firsts - 1] + sample.days[firsts]) / 2
    size, clearness = _test(sample, solution, hull, between[::stride])
    best = int(np.argmax(clearness))
    if clearness[best] < K["worth"]:
        return None
    near = between[max(best - 1, 0) * stride : (best + 1) * stride + 1]
    size, clearness = _test(sample, solution, hull, near)
    best = int(np.argmax(clearness))
    return float(near[best]), bool(size[best] < 0)


def holds(sample: Sample, solution: Solution, hull: HullTerms, day: float) -> bool:
    """Whether the step on that day stands clear in a fit that has it."""
    before, after = hull.design(day + np.array([-1e-6, 1e-6]))
    change = np.concatenate([np.zeros(sample.design.calm.shape[1]), after - before])
    size = change @ solution.coefficients[: len(change)]
    sd = np.sqrt(change @ solution.covariance[: len(change), : len(change)] @ change)
    return bool(abs(size) > max(_LEAST_SIZE, sd * (K["down"] if size < 0 else K["up"])))


def _test(sample: Sample, solution: Solution, hull: HullTerms, days: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The size of a step on each day, and its score over the score needed."""
    still, total = sample.design.power_kw(solution.coefficients)
    steps = hull.step_at(sample.days, days) * (still / total)[:, None]
    weighed = solution.noise.divide(steps)
    shared = weighed.T @ sample.design.jacobian(still, total)
    information = np.sum(steps * weighed, axis=0) - np.sum(shared @ solution.covariance * shared, axis=1)
    information = np.maximum(information, 1.0)
    size = weighed.T @ (sample.log_power - np.log(total)) / information
    needed = np.where(size < 0, K["down"], K["up"])
    return size, np.where(np.abs(size) > _LEAST_SIZE, np.abs(size) * np.sqrt(information) / needed, 0.0)
