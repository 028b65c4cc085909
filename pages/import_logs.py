"""Import: upload a ship's files, check how they were understood, and store them."""

import streamlit as st

from shipmon.ui import components
from shipmon.ui.import_history import history
from shipmon.ui.import_upload import new_import

st.title("Import")
ship = components.chosen_ship_if_any()
new, earlier = st.tabs(["New import", "Earlier imports"])
with new:
    new_import(ship)
with earlier:
    history(ship)
