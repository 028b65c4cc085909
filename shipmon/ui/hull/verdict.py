"""The top of the hull page: the answer, the figures behind it, and the two trends."""

import streamlit as st

from shipmon.charts import hull as charts
from shipmon.formatting import day_text, span_parts
from shipmon.hull import economics
from shipmon.hull.results import HullCondition, HullStatus
from shipmon.settings import Prices
from shipmon.stats.estimate import Estimate
from shipmon.ui import components

_BADGES = {"clean_now": "red", "plan": "orange", "watch": "blue", "none": "gray"}


def answer(condition: HullCondition, advice: economics.Advice) -> None:
    with st.container(border=True, gap="xsmall"):
        uncertain = (
            " :gray-badge[Uncertain: see the doubts]" if condition.current and condition.current.uncertain else ""
        )
        st.markdown(f":{_BADGES[advice.action]}-badge[**{advice.label}**]{uncertain}")
        st.subheader(components.plain(economics.headline(condition.current, advice)), anchor=False)
        if condition.current and condition.baseline:
            as_of = f"As of {day_text(condition.current.as_of)}, the last day with steady records."
            st.caption(components.plain(f"{as_of} {condition.baseline.description} Ranges are 95 % intervals."))


def figures(condition: HullCondition, current: HullStatus, prices: Prices) -> None:
    a_day, so_far = economics.excess_per_sea_day(current, prices), economics.excess_in_period(condition.daily, prices)
    speed = condition.speed_loss.current_pct
    tiles = [
        ("Added power", *_with_range(current.added, "%")),
        ("Speed lost", *(_with_range(speed, "%") if speed else (f"{current.speed_loss_pct:z.1f} %", "from power"))),
        ("Fouling rate (points a year)", *_with_range(condition.intervals[-1].rate, "")),
        (f"Cost a day at sea ({prices.currency})", *_priced(a_day, 1)),
        (f"Cost so far ({prices.currency})", *_priced(so_far, 0)),
    ]
    for column, (label, value, beneath) in zip(st.columns(len(tiles)), tiles, strict=True):
        with column.container(border=True, gap=None, height="stretch"):
            st.metric(components.plain(label), value)
            st.caption(beneath)


def _with_range(estimate: Estimate | None, unit: str) -> tuple[str, str]:
    if estimate is None:
        return "–", "too soon to tell"
    value, low, high = span_parts(estimate)
    return f"{value} {unit}".strip(), f"range {low} to {high}"


def _priced(excess: economics.Excess, digits: int) -> tuple[str, str]:
    cost = excess.cost
    burnt = f"{excess.fuel_t.value:,.{digits}f} t fuel, {excess.co2_t.value:,.{digits}f} t CO₂"
    return f"{cost.value:,.0f}", f"range {_rounded(cost.low)} to {_rounded(cost.high)}  \n{burnt}"


def _rounded(amount: float) -> str:
    """To two figures, which is all that the end of a range is good for."""
    return f"{float(f'{amount:.2g}'):,.0f}"


def trends(condition: HullCondition) -> None:
    power, speed = st.columns([6, 5], gap="medium")
    with power:
        st.subheader("Added power", anchor=False)
        components.chart(
            charts.added_power(condition),
            "Power above the baseline's, with wind, waves, speed, draft and depth taken out, from "
            f"{condition.hours:,.0f} steady hours. The outlook assumes that nothing is done.",
        )
    with speed:
        st.subheader("Speed loss, following ISO 19030", anchor=False)
        hours = condition.speed_loss.hours
        if condition.speed_loss.daily.empty:
            st.info("Too few days, or too few near the baseline, meet ISO 19030's reference conditions.")
        else:
            components.chart(
                charts.speed_loss(condition),
                f"Speed lost at the same power, from the {hours:,.0f} hours ({100 * hours / condition.hours:.0f} %) "
                "in light wind and deep water. Waves are not taken out.",
            )


def reasons(condition: HullCondition, advice: economics.Advice) -> None:
    why, doubts = st.columns([6, 5], gap="medium")
    with why:
        st.subheader("Why this advice", anchor=False)
        components.bullets(advice.reasoning)
    with doubts:
        st.subheader("Doubts: what could make it wrong", anchor=False)
        components.bullets(
            condition.doubts
            or ["Nothing stands out: power, wind, waves, draft and depth are measured, and GPS checks the speed log."]
        )
