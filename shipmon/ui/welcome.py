"""The home page of an empty workspace."""

import streamlit as st

from shipmon.paths import PAGES
from shipmon.ui import components
from shipmon.workspace.store import WorkspaceStore


def welcome(workspace: WorkspaceStore) -> None:
    st.title("Welcome to shipmon")
    st.write("See how much power each ship should need, how much it does need, and what the difference costs.")
    own, demo = st.columns(2, border=True)
    with own:
        st.subheader("Start with your own ship")
        st.write(
            "Upload a sensor log or noon reports as they came. "
            "A time, a speed, and one of power, torque with rpm, or fuel is enough."
        )
        if st.button("Upload a log", type="primary", icon=":material/upload_file:"):
            st.switch_page(PAGES / "import_logs.py")
    with demo:
        st.subheader("Or look around first")
        st.write(
            "Add a fleet of simulated ships, with voyages, weather, fouling, cleanings and sensor faults. "
            "You can remove them on the Vessels page."
        )
        wanted = st.button("Add the demo fleet", icon=":material/sailing:", disabled=not components.can_edit())
    if wanted:
        add_demo(workspace)


def add_demo(workspace: WorkspaceStore) -> None:
    from shipmon.services.demo import add_demo_fleet

    components.run("Simulating the demo fleet", add_demo_fleet, workspace)
    components.done("The simulated fleet was added.")
