"""Seeing and uploading a vessel's sea-trial curves."""

import streamlit as st

from shipmon.charts.speed_power import trial_figure
from shipmon.services.vessels import conditions_without_draft, import_trial_curves, trial_table
from shipmon.ui import components
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore


def trial_curves(workspace: WorkspaceStore, ship: VesselSnapshot) -> None:
    name, locked = ship.vessel.name, not components.can_edit()
    if ship.trial_curves:
        chart, points = st.columns([2, 1])
        with chart:
            components.chart(trial_figure(ship.trial_curves), "Calm-water power against speed at each trial draft.")
        with points:
            table = trial_table(ship.trial_curves).set_axis(["Draft (m)", "Speed (kn)", "Power (kW)"], axis=1)
            components.table(table, f"{name} trial curves")
        if st.button("Remove the trial curves", disabled=locked):
            workspace.set_trial_curves(ship, [])
            components.done("The trial curves were removed.")
    else:
        st.write("With trial curves, the fitted curve and today's hull can be compared with the ship as delivered.")
    upload = st.file_uploader(
        "A table of draft, speed and power, or a speed and a power column for each loading condition",
        key=f"trial curves {ship.id}",
        max_upload_size=10,
    )
    if upload is None:
        return
    entered = {
        condition: st.number_input(f"Mean draft (m) for: {components.plain(condition)}", value=None, format="%g")
        for condition in conditions_without_draft(upload.getvalue(), upload.name)
    }
    if st.button("Store the curves", type="primary", disabled=locked):
        drafts_m = {condition: draft_m for condition, draft_m in entered.items() if draft_m is not None}
        curves = import_trial_curves(workspace, ship, upload.getvalue(), upload.name, drafts_m)
        components.done(f"Trial curves stored: {len(curves)}.")
