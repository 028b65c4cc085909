"""Change points of a series that runs in straight lines between them."""

import numpy as np
import ruptures

MIN_POINTS = 5

# The chi-square that a slope and a jump must each explain. Chosen on simulated healthy sensors, to raise no alarm.
_SLOPE_PENALTY = 12.0
_JUMP_PENALTY = 21.0


class LineCost(ruptures.base.BaseCost):
    """The weighted sum of squares about a segment's own straight line, in constant time from running sums."""

    model = "weighted_line"
    min_size = 3

    def fit(self, signal: np.ndarray) -> "LineCost":
        """`signal` has the columns y, x and weight."""
        self.signal = signal
        y, x, weight = signal[:, 0], signal[:, 1] - signal[:, 1].mean(), signal[:, 2]
        terms = weight[:, None] * np.column_stack([np.ones(len(x)), x, y, x * x, x * y, y * y])
        self._sums = np.vstack([np.zeros(6), terms.cumsum(axis=0)])
        return self

    def squares(self, start: int | slice, end: int) -> tuple[np.ndarray, np.ndarray]:
        """The sum of squares about the mean, and the part of it that a slope explains. `start` may be many starts."""
        total, x, y, xx, xy, yy = (self._sums[end] - self._sums[start]).T
        return yy - y * y / total, (xy - x * y / total) ** 2 / np.maximum(xx - x * x / total, 1e-9)

    def error(self, start: int, end: int) -> float:
        about_mean, explained = self.squares(start, end)
        return float(about_mean - explained)


def piecewise_lines(x: np.ndarray, y: np.ndarray, variance: float) -> list[tuple[int, np.ndarray]]:
    """Each segment's first point and its polynomial, level or sloping, by optimal partitioning (Jackson et al. 2005).

    `variance` is that of one point.
    """
    if len(x) < MIN_POINTS:
        return [(0, np.array([np.median(y)]))]
    cost = LineCost().fit(np.column_stack([y, x, np.ones(len(x))]))
    best = np.append(0.0, np.full(len(x), np.inf))
    last_segment: dict[int, tuple[int, bool]] = {}
    for end in range(MIN_POINTS, len(x) + 1):
        starts = slice(end - MIN_POINTS + 1)
        about_mean, explained = cost.squares(starts, end)
        slope_gain = explained / variance - _SLOPE_PENALTY
        total = best[starts] + about_mean / variance - np.maximum(slope_gain, 0) + _JUMP_PENALTY
        start = int(np.argmin(total))
        best[end], last_segment[end] = total[start], (start, bool(slope_gain[start] > 0))
    lines, end = [], len(x)
    while end:
        start, slopes = last_segment[end]
        lines.append((start, np.polyfit(x[start:end], y[start:end], int(slopes))))
        end = start
    return lines[::-1]
