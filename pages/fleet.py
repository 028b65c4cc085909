"""The home page: which ships cost money, and which need action."""

import streamlit as st

from shipmon.charts import fleet as charts
from shipmon.ui import components, figures
from shipmon.ui import fleet as parts
from shipmon.ui.reports import fleet_report_downloads
from shipmon.ui.track import fleet_map
from shipmon.views import carbon, fleet_tables

workspace = components.workspace()
revision = workspace.revision()
everyone = workspace.ships()
with st.container(horizontal=True, vertical_alignment="bottom"):
    st.title("Fleet", anchor=False)
    ships, selection = parts.selection(everyone)
    period = figures.period_choice(ships)

parts.data_notices(ships)
view = parts.overview(revision, ships, period)
simulated = " :orange-badge[Includes simulated data]" if view.is_simulated else ""
st.markdown(f"#### {components.plain(view.headline)}{simulated}", anchors=False)
figures.key_figures(view.figures, view.figures_note)
parts.notices(
    "Needs attention",
    view.attention,
    "Nothing: no cleaning is due, no CII is heading for D or E, and no sensor or data is at fault.",
)
parts.notices("In the last week", view.last_week, "No advice or rating changed, and no ship fell silent.")
parts.ranking(view)
fleet_report_downloads(ships, period, selection)

# Only the open tab is worked out, which keeps the page quick for a large fleet.
bill, costs, fueleu, ratings, sisters, positions, attention, data = st.tabs(
    [
        "The year's bill",
        "Fuel and cost",
        "FuelEU",
        "Carbon intensity",
        "Sister ships",
        "Map",
        "Inspections and attention",
        "Data coverage",
    ],
    key="fleet_tab",
    on_change="rerun",
)
if bill.open:
    with bill:
        components.bullets(view.carbon)
        figures.table(view.bills)
    st.stop()

fleet = parts.in_full(ships, period)
if costs.open:
    with costs:
        figures.chart(charts.monthly_cost(fleet))
        figures.table(fleet_tables.ships(fleet))
if fueleu.open:
    with fueleu:
        figures.table(carbon.fueleu_balances(fleet))
if ratings.open:
    with ratings:
        figures.table(fleet_tables.ratings(fleet))
if sisters.open:
    with sisters:
        parts.sisters(fleet)
if positions.open:
    with positions:
        if fixes := {
            ship.vessel.title: ship.summary.last_position for ship in fleet.ships if ship.summary.last_position
        }:
            fleet_map(fixes)
        else:
            st.info("No ship's records have positions.")
if attention.open:
    with attention:
        figures.table(fleet_tables.inspections(fleet))
        figures.table(fleet_tables.attention(fleet))
        figures.table(fleet_tables.last_week(fleet))
if data.open:
    with data:
        figures.table(fleet_tables.data_coverage(fleet))
