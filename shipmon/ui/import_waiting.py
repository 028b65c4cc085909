"""Files that need someone: those that `shipmon sync` could not import, and originals to read again."""

from dataclasses import dataclass

import streamlit as st

from shipmon.ingest.options import ImportOptions
from shipmon.services import import_history, sync
from shipmon.services.import_reading import Upload
from shipmon.ui import components, import_choices
from shipmon.views.imports import outdated_sentence
from shipmon.workspace.sync_log import SyncedFile

_OPENED, _REREAD_FAILURES = "import_opened", "reread_failures"
_SHOWN = 20


@dataclass(frozen=True)
class OpenedFile:
    """A file that takes the place of an upload. `vessel_id` is whose it is, if that is known."""

    upload: Upload
    vessel_id: int | None
    synced: SyncedFile | None = None


def opened() -> OpenedFile | None:
    return st.session_state.get(_OPENED)


def close() -> None:
    st.session_state.pop(_OPENED, None)
    import_choices.reset()


def _open(file: OpenedFile, options: ImportOptions | None = None) -> None:
    if file.vessel_id is not None:
        components.choose_vessel(components.workspace().ship(file.vessel_id).vessel.name, file.vessel_id)
    st.session_state[_OPENED] = file
    import_choices.reset(options)
    st.rerun()


def waiting_files() -> None:
    workspace, locked = components.workspace(), not components.can_edit()
    if not (files := sync.waiting(workspace)):
        return
    st.subheader(f"Files waiting for you: {len(files):,}")
    st.caption("The folder sync could not import these. An answer also holds for later files of the same layout.")
    for file in files[:_SHOWN]:
        with st.container(border=True), components.messages():
            text, first, second = st.columns([6, 1, 1], vertical_alignment="center")
            text.markdown(f"**{components.plain(file.short_path)}**  \n{components.plain(file.message)}")
            if first.button("Open", key=f"open {file.path}", width="stretch"):
                _open(OpenedFile(sync.upload_of(file), file.vessel_id, file))
            if second.button("Dismiss", key=f"dismiss {file.path}", disabled=locked, width="stretch"):
                sync.dismiss(workspace, file)
                components.done(f"{file.short_path} is passed over until it changes.")
    st.divider()


def rereading_offer() -> None:
    workspace = components.workspace()
    ships = {ship.id: ship for ship in workspace.ships()}
    if not (sentence := outdated_sentence(list(ships.values()))):
        return
    st.info(components.plain(sentence), icon=":material/history:")
    if st.button("Read the originals again", disabled=not components.can_edit()):
        done = components.run("Reading again", import_history.reread, workspace, list(ships.values()))
        st.session_state[_REREAD_FAILURES] = done.failures
        components.done(f"Imports read again: {len(done.outcomes):,}. Earlier imports has the report of each.")
    for failure in st.session_state.get(_REREAD_FAILURES, [])[:_SHOWN]:
        entry, ship = failure.entry, ships.get(failure.vessel_id)
        if ship and entry in ship.imports:
            with st.container(border=True), components.messages():
                text, action = st.columns([6, 1], vertical_alignment="center")
                text.markdown(f"**{components.plain(failure.vessel_name)}**  \n{components.plain(failure.cause)}")
                if action.button("Open", key=f"reread {entry.id}", width="stretch"):
                    upload = Upload(entry.file_name, workspace.import_store.original_file(entry))
                    _open(OpenedFile(upload, ship.id), ImportOptions.from_dict(entry.recipe))
