"""Resistance of a submarine's bare hull."""

import streamlit as st

from shipmon.charts.estimates import submarine_coefficients
from shipmon.estimators.submarine import DEFAULT_EQUATION, EQUATIONS, estimate_submarine
from shipmon.services.estimates import submarine_by_speed, submarine_equations
from shipmon.ui import components, figures
from shipmon.ui.estimates import answer
from shipmon.views import estimates as views


def submarine_tab() -> None:
    top = st.container()
    with st.container(border=True):
        length, diameter, ahead, sideways = st.columns(4)
        length_m = length.number_input("Cylinder length (m)", 0.1, 300.0, 21.06, 0.5, help="Without the rounded ends.")
        diameter_m = diameter.number_input("Diameter (m)", 0.05, 30.0, 2.64, 0.1)
        speeds_ms = {
            "ahead": ahead.number_input("Speed ahead (m/s)", 0.01, 30.0, 1.0, 0.1),
            "sideways": sideways.number_input("Speed sideways (m/s)", 0.01, 30.0, 0.25, 0.05),
        }
        st.caption("Starts from the middle one of the paper's tourist submarines.")

    results = [estimate_submarine(length_m, diameter_m, ms, DEFAULT_EQUATION[way]) for way, ms in speeds_ms.items()]
    with top:
        warnings = dict.fromkeys(warning for result in results for warning in result.warnings)
        answer(views.submarine_sentence(*results), warnings)
    for column, result in zip(st.columns(2), results, strict=True):
        with column:
            st.subheader(result.direction.capitalize(), anchor=False)
            curves = submarine_by_speed(length_m, diameter_m, result.direction)
            components.chart(
                submarine_coefficients(curves, result.speed_ms, result.coefficient),
                f"The coefficient on the wetted surface. The answer above is by Equation {result.equation}.",
            )
            every = submarine_equations(length_m, diameter_m, result.speed_ms, result.direction)
            figures.table(views.submarine_table(every), titled=False)
            for other in every:
                if caution := EQUATIONS[other.equation].caution:
                    st.caption(caution)
    components.assumptions(views.SUBMARINE_METHOD)
