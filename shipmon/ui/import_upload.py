"""From an upload to stored records: whose it is, the preview, and storing."""

from dataclasses import fields, replace
from functools import partial

import streamlit as st

from shipmon.errors import ShipmonError
from shipmon.formatting import count_text
from shipmon.ingest.rows import OF_ANOTHER_SHIP
from shipmon.paths import DATA
from shipmon.physics.wind_tables import check_wind_table
from shipmon.progress import Progress
from shipmon.services import importing, sync
from shipmon.services.import_preview import Preview, Question, fleet_preview, preview
from shipmon.services.import_reading import Upload
from shipmon.services.import_ships import Target, UnknownShips
from shipmon.services.importing import ImportOutcome
from shipmon.ui import components, import_choices, import_ships, import_waiting
from shipmon.ui.forms import inputs
from shipmon.ui.import_review import review
from shipmon.vessel import Vessel
from shipmon.views.imports import outcome_sentence, overridden_sentence
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore

_ROUND, _PREVIEW, _OUTCOME = "import_round", "import_preview", "import_outcome"
_CHOSEN, _NEW, _FLEET = "chosen", "new", "fleet"
_SAMPLE = DATA / "simulated-log.csv"
_FIRST_PARTICULARS = ("imo", "type", "loa_m", "beam_m", "design_draft_m", "dwt_t")
_OUTCOMES_SHOWN = 12


def new_import(ship: VesselSnapshot | None) -> None:
    round_number = st.session_state.get(_ROUND, 0)  # Part of the keys, so that the form is empty after each import.
    opened = import_waiting.opened()
    # One container, always there, so that what comes and goes in it does not shift the widgets below.
    with st.container(), components.messages():
        if not opened and not st.session_state.get(f"logs {round_number}"):
            _last_outcome(ship)
            import_waiting.rereading_offer()
            import_waiting.waiting_files()
    whose, what = st.columns(2, gap="large")
    whose_key, target = f"whose {ship and ship.id} {opened and opened.upload.sha256}", None
    with whose, components.messages():
        kind = _whose(ship, whose_key, opened)
        target = ship if kind == _CHOSEN else _new_vessel(round_number) if kind == _NEW else None
    with what:
        uploads, key = _files(round_number, opened)
    if not uploads:
        st.session_state.pop(_PREVIEW, None)
        return
    if any(upload.content == _SAMPLE.read_bytes() for upload in uploads):
        st.info("This is the simulated sample. Store it under a new vessel, which is then labelled as simulated.")
        target = replace(target, simulated=True) if isinstance(target, Vessel) else target
    found = _previewed(target, uploads, key, fleet=kind == _FLEET)
    st.divider()
    if isinstance(found, Preview):
        if kind != _FLEET:
            _offer_whole_fleet(found, whose_key)
        _offer_to_store(found, kind == _FLEET)
        review(found, fleet=kind == _FLEET)
    else:
        _ask(found, key, None if kind == _FLEET else whose_key)
    if kind == _FLEET:
        import_ships.offer_to_answer_again(key)


def _whose(ship: VesselSnapshot | None, key: str, opened: import_waiting.OpenedFile | None) -> str:
    labels = {_CHOSEN: components.plain(ship.vessel.title)} if ship else {}
    labels |= {_NEW: "A new vessel", _FLEET: "Several ships: a fleet file"}
    if opened and opened.vessel_id is None:
        st.session_state.setdefault(key, _FLEET)
    # Real records do not belong with a simulated ship's.
    st.session_state.setdefault(key, _CHOSEN if ship and (opened or not ship.vessel.simulated) else _NEW)
    kind = st.radio("Whose records are they?", labels, format_func=labels.__getitem__, key=key)
    if kind == _CHOSEN:
        st.caption("For another of your vessels, choose it in the sidebar.")
    elif kind == _FLEET:
        st.caption("Each row goes to the vessel with its name or IMO number. You are asked about unknown ships.")
    return kind


def _new_vessel(round_number: int) -> Vessel | None:
    """A vessel that is added when its first file is stored, or None until it has a name."""
    key = f"new vessel of import {round_number}"
    entered = {"name": st.text_input("Vessel name", key=key).strip() or None}
    entered |= inputs([spec for spec in fields(Vessel) if spec.name in _FIRST_PARTICULARS], None, key)
    st.caption("Wind and wave corrections need the type with a length or the deadweight. The rest is estimated.")
    with st.expander("Or take the particulars from a vessel file"):
        file = st.file_uploader("Vessel file (TOML)", "toml", key=f"particulars {round_number}", max_upload_size=1)
    values = Vessel.from_toml(file.getvalue()).to_dict() if file else {}
    values |= {name: value for name, value in entered.items() if value not in (None, "")}
    if "name" not in values:
        return None
    vessel = Vessel.from_dict(values)
    check_wind_table(vessel.wind_table)
    if file:
        st.caption(components.plain(f"{vessel.title} will be added, with the particulars of {file.name}."))
    return vessel


def _files(round_number: int, opened: import_waiting.OpenedFile | None) -> tuple[list[Upload], str]:
    """The files, and a key that changes with them."""
    if opened:
        st.markdown(f"File: **{components.plain(opened.synced.short_path if opened.synced else opened.upload.name)}**")
        st.button("Close this file", on_click=import_waiting.close, icon=":material/close:")
        return [opened.upload], str(opened.upload.sha256)
    files = st.file_uploader(
        "Logs or noon reports: CSV, Excel or Parquet, also zipped",
        accept_multiple_files=True,
        key=f"logs {round_number}",
        on_change=import_choices.reset,
    )
    if not files:
        _guide()
    return [Upload(file.name, file.getvalue()) for file in files], " ".join(file.file_id for file in files)


def _guide() -> None:
    st.caption(
        "Drop in the file as the ship sent it. It needs a time, a speed, and power, torque with rpm, or fuel. "
        "You see how it was understood before anything is stored. "
        "Lists of ships, and of dockings and cleanings, go in on the Vessels page."
    )
    st.download_button(
        "Download a simulated log to try",
        _SAMPLE.read_bytes,
        _SAMPLE.name,
        "text/csv",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def _previewed(target: Target | None, uploads: list[Upload], key: str, *, fleet: bool) -> Preview | ShipmonError:
    """Kept for the session, so that only a change of file, vessel or choice reads the files again."""
    options, workspace = import_choices.options(), components.workspace()
    if fleet:
        choices = import_ships.choices(key)
        state: object = choices, workspace.revision()
        service = partial(fleet_preview, workspace, uploads, replace(options, ship=None), choices)
    else:
        state = (target.id, target.fingerprint) if isinstance(target, VesselSnapshot) else target
        service = partial(preview, target, uploads, options)
    if st.session_state.get(_PREVIEW, [None])[0] != (wanted := (key, options, state)):
        st.session_state.pop(_PREVIEW, None)
        try:
            st.session_state[_PREVIEW] = wanted, components.run("Reading", service)
        except ShipmonError as error:
            st.session_state[_PREVIEW] = wanted, error.with_traceback(None)
    return st.session_state[_PREVIEW][1]


def _ask(error: ShipmonError, key: str, whose_key: str | None) -> None:
    """`whose_key` is set where the file was given to one vessel, and could be taken as a fleet's instead."""
    if isinstance(error, UnknownShips):
        import_ships.ask(error, key)
    elif isinstance(error, Question):
        import_choices.ask(error)
        if whose_key and error.option in ("ship", "sheet"):
            _fleet_file_button(whose_key)
        if error.columns:
            import_choices.columns_editor(error.columns)
    else:
        st.error(components.plain(error), icon=":material/error:")
    import_choices.file_options([], one_ship=whose_key is not None)


def _offer_whole_fleet(found: Preview, whose_key: str) -> None:
    if any(problem.reason.endswith(OF_ANOTHER_SHIP) for read in found.reads for problem in read.log.problems):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning("The file holds other ships too. As it stands, only this vessel's rows will be stored.")
            _fleet_file_button(whose_key)


def _fleet_file_button(whose_key: str) -> None:
    st.button("Import it as a fleet file", on_click=st.session_state.update, args=({whose_key: _FLEET},))


def _offer_to_store(found: Preview, fleet: bool) -> None:
    total = sum(len(read.log.records) for read in found.reads)
    ships = f" of {count_text(len({each.vessel_name for each in found.outcomes}), 'ship')}" if fleet else ""
    text, action = st.columns([3, 1], vertical_alignment="center")
    text.subheader(f"{count_text(total, 'record')}{ships} {'is' if total == 1 else 'are'} ready to store")
    text.caption("Check the plots and the columns below. Your corrections are remembered for the next files.")
    if not action.button("Store the records", type="primary", width="stretch", disabled=not components.can_edit()):
        return
    opened = import_waiting.opened()

    def work(workspace: WorkspaceStore, progress: Progress) -> list[ImportOutcome]:
        outcomes = importing.store(workspace, found.reads, progress=progress)
        if opened and opened.synced:
            sync.mark_imported(workspace, opened.synced)
        return outcomes

    with components.messages():
        outcomes = st.session_state[_OUTCOME] = components.run("Storing the records", work, components.workspace())
        st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1
        import_waiting.close()
        components.choose_vessel(outcomes[0].vessel_name, outcomes[0].vessel_id)
        st.rerun()


def _last_outcome(ship: VesselSnapshot | None) -> None:
    """Stays until the next upload, with links to the results."""
    files: list[ImportOutcome] = st.session_state.get(_OUTCOME, [])
    if ship is None or not {file.import_id for file in files} & {entry.id for entry in ship.imports}:
        return
    fleet = len({file.vessel_id for file in files}) > 1
    lines = [outcome_sentence(file, with_vessel=fleet) for file in files[:_OUTCOMES_SHOWN]]
    lines += [f"And {len(files) - len(lines):,} more."] if len(files) > len(lines) else []
    st.success("  \n".join(map(components.plain, lines)), icon=":material/check_circle:")
    for file in (file for file in files[:_OUTCOMES_SHOWN] if file.overridden_by):
        st.warning(components.plain(overridden_sentence(file)))
        if st.button("Restore this file's values", key=f"restore {file.import_id}", disabled=not components.can_edit()):
            components.workspace().restore_import(file.vessel_id or 0, file.import_id or 0)
            st.session_state.pop(_OUTCOME)
            components.done(f"The values of {file.file_name} count again.")
    with st.container(horizontal=True, gap="large"):
        components.link("data_quality", "See which records are steady")
        components.link("speed_power", "See the speed–power curve")
        components.link("benchmark", "Compare the methods")
        components.link("vessel", "See the hull's condition")
    st.divider()
