"""One ship's CO₂, its CII and where that is heading, and its carbon cost."""

import streamlit as st

from shipmon.charts import emissions as charts
from shipmon.fleet.coverage import caveats
from shipmon.reports.contents import METHOD
from shipmon.services.fleet import fleet_of_one
from shipmon.ui import components, figures
from shipmon.ui.reports import report_downloads
from shipmon.views import conclusions, ship_tables

heading = st.container(horizontal=True, vertical_alignment="bottom")
heading.title("Emissions", anchor=False)
ship = components.chosen_ship()
with heading:
    period = figures.period_choice([ship])

alone = components.run("Working out the ship", fleet_of_one, ship, period)
standing = alone.ships[0]
st.markdown(f"#### {components.plain(conclusions.ship_rating(standing))}", anchors=False)
if outlook := conclusions.ship_heading(standing):
    st.markdown(components.plain(outlook))
if "particulars" in (standing.year.cii.reason or ""):
    components.link("vessels", "Complete the particulars")
figures.totals(alone)
if gaps := caveats(standing):
    with st.container(border=True):
        st.markdown("**What these figures leave out or rest on**")
        components.bullets(gaps)

figures.chart(charts.running_cii(standing))
figures.table(ship_tables.scenarios(standing))
figures.table(ship_tables.years(standing))
figures.chart(charts.monthly_co2(standing))
figures.table(ship_tables.fuels(standing))

st.subheader("Carbon cost", anchor=False)
st.markdown(components.plain(conclusions.carbon_cost(alone)))
figures.table(ship_tables.allowances(standing), titled=False)
components.link("settings", "Set prices and the share in EU scope")

components.assumptions([*standing.summary.ledger.assumptions, *(f"{name}: {text}" for name, text in METHOD)])
report_downloads(ship, period)
