"""One ship's CO₂, its CII and where that is heading, and its carbon cost."""

import streamlit as st

from shipmon.charts import emissions as charts
from shipmon.services.fleet import fleet_of_one
from shipmon.ui import components, figures
from shipmon.ui.fleet import data_notices
from shipmon.ui.reports import report_downloads
from shipmon.views import carbon, conclusions, fleet_tables, ship_tables
from shipmon.views.methods import METHOD

heading = st.container(horizontal=True, vertical_alignment="bottom")
heading.title("Emissions", anchor=False)
ship = components.chosen_ship()
with heading:
    period = figures.period_choice([ship])

data_notices([ship])
alone = components.run("Working out the ship", fleet_of_one, ship, period)
performance = alone.ships[0]
st.markdown(f"#### {components.plain(conclusions.ship_rating(performance))}", anchors=False)
if outlook := conclusions.ship_heading(performance):
    st.markdown(components.plain(outlook))
if performance.year.cii.needs_particulars:
    components.link("vessels", "Complete the particulars")
figures.key_figures(fleet_tables.figures(alone), conclusions.figures_note(alone))
if gaps := conclusions.ship_caveats(performance):
    with st.container(border=True):
        st.markdown("**What these figures leave out or rest on**")
        components.bullets(gaps)

figures.chart(charts.running_cii(performance))
figures.table(ship_tables.scenarios(performance))
figures.table(ship_tables.years(performance))
figures.chart(charts.monthly_co2(performance))
figures.table(ship_tables.fuels(performance))

st.subheader("Carbon cost", anchor=False)
components.bullets(filter(None, [carbon.allowances_sentence(alone), carbon.fueleu_sentence(alone)]))
figures.table(carbon.bills(alone))
figures.table(carbon.allowances_by_year(performance))
components.link("settings", "Set prices, certificates and the share in EU scope")

components.assumptions([*performance.summary.ledger.assumptions, *(f"{name}: {text}" for name, text in METHOD)])
report_downloads(ship, period)
