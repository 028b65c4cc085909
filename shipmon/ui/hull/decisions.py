"""What the hull page asks of its user: which steps were events, what to compare with, and prices to try."""

from datetime import date, timedelta

import streamlit as st

from shipmon.formatting import count_text, day_text, span_text
from shipmon.history import EVENT_KINDS, Event
from shipmon.hull.choices import BASELINES, BaselineChoice
from shipmon.hull.results import WITNESSES, HullCondition, HullEvent
from shipmon.hull.verdict import HullVerdict
from shipmon.services import hull
from shipmon.ui import components
from shipmon.workspace.snapshot import VesselSnapshot

_SHOWN_STEPS = 3
_QUESTIONS = {
    "hull_cleaning": "Was the hull cleaned",
    "sensor_change": "Did a sensor, the fuel or the machinery change",
}
_EXPLANATIONS = {
    "clean": "Its level just after its best cleaning since the last docking, or else when the records begin.",
    "period": "The mean over days in which you know that the hull was in good order.",
    "trial": "The ship as built. This counts ageing as well as fouling, and needs sea-trial curves.",
    "sisters": "The ships of its group just after their dockings. Rough, but it shows fouling older than the records.",
}


def unlogged_steps(ship: VesselSnapshot, condition: HullCondition) -> None:
    """Offer the latest detected steps for confirmation. Each is treated as its remark says until it is settled."""
    detected = [event for event in condition.events if event.source == "detected"]
    for event in detected[::-1][:_SHOWN_STEPS]:
        with st.container(border=True), components.messages():
            _offer(ship, event)
    if len(detected) > _SHOWN_STEPS:
        st.caption(f"Settle these to see {count_text(len(detected) - _SHOWN_STEPS, 'earlier step')}.")


def _offer(ship: VesselSnapshot, event: HullEvent) -> None:
    key, locked = f"{ship.id} {event.date}", not components.can_edit()
    seen = "; ".join(f"{WITNESSES[name]}: {span_text(each, signed=True)}" for name, each in event.witnesses.items())
    question = _QUESTIONS.get(event.kind, "Did something happen")
    st.markdown(f"**{question} around {day_text(event.date)}?** {components.plain(event.remark)}")
    st.caption(f"{seen}.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kinds = list(EVENT_KINDS)
        kind = st.selectbox(
            "What it was", kinds, kinds.index(event.kind), EVENT_KINDS.__getitem__, key=f"kind {key}", width=260
        )
        day = st.date_input("When", event.date, format="YYYY-MM-DD", key=f"day {key}", width=140)
        if st.button("Confirm and log it", type="primary", key=f"confirm {key}", disabled=locked):
            components.workspace().add_events(ship, [Event(day, kind, "Confirmed from a step in the records")])
            components.done(f"Logged: {EVENT_KINDS[kind].lower()} on {day}.")
        if st.button(
            "Dismiss", help="There was no step: draw the trend straight through.", key=f"dismiss {key}", disabled=locked
        ):
            hull.dismiss_step(components.workspace(), ship, event.date)
            components.done("The step was dismissed. The Events tab can bring it back.")


def dismissed_steps(ship: VesselSnapshot) -> None:
    if dismissed := hull.choices(ship).dismissed:
        st.write(f"Dismissed steps: {', '.join(map(day_text, dismissed))}.")
        if st.button("Bring them back", disabled=not components.can_edit()):
            hull.restore_steps(components.workspace(), ship)
            components.done("The dismissed steps count again.")


def trial_prices(ship: VesselSnapshot, saved: HullVerdict) -> hull.TrialPrices | None:
    """Prices that hold on this page only. None while they are the saved ones."""
    if saved.advice.cleaning_cost is None:
        return None
    currency, target = components.plain(saved.prices.currency), int(saved.prices.payback_target_days)
    usual = hull.TrialPrices(saved.cost_per_t, saved.advice.cleaning_cost, saved.recovery_pct, target)
    key = f"{ship.id} {usual} {st.session_state.get('hull price resets', 0)}"

    def amount(label: str, value: float, step: float, least: float = 0.0, most: float = 1e13) -> float:
        return st.number_input(label, least, max(most, value), float(value), step, "%.0f", key=f"{label} {key}")

    with st.expander("Try other prices"), st.container(horizontal=True, vertical_alignment="bottom"):
        tried = hull.TrialPrices(
            amount(f"Fuel and carbon ({currency}/t)", usual.cost_per_t, 50.0, most=1e9),
            amount(f"Cleaning and off-hire ({currency})", usual.cleaning_cost, 5000.0, most=1e12),
            amount("Fouling removed (%)", usual.recovery_pct, 5.0, 1.0, 100.0),
            round(amount("Pay back within (days)", target, 10.0, 7.0, 730.0)),
        )
        if st.button("Back to saved prices", disabled=tried == usual):
            st.session_state["hull price resets"] = st.session_state.get("hull price resets", 0) + 1
            st.rerun()
    return None if tried == usual else tried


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
