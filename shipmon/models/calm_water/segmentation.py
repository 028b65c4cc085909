"""Binary segmentation of a curve into straight lines, by ruptures."""

import numpy as np
from ruptures import Binseg
from ruptures.base import BaseCost

from shipmon.stats.changepoints import LineCost


class _StraightLineCost(BaseCost):
    """ruptures' `linear` cost for columns y and x, worked out for all segments at once instead of by a fit for each."""

    model = "straight line"
    min_size = 2

    def fit(self, signal: np.ndarray) -> "_StraightLineCost":
        self.signal, edges = signal, np.arange(len(signal) + 1)
        with np.errstate(invalid="ignore", divide="ignore"):  # empty segments are never asked for
            self._errors = LineCost(signal[:, 1], signal[:, 0], np.ones(len(signal))).error(edges[:, None], edges)
        return self

    def error(self, start: int, end: int) -> float:
        return float(self._errors[start, end])


def line_segmentation(x: np.ndarray, y: np.ndarray, min_points: int) -> Binseg:
    """A search for changes of slope, where ruptures' default cost would find steps in level."""
    return Binseg(custom_cost=_StraightLineCost(), min_size=min_points, jump=2).fit(np.column_stack([y, x]))
