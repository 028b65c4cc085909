"""Weather: join a hindcast to the ship's positions, and see where each record's weather comes from."""

import streamlit as st

from shipmon.services.weather import coverage
from shipmon.ui import components, weather
from shipmon.ui.track import track_map
from shipmon.views.weather import METHOD, NO_POSITIONS

st.title("Weather")
ship = components.chosen_ship()
found = components.run("Reading the records", coverage, ship)
weather.answer(ship, found)
if not found.has_positions:
    st.info(NO_POSITIONS)
    components.link("import_logs", "Import a log or noon reports")
    st.stop()

parts = {
    "From files": weather.from_files,
    "What to order": weather.what_to_order,
    "Online": weather.online,
    "Joins and preference": weather.joins,
}
for tab, draw in zip(st.tabs(list(parts), key="weather_tab", on_change="rerun"), parts.values(), strict=True):
    if tab.open:
        with tab, components.messages():
            draw(ship)
st.subheader("Track", anchor=False)
track_map(ship, colouring="wave_height_m" if found.kinds["waves"].hindcast else "speed_kn")
components.assumptions(METHOD)
