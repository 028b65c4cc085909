"""The scores of all models on one ship, summarised so that their size does not grow with the records."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.models import corrections
from shipmon.models.base import Model, ModelContext, column
from shipmon.models.benchmark.breakdown import binned_errors, daily_means, day_indices
from shipmon.models.benchmark.held_out import cross_validate
from shipmon.models.benchmark.significance import BootstrapResult, MapeDifference, bootstrap
from shipmon.models.formula import TRIAL, FormulaModel
from shipmon.models.metrics import Scores, mape_pct, percentage_error, score
from shipmon.progress import Progress, silent


@dataclass(frozen=True)
class ModelResult:
    """`daily_mape_pct` is the error of a day's mean power. `outside_range_pct` is None but for wave formulas."""

    label: str
    is_formula: bool
    scores: Scores
    daily_mape_pct: float
    outside_range_pct: float | None


@dataclass(frozen=True)
class BenchmarkResults:
    """`binned` and `daily` are the tables of `breakdown`. `noise` is None with too few days to judge it.

    `mape_on_day_pct` has each model's MAPE on each day of `daily`.
    `skipped` and `caveats` are those of `HeldOut`. `scored_records` counts the steady records that were predicted.
    """

    models: dict[str, ModelResult]
    skipped: dict[str, str]
    noise: BootstrapResult | None
    binned: dict[str, pd.DataFrame]
    daily: pd.DataFrame
    mape_on_day_pct: dict[str, np.ndarray]
    caveats: dict[str, str]
    scored_records: int

    @property
    def ranking(self) -> list[str]:
        """The models' ids, the most accurate first."""
        return sorted(self.models, key=lambda model_id: self.models[model_id].scores.mape_pct)

    @property
    def contenders(self) -> list[str]:
        """The best formula on the fitted curve, and each model that is no formula."""
        formulas = [key for key in self.ranking if self.models[key].is_formula and not key.startswith(TRIAL)]
        return formulas[:1] + [key for key, result in self.models.items() if not result.is_formula]

    @property
    def caveat_lines(self) -> list[str]:
        return [f"{self.models[model_id].label}, {caveat}" for model_id, caveat in self.caveats.items()]

    def listed(self, *, on_trial_curves: bool = False) -> list[str]:
        """The ranking, by default without the formulas on sea-trial curves unless one of them is the best."""
        best, others = self.ranking[:1], self.ranking[1:]
        return best + [model_id for model_id in others if on_trial_curves or not model_id.startswith(TRIAL)]

    def gap_to_best(self, model_id: str) -> MapeDifference | None:
        """How far the model is behind the most accurate one. None for that one, and with too few days to tell."""
        best = self.ranking[0]
        return self.noise.gap(model_id, best) if self.noise and model_id != best else None


@dataclass(frozen=True)
class Improvement:
    """A model's MAPE with two sets of inputs. `gain` is None with too few days, or if it could not run before."""

    before_pct: float | None
    after_pct: float
    gain: MapeDifference | None


def run_benchmark(
    blocks: pd.DataFrame,
    models: list[Model],
    context: ModelContext,
    split: str = "time",
    progress: Progress = silent,
    *,
    cores: int = 1,
) -> BenchmarkResults:
    """Cross-validate the models, and score them on the blocks that were held out."""
    held_out = cross_validate(blocks, models, context, split, progress, cores=cores)
    blocks = blocks if held_out.tested.all() else blocks[held_out.tested].reset_index(drop=True)
    measured_kw, hours = column(blocks, "power_kw"), column(blocks, "hours")
    errors_pct = {model_id: percentage_error(measured_kw, kw) for model_id, kw in held_out.predicted_kw.items()}
    daily = daily_means(blocks, held_out.predicted_kw)
    results = {
        model.id: ModelResult(
            label=model.label,
            is_formula=isinstance(model, FormulaModel),
            scores=score(measured_kw, held_out.predicted_kw[model.id], hours),
            daily_mape_pct=mape_pct(*(column(daily, name) for name in ("measured_kw", model.id, "hours"))),
            outside_range_pct=_outside_range_pct(model, blocks, context),
        )
        for model in models
        if model.id in errors_pct
    }
    day, _ = day_indices(blocks)
    on_day = {key: np.bincount(day, hours * errors) / column(daily, "hours") for key, errors in errors_pct.items()}
    noise = bootstrap(on_day, column(daily, "hours"), context.seed)
    binned, scored_records = binned_errors(blocks, errors_pct), int(column(blocks, "count", 1).sum())
    return BenchmarkResults(results, held_out.skipped, noise, binned, daily, on_day, held_out.caveats, scored_records)


def improvements(before: BenchmarkResults, after: BenchmarkResults) -> dict[str, Improvement]:
    """For each model of `after`, most accurate first. Both benchmarks must have scored the same blocks."""
    found = {}
    for model_id in after.ranking:
        before_pct, gain = None, None
        if model_id in before.models:
            pair = {"before": before.mape_on_day_pct[model_id], "after": after.mape_on_day_pct[model_id]}
            noise = bootstrap(pair, column(after.daily, "hours"))
            before_pct, gain = before.models[model_id].scores.mape_pct, noise.gap("before", "after") if noise else None
        found[model_id] = Improvement(before_pct, after.models[model_id].scores.mape_pct, gain)
    return found


def _outside_range_pct(model: Model, blocks: pd.DataFrame, context: ModelContext) -> float | None:
    if not isinstance(model, FormulaModel) or model.wave_method is None:
        return None
    outside = corrections.outside_range(model.wave_method, blocks, context.particulars)
    return 100 * float(np.average(outside, weights=column(blocks, "hours")))
