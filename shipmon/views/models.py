"""The curve and the benchmark as tables with plain headings, for the pages and the command line alike."""

import numpy as np
import pandas as pd

from shipmon.fields import FIELDS
from shipmon.models.benchmark.results import BenchmarkResults
from shipmon.models.calm_water.summary import CurveSummary
from shipmon.models.catalog import MODELS
from shipmon.models.corrections import WAVE_METHODS
from shipmon.models.formula import TRIAL
from shipmon.models.metrics import Scores
from shipmon.services.speed_power import SpeedPower


def score_columns(scores: Scores) -> dict[str, float]:
    return {
        "MAPE (%)": round(scores.mape_pct, 2),
        "MAE (kW)": round(scores.mae_kw),
        "MBE (kW)": round(scores.mbe_kw),
        "R²": np.nan if scores.r2 is None else round(scores.r2, 3),
    }


def ranking_table(results: BenchmarkResults) -> pd.DataFrame:
    """A row for each model that ran, the most accurate first, indexed by its id."""
    rows = {}
    for model_id in results.ranking:
        result, gap = results.models[model_id], results.gap_to_best(model_id)
        outside_pct = result.outside_range_pct
        rows[model_id] = {
            "Model": result.label,
            **score_columns(result.scores),
            "MAPE by day (%)": round(result.daily_mape_pct, 2),
            "Behind the best (points)": f"{gap.mape_pct:.2f} ± {gap.high - gap.mape_pct:.2f}" if gap else "",
            "More than noise": ("Yes" if gap.clear else "No") if gap else "",
            "Outside its range (%)": np.nan if outside_pct is None else round(outside_pct, 1),
        }
    return pd.DataFrame.from_dict(rows, orient="index")


def trial_table(results: BenchmarkResults) -> pd.DataFrame:
    """The paper's Table 3: sea trials against the fitted curve, with one correction. Empty without sea trials."""
    formulas = [model_id for model_id in results.ranking if f"{TRIAL}{model_id}" in results.models]
    if not formulas:
        return pd.DataFrame()
    fitted = "mittendorf" if "mittendorf" in formulas else formulas[0]
    curves = {"Extrapolated sea-trial curve": f"{TRIAL}{fitted}", "Fitted calm-water curve": fitted}
    correction = results.models[fitted].label
    return pd.DataFrame(
        {"Calm-water model": name, "Correction": correction, **score_columns(results.models[model_id].scores)}
        for name, model_id in curves.items()
    )


def binned_table(results: BenchmarkResults, field: str) -> pd.DataFrame:
    unit, table = FIELDS[field].unit, results.binned[field]
    headings = {"model": "Model", "low": f"From ({unit})", "high": f"To ({unit})", "hours": "Hours"}
    headings |= {"mape_pct": "MAPE (%)", "spread_pct": "Standard deviation (points)"}
    labels = {model_id: result.label for model_id, result in results.models.items()}
    return table.assign(model=table["model"].map(labels))[list(headings)].round(2).rename(columns=headings)


def daily_table(results: BenchmarkResults) -> pd.DataFrame:
    headings = {"hours": "Hours", "measured_kw": "Measured (kW)"}
    headings |= {model_id: f"{result.label} (kW)" for model_id, result in results.models.items()}
    table = results.daily.set_index(results.daily["date"].dt.date)[list(headings)]
    return table.round(1).rename(columns=headings).reset_index(names="Day")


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


def exponent_table(summary: CurveSummary) -> pd.DataFrame:
    rows = summary.exponents
    return pd.DataFrame(
        {
            "Loading": rows["loading"],
            "Draft (m)": rows["draft_m"].round(1),
            "From (kn)": rows["from_kn"].round(1),
            "To (kn)": rows["to_kn"].round(1),
            "Exponent": rows["exponent"].round(2),
            "90 % interval": [_span(low, high, 2) for low, high in zip(rows["low"], rows["high"], strict=True)],
        }
    )


def curve_table(summary: CurveSummary) -> pd.DataFrame:
    """A row for each half knot, and columns for each loading."""
    columns = {}
    for loading, line in summary.lines[summary.lines["stw_kn"] % 0.5 == 0].groupby("loading", sort=False):
        rows = line.set_index("stw_kn")
        columns[f"{loading} (kW)"] = rows["power_kw"].round()
        columns[f"{loading}, 90 % interval (kW)"] = pd.Series(map(_span, rows["low"], rows["high"]), rows.index)
        if "trial_kw" in rows:
            columns[f"{loading}, sea trial (kW)"] = rows["trial_kw"].round()
    return pd.DataFrame(columns).reset_index(names="Speed (kn)")


def power_sentence(result: SpeedPower) -> str:
    """The power at the ship's usual speed, to the half knot."""
    speed_kn = round(2 * result.points["stw_kn"].median()) / 2
    drafts_m = result.summary.exponents.groupby("loading", sort=False)["draft_m"].first()
    words = {"Laden": " laden", "Ballast": " in ballast"}
    powers = [
        f"{float(f'{result.curve.power_kw(speed_kn, draft_m):.3g}'):,.0f} kW{words.get(loading, '')}"
        for loading, draft_m in drafts_m.items()
    ]
    return f"At {speed_kn:g} kn in calm water the ship needed {' and '.join(powers)} over this period."


def breakpoint_sentence(summary: CurveSummary) -> str:
    found = [
        f"{row.speed_kn:.1f} kn (90 % interval {_span(row.low, row.high, 1)})"
        for row in summary.breakpoints.itertuples()
    ]
    if not found:
        return "No breakpoint: the records show no change of exponent with speed that holds on held-out time blocks."
    return f"The exponent changes at {' and at '.join(found)}."


def _span(low: float, high: float, decimals: int = 0) -> str:
    return "too little data" if np.isnan(low) else f"{low:,.{decimals}f} to {high:,.{decimals}f}"
