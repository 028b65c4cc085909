"""Charts of one hull: its two trends, what it costs, and where the power went."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from shipmon.charts import style
from shipmon.charts.spec import Chart, Series, Span
from shipmon.history import EVENT_KINDS
from shipmon.hull.results import POWER_PARTS, HullCondition
from shipmon.hull.verdict import DetailedVerdict, HullVerdict

_MARKS = {"logged": "{}", "detected": "Step, not logged", "planned": "{} (planned)"}
_CLIPPED = "A far-off day is drawn at the edge."


def added_power(hull: HullCondition) -> Chart | None:
    if hull.current is None:
        return None
    series = _days_and_trend(hull.daily, "added_power_pct", style.BLUE)
    if len(hull.outlook):
        series.append(replace(_trend(hull.outlook, style.BLUE), name="If nothing is done", line="dash"))
    sentence = (
        f"Power above the baseline's, with wind, waves, speed, draft and depth taken out, from {hull.hours:,.0f} "
        f"steady hours, and the trend's 95 % interval. {_CLIPPED}"
    )
    if not all(event.counted for event in hull.events):
        sentence += " Steps that are put down to an instrument are taken out."
    if hull.current.rival_higher_pct - hull.current.rival_lower_pct >= 0.5:  # enough to show in whole points
        sentence += " The verdict's range is wider, as it also covers other readings of the same records."
    return Chart("lines", "Added power", sentence, "Added power (%)", series, marks=_marks(hull), spans=_spans(hull))


def speed_loss(hull: HullCondition) -> Chart | None:
    measure = hull.speed_loss
    if measure.daily.empty:
        return None
    sentence = (
        f"Speed lost at the same power, from the {measure.hours:,.0f} hours ({100 * measure.hours / hull.hours:.0f} %) "
        f"in light wind and deep water. Waves are not taken out. {_CLIPPED}"
    )
    series, title = _days_and_trend(measure.daily, "speed_loss_pct", style.TEAL), "Speed loss, following ISO 19030"
    return Chart("lines", title, sentence, "Speed lost (%)", series, marks=_marks(hull), spans=_spans(hull))


def _days_and_trend(daily: pd.DataFrame, observed: str, colour: str) -> list[Series]:
    seen = daily.dropna(subset=observed)
    # A few wild days would flatten the trend.
    reach = 4 * float((seen[observed] - seen["trend_pct"]).abs().quantile(0.75)) + 1
    shown = seen[observed].clip(daily["trend_pct"].min() - reach, daily["trend_pct"].max() + reach)
    return [Series("A day at sea", _days(seen), shown.tolist(), style.GREY, "dots"), _trend(daily, colour)]


def _trend(daily: pd.DataFrame, colour: str) -> Series:
    trend, low, high = (daily[name].tolist() for name in ("trend_pct", "low", "high"))
    return Series("Trend", _days(daily), trend, colour, low=low, high=high)


def _days(daily: pd.DataFrame) -> list[date]:
    return daily["date"].dt.date.tolist()


def _spans(hull: HullCondition) -> list[Span]:
    """Idle spells, gaps and a baseline period."""
    spans = [
        Span("Idle", spell.start, spell.end, style.AMBER)
        if spell.recorded
        else Span("No records", spell.start, spell.end, style.GREY)
        for spell in hull.idle_spells
    ]
    if (baseline := hull.baseline) and baseline.kind == "period" and baseline.start and baseline.end:
        first, last = _days(hull.daily.iloc[[0, -1]])
        spans.append(Span("Baseline", max(baseline.start, first), min(baseline.end, last), style.GREEN))
    return spans


def _marks(hull: HullCondition) -> list[tuple[date, str]]:
    """The events from shortly before the records to the end of the outlook."""
    first, last = _days(hull.daily.iloc[[0, -1]])
    return [
        (event.date, _MARKS[event.source].format(EVENT_KINDS[event.kind]))
        for event in hull.events
        if first - timedelta(60) <= event.date <= last + timedelta(182)
    ]


def cost_so_far(verdict: DetailedVerdict) -> Chart:
    daily = verdict.condition.daily
    cost, low, high = (
        (daily[f"excess_fuel{end}_t"] * daily["cost_per_t"]).cumsum().tolist() for end in ("", "_low", "_high")
    )
    series = Series("Cost so far", _days(daily), cost, style.AMBER, low=low, high=high)
    sentence = "The running cost of the extra fuel and its carbon at each day's prices, with its range."
    return Chart("lines", "What fouling has cost", sentence, f"Cost so far ({verdict.prices.currency})", [series])


def payback(verdict: HullVerdict) -> Chart | None:
    """What a cleaning today would have gained, less its cost, as the days pass."""
    advice, saving = verdict.advice, verdict.advice.saving_per_day
    if saving is None or advice.cleaning_cost is None:
        return None
    days = np.linspace(0, np.clip(2 * (advice.payback_days or 365), 180, 730), 61).round()
    gain, low, high = (
        (days * rate - advice.cleaning_cost).tolist() for rate in (saving.value, saving.low, saving.high)
    )
    return Chart(
        "lines",
        "If the hull were cleaned today",
        "What is saved, less the cost of the cleaning. It has paid back where the line passes zero.",
        f"Gain less cost ({verdict.prices.currency})",
        [Series("Gain less cost", days.tolist(), gain, style.GREEN, low=low, high=high)],
        x_title="Days after cleaning",
    )


def power_by_month(table: pd.DataFrame, *, over_calm: bool) -> go.Figure:
    x = table["month"].dt.strftime("%Y-%m-%d").to_numpy()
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
    return figure.update_xaxes(tickformat="%b %Y", hoverformat="%B %Y").update_yaxes(tickformat=",")
