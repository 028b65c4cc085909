"""Ways to split blocks, given in time order, into those that a model is fitted to and those that test it."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

Split = tuple[np.ndarray, np.ndarray]
"""Masks of the training rows and of the held-out rows."""

FOLDS = 5
SPLITS = {"time": "Time blocks", "forward": "Forward in time", "random": "Shuffled"}

FORECAST_MONTHS = 3
# Judgements: half a year holds both loadings and several speeds, and five years of forecasts bound the work.
FIRST_FIT_MONTHS = 6
_MIN_FIRST_FIT_ROWS = 30
_MAX_FORECASTS = 20


def time_folds(hours: np.ndarray, count: int = FOLDS) -> np.ndarray:
    """Each block's fold, where the folds are contiguous stretches of about equal hours.

    Neighbouring records are near copies, so only a whole stretch is really unseen. There may be fewer folds than
    `count`, but their numbers have no gaps.
    """
    hours = np.asarray(hours, dtype=float)
    middle = np.cumsum(hours) - hours / 2
    return np.unique((middle * count / hours.sum()).astype(int), return_inverse=True)[1]


def random_folds(size: int, count: int = FOLDS, seed: int = 0) -> np.ndarray:
    """Shuffled folds of equal size: the protocol of DeKeyser et al., which flatters whatever can memorise."""
    return np.random.default_rng(seed).permutation(size) % count


def splits(folds: np.ndarray) -> Iterator[Split]:
    """Hold out each fold in turn."""
    for fold in np.unique(folds):
        yield folds != fold, folds == fold


def forward_splits(times: pd.Series) -> list[Split]:
    """Rolling-origin evaluation: fit to everything before a date, test on the next three months, and move on.

    The first fit has six months of records, or the first half of a shorter log. Those records are never tested.
    """
    enough = max(
        times.iloc[0] + pd.DateOffset(months=FIRST_FIT_MONTHS), times.iloc[min(_MIN_FIRST_FIT_ROWS, len(times) - 1)]
    )
    start, found = min(enough, times.iloc[len(times) // 2]), []
    while start <= times.iloc[-1]:
        end = start + pd.DateOffset(months=FORECAST_MONTHS)
        past, coming = (times < start).to_numpy(), times.between(start, end, inclusive="left").to_numpy()
        if past.any() and coming.any():
            found.append((past, coming))
        start = end
    return found[-_MAX_FORECASTS:]
