"""Vessels: particulars, sea trials and events."""

import streamlit as st

from shipmon.ui import components, vessels
from shipmon.ui.events import event_log
from shipmon.ui.trials import trial_curves

st.title("Vessels")
workspace = components.workspace()
ships = workspace.ships()
if not ships:
    st.info("There are no vessels yet. Add one here, or name one as you import its first log.")
    vessels.removed_vessels(workspace)
    vessels.add_vessel(workspace)
    st.stop()

ship = components.chosen_ship(need_records=False)
particulars, trials, events, fleet, new = st.tabs(
    ["Particulars", "Sea trials", "Events", "All vessels", "Add a vessel"], key="vessels_tab"
)
with particulars, components.messages():
    vessels.particulars(workspace, ship)
with trials, components.messages():
    trial_curves(workspace, ship)
with events:
    event_log(ship)
with fleet, components.messages():
    vessels.all_vessels(workspace, ships, ship)
with new, components.messages():
    vessels.add_vessel(workspace)
