"""The sections of the Benchmark page."""

import pandas as pd
import streamlit as st

from shipmon.charts import benchmark as charts
from shipmon.fields import FIELDS
from shipmon.models.benchmark.results import BenchmarkResults
from shipmon.models.catalog import MODELS
from shipmon.models.formula import TRIAL
from shipmon.models.training import TrainingPeriod
from shipmon.services.benchmark import BenchmarkSetup, benchmark_fleet, hindcast_gain, stored_errors
from shipmon.services.track import has_positions
from shipmon.ui import components, figures
from shipmon.ui.track import track_map
from shipmon.views import benchmark as views
from shipmon.views.tables import Table
from shipmon.workspace.snapshot import VesselSnapshot


def binned_errors(results: BenchmarkResults, listed: list[str]) -> list[str]:
    """The paper's main picture. Returns the models that the user chose to draw, out of `listed`."""
    with st.container(horizontal=True):
        field = st.selectbox("Error by", results.binned, format_func=lambda name: FIELDS[name].label, width=260)
        usual = [model_id for model_id in results.contenders if model_id in listed]
        model_ids = st.multiselect("Models", listed, usual, format_func=lambda each: MODELS[each].label)
    components.chart(
        charts.binned_figure(results, field, model_ids),
        f"{charts.binned_chart(results, field, model_ids).sentence} Whiskers are one standard deviation of the error "
        "within the bin. The histogram shows the hours behind each bin: trust the thin ones less.",
        key="binned",
    )
    _download(views.binned_table(results, field))
    return model_ids


def ranking(results: BenchmarkResults, listed: list[str]) -> None:
    st.subheader("Which model is best")
    whiskers = " Whiskers are 95 % intervals; the table judges the gaps, which are known more closely."
    sentence = "Each model's error on records that it was not fitted to. Shorter is better."
    components.chart(charts.ranking_figure(results, listed), sentence + (whiskers if results.noise else ""))
    figures.table(views.ranking_table(results, listed), titled=False)
    components.assumptions(views.range_lines(results), "Where each wave formula holds")


def hindcast(ship: VesselSnapshot, setup: BenchmarkSetup) -> None:
    if gains := components.run("Testing without the hindcast", hindcast_gain, ship, setup):
        table = views.hindcast_table(gains)
        st.subheader(table.title)
        st.write(components.plain(views.hindcast_sentence(gains)))
        figures.table(table, titled=False)


def not_run(results: BenchmarkResults) -> None:
    if results.skipped:
        with st.expander(f"Models that could not run ({len(results.skipped)})", expanded=not results.models):
            components.bullets(views.skipped_lines(results))


def daily_errors(results: BenchmarkResults, model_ids: list[str]) -> None:
    st.subheader("Error by day")
    components.chart(
        charts.daily_figure(results, model_ids),
        "Each day's mean prediction against its mean measurement. Where all models are off together for weeks, the "
        "ship or a sensor has changed: below 0, the ship needed more power than predicted. "
        "Triangles are days that lie beyond the edge.",
    )
    _download(views.daily_table(results))


def errors_on_the_track(ship: VesselSnapshot, period: TrainingPeriod) -> None:
    if has_positions(ship) and st.toggle("Show the hybrid's error on a map"):
        track_map(ship, period.start, period.end, colouring="error_pct")


def across_vessels(split: str, *, on_trial_curves: bool) -> None:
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
    if len(by_title) < 2:
        return
    listed = [model_id for model_id in MODELS if on_trial_curves or not model_id.startswith(TRIAL)]
    errors_pct = pd.DataFrame.from_dict(by_title, orient="index").filter(listed)
    marks = "bar" if len(errors_pct) <= charts.MAX_VESSELS_AS_BARS else "dot"
    components.chart(
        charts.vessels_figure(errors_pct), f"Each {marks} is one model's error on one vessel, over its default period."
    )
    figures.table(views.vessels_table(errors_pct), titled=False)


def _download(table: Table) -> None:
    components.download_table(table.frame(), table.title)
