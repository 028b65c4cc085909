"""The maps that pages show: one ship's track, and the fleet's last positions."""

from collections.abc import Mapping
from datetime import date

import streamlit as st

from shipmon.charts.map import fleet_figure, track_figure
from shipmon.services.track import Fix, has_positions, ship_track
from shipmon.ui import components
from shipmon.views.track import COLOURINGS, fleet_sentence, track_sentence
from shipmon.workspace.snapshot import VesselSnapshot


def track_map(
    ship: VesselSnapshot,
    start: date | None = None,
    end: date | None = None,
    *,
    key: str = "track",
    colouring: str = "speed_kn",
) -> None:
    """The track between two times or days, with a choice of what colours it that starts at `colouring`."""
    if not has_positions(ship):
        st.info("The records have no positions, so there is no track to draw.")
        return
    chosen = st.segmented_control(
        "Colour the track by",
        COLOURINGS,
        format_func=lambda name: COLOURINGS[name].name,
        default=colouring,
        required=True,
        key=f"{key} colouring",
    )
    with components.messages():
        track = components.run("Drawing the track", ship_track, ship, start, end, with_error=chosen == "error_pct")
        if track.points.empty:
            st.info("No usable position falls in this period.")
            return
        components.chart(track_figure(track, chosen), track_sentence(track, chosen), key=key)
        for caveat in track.caveats:
            st.warning(components.plain(caveat))


def fleet_map(fixes: Mapping[str, Fix]) -> None:
    """From each ship's title and its `services.track.last_position`. Draws nothing if there are none."""
    if fixes:
        components.chart(fleet_figure(fixes), fleet_sentence(fixes), key="fleet_map")
