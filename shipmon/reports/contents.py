"""What the fleet report and the vessel report say: conclusions, then evidence, then coverage and method."""

from collections.abc import Iterable
from itertools import groupby

from shipmon.charts import emissions as ship_charts
from shipmon.charts import fleet as fleet_charts
from shipmon.charts import hull as hull_charts
from shipmon.fleet.alerts import KINDS
from shipmon.fleet.comparison import Fleet
from shipmon.fleet.performance import VesselPerformance
from shipmon.formatting import count_text, day_text
from shipmon.reports.benchmark import model_sections
from shipmon.reports.document import Block, Document, Figures, Points, Section, Text
from shipmon.services.fleet import VesselReportData
from shipmon.vessel import SHIP_TYPES
from shipmon.views import carbon, conclusions, fleet_tables, hull_tables, ship_tables
from shipmon.views import hull as hull_views
from shipmon.views.methods import METHOD, prices_text
from shipmon.views.tables import Table

MOST_OF_A_KIND = 5
MOST_FINDINGS = 8


def fleet_report(fleet: Fleet, selection: str = "") -> Document:
    """`selection` names the part of the fleet, if it is not the whole."""
    urgent, others = [], []
    for kind, items in groupby(fleet.attention, lambda item: item.kind):
        actions = [(f"{KINDS[kind]} · {item.vessel.title}", item.message) for item in items]
        urgent += actions[:MOST_OF_A_KIND]
        others += actions[MOST_OF_A_KIND:]
    notes = [(ship.vessel.title, " ".join(said)) for ship in fleet.ships if (said := _notes(ship))]
    sections = [
        _section(
            "Conclusions",
            Text(conclusions.fleet_headline(fleet), lead=True),
            Figures(fleet_tables.figures(fleet)),
            _period_points(fleet, conclusions.fleet_ratings(fleet)),
        ),
        _section(
            "What needs attention",
            Points(urgent),
            Text(f"The last section lists {len(others)} more.") if others else None,
        ),
        _section("Hulls", fleet_charts.hull_costs(fleet), fleet_tables.hulls(fleet), fleet_tables.inspections(fleet)),
        _section("Fuel and cost", fleet_charts.monthly_cost(fleet), fleet_tables.ships(fleet)),
        _section("The year's bill", carbon.bills(fleet), carbon.fueleu_balances(fleet)),
        _section("Carbon intensity", fleet_tables.ratings(fleet)),
        _section("Data behind this report", fleet_tables.data_coverage(fleet), Points(notes)),
        _section("Assumptions and method", Points([("Prices", prices_text(fleet.prices)), *METHOD])),
        _section("What else needs attention", Points(others)),
    ]
    subtitle = f"{fleet.period.label} · {count_text(len(fleet.ships), 'ship')}"
    sheets = [fleet_tables.months(fleet), fleet_tables.attention(fleet), fleet_tables.particulars(fleet)]
    return _document("Fleet report", selection or "Fleet performance", subtitle, fleet, sections, sheets)


def vessel_report(data: VesselReportData) -> Document:
    fleet, hull = data.fleet, data.hull
    ship, vessel = fleet.ships[0], fleet.ships[0].vessel
    as_of = f"The hull is judged as of {day_text(ship.hull.as_of)}." if ship.hull else ""
    faults, more = data.findings[:MOST_FINDINGS], len(data.findings) - MOST_FINDINGS
    sections = [
        _section(
            "Conclusions",
            Text(hull_views.headline(ship.verdict), lead=True),
            Figures(fleet_tables.figures(fleet)),
            _period_points(fleet, f"{conclusions.ship_rating(ship)} {conclusions.ship_heading(ship)}".strip()),
            Points([(KINDS[item.kind], item.message) for item in fleet.attention if item.kind != "clean_now"]),
        ),
        _section(
            "Hull and propeller",
            hull_charts.added_power(hull),
            Text(" ".join([as_of, *ship.advice.reasoning])) if ship.hull else None,
            _text(conclusions.power_shares(hull, fleet.period)),
            Text("What could make the verdict wrong, beyond its interval:") if hull.caveats else None,
            _points(hull.caveats),
            hull_tables.fouling_rates(hull),
            hull_tables.events(hull),
            hull_tables.witnesses(hull),
            hull_tables.indicators(hull),
        ),
        *(model_sections(data.analysis) if data.analysis else ()),
        _section("Fuel and cost", fleet_charts.monthly_cost(fleet), fleet_tables.months(fleet)),
        _section(
            "Emissions",
            ship_charts.running_cii(ship),
            ship_tables.scenarios(ship),
            ship_tables.years(ship),
            ship_tables.fuels(ship),
        ),
        _section(
            "The year's bill", carbon.bills(fleet), carbon.allowances_by_year(ship), carbon.fueleu_balances(fleet)
        ),
        _section(
            "Data behind this report",
            fleet_tables.data_coverage(fleet),
            _points([*_notes(ship), *faults, f"The sensor checks have {more} more findings." if more > 0 else ""]),
        ),
        _section(
            "Assumptions and method",
            Points([("Prices", prices_text(fleet.prices)), *METHOD]),
            _points([*ship.summary.ledger.assumptions, *hull.assumptions]),
        ),
    ]
    about = [
        fleet.period.label,
        SHIP_TYPES.get(vessel.type or ""),
        vessel.dwt_t and f"{vessel.dwt_t:,.0f} dwt",
        vessel.imo and f"IMO {vessel.imo}",
    ]
    subtitle = " · ".join(str(part) for part in about if part)
    sheets = [fleet_tables.hulls(fleet), ship_tables.days(ship), fleet_tables.particulars(fleet)]
    return _document("Vessel report", vessel.title, subtitle, fleet, sections, sheets)


def _document(
    kind: str, title: str, subtitle: str, fleet: Fleet, sections: list[Section], sheets: list[Table]
) -> Document:
    simulated = sum(ship.vessel.simulated for ship in fleet.ships)
    which = "Its figures" if simulated == len(fleet.ships) else f"The figures of {count_text(simulated, 'ship')}"
    stale = sum(ship.out_of_date for ship in fleet.ships)
    warnings = [
        simulated and f"This report holds simulated data. {which} describe no real ship.",
        stale and f"The figures of {count_text(stale, 'ship')} are out of date or missing.",
    ]
    warning = " ".join(str(each) for each in warnings if each)
    footer = f"{kind} · {title} · {fleet.period.label} · made with shipmon on {day_text(fleet.today)}"
    filled = [section for section in sections if section.blocks]
    return Document(kind, title, subtitle, footer, filled, [sheet for sheet in sheets if sheet.rows], warning)


def _section(title: str, *blocks: Block | None) -> Section:
    """A section of those blocks that have anything in them."""
    return Section(title, [block for block in blocks if block and getattr(block, "rows", getattr(block, "items", 1))])


def _text(sentence: str) -> Text | None:
    return Text(sentence) if sentence else None


def _points(sentences: Iterable[str]) -> Points:
    return Points([("", sentence) for sentence in dict.fromkeys(sentences) if sentence])


def _period_points(fleet: Fleet, rating: str) -> Points:
    fouling, bill = conclusions.fouling_loss(fleet), [carbon.allowances_sentence(fleet), carbon.fueleu_sentence(fleet)]
    return _points([fouling, rating, *bill, conclusions.comparison(fleet)])


def _notes(ship: VesselPerformance) -> list[str]:
    if ship.out_of_date:
        return [f"Its figures are {'out of date' if ship.last_day else 'missing'}. {ship.failure}".strip()]
    return [
        *conclusions.ship_caveats(ship),
        *([] if ship.hull else [f"No verdict on the hull. {ship.advice.reasoning[0]}"]),
    ]
