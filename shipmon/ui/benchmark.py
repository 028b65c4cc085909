"""The sections of the Benchmark page."""

import pandas as pd
import streamlit as st

from shipmon.charts.benchmark import MAX_VESSELS_AS_BARS, binned_chart, daily_chart, ranking_chart, vessels_chart
from shipmon.fields import FIELDS
from shipmon.models.benchmark.results import BenchmarkResults
from shipmon.models.catalog import MODELS
from shipmon.models.formula import TRIAL
from shipmon.services.benchmark import benchmark_fleet, stored_errors
from shipmon.ui import components
from shipmon.views.models import (
    binned_table,
    daily_table,
    range_lines,
    ranking_table,
    skipped_lines,
    trial_table,
)

_number, _text = st.column_config.NumberColumn, st.column_config.TextColumn
_COLUMNS = {
    "MAPE (%)": _number(format="%.2f", help="Mean absolute error, in % of the measured power."),
    "MAE (kW)": _number(format="%,d", help="Mean absolute error."),
    "MBE (kW)": _number(format="%,d", help="Mean of predicted less measured: below 0, the model predicts too little."),
    "R²": _number(format="%.3f", help="The share of the variation in power that the model explains."),
    "MAPE by day (%)": _number(format="%.2f", help="The error of a whole day's mean power."),
    "Behind the best (points)": _text(help="The gap in MAPE to the most accurate model, with its 95 % interval."),
    "More than noise": _text(help="Whether that interval leaves out 0."),
    "Outside its range (%)": _number(format="%.1f", help="The share of hours that the wave formula was not made for."),
}


def ranking(results: BenchmarkResults) -> None:
    st.subheader("Which model is best")
    whiskers = " Whiskers are 95 % intervals; the table judges the gaps, which are known more closely."
    sentence = "Each model's error on records that it was not fitted to. Shorter is better."
    components.chart(ranking_chart(results), sentence + (whiskers if results.noise else ""))
    components.table(ranking_table(results), "benchmark", column_config=_COLUMNS, height="content")
    components.assumptions(range_lines(results), "Where each wave formula holds")


def not_run(results: BenchmarkResults) -> None:
    if results.skipped:
        with st.expander(f"Models that could not run ({len(results.skipped)})", expanded=not results.models):
            components.bullets(skipped_lines(results))


def sea_trials(results: BenchmarkResults) -> None:
    if len(table := trial_table(results)):
        st.subheader("Sea trials or the fitted curve")
        st.write("Both take the same weather correction. Trial curves know nothing of fouling or of slow steaming.")
        components.table(table, "sea trials against the fitted curve", column_config=_COLUMNS)


def errors_in_detail(results: BenchmarkResults) -> None:
    st.subheader("Where each model fails")
    usual = [model_id for model_id in (results.best_formula, "mlp", "hybrid") if model_id in results.models]
    with st.container(horizontal=True):
        field = st.selectbox("Error by", results.binned, format_func=lambda name: FIELDS[name].label, width=260)
        model_ids = st.multiselect("Models", results.ranking, usual, format_func=lambda each: MODELS[each].label)
    components.chart(
        binned_chart(results, field, model_ids),
        f"MAPE binned by {FIELDS[field].label.lower()}. Whiskers are one standard deviation of the error within the "
        "bin. The histogram shows the hours behind each bin: trust the thin ones less.",
        key="binned",
    )
    components.download_table(binned_table(results, field), f"error by {FIELDS[field].label}")

    st.subheader("Error by day")
    components.chart(
        daily_chart(results, model_ids),
        "Each day's mean prediction against its mean measurement. Where all models are off together for weeks, the "
        "ship or a sensor has changed: below 0, the ship needed more power than predicted. "
        "Triangles are days that lie beyond the edge.",
    )
    components.download_table(daily_table(results), "error by day")


def across_vessels(split: str) -> None:
    ships = [ship for ship in components.workspace().ships() if ship.imports]
    if len(ships) < 2:
        return
    st.subheader("Across vessels")
    errors = stored_errors(ships, split)
    if waiting := [ship for ship in ships if ship.vessel.name not in errors]:
        offer = st.empty()
        if offer.button(f"Benchmark the other {len(waiting)} of {len(ships)} vessels", help="Some seconds each."):
            offer.empty()
            failures = components.run("Benchmarking", benchmark_fleet, waiting, split)
            components.bullets(f"{name}: {why}" for name, why in failures.items())
            errors = stored_errors(ships, split)
    by_title = {ship.vessel.title: errors[ship.vessel.name] for ship in ships if errors.get(ship.vessel.name)}
    if len(by_title) > 1:
        _compare(pd.DataFrame.from_dict(by_title, orient="index").filter(MODELS))


def _compare(errors_pct: pd.DataFrame) -> None:
    shown = errors_pct
    on_trials = errors_pct.columns.str.startswith(TRIAL)
    if on_trials.any() and not st.toggle("Show the formulas on sea-trial curves too"):
        shown = errors_pct.loc[:, ~on_trials]
    marks = "bar" if len(errors_pct) <= MAX_VESSELS_AS_BARS else "dot"
    components.chart(vessels_chart(shown), f"Each {marks} is one model's error on one vessel, over its default period.")
    table = errors_pct.round(2).rename(columns=lambda model_id: f"{MODELS[model_id].label} (%)")
    formats = dict.fromkeys(table, _number(format="%.2f"))
    components.table(table.reset_index(names="Vessel"), "benchmark across vessels", column_config=formats)
