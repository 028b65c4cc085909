"""What all charts share: colours, layout and safe text."""

import html

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from shipmon.models.wave_methods import WAVE_METHODS

INK, MUTED, GRID = "#14283c", "#66778a", "#e6ebf0"
BLUE, TEAL, AMBER, RED, GREEN, GREY = "#0b62a4", "#12939a", "#e09f1f", "#c8402f", "#2e8b57", "#a9b4c0"

MODEL_COLOURS: dict[str, str] = {
    "calm": "#8794a3",
    "wind": "#56b4e9",
    **{key: method.colour for key, method in WAVE_METHODS.items()},
    "mlp": "#7b4fb5",
    "hybrid": BLUE,
}
PART_COLOURS: dict[str, str] = {
    "calm": MODEL_COLOURS["calm"],
    "wind": MODEL_COLOURS["wind"],
    "waves": TEAL,
    "hull": AMBER,
    "unexplained": "#d5dbe2",
}
"""For the parts into which power is split."""
RATING_COLOURS: dict[str, str] = {"A": GREEN, "B": "#7fb241", "C": "#d4b106", "D": "#e6851f", "E": RED}
SERIES_COLOURS = (BLUE, AMBER, TEAL, RED, "#7b4fb5", GREEN, "#cc79a7", "#8c6d31", "#56b4e9", MUTED)
"""For series that are not models, such as ships."""


def model_colour(model_id: str) -> str:
    """A formula keeps its colour on trial curves (`trial+liu`); tell those apart by pattern or dash."""
    return MODEL_COLOURS[model_id.removeprefix("trial+")]


def translucent(colour: str, opacity: float = 0.18) -> str:
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red},{green},{blue},{opacity})"


def safe(text: str) -> str:
    """Users' text for a title, legend, tick or hover label, where Plotly reads tags and %{...}."""
    return html.escape(text, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def styled(chart: go.Figure, *, height: int = 380) -> go.Figure:
    """Give any figure, subplots included, the house layout."""
    chart.update_layout(
        template="none",
        height=height,
        margin={"l": 10, "r": 10, "t": 36, "b": 10},
        font={"family": '"Source Sans", "Source Sans Pro", sans-serif', "color": INK, "size": 13},
        legend={"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "itemsizing": "constant"},
        colorway=SERIES_COLOURS,
        paper_bgcolor="white",
        plot_bgcolor="white",
    )
    axis = {"gridcolor": GRID, "zerolinecolor": GREY, "automargin": True, "exponentformat": "none", "title_standoff": 8}
    return chart.update_xaxes(**axis).update_yaxes(**axis)


def figure(x_title: str, y_title: str, *, height: int = 380) -> go.Figure:
    """An empty chart. Put the unit in each title."""
    return styled(go.Figure(layout={"xaxis_title": x_title, "yaxis_title": y_title}), height=height)


def band(x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: str, name: str) -> go.Scatter:
    """A shaded interval."""
    along = list(np.asarray(x))
    return go.Scatter(
        x=along + along[::-1],
        y=np.concatenate([np.asarray(high), np.asarray(low)[::-1]]),
        name=name,
        mode="none",
        fill="toself",
        fillcolor=translucent(colour),
        hoverinfo="skip",
    )
