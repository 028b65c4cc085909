"""A look-up table that computes only the part of itself that is asked for."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from shipmon.physics.basics import Array

_SPARE_SHARE = 0.05  # a table grows by this share more than is asked, so that similar records fit next time


class LookupTable:
    """Multilinear interpolation of a smooth function, whose nodes lie at whole multiples of `steps`.

    `compute` takes one vector of nodes for each axis and returns the function on their grid. The nodes never move,
    so a record's result does not depend on which other records were looked up. One record costs a few nodes, and a
    million records cost little more than their look-ups.
    """

    def __init__(self, compute: Callable[..., Array], steps: Sequence[float]) -> None:
        self._compute = compute
        self._steps = tuple(steps)
        self._known: tuple[list[range], Array] | None = None  # replaced whole, so threads can share a table

    def __call__(self, *coordinates: Array) -> Array:
        """The function at these finite points, in single precision. The coordinates broadcast."""
        positions = [coordinate * (1 / step) for coordinate, step in zip(coordinates, self._steps, strict=True)]
        cells = [np.floor(position) for position in positions]
        if any(cell.size == 0 for cell in cells):
            return np.zeros(np.broadcast(*cells).shape, np.float32)
        nodes, values = self._covering([range(int(cell.min()), int(cell.max()) + 2) for cell in cells])
        strides = [math.prod(values.shape[axis + 1 :]) for axis in range(values.ndim)]
        index = sum((cell - span.start) * stride for cell, span, stride in zip(cells, nodes, strides, strict=True))
        shares = [(position - cell).astype(np.float32) for position, cell in zip(positions, cells, strict=True)]
        return _blend(values.ravel(), np.asarray(index).astype(np.intp), strides, shares)

    def _covering(self, wanted: list[range]) -> tuple[list[range], Array]:
        """The known nodes and their values, after adding a slab on each side that falls short."""
        nodes, values = self._known or (wanted, self._block(wanted))
        for axis, want in enumerate(wanted):
            have, others = nodes[axis], (nodes[:axis], nodes[axis + 1 :])
            spare = int(_SPARE_SHARE * len(have))
            start = want.start - spare if want.start < have.start else have.start
            stop = want.stop + spare if want.stop > have.stop else have.stop
            if range(start, stop) != have:
                spans = [span for span in (range(start, have.start), have, range(have.stop, stop)) if span]
                slabs = [values if span is have else self._block([*others[0], span, *others[1]]) for span in spans]
                nodes, values = [*others[0], range(start, stop), *others[1]], np.concatenate(slabs, axis)
        self._known = nodes, values
        return nodes, values

    def _block(self, nodes: list[range]) -> Array:
        values = self._compute(*(np.array(span) * step for span, step in zip(nodes, self._steps, strict=True)))
        # Single precision halves the memory to search, and rounds away any trace of how the table grew.
        return np.ascontiguousarray(values, np.complex64 if np.iscomplexobj(values) else np.float32)


def _blend(values: Array, index: Array, strides: list[int], shares: list[Array]) -> Array:
    if not strides:
        return values.take(index)
    below = _blend(values, index, strides[1:], shares[1:])
    above = _blend(values[strides[0] :], index, strides[1:], shares[1:])
    above -= below
    above *= shares[0]
    above += below
    return above


def squeeze(value: Array) -> Array:
    """Map 0 to ∞ onto 0 to 1, for an axis whose nodes should be densest where the value is near 1."""
    return value / (1 + value)


def unsqueeze(node: Array) -> Array:
    """The inverse of `squeeze`, kept finite at both ends."""
    node = np.clip(node, 1e-9, 1 - 1e-4)
    return node / (1 - node)
