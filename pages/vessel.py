"""One vessel's hull and propeller: is it fouling, what does that cost, and when should it be cleaned?"""

import streamlit as st

from shipmon.services.hull import hull_verdict
from shipmon.ui import components
from shipmon.ui.events import event_log
from shipmon.ui.hull import decisions, evidence, verdict
from shipmon.ui.reports import report_downloads

heading, downloads = st.columns([5, 6], vertical_alignment="bottom")
with heading:
    st.title("Hull and propeller")
    ship = components.chosen_ship()
with downloads.container(horizontal=True, horizontal_alignment="right"), st.container(width="content"):
    report_downloads(ship)
hull = components.run("Assessing the hull", hull_verdict, ship)
top = st.container()
if trial := decisions.trial_prices(ship, hull):
    hull = hull_verdict(ship, trial=trial)
condition = hull.condition
with top:
    verdict.answer(hull, on_trial_prices=bool(trial))
    if hull.current:
        verdict.figures(hull)

if hull.current:
    verdict.trends(condition)
    verdict.reasons(hull)
    decisions.unlogged_steps(ship, condition)
    labels = ["Events", "Cost and payback", "Power by month", "ISO 19030", "Baseline"]
    events, costs, months, iso_19030, baseline = st.tabs(labels, key="hull_tab", on_change="rerun")
    with events, components.messages():
        evidence.events(condition)
        decisions.dismissed_steps(ship)
        st.subheader("Event log", anchor=False)
        event_log(ship)
    if costs.open:
        with costs:
            evidence.costs(hull)
    if months.open:
        with months:
            evidence.months(condition)
    if iso_19030.open:
        with iso_19030:
            evidence.iso_19030(condition)
else:
    components.link("import_logs", "Import more records")
    components.link("data_quality", "See which records count as steady")
    events, baseline = st.tabs(["Events", "Baseline"])
    with events:
        event_log(ship)

with baseline, components.messages():
    decisions.baseline(ship, condition)
components.assumptions(condition.assumptions)
