"""Block bootstraps: how much a statistic would vary if other stretches of the same series had been recorded.

Both give a matrix of resamples × blocks, with the weight of each block in each resample. Blocks must be longer than
the errors' memory, or the spread comes out too small.
"""

import numpy as np


def block_counts(blocks: int, resamples: int, seed: int = 0) -> np.ndarray:
    """How often each block is drawn, when as many are drawn with replacement as there are."""
    return np.random.default_rng(seed).multinomial(blocks, np.full(blocks, 1 / blocks), size=resamples)


def block_weights(blocks: int, resamples: int, seed: int = 0) -> np.ndarray:
    """The Bayesian bootstrap (Rubin 1981): exponential weights, so that no resample loses a block altogether."""
    return np.random.default_rng(seed).exponential(size=(resamples, blocks))
