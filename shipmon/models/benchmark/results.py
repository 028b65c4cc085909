"""The benchmark of one ship: small enough to draw a page from, whatever the number of records."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.models import corrections
from shipmon.models.base import Model, ModelContext, column
from shipmon.models.benchmark.breakdown import binned_errors, daily_means, day_numbers
from shipmon.models.benchmark.held_out import cross_validate
from shipmon.models.benchmark.significance import BootstrapResult, Gap, bootstrap
from shipmon.models.formula import FormulaModel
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
    """`binned` and `daily` are the tables of `breakdown`. `noise` is None with too few days to judge it."""

    models: dict[str, ModelResult]
    skipped: dict[str, str]
    noise: BootstrapResult | None
    binned: dict[str, pd.DataFrame]
    daily: pd.DataFrame

    @property
    def ranking(self) -> list[str]:
        """The models' ids, the most accurate first."""
        return sorted(self.models, key=lambda model_id: self.models[model_id].scores.mape_pct)

    @property
    def best_formula(self) -> str | None:
        return next((model_id for model_id in self.ranking if self.models[model_id].is_formula), None)

    def gap_to_best(self, model_id: str) -> Gap | None:
        best = self.ranking[0]
        return self.noise.gap(model_id, best) if self.noise and model_id != best else None

    def verdict(self) -> str:
        """The answer in a sentence or two."""
        if not self.models:
            return "No model could be tested on these records."
        best, *others = self.ranking
        first = f"Most accurate: {self.models[best].label}, with a mean error of {self._mape(best)}."
        if not others:
            return first
        lead = f"lead over the next ({self.models[others[0]].label}, {self._mape(others[0])})"
        if (gap := self.gap_to_best(others[0])) is None:
            return f"{first} There are too few days to tell whether its {lead} is more than noise."
        return f"{first} Its {lead} {'is more than' if gap.clear else 'could be'} noise."

    def _mape(self, model_id: str) -> str:
        return f"{self.models[model_id].scores.mape_pct:.1f} %"


def run_benchmark(
    blocks: pd.DataFrame, models: list[Model], context: ModelContext, split: str = "time", progress: Progress = silent
) -> BenchmarkResults:
    held_out = cross_validate(blocks, models, context, split, progress)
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
    noise = bootstrap(errors_pct, hours, day_numbers(blocks)[0], context.seed)
    return BenchmarkResults(results, held_out.skipped, noise, binned_errors(blocks, errors_pct), daily)


def _outside_range_pct(model: Model, blocks: pd.DataFrame, context: ModelContext) -> float | None:
    if not isinstance(model, FormulaModel) or model.wave_method is None:
        return None
    outside = corrections.outside_range(model.wave_method, blocks, context.particulars)
    return 100 * float(np.average(outside, weights=column(blocks, "hours")))
