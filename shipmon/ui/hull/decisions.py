"""What the hull page asks of its user: which steps were events, and what to compare with."""

from datetime import date, timedelta

import streamlit as st

from shipmon.formatting import count_text, day_text, span_text
from shipmon.history import EVENT_KINDS, Event
from shipmon.hull.choices import BASELINES, BaselineChoice
from shipmon.hull.results import HullCondition, HullEvent
from shipmon.services import hull
from shipmon.ui import components
from shipmon.workspace.snapshot import VesselSnapshot

_SHOWN_STEPS = 3
_EXPLANATIONS = {
    "clean": "Its level just after its best cleaning since the last docking, or else when the records begin.",
    "period": "The mean over days in which you know that the hull was in good order.",
    "trial": "The ship as built. This counts ageing as well as fouling, and needs sea-trial curves.",
}


def unlogged_steps(ship: VesselSnapshot, condition: HullCondition) -> None:
    """Offer the latest detected steps for confirmation. Until they are dismissed, they count as events."""
    detected = [event for event in condition.events if event.source == "detected"]
    for event in detected[::-1][:_SHOWN_STEPS]:
        with st.container(border=True), components.messages():
            _offer(ship, event)
    if len(detected) > _SHOWN_STEPS:
        st.caption(f"Settle these to see {count_text(len(detected) - _SHOWN_STEPS, 'earlier step')}.")


def _offer(ship: VesselSnapshot, event: HullEvent) -> None:
    key, locked = f"{ship.id} {event.date}", not components.can_edit()
    size = f" Change: {span_text(event.effect_pct, 'points', signed=True)}." if event.effect_pct else ""
    question = "Was the hull cleaned" if event.kind == "hull_cleaning" else "Did something happen"
    st.markdown(f"**{question} around {day_text(event.date)}?** {components.plain(event.remark + size)}")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kinds = list(EVENT_KINDS)
        kind = st.selectbox(
            "What it was", kinds, kinds.index(event.kind), EVENT_KINDS.__getitem__, key=f"kind {key}", width=200
        )
        day = st.date_input("When", event.date, format="YYYY-MM-DD", key=f"day {key}", width=140)
        if st.button("Confirm and log it", type="primary", key=f"confirm {key}", disabled=locked):
            components.workspace().add_events(ship, [Event(day, kind, "Confirmed from a step in the records")])
            components.done(f"Logged: {EVENT_KINDS[kind].lower()} on {day}.")
        if st.button("Dismiss", key=f"dismiss {key}", disabled=locked):
            hull.dismiss_step(components.workspace(), ship, event.date)
            components.done("The step was dismissed. The Events tab can bring it back.")


def dismissed_steps(ship: VesselSnapshot) -> None:
    if dismissed := hull.choices(ship).dismissed:
        st.write(f"Dismissed steps: {', '.join(map(day_text, dismissed))}.")
        if st.button("Bring them back", disabled=not components.can_edit()):
            hull.restore_steps(components.workspace(), ship)
            components.done("The dismissed steps count again.")


def baseline(ship: VesselSnapshot, condition: HullCondition) -> None:
    chosen = hull.choices(ship).baseline
    st.write("The choice is remembered for this vessel, and holds on the fleet page and in reports too.")
    kinds = list(BASELINES)
    kind = st.radio(
        "Compare with",
        kinds,
        kinds.index(chosen.kind),
        BASELINES.__getitem__,
        key=f"baseline {ship.id}",
        captions=[_EXPLANATIONS[kind] for kind in kinds],
    )
    start = end = None
    if kind == "period":
        first = condition.intervals[0].start if condition.intervals else date.today()
        with st.container(horizontal=True):
            start, end = (
                st.date_input(label, day, date(1950, 1, 1), format="YYYY-MM-DD", key=f"{label} {ship.id}", width=160)
                for label, day in (
                    ("First day", chosen.start or first),
                    ("Last day", chosen.end or first + timedelta(60)),
                )
            )
    if kind == "trial" and not ship.trial_curves:
        st.info("This vessel has no sea-trial curves yet.")
        components.link("vessels", "Add them on the Vessels page")
    elif st.button("Use this baseline", type="primary", disabled=not components.can_edit()):
        choice = BaselineChoice(kind, start, end)
        components.run("Comparing with the new baseline", hull.remember_baseline, components.workspace(), ship, choice)
        components.done("The baseline was changed.")
