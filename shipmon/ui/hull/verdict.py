"""The top of the hull page: the answer, the figures behind it, and the two trends."""

import streamlit as st

from shipmon.charts import hull as charts
from shipmon.formatting import day_text
from shipmon.hull.results import HullCondition
from shipmon.hull.verdict import DetailedVerdict
from shipmon.ui import components
from shipmon.ui.figures import chart
from shipmon.views import hull as views

_BADGES = {"clean_now": "red", "inspect": "violet", "plan": "orange", "watch": "blue", "none": "gray"}


def answer(verdict: DetailedVerdict, *, on_trial_prices: bool) -> None:
    condition, advice = verdict.condition, verdict.advice
    with st.container(border=True, gap="xsmall"):
        uncertain = " :gray-badge[Uncertain]" if condition.current and condition.current.uncertain else ""
        tried = " :yellow-badge[At trial prices, not saved]" if on_trial_prices else ""
        st.markdown(f":{_BADGES[advice.action]}-badge[**{advice.label}**]{uncertain}{tried}")
        st.subheader(components.plain(views.headline(verdict)), anchor=False)
        if condition.current and condition.baseline:
            as_of = f"As of {day_text(condition.current.as_of)}, the last day with steady records."
            st.caption(components.plain(f"{as_of} {condition.baseline.description} Ranges are 95 % intervals."))


def figures(verdict: DetailedVerdict) -> None:
    shown = views.figures(verdict)
    for column, figure in zip(st.columns(len(shown)), shown, strict=True):
        with column.container(border=True, gap=None, height="stretch"):
            st.metric(components.plain(figure.name), figure.value)
            st.caption("  \n".join(figure.details))


def trends(condition: HullCondition) -> None:
    power, speed = st.columns([6, 5], gap="medium")
    with power:
        chart(charts.added_power(condition))
    with speed:
        if content := charts.speed_loss(condition):
            chart(content)
        else:
            st.info(
                "No chart of speed loss: it needs a baseline of the ship's own, and days near it that meet ISO 19030's "
                "reference conditions."
            )


def reasons(verdict: DetailedVerdict) -> None:
    why, caveats = st.columns([6, 5], gap="medium")
    with why:
        st.subheader("Why this advice", anchor=False)
        components.bullets(verdict.advice.reasoning)
    with caveats:
        st.subheader("What could make it wrong", anchor=False)
        components.bullets(
            verdict.condition.caveats
            or ["Nothing stands out: power, wind, waves, draft and depth are measured, and GPS checks the speed log."]
        )
