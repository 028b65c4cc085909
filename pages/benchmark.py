"""Benchmark: which method predicts the ship's power best, and where each fails."""

import streamlit as st

from shipmon.models.folds import SPLITS
from shipmon.services.benchmark import BenchmarkSetup, benchmark
from shipmon.ui import benchmark as sections
from shipmon.ui import components, figures
from shipmon.ui.period import chosen_period
from shipmon.views.benchmark import records_sentence, trial_table, verdict

st.title("Benchmark")
ship = components.chosen_ship()
with st.container(horizontal=True, gap="medium", vertical_alignment="bottom"):
    split = st.segmented_control(
        "Records held out",
        SPLITS,
        format_func=SPLITS.__getitem__,
        default="time",
        required=True,
        help="Time blocks test on weeks that a model never saw. Forward fits on the past and predicts the next three "
        "months, as in use. Shuffled is the paper's way, and flatters.",
    )
    start, end = chosen_period(ship, after_cleanings=split != "forward")
    on_trial_curves = bool(ship.trial_curves) and st.toggle(
        "Sea-trial variants", help="Also list each formula on the sea-trial curves, in place of the fitted curve."
    )

with components.messages():
    found = components.run("Testing every model", benchmark, ship, BenchmarkSetup(split, start, end))
    results = found.results
    listed = results.listed(on_trial_curves=on_trial_curves)
    st.markdown(f"#### {components.plain(verdict(results))}")
    st.caption(components.plain(records_sentence(found)))
    for caveat in results.caveat_lines:
        st.warning(components.plain(caveat))
    if results.models:
        drawn = sections.binned_errors(results, listed)
        sections.ranking(results, listed)
        sections.hindcast(ship, found.setup)
        sections.daily_errors(results, drawn)
        sections.errors_on_the_track(ship, found.period)
        figures.table(trial_table(results))
    sections.not_run(results)
    components.assumptions(found.assumptions)
sections.across_vessels(split, on_trial_curves=on_trial_curves)
