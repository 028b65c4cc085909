"""Fewer points for a chart, without losing the extremes."""

import numpy as np
from numpy.typing import ArrayLike


def thin(values: ArrayLike, limit: int = 3000) -> np.ndarray:
    """Positions of at most `limit` values: the first, the lowest and the highest of each equal run of them."""
    series = np.asarray(values, dtype=float)
    if len(series) <= limit:
        return np.arange(len(series))
    width = -(-len(series) // (limit // 3))
    starts = np.arange(0, len(series), width)
    runs = np.pad(series, (0, len(starts) * width - len(series)), constant_values=np.nan).reshape(-1, width)
    missing = np.isnan(runs)
    lowest, highest = np.where(missing, np.inf, runs).argmin(axis=1), np.where(missing, -np.inf, runs).argmax(axis=1)
    return np.unique(np.concatenate([starts, starts + lowest, starts + highest]))
