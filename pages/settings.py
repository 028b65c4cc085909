"""Settings: prices, thresholds, and who changed what."""

from dataclasses import fields

import streamlit as st

from shipmon.ui import components
from shipmon.ui.forms import inputs

st.title("Settings")
st.write("These hold for every vessel. Results that depend on a changed setting are worked out again.")
workspace = components.workspace()
settings, locked = workspace.settings(), not components.can_edit()
sections = fields(settings)
*tabs, history = st.tabs([*(section.metadata["label"] for section in sections), "Changes"], key="settings_tab")

for tab, section in zip(tabs, sections, strict=True):
    group = getattr(settings, section.name)
    with tab, components.messages():
        with st.form(section.name, border=False):
            entered = inputs(fields(group), group, f"{section.name} {hash(group)}")
            with st.container(horizontal=True):
                save = st.form_submit_button("Save", type="primary", disabled=locked)
                reset = st.form_submit_button("Back to the defaults", disabled=locked)
        if save or reset:
            workspace.set_settings(**{section.name: type(group)(**entered if save else {})})
            components.done("The settings were saved.")

with history:
    st.write("The latest thousand changes to this workspace. `shipmon changes` prints them all.")
    components.table(workspace.changes().set_axis(["Time (UTC)", "Who", "Vessel", "What"], axis=1), "changes")
