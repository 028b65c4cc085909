"""Settings: prices, thresholds, and who changed what."""

from dataclasses import fields

import streamlit as st

from shipmon.fuels import BIOFUELS
from shipmon.ui import components
from shipmon.ui.forms import SharedForm, inputs

# Each biofuel and each own fuel has a row to itself.
FUEL_ROWS = {f"{key}_certified": 3 for key in BIOFUELS} | {f"own{slot}_name": 4 for slot in (1, 2, 3)}

st.title("Settings")
st.write("These hold for every vessel. Results that depend on a changed setting are worked out again.")
workspace = components.workspace()
settings, locked = workspace.settings(), not components.can_edit()
sections = fields(settings)
*tabs, history = st.tabs([*(section.metadata["label"] for section in sections), "Changes"], key="settings_tab")

for tab, section in zip(tabs, sections, strict=True):
    form = SharedForm(f"settings {section.name}", getattr(settings, section.name))
    with tab, components.messages():
        with st.form(form.key, border=False):
            entered = inputs(fields(form.shown), form.shown, form.key, row_starts=FUEL_ROWS)
            with st.container(horizontal=True):
                save = form.button("Save", type="primary", disabled=locked)
                reset = form.button("Back to the defaults", disabled=locked)
        if save or reset:
            group = type(form.shown)(**entered if save else {})
            with form.saving() as seen:
                workspace.set_settings(seen={section.name: seen} if save else None, **{section.name: group})
            components.done("The settings were saved.")

with history:
    st.write("The latest thousand changes to this workspace. `shipmon changes` prints them all.")
    components.table(workspace.changes().set_axis(["Time (UTC)", "Who", "Vessel", "What"], axis=1), "changes")
