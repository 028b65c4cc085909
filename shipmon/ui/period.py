"""The choice of days that the Speed–power and Benchmark pages share."""

from datetime import date

import streamlit as st

from shipmon.history import CLEANING_KINDS
from shipmon.models.training import CLEAN_MONTHS
from shipmon.workspace.snapshot import VesselSnapshot

_AFTER_CLEANING, _ALL, _CHOSEN = "After cleanings", "All records", "Choose days"


def chosen_period(ship: VesselSnapshot, *, after_cleanings: bool = True) -> tuple[date | None, date | None]:
    """The first and last day, or no days for the default period, which is as in `services.models.training_data`."""
    first = min(entry.first_time for entry in ship.imports).date()
    last = max(entry.last_time for entry in ship.imports).date()
    cleaned = after_cleanings and any(event.kind in CLEANING_KINDS for event in ship.events)
    options = [_AFTER_CLEANING, _ALL, _CHOSEN] if cleaned else [_ALL, _CHOSEN]
    choice = st.segmented_control(
        "Period",
        options,
        default=options[0],
        required=True,
        key=f"period {cleaned}",
        help=f"Where dockings or cleanings are logged, the default is the first {CLEAN_MONTHS} months after each, "
        "or more where those hold too few records.",
    )
    if choice == options[0]:
        return None, None
    if choice == _ALL:
        return first, last
    limits = {"min_value": first, "max_value": last, "format": "YYYY-MM-DD", "width": 140}
    start = st.date_input("From", first, key=f"from {ship.id}", **limits)
    end = st.date_input("To", last, key=f"to {ship.id}", **limits)
    return (None, None) if (start, end) == (first, last) and not cleaned else (start, end)
