"""The home page: which ships cost money, and which need action."""

import streamlit as st

from shipmon.charts import fleet as charts
from shipmon.ui import components, figures
from shipmon.ui import fleet as parts
from shipmon.ui.reports import fleet_report_downloads
from shipmon.views import conclusions, fleet_tables

everyone = components.workspace().ships()
with st.container(horizontal=True, vertical_alignment="bottom"):
    st.title("Fleet", anchor=False)
    ships, selection = parts.selection(everyone)
    period = figures.period_choice(ships)

fleet = parts.current(ships, period)
simulated = " :orange-badge[Includes simulated data]" if any(ship.vessel.simulated for ship in ships) else ""
st.markdown(f"#### {components.plain(conclusions.fleet_headline(fleet))}{simulated}", anchors=False)
figures.totals(fleet)
parts.attention_list(fleet)
parts.ranking(fleet)
fleet_report_downloads(fleet, selection)

# Only the open tab is worked out, which keeps the page quick for a large fleet.
costs, attention, ratings, sisters, data = st.tabs(
    ["Fuel and cost", "Attention in full", "Carbon intensity", "Sister ships", "Data coverage"],
    key="fleet_tab",
    on_change="rerun",
)
if costs.open:
    with costs:
        figures.chart(charts.monthly_cost(fleet))
        figures.table(fleet_tables.ships(fleet))
        st.caption(components.plain(conclusions.carbon_cost(fleet)))
if attention.open:
    with attention:
        figures.table(fleet_tables.attention(fleet), titled=False)
if ratings.open:
    with ratings:
        figures.table(fleet_tables.ratings(fleet))
if sisters.open:
    with sisters:
        parts.sisters(fleet)
if data.open:
    with data:
        figures.table(fleet_tables.data_coverage(fleet))
