"""Power, fuel and CO₂ for a speed and weather, and the reverse."""

import streamlit as st

from shipmon.services.planning import open_planner
from shipmon.ui import components, predict

st.title("Predict", anchor=False)
ship = components.chosen_ship()
planner = components.run("Fitting the hybrid model", open_planner, ship)

case, table, file = st.tabs(["One case", "Speed and consumption table", "From a file"])
with case:
    predict.one_case(planner, ship)
with table:
    predict.consumption_table(planner, ship)
with file:
    predict.from_file(planner, ship)
