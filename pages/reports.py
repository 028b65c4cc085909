"""Fleet and vessel reports for any period, as PDF, HTML or a workbook."""

import streamlit as st

from shipmon.ui import components, figures
from shipmon.ui import fleet as parts
from shipmon.ui.reports import fleet_report_downloads, report_downloads

st.title("Reports", anchor=False)
st.markdown(
    "Each report gives its conclusions first, then charts and tables, then the data, assumptions and method behind "
    "them. **PDF** is for printing, **HTML** is one file that opens offline, and **Excel** holds the numbers unrounded."
)
workspace = components.workspace()
revision = workspace.revision()
if everyone := workspace.ships():
    with st.container(border=True):
        st.subheader("Fleet report", anchor=False)
        with st.container(horizontal=True):
            period = figures.period_choice(everyone, key="fleet")
            ships, selection = parts.selection(everyone)
        view = parts.overview(revision, ships, period)
        st.markdown(components.plain(f"{view.headline} {view.figures_note}"))
        fleet_report_downloads(ships, period, selection)

with st.container(border=True):
    st.subheader("Vessel report", anchor=False)
    ship = components.chosen_ship()
    st.caption("Choose another vessel in the sidebar.")
    with st.container(horizontal=True):
        period = figures.period_choice([ship], key="vessel")
    report_downloads(ship, period)
