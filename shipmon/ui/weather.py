"""The parts of the Weather page."""

import streamlit as st

from shipmon.services import weather
from shipmon.services.demo import has_demo_hindcast
from shipmon.services.weather import JoinOutcome, WeatherCoverage
from shipmon.settings.weather import ONLINE_TERMS
from shipmon.ui import components, figures
from shipmon.views import weather as views
from shipmon.weather.client import KEY_VARIABLE
from shipmon.weather.overlay import KINDS
from shipmon.weather.providers import OPEN_METEO, OPEN_METEO_LINK, credits
from shipmon.workspace.snapshot import VesselSnapshot

_UPLOADS = "weather uploads"


def answer(ship: VesselSnapshot, found: WeatherCoverage) -> None:
    st.markdown(f"#### {components.plain(views.coverage_sentence(found))}", anchors=False)
    for warning in views.coverage_warnings(found):
        st.warning(components.plain(warning), icon=":material/warning:")
    figures.table(views.coverage_table(found), titled=False)
    if lines := credits(sources := views.source_names(ship.joins)):
        link = "[{}]({}). ".format(*OPEN_METEO_LINK) if OPEN_METEO in sources else ""
        st.caption(link + components.plain(" ".join(lines)))
    if ship.joins and (notes := ship.joins[-1].report["notes"]):
        st.caption(components.plain(f"The last join: {' '.join(notes)}"))


def from_files(ship: VesselSnapshot) -> None:
    locked, count = not components.can_edit(), st.session_state.get(_UPLOADS, 0)
    if has_demo_hindcast(ship) and not ship.joins:
        st.info("This demo ship logs no waves, and comes with a simulated hindcast.")
        if st.button("Join the simulated hindcast", type="primary", disabled=locked):
            _joined(components.run("Joining", weather.add_demo_hindcast, components.workspace(), ship))
    uploads = st.file_uploader(
        "ERA5, Copernicus Marine, HYCOM, GEBCO or ETOPO files: NetCDF, GRIB or a zip of them",
        accept_multiple_files=True,
        disabled=locked,
        key=f"{_UPLOADS} {ship.id} {count}",
    )
    st.caption("Join the files of a period together. For files too large to upload, use `shipmon weather add`.")
    if st.button("Join the files", type="primary", disabled=locked or not uploads):
        files = [(upload.name, upload.getvalue()) for upload in uploads]
        outcome = components.run("Joining", weather.add_files, components.workspace(), ship, files)
        st.session_state[_UPLOADS] = count + 1  # A new key empties the uploader.
        _joined(outcome)


def what_to_order(ship: VesselSnapshot) -> None:
    whole, months = components.run("Finding the areas", weather.areas_to_order, ship)
    st.markdown(components.plain(f"{views.track_sentence(whole)} {views.ORDER_ADVICE}"))
    components.bullets(views.product_lines())
    figures.table(views.boxes_table(months), titled=False)


def online(ship: VesselSnapshot) -> None:
    workspace, locked = components.workspace(), not components.can_edit()
    plan = components.run("Counting calls", weather.plan_fetch, workspace, ship)
    st.markdown(components.plain(views.plan_sentence(plan)))
    if not ship.settings.weather.online:
        st.info(f"Online weather is off. {ONLINE_TERMS}")
        agreed = st.checkbox("I accept this for every vessel in the workspace", disabled=locked)
        if st.button("Turn on online weather", disabled=locked or not agreed):
            weather.set_online(workspace, True)
            components.done("Online weather is on.")
        return
    st.caption(f"{ONLINE_TERMS} The addresses are under Settings.")
    key = ""
    if weather.stored_key():
        st.caption(f"The key in `{KEY_VARIABLE}` is used.")
    else:
        help = f"It is not stored. To keep one, set `{KEY_VARIABLE}` where shipmon runs."
        key = st.text_input("Open-Meteo key, if you have a plan", type="password", help=help, autocomplete="off")
    with st.container(horizontal=True):
        fetch = st.button("Fetch from Open-Meteo", type="primary", disabled=locked or not plan.records)
        if st.button("Turn off online weather", disabled=locked):
            weather.set_online(workspace, False)
            components.done("Online weather is off.")
    if fetch:
        _joined(components.run("Fetching", weather.fetch, workspace, ship, key))


def joins(ship: VesselSnapshot) -> None:
    if not ship.joins:
        st.info("Nothing is joined yet.")
        return
    workspace, locked = components.workspace(), not components.can_edit()
    before = weather.preferred(ship)
    with st.form(f"prefer {ship.id} {before}", border=False):
        label = "Use the hindcast even where the ship measured"
        kinds = st.multiselect(label, KINDS, before, lambda key: KINDS[key].label, placeholder="Nothing")
        if st.form_submit_button("Save", disabled=locked):
            weather.prefer(workspace, ship, kinds)
            components.done(views.preference_sentence(kinds))
    st.write("Where two joins give the same weather for a record, the later one counts.")
    figures.table(views.joins_table(ship), titled=False)
    entries = {f"{join.id}: {join.file_name}": join for join in reversed(ship.joins)}
    join = entries[st.selectbox("Join", entries)]
    components.bullets(join.report["notes"])
    with st.popover("Undo this join", icon=":material/undo:", disabled=locked, key=f"undo join {join.id}"):
        st.write(f"This removes its weather from {join.rows:,} records. The records themselves stay.")
        if st.button("Remove the weather", type="primary", disabled=locked):
            weather.undo_join(workspace, ship, join.id)
            components.done("The join was undone.")


def _joined(outcome: JoinOutcome | None) -> None:
    components.done(views.join_sentence(outcome) if outcome else views.NOTHING_NEW)
