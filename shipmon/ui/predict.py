"""The three views of the Predict page."""

from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from shipmon.charts import predict as charts
from shipmon.export import file_name
from shipmon.models.hybrid import HullState
from shipmon.services.planning import AttainableSpeed, OperatingPoint, Planner
from shipmon.services.predict import predict_file
from shipmon.ui import components, signin
from shipmon.views import predict as views
from shipmon.workspace.snapshot import VesselSnapshot

HULLS: dict[HullState, str] = {"today": "Today's", "clean": "Clean", "dated": "As at each row's time"}
_HULL_WORDS = {"today": "today's hull", "clean": "a clean hull"}
_DIRECTIONS = {0.0: "Ahead", 45.0: "The bow", 90.0: "Abeam", 135.0: "The quarter", 180.0: "Astern"}
_EXAMPLE = (
    "stw_kn,draft_mean_m,wind_true_speed_ms,wind_true_rel_angle_deg,wave_height_m,wave_peak_period_s,wave_rel_angle_deg\n"
    "{speed:g},{draft},0,0,,,\n{speed:g},{draft},10,30,2.5,8,30\n"
)
_FIGURES = (
    ("Power", "kW", ",.0f", ["predicted_power_kw", "low_kw", "high_kw"]),
    ("Fuel", "t/day", ".1f", ["predicted_fuel_t_per_day", "fuel_low_t_per_day", "fuel_high_t_per_day"]),
    ("CO₂", "t/day", ".1f", ["predicted_co2_t_per_day", "co2_low_t_per_day", "co2_high_t_per_day"]),
)
_ROWS_SHOWN = 1000


def one_case(planner: Planner, ship: VesselSnapshot) -> None:
    shown, form, evidence = st.container(), st.container(border=True), st.container()
    with form:
        given, amount, case, hull = _choose_case(planner, planner.usual_case, ship.vessel.name)
    with shown, components.messages():
        speed = None
        if given != "Speed":
            speed = (planner.speed_for_power if given == "Power" else planner.speed_for_fuel)(amount, case, hull)
        case = replace(case, stw_kn=speed.value if speed else amount)
        answer, assumptions = planner.answer(case, hull)
        _headline(planner, case, answer, speed)
        _warn(planner.predictor.warnings(hull))
        with evidence:
            _charts(planner, case, hull, answer)
            components.assumptions([*assumptions, *planner.assumptions()])


def _warn(warnings: list[str]) -> None:
    for warning in warnings:
        st.warning(components.plain(warning))


def _charts(planner: Planner, case: OperatingPoint, hull: HullState, answer: pd.Series) -> None:
    curve = planner.curve(case, hull)
    left, right = st.columns([3, 2])
    with left:
        components.chart(
            charts.power_by_speed(curve, case.stw_kn, answer["predicted_power_kw"]),
            "Power at other speeds in the same conditions. The dot is this case.",
        )
        components.download_table(views.with_headings(curve), "power by speed")
    with right:
        components.chart(charts.power_split(answer), views.split_caption(planner, hull))


def _choose_case(planner: Planner, usual: OperatingPoint, name: str) -> tuple[str, float, OperatingPoint, HullState]:
    """Limits are left to the service, which names an impossible value. Each ship has widgets of its own."""

    def number(where: Any, label: str, value: float | None, step: float, **more: Any) -> Any:
        return where.number_input(label, value=value, step=step, format="%g", key=f"{label} {name}", **more)

    def direction(where: Any, label: str) -> float:
        return where.selectbox(label, _DIRECTIONS, format_func=_DIRECTIONS.__getitem__)

    first, second = st.columns(4), st.columns(4)
    given = first[0].radio("I know the", ["Speed", "Power", "Fuel"], horizontal=True)
    power_kw = planner.fit.terms.calm.power_kw
    label, value, step = {
        "Speed": ("Speed through water (kn)", usual.stw_kn, 0.5),
        "Power": ("Power (kW)", float(f"{power_kw:.2g}"), 100.0),
        "Fuel": ("Main engine fuel (t/day)", float(f"{planner.predictor.fuel_t_per_day(power_kw):.2g}"), 1.0),
    }[given]
    amount = number(first[1], label, value, step)
    no_draft = usual.draft_mean_m is None
    draft_m = number(first[2], "Mean draft (m)", usual.draft_mean_m, 0.1, disabled=no_draft, placeholder="Not logged")
    hull = _choose_hull(first[3], "case")
    wind_ms = number(
        second[0],
        "True wind (m/s)",
        usual.wind_true_speed_ms,
        1.0,
        help="At 10 m. Beaufort 4 is 7 m/s, 6 is 12, and 8 is 19.",
    )
    wind_deg = direction(second[1], "Wind from")
    wave_m = number(second[2], "Significant wave height (m)", None, 0.5, placeholder="As the wind raises")
    wave_deg = second[3].selectbox(
        "Waves from", _DIRECTIONS, index=None, format_func=_DIRECTIONS.__getitem__, placeholder="As the wind"
    )
    more = st.expander("Wave period, depth and water temperature").columns(3)
    period_s = number(more[0], "Wave peak period (s)", None, 1.0, placeholder="From the height")
    depth_m = number(more[1], "Water depth (m)", None, 5.0, placeholder="Deep")
    temp_c = number(more[2], "Water temperature (°C)", None, 1.0, placeholder="As usual")
    case = OperatingPoint(usual.stw_kn, draft_m, wind_ms, wind_deg, wave_m, period_s, wave_deg, depth_m, temp_c)
    return given, amount, case, hull


def _choose_hull(where: Any, key: str, choices: tuple[HullState, ...] = ("today", "clean")) -> HullState:
    return where.radio("Hull", choices, format_func=HULLS.get, horizontal=True, key=f"hull {key}")


def _headline(planner: Planner, case: OperatingPoint, answer: pd.Series, speed: AttainableSpeed | None) -> None:
    st.markdown(f"#### {views.headline(case, answer, speed_asked=speed is not None)}", anchors=False)
    first, *others = st.columns(4)
    first.metric("Speed", f"{case.stw_kn:.1f} kn")
    if speed:
        first.caption(f"90 % interval: {speed.low:.1f} to {speed.high:.1f}")
    for where, (label, unit, form, names) in zip(others, _FIGURES, strict=True):
        value, low, high = answer[names]
        where.metric(label, f"{value:{form}} {unit}")
        if not speed:
            where.caption(f"90 % interval: {low:{form}} to {high:{form}}")
    if answer["extrapolated"]:
        st.warning(
            components.plain(f"Outside this ship's log: {answer['extrapolation_reason']}. Physics fills the gap.")
        )
    if answer["predicted_power_kw"] > planner.mcr_kw:
        st.warning(f"That is more than the engine's rating of {planner.mcr_kw:,.0f} kW.")


def consumption_table(planner: Planner, ship: VesselSnapshot) -> None:
    left, middle, right = st.columns(3, vertical_alignment="bottom")
    angle_deg = left.selectbox("Wind and sea from", _DIRECTIONS, format_func=_DIRECTIONS.__getitem__)
    hull = _choose_hull(middle, "table")
    table = planner.consumption_table(hull, angle_deg)
    about = (
        f"Main engine fuel in t a day, with wind and sea from {_DIRECTIONS[angle_deg].lower()}, in deep water, for "
        f"{_HULL_WORDS[hull]}. An empty cell needs more than the engine's rating."
    )
    _warn(warnings := planner.predictor.warnings(hull))
    notes = [ship.vessel.title, about, *warnings, *planner.assumptions()]
    right.download_button(
        "Download as xlsx",
        signin.guarded(lambda: views.consumption_workbook(table, notes)),
        file_name(ship.vessel.title, "speed and consumption", ending="xlsx"),
        on_click="ignore",
        type="primary",
        icon=":material/download:",
    )
    st.caption(f"{about} Grey figures lie outside the ship's log. The workbook has power, CO₂ and the intervals too.")
    for loading, draft_m in planner.loadings.items():
        st.subheader(f"{loading}, {draft_m:g} m" if draft_m else loading, anchor=False)
        fuel = views.by_beaufort(table, loading).round(1)
        outside = views.by_beaufort(table, loading, "extrapolated").eq(True).assign(**{fuel.columns[0]: False})
        colours = outside.map(lambda flag: "color: #97a3b0" if flag else "")
        styled = fuel.style.apply(lambda _, colours=colours: colours, axis=None).format("{:.1f}", na_rep="")
        st.dataframe(styled, hide_index=True, height="content", placeholder="", row_height=28)
        components.download_table(fuel, f"{ship.vessel.title} {loading} fuel")
    components.assumptions(planner.assumptions())


def from_file(planner: Planner, ship: VesselSnapshot) -> None:
    st.markdown(
        "Give a row for each case, with the columns of a log. Only the speed is needed. Absent wind is still air, and "
        "absent waves are the sea that the wind raises."
    )
    usual = planner.usual_case
    st.download_button(
        "Download an example",
        _EXAMPLE.format(speed=usual.stw_kn, draft=usual.draft_mean_m or ""),
        "conditions.csv",
        "text/csv",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )
    file = st.file_uploader("Conditions, as CSV or a spreadsheet")
    hull = _choose_hull(st, "file", ("dated", "today", "clean"))
    if file is None:
        return
    with components.messages(), st.spinner("Predicting"):
        result = predict_file(ship, file.getvalue(), file.name, hull=hull)
        _warn(result.warnings)
        st.dataframe(result.rows.head(_ROWS_SHOWN), hide_index=True, column_config=views.HEADINGS)
        if len(result.rows) > _ROWS_SHOWN:
            st.caption(f"The first {_ROWS_SHOWN:,} of {len(result.rows):,} rows. The download has them all.")
        components.download_table(result.rows, f"{ship.vessel.title} predictions")
        components.assumptions(result.assumptions)
