"""The tables about one ship, for the emissions page and its report."""

from datetime import date

from shipmon.emissions.cii import Cii
from shipmon.emissions.outlook import SCENARIOS, pattern_period
from shipmon.fleet.performance import VesselPerformance
from shipmon.periods import Period
from shipmon.views.conclusions import letter, missing_fuel, rating_range
from shipmon.views.fleet_tables import INDICATIVE, OR_WORSE
from shipmon.views.tables import Cell, Column, Table

_FEW_GAPS = 0.9


def fuels(ship: VesselPerformance) -> Table:
    totals = ship.totals
    columns = [
        Column("Fuel type"),
        Column("Main engine", "t", 1),
        Column("Auxiliary", "t", 1),
        Column("Fuel", "t", 1),
        Column("Factor", "t CO₂/t", 3),
        Column("CO₂", "t", 1),
    ]
    rows: list[list[Cell]] = [
        [fuel.label, totals.main_t.get(key), totals.aux_t.get(key), burnt, fuel.co2_t_per_t, burnt * fuel.co2_t_per_t]
        for key, fuel in totals.fuels.items()
        if (burnt := totals.by_fuel_t.get(key))
    ]
    main_t, aux_t = sum(totals.main_t.values()), sum(totals.aux_t.values()) if totals.aux_t else None
    return Table("CO₂ by fuel type", columns, rows, ["Total", main_t, aux_t, totals.fuel_t, None, totals.co2_t])


def years(ship: VesselPerformance) -> Table:
    """Every year with records, up to the end of the period."""
    columns = [
        Column("Year"),
        Column("Year covered", "%", 0),
        Column("CO₂", "t", 0),
        Column("Distance", "nm", 0),
        Column("Attained", digits=2),
        Column("Uncorrected", digits=2),
        Column("Required", digits=2),
        Column("Rating", is_rating=True),
    ]
    span, end = ship.summary.ledger.span, ship.period.end
    rated = [ship.rated(min(date(year, 12, 31), end)) for year in range((span or ship.period).start.year, end.year + 1)]
    rows: list[list[Cell]] = [
        [
            str(cii.year),
            int(year.covered_pct),
            sums.rated_co2_t,
            sums.rated_nm,
            cii.attained,
            cii.uncorrected or cii.attained,
            cii.required,
            letter(cii.rating, year) or None,
        ]
        for year in rated
        for cii, sums in [(year.cii, year.totals)]
        # The first report of January may reach some hours back into a year that has no record of its own.
        if sums.covered_h > (0 if cii.year == end.year else 24)
    ]
    note = f"In {ship.year.cii.unit}, from the records that have both fuel and distance. {INDICATIVE}"
    if any(map(missing_fuel, rated)):
        note += f" {OR_WORSE}"
    return Table("Carbon intensity (CII) by year", columns, rows, note=note)


def scenarios(ship: VesselPerformance) -> Table | None:
    """None for a ship that cannot be rated, and for a period that ends before the year of its last record."""
    as_now = ship.scenarios.get("as_now")
    if as_now is None or as_now.this_year.year > ship.period.end.year:
        return None
    if not (as_now.this_year.rating or as_now.next_year.rating):
        return None
    this, following = str(as_now.this_year.year), str(as_now.next_year.year)
    columns = [
        Column("Scenario"),
        *(column for year in (this, following) for column in _rating_columns(year)),
        Column("CO₂", f"t in {following}", 0),
        Column("Distance", f"nm in {following}", 0),
    ]
    rows: list[list[Cell]] = [
        [
            SCENARIOS[key],
            *(
                cell
                for cii in (case.this_year, case.next_year)
                for cell in (cii.attained, _interval_text(cii), _projected_rating(cii, ship))
            ),
            case.next_year_co2_t,
            case.next_year_nm,
        ]
        for key, case in ship.scenarios.items()
    ]
    note = (
        "From the last record on, the ship spends its days as in its latest twelve months and the hull fouls at its "
        f"present rate. A slower ship covers fewer miles, with fuel going as speed to the power "
        f"{ship.speed_exponent:.1f}. The requirement tightens each year. The range is a 95 % interval from how the "
        "ship's months have differed; a change of trade or speed is not in it."
    )
    if _has_gaps(ship):
        columns, rows = columns[:-2], [row[:-2] for row in rows]
        note += (
            " The year's CO₂ and distance are not projected, because the records have gaps that may be time in port."
        )
    return Table("What would change the rating", columns, rows, note=note)


def _projected_rating(cii: Cii, ship: VesselPerformance) -> str | None:
    """The bare letter, since its range stands beside it, unless the records lack fuel."""
    return (rating_range(cii, ship.year) or None) if missing_fuel(ship.year) else cii.rating


def _has_gaps(ship: VesselPerformance) -> bool:
    """Whether the months that a projection repeats are far from whole. Their ratio may hold, but not their sums."""
    ledger = ship.summary.ledger
    if ledger.span is None:
        return True
    lately = pattern_period(ledger.span.end)
    lately = Period(max(lately.start, ledger.span.start), lately.end)
    return ledger.totals(lately).covered_h < _FEW_GAPS * lately.hours


def _rating_columns(year: str) -> list[Column]:
    return [Column("CII", year, 2), Column("Range", year), Column("Rating", year, is_rating=True)]


def _interval_text(cii: Cii) -> str:
    return f"{cii.interval[0]:.2f} to {cii.interval[1]:.2f}" if cii.interval else ""


def days(ship: VesselPerformance) -> Table:
    ledger = ship.summary.ledger
    columns = [Column("Day"), Column("Covered", "h", 1), Column("Distance", "nm", 1)]
    rows: list[list[Cell]] = [
        [day, sums.covered_h, sums.distance_nm, sums.fuel_t, sums.co2_t]
        for day in ledger.days[ledger.rows(ship.period)].tolist()
        for sums in [ledger.totals(Period(day, day))]
    ]
    return Table("Fuel by day", [*columns, Column("Fuel", "t", 2), Column("CO₂", "t", 2)], rows)
