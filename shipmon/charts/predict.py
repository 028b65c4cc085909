"""Charts of a prediction."""

import pandas as pd
import plotly.graph_objects as go

from shipmon.charts import style

PARTS = {"calm": "Calm water", "hull": "Hull", "wind": "Wind", "waves": "Waves"}


def power_by_speed(curve: pd.DataFrame, speed_kn: float, power_kw: float) -> go.Figure:
    """The case over speed with its interval, dotted where it extrapolates, beside the baseline hull in calm water."""
    chart, colour = style.figure("Speed through water (kn)", "Power (kW)"), style.model_colour("hybrid")
    speeds, power = curve["stw_kn"], curve["predicted_power_kw"]
    hover = "%{x:.1f} kn: %{y:,.0f} kW<extra></extra>"
    chart.add_trace(style.band(speeds, curve["low_kw"], curve["high_kw"], colour, "90 % interval"))
    for name, values, line in (
        ("Calm water alone", curve["calm_kw"], {"color": style.PART_COLOURS["calm"], "width": 1.5}),
        ("Outside the log", power, {"color": colour, "dash": "dot"}),
        ("Predicted", power.mask(curve["extrapolated"]), {"color": colour, "width": 3}),
    ):
        chart.add_scatter(x=speeds, y=values, name=name, mode="lines", line=line, hovertemplate=hover)
    marker = {"color": style.INK, "size": 11, "line": {"color": "white", "width": 2}}
    chart.add_scatter(x=[speed_kn], y=[power_kw], mode="markers", marker=marker, showlegend=False, hovertemplate=hover)
    return chart.update_layout(legend_traceorder="reversed").update_yaxes(rangemode="tozero", tickformat=",")


def power_split(answer: pd.Series) -> go.Figure:
    """Each part as a bar that starts where the last one ended, and their sum."""
    parts_kw = pd.Series({part: answer[f"{part}_kw"] for part in PARTS}, dtype=float)
    heights_kw = [*parts_kw, parts_kw.sum()]
    chart = style.figure("", "Power (kW)").add_bar(
        x=[*PARTS.values(), "In all"],
        y=heights_kw,
        base=[*(parts_kw.cumsum() - parts_kw), 0],
        marker_color=[*(style.PART_COLOURS[part] for part in PARTS), style.model_colour("hybrid")],
        text=[f"{height_kw:z,.0f}" for height_kw in heights_kw],
        textposition="outside",
        cliponaxis=False,
        hovertemplate="%{x}: %{text} kW<extra></extra>",
    )
    return chart.update_yaxes(tickformat=",").update_xaxes(showgrid=False)
