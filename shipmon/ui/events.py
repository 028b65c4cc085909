"""A vessel's event log: read it, add to it, import it, remove from it."""

from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from shipmon.errors import ShipmonError
from shipmon.history import EVENT_KINDS, Event
from shipmon.ingest.options import Question
from shipmon.services import events
from shipmon.services.import_ships import UnknownShips
from shipmon.ui import components, import_ships
from shipmon.views.imports import events_table
from shipmon.workspace.snapshot import VesselSnapshot

_ROUND = "events_round"


def event_log(ship: VesselSnapshot) -> None:
    if ship.events:
        rows = [(event.date, EVENT_KINDS[event.kind], event.note) for event in ship.events]
        components.table(pd.DataFrame(rows, columns=["Date", "Event", "Note"]), f"{ship.vessel.name} events")
    else:
        st.write("No events are logged. Dockings and cleanings tell shipmon when the hull was clean.")
    add, remove = st.columns([3, 2])
    with add, components.messages():
        _add(ship)
    if ship.events:
        with remove, st.expander("Remove an event"), components.messages():
            _remove(ship)
    with st.expander("Import events from a file"), components.messages():
        _import(ship)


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


def _remove(ship: VesselSnapshot) -> None:
    labels = {event.id: f"{event.date} {EVENT_KINDS[event.kind]} {event.note}" for event in ship.events}
    # Nothing is chosen at first: if a colleague removes the chosen event, the click must not take another.
    chosen = st.selectbox("Event to remove", labels, index=None, format_func=labels.__getitem__)
    if st.button("Remove the event", disabled=not components.can_edit()):
        if chosen is None:
            raise ShipmonError("Choose the event to remove.")
        components.workspace().remove_event(ship, chosen)
        components.done("The event was removed.")


def _import(ship: VesselSnapshot) -> None:
    label = "CSV or xlsx with a date, a kind (in words, or DD, UWC, PP, UWI) and perhaps a note and a ship"
    upload = st.file_uploader(label, max_upload_size=10, key=f"events {st.session_state.get(_ROUND, 0)}")
    if upload is None:
        return
    workspace, key, content = components.workspace(), upload.file_id, upload.getvalue()
    whole_fleet = st.toggle("Log every ship's rows, and not only this vessel's", key=f"whole fleet {key}")
    answers = st.session_state.setdefault(f"answers {key}", {"codes": {}})
    options = _options(content, upload.name, key, answers)
    try:
        if whole_fleet:
            read = events.read_for_fleet(workspace, content, upload.name, options, import_ships.choices(key))
        else:
            read = events.read_for_vessel(workspace, ship, content, upload.name, options, answers.get("ship"))
    except UnknownShips as question:
        import_ships.ask(question, key)
        return
    except Question as question:
        _ask(question, answers)
        return
    for warning in read.warnings:
        st.warning(components.plain(warning))
    components.table(events_table(read), "events to import")
    import_ships.offer_to_answer_again(key)
    if answers != {"codes": {}}:
        st.button("Discard my answers", on_click=st.session_state.pop, args=(f"answers {key}",), type="tertiary")
    if st.button("Import the events", type="primary", disabled=not components.can_edit()):
        added = events.log_events(workspace, read)
        st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1
        components.done(f"New events logged: {sum(added.values())}.")


def _options(content: bytes, file_name: str, key: str, answers: dict[str, Any]) -> events.EventOptions:
    *column_places, kind_place, sheet_place = st.columns(len(events.ROLES) + 2)
    shared: dict[str, Any] = {"index": None, "placeholder": "Work it out"}
    sheet = sheet_place.text_input("Sheet", placeholder="The first", key=f"sheet {key}") or None
    try:
        names = events.column_names(content, file_name, sheet)
    except Question as question:
        raise ShipmonError(f"{question.cause} Its sheets are {', '.join(question.choices)}.") from None
    chosen = {
        place.selectbox(f"Column of {role}s", names, key=f"{role} column {key}", **shared): role
        for place, role in zip(column_places, events.ROLES, strict=True)
    }
    kind = kind_place.selectbox(
        "Every row is", EVENT_KINDS, format_func=EVENT_KINDS.__getitem__, key=f"kind {key}", **shared
    )
    columns = {name: role for name, role in chosen.items() if name}
    return events.EventOptions(columns, answers["codes"], kind or answers.get("kind"), answers.get("date_order"), sheet)


def _ask(question: Question, answers: dict[str, Any]) -> None:
    st.warning(components.plain(question.cause), icon=":material/help:")
    place, name = (answers["codes"], question.column) if question.option == "codes" else (answers, question.option)
    key, labels = f"event answer {question.option} {question.column}", question.choices
    if labels:
        st.selectbox(
            "Which is this vessel?" if question.option == "ship" else "Choose one",
            labels,
            None,
            labels.__getitem__,
            key=key,
            on_change=lambda: place.update({name: st.session_state[key]}),
        )
