"""The parts of the Vessels page."""

from dataclasses import fields
from itertools import groupby
from typing import Any

import pandas as pd
import streamlit as st

from shipmon.export import file_name
from shipmon.physics.wind_tables import WIND_TABLES
from shipmon.services import vessels
from shipmon.ui import components
from shipmon.ui.forms import inputs
from shipmon.ui.welcome import add_demo
from shipmon.vessel import SHIP_TYPES, Vessel
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore

_OPEN_SECTIONS = ("Identity", "Hull", "Engine")


def _form(vessel: Vessel | None, key: str, action: str) -> Vessel | None:
    """The particulars once the form is sent."""
    table = vessels.particulars_table(vessel).dropna(subset="estimated") if vessel else None
    estimates = {} if table is None else dict(zip(table["key"], table["value"], strict=True))
    entered: dict[str, Any] = {}
    with st.form(key, border=False, enter_to_submit=False):
        specs = [spec for spec in fields(Vessel) if spec.metadata]
        for section, group in groupby(specs, lambda spec: spec.metadata["section"]):
            with st.expander(section, expanded=section in _OPEN_SECTIONS):
                entered |= inputs(list(group), vessel, key, choices={"wind_table": WIND_TABLES}, estimates=estimates)
        simulated = bool(vessel and vessel.simulated)
        entered["simulated"] = st.checkbox("Its records are simulated", simulated, key=f"{key} simulated")
        sent = st.form_submit_button(action, type="primary", disabled=not components.can_edit())
    return Vessel.from_dict(entered) if sent else None


def _save(workspace: WorkspaceStore, vessel: Vessel, replacing: str | None = None) -> None:
    vessels.save_vessel(workspace, vessel, replacing=replacing)
    components.choose_vessel(vessel.name)
    components.done(f"{vessel.name} was {'saved' if replacing else 'added'}.")


def particulars(workspace: WorkspaceStore, ship: VesselSnapshot) -> None:
    vessel = ship.vessel
    st.write("Only the name is needed. What you leave empty is estimated from the rest, where it can be.")
    with components.messages():
        if changed := _form(vessel, f"particulars {hash(vessel)}", "Save the particulars"):
            _save(workspace, changed, vessel.name)
    estimated = vessels.particulars_table(vessel).dropna(subset="estimated")
    components.assumptions(
        [f"{row.label}: {row.estimated}" for row in estimated.itertuples()], "How the estimates were made"
    )
    name = file_name(vessel.name, ending="toml")
    st.download_button("Download the vessel file", vessel.to_toml(), name, icon=":material/download:")
    with st.expander("Replace the particulars from a vessel file"):
        if new := _vessel_file("replace", "Replace the particulars"):
            _save(workspace, new, vessel.name)


def _vessel_file(key: str, action: str) -> Vessel | None:
    upload = st.file_uploader("Vessel file (TOML)", type="toml", key=key, max_upload_size=1)
    if upload and st.button(action, disabled=not components.can_edit()):
        return Vessel.from_toml(upload.getvalue())
    return None


def add_vessel(workspace: WorkspaceStore, count: int) -> None:
    """`count` is the number of vessels, so that the form is new after each one."""
    with components.messages():
        if vessel := _vessel_file(f"add {count}", "Add this vessel"):
            _save(workspace, vessel)
    st.write("Or type in what you know. Only the name is needed.")
    if vessel := _form(None, f"new vessel {count}", "Add the vessel"):
        _save(workspace, vessel)


def all_vessels(workspace: WorkspaceStore, ships: list[VesselSnapshot]) -> None:
    table = vessels.overview(ships)
    table["type"] = table["type"].map(SHIP_TYPES)
    table.columns = pd.Index(["Name", "IMO", "Type", "Group", "Simulated", "Imports", "First record", "Last record"])
    components.table(table, "vessels")
    locked, simulated = not components.can_edit(), [ship.vessel.name for ship in ships if ship.vessel.simulated]
    if not simulated and st.button("Add the demo fleet", disabled=locked):
        add_demo(workspace)
    with st.expander("Remove vessels"):
        titles = {ship.vessel.name: ship.vessel.title for ship in ships}
        chosen = st.multiselect("Vessels to remove", titles, format_func=titles.__getitem__)
        sure = st.checkbox("Their records and events go too, and only a backup can bring them back")
        if st.button("Remove", disabled=locked or not (chosen and sure)):
            for name in chosen:
                workspace.remove_vessel(name)
            components.done(f"Vessels removed: {len(chosen)}.")
