"""Benchmark: which method predicts the ship's power best, and where each fails."""

import streamlit as st

from shipmon.models.folds import SPLITS
from shipmon.services.benchmark import BenchmarkSetup, benchmark
from shipmon.ui import benchmark as sections
from shipmon.ui import components
from shipmon.ui.period import chosen_period

st.title("Benchmark")
ship = components.chosen_ship()
with st.container(horizontal=True, gap="medium"):
    split = st.segmented_control(
        "Records held out",
        SPLITS,
        format_func=SPLITS.__getitem__,
        default="time",
        required=True,
        help="Time blocks test on weeks that a model never saw. Shuffled is the paper's way, and flatters.",
    )
    start, end = chosen_period(ship)

with components.messages():
    found = components.run("Testing every model", benchmark, ship, BenchmarkSetup(split, start, end))
    results, counts = found.results, found.records
    st.markdown(f"#### {components.plain(results.verdict())}")
    st.caption(
        components.plain(
            f"{counts.used:,} steady records ({counts.hours:,.0f} hours at sea) from {found.period.start} to "
            f"{found.period.end}. {found.period.description}"
        )
    )
    if results.models:
        sections.ranking(results)
    sections.not_run(results)
    components.assumptions(found.assumptions)
    if results.models:
        sections.errors_in_detail(results)
        sections.sea_trials(results)
sections.across_vessels(split)
