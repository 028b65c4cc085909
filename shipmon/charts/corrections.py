"""Added resistance by direction: Figs. 1 to 3 of DeKeyser et al., for any ship and sea."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from shipmon.charts import style
from shipmon.services.corrections import METHOD_LABELS

ANGLE_TITLE, FORCE_TITLE = "Angle off the bow (°)", "Added resistance (kN)"
_BAND = "Mittendorf's 90 % band"
_HOVER = "%{customdata[0]:.0f}° off the bow: %{customdata[1]:,.0f} kN"
_HEIGHT = 480


def wind_by_angle(wind: pd.DataFrame, *, polar: bool) -> go.Figure:
    return _by_angle([("Laden", style.BLUE, wind["laden"]), ("Ballast", style.AMBER, wind["ballast"])], None, polar)


def waves_by_angle(waves: pd.DataFrame, *, polar: bool) -> go.Figure:
    lines = [(label, style.model_colour(key), waves[key]) for key, label in METHOD_LABELS.items() if key in waves]
    return _by_angle(lines, waves, polar)


def period_surface(surface: pd.DataFrame, *, solid: bool) -> go.Figure:
    """Resistance over angle and peak period, as contours or as a surface that can be turned."""
    shared = {
        "x": surface.index,
        "y": surface.columns,
        "z": surface.T.to_numpy(),
        "colorscale": "RdBu_r",
        "colorbar": {"title": "kN"},
        "hovertemplate": "%{x:.0f}°, %{y:.1f} s: %{z:,.0f} kN<extra></extra>",
    }
    chart = style.figure(ANGLE_TITLE, "Peak period (s)", height=_HEIGHT).update_xaxes(dtick=30)
    if not solid:
        return chart.add_contour(**shared, zmid=0, contours={"showlabels": True}, line={"width": 0.5})
    scene = {"xaxis_title": ANGLE_TITLE, "yaxis_title": "Peak period (s)", "zaxis_title": FORCE_TITLE}
    hidden = {"visible": False}
    return chart.add_surface(**shared, cmid=0).update_layout(scene=scene, xaxis=hidden, yaxis=hidden)


def _by_angle(lines: list[tuple[str, str, pd.Series]], band: pd.DataFrame | None, polar: bool) -> go.Figure:
    colour = style.model_colour("mittendorf")
    if polar:
        return _polar(lines, band, colour)
    chart = style.figure(ANGLE_TITLE, FORCE_TITLE, height=_HEIGHT).update_xaxes(dtick=30)
    if band is not None:
        chart.add_trace(style.band(band.index, band["low"], band["high"], colour, _BAND))
    for label, line_colour, force in lines:
        chart.add_scatter(x=force.index, y=force, name=label, line_color=line_colour, yhoverformat=",.0f")
    return chart.update_layout(hovermode="x unified")


def _polar(lines: list[tuple[str, str, pd.Series]], band: pd.DataFrame | None, band_colour: str) -> go.Figure:
    """The centre lies below the least value, since following wind and seas can push the ship."""
    chart = style.styled(go.Figure(), height=_HEIGHT)
    forces = [force for _, _, force in lines]
    if band is not None:
        forces += [band["low"], band["high"]]
        high, low = _both_sides(band["high"]), _both_sides(band["low"])
        outline = pd.concat([high, low.iloc[::-1]])
        fill = {"fill": "toself", "fillcolor": style.translucent(band_colour, 0.12), "hoverinfo": "skip"}
        chart.add_scatterpolar(theta=outline.index, r=outline, name=_BAND, mode="none", **fill)
    zero = _both_sides(forces[0] * 0)
    dotted = {"color": style.INK, "dash": "dot", "width": 1}
    chart.add_scatterpolar(theta=zero.index, r=zero, name="No added resistance", line=dotted, hoverinfo="skip")
    for label, colour, force in lines:
        ring = _both_sides(force)
        hover = {"customdata": np.column_stack([np.abs(ring.index), ring]), "hovertemplate": _HOVER}
        chart.add_scatterpolar(theta=ring.index, r=ring, name=label, line_color=colour, **hover)
    least, most = min(0, *(force.min() for force in forces)), max(1, *(force.max() for force in forces))
    margin, ticks = 0.08 * (most - least), np.arange(0, 360, 30)
    names = [{0: "Ahead", 180: "Astern"}.get(tick, f"{min(tick, 360 - tick)}°") for tick in ticks]
    return chart.update_layout(
        polar={
            "angularaxis": {
                "rotation": 90,
                "direction": "clockwise",
                "tickvals": ticks,
                "ticktext": names,
                "linecolor": style.GREY,
            },
            "radialaxis": {
                "range": [least - margin, most + margin],
                "ticksuffix": " kN",
                "angle": -15,
                "tickangle": -15,
                "nticks": 5,
                "showline": False,
            },
        },
        legend={"orientation": "v", "x": 1, "xanchor": "right", "y": 1, "yanchor": "top"},
        margin={"t": 30, "b": 30},
    )


def _both_sides(force: pd.Series) -> pd.Series:
    return pd.concat([force.set_axis(-force.index).iloc[:0:-1], force])
