"""One ship's CO₂, its CII and where that is heading, and its carbon cost."""

import streamlit as st

from shipmon.charts import emissions as charts
from shipmon.monitoring.fleet.coverage import caveats
from shipmon.reports import conclusions, ship_tables
from shipmon.reports.contents import METHOD
from shipmon.services.fleet import fleet_of_one
from shipmon.ui import figures, kit
from shipmon.ui.reports import report_downloads

heading = st.container(horizontal=True, vertical_alignment="bottom")
heading.title("Emissions", anchor=False)
ship = kit.chosen_ship()
with heading:
    period = figures.period_choice([ship])

alone = kit.run("Working out the ship", fleet_of_one, ship, period)
standing = alone.ships[0]
st.markdown(f"#### {kit.plain(conclusions.ship_rating(standing))}", anchors=False)
if outlook := conclusions.ship_heading(standing):
    st.markdown(kit.plain(outlook))
if "particulars" in (standing.year.cii.reason or ""):
    kit.link("vessels", "Complete the particulars")
figures.totals(alone)
if gaps := caveats(standing):
    with st.container(border=True):
        st.markdown("**What these figures leave out or rest on**")
        kit.bullets(gaps)

figures.chart(charts.running_cii(standing))
figures.table(ship_tables.scenarios(standing))
figures.table(ship_tables.years(standing))
figures.chart(charts.monthly_co2(standing))
figures.table(ship_tables.fuels(standing))

st.subheader("Carbon cost", anchor=False)
st.markdown(kit.plain(conclusions.carbon_cost(alone)))
figures.table(ship_tables.allowances(standing), titled=False)
kit.link("settings", "Set prices and the share in EU scope")

kit.assumptions([*standing.summary.ledger.assumptions, *(f"{name}: {text}" for name, text in METHOD)])
report_downloads(ship, period)
