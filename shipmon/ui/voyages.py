"""The parts of the Voyages page: its tables, one leg, and corrections to a stop."""

from dataclasses import replace

import streamlit as st

from shipmon.periods import Period
from shipmon.services import voyages as service
from shipmon.services.voyages import Itinerary
from shipmon.ui import components, figures
from shipmon.ui.track import track_map
from shipmon.views import voyages as views
from shipmon.views.tables import Table
from shipmon.voyages.legs import MARKS, Leg
from shipmon.workspace.snapshot import VesselSnapshot


def newest_first(table: Table) -> None:
    figures.table(replace(table, rows=table.rows[::-1]), titled=False)


def one_leg(ship: VesselSnapshot, itinerary: Itinerary, period: Period) -> None:
    if not (legs := views.legs_in(itinerary, period)):
        st.info("The records show no leg: the ship was not under way in this period.")
        return
    # By place and not by value, so that the choice outlasts a correction.
    at = st.selectbox(
        "Leg",
        list(legs)[::-1],
        format_func=lambda at: f"{at}. {views.leg_title(legs[at])}",
        key=f"leg {ship.id} {len(legs)} {period}",
        width=520,
    )
    leg = legs[at].part
    assert isinstance(leg, Leg)
    with st.container(horizontal=True):
        for name, text in views.leg_figures(legs[at]).items():
            st.metric(components.plain(name), text, border=True)
    st.markdown(components.plain(views.leg_sentence(legs[at], itinerary)))
    track_map(ship, leg.start, leg.end, key="leg track")
    with (
        st.form(f"mark {ship.id} {leg.start}", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        kinds = [None, *MARKS]
        mark = st.selectbox(
            "For the CII, this leg is",
            kinds,
            kinds.index(leg.mark),
            format_func=lambda kind: MARKS.get(kind, "An ordinary voyage"),
            width=260,
        )
        if st.form_submit_button("Save the mark", disabled=not components.can_edit()):
            service.correct(components.workspace(), ship, marks={leg: mark})
            components.done("The mark is saved.")


def stops(ship: VesselSnapshot, itinerary: Itinerary) -> None:
    if not (listed := itinerary.stops):
        st.info("The records stand for no hours, so they show no stop.")
        return
    st.write(
        "A port of call is a stop to load or discharge. One only for bunkers, stores, crew, repairs or shelter is "
        "none, and its fuel belongs to the leg around it."
    )
    locked = not components.can_edit()
    at = st.selectbox(
        "Stop",
        range(len(listed))[::-1],
        format_func=lambda at: f"{at + 1}. {views.stop_title(listed[at])}",
        key=f"stop {ship.id} {len(listed)}",
        width=520,
    )
    stop = listed[at]
    shown = (stop.port.code or stop.port.name) if stop.port else ""
    form = st.form(f"stop {ship.id} {stop.start_us} {shown} {stop.is_call}", border=False)
    with form, st.container(horizontal=True, vertical_alignment="bottom"):
        text = st.text_input("Port", shown, max_chars=60, placeholder="UN/LOCODE or name", width=240).strip()
        is_call = st.checkbox("Port of call", stop.is_call)
        save = st.form_submit_button("Save the stop", type="primary", disabled=locked)
        reset = st.form_submit_button("Take back its corrections", disabled=locked)
    with components.messages():
        if save:
            # A name that the list lacks may stay as it was reported, while only the tick is changed.
            ports = {stop: text} if text != shown or (stop.port and stop.port.code) else {}
            service.correct(components.workspace(), ship, ports=ports, calls={stop: is_call})
            components.done("The stop is saved.")
        if reset:
            service.correct(components.workspace(), ship, ports={stop: None}, calls={stop: None})
            components.done("The stop is as the records have it.")
    newest_first(views.stops_table(itinerary))
    if (guessed := service.guesses(listed)) and st.button("Confirm every guess", disabled=locked):
        service.correct(components.workspace(), ship, ports=guessed)
        components.done("The guesses are confirmed.")
