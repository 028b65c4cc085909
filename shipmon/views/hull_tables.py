"""The tables about one hull, for its page, its command and its report."""

from datetime import date

import pandas as pd

from shipmon.formatting import day_text
from shipmon.history import EVENT_KINDS
from shipmon.hull import economics
from shipmon.hull.results import POWER_PARTS, HullCondition
from shipmon.hull.verdict import DetailedVerdict
from shipmon.views.tables import Cell, Column, Table, estimate_cells

_INTERVAL = "Low and high bound the 95 % interval."
_POWER = {name: Column(label, "kW", 0) for name, label in POWER_PARTS.items()} | {
    "expected_kw": Column("Expected", "kW", 0),
    "actual_kw": Column("Actual", "kW", 0),
    "steady_hours": Column("Steady", "h", 0),
}
_DAILY = {
    "date": Column("Date"),
    "hours": Column("Weighted steady hours", digits=1),
    "added_power_pct": Column("Added power", "%", 2),
    "speed_loss_pct": Column("Speed lost", "%", 2),
    "trend_pct": Column("Trend", "%", 2),
    "low": Column("Low", "%", 2),
    "high": Column("High", "%", 2),
    "excess_fuel_t": Column("Excess fuel", "t", 2),
    "excess_co2_t": Column("Excess CO₂", "t", 2),
}


def events(hull: HullCondition) -> Table:
    columns = [Column("Event"), Column("Date"), Column("Source"), *_with_interval("Effect", "points"), Column("Remark")]
    rows: list[list[Cell]] = [
        [EVENT_KINDS[each.kind], each.date, each.source.capitalize(), *estimate_cells(each.effect_pct), each.remark]
        for each in hull.events
    ]
    note = "The change in added power: negative is a gain. A detected event is a step that nobody logged."
    return Table("Events and their effect", columns, rows, note=note)


def fouling_rates(hull: HullCondition) -> Table:
    columns = [
        *(Column("From"), Column("To"), Column("At sea", "days", 0)),
        *(Column("At first", "%", 1), Column("At last", "%", 1)),
        *_with_interval("Rate", "points a year"),
    ]
    rows: list[list[Cell]] = [
        [each.start, each.end, each.sea_days, each.start_pct, each.end_pct, *estimate_cells(each.rate)]
        for each in hull.intervals
    ]
    note = f"Added power, and how fast it grew. A short interval has no rate. {_INTERVAL}"
    return Table("Fouling between events", columns, rows, note=note)


def idle_spells(hull: HullCondition) -> Table:
    rows: list[list[Cell]] = [
        [spell.start, spell.end, spell.days, "Lay idle" if spell.recorded else "No records"]
        for spell in hull.idle_spells
    ]
    return Table("Idle spells and gaps", [Column("From"), Column("To"), Column("Days", digits=0), Column("What")], rows)


def indicators(hull: HullCondition) -> Table:
    columns = [Column("Indicator"), *_with_interval("Change in speed", "points")]
    columns += [Column("Reference period"), Column("Evaluation period"), Column("Remark")]
    rows: list[list[Cell]] = [
        [each.label, *estimate_cells(each.change_pct), _period(each.reference), _period(each.evaluation), each.remark]
        for each in hull.speed_loss.indicators
    ]
    note = "Mean speed at the same power in one period, less that in another. Negative is speed lost."
    return Table("Indicators that follow ISO 19030", columns, rows, note=note)


def reference_conditions(hull: HullCondition) -> Table:
    measure = hull.speed_loss
    hours = {"Used": measure.hours} | {f"Left out: {why.lower()}": h for why, h in measure.removed_hours.items()}
    rows: list[list[Cell]] = [[label, amount, 100 * amount / hull.hours] for label, amount in hours.items()]
    columns = [Column("Steady records"), Column("Hours", digits=0), Column("Share", "%", 1)]
    return Table("Reference conditions", columns, rows)


def costs(verdict: DetailedVerdict) -> Table:
    daily, currency = verdict.condition.daily, verdict.prices.currency
    periods = {str(year): (date(year, 1, 1), date(year, 12, 31)) for year in daily["date"].dt.year.unique()}
    rows: list[list[Cell]] = [
        [label, excess.fuel_t.value, excess.co2_t.value, *estimate_cells(excess.cost)]
        for label, days in (periods | {"So far": (date.min, date.max)}).items()
        for excess in [economics.excess_in_period(daily, verdict.cost_per_t, *days)]
    ]
    columns = [Column("Period"), Column("Excess fuel", "t", 0), Column("CO₂", "t", 0)]
    return Table("Cost of fouling", [*columns, *_with_interval("Cost", currency, 0)], rows[:-1], rows[-1], _INTERVAL)


def months(hull: HullCondition) -> Table:
    frame = hull.months.assign(month=hull.months["month"].dt.strftime("%Y-%m"))
    return _latest_first("Power by month", frame, {"month": Column("Month"), **_POWER})


def passages(hull: HullCondition) -> Table:
    columns = {
        "start": Column("Left"),
        "end": Column("Arrived"),
        "distance_nm": Column("Distance", "nm", 0),
        "speed_kn": Column("Speed", "kn", 1),
        "draft_m": Column("Draft", "m", 1),
        "fuel_t": Column("Fuel", "t", 1),
        "expected_fuel_t": Column("Expected fuel", "t", 1),
        "over_pct": Column("Over expected", "%", 1),
    }
    frame = hull.passages.assign(over_pct=100 * (hull.passages["actual_kw"] / hull.passages["expected_kw"] - 1))
    return _latest_first("Sea passages", frame, columns | _POWER)


def added_power_by_day(hull: HullCondition) -> Table:
    return _latest_first("Added power by day", hull.daily, _DAILY)


def speed_loss_by_day(hull: HullCondition) -> Table:
    return _latest_first("Speed loss by day", hull.speed_loss.daily, _DAILY)


def _latest_first(title: str, frame: pd.DataFrame, columns: dict[str, Column]) -> Table:
    frame = frame.filter(list(columns))[::-1]
    frame = frame.assign(**{name: frame[name].dt.date for name in frame.select_dtypes("datetimetz")})
    return Table(
        title, [columns[name] for name in frame], frame.astype(object).where(frame.notna(), None).values.tolist()
    )


def _with_interval(name: str, unit: str, digits: int = 1) -> list[Column]:
    return [Column(title, unit, digits) for title in (name, "Low", "High")]


def _period(days: tuple[date, date] | None) -> str:
    return " to ".join(map(day_text, days or ()))
