"""Change points of a series that runs in straight lines between them."""

from collections.abc import Callable

import numpy as np

Points = int | slice | np.ndarray
MIN_POINTS = 5
_STOPS_AT_ONCE = 12  # few enough for their costs to stay in the processor's cache

# The chi-square that a slope and a jump must each explain. Chosen on simulated healthy sensors, to raise no alarm.
_SLOPE_PENALTY = 12.0
_JUMP_PENALTY = 21.0


class LineCost:
    """The weighted sum of squares about a segment's own straight line, in constant time from running sums."""

    def __init__(self, x: np.ndarray, y: np.ndarray, weight: np.ndarray) -> None:
        x = x - x.mean()
        terms = weight * np.array([np.ones(len(x)), x, y, x * x, x * y, y * y])
        self._sums = np.column_stack([np.zeros(6), terms.cumsum(axis=1)])

    def squares(self, start: Points, end: Points) -> tuple[np.ndarray, np.ndarray]:
        """The sum of squares about the mean, and the part of it that a slope explains. `start` and `end` broadcast."""
        total, x, y, xx, xy, yy = (sums[end] - sums[start] for sums in self._sums)
        mean_x = x / total
        return yy - y * y / total, (xy - mean_x * y) ** 2 / np.maximum(xx - mean_x * x, 1e-9)

    def error(self, start: Points, end: Points) -> np.ndarray:
        about_mean, explained = self.squares(start, end)
        return about_mean - explained


def partition(cost: Callable[[slice, np.ndarray], np.ndarray], start: int, end: int, min_points: int) -> list[int]:
    """The first point of each segment, for the least total cost, by optimal partitioning (Jackson et al. 2005).

    `cost(starts, stops)` gives, for a column of stops, the cost of each segment up to them, its penalty included.
    """
    best = np.full(end + 1, np.inf)
    best[start], last_start = 0.0, np.full(end + 1, start)
    for first in range(start + min_points, end + 1, _STOPS_AT_ONCE):
        stops = np.arange(first, min(first + _STOPS_AT_ONCE, end + 1))
        with np.errstate(invalid="ignore", divide="ignore"):  # empty segments are worked out too, and never used
            costs = cost(slice(start, stops[-1] - min_points + 1), stops[:, None])
        for stop, row in enumerate(costs, first):
            total = best[start : stop - min_points + 1] + row[: stop - min_points + 1 - start]
            chosen = total.argmin()
            best[stop], last_start[stop] = total[chosen], start + chosen
    firsts = [end]
    while firsts[-1] > start:
        firsts.append(int(last_start[firsts[-1]]))
    return firsts[:0:-1]


def piecewise_lines(x: np.ndarray, y: np.ndarray, variance: float) -> list[tuple[int, np.ndarray]]:
    """Each segment's first point and its polynomial, level or sloping. `variance` is that of one point."""
    if len(x) < MIN_POINTS:
        return [(0, np.array([np.median(y)]))]
    line = LineCost(x, y, np.full(len(x), 1 / variance))

    def cost(starts: slice, stops: np.ndarray) -> np.ndarray:
        about_mean, explained = line.squares(starts, stops)
        return about_mean - np.maximum(explained - _SLOPE_PENALTY, 0) + _JUMP_PENALTY

    firsts = partition(cost, 0, len(x), MIN_POINTS)
    return [
        (start, np.polyfit(x[start:end], y[start:end], int(line.squares(start, end)[1] > _SLOPE_PENALTY)))
        for start, end in zip(firsts, [*firsts[1:], len(x)], strict=True)
    ]
