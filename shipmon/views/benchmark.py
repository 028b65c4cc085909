"""The benchmark's sentences and tables, and the JSON of `shipmon analyze`."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import pandas as pd

from shipmon.fields import FIELDS
from shipmon.formatting import day_text
from shipmon.models.benchmark.results import BenchmarkResults, Improvement
from shipmon.models.benchmark.significance import MapeDifference
from shipmon.models.catalog import MODELS
from shipmon.models.formula import TRIAL
from shipmon.models.metrics import Scores
from shipmon.models.wave_methods import WAVE_METHODS
from shipmon.services.analysis import Analysis
from shipmon.services.benchmark import Benchmark
from shipmon.views.tables import Cell, Column, Table

_SCORE_COLUMNS = [Column("MAPE", "%", 2), Column("MAE", "kW", 0), Column("MBE", "kW", 0), Column("R²", digits=3)]


def verdict(results: BenchmarkResults) -> str:
    """Which model is the most accurate, and whether its lead is more than noise."""
    if not results.models:
        return "No model could be tested on these records."
    best, *others = (results.models[model_id] for model_id in results.ranking)
    first = f"Most accurate: {best.label}, with a mean error of {best.scores.mape_pct:.1f} %."
    if not others:
        return first
    lead = f"lead over the next ({others[0].label}, {others[0].scores.mape_pct:.1f} %)"
    if (gap := results.gap_to_best(results.ranking[1])) is None:
        return f"{first} There are too few days to tell whether its {lead} is more than noise."
    return f"{first} Its {lead} {'is more than' if gap.clear else 'could be'} noise."


def records_sentence(found: Benchmark) -> str:
    """Which records the models were fitted to and scored on."""
    counts, period, results = found.records, found.period, found.results
    sentence = (
        f"{counts.used:,} steady records ({counts.hours:,.0f} hours at sea) from {day_text(period.start)} to "
        f"{day_text(period.end)}. {period.description}"
    )
    if results.scored_records < counts.used:
        first_day = day_text(results.daily["date"].iloc[0])
        sentence += f" The {results.scored_records:,} from {first_day} on are predicted and scored."
    return sentence


def ranking_table(results: BenchmarkResults, model_ids: Sequence[str], *, by_id: bool = False) -> Table:
    """A row for each of these models, named by its label or by the id that commands take."""
    rows: list[list[Cell]] = []
    for model_id in model_ids:
        result, gap = results.models[model_id], results.gap_to_best(model_id)
        rows.append(
            [
                model_id if by_id else result.label,
                *_score_cells(result.scores),
                result.daily_mape_pct,
                *_gap_cells(gap),
                result.outside_range_pct,
            ]
        )
    columns = [Column("Model"), *_SCORE_COLUMNS, Column("MAPE by day", "%", 2), Column("Behind the best", "points")]
    columns += [Column("More than noise"), Column("Outside its range", "%", 1)]
    note = (
        "MAPE and MAE are the mean absolute error, in % of the measured power and in kW. MBE is the mean of predicted "
        "less measured. R² is the share of the variance explained. By day is the error of a day's mean power. A gap "
        "is more than noise if its 95 % interval leaves out 0. The last column is the share of hours that a wave "
        "formula was not made for."
    )
    return Table("Errors on held-out records", columns, rows, note=note)


def trial_table(results: BenchmarkResults) -> Table | None:
    """The paper's Table 3: sea trials against the fitted curve, with one correction. None without sea trials."""
    formulas = [model_id for model_id in results.ranking if f"{TRIAL}{model_id}" in results.models]
    if not formulas:
        return None
    fitted = "mittendorf" if "mittendorf" in formulas else formulas[0]
    curves = {"Extrapolated sea-trial curve": f"{TRIAL}{fitted}", "Fitted calm-water curve": fitted}
    return Table(
        "Sea trials or the fitted curve",
        [Column("Calm-water model"), Column("Correction"), *_SCORE_COLUMNS],
        [
            [name, results.models[fitted].label, *_score_cells(results.models[key].scores)]
            for name, key in curves.items()
        ],
        note="Both take the same weather correction. Trial curves know nothing of fouling or of slow steaming.",
    )


def hindcast_sentence(gains: dict[str, Improvement]) -> str:
    """What the joined weather did for the model that is the most accurate with it."""
    if not gains:
        return ""
    model_id, best = next(iter(gains.items()))
    start = f"With the hindcast, the best model ({MODELS[model_id].label}) has a mean error of {best.after_pct:.1f} %."
    if best.before_pct is None:
        return f"{start} Without, it cannot run."
    if best.gain is None:
        judgement = "there are too few days to tell whether that is noise"
    elif not best.gain.clear:
        judgement = "the difference could be noise"
    else:
        judgement = "the gain is more than noise" if best.gain.mape_pct > 0 else "the hindcast makes it worse"
    sentence = f"{start} Without, it has {best.before_pct:.1f} %: {judgement}."
    least_pct, rival_id = min((each.before_pct, key) for key, each in gains.items() if each.before_pct is not None)
    if rival_id != model_id:
        sentence += f" The best model without it ({MODELS[rival_id].label}) has {least_pct:.1f} %."
    return sentence


def hindcast_table(gains: dict[str, Improvement]) -> Table:
    columns = [Column("Model"), Column("MAPE without", "%", 2), Column("MAPE with", "%", 2), Column("Gain", "points")]
    rows: list[list[Cell]] = [
        [MODELS[model_id].label, each.before_pct, each.after_pct, *_gap_cells(each.gain)]
        for model_id, each in gains.items()
    ]
    note = (
        "Both on the same held-out records. Without the hindcast, waves that are not logged are estimated from the "
        "wind. The gain has its 95 % interval."
    )
    return Table("What the hindcast gained", [*columns, Column("More than noise")], rows, note=note)


def vessels_table(errors_pct: pd.DataFrame) -> Table:
    """From MAPE with a row for each vessel's title and a column for each model's id."""
    columns = [Column("Vessel"), *(Column(MODELS[model_id].label, "%", 2) for model_id in errors_pct)]
    return Table("MAPE across vessels", columns, errors_pct.reset_index().to_numpy().tolist())


def binned_table(results: BenchmarkResults, field: str) -> Table:
    unit, label = FIELDS[field].unit, FIELDS[field].label
    columns = [Column("Model"), Column("From", unit, 1), Column("To", unit, 1), Column("Hours", digits=1)]
    columns += [Column("MAPE", "%", 2), Column("Standard deviation", "points", 2)]
    rows: list[list[Cell]] = [
        [results.models[row.model].label, row.low, row.high, row.hours, row.mape_pct, row.spread_pct]
        for row in results.binned[field].itertuples()
    ]
    return Table(f"Error by {label.lower()}", columns, rows)


def daily_table(results: BenchmarkResults) -> Table:
    columns = [Column("Day"), Column("Hours", digits=1), Column("Measured", "kW", 1)]
    columns += [Column(result.label, "kW", 1) for result in results.models.values()]
    days = results.daily.assign(date=results.daily["date"].dt.date)[["date", "hours", "measured_kw", *results.models]]
    return Table("Error by day", columns, days.to_numpy().tolist())


def range_lines(results: BenchmarkResults) -> list[str]:
    return [f"{method.label}: {method.range}." for key, method in WAVE_METHODS.items() if key in results.models]


def skipped_lines(results: BenchmarkResults) -> list[str]:
    """Each reason once, after the models that it holds back."""
    ids_by_reason: dict[str, list[str]] = {}
    for model_id, reason in results.skipped.items():
        ids_by_reason.setdefault(reason, []).append(model_id)
    lines = []
    for reason, model_ids in ids_by_reason.items():
        names = [MODELS[model_id].label for model_id in model_ids if not model_id.startswith(TRIAL)]
        if len(names) < len(model_ids):
            names.append("the same on trial curves" if names else "Formulas on trial curves")
        lines.append(f"{', '.join(names)}: {reason}")
    return lines


def analysis_payload(analysis: Analysis) -> dict[str, Any]:
    """What `shipmon analyze --json` prints."""
    scored, calm_water = analysis.benchmark, analysis.calm_water
    results = scored.results
    return {
        "vessel": analysis.vessel.name,
        "simulated": analysis.vessel.simulated,
        "split": scored.setup.split,
        "seed": scored.setup.seed,
        "period": asdict(scored.period),
        "records": asdict(scored.records),
        "assumptions": analysis.assumptions,
        "caveats": results.caveat_lines,
        "calm_water": {
            "model": calm_water.model.id,
            "period": asdict(calm_water.period),
            "breakpoints_kn": list(calm_water.curve.breakpoints_kn),
            "breakpoints": calm_water.summary.breakpoints,
            "exponents": calm_water.summary.exponents,
        },
        "best": next(iter(results.ranking), None),
        "models": {model_id: _model_payload(results, model_id) for model_id in results.models},
        "skipped": results.skipped,
        "hindcast_gain": {
            model_id: {"without_pct": each.before_pct, "with_pct": each.after_pct, "gain": _gap_payload(each.gain)}
            for model_id, each in analysis.hindcast_gain.items()
        },
    }


def _model_payload(results: BenchmarkResults, model_id: str) -> dict[str, Any]:
    result, gap = results.models[model_id], results.gap_to_best(model_id)
    return {
        "label": result.label,
        **asdict(result.scores),
        "records": results.scored_records,
        "daily_mape_pct": result.daily_mape_pct,
        "outside_range_pct": result.outside_range_pct,
        "gap_to_best": _gap_payload(gap),
    }


def _gap_payload(gap: MapeDifference | None) -> dict[str, Any] | None:
    return {**asdict(gap), "clear": gap.clear} if gap else None


def _gap_cells(gap: MapeDifference | None) -> list[Cell]:
    return [f"{gap.mape_pct:z.2f} ± {gap.high - gap.mape_pct:.2f}", "Yes" if gap.clear else "No"] if gap else ["", ""]


def _score_cells(scores: Scores) -> list[Cell]:
    return [scores.mape_pct, scores.mae_kw, scores.mbe_kw, scores.r2]
