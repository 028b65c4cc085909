"""A look-up table that computes only the part of itself that is asked for."""

from collections.abc import Callable, Sequence

import numpy as np

from shipmon.physics.basics import Array

_SPARE_SHARE = 0.1  # of the span, on each side that grows, so that like data does not make it grow again


class Table:
    """Multilinear interpolation of a smooth function, whose nodes lie at whole multiples of `steps`.

    `compute` takes one vector of nodes for each axis and returns the function on their grid. The nodes never move,
    so a record's result does not depend on which other records were looked up. One record costs a few nodes, and a
    million records cost little more than their look-ups.
    """

    def __init__(self, compute: Callable[..., Array], steps: Sequence[float]) -> None:
        self._compute = compute
        self._steps = tuple(steps)
        self._known: tuple[Array, Array] | None = None  # first node and values; replaced whole, for other threads

    def __call__(self, *coordinates: Array) -> Array:
        """The function at these finite points, in single precision. The coordinates broadcast."""
        positions = [coordinate * (1 / step) for coordinate, step in zip(coordinates, self._steps, strict=True)]
        cells = [np.floor(position) for position in positions]
        if any(cell.size == 0 for cell in cells):
            return np.zeros(np.broadcast(*cells).shape, np.float32)
        first, values = self._covering(
            np.array([int(cell.min()) for cell in cells]), np.array([int(cell.max()) + 1 for cell in cells])
        )
        strides = [stride // values.itemsize for stride in values.strides]
        index = sum((cell * stride for cell, stride in zip(cells, strides, strict=True)), -float(first @ strides))
        shares = [(position - cell).astype(np.float32) for position, cell in zip(positions, cells, strict=True)]
        return _blend(values.ravel(), np.asarray(index).astype(np.intp), strides, shares)

    def _covering(self, first: Array, last: Array) -> tuple[Array, Array]:
        if (known := self._known) is not None:
            known_first, known_last = known[0], known[0] + known[1].shape - 1
            if (first >= known_first).all() and (last <= known_last).all():
                return known
            spare = (_SPARE_SHARE * (known_last - known_first)).astype(int)
            first = np.where(first < known_first, first - spare, known_first)
            last = np.where(last > known_last, last + spare, known_last)
        axes = [np.arange(low, high + 1) * step for low, high, step in zip(first, last, self._steps, strict=True)]
        values = self._compute(*axes)
        # Single precision halves the memory to search, and rounds away any trace of the grid's extent.
        self._known = known = (
            first,
            np.ascontiguousarray(values, np.complex64 if np.iscomplexobj(values) else np.float32),
        )
        return known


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
    node = np.clip(node, 1e-9, 1 - 1e-4)
    return node / (1 - node)
