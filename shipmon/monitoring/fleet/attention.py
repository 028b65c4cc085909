"""What somebody should act on, as of each ship's latest records."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from shipmon.monitoring.emissions.cii import POOR_RATINGS
from shipmon.monitoring.emissions.outlook import SCENARIOS
from shipmon.monitoring.fleet.standing import Standing
from shipmon.monitoring.hull.wording import count_text, day_text, payback_text, span_text
from shipmon.vessel import Vessel

STALE_AFTER_DAYS = 14
KINDS = {
    "clean_now": "Clean now",
    "cii": "CII at risk",
    "sensor": "Sensor fault",
    "failed": "Not worked out",
    "stale": "Stale data",
}
"""Most urgent first."""


@dataclass(frozen=True)
class Attention:
    vessel: Vessel
    kind: str
    message: str


def attention(ship: Standing, today: date) -> Iterator[Attention]:
    messages = {
        "clean_now": _cleaning(ship),
        "cii": _cii(ship),
        "sensor": _sensors(ship),
        "failed": ship.problem,
        "stale": _staleness(ship, today),
    }
    return (Attention(ship.vessel, kind, message) for kind, message in messages.items() if message)


def _cleaning(ship: Standing) -> str:
    if ship.advice.action != "clean_now" or not (ship.hull and ship.hull_cost_per_day):
        return ""
    return (
        f"The hull adds {span_text(ship.hull.added)} to power and {ship.hull_cost_per_day.value:,.0f} "
        f"{ship.prices.currency} a day; a cleaning {payback_text(ship.advice.payback_days)}."
    )


def _cii(ship: Standing) -> str:
    if not ship.scenarios:
        return ""
    this, following = ship.scenarios["as_now"].this_year, ship.scenarios["as_now"].next_year
    poor = [f"{cii.rating} in {cii.year}" for cii in (this, following) if cii.rating in POOR_RATINGS]
    if not poor:
        return ""
    heading = f"Heading for {' and '.join(poor)}."
    if following.rating not in POOR_RATINGS:
        return heading
    for key, scenario in ship.scenarios.items():
        if scenario.next_year.rating not in POOR_RATINGS:
            return f"{heading} {SCENARIOS[key]}, it would be {scenario.next_year.rating} in {following.year}."
    tried = "A cleaning and a knot less" if "cleaned" in ship.scenarios else "A knot less"
    return f"{heading} {tried} would not reach C."


def _sensors(ship: Standing) -> str:
    faults = ship.summary.faults or ()
    more = f" And {count_text(len(faults) - 1, 'more finding')}." if len(faults) > 1 else ""
    return faults[0] + more if faults else ""


def _staleness(ship: Standing, today: date) -> str:
    if ship.last_day is None:
        return "" if ship.out_of_date else "No records have been imported."
    days = (today - ship.last_day).days
    age = count_text(days, "day") if days < 730 else count_text(days // 365, "year")
    return f"The last record is of {day_text(ship.last_day)}, {age} ago." if days > STALE_AFTER_DAYS else ""
