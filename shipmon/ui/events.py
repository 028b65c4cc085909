"""A vessel's event log: read it, add to it, import it, remove from it."""

from datetime import date

import pandas as pd
import streamlit as st

from shipmon.history import EVENT_KINDS, Event
from shipmon.services.vessels import import_events
from shipmon.ui import components
from shipmon.workspace.snapshot import VesselSnapshot


def event_log(ship: VesselSnapshot) -> None:
    if ship.events:
        rows = [(event.date, EVENT_KINDS[event.kind], event.note) for event in ship.events]
        components.table(pd.DataFrame(rows, columns=["Date", "Event", "Note"]), f"{ship.vessel.name} events")
    else:
        st.write("No events are logged. Dockings and cleanings tell shipmon when the hull was clean.")
    for column, part in zip(st.columns([3, 2]), (_add, _import_and_remove), strict=True):
        with column, components.messages():
            part(ship)


def _add(ship: VesselSnapshot) -> None:
    with st.form("add_event", clear_on_submit=True):
        when, what = st.columns(2)
        day = when.date_input("Event date", None, min_value=date(1990, 1, 1), format="YYYY-MM-DD")
        kind = what.selectbox("Event", EVENT_KINDS, index=1, format_func=EVENT_KINDS.__getitem__)
        note = st.text_input("Note", max_chars=500)
        if not st.form_submit_button("Log the event", type="primary", disabled=not components.can_edit()):
            return
    if day is None:
        st.error("Choose the date of the event.")
    elif components.workspace().add_events(ship, [Event(day, kind, note.strip())]):
        components.done(f"Logged: {EVENT_KINDS[kind].lower()} on {day}.")
    else:
        st.info("That event is already logged.")


def _import_and_remove(ship: VesselSnapshot) -> None:
    locked = not components.can_edit()
    if ship.events:
        with st.expander("Remove an event"):
            labels = {event.id: f"{event.date} {EVENT_KINDS[event.kind]} {event.note}" for event in ship.events}
            chosen = st.selectbox("Event to remove", labels, format_func=labels.__getitem__)
            if st.button("Remove the event", disabled=locked) and chosen is not None:
                components.workspace().remove_event(ship, chosen)
                components.done("The event was removed.")
    with st.expander("Import events from a file"):
        upload = st.file_uploader("CSV or xlsx with a date, a kind and perhaps a note", max_upload_size=10)
        if upload and st.button("Import the events", disabled=locked):
            added = import_events(components.workspace(), ship, upload.getvalue(), upload.name)
            components.done(f"New events logged: {added}.")
