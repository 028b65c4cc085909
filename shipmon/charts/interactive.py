"""Draw a chart's plain data with Plotly, for a page. Rankings, intervals and marks are drawn in reports only."""

import plotly.graph_objects as go

from shipmon.charts import style
from shipmon.charts.spec import Chart


def interactive(chart: Chart) -> go.Figure:
    figure = {"stacks": _stacks, "lines": _lines}[chart.kind](chart)
    return figure.update_layout(showlegend=len(chart.series) > 1, hoverlabel_namelength=-1)


def _stacks(chart: Chart) -> go.Figure:
    figure = style.figure(chart.x_title, chart.y_title, height=340)
    for series in chart.series:
        figure.add_bar(x=series.x, y=series.y, name=series.name, marker_color=series.colour, yhoverformat=",.0f")
    figure.update_layout(barmode="stack", hovermode="x unified", legend_traceorder="normal")
    return figure.update_xaxes(type="category").update_yaxes(tickformat=",")


def _lines(chart: Chart) -> go.Figure:
    figure = style.figure(chart.x_title, chart.y_title, height=340)
    for series in chart.series:
        figure.add_scatter(
            x=series.x,
            y=series.y,
            name=style.safe(series.name),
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
    return figure
