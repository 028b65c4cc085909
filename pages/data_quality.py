"""Data quality: what the sensor checks found, and what each filter removed."""

import streamlit as st

from shipmon.services.checks import not_checked, sensor_findings
from shipmon.services.steady import record_overview, steady_state
from shipmon.ui import components
from shipmon.ui.quality.adjustments import adjustments
from shipmon.ui.quality.findings import answer, findings_list
from shipmon.ui.quality.records import filtered_records, logged_fields

st.title("Data quality")
ship = components.chosen_ship()
steady = components.run("Finding steady records", steady_state, ship)
findings = components.run("Checking the sensors", sensor_findings, ship)
overview = components.run("Preparing the time series", record_overview, ship)
answer(steady, findings)

filters, checks, adjusted, fields = st.tabs(
    ["Steady records", "Sensor checks", "Adjustments", "Fields"], key="quality_tab"
)
with filters, components.messages():
    filtered_records(ship, overview)
    components.assumptions(steady.assumptions)
with checks:
    findings_list(ship, findings, not_checked(steady))
with adjusted, components.messages():
    adjustments(ship)
with fields:
    logged_fields(ship, overview)
