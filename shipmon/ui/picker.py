"""The chosen vessel. A session holds its id, so a renaming by a colleague is followed and a removal is noticed."""

from contextlib import suppress

import streamlit as st

from shipmon.errors import ShipmonError
from shipmon.ui import components
from shipmon.vessel import Vessel
from shipmon.workspace.store import WorkspaceStore

_PICKER = "vessel_picker"


def vessel_picker(workspace: WorkspaceStore) -> bool:
    """Keep the sidebar and the address in step. False if the vessel is not there, and so no page may be drawn."""
    vessels = workspace.vessels_by_id()
    asked, chosen = st.query_params.get("vessel"), st.session_state.get(components.CHOSEN)
    vessel_id, problem = next(iter(vessels), None), None
    if chosen and asked in (None, "", chosen.name):
        vessel_id = chosen.id
        if vessel_id not in vessels:
            problem = f"{chosen.name} has been removed, and nothing was changed. The Vessels page can restore it."
    elif asked and vessels and (vessel_id := _find(workspace, vessels, asked)) is None:
        problem = f"There is no vessel named '{asked}'. Choose one in the sidebar."
    if problem or vessel_id is None:
        st.session_state.pop(components.CHOSEN, None)
        if problem:  # A click meant for this ship must not reach another, nor a link to it show another.
            st.warning(components.plain(problem))
            _draw(vessels, None)
        else:
            st.query_params.pop("vessel", None)
        return not problem
    name = vessels[vessel_id].name
    st.session_state[components.CHOSEN] = components.Chosen(vessel_id, name)
    if asked != name:
        st.query_params["vessel"] = name
    _draw(vessels, name)
    return True


def _find(workspace: WorkspaceStore, vessels: dict[int, Vessel], asked: str) -> int | None:
    for vessel_id, vessel in vessels.items():
        if vessel.name == asked:
            return vessel_id
    with suppress(ShipmonError):
        return workspace.ship(asked).id
    return None


def _draw(vessels: dict[int, Vessel], name: str | None) -> None:
    ids = {vessel.name: vessel_id for vessel_id, vessel in vessels.items()}

    def picked() -> None:
        if (name := st.session_state[_PICKER]) in ids:
            components.choose_vessel(name, ids[name])

    st.session_state[_PICKER] = name
    titles = {vessel.name: vessel.title for vessel in vessels.values()}
    st.sidebar.selectbox("Vessel", titles, format_func=titles.__getitem__, key=_PICKER, on_change=picked)
