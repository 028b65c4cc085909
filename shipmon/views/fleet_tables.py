"""The figures and tables about a fleet, for its page, its reports and the command line."""

from shipmon.fleet import coverage
from shipmon.fleet.alerts import KINDS
from shipmon.fleet.changes import CHANGE_KINDS
from shipmon.fleet.comparison import Fleet, PeriodChange
from shipmon.fleet.performance import RatedYear
from shipmon.fleet.totals import PeriodTotals
from shipmon.formatting import amount_text, rounded
from shipmon.stats.estimate import Estimate
from shipmon.vessel import SHIP_TYPES
from shipmon.views.carbon import carbon_cell
from shipmon.views.conclusions import letter, missing_fuel, rating_range, share_of_year
from shipmon.views.hull_tables import inspection_ranking
from shipmon.views.tables import Cell, Column, KeyFigure, Table, estimate_cells

SHIP = Column("Ship")
INDICATIVE = (
    "Ratings are indicative. IMO's corrections and voyage exclusions are applied only where their data is given."
)
OR_WORSE = '"Or worse": the records lack auxiliary fuel or the time in port, and the CII counts both.'


def rating_text(year: RatedYear) -> str:
    """The letter, which never goes without a word on what weakens it."""
    remarks = [f"{share_of_year(year)} of year"] * year.is_partial + ["in question"] * year.is_in_question
    rated = letter(year.cii.rating, year)
    return f"{rated} ({', '.join(remarks)})" if rated and remarks else rated


def figures(fleet: Fleet) -> list[KeyFigure]:
    def figure(key: str, name: str, unit: str, *, known: bool = True) -> KeyFigure:
        if not known or not (fleet.now.covered_h or getattr(fleet.now, key)):
            return KeyFigure(name, unit, None)
        before = getattr(fleet.before, key) if fleet.before.covered_h else None
        interval = (fleet.now.fouling_cost_low, fleet.now.fouling_cost_high) if key == "fouling_cost" else None
        # A change in an estimate would look exact, and its interval is not known.
        change = "" if interval else _change_text(fleet.change(key))
        return KeyFigure(name, unit, getattr(fleet.now, key), before, change, key == "distance_nm", interval)

    currency = fleet.prices.currency
    return [
        figure("fuel_t", "Fuel", "t"),
        figure("co2_t", "CO₂", "t"),
        figure("distance_nm", "Distance", "nm"),
        figure("cost", "Fuel and carbon" if fleet.now.allowance_cost else "Fuel cost", currency),
        figure("fouling_cost", "Lost to fouling", currency, known=fleet.has_hull_verdict),
    ]


def _change_text(change: PeriodChange | None) -> str:
    return f"{change.pct:+z.1f} %{' (daily mean)' if change.per_day else ''}" if change else ""


def _totals_columns(currency: str) -> list[Column]:
    return [
        Column("Fuel", "t", 0),
        Column("CO₂", "t", 0),
        Column("Distance", "nm", 0),
        Column("Fuel cost", currency, 0),
        Column("Allowances", currency, 0),
        Column("Lost to fouling", currency, 0),
    ]


def _totals_cells(totals: PeriodTotals, has_verdict: bool) -> list[Cell]:
    burnt: list[Cell] = [
        totals.fuel_t,
        totals.co2_t,
        totals.distance_nm,
        totals.fuel_cost,
        carbon_cell(totals, totals.allowance_cost),
    ]
    cells = [*burnt, totals.fouling_cost if has_verdict else None]
    return cells if totals.covered_h or any(cells) else [None] * len(cells)


def ships(fleet: Fleet) -> Table:
    rows = [[ship.vessel.title, *_totals_cells(ship.now, bool(ship.hull))] for ship in fleet.ships]
    note = "What is lost to fouling is a part of the other two costs, and is known only for hulls with a verdict."
    if (now := fleet.now).fouling_cost:
        lost = Estimate(now.fouling_cost, now.fouling_cost_low, now.fouling_cost_high)
        note += f" It is far less exact than its digits: {amount_text(lost, fleet.prices.currency)} in all."
    total = ["Total", *_totals_cells(fleet.now, fleet.has_hull_verdict)]
    return Table("Fuel and cost by ship", [SHIP, *_totals_columns(fleet.prices.currency)], rows, total, note)


def months(fleet: Fleet) -> Table:
    verdict = fleet.has_hull_verdict
    rows = [[f"{month.start:%b %Y}", *_totals_cells(totals, verdict)] for month, totals in fleet.months]
    columns = [Column("Month"), *_totals_columns(fleet.prices.currency)]
    return Table("Fuel and cost by month", columns, rows, ["Total", *_totals_cells(fleet.now, verdict)])


def hulls(fleet: Fleet) -> Table:
    columns = [
        SHIP,
        Column("Added power", "%", 1),
        Column("Low", "%", 1),
        Column("High", "%", 1),
        Column("Trend", "%/year", 1),
        Column("Cost", f"{fleet.prices.currency}/day", 0),
        Column("Payback", "days", 0),
        Column("Advice"),
    ]
    rows = [
        [
            ship.vessel.title + " *" * bool(ship.hull and not ship.hull.clean_known),
            *estimate_cells(ship.hull.added if ship.hull else None),
            estimate_cells(ship.hull.rate_pct_per_year if ship.hull else None)[0],
            rounded(ship.hull_cost_per_day).value if ship.hull_cost_per_day else None,
            ship.advice.payback_days,
            ship.advice.label,
        ]
        for ship in fleet.ships
    ]
    note = "As of each ship's latest records. Low and high bound the 95 % interval; days include time in port."
    if any(ship.hull and not ship.hull.clean_known for ship in fleet.ships):
        note += " * Clean is not known: the figures are only the change since the records began."
    return Table("Hulls ranked by cost per day", columns, rows, note=note)


def inspections(fleet: Fleet) -> Table:
    return inspection_ranking(ship.verdict for ship in fleet.ships)


def ratings(fleet: Fleet) -> Table:
    year = fleet.period.end.year
    columns = [
        SHIP,
        Column("Attained", digits=2),
        Column("Uncorrected", digits=2),
        Column("Required", digits=2),
        Column("Rating", is_rating=True),
        Column("Year covered", "%", 0),
        Column("Heading for", str(year), is_rating=True),
        Column("Heading for", str(year + 1), is_rating=True),
    ]
    rows: list[list[Cell]] = [
        [
            ship.vessel.title,
            ship.year.cii.attained,
            ship.year.cii.uncorrected or ship.year.cii.attained,
            ship.year.cii.required,
            ship.year.cii.rating
            and letter(ship.year.cii.rating, ship.year) + " (in question)" * ship.year.is_in_question,
            int(ship.year.covered_pct),
            rating_range(ship.projected, ship.year) if ship.projected else None,
            rating_range(ship.projected_next, ship.year) if ship.projected_next else None,
        ]
        for ship in fleet.ships
    ]
    note = f"In g CO₂ per nautical mile and tonne of deadweight (or GT), on the share of the year shown. {INDICATIVE}"
    if any(missing_fuel(ship.year) for ship in fleet.ships):
        note += f" {OR_WORSE}"
    if disputed := [ship.vessel.title for ship in fleet.ships if ship.year.cii.on_fixed_capacity]:
        note += f" Calculators disagree on the capacity to use for {', '.join(disputed)}."
    return Table(f"Carbon intensity (CII) in {year}", columns, rows, note=note)


def data_coverage(fleet: Fleet) -> Table:
    columns = [
        SHIP,
        Column("Last record"),
        Column("Period covered", "%", 0),
        Column("With auxiliary fuel", "%", 0),
        Column("Fuel from power", "%", 0),
    ]
    rows: list[list[Cell]] = [
        [ship.vessel.title, ship.last_day, ship.covered_pct]
        + ([coverage.aux_pct(ship.totals), coverage.estimated_pct(ship.totals)] if ship.totals.fuel_t else [None, None])
        for ship in fleet.ships
    ]
    note = (
        "An hour is covered when its fuel and its distance are both known; nothing is added for the others. "
        "Without auxiliary fuel, the true CO₂ and CII are higher than shown."
    )
    return Table("Data coverage", columns, rows, note=note)


def attention(fleet: Fleet) -> Table:
    rows: list[list[Cell]] = [[item.vessel.title, KINDS[item.kind], item.message] for item in fleet.attention]
    return Table("Needs attention", [SHIP, Column("Kind"), Column("What")], rows)


def last_week(fleet: Fleet) -> Table:
    rows: list[list[Cell]] = [[item.vessel.title, CHANGE_KINDS[item.kind], item.message] for item in fleet.last_week]
    return Table("In the last week", [SHIP, Column("Kind"), Column("What")], rows)


def particulars(fleet: Fleet) -> Table:
    columns = [SHIP, Column("IMO"), Column("Type"), Column("Group"), Column("Deadweight", "t", 0), Column("GT", "", 0)]
    vessels = [ship.vessel for ship in fleet.ships]
    rows: list[list[Cell]] = [[v.title, v.imo, SHIP_TYPES.get(v.type or ""), v.group, v.dwt_t, v.gt] for v in vessels]
    return Table("Particulars", columns, rows)
