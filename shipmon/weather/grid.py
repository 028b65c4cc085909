"""A hindcast on a grid of latitude, longitude and time, and its values at points, read a window at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from shipmon.arrays import US_PER_DAY

Window = tuple[slice, slice, slice]
"""Ranges of a file's own time, latitude and longitude indices."""

_TOLERANCE_DEG = 1e-4  # coordinates are often inexact 32-bit floats
_HOLE_STEPS = 4  # nodes this many usual steps apart belong to separate areas


class Bracket(NamedTuple):
    """For each point, the file's indices of the nodes on either side (−1 for none), and the upper one's weight."""

    lower: np.ndarray
    upper: np.ndarray
    share: np.ndarray

    @property
    def inside(self) -> np.ndarray:
        return (self.lower >= 0) & (self.upper >= 0)

    def take(self, rows: np.ndarray | slice) -> "Bracket":
        return Bracket(self.lower[rows], self.upper[rows], self.share[rows])


@dataclass(frozen=True)
class Axis:
    """Nodes in ascending order, with each one's index in the file. Nothing is interpolated over more than `widest`.

    An axis in space has one more node at each open end, with index −1, which a neighbouring file may hold.
    """

    nodes: np.ndarray
    index: np.ndarray
    step: float
    widest: float
    tolerance: float = 0.0

    @classmethod
    def of_time(cls, time_us: np.ndarray, longest_step_us: float) -> "Axis":
        """A gap of over a day and over two usual steps is missing data."""
        nodes, index = np.unique(time_us, return_index=True)
        step = _usual_step(nodes)
        return cls(nodes, index, step, min(max(US_PER_DAY, 2 * step), longest_step_us))

    @classmethod
    def of_latitude(cls, degrees: np.ndarray) -> "Axis":
        return cls._open_ended(*np.unique(degrees.astype(float), return_index=True))

    @classmethod
    def of_longitude(cls, degrees: np.ndarray) -> "Axis":
        """Counted eastwards from the grid's western edge, wherever that lies. A global grid's ends are joined."""
        nodes, index = np.unique(degrees.astype(float).round(6) % 360, return_index=True)
        gaps, step = np.diff(nodes, append=nodes[0] + 360), _usual_step(nodes)
        if gaps.max() < 1.5 * step:
            return cls(np.r_[nodes, nodes[0] + 360], np.r_[index, index[0]], step, _HOLE_STEPS * step, _TOLERANCE_DEG)
        west = int(gaps.argmax()) + 1
        return cls._open_ended(np.r_[nodes[west:], nodes[:west] + 360], np.roll(index, -west))

    @classmethod
    def _open_ended(cls, nodes: np.ndarray, index: np.ndarray) -> "Axis":
        step = _usual_step(nodes) or 2 * _TOLERANCE_DEG
        ends = np.r_[nodes[0] - step, nodes, nodes[-1] + step]
        return cls(ends, np.r_[-1, index, -1], step, _HOLE_STEPS * step, _TOLERANCE_DEG)

    @property
    def extent(self) -> tuple[float, float]:
        real = self.nodes[self.index >= 0]
        return real[0], real[-1]

    def bracket(self, x: np.ndarray) -> Bracket:
        """A point on a node has that node on both sides, so it needs no neighbour."""
        lower = np.searchsorted(self.nodes, x + self.tolerance if self.tolerance else x, "right") - 1
        beyond = x - self.nodes.take(lower, mode="clip")
        on_node = np.abs(beyond) <= self.tolerance
        width = self._widths.take(lower)
        outside = ~on_node & (width > self.widest) | (lower < 0)
        upper = self.index.take(lower + ~on_node, mode="clip")
        share = np.where(on_node, 0, beyond / width).astype(np.float32)
        return Bracket(np.where(outside, -1, self.index.take(lower)), np.where(outside, -1, upper), share)

    @cached_property
    def _widths(self) -> np.ndarray:
        return np.diff(self.nodes.astype(float), append=np.inf)


@dataclass(frozen=True)
class Layer:
    """One quantity in one file. `read` gives a window as [time, latitude, longitude], with NaN for no data.

    Where files overlap, the lower `rank` is used.
    """

    read: Callable[[Window], np.ndarray]
    rank: int = 0
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Grid:
    """The layers of a file that share their axes. Depth has no time. `window_cells` limits what is read at once."""

    file_name: str
    source: str
    time: Axis | None
    latitude: Axis
    longitude: Axis
    layers: dict[str, Layer]
    window_cells: int
    most_times: int | None = None

    def place(self, latitude_deg: np.ndarray, longitude_deg: np.ndarray) -> tuple[Bracket, Bracket]:
        west = self.longitude.nodes[0]
        east = longitude_deg - 360 * np.floor((longitude_deg - west) / 360)
        return self.latitude.bracket(latitude_deg), self.longitude.bracket(east)

    def weighted_sums(
        self, quantities: list[str], brackets: list[Bracket], done: Callable[[float], None] = lambda share: None
    ) -> dict[str, tuple[np.ndarray, np.ndarray]]:
        """For each quantity Σ w·value and Σ w, over those of each point's eight corners that have data.

        Their ratio is the trilinear interpolation, with the weight of land corners shared among the others.
        """
        count = len(brackets[0].share)
        sums = {
            name: (np.zeros(count, np.complex64 if name == "wave_from" else np.float32), np.zeros(count, np.float32))
            for name in quantities
        }
        for rows, window in self._windows(brackets, slice(0, count)):
            corners = _corners([bracket.take(rows) for bracket in brackets], window)
            for name, (total, weight) in sums.items():
                cells = self.layers[name].read(window).ravel()
                for index, share in corners:
                    found = cells.take(index)
                    if (dry := np.isnan(found)).any():
                        found[dry], share = 0, share * ~dry
                    total[rows] += found * share
                    weight[rows] += share
            done(rows.stop / count)
        return sums

    def _windows(self, brackets: list[Bracket], rows: slice) -> Iterator[tuple[slice, Window]]:
        """Halve the points, which follow the track, until the box around each part is small enough to read."""
        time, latitude, longitude = (_span(bracket.take(rows)) for bracket in brackets)
        sizes = [span.stop - span.start for span in (time, latitude, longitude)]
        fits = np.prod(sizes) <= self.window_cells and sizes[0] <= (self.most_times or sizes[0])
        if fits or rows.stop - rows.start == 1:
            yield rows, (time, latitude, longitude)
            return
        middle = (rows.start + rows.stop) // 2
        yield from self._windows(brackets, slice(rows.start, middle))
        yield from self._windows(brackets, slice(middle, rows.stop))


def _span(bracket: Bracket) -> slice:
    ends = bracket.lower, bracket.upper
    return slice(int(min(end.min() for end in ends)), int(max(end.max() for end in ends)) + 1)


def _corners(brackets: list[Bracket], window: Window) -> list[tuple[np.ndarray, np.ndarray]]:
    """Each corner's place in the flattened window, and its weight."""
    rows, columns = (span.stop - span.start for span in window[1:])
    sides = []
    for (lower, upper, share), span, stride in zip(brackets, window, (rows * columns, columns, 1), strict=True):
        both = [((lower - span.start) * stride, 1 - share), ((upper - span.start) * stride, share)]
        sides.append(both if share.any() else both[:1])
    return [(a[0] + b[0] + c[0], a[1] * b[1] * c[1]) for a, b, c in product(*sides)]


def _usual_step(nodes: np.ndarray) -> float:
    return float(np.median(np.diff(nodes))) if len(nodes) > 1 else 0.0
