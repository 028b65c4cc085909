"""The tables about one hull, for its page, its command and its report."""

from collections.abc import Iterable
from datetime import date

import pandas as pd

from shipmon.formatting import day_text, probability_text, rounded, span_text
from shipmon.history import EVENT_KINDS
from shipmon.hull import economics
from shipmon.hull.results import POWER_PARTS, WITNESSES, HullCondition, HullStatus
from shipmon.hull.verdict import DetailedVerdict, HullVerdict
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


def witnesses(hull: HullCondition) -> Table:
    """A row for each step that needed a cause, and one for the whole change since the baseline."""
    seen = [(f"Step of {day_text(event.date)}", event.witnesses) for event in hull.events if event.witnesses]
    if hull.witnesses:
        own = hull.baseline and hull.baseline.start
        seen.append(("Since the baseline" if own else "Since its own clean or first day", hull.witnesses))
    names = [name for name in WITNESSES if any(name in changes for _, changes in seen)]
    rows: list[list[Cell]] = [
        [label, *(span_text(changes[name], signed=True) if name in changes else None for name in names)]
        for label, changes in seen
    ]
    note = (
        "Fouling raises power and rpm at a speed, and leaves fuel per kWh and the log against GPS as they were. "
        "A meter or a shaft generator raises power at an rpm and leaves rpm at a speed."
    )
    return Table("What each instrument saw", [Column("When"), *(Column(WITNESSES[n]) for n in names)], rows, note=note)


def inspection_ranking(verdicts: Iterable[HullVerdict]) -> Table:
    """The ships that a diver should look at, those with most to gain first."""
    due = sorted((each for each in verdicts if each.advice.inspection_value), key=lambda each: -_at_stake(each))
    columns = [Column("Vessel"), Column("At stake", due[0].prices.currency if due else "", 0)]
    columns += [Column("Chance that cleaning pays"), Column("Added power"), Column("Why it is open")]
    rows: list[list[Cell]] = [
        [
            *(each.vessel.title, float(f"{_at_stake(each):.2g}"), probability_text(each.advice.probability or 0.0)),
            *(span_text(each.current.added, signed=True), _why_open(each.current)),
        ]
        for each in due
        if each.current
    ]
    note = "At stake is the gain to expect, within the payback target, from looking and cleaning only where it pays."
    return Table("Which hulls to inspect first", columns, rows, note=note)


def _at_stake(verdict: HullVerdict) -> float:
    return verdict.advice.inspection_value or 0.0


def _why_open(current: HullStatus) -> str:
    if not current.clean_known:
        return "Clean is not known"
    if current.rival_lower_pct or current.rival_higher_pct:
        return "The records allow other readings"
    return "The range is wide" if current.low <= current.added_power_pct / 3 else "See its caveats"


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
        [label, excess.fuel_t.value, excess.co2_t.value, *estimate_cells(rounded(excess.cost))]
        for label, days in (periods | {"So far": (date.min, date.max)}).items()
        for excess in [economics.excess_in_period(daily, *days)]
    ]
    columns = [Column("Period"), Column("Excess fuel", "t", 0), Column("CO₂", "t", 0)]
    return Table("Cost of fouling", [*columns, *_with_interval("Cost", currency, 0)], rows[:-1], rows[-1], _INTERVAL)


def months(hull: HullCondition) -> Table:
    frame = hull.months.assign(month=hull.months["month"].dt.strftime("%Y-%m"))
    return _latest_first("Power by month", frame, {"month": Column("Month"), **_POWER})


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
