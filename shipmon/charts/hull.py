"""Charts of one hull: its two trends, what it costs, and where the power went."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from shipmon.charts import style
from shipmon.history import EVENT_KINDS
from shipmon.hull.economics import Advice
from shipmon.hull.results import POWER_PARTS, HullCondition
from shipmon.settings import Prices

_MOST_LABELS = 12


def added_power(condition: HullCondition) -> go.Figure:
    figure = _trend(condition, condition.daily, "added_power_pct", "Added power (%)", style.BLUE)
    if len(ahead := condition.outlook):
        days = _plain(ahead["date"])
        doubt = style.band(days, ahead["low"], ahead["high"], style.BLUE, "Outlook")
        figure.add_trace(doubt.update(fillcolor=style.translucent(style.BLUE, 0.07), showlegend=False))
        line = {"color": style.BLUE, "dash": "4px,3px"}
        figure.add_scatter(x=days, y=ahead["trend_pct"], name="Outlook", mode="lines", line=line, yhoverformat=".1f")
    return figure


def speed_loss(condition: HullCondition) -> go.Figure:
    return _trend(condition, condition.speed_loss.daily, "speed_loss_pct", "Speed lost (%)", style.TEAL)


def _trend(condition: HullCondition, daily: pd.DataFrame, observed: str, title: str, colour: str) -> go.Figure:
    figure = style.figure("", title, height=400).update_xaxes(title=None)
    seen = daily.dropna(subset=observed)
    # A few wild days would flatten the trend, so they are drawn as arrowheads at the edge.
    reach = 4 * float((seen[observed] - seen["trend_pct"]).abs().quantile(0.75)) + 1
    shown = seen[observed].clip(daily["trend_pct"].min() - reach, daily["trend_pct"].max() + reach)
    beyond = [seen[observed] > shown, seen[observed] < shown]
    figure.add_scatter(
        x=_plain(seen["date"]),
        y=shown,
        customdata=seen[observed],
        name="A day at sea",
        mode="markers",
        marker={
            "color": style.translucent(style.MUTED, 0.45),
            "size": np.where(np.any(beyond, axis=0), 8, 4.5),
            "symbol": np.select(beyond, ["triangle-up", "triangle-down"], "circle"),
            "line_width": 0,
        },
        hovertemplate="%{x|%-d %b %Y}: %{customdata:.1f} %<extra></extra>",
    )
    for number, (_, stretch) in enumerate(daily.groupby("stretch")):
        days = _plain(stretch["date"])
        figure.add_trace(style.band(days, stretch["low"], stretch["high"], colour, "").update(showlegend=False))
        figure.add_scatter(
            x=days,
            y=stretch["trend_pct"],
            customdata=stretch[["low", "high"]],
            name="Trend",
            legendgroup="trend",
            showlegend=number == 0,
            mode="lines",
            line={"color": colour, "width": 2.5},
            hovertemplate="%{x|%-d %b %Y}: %{y:.1f} % (%{customdata[0]:.1f} to %{customdata[1]:.1f})<extra></extra>",
        )
    return _mark_events(figure.update_layout(legend_traceorder="normal"), condition)


def _plain(dates: pd.Series) -> np.ndarray:
    return dates.to_numpy("datetime64[us]").astype("datetime64[D]").astype(str)


def _full_height(first: object, last: object, **look: object) -> dict:
    return {"x0": str(first), "x1": str(last), "yref": "paper", "y0": 0, "y1": 1, "layer": "below", **look}


def _spans(condition: HullCondition) -> list[dict]:
    """Idle spells, gaps and a baseline period, each kind named once in the legend."""
    spans = [
        (spell.start, spell.end, *(("Idle", style.AMBER) if spell.recorded else ("No records", style.GREY)))
        for spell in condition.idle_spells
    ]
    if (baseline := condition.baseline) and baseline.kind == "period" and baseline.start and baseline.end:
        first, last = (day.date() for day in condition.daily["date"].iloc[[0, -1]])
        spans.append((max(baseline.start, first), min(baseline.end, last), "Baseline", style.GREEN))
    names = [name for _, _, name, _ in spans]
    return [
        _full_height(first, last, type="rect", fillcolor=style.translucent(colour), line_width=0)
        | {"name": name, "legendgroup": name, "showlegend": names.index(name) == place}
        for place, (first, last, name, colour) in enumerate(spans)
    ]


def _mark_events(figure: go.Figure, condition: HullCondition) -> go.Figure:
    first, last = condition.daily["date"].iloc[[0, -1]] + pd.to_timedelta([-60, 182], unit="D")
    events = [event for event in condition.events if first.date() <= event.date <= last.date()]
    lines, labels = [], []
    for event in events:
        logged = event.source == "logged"
        colour, dash, text = (
            (style.INK, "solid", EVENT_KINDS[event.kind]) if logged else (style.RED, "dot", "Not logged")
        )
        lines.append(
            _full_height(event.date, event.date, type="line", line={"color": colour, "width": 1, "dash": dash})
        )
        place = {"x": str(event.date), "y": 1, "yref": "paper", "xanchor": "left", "yanchor": "top", "textangle": -90}
        labels.append(place | {"text": text, "showarrow": False, "font": {"size": 11, "color": colour}})
    return figure.update_layout(
        shapes=[*_spans(condition), *lines], annotations=labels if len(labels) <= _MOST_LABELS else []
    )


def cost_so_far(condition: HullCondition, prices: Prices) -> go.Figure:
    daily = condition.daily
    cost, low, high = (daily[f"excess_fuel{end}_t"].cumsum() * prices.fuel_per_t for end in ("", "_low", "_high"))
    figure = style.figure("", f"Cost so far ({style.safe(prices.currency)})", height=320)
    return _with_range(figure, _plain(daily["date"]), (cost, low, high), style.AMBER)


def payback(advice: Advice, prices: Prices) -> go.Figure | None:
    """What a cleaning today would have gained, less its cost, as the days pass."""
    if advice.saving_per_day is None or advice.cleaning_cost is None:
        return None
    days = np.linspace(0, np.clip(2 * (advice.payback_days or 365), 180, 730), 61).round()
    saving = advice.saving_per_day
    gains = tuple(days * rate - advice.cleaning_cost for rate in (saving.value, saving.low, saving.high))
    figure = style.figure("Days after cleaning", f"Gain less cost ({style.safe(prices.currency)})", height=320)
    return _with_range(figure, days, gains, style.GREEN).update_yaxes(zerolinecolor=style.INK)


def _with_range(figure: go.Figure, x: np.ndarray, values: tuple, colour: str) -> go.Figure:
    middle, low, high = values
    figure.add_trace(style.band(x, low, high, colour, ""))
    figure.add_scatter(x=x, y=middle, mode="lines", line_color=colour, hovertemplate="%{x}: %{y:,.0f}<extra></extra>")
    return figure.update_layout(showlegend=False, margin_t=10).update_yaxes(tickformat=",")


def power_by_month(months: pd.DataFrame, *, over_calm: bool) -> go.Figure:
    figure = _stacked(months, _plain(months["month"]), over_calm)
    return figure.update_xaxes(tickformat="%b %Y", hoverformat="%B %Y")


def power_by_passage(passages: pd.DataFrame, *, over_calm: bool) -> go.Figure:
    """Each passage is a bar as wide as it was long."""
    passages = passages.dropna(subset="actual_kw")
    length = passages["end"] - passages["start"]
    middle = (passages["start"] + length / 2).to_numpy("datetime64[us]").astype("datetime64[m]").astype(str)
    figure = _stacked(passages, middle, over_calm).update_xaxes(hoverformat="Passage around %-d %b %Y")
    return figure.update_traces(width=(length / pd.Timedelta(milliseconds=1)).to_numpy())


def _stacked(table: pd.DataFrame, x: np.ndarray, over_calm: bool) -> go.Figure:
    figure = style.figure("", "Power on top of calm water (%)" if over_calm else "Mean power (kW)")
    for name, label in POWER_PARTS.items():
        if not (over_calm and name == "calm_kw"):
            figure.add_bar(
                x=x,
                y=100 * table[name] / table["calm_kw"] if over_calm else table[name],
                name=label,
                marker_color=style.PART_COLOURS[name.removesuffix("_kw")],
                yhoverformat=".1f" if over_calm else ",.0f",
            )
    figure.update_layout(barmode="relative", hovermode="x unified", legend_traceorder="normal")
    return figure.update_yaxes(tickformat=",")
