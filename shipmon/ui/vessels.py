"""The parts of the Vessels page."""

from dataclasses import fields
from itertools import groupby
from typing import Any

import pandas as pd
import streamlit as st

from shipmon.export import file_name
from shipmon.physics.wind_tables import WIND_TABLES
from shipmon.services import vessels
from shipmon.services.import_ships import some_of
from shipmon.ui import components
from shipmon.ui.forms import SharedForm, inputs
from shipmon.ui.welcome import add_demo
from shipmon.vessel import PARTICULARS, SHIP_TYPES, Vessel
from shipmon.views.imports import additions_sentence
from shipmon.workspace.register import RESTORABLE_FOR
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore

_OPEN_SECTIONS = ("Identity", "Hull", "Engine")
_ADDED = "vessels_added"
"""A count that is part of the widgets' keys, so that the form is empty after each addition."""


def _fields(vessel: Vessel | None, key: str) -> dict[str, Any]:
    """The widgets of the particulars, and what is in them."""
    table = vessels.particulars_table(vessel).dropna(subset="estimated") if vessel else None
    estimates = {} if table is None else dict(zip(table["key"], table["value"], strict=True))
    entered: dict[str, Any] = {}
    specs = [spec for spec in fields(Vessel) if spec.metadata]
    for section, group in groupby(specs, lambda spec: spec.metadata["section"]):
        with st.expander(section, expanded=section in _OPEN_SECTIONS):
            entered |= inputs(list(group), vessel, key, choices={"wind_table": WIND_TABLES}, estimates=estimates)
    simulated = bool(vessel and vessel.simulated)
    entered["simulated"] = st.checkbox("Its records are simulated", simulated, key=f"{key} simulated {simulated}")
    return entered


def _added(name: str, message: str) -> None:
    st.session_state[_ADDED] = st.session_state.get(_ADDED, 0) + 1
    components.choose_vessel(name)
    components.done(message)


def _add_from_file(workspace: WorkspaceStore, additions: vessels.Additions) -> None:
    for warning in additions.warnings:
        st.warning(components.plain(warning))
    if additions.is_list:
        table = pd.DataFrame([{"status": each.status} | each.vessel.to_dict() for each in additions.entries])
        labels = {key: spec["label"] for key, spec in PARTICULARS.items()} | {"status": "Will be"}
        components.table(table.rename(columns=labels), "vessels to add")
    changed = additions.names("updated")
    replace = bool(changed) and st.checkbox(components.plain(f"Change the particulars of {some_of(changed)}"))
    label = "Add these vessels" if additions.is_list else "Add this vessel"
    if st.button(label, type="primary", disabled=not components.can_edit() or (bool(changed) and not replace)):
        vessels.add_vessels(workspace, additions, replace=replace)
        _added(additions.entries[0].vessel.name, additions_sentence(additions))


def particulars(workspace: WorkspaceStore, ship: VesselSnapshot) -> None:
    vessel, form = ship.vessel, SharedForm(f"particulars {ship.id}", ship.vessel)
    st.write("Only the name is needed. What you leave empty is estimated from the rest, where it can be.")
    with st.form(form.key, border=False, enter_to_submit=False):
        entered = _fields(form.shown, form.key)
        sent = form.button("Save the particulars", type="primary", disabled=not components.can_edit())
    if sent:
        with components.messages(), form.saving() as seen:
            vessels.save_vessel(workspace, Vessel.from_dict(entered), replacing=ship, seen=seen)
            components.done("The particulars were saved.")
    estimated = vessels.particulars_table(vessel).dropna(subset="estimated")
    components.assumptions(
        [f"{row.label}: {row.estimated}" for row in estimated.itertuples()], "How the estimates were made"
    )
    name = file_name(vessel.name, ending="toml")
    st.download_button("Download the vessel file", vessel.to_toml(), name, icon=":material/download:")
    with st.expander("Replace the particulars from a vessel file"):
        upload = st.file_uploader("Vessel file (TOML)", type="toml", key=f"replace {ship.id}", max_upload_size=1)
        if upload and st.button("Replace the particulars", disabled=not components.can_edit()):
            vessels.save_vessel(workspace, Vessel.from_toml(upload.getvalue()), replacing=ship)
            components.done("The particulars were replaced.")


def add_vessel(workspace: WorkspaceStore) -> None:
    key = f"new vessel {st.session_state.get(_ADDED, 0)}"
    with components.messages():
        label = "A vessel file (TOML), or a table with a row for each ship (CSV or xlsx)"
        endings = [".toml", *vessels.LIST_ENDINGS]
        if upload := st.file_uploader(label, type=endings, key=f"{key} file", max_upload_size=10):
            _add_from_file(workspace, vessels.plan_additions(workspace, upload.getvalue(), upload.name))
    st.write("Or type in what you know. Only the name is needed.")
    with st.form(key, border=False, enter_to_submit=False):
        entered = _fields(None, key)
        sent = st.form_submit_button("Add the vessel", type="primary", disabled=not components.can_edit())
    if sent:
        vessels.save_vessel(workspace, vessel := Vessel.from_dict(entered))
        _added(vessel.name, f"{vessel.name} was added.")


def all_vessels(workspace: WorkspaceStore, ships: list[VesselSnapshot], chosen: VesselSnapshot) -> None:
    table = vessels.overview(ships)
    table["type"] = table["type"].map(SHIP_TYPES)
    table.columns = pd.Index(["Name", "IMO", "Type", "Group", "Simulated", "Imports", "First record", "Last record"])
    components.table(table, "vessels")
    locked = not components.can_edit()
    if not any(ship.vessel.simulated for ship in ships) and st.button("Add the demo fleet", disabled=locked):
        add_demo(workspace)
    with st.expander("Remove vessels"):
        titles = {ship.id: ship.vessel.title for ship in ships}
        unwanted = st.multiselect("Vessels to remove", titles, format_func=titles.__getitem__)
        sure = st.checkbox(f"Their records and events go too. They can be restored for {RESTORABLE_FOR.days} days")
        if st.button("Remove", disabled=locked or not (unwanted and sure)) and unwanted and sure:
            for vessel_id in unwanted:
                workspace.remove_vessel(vessel_id)
            if chosen.id in unwanted:
                components.forget_chosen()
            components.done(f"Vessels removed: {len(unwanted)}.")
    removed_vessels(workspace)


def removed_vessels(workspace: WorkspaceStore) -> None:
    labels = {
        each.id: f"{each.vessel.title} (removed {each.removed_at:%Y-%m-%d %H:%M:%S} UTC)"
        for each in workspace.removed_vessels()
    }
    if labels:
        with st.expander("Restore a removed vessel"), components.messages():
            wanted = st.selectbox("Removed vessel", labels, index=None, format_func=labels.__getitem__)
            if st.button("Restore", disabled=not (wanted and components.can_edit())) and wanted:
                vessel = workspace.restore_vessel(wanted)
                components.choose_vessel(vessel.name, wanted)
                components.done(f"{vessel.name} was restored, with its records and events.")
