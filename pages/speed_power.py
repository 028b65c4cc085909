"""Speed–power: the ship's calm-water curve, beside its records and its sea trials."""

import streamlit as st

from shipmon.charts.speed_power import curve_chart, curve_figure, prediction_figure
from shipmon.services.speed_power import speed_power
from shipmon.ui import components, figures
from shipmon.ui.period import chosen_period
from shipmon.views.speed_power import breakpoint_sentence, curve_table, exponent_table, power_sentence

st.title("Speed–power")
ship = components.chosen_ship()
with st.container(horizontal=True, gap="medium"):
    start, end = chosen_period(ship)

found = components.run("Fitting the calm-water curve", speed_power, ship, start, end)
st.markdown(f"#### {components.plain(power_sentence(found))}")
st.write(components.plain(breakpoint_sentence(found.summary)))
st.caption(components.plain(found.period.description))
for note in found.curve.notes:
    st.info(components.plain(note))

# Only the open tab is drawn: each holds thousands of points.
labels = ["Calm-water curve", "Measured and predicted", "Sea trials"]
curve_tab, fitted_tab, trial_tab = st.tabs(labels, key="curve_tab", on_change="rerun")
if curve_tab.open:
    with curve_tab:
        logarithmic = st.toggle("Logarithmic axes", help="On these, the exponent is the slope of the curve.")
        chart = curve_chart(found)
        components.chart(curve_figure(chart, logarithmic=logarithmic), chart.sentence)
if fitted_tab.open:
    with fitted_tab:
        components.chart(*prediction_figure(found))
if trial_tab.open:
    with trial_tab:
        if found.trial_scores:
            components.chart(*prediction_figure(found, on_trial_curves=True))
        else:
            st.info("This vessel has no sea-trial curves to compare with.")
            components.link("vessels", "Upload them on the Vessels page")

figures.table(exponent_table(found.summary))
figures.table(curve_table(found.summary))
components.link("predict", "Power for today's hull, in any weather")
components.assumptions(found.assumptions)
