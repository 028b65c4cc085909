"""From an upload to stored records: whose it is, the preview, and storing."""

from dataclasses import replace
from functools import partial

import streamlit as st

from shipmon.charts.import_preview import fields_over_time
from shipmon.errors import ShipmonError
from shipmon.paths import DATA
from shipmon.progress import Progress
from shipmon.services import importing
from shipmon.services.import_preview import Capability, FilePreview, Preview, Question, preview, problem_table
from shipmon.services.importing import ImportOutcome, Upload
from shipmon.services.vessels import save_vessel
from shipmon.ui import components, import_choices
from shipmon.vessel import Vessel
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore

_ROUND, _PREVIEW, _OUTCOME = "import_round", "import_preview", "import_outcome"
_UNNAMED = "Unnamed"
_SAMPLE = DATA / "simulated-log.csv"
_OUTCOMES = {
    "stored": "{rows:,} records stored.",
    "replaced": "{rows:,} records stored, in place of the earlier import of this file.",
    "repeat": "these records were already stored, so nothing changed.",
}


def new_import(ship: VesselSnapshot | None) -> None:
    _last_outcome(ship)
    round_number = st.session_state.get(_ROUND, 0)  # Part of the keys, so that the form is empty after each import.
    whose, what = st.columns([2, 3], gap="large")
    target = None
    with whose, components.messages():
        target = _target(ship, round_number)
    with what:
        files = st.file_uploader(
            "Logs or noon reports: CSV, Excel or Parquet, also zipped",
            accept_multiple_files=True,
            key=f"logs {round_number}",
            on_change=import_choices.reset,
        )
        if not files:
            st.session_state.pop(_PREVIEW, None)
            _guide()
            return
    uploads = [Upload(file.name, file.getvalue()) for file in files]
    if any(upload.content == _SAMPLE.read_bytes() for upload in uploads):
        st.info("This is the simulated sample. Store it under a new vessel, which is then labelled as simulated.")
        target = replace(target, simulated=True) if isinstance(target, Vessel) else target
    outcome = _previewed(target or Vessel(name=_UNNAMED), uploads, [file.file_id for file in files])
    st.divider()
    if isinstance(outcome, Preview):
        _show(outcome, target, uploads)
        return
    if isinstance(outcome, Question):
        import_choices.ask(outcome)
        if outcome.columns:
            import_choices.columns_editor(outcome.columns)
    else:
        st.error(components.plain(outcome), icon=":material/error:")
    import_choices.file_options([])


def _target(ship: VesselSnapshot | None, round_number: int) -> VesselSnapshot | Vessel | None:
    """The chosen ship, or a vessel that is added when its first file is stored."""
    if ship is not None:
        choices = [components.plain(ship.vessel.title), "A new vessel"]
        # Real records do not belong with a simulated ship's.
        chosen = st.radio("Whose records are they?", [0, 1], int(ship.vessel.simulated), choices.__getitem__)
        if not chosen:
            st.caption("For another of your vessels, choose it in the sidebar.")
            return ship
    name = st.text_input("Vessel name", key=f"new vessel {round_number}", placeholder="A name is enough to start with")
    with st.expander("Particulars, if you have a vessel file"):
        file = st.file_uploader("Vessel file (TOML)", "toml", key=f"particulars {round_number}", max_upload_size=1)
        st.caption("Wind and wave corrections need the ship's size. You can also enter it later, on the Vessels page.")
    if file:
        stated = Vessel.from_toml(file.getvalue())
        vessel = replace(stated, name=name.strip()) if name.strip() else stated
        st.caption(components.plain(f"{vessel.title} will be added, with the particulars of {file.name}."))
        return vessel
    return Vessel.from_dict({"name": name}) if name.strip() else None


def _guide() -> None:
    st.caption(
        "Drop in the file as the ship sent it. It needs a time, a speed, and power, torque with rpm, or fuel. "
        "You see how it was understood before anything is stored."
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


def _previewed(target: VesselSnapshot | Vessel, uploads: list[Upload], file_ids: list[str]) -> Preview | ShipmonError:
    """Kept for the session, so that only a change of file, vessel or choice reads the files again."""
    options = import_choices.options()
    key = (file_ids, options, target.fingerprint if isinstance(target, VesselSnapshot) else target)
    if st.session_state.get(_PREVIEW, [None])[0] != key:
        st.session_state.pop(_PREVIEW, None)
        try:
            st.session_state[_PREVIEW] = key, components.run("Reading", partial(preview, target, uploads, options))
        except ShipmonError as error:
            st.session_state[_PREVIEW] = key, error.with_traceback(None)
    return st.session_state[_PREVIEW][1]


def _show(found: Preview, target: VesselSnapshot | Vessel | None, uploads: list[Upload]) -> None:
    total = sum(len(file.read.records) for file in found.files)
    text, action = st.columns([3, 1], vertical_alignment="center")
    text.subheader(f"{total:,} record{'s are' if total != 1 else ' is'} ready to store")
    hint = "Check the plots and the columns below. Your corrections are remembered for this vessel's next files."
    text.caption(hint)
    if action.button("Store the records", type="primary", width="stretch", disabled=not components.can_edit()):
        with components.messages():
            _store(found, target, uploads)
    names = [file.read.file_name for file in found.files]
    at = st.selectbox("File", range(len(names)), format_func=names.__getitem__) if len(names) > 1 else 0
    _file(found.files[at])
    st.subheader("What these records allow")
    if isinstance(target, VesselSnapshot) and target.imports:
        st.caption("On their own. With the vessel's earlier imports, more may be possible.")
    _analyses(found.analyses)


def _file(file: FilePreview) -> None:
    read = file.read
    first, last = read.records["time"].iloc[[0, -1]]
    figures = {
        "Rows read": f"{read.rows_read:,}",
        "Rows set aside": f"{read.rows_set_aside:,}",
        "First record (UTC)": f"{first:%Y-%m-%d %H:%M}",
        "Last record (UTC)": f"{last:%Y-%m-%d %H:%M}",
    }
    for place, (label, value) in zip(st.columns([2, 2, 3.5, 3.5]), figures.items(), strict=True):
        place.metric(label, value, border=True)
    for notice in file.notices:
        st.info(components.plain(notice))
    if read.warnings:
        st.warning("\n".join(f"- {components.plain(text)}" for text in read.warnings[:30]))
    if read.problems:
        with st.expander("The rows and cells that were set aside, by line"):
            components.table(problem_table(read.problems), "set aside")
    assumed = {column.field for column in read.columns if column.assumed}
    sentence = "Each field as it would be stored." + " Amber ones rest on an assumed unit or meaning." * bool(assumed)
    components.chart(fields_over_time(file.series, assumed), sentence)
    if read.assumptions:
        st.subheader("What was assumed")
        components.bullets(read.assumptions)
    st.subheader("Columns")
    if any(habit["options"] for habit in read.recipe.get("habits", [])):
        st.caption("Your corrections to this vessel's earlier files have been applied.")
    import_choices.columns_editor(read.columns)
    import_choices.file_options(read.sheets)


def _analyses(analyses: list[Capability]) -> None:
    marks = {True: ":green[:material/check_circle:]", False: ":gray[:material/cancel:]"}
    lines = [
        f"{marks[each.possible]} **{each.name}**{'' if each.possible else ' not yet'}"
        + (f" &nbsp; :gray[{components.plain(each.remark)}]" if each.remark else "")
        for each in analyses
    ]
    st.markdown("  \n".join(lines))


def _store(found: Preview, target: VesselSnapshot | Vessel | None, uploads: list[Upload]) -> None:
    if target is None:
        raise ShipmonError("Give the vessel a name first, at the top of the page.")
    vessel = target.vessel if isinstance(target, VesselSnapshot) else target

    def work(workspace: WorkspaceStore, progress: Progress) -> list[ImportOutcome]:
        if not isinstance(target, VesselSnapshot):
            save_vessel(workspace, vessel)
        return importing.store(workspace, vessel.name, uploads, [file.read for file in found.files])

    st.session_state[_OUTCOME] = vessel.name, components.run("Storing the records", work, components.workspace())
    st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1
    import_choices.reset()
    components.choose_vessel(vessel.name)
    st.rerun()


def _last_outcome(ship: VesselSnapshot | None) -> None:
    """Stays until the next upload, with the ways on."""
    name, files = st.session_state.get(_OUTCOME, (None, []))
    uploading = st.session_state.get(f"logs {st.session_state.get(_ROUND, 0)}")
    if ship is None or ship.vessel.name != name or uploading or files[0].import_id not in [e.id for e in ship.imports]:
        return
    lines = [f"{file.file_name}: {_OUTCOMES[file.status].format(rows=file.report['rows_stored'])}" for file in files]
    st.success(components.plain("\n".join(lines)), icon=":material/check_circle:")
    with st.container(horizontal=True, gap="large"):
        components.link("data_quality", "See which records are steady")
        components.link("speed_power", "See the speed–power curve")
        components.link("benchmark", "Compare the methods")
        components.link("vessel", "See the hull's condition")
    st.divider()
