"""Whether the gap between two models is more than noise: a block bootstrap of their errors."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from shipmon.models.folds import time_folds
from shipmon.stats.bootstrap import block_counts

CONFIDENCE = 0.95
RESAMPLES = 2_000

BLOCK_DAYS = 14
"""A judgement. Errors persist for days or a voyage, so shorter blocks would count the same evidence repeatedly."""

MIN_BLOCKS, MAX_BLOCKS = 5, 60


@dataclass(frozen=True)
class MapeDifference:
    """One model's MAPE less another's, in percentage points, with its 95 % interval."""

    mape_pct: float
    low: float
    high: float

    @property
    def clear(self) -> bool:
        """Whether the interval leaves out 0."""
        return self.low > 0 or self.high < 0


@dataclass(frozen=True)
class BootstrapResult:
    """Each model's MAPE, and the half-width of the interval of each MAPE and of each difference of two."""

    model_ids: tuple[str, ...]
    blocks: int
    mape_pct: np.ndarray
    margin_pct: np.ndarray
    gap_margin_pct: np.ndarray

    def margin(self, model_id: str) -> float:
        return float(self.margin_pct[self.model_ids.index(model_id)])

    def gap(self, model_id: str, other_id: str) -> MapeDifference:
        one, other = self.model_ids.index(model_id), self.model_ids.index(other_id)
        gap, margin = float(self.mape_pct[one] - self.mape_pct[other]), float(self.gap_margin_pct[one, other])
        return MapeDifference(gap, gap - margin, gap + margin)


def bootstrap(errors_pct: dict[str, np.ndarray], hours: np.ndarray, seed: int = 0) -> BootstrapResult | None:
    """Block bootstrap of the MAPEs, drawing the same runs of days for every model. None with too few days.

    It takes each model's MAPE, and the hours, on each day that has records.
    """
    days = len(hours)
    if days < MIN_BLOCKS or not errors_pct:
        return None
    count = int(np.clip(days // BLOCK_DAYS, MIN_BLOCKS, MAX_BLOCKS))
    block = time_folds(np.ones(days), count)
    block_hours = np.bincount(block, hours)
    block_errors = np.column_stack([np.bincount(block, hours * errors) for errors in errors_pct.values()])
    times_drawn = block_counts(count, RESAMPLES, seed)
    resampled = times_drawn @ block_errors / (times_drawn @ block_hours)[:, None]
    # Percentiles of so few blocks are too narrow; Student's t on the bootstrap's spread keeps its coverage.
    widening = stdtrit(count - 1, (1 + CONFIDENCE) / 2) * np.sqrt(count / (count - 1))
    return BootstrapResult(
        model_ids=tuple(errors_pct),
        blocks=count,
        mape_pct=block_errors.sum(axis=0) / block_hours.sum(),
        margin_pct=widening * resampled.std(axis=0),
        gap_margin_pct=widening * (resampled[:, :, None] - resampled[:, None, :]).std(axis=0),
    )
