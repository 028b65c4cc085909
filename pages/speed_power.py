"""Speed–power: the ship's calm-water curve, beside its records and its sea trials."""

import streamlit as st

from shipmon.charts.speed_power import curve_chart, prediction_chart
from shipmon.services.speed_power import speed_power
from shipmon.ui import components
from shipmon.ui.period import chosen_period
from shipmon.views.models import breakpoint_sentence, curve_table, exponent_table, power_sentence

st.title("Speed–power")
ship = components.chosen_ship()
with st.container(horizontal=True, gap="medium"):
    start, end = chosen_period(ship)

found = components.run("Fitting the calm-water curve", speed_power, ship, start, end)
st.markdown(f"#### {components.plain(power_sentence(found))}")
st.write(components.plain(breakpoint_sentence(found.summary)))
st.caption(
    components.plain(f"Steady records from {found.period.start} to {found.period.end}. {found.period.description}")
)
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

st.subheader("Exponents")
st.write("Power goes with speed to this power. At 3, the cubic law, sailing 10 % slower takes 27 % less power.")
decimals = {"Draft (m)": 1, "From (kn)": 1, "To (kn)": 1, "Exponent": 2}
formats = {name: st.column_config.NumberColumn(format=f"%.{places}f") for name, places in decimals.items()}
components.table(exponent_table(found.summary), "exponents", column_config=formats)
st.subheader("Power in calm water")
powers = curve_table(found.summary)
formats = dict.fromkeys(powers.select_dtypes("number"), st.column_config.NumberColumn(format="localized"))
components.table(powers, "calm-water curve", column_config=formats)
components.link("predict", "Power for today's hull, in any weather")
components.assumptions(found.assumptions)
