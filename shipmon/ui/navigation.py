"""The frame around every page."""

from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

from shipmon.errors import ShipmonError
from shipmon.paths import PAGES
from shipmon.ui import components, signin
from shipmon.ui.welcome import welcome
from shipmon.workspace.access import MAINTENANCE
from shipmon.workspace.store import WorkspaceStore

# File, address, title and icon. People bookmark the addresses, so they never change.
SECTIONS: dict[str, list[tuple[str, str, str, str]]] = {
    "Fleet": [
        ("fleet", "", "Fleet", "dashboard"),
        ("reports", "reports", "Reports", "description"),
    ],
    "Ship": [
        ("vessel", "vessel", "Hull and propeller", "directions_boat"),
        ("emissions", "emissions", "Emissions", "co2"),
        ("predict", "predict", "Predict", "online_prediction"),
    ],
    "Analysis": [
        ("speed_power", "speed_power", "Speed–power", "show_chart"),
        ("benchmark", "benchmark", "Benchmark", "leaderboard"),
        ("corrections", "corrections", "Corrections", "air"),
        ("design_estimates", "design_estimates", "Design estimates", "architecture"),
    ],
    "Data": [
        ("import_logs", "import", "Import", "upload_file"),
        ("data_quality", "data_quality", "Data quality", "rule"),
        ("vessels", "vessels", "Vessels", "list_alt"),
        ("settings", "settings", "Settings", "settings"),
    ],
}
_HERE = Path(__file__).parent
_PICKER = "vessel_picker"
_REPAIR_SHOWN_FOR = pd.Timedelta(days=1)
_STYLE = "<style>[data-testid=stMainBlockContainer] {padding: 2.5rem 3rem 4rem; max-width: 1400px}</style>"


def show() -> None:
    st.set_page_config(page_icon=_HERE / "icon.svg", layout="wide")
    st.html(_STYLE)
    sections = {section: [_page(*entry) for entry in entries] for section, entries in SECTIONS.items()}
    page = st.navigation(sections, position="hidden")
    signin.note_session()
    with components.messages():
        if (user := signin.current_user()) is None:
            signin.gate()
            return
        workspace = components.workspace()
        known = _choose_vessel(workspace)
        with st.sidebar:
            _menu(sections)
            signin.account(user)
        _notices(workspace)
        if not known:
            return
        if components.chosen_name() is None and not page.url_path:
            welcome(workspace)
        else:
            page.run()


def _page(file: str, address: str, title: str, icon: str) -> Any:
    return st.Page(
        PAGES / f"{file}.py",
        title=title,
        icon=f":material/{icon}:",
        url_path=address or None,
        default=not address,
    )


def _menu(sections: dict[str, list[Any]]) -> None:
    """Our own links, so that the vessel stands above them and travels in each."""
    name = components.chosen_name()
    with st.container(gap="xxsmall"):
        for section, pages in sections.items():
            st.markdown(f":gray[:small[{section}]]")
            for page in pages:
                st.page_link(page, query_params={"vessel": name} if name else None, width="stretch")
            st.space("xsmall")


def _choose_vessel(workspace: WorkspaceStore) -> bool:
    """Keep the sidebar and the address in step. False if the address names a vessel that is not there."""
    st.logo(_HERE / "logo.svg", size="large")
    titles = {vessel.name: vessel.title for vessel in workspace.vessels()}
    asked, before = st.query_params.get("vessel"), components.chosen_name()
    name = next((each for each in (asked, before, *titles) if each in titles), None)
    if asked and asked not in titles and asked != before:
        try:
            name = workspace.ship(asked).vessel.name
        except ShipmonError:
            if titles:
                # Showing another ship under a link to this one would mislead.
                st.warning(components.plain(f"There is no vessel named '{asked}'. Choose one in the sidebar."))
                _picker(titles, None)
                return False
    if name is None:
        st.session_state.pop(components.CHOSEN, None)
        st.query_params.pop("vessel", None)
        return True
    st.session_state[components.CHOSEN] = name
    if asked != name:
        st.query_params["vessel"] = name
    _picker(titles, name)
    return True


def _picker(titles: dict[str, str], name: str | None) -> None:
    def picked() -> None:
        if st.session_state[_PICKER]:
            components.choose_vessel(st.session_state[_PICKER])

    st.session_state[_PICKER] = name
    st.sidebar.selectbox("Vessel", titles, format_func=titles.__getitem__, key=_PICKER, on_change=picked)


def _notices(workspace: WorkspaceStore) -> None:
    # One container, always there: a notice that came and went would shift the page and reset its tabs.
    with st.container():
        if notice := st.session_state.pop(components.NOTICE, None):
            st.toast(components.plain(notice), icon=":material/check_circle:")
        repairs = workspace.changes(limit=3, who=MAINTENANCE.name)
        for message in repairs["what"][repairs["time"] > pd.Timestamp.now("UTC") - _REPAIR_SHOWN_FOR]:
            st.warning(components.plain(message))
