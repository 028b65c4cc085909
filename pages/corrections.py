"""What each published method says that wind and waves cost the chosen ship."""

import streamlit as st

from shipmon.charts import corrections as charts
from shipmon.errors import NotEnoughData
from shipmon.services.corrections import compare_corrections, usual_case
from shipmon.ui import components, figures
from shipmon.ui.corrections import choose_case, download_by_angle
from shipmon.views.corrections import headline, methods_table

st.title("Corrections", anchor=False)
ship = components.chosen_ship(need_records=False)
try:
    usual = usual_case(ship)
except NotEnoughData as error:
    st.info(components.plain(error))
    components.link("vessels", "Complete the particulars")
    st.stop()

answer = st.container()
case, methods = choose_case(usual, ship.settings.methods)
result = compare_corrections(ship, case, methods)
answer.markdown(f"#### {components.plain(headline(result))}", anchors=False)
answer.caption("By Mittendorf's formula, with its 90 % band. It rests on the ship's particulars, not on its records.")

figures.table(methods_table(result), titled=False)
components.assumptions(
    [f"{label}: {why}" for label, why in result.skipped.items()], "Methods that do not serve this ship"
)
components.link("benchmark", "See which method fits this ship's records best")

st.subheader("Waves from every direction", anchor=False)
components.chart(
    charts.waves_by_angle(result.waves),
    f"Mean added resistance in waves of {case.wave_height_m:g} m and {case.peak_period_s:g} s, by where they come "
    "from. Methods made for head seas give nothing beyond 45°. The dotted circle is zero.",
)
download_by_angle(result.waves, "waves by direction")

if result.wind is not None:
    st.subheader("Wind from every direction", anchor=False)
    components.chart(
        charts.wind_by_angle(result.wind),
        f"Resistance in a relative wind of {case.relative_wind_ms:g} m/s, by {result.wind_method}, beyond that of "
        f"sailing at {case.speed_kn:g} kn through still air. Below zero, the ship meets less drag than in still air.",
    )
    download_by_angle(result.wind, "wind by direction")

heading = st.container(horizontal=True, vertical_alignment="bottom")
heading.subheader("Wave period and direction", anchor=False)
solid = heading.radio("Draw periods as", ["Contours", "Surface"], horizontal=True, label_visibility="collapsed")
components.chart(
    charts.period_surface(result.surface, solid=solid == "Surface"),
    f"Mittendorf's mean added resistance in waves of {case.wave_height_m:g} m at {case.speed_kn:g} kn. "
    "It grows with the square of the wave height.",
)
download_by_angle(result.surface, "waves by period and direction")

components.assumptions(result.assumptions)
