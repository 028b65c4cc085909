"""The tabs of the hull page that hold its evidence."""

from datetime import date

import pandas as pd
import streamlit as st

from shipmon.charts import hull as charts
from shipmon.formatting import day_text, span_text
from shipmon.history import EVENT_KINDS
from shipmon.hull import economics
from shipmon.hull.results import POWER_PARTS, HullCondition, HullStatus
from shipmon.settings import Prices
from shipmon.stats.estimate import Estimate
from shipmon.ui import components

_POWER = {name: f"{label} (kW)" for name, label in POWER_PARTS.items()} | {
    "expected_kw": "Expected (kW)",
    "actual_kw": "Actual (kW)",
    "steady_hours": "Steady (h)",
}
_DAILY = {
    "hours": "Weighted steady hours",
    "added_power_pct": "Added power (%)",
    "speed_loss_pct": "Speed lost (%)",
    "trend_pct": "Trend (%)",
    "low": "Low (%)",
    "high": "High (%)",
    "excess_fuel_t": "Excess fuel (t)",
    "excess_co2_t": "Excess CO₂ (t)",
}


def events(condition: HullCondition, name: str) -> None:
    if condition.events:
        st.subheader("What each event did", anchor=False)
        rows = [
            (event.date, EVENT_KINDS[event.kind], event.source.capitalize(), _span(event.effect_pct), event.remark)
            for event in condition.events
        ]
        columns = ["Date", "Event", "Source", "Change in added power", "Remark"]
        _worded(pd.DataFrame(rows, columns=columns), f"{name} event effects")
    st.subheader("Fouling between events", anchor=False)
    stretches = [
        (each.start, each.end, each.sea_days, each.start_pct, each.end_pct, _span(each.rate, "Too short for a rate"))
        for each in condition.intervals
    ]
    columns = ["From", "To", "Days at sea", "Added power at first (%)", "At last (%)", "Rate a year"]
    components.table(
        pd.DataFrame(stretches, columns=columns).round(dict.fromkeys(columns[3:5], 1)), f"{name} fouling rates"
    )
    if condition.idle_spells:
        st.subheader("Idle spells and gaps", anchor=False)
        spells = [
            (spell.start, spell.end, spell.days, "Lay idle" if spell.recorded else "No records")
            for spell in condition.idle_spells
        ]
        components.table(pd.DataFrame(spells, columns=["From", "To", "Days", "What"]), f"{name} idle spells")


def costs(condition: HullCondition, current: HullStatus, advice: economics.Advice, prices: Prices, name: str) -> None:
    so_far, ahead = st.columns(2, gap="medium")
    with so_far:
        st.subheader("What fouling has cost", anchor=False)
        components.chart(charts.cost_so_far(condition, prices), "The running cost of the extra fuel, with its range.")
    if figure := charts.payback(advice, prices):
        with ahead:
            st.subheader("If the hull were cleaned today", anchor=False)
            components.chart(
                figure, "Fuel saved less the cost of the cleaning. It has paid back where the line passes zero."
            )
    periods = {"A day at sea, now": economics.excess_per_sea_day(current, prices)}
    for year in condition.daily["date"].dt.year.unique():
        periods[str(year)] = economics.excess_in_period(condition.daily, prices, date(year, 1, 1), date(year, 12, 31))
    periods["So far"] = economics.excess_in_period(condition.daily, prices)
    rows = [
        (label, round(e.fuel_t.value, 1), round(e.co2_t.value, 1), *map(round, (e.cost.value, e.cost.low, e.cost.high)))
        for label, e in periods.items()
    ]
    sums = [f"{title} ({prices.currency})" for title in ("Cost", "At least", "At most")]
    _numbers(pd.DataFrame(rows, columns=["Period", "Excess fuel (t)", "CO₂ (t)", *sums]), f"{name} cost of fouling")
    components.link("settings", "Change the fuel price, cleaning cost, off-hire or expected recovery")
    with st.expander("Day by day"):
        _daily(condition.daily, f"{name} added power by day")


def months(condition: HullCondition, name: str) -> None:
    components.chart(
        charts.power_by_month(condition.months, over_calm=_over_calm("months")),
        "Each month's mean power in steady sailing. Calm water is the baseline hull at the speeds, drafts and depths "
        "sailed; unexplained is what the ship used beyond all the other parts.",
    )
    table = condition.months[list(_POWER)].round().rename(columns=_POWER)
    table.insert(0, "Month", condition.months["month"].dt.strftime("%Y-%m"))
    _numbers(table[::-1], f"{name} power by month")


def passages(condition: HullCondition, name: str) -> None:
    sailed = condition.passages
    if not sailed["actual_kw"].notna().any():
        st.info("The records hold no passage of six hours or more with steady sailing.")
        return
    components.chart(
        charts.power_by_passage(sailed, over_calm=_over_calm("passages")),
        "One bar for each sea passage, as wide as it was long. Expected, below, is the baseline hull at the same "
        "speeds and in the same weather.",
    )
    table = pd.DataFrame(
        {
            "Left": sailed["start"].dt.date,
            "Arrived": sailed["end"].dt.date,
            "Distance (nm)": sailed["distance_nm"].round(),
            "Speed (kn)": sailed["speed_kn"].round(1),
            "Draft (m)": sailed["draft_m"].round(1),
            "Fuel (t)": sailed["fuel_t"].round(1),
            "Expected fuel (t)": sailed["expected_fuel_t"].round(1),
            "Over expected (%)": (100 * (sailed["actual_kw"] / sailed["expected_kw"] - 1)).round(1),
        }
    )
    _numbers(table.join(sailed[list(_POWER)].round().rename(columns=_POWER))[::-1], f"{name} passages")


def iso_19030(condition: HullCondition, name: str) -> None:
    measure = condition.speed_loss
    st.write(
        "Each indicator is the mean speed at the same power in one period, less that in another. Negative is speed "
        "lost. The lengths of the periods are settings."
    )
    rows = [
        (each.label, _span(each.change_pct, "", "%"), _period(each.reference), _period(each.evaluation), each.remark)
        for each in measure.indicators
    ]
    columns = ["Indicator", "Change in speed", "Reference period", "Evaluation period", "Remark"]
    _worded(pd.DataFrame(rows, columns=columns), f"{name} ISO 19030 indicators")
    st.subheader("Reference conditions", anchor=False)
    hours = {"Used": measure.hours} | {f"Left out: {why.lower()}": h for why, h in measure.removed_hours.items()}
    shares = [(label, round(amount), round(100 * amount / condition.hours, 1)) for label, amount in hours.items()]
    _numbers(pd.DataFrame(shares, columns=["Steady records", "Hours", "Share (%)"]), f"{name} reference conditions")
    if len(measure.daily):
        with st.expander("Day by day"):
            _daily(measure.daily, f"{name} speed loss by day")


def _over_calm(key: str) -> bool:
    views = ["On top of calm water", "All the power"]
    view = st.segmented_control("Show", views, default=views[0], key=f"view {key}", label_visibility="collapsed")
    return view != views[1]


def _daily(daily: pd.DataFrame, name: str) -> None:
    table = daily.filter(list(_DAILY)).round(2).rename(columns=_DAILY)
    table.insert(0, "Date", daily["date"].dt.date)
    components.table(table[::-1], name)


def _worded(table: pd.DataFrame, name: str) -> None:
    """A table whose sentences wrap."""
    st.table(table.map(components.plain), hide_index=True, border="horizontal")
    components.download_table(table, name)


def _numbers(table: pd.DataFrame, name: str) -> None:
    """A table whose numbers show with thousands separators."""
    numbers = table.select_dtypes("number").columns
    components.table(
        table, name, column_config=dict.fromkeys(numbers, st.column_config.NumberColumn(format="localized"))
    )


def _span(estimate: Estimate | None, otherwise: str = "", unit: str = "points") -> str:
    return span_text(estimate, unit, signed=True) if estimate else otherwise


def _period(days: tuple[date, date] | None) -> str:
    return " to ".join(map(day_text, days or ()))
