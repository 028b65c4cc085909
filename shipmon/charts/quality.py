"""Charts of the steady-state filter and the sensor checks."""

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from shipmon.charts import style
from shipmon.quality.checks.finding import EvidencePlot
from shipmon.quality.overview import Overview
from shipmon.quality.reasons import label

REASON_COLOURS: dict[str, str] = {
    "steady": style.BLUE,
    "port": style.GREY,
    "acceleration": style.AMBER,
    "manoeuvre": "#7b4fb5",
    "shallow": style.TEAL,
    "transient": "#d9c35c",
    "outlier": "#cc79a7",
    "part_day": "#e6851f",
    "isolated": "#6b8e23",
    "covered": "#56b4e9",
    "missing": style.MUTED,
    "no_power": "#8c6d31",
    "false_draft": style.GREEN,
    "contradiction": "#9e1f63",
    "frozen": "#ff6f91",
    "impossible": style.RED,
    "excluded": style.INK,
}
"""In drawing order: the common reasons first, so that the rare ones lie on top."""

_PANELS = {"stw_kn": "Speed (kn)", "power_kw": "Power (kW)", "draft_mean_m": "Mean draft (m)"}


def timeline(overview: Overview) -> go.Figure:
    """Speed, power and draft over time, coloured by what the filter made of each record."""
    panels = [name for name in _PANELS if name == "stw_kn" or overview.points[name].notna().any()]
    chart = make_subplots(len(panels), 1, shared_xaxes=True, vertical_spacing=0.03)
    for reason, colour in REASON_COLOURS.items():
        points = overview.points[overview.points["reason"] == reason]
        for row, name in enumerate(panels if len(points) else (), start=1):
            trace = go.Scattergl(
                x=points["time"].dt.tz_localize(None),
                y=points[name],
                mode="markers",
                marker={"color": colour, "size": 4},
                name=label(reason),
                legendgroup=reason,
                showlegend=row == 1,
                hovertemplate="%{x|%Y-%m-%d %H:%M}<br>%{y:,.2~f}",
            )
            chart.add_trace(trace, row, 1)
    for row, name in enumerate(panels, start=1):
        chart.update_yaxes(title=_PANELS[name], row=row)
    return style.styled(chart, height=90 + 170 * len(panels))


def hours_by_month(overview: Overview) -> go.Figure:
    chart = style.figure("", "Hours", height=300)
    for reason, colour in REASON_COLOURS.items():
        months = overview.months[overview.months["reason"] == reason]
        if months["records"].sum():
            chart.add_bar(
                x=months["month"],
                y=months["hours"],
                name=label(reason),
                marker_color=colour,
                xperiod="M1",
                xperiodalignment="middle",
                hovertemplate="%{x|%B %Y}: %{y:,.0f} h",
            )
    return chart.update_layout(barmode="stack", legend_traceorder="normal")


def evidence_chart(evidence: EvidencePlot) -> go.Figure:
    points = evidence.points.assign(time=evidence.points["time"].dt.tz_localize(None))
    chart = style.figure("", evidence.y_title, height=280)
    suspect = points["suspect"] if "suspect" in points else points["value"].isna()
    for rows, name, colour in ((points[~suspect], "Logged", style.BLUE), (points[suspect], "In question", style.RED)):
        if rows["value"].notna().any():
            chart.add_scatter(
                x=rows["time"], y=rows["value"], mode="markers", name=name, marker={"color": colour, "size": 5}
            )
    for column, name, colour in (("fitted", "Fitted", style.RED), ("hindcast", "Hindcast", style.TEAL)):
        if column in points:
            chart.add_scatter(x=points["time"], y=points[column], mode="lines", name=name, line_color=colour)
    return chart
