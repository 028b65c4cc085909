"""What sister ships add to the model of a ship with few records of her own.

The sisters' models give the shape of power over speed, draft and weather, and the ship's own records give its level.
That is blended with the ship's own model in ln P, so the physical promises still hold.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.models.base import ModelContext, column
from shipmon.models.folds import FOLDS, splits, time_folds
from shipmon.models.hybrid.fit import HybridModel
from shipmon.models.hybrid.fitted import HybridFit
from shipmon.models.hybrid.held_out import best_weight
from shipmon.models.training import training_rows

# Judgements.
FEW_SEA_DAYS = 90
_LEAST_GAIN = 0.03  # as a share of the held-out error


@dataclass(frozen=True)
class SisterBlend:
    """`weight` is the sisters' share in ln P. The errors are mean absolute ones on the ship's held-out time blocks."""

    sisters: dict[str, HybridFit]
    log_offset: float
    weight: float
    own_error_pct: float
    blended_error_pct: float

    def factor(self, conditions: pd.DataFrame, own_kw: np.ndarray, hull_factor: np.ndarray) -> np.ndarray:
        """The blend's power over the ship's own model's."""
        log_power = _log_power(self.sisters, conditions, hull_factor) + self.log_offset
        return np.exp(self.weight * (log_power - np.log(own_kw)))


def blend_with_sisters(
    blocks: pd.DataFrame, context: ModelContext, sisters: dict[str, HybridFit]
) -> SisterBlend | None:
    """The blend with the least error on the ship's held-out time blocks, or None if the sisters bring no gain."""
    if len(blocks) < FOLDS or not sisters:
        return None
    blocks = training_rows(blocks)
    log_power, hours = np.log(column(blocks, "power_kw")), column(blocks, "hours")
    offsets = log_power - _log_power(sisters, blocks, 1.0)
    own, theirs = np.empty((2, len(blocks)))
    for train, test in splits(time_folds(hours)):
        if HybridModel().missing_requirement(blocks[train], context):
            return None
        own[test] = log_power[test] - np.log(HybridModel().fit(blocks[train], context).predict(blocks[test]))
        theirs[test] = offsets[test] - np.median(offsets[train])
    weight = best_weight(own, theirs, hours)
    alone, blended = (100 * np.average(np.abs(own + share * (theirs - own)), weights=hours) for share in (0, weight))
    if blended > (1 - _LEAST_GAIN) * alone:
        return None
    return SisterBlend(sisters, float(np.median(offsets)), weight, float(alone), float(blended))


def _log_power(sisters: dict[str, HybridFit], conditions: pd.DataFrame, hull_factor: np.ndarray | float) -> np.ndarray:
    """The mean of the sisters' ln P, with each one's calm-water part at `hull_factor` times her reference level."""
    logs = []
    for fit in sisters.values():
        parts = fit.parts(conditions)
        total_kw = parts["calm_kw"] + parts["wind_kw"] + parts["waves_kw"]
        logs.append(np.log(total_kw + np.minimum(parts["calm_kw"], total_kw) * (hull_factor - 1)))
    return np.mean(logs, axis=0)
