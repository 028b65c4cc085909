"""A ship's exclusions and corrections: list them, undo them, add one."""

from datetime import date

import streamlit as st

from shipmon.errors import ShipmonError
from shipmon.fields import FIELDS
from shipmon.history import Adjustment
from shipmon.quality.adjust import describe
from shipmon.services.checks import add_adjustment
from shipmon.ui import components
from shipmon.workspace.snapshot import VesselSnapshot

_KINDS = {
    "exclude": "Exclude a period",
    "blank": "Treat a field as missing",
    "scale": "Multiply a field",
    "offset": "Add to a field",
}


def adjustments(ship: VesselSnapshot) -> None:
    st.write("Adjustments change how records are read, in the order listed. The stored records stay as they came.")
    for adjustment in ship.adjustments:
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            st.text(describe(adjustment) + (f" ({adjustment.note})" if adjustment.note else ""), width="stretch")
            if (
                st.button("Undo", key=f"undo {adjustment.id}", disabled=not components.can_edit())
                and adjustment.id is not None
            ):
                components.workspace().remove_adjustment(ship, adjustment.id)
                components.done("The adjustment is undone.")
    _add(ship)


def _add(ship: VesselSnapshot) -> None:
    kind = st.radio("New adjustment", _KINDS, format_func=_KINDS.__getitem__, horizontal=True)
    field = value = None
    with st.form("add_adjustment"):
        with st.container(horizontal=True):
            if kind != "exclude":
                logged = [name for name in FIELDS if name in ship.fields]
                field = st.selectbox("Field", logged, format_func=lambda name: FIELDS[name].title)
            if kind in ("scale", "offset"):
                value = st.number_input("Factor" if kind == "scale" else "Amount, in its unit", value=None, format="%g")
            start, end = (
                st.date_input(title, None, date(1990, 1, 1), format="YYYY-MM-DD", help="Empty leaves this end open.")
                for title in ("First day", "Last day")
            )
        note = st.text_input("Why", max_chars=500)
        if not st.form_submit_button("Add the adjustment", disabled=not components.can_edit()):
            return
    if kind in ("scale", "offset") and value is None:
        raise ShipmonError("Enter the factor or the amount.")
    add_adjustment(components.workspace(), ship, Adjustment(kind, field, start, end, value, note=note.strip()))
    components.done("The adjustment is added.")
