"""The models' errors: ranked, across vessels (the paper's Figs. 6 and 7), binned (Figs. 8 to 10), and by day."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from shipmon.charts.spec import Chart, Series
from shipmon.charts.style import GREY, INK, figure, model_colour, safe, styled, translucent
from shipmon.fields import FIELDS
from shipmon.models.benchmark.results import BenchmarkResults
from shipmon.models.catalog import MODELS
from shipmon.models.formula import TRIAL

MAPE_TITLE = "Mean absolute percentage error, MAPE (%)"
MAX_VESSELS_AS_BARS = 8
MAX_DAILY_ERROR_PCT = 50


def ranking_figure(results: BenchmarkResults, model_ids: Sequence[str]) -> go.Figure:
    """A bar for each model, with the interval of its MAPE."""
    noise = results.noise
    errors_pct = [results.models[model_id].scores.mape_pct for model_id in model_ids]
    margins_pct = [noise.margin(model_id) if noise else 0.0 for model_id in model_ids]
    labels = [results.models[model_id].label for model_id in model_ids]
    chart = figure(MAPE_TITLE, "", height=100 + 30 * len(model_ids))
    chart.add_bar(
        x=errors_pct,
        y=labels,
        orientation="h",
        marker={"color": list(map(model_colour, model_ids)), "pattern_shape": list(map(_pattern, model_ids))},
        error_x={"array": margins_pct, "color": INK, "thickness": 1, "visible": noise is not None},
        hovertemplate="%{y}: %{x:.2f} %<extra></extra>",
    )
    ends = np.add(errors_pct, margins_pct)
    texts = [f"  {error:.1f}" for error in errors_pct]
    chart.add_scatter(x=ends, y=labels, text=texts, mode="text", textposition="middle right", hoverinfo="skip")
    chart.update_layout(showlegend=False, margin_t=10).update_xaxes(range=[0, 1.08 * ends.max()])
    return chart.update_yaxes(range=[len(labels) - 0.5, -0.5], showgrid=False, ticklabelstandoff=6)


def binned_chart(
    results: BenchmarkResults, field: str, model_ids: Sequence[str], *, least_share_pct: float = 0
) -> Chart:
    """MAPE at the middle of each bin of one condition that holds at least the given share of the hours."""
    by_model, series = results.binned[field].groupby("model"), []
    for model_id in model_ids:
        rows = by_model.get_group(model_id)
        rows = rows[rows["hours"] >= least_share_pct / 100 * rows["hours"].sum()]
        middles, errors_pct = ((rows["low"] + rows["high"]) / 2).tolist(), rows["mape_pct"].tolist()
        line: Literal["solid", "dash"] = "dash" if _pattern(model_id) else "solid"
        series.append(Series(MODELS[model_id].label, middles, errors_pct, model_colour(model_id), line))
    label = FIELDS[field].label.lower()
    sentence = f"Each model's mean absolute percentage error (MAPE) on held-out records, binned by {label}."
    if least_share_pct:
        sentence += f" Bins with under {least_share_pct:g} % of the hours are left out."
    return Chart("lines", f"Error by {label}", sentence, "MAPE (%)", series, FIELDS[field].title)


def binned_figure(results: BenchmarkResults, field: str, model_ids: Sequence[str]) -> go.Figure:
    """`binned_chart` with each bin's standard deviation, over a histogram of the hours in each bin."""
    table, content = results.binned[field], binned_chart(results, field, model_ids)
    bins = table.drop_duplicates("low")
    width = float(bins["high"].iloc[0] - bins["low"].iloc[0])
    chart = make_subplots(rows=2, shared_xaxes=True, row_heights=[0.78, 0.22], vertical_spacing=0.04)
    # Side by side within the bin, so that the models' error bars do not hide each other.
    shifts = (np.arange(len(model_ids)) - (len(model_ids) - 1) / 2) * width * min(0.1, 0.6 / max(len(model_ids), 1))
    for model_id, series, shift in zip(model_ids, content.series, shifts, strict=True):
        rows = table[table["model"] == model_id]
        spread = {"array": rows["spread_pct"], "arrayminus": np.minimum(rows["spread_pct"], rows["mape_pct"])}
        chart.add_scatter(
            x=np.add(series.x, shift),
            y=series.y,
            name=series.name,
            line={"color": series.colour, "dash": series.line},
            customdata=rows[["low", "high", "spread_pct"]],
            error_y={**spread, "color": translucent(series.colour, 0.45), "thickness": 1, "width": 3},
            mode="lines+markers",
            hovertemplate="%{customdata[0]:g} to %{customdata[1]:g}: %{y:.1f} ± %{customdata[2]:.1f} %",
        )
    histogram = go.Bar(x=bins["low"] + width / 2, y=bins["hours"], width=0.94 * width, marker_color=GREY, name="Hours")
    chart.add_trace(histogram.update(showlegend=False, hovertemplate="%{y:,.0f} hours<extra></extra>"), row=2, col=1)
    chart.update_yaxes(title=content.y_title, rangemode="tozero", row=1).update_yaxes(title="Hours", row=2)
    return styled(chart.update_xaxes(title=content.x_title, row=2), height=420).update_layout(showlegend=True)


def daily_figure(results: BenchmarkResults, model_ids: Sequence[str]) -> go.Figure:
    """Each day's mean prediction against its mean measurement. A wild day is a triangle at the chart's edge."""
    daily = results.daily
    chart = figure("Day (UTC)", "Predicted less measured power (%)").update_layout(showlegend=True)
    for model_id in model_ids:
        errors_pct = 100 * (daily[model_id] / daily["measured_kw"] - 1)
        wild = [errors_pct > MAX_DAILY_ERROR_PCT, errors_pct < -MAX_DAILY_ERROR_PCT]
        symbols = np.select(wild, ["triangle-up", "triangle-down"], "x" if _pattern(model_id) else "circle")
        chart.add_scatter(
            x=daily["date"],
            y=errors_pct.clip(-MAX_DAILY_ERROR_PCT, MAX_DAILY_ERROR_PCT),
            customdata=errors_pct,
            name=MODELS[model_id].label,
            mode="markers",
            marker={"color": model_colour(model_id), "size": 5, "symbol": symbols.tolist()},
            opacity=0.75,
            hovertemplate="%{x|%Y-%m-%d}: %{customdata:+.1f} %",
        )
    return chart


def vessels_figure(errors_pct: pd.DataFrame) -> go.Figure:
    """From MAPE with a row for each vessel's title and a column for each model's id: bars, or for many ships boxes."""
    chart = figure("", "MAPE (%)", height=460).update_layout(showlegend=len(errors_pct) <= MAX_VESSELS_AS_BARS)
    titles = [safe(title) for title in errors_pct.index]
    for model_id, errors in errors_pct.items():
        label, colour = MODELS[model_id].label, model_colour(model_id)
        if len(errors_pct) <= MAX_VESSELS_AS_BARS:
            marker = {"color": colour, "pattern_shape": _pattern(model_id)}
            chart.add_bar(x=titles, y=errors, name=label, marker=marker, hovertemplate="%{y:.1f} %")
        else:
            chart.add_box(y=errors, name=label, text=titles, marker_color=colour, boxpoints="all", pointpos=0)
    return chart.update_xaxes(type="category", showgrid=False).update_yaxes(rangemode="tozero")


def _pattern(model_id: str) -> str:
    return "/" if model_id.startswith(TRIAL) else ""
