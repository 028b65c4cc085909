"""Tracks and positions on a Mercator chart.

It is an ordinary x–y plot with the land as one filled trace, because Plotly's own maps fetch theirs from the internet.
"""

import gzip
import json
from collections.abc import Mapping
from functools import cache

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from shipmon.charts.style import BLUE, GREY, INK, RED, figure, safe, translucent
from shipmon.paths import DATA
from shipmon.services.track import Fix, Track
from shipmon.views.track import COLOURINGS, position_text

_LAND, _COAST, _SEA = "#e7e3d8", "#b9b4a5", "#f3f8fc"
_SCALES = {
    "speed_kn": "Viridis",
    "wave_height_m": ["#9ecae1", BLUE, "#7b4fb5", RED],
    "error_pct": [RED, "#ee9a6b", "#efe08a", "#74b3dc", BLUE],
}
_HIGHEST_LATITUDE_DEG = 85
_LEAST_MARGIN_DEG = 1.5
_MOST_NAMES = 25
_GRID_STEPS_DEG = (1, 2, 5, 10, 20, 30)


def track_figure(track: Track, colouring: str) -> go.Figure:
    """A dot for each point, coloured by one of `COLOURINGS`, and grey where that is not known."""
    points, shown = track.points, COLOURINGS[colouring]
    chart, x, y = _sea_chart(points["latitude_deg"], points["longitude_deg"])
    if not track.thinned:  # a line between thinned points would cut across headlands
        leaves_the_chart = np.flatnonzero(np.abs(np.diff(x)) > 180) + 1
        line_x, line_y = (np.insert(each, leaves_the_chart, np.nan) for each in (x, y))
        chart.add_scatter(x=line_x, y=line_y, mode="lines", line={"color": GREY, "width": 1}, hoverinfo="skip")
    amounts = points[colouring].to_numpy()
    known = ~np.isnan(amounts)
    places = map(position_text, points["latitude_deg"], points["longitude_deg"])
    labels = np.array([f"{time:%Y-%m-%d %H:%M}<br>{place}" for time, place in zip(points["time"], places, strict=True)])
    unknown = {"color": translucent(GREY, 0.5), "size": 3}
    chart.add_scatter(x=x[~known], y=y[~known], text=labels[~known], mode="markers", marker=unknown, hoverinfo="text")
    if known.any():
        low, high = _colour_range(amounts[known], colouring)
        colour_bar = {"title": {"text": shown.title, "side": "right"}, "thickness": 12}
        chart.add_scatter(
            x=x[known],
            y=y[known],
            text=labels[known],
            name=shown.name,
            mode="markers",
            marker={"color": amounts[known], "colorscale": _SCALES[colouring], "cmin": low, "cmax": high, "size": 6},
            marker_colorbar=colour_bar,
            hovertemplate=f"%{{text}}<br>%{{marker.color:.1f}} {shown.unit}<extra></extra>",
        )
    ring = {"symbol": "circle-open", "size": 15, "color": INK, "line_width": 2}
    return chart.add_scatter(x=x[-1:], y=y[-1:], mode="markers", marker=ring, hoverinfo="skip")


def fleet_figure(fixes: Mapping[str, Fix]) -> go.Figure:
    """A dot for each ship, from its title and its last position."""
    chart, x, y = _sea_chart([fix[1] for fix in fixes.values()], [fix[2] for fix in fixes.values()])
    return chart.add_scatter(
        x=x,
        y=y,
        text=[safe(title) for title in fixes],
        hovertext=[
            f"{safe(title)}<br>{fix[0]:%Y-%m-%d %H:%M}<br>{position_text(*fix[1:])}" for title, fix in fixes.items()
        ],
        hoverinfo="text",
        mode="markers+text" if len(fixes) <= _MOST_NAMES else "markers",
        textposition=np.where(x.argsort().argsort() % 2, "bottom center", "top center"),  # neighbours take turns
        marker={"color": BLUE, "size": 10, "line": {"color": "white", "width": 1}},
    )


@cache
def coastlines() -> list[np.ndarray]:
    """Natural Earth's land, as closed rings with a row of longitude and latitude for each point."""
    return [np.array(ring) for ring in json.loads(gzip.decompress((DATA / "coastlines.json.gz").read_bytes()))]


def _sea_chart(latitude_deg: ArrayLike, longitude_deg: ArrayLike) -> tuple[go.Figure, np.ndarray, np.ndarray]:
    """The land and the grid around these positions, and their x and y."""
    x, y = _without_jump(np.asarray(longitude_deg, dtype=float)), _mercator(latitude_deg)
    margin = max(0.1 * max(np.ptp(x), np.ptp(y)), _LEAST_MARGIN_DEG)
    west, east = (x.min() + x.max()) / 2 + np.array([-230, 230])
    copies = (ring + np.array([turn, 0]) for turn in (-360, 0, 360) for ring in coastlines())
    rings = [ring for ring in copies if ring[:, 0].max() > west and ring[:, 0].min() < east]
    land = np.vstack([part for ring in rings for part in (ring, [np.nan, np.nan])]).astype("float32")
    chart = figure("", "", height=520).add_scatter(
        x=land[:, 0],
        y=_mercator(land[:, 1]),
        name="Land",
        mode="lines",
        fill="toself",
        fillcolor=_LAND,
        line={"color": _COAST, "width": 0.6},
        hoverinfo="skip",
    )
    step = next((step for step in _GRID_STEPS_DEG if 2 * margin <= step), _GRID_STEPS_DEG[-1])
    meridians, parallels = np.arange(-540, 541, step), step * np.arange(-(80 // step), 80 // step + 1)
    chart.update_xaxes(
        range=[x.min() - margin, x.max() + margin],
        tickvals=meridians,
        ticktext=[_degrees((each + 180) % 360 - 180, "EW") for each in meridians],
    )
    chart.update_yaxes(
        range=[y.min() - margin, y.max() + margin],
        tickvals=_mercator(parallels),
        ticktext=[_degrees(each, "NS") for each in parallels],
        scaleanchor="x",
    )
    chart.update_xaxes(zeroline=False, tickangle=0).update_yaxes(zeroline=False)
    return chart.update_layout(showlegend=False, plot_bgcolor=_SEA, margin_t=10, hovermode="closest"), x, y


def _without_jump(longitude_deg: np.ndarray) -> np.ndarray:
    """Longitudes that jump by 360° only in their widest empty range, so that a Pacific crossing stays in one piece."""
    ordered = np.unique(longitude_deg)
    westmost = ordered[np.diff(ordered, prepend=ordered[-1] - 360).argmax()]
    return np.where(longitude_deg < westmost, longitude_deg + 360, longitude_deg)


def _mercator(latitude_deg: ArrayLike) -> np.ndarray:
    """Distance from the equator on the chart, in degrees of longitude."""
    latitude = np.radians(np.clip(latitude_deg, -_HIGHEST_LATITUDE_DEG, _HIGHEST_LATITUDE_DEG))
    return np.degrees(np.arcsinh(np.tan(latitude)))


def _degrees(angle_deg: np.integer, letters: str) -> str:
    return f"{abs(angle_deg)}°{letters[int(angle_deg < 0)] if angle_deg % 180 else ''}"


def _colour_range(amounts: np.ndarray, colouring: str) -> tuple[float, float]:
    """Without the extremes and the time in port, which would leave one colour for all the rest."""
    if colouring == "speed_kn":
        amounts = amounts[amounts >= amounts.max() / 3] if amounts.max() > 0 else amounts
    signed = colouring == "error_pct"
    low, high = np.quantile(np.abs(amounts) if signed else amounts, [0.02, 0.98])
    return (-high, high) if signed else (low, high)
