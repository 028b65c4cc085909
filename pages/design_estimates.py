"""Published estimates from main particulars alone, for a ship that has no records yet."""

import streamlit as st

from shipmon.ui import components
from shipmon.ui.estimates.engine import engine_tab
from shipmon.ui.estimates.submarine import submarine_tab
from shipmon.ui.estimates.waves import bulk_tab, container_tab

st.title("Design estimates", anchor=False)
st.caption("Published models that need only main particulars: for a ship that has just joined, or is being considered.")
fleet = [ship.vessel for ship in components.workspace().ships()]
chosen = next((vessel for vessel in fleet if vessel.name == components.chosen_name()), None)

engine, container, bulk, submarine = st.tabs(
    ["Engine power and fuel", "Container ship in waves", "Bulk carrier in waves", "Submarine hull"]
)
with engine, components.messages():
    engine_tab(chosen, fleet)
with container, components.messages():
    container_tab(chosen)
with bulk, components.messages():
    bulk_tab(chosen)
with submarine, components.messages():
    submarine_tab()
