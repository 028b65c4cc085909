"""Draw a chart as SVG with matplotlib, which needs no browser."""

import io
import threading
import warnings
from datetime import date

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

from shipmon.charts.spec import Chart

_WIDTH_IN = 7.0
_MOST_LABELS = 13
_LONGEST_NAME = 44
_STYLE: dict = {
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans"],
    "font.size": 7.5,
    "text.parse_math": False,  # a ship's name may hold dollar signs
    "svg.fonttype": "none",  # text stays text, so another font can supply letters that this one lacks
    "svg.hashsalt": "shipmon",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#9aa5b1",
    "axes.axisbelow": True,
    "grid.color": "#e4e7eb",
    "xtick.color": "#9aa5b1",
    "ytick.color": "#9aa5b1",
    "xtick.labelcolor": "#323f4b",
    "ytick.labelcolor": "#323f4b",
    "legend.frameon": False,
}
_STYLE_LOCK = threading.Lock()  # matplotlib's style is global, and two users may ask for reports at once


def svg(chart: Chart) -> bytes:
    height_in = 0.55 + 0.23 * len(chart.series[0].x) if chart.kind == "ranking" else 2.3
    with _STYLE_LOCK, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        figure = Figure(figsize=(_WIDTH_IN, height_in), layout="constrained")
        axes = figure.subplots()
        {"ranking": _ranking, "stacks": _stacks, "lines": _lines}[chart.kind](axes, chart)
        if chart.kind != "ranking":
            _frame(figure, axes, chart)
        drawn = io.BytesIO()
        figure.savefig(drawn, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
    return drawn.getvalue()


def _frame(figure: Figure, axes: Axes, chart: Chart) -> None:
    axes.set(xlabel=chart.x_title, ylabel=chart.y_title)
    axes.grid(visible=not chart.bands, axis="y")
    if axes.get_ylim()[1] >= 1000:
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    if len(chart.series) > 1:
        figure.legend(loc="outside upper left", ncols=4)


def _ranking(axes: Axes, chart: Chart) -> None:
    series = chart.series[0]
    places, values = np.arange(len(series.x)), np.asarray(series.y)
    ends = values if series.high is None else np.asarray(series.high)
    axes.barh(places, values, height=0.62, color=series.colours or series.colour)
    if series.low is not None:
        axes.hlines(places, series.low, ends, color="#323f4b", linewidth=0.8)
    for place, value, end in zip(places, values, ends, strict=True):
        axes.annotate(f"{value:,.0f}", (end, place), xytext=(4, 0), textcoords="offset points", va="center")
    names = [name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…" for name in series.x]
    axes.set_yticks(places, names)
    axes.set(xlabel=chart.y_title, xlim=(0, 1.12 * max(ends.max(), 1)), ylim=(len(places) - 0.5, -0.5))
    axes.tick_params(axis="y", length=0)
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.grid(axis="x")


def _stacks(axes: Axes, chart: Chart) -> None:
    names = chart.series[0].x
    places, base = np.arange(len(names)), np.zeros(len(names))
    for series in chart.series:
        axes.bar(places, series.y, bottom=base, width=0.68, color=series.colour, label=series.name)
        base = base + series.y
    step = len(names) // _MOST_LABELS + 1
    axes.set_xticks(places[::step], [name.replace(" ", "\n") for name in names[::step]])
    axes.set_ylim(top=1.05 * max(base.max(), 1))


def _lines(axes: Axes, chart: Chart) -> None:
    for series in chart.series:
        if series.line == "dots":
            axes.plot(series.x, series.y, ".", color=series.colour, markersize=2.5, label=series.name)
            continue
        dashes = "--" if series.line == "dash" else "-"
        axes.plot(series.x, series.y, dashes, color=series.colour, linewidth=1.5, label=series.name)
        if series.low is not None and series.high is not None:
            axes.fill_between(series.x, series.low, series.high, color=series.colour, alpha=0.18, linewidth=0)
    for band in chart.bands:
        axes.axhspan(band.low, band.high, color=band.colour, alpha=0.2, linewidth=0)
        middle = (band.low + band.high) / 2
        axes.text(1.01, middle, band.name, transform=axes.get_yaxis_transform(), va="center", weight="bold")
    if chart.bands:
        axes.set_ylim(chart.bands[0].low, chart.bands[-1].high)
    names = [span.name for span in chart.spans]
    for place, span in enumerate(chart.spans):
        label = span.name if names.index(span.name) == place else None
        axes.axvspan(span.start, span.end, color=span.colour, alpha=0.18, linewidth=0, label=label)
    for x, name in chart.marks:
        axes.axvline(x, color="#616e7c", linewidth=0.7, linestyle=":")
        axes.text(x, 0.99, name, transform=axes.get_xaxis_transform(), rotation=90, ha="right", va="top", size=6.5)
    if isinstance(chart.series[0].x[0], date):
        axes.xaxis.set_major_locator(locator := AutoDateLocator(minticks=3))
        axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))
