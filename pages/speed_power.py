"""Speed–power: the ship's calm-water curve, beside its records and its sea trials."""

import streamlit as st

from shipmon.charts.speed_power import curve_chart, prediction_chart
from shipmon.services.speed_power import speed_power
from shipmon.ui import components, figures
from shipmon.ui.period import chosen_period
from shipmon.views.speed_power import breakpoint_sentence, curve_table, exponent_table, period_sentence, power_sentence

st.title("Speed–power")
ship = components.chosen_ship()
with st.container(horizontal=True, gap="medium"):
    start, end = chosen_period(ship)

found = components.run("Fitting the calm-water curve", speed_power, ship, start, end)
st.markdown(f"#### {components.plain(power_sentence(found))}")
st.write(components.plain(breakpoint_sentence(found.summary)))
st.caption(components.plain(period_sentence(found)))
for note in found.curve.notes:
    st.info(components.plain(note))

# Only the open tab is drawn: each holds thousands of points.
labels = ["Calm-water curve", "Measured and predicted", "Sea trials"]
curve_tab, fitted_tab, trial_tab = st.tabs(labels, key="curve_tab", on_change="rerun")
shown = f"{len(found.points):,} of {found.blocks:,} points are drawn. " if len(found.points) < found.blocks else ""
if curve_tab.open:
    with curve_tab:
        logarithmic = st.toggle("Logarithmic axes", help="On these, the exponent is the slope of the curve.")
        taken_off = "Measured power" if found.model.id == "calm" else "Measured power less what wind and waves added"
        components.chart(
            curve_chart(found, logarithmic=logarithmic),
            f"{shown}{taken_off}, and the curve fitted to it in calm seas. Shading is the curve's 90 % interval.",
        )
if fitted_tab.open:
    with fitted_tab:
        components.chart(
            prediction_chart(found),
            f"{shown}Measured power, and the fitted curve's prediction ({found.model.label}) coloured by its error, "
            f"which is {found.scores.mape_pct:.1f} % on average. The Benchmark page gives the error on unseen records.",
        )
if trial_tab.open:
    with trial_tab:
        if found.trial_scores:
            components.chart(
                prediction_chart(found, on_trial_curves=True),
                f"{shown}The same with the sea-trial curves, extrapolated and interpolated by draft. Their error is "
                f"{found.trial_scores.mape_pct:.1f} % against the fitted curve's {found.scores.mape_pct:.1f} %, and "
                f"their bias is {found.trial_scores.mbe_kw:+,.0f} kW.",
            )
        else:
            st.info("This vessel has no sea-trial curves to compare with.")
            components.link("vessels", "Upload them on the Vessels page")

figures.table(exponent_table(found.summary))
figures.table(curve_table(found.summary))
components.link("predict", "Power for today's hull, in any weather")
components.assumptions(found.assumptions)
