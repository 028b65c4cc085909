"""What each leg burnt on top of what calm water would have taken."""

import plotly.graph_objects as go

from shipmon.charts import style
from shipmon.periods import Period
from shipmon.services.voyages import Itinerary
from shipmon.views.voyages import leg_title, legs_in

SENTENCE = (
    "Each leg's main engine fuel under way, beyond what the baseline hull needs in calm water. "
    "Below zero, a part saved fuel."
)
_PARTS = {
    "weather_t": ("Weather", "waves"),
    "hull_t": ("Hull", "hull"),
    "unexplained_t": ("Unexplained", "unexplained"),
}


def fuel_by_leg(itinerary: Itinerary, period: Period | None = None) -> go.Figure:
    legs = {number: leg for number, leg in legs_in(itinerary, period).items() if leg.fuel_split}
    splits = [leg.fuel_split for leg in legs.values() if leg.fuel_split]
    figure = style.figure("Leg", "Fuel on top of calm water (%)", height=340)
    for key, (name, colour) in _PARTS.items():
        figure.add_bar(
            x=list(legs),
            y=[100 * getattr(split, key) / split.calm_t for split in splits],
            name=name,
            marker_color=style.PART_COLOURS[colour],
            hovertext=[style.safe(leg_title(leg)) for leg in legs.values()],
            hovertemplate="%{hovertext}<br>%{y:.1f} %",
        )
    return figure.update_layout(barmode="relative", legend_traceorder="normal").update_xaxes(tickformat="d")
