"""Cross-validation: a prediction for every block, by a fit that never saw it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from shipmon.errors import NotEnoughData, ShipmonError
from shipmon.models.base import Model, ModelContext, column, drop_target_columns
from shipmon.models.catalog import prepared
from shipmon.models.folds import FOLDS, SPLITS, random_folds, splits, time_folds
from shipmon.models.training import training_rows
from shipmon.progress import Progress, silent


@dataclass(frozen=True)
class HeldOut:
    """`predicted_kw` and `skipped` (the reason) are by model id, and each model is in just one of them."""

    predicted_kw: dict[str, np.ndarray]
    skipped: dict[str, str]


def _folds(blocks: pd.DataFrame, split: str, seed: int) -> np.ndarray:
    if split not in SPLITS:
        raise ShipmonError(f"'{split}' is not a way to split the records. Use {' or '.join(SPLITS)}.")
    return time_folds(column(blocks, "hours")) if split == "time" else random_folds(len(blocks), seed=seed)


def cross_validate(
    blocks: pd.DataFrame, models: list[Model], context: ModelContext, split: str = "time", progress: Progress = silent
) -> HeldOut:
    """Refit every model in every fold. One that fails in any fold is skipped, so that all scores cover all blocks."""
    folds = _folds(blocks, split, context.seed)
    too_few = f"Testing on held-out records needs at least {FOLDS} steady records or blocks, not {len(blocks)}."
    skipped = {
        model.id: reason
        for model in models
        if (reason := model.missing_requirement(blocks, context) or (too_few if len(blocks) < FOLDS else None))
    }
    running = [model for model in models if model.id not in skipped]
    predicted_kw = {model.id: np.zeros(len(blocks)) for model in running}
    progress(0.0, "Working out wind and wave corrections")
    blocks = prepared(blocks, running, context)
    questions = drop_target_columns(blocks)
    count = folds.max() + 1
    with threadpool_limits(1):  # the matrices are small, and more threads only wait for each other
        for fold, (train, test) in enumerate(splits(folds) if running else ()):
            rows, unseen = training_rows(blocks[train]), questions[test].reset_index(drop=True)
            for place, model in enumerate(running):
                if model.id in skipped:
                    continue
                progress((fold + place / len(running)) / count, f"Fold {fold + 1} of {count}: {model.label}")
                try:
                    predicted_kw[model.id][test] = _predict(model, rows, unseen, context)
                except NotEnoughData as error:
                    skipped[model.id] = f"With part {fold + 1} of {count} of the records held out: {error}"
                    del predicted_kw[model.id]
    return HeldOut(predicted_kw, skipped)


def _predict(model: Model, rows: pd.DataFrame, unseen: pd.DataFrame, context: ModelContext) -> np.ndarray:
    predicted_kw = model.fit(rows, context).predict(unseen)
    if missing := int((~np.isfinite(predicted_kw)).sum()):
        raise NotEnoughData(f"The model gave no power for {missing:,} of them.")
    return predicted_kw
