"""Added resistance by direction: Figs. 1 to 3 of DeKeyser et al., for any ship and sea."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go

from shipmon.charts import style
from shipmon.models.wave_methods import WAVE_METHODS
from shipmon.views.corrections import ANGLE

ANGLE_TITLE, FORCE_TITLE = ANGLE.title, "Added resistance (kN)"
_BAND = "Mittendorf's 90 % band"
_PERIOD_TITLE = "Peak period (s)"
_HEIGHT = 460


def wind_by_angle(wind: pd.DataFrame) -> go.Figure:
    return _by_angle([("Laden", style.BLUE, wind["laden"]), ("Ballast", style.AMBER, wind["ballast"])])


def waves_by_angle(waves: pd.DataFrame) -> go.Figure:
    lines = [(each.label, style.model_colour(key), waves[key]) for key, each in WAVE_METHODS.items() if key in waves]
    return _by_angle(lines, (waves["low"], waves["high"]))


def period_surface(surface: pd.DataFrame, *, solid: bool) -> go.Figure:
    """Resistance over angle and peak period, as contours or as a surface that can be turned."""
    shared = {
        "x": surface.index,
        "y": surface.columns,
        "z": surface.T.to_numpy(),
        "colorscale": ["#f4f8fb", "#9ecae1", "#f6d58e", "#e0694f"],
        "colorbar": {"title": "kN"},
        "hovertemplate": "%{x:.0f}°, %{y:.1f} s: %{z:,.0f} kN<extra></extra>",
    }
    chart = style.figure(ANGLE_TITLE, _PERIOD_TITLE, height=_HEIGHT).update_xaxes(dtick=30)
    if not solid:
        return chart.add_contour(**shared, contours={"showlabels": True}, line={"width": 0.5})
    scene = {"xaxis_title": ANGLE_TITLE, "yaxis_title": _PERIOD_TITLE, "zaxis_title": FORCE_TITLE}
    return chart.add_surface(**shared).update_layout(scene=scene, xaxis_visible=False, yaxis_visible=False)


def _by_angle(lines: list[tuple[str, str, pd.Series]], band: tuple[pd.Series, pd.Series] | None = None) -> go.Figure:
    """The same curves twice: round the ship on the left, and against the angle on the right."""
    chart = style.figure(ANGLE_TITLE, FORCE_TITLE, height=_HEIGHT).update_xaxes(dtick=30, domain=[0.53, 1])
    if band:
        low, high = band
        shade = style.band(low.index, low, high, style.model_colour("mittendorf"), _BAND).update(legendgroup=_BAND)
        outline = pd.concat([_both_sides(high), _both_sides(low).iloc[::-1]])
        chart.add_trace(shade)
        _add_ring(chart, outline, _BAND, mode="none", fill="toself", fillcolor=shade.fillcolor)
    _add_ring(chart, _both_sides(lines[0][2] * 0), "zero", line={"color": style.INK, "dash": "dot", "width": 1})
    for label, colour, force in lines:
        chart.add_scatter(x=force.index, y=force, name=label, legendgroup=label, line_color=colour, yhoverformat=",.0f")
        _add_ring(chart, _both_sides(force), label, line_color=colour)
    forces = pd.concat([*(force for _, _, force in lines), *(band or ())])
    return chart.update_layout(polar=_polar_axes(forces), hovermode="x unified", margin={"l": 40, "t": 60})


def _add_ring(chart: go.Figure, ring: pd.Series, group: str, **look: Any) -> None:
    chart.add_scatterpolar(theta=ring.index, r=ring, legendgroup=group, showlegend=False, hoverinfo="skip", **look)


def _polar_axes(forces: pd.Series) -> dict[str, Any]:
    """The centre lies below the least value, since following wind and seas can push the ship."""
    least, most = min(0, forces.min()), max(1, forces.max())
    margin, ticks = 0.08 * (most - least), list(range(0, 360, 30))
    names = [{0: "Ahead", 180: "Astern"}.get(tick, f"{min(tick, 360 - tick)}°") for tick in ticks]
    grid = {"gridcolor": style.GRID, "linecolor": style.GREY, "ticks": ""}
    return {
        "domain": {"x": [0, 0.42], "y": [0, 0.94]},
        "angularaxis": {"rotation": 90, "direction": "clockwise", "tickvals": ticks, "ticktext": names, **grid},
        "radialaxis": {
            "range": [least - margin, most + margin],
            "ticksuffix": " kN",
            "tickfont": {"size": 11, "color": style.MUTED},
            "angle": -90,
            "tickangle": -90,
            "nticks": 5,
            "showline": False,
            **grid,
        },
    }


def _both_sides(force: pd.Series) -> pd.Series:
    return pd.concat([force.set_axis(-force.index).iloc[:0:-1], force])
