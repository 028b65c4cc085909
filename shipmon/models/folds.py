"""Folds for cross-validation: for each block, the number of the fold that holds it out."""

from collections.abc import Iterator

import numpy as np

FOLDS = 5
SPLITS = {"time": "Time blocks", "random": "Shuffled"}


def time_folds(hours: np.ndarray, count: int = FOLDS) -> np.ndarray:
    """Contiguous stretches of about equal hours, for blocks in time order.

    Neighbouring records are near copies, so only a whole stretch is really unseen. There may be fewer folds than
    `count`, but their numbers have no gaps.
    """
    hours = np.asarray(hours, dtype=float)
    middle = np.cumsum(hours) - hours / 2
    return np.unique((middle * count / hours.sum()).astype(int), return_inverse=True)[1]


def random_folds(size: int, count: int = FOLDS, seed: int = 0) -> np.ndarray:
    """Shuffled folds of equal size: the protocol of DeKeyser et al., which flatters whatever can memorise."""
    return np.random.default_rng(seed).permutation(size) % count


def splits(folds: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The masks of the training rows and of the held-out rows, fold by fold."""
    for fold in np.unique(folds):
        yield folds != fold, folds == fold
