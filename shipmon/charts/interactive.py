"""Draw a chart's plain data with Plotly, for a page. Rankings are drawn in reports only."""

import plotly.graph_objects as go

from shipmon.charts import style
from shipmon.charts.spec import Chart

_MOST_LABELS = 14


def interactive(chart: Chart) -> go.Figure:
    figure = {"stacks": _stacks, "lines": _lines}[chart.kind](chart)
    return figure.update_layout(showlegend=len(chart.series) > 1, hoverlabel_namelength=-1)


def _empty(chart: Chart, height: int) -> go.Figure:
    """A title may hold the user's label for the currency."""
    return style.figure(style.safe(chart.x_title), style.safe(chart.y_title), height=height)


def _stacks(chart: Chart) -> go.Figure:
    figure = _empty(chart, 340)
    for series in chart.series:
        figure.add_bar(
            x=series.x, y=series.y, name=style.safe(series.name), marker_color=series.colour, yhoverformat=",.0f"
        )
    figure.update_layout(barmode="stack", hovermode="x unified", legend_traceorder="normal")
    return figure.update_xaxes(type="category").update_yaxes(tickformat=",")


def _lines(chart: Chart) -> go.Figure:
    figure = _empty(chart, 400 if chart.marks else 340)
    for series in chart.series:
        if series.low is not None and series.high is not None:
            figure.add_trace(style.band(series.x, series.low, series.high, series.colour, "").update(showlegend=False))
        figure.add_scatter(
            x=series.x,
            y=series.y,
            name=style.safe(series.name),
            mode="markers" if series.line == "dots" else "lines",
            line={"color": series.colour, "dash": "dash" if series.line == "dash" else "solid"},
            marker={"size": 4.5 if len(series.x) > 30 else 7},
            yhoverformat=",.2f",
        )
    figure.update_layout(_spans_and_marks(chart), legend_traceorder="normal")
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


def _spans_and_marks(chart: Chart) -> dict[str, list[dict]]:
    upright = {"yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    names = [span.name for span in chart.spans]
    spans = [
        {"type": "rect", "x0": str(span.start), "x1": str(span.end), "fillcolor": style.translucent(span.colour)}
        | {"name": span.name, "legendgroup": span.name, "showlegend": names.index(span.name) == place}
        | {"line_width": 0, **upright}
        for place, span in enumerate(chart.spans)
    ]
    dotted = {"color": style.MUTED, "width": 1, "dash": "dot"}
    lines = [{"type": "line", "x0": str(x), "x1": str(x), "line": dotted, **upright} for x, _ in chart.marks]
    hanging = {"y": 1, "yref": "paper", "xanchor": "left", "yanchor": "top", "textangle": -90, "showarrow": False}
    labels = [{"x": str(x), "text": style.safe(name), "font": {"size": 11}, **hanging} for x, name in chart.marks]
    return {"shapes": [*spans, *lines], "annotations": labels if len(labels) <= _MOST_LABELS else []}
