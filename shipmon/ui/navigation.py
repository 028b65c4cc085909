"""The frame around every page."""

from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

from shipmon.paths import PAGES
from shipmon.ui import components, signin
from shipmon.ui.picker import vessel_picker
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
        ("voyages", "voyages", "Voyages", "route"),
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
        ("weather", "weather", "Weather", "waves"),
        ("data_quality", "data_quality", "Data quality", "rule"),
        ("vessels", "vessels", "Vessels", "list_alt"),
        ("settings", "settings", "Settings", "settings"),
    ],
}
_HERE = Path(__file__).parent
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
        st.logo(_HERE / "logo.svg", size="large")
        known = vessel_picker(workspace)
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


def _notices(workspace: WorkspaceStore) -> None:
    # One container, always there: a notice that came and went would shift the page and reset its tabs.
    with st.container():
        if notice := st.session_state.pop(components.NOTICE, None):
            st.toast(components.plain(notice), icon=":material/check_circle:")
        repairs = workspace.changes(limit=3, who=MAINTENANCE.name)
        for message in repairs["what"][repairs["time"] > pd.Timestamp.now("UTC") - _REPAIR_SHOWN_FOR]:
            st.warning(components.plain(message))
