"""A ship's calm-water curve, beside its records and its sea trials (the paper's Figs. 4 and 5)."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from shipmon.models.base import column
from shipmon.models.calm_water import CalmCurve
from shipmon.models.calm_water.fitting import fit_sample
from shipmon.models.calm_water.summary import CurveSummary, Loading, loadings_of, nearest_loading, summarise
from shipmon.models.catalog import with_corrections
from shipmon.models.corrections import WIND, total_wave_height_m
from shipmon.models.formula import CALM, CALM_SEA_M, FormulaFit, FormulaModel, calm_sample, weather_kw
from shipmon.models.metrics import Scores, score
from shipmon.models.training import TrainingPeriod, training_rows
from shipmon.models.trial_curves import trial_power_kw
from shipmon.progress import Progress, part, silent
from shipmon.services.models import USES, TrainingData, training_data
from shipmon.stats.robust import weighted_quantile
from shipmon.workspace.snapshot import VesselSnapshot

MAX_POINTS = 3_000

_CORRECTIONS = ("mittendorf", "liu", WIND, CALM)
"""In order of preference: the first that the ship's records and particulars allow is used."""


@dataclass(frozen=True)
class SpeedPower:
    """`model` is the formula model whose curve this is. `scores` are on the period that it was fitted to, not held out.

    `points` are some of the blocks: `time`, `loading`, `stw_kn`, `draft_mean_m`, `wave_height_m`, `power_kw`,
    `corrected_kw` (weather taken off), and the predictions `fitted_kw` and, with sea trials, `trial_kw`.
    With sea trials, `summary.lines` has `trial_kw` too.
    """

    model: FormulaModel
    curve: CalmCurve
    summary: CurveSummary
    points: pd.DataFrame
    blocks: int
    scores: Scores
    trial_scores: Scores | None
    period: TrainingPeriod
    record_assumptions: list[str]
    curve_assumptions: list[str]

    @property
    def assumptions(self) -> list[str]:
        return self.record_assumptions + self.curve_assumptions


def speed_power(
    ship: VesselSnapshot, start: date | None = None, end: date | None = None, *, progress: Progress = silent
) -> SpeedPower:
    """The curve of the chosen days, or of the default period."""

    def compute() -> SpeedPower:
        data = training_data(ship, start, end, progress=part(progress, 0.0, 0.7))
        progress(0.7, "Fitting the calm-water curve")
        with threadpool_limits(1):
            return _speed_power(data)

    return ship.cached("speed-power", compute, uses=USES, params=(start, end))


def _speed_power(data: TrainingData) -> SpeedPower:
    context = data.context
    model = next(each for each in map(FormulaModel, _CORRECTIONS) if not each.missing_requirement(data.blocks, context))
    blocks, sources = with_corrections(data.blocks, [model], context), model.sources(context)
    sample, notes = calm_sample(training_rows(blocks), sources, context)
    curve, terms = fit_sample(sample)

    hours, measured_kw = column(blocks, "hours"), column(blocks, "power_kw")
    loadings = loadings_of(column(blocks, "draft_mean_m"), hours)
    slowest_kn, fastest_kn = weighted_quantile(column(blocks, "stw_kn"), [0.002, 0.998], hours)
    summary = summarise(sample, curve, terms, loadings, (float(slowest_kn), float(fastest_kn)))
    powers_kw = {
        "corrected_kw": measured_kw - weather_kw(sources, blocks, context),
        "fitted_kw": FormulaFit(curve, sources, context).predict(blocks),
    }
    if context.trial_curves:
        powers_kw["trial_kw"] = FormulaFit(None, sources, context).predict(blocks)
        lines = summary.lines
        trial_kw = trial_power_kw(context.trial_curves, lines["stw_kn"], lines["draft_m"])
        summary = replace(summary, lines=lines.assign(trial_kw=trial_kw))
    return SpeedPower(
        model=model,
        curve=curve,
        summary=summary,
        points=_points(blocks, loadings, powers_kw),
        blocks=len(blocks),
        scores=score(measured_kw, powers_kw["fitted_kw"], hours),
        trial_scores=score(measured_kw, powers_kw["trial_kw"], hours) if context.trial_curves else None,
        period=data.period,
        record_assumptions=data.assumptions([model]),
        curve_assumptions=[*_curve_assumptions(model, notes), *curve.notes],
    )


def _curve_assumptions(model: FormulaModel, sea_notes: list[str]) -> list[str]:
    corrected = "not corrected for weather" if model.weather == CALM else f"corrected for weather ({model.label})"
    if sea_notes:
        return [*sea_notes, f"The calm-water curve's records are {corrected}."]
    return [f"The calm-water curve is fitted to the records in seas of {CALM_SEA_M:g} m or less, {corrected}."]


def _points(blocks: pd.DataFrame, loadings: list[Loading], powers_kw: dict[str, np.ndarray]) -> pd.DataFrame:
    """An even choice of blocks, which keeps the look of the cloud, and the extremes of speed and power."""
    even = np.linspace(0, len(blocks) - 1, min(MAX_POINTS, len(blocks))).round().astype(int)
    extremes = [pick(column(blocks, name)) for name in ("stw_kn", "power_kw") for pick in (np.argmin, np.argmax)]
    rows = np.union1d(even, extremes)
    chosen = blocks.iloc[rows].reset_index(drop=True)
    draft_m = column(chosen, "draft_mean_m")
    return pd.DataFrame(
        {
            "time": chosen["time"],
            "loading": nearest_loading(loadings, draft_m),
            "stw_kn": chosen["stw_kn"],
            "draft_mean_m": draft_m,
            "wave_height_m": total_wave_height_m(chosen),
            "power_kw": chosen["power_kw"],
            **{name: power_kw[rows] for name, power_kw in powers_kw.items()},
        }
    )
