"""What every page uses: the workspace, the chosen ship, and one way to show a table, a chart and assumptions."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, NoReturn

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from shipmon.errors import NotAllowed, NotEnoughData, ShipmonError
from shipmon.export import csv_bytes, file_name
from shipmon.paths import PAGES
from shipmon.ui import signin
from shipmon.ui.jobs import run as run
from shipmon.ui.text import plain as plain
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore

CHOSEN, NOTICE = "chosen_vessel", "notice"
_CHART_CONFIG = {"displaylogo": False, "showSendToCloud": False, "modeBarButtonsToRemove": ["lasso2d", "select2d"]}


class Chosen(NamedTuple):
    """The session's vessel, and the name under which the address has it."""

    id: int
    name: str


def workspace() -> WorkspaceStore:
    """The workspace as this session's user, whose role it enforces."""
    if (user := signin.current_user()) is None:
        raise NotAllowed("Sign in first.")
    return WorkspaceStore(user=user)


def can_edit() -> bool:
    """For greying out what a viewer cannot do. The workspace refuses it in any case."""
    user = signin.current_user()
    return user is not None and user.can_edit


def chosen_name() -> str | None:
    """The vessel in the sidebar and the address, or None in an empty workspace."""
    return chosen.name if (chosen := st.session_state.get(CHOSEN)) else None


def chosen_ship_if_any() -> VesselSnapshot | None:
    return workspace().ship(chosen.id) if (chosen := st.session_state.get(CHOSEN)) else None


def chosen_ship(*, need_records: bool = True) -> VesselSnapshot:
    """The chosen ship, named under the page's title. Without one, the page stops with a link.

    Pass this snapshot, never its name, to whatever writes: the write then follows a renaming.
    """
    if (ship := chosen_ship_if_any()) is None:
        _stop_with_link("There are no vessels yet.", "fleet", "Upload a log, or add the demo fleet")
    st.markdown(f"**{plain(ship.vessel.name)}**" + (" :orange-badge[Simulated data]" if ship.vessel.simulated else ""))
    if need_records and not ship.imports:
        _stop_with_link("This vessel has no records yet.", "import_logs", "Import a log or noon reports")
    return ship


def _stop_with_link(message: str, page: str, label: str) -> NoReturn:
    st.info(message)
    link(page, label)
    st.stop()


def link(page: str, label: str) -> None:
    """A link to a file of `pages/`, named without its ending."""
    st.page_link(PAGES / f"{page}.py", label=label, icon=":material/arrow_forward:")


def choose_vessel(name: str, vessel_id: int | None = None) -> None:
    """Make this the chosen vessel. The sidebar follows on the next run."""
    st.session_state[CHOSEN] = Chosen(vessel_id or workspace().ship(name).id, name)
    st.query_params["vessel"] = name


def forget_chosen() -> None:
    """After the user has removed the chosen vessel, so that the next run starts from the first."""
    st.session_state.pop(CHOSEN, None)
    st.query_params.pop("vessel", None)


def open_vessel(name: str, page: str = "vessel") -> NoReturn:
    choose_vessel(name)
    st.switch_page(PAGES / f"{page}.py", query_params={"vessel": name})


def done(message: str) -> NoReturn:
    """After a change: draw the page again from the new data, with a word on what happened."""
    st.session_state[NOTICE] = message
    st.rerun()


@contextmanager
def messages() -> Iterator[None]:
    """Show a ShipmonError where it happens, and go on with the rest of the page."""
    try:
        yield
    except NotEnoughData as error:
        st.info(plain(error))
    except ShipmonError as error:
        st.error(plain(error), icon=":material/error:")


def table(frame: pd.DataFrame, name: str, **options: Any) -> Any:
    """A table with its download. `name` is unique on the page; `options` go to `st.dataframe`."""
    options = {"hide_index": True, "placeholder": "", **options}
    shown = st.dataframe(frame, **options)
    download_table(frame, name)
    return shown


def download_table(frame: pd.DataFrame, name: str) -> None:
    st.download_button(
        "Download CSV",
        signin.guarded(lambda: csv_bytes(frame)),
        file_name(name, ending="csv"),
        "text/csv",
        key=f"download {name}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def chart(figure: go.Figure, sentence: str, **options: Any) -> Any:
    """A chart with the sentence, in plain text, that says what it shows."""
    shown = st.plotly_chart(figure, theme=None, config=_CHART_CONFIG, **options)
    st.caption(plain(sentence))
    return shown


def bullets(lines: Iterable[str]) -> None:
    st.markdown("\n".join(f"- {plain(line)}" for line in lines))


def assumptions(lines: Iterable[str], title: str = "Method and assumptions") -> None:
    if unique := list(dict.fromkeys(lines)):
        with st.expander(title):
            bullets(unique)
