"""Cross-validation: predictions for blocks by fits that never saw them."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shipmon.errors import ShipmonError
from shipmon.models.base import Model, ModelContext, column, drop_target_columns
from shipmon.models.benchmark.fits import FoldResult, FoldTask, run_tasks
from shipmon.models.catalog import with_corrections
from shipmon.models.folds import FOLDS, SPLITS, Split, forward_splits, random_folds, splits, time_folds
from shipmon.models.mlp import MlpModel
from shipmon.models.training import training_rows
from shipmon.progress import Progress, silent

_MIN_ROWS_FOR_WORKERS = 2_000  # a judgement


@dataclass(frozen=True)
class HeldOut:
    """`tested` marks the blocks that were predicted, and `predicted_kw` has a value for each of those.

    The dictionaries are by model id. A model is either in `predicted_kw` or, with the reason, in `skipped`.
    `caveats` holds the warnings of a model's fits, such as that one fell back to a simpler form.
    """

    tested: np.ndarray
    predicted_kw: dict[str, np.ndarray]
    skipped: dict[str, str]
    caveats: dict[str, str]


def cross_validate(
    blocks: pd.DataFrame,
    models: list[Model],
    context: ModelContext,
    split: str = "time",
    progress: Progress = silent,
    *,
    cores: int = 1,
) -> HeldOut:
    """Refit every model in every fold. One that fails in any fold is skipped, so all are scored on the same blocks."""
    folds = _folds(blocks, split, context.seed)
    too_few = f"Testing on held-out records needs at least {FOLDS} steady records or blocks, not {len(blocks)}."
    skipped = {
        model.id: reason
        for model in models
        if (reason := model.missing_requirement(blocks, context) or (too_few if len(blocks) < FOLDS else None))
    }
    if not (running := [model for model in models if model.id not in skipped]):
        return HeldOut(np.ones(len(blocks), dtype=bool), {}, skipped, {})
    progress(0.0, "Working out wind and wave corrections")
    blocks = with_corrections(blocks, running, context)
    conditions = drop_target_columns(blocks)
    inputs = []
    for train, test in folds:
        unseen = conditions[test].reset_index(drop=True)
        known = _without_later_events(context, unseen) if split == "forward" else context
        inputs.append((training_rows(blocks[train]), unseen, known))
    order = sorted(running, key=lambda model: isinstance(model, MlpModel))
    workers = worker_count(running, len(blocks), split, cores)
    tasks = [FoldTask(model, *each) for model in order for each in inputs]
    done = iter(run_tasks(tasks, workers, lambda count, task: progress(count / len(tasks), task.model.label)))
    by_model = {model.id: [next(done) for _ in folds] for model in order}
    results = {model.id: by_model[model.id] for model in running}
    return _collect(folds, results, skipped)


def worker_count(models: list[Model], rows: int, split: str, cores: int) -> int:
    """The network takes most of the time. Without it, or on a small ship, a worker would hardly repay its start."""
    repays = any(isinstance(model, MlpModel) for model in models) and (
        rows >= _MIN_ROWS_FOR_WORKERS or split == "forward"
    )
    return min(cores - 1, FOLDS) if repays else 0


def _folds(blocks: pd.DataFrame, split: str, seed: int) -> list[Split]:
    if split not in SPLITS:
        raise ShipmonError(f"'{split}' is not a way to split the records. Use one of {', '.join(SPLITS)}.")
    if split == "forward":
        return forward_splits(blocks["time"])
    return list(
        splits(time_folds(column(blocks, "hours")) if split == "time" else random_folds(len(blocks), seed=seed))
    )


def _without_later_events(context: ModelContext, unseen: pd.DataFrame) -> ModelContext:
    last_day = unseen["time"].iloc[-1].date()
    return replace(context, events=tuple(event for event in context.events if event.date <= last_day))


def _collect(folds: list[Split], results: dict[str, list[FoldResult]], skipped: dict[str, str]) -> HeldOut:
    places = np.concatenate([np.flatnonzero(test) for _, test in folds])
    predicted_kw, caveats = {}, {}
    for model_id, by_fold in results.items():
        if failures := [(number, each.failure) for number, each in enumerate(by_fold, start=1) if each.failure]:
            number, failure = failures[0]
            skipped[model_id] = f"With part {number} of {len(folds)} of the records held out: {failure}"
            continue
        predicted_kw[model_id] = np.concatenate([each.predicted_kw for each in by_fold])[np.argsort(places)]
        if said := [each.caveats for each in by_fold if each.caveats]:
            caveats[model_id] = f"in {len(said)} of {len(folds)} fits: {' '.join(said[-1])}"
    return HeldOut(np.any([test for _, test in folds], axis=0), predicted_kw, skipped, caveats)
