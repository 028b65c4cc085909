"""Published estimates from main particulars alone, for a ship that has no records yet."""

import streamlit as st

from shipmon.ui import kit
from shipmon.ui.estimates.engine import engine_tab
from shipmon.ui.estimates.submarine import submarine_tab
from shipmon.ui.estimates.waves import bulk_tab, container_tab

st.title("Design estimates", anchor=False)
st.caption("Published models that need only main particulars: for a ship that has just joined, or is being considered.")
fleet = [ship.vessel for ship in kit.workspace().ships()]
chosen = next((vessel for vessel in fleet if vessel.name == kit.chosen_name()), None)

engine, container, bulk, submarine = st.tabs(
    ["Engine power and fuel", "Container ship in waves", "Bulk carrier in waves", "Submarine hull"]
)
with engine, kit.messages():
    engine_tab(chosen, fleet)
with container, kit.messages():
    container_tab(chosen)
with bulk, kit.messages():
    bulk_tab(chosen)
with submarine, kit.messages():
    submarine_tab()
