"""One ship's legs and port stays, each leg's fuel against expectation, and corrections to its stops."""

import streamlit as st

from shipmon.charts import voyages as charts
from shipmon.services.voyages import itinerary
from shipmon.ui import components, figures, voyages
from shipmon.views import voyages as views

heading = st.container(horizontal=True, vertical_alignment="bottom")
heading.title("Voyages", anchor=False)
ship = components.chosen_ship()
with heading:
    period = figures.period_choice([ship], "voyages", all_at_first=True)
found = components.run("Working out the voyages", itinerary, ship)
st.markdown(f"#### {views.headline(found, period)}", anchors=False)
for warning in views.warnings(found):
    st.warning(components.plain(warning))

labels = ["Legs and stays", "One leg", "Fuel against expectation", "Ports and stops"]
listed, leg, fuel, stops = st.tabs(labels, key="voyages_tab", on_change="rerun")
if listed.open:
    with listed:
        voyages.newest_first(views.parts_table(found, period))
if leg.open:
    with leg:
        voyages.one_leg(ship, found, period)
if fuel.open:
    with fuel:
        if (splits := views.split_table(found, period)).rows:
            components.chart(charts.fuel_by_leg(found, period), charts.SENTENCE)
        voyages.newest_first(splits)
        if found.no_split:
            components.bullets(views.split_caveats(found))
        else:
            components.assumptions(views.split_caveats(found), "What could make the hull's part wrong")
if stops.open:
    with stops:
        voyages.stops(ship, found)

components.assumptions([*views.METHOD, *found.ledger.assumptions])
