"""Data quality: what the sensor checks found, and what each filter removed."""

import streamlit as st

from shipmon.services.checks import data_quality
from shipmon.services.steady import record_overview
from shipmon.ui import components
from shipmon.ui.quality.adjustments import adjustments
from shipmon.ui.quality.findings import answer, findings_list
from shipmon.ui.quality.records import filtered_records, logged_fields

st.title("Data quality")
ship = components.chosen_ship()
quality = components.run("Checking the records", data_quality, ship)
overview = components.run("Preparing the time series", record_overview, ship)
answer(quality)

filters, checks, adjusted, fields = st.tabs(
    ["Steady records", "Sensor checks", "Adjustments", "Fields"], key="quality_tab"
)
with filters, components.messages():
    filtered_records(ship, overview)
    components.assumptions(quality.steady.assumptions)
with checks:
    findings_list(ship, quality)
with adjusted, components.messages():
    adjustments(ship)
with fields:
    logged_fields(ship, overview)
