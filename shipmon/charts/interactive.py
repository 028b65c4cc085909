"""Draw a chart's plain data with Plotly, for a page."""

import numpy as np
import plotly.graph_objects as go

from shipmon.charts import style
from shipmon.charts.spec import Chart


def interactive(chart: Chart) -> go.Figure:
    figure = {"ranking": _ranking, "stacks": _stacks, "lines": _lines}[chart.kind](chart)
    return figure.update_layout(showlegend=len(chart.series) > 1, hoverlabel_namelength=-1)


def _ranking(chart: Chart) -> go.Figure:
    series = chart.series[0]
    values = np.asarray(series.y)
    figure = style.figure(chart.y_title, "", height=110 + 30 * len(values))
    figure.add_bar(
        x=values,
        y=[style.safe(name) for name in series.x],
        orientation="h",
        marker_color=series.colours or series.colour,
        hovertemplate="%{y}: %{x:,.0f}<extra></extra>",
    )
    if series.low is not None and series.high is not None:
        whiskers = {"array": series.high - values, "arrayminus": values - series.low}
        figure.update_traces(error_x={**whiskers, "color": style.INK, "thickness": 1, "width": 0})
    return figure.update_yaxes(type="category", autorange="reversed").update_xaxes(tickformat=",")


def _stacks(chart: Chart) -> go.Figure:
    figure = style.figure(chart.x_title, chart.y_title, height=340)
    for series in chart.series:
        figure.add_bar(x=series.x, y=series.y, name=series.name, marker_color=series.colour, yhoverformat=",.0f")
    figure.update_layout(barmode="stack", hovermode="x unified", legend_traceorder="normal")
    return figure.update_xaxes(type="category").update_yaxes(tickformat=",")


def _lines(chart: Chart) -> go.Figure:
    figure = style.figure(chart.x_title, chart.y_title, height=340)
    for series in chart.series:
        name = style.safe(series.name)
        if series.low is not None and series.high is not None:
            figure.add_trace(style.band(series.x, series.low, series.high, series.colour, f"{name}, 95 % interval"))
        figure.add_scatter(
            x=series.x,
            y=series.y,
            name=name,
            mode="markers" if series.line == "dots" else "lines",
            line={"color": series.colour, "dash": "dash" if series.line == "dash" else "solid"},
            yhoverformat=",.2f",
        )
    for band in chart.bands:
        figure.add_shape(
            {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "y0": band.low, "y1": band.high, "layer": "below"},
            fillcolor=style.translucent(band.colour),
            line_width=0,
            label={"text": f" <b>{band.name}</b>", "textposition": "middle left"},
        )
    if chart.bands:
        figure.update_yaxes(range=[chart.bands[0].low, chart.bands[-1].high], showgrid=False)
    for x, name in chart.marks:
        figure.add_vline(x, line={"color": style.MUTED, "dash": "dot", "width": 1}, label={"text": name})
    return figure
