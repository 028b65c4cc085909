"""What somebody should act on, as of each ship's latest records."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from shipmon.emissions.cii import POOR_RATINGS
from shipmon.fleet import coverage
from shipmon.fleet.performance import VesselPerformance
from shipmon.formatting import count_text, day_text, number_text, payback_text, probability_text, rounded, span_text
from shipmon.fuels import UNKNOWN_FUEL
from shipmon.vessel import Vessel

STALE_AFTER_DAYS = 14
KINDS = {
    "clean_now": "Clean now",
    "inspect": "Inspect",
    "cii": "CII at risk",
    "totals": "Check totals",
    "sensor": "Sensor fault",
    "failed": "Not worked out",
    "stale": "Stale data",
}
"""Most urgent first."""
_MEASURES = {"cleaned": "A cleaning", "knot_less": "A knot less", "cleaned_knot_less": "A cleaning and a knot less"}
_Words = tuple[str, str] | None
"""The matter in two or three words and in full, or None if there is none."""


@dataclass(frozen=True)
class Alert:
    vessel: Vessel
    kind: str
    brief: str
    message: str


def attention(ship: VesselPerformance, today: date) -> Iterator[Alert]:
    found = {
        "clean_now": _cleaning(ship),
        "inspect": _inspection(ship),
        "cii": _cii(ship),
        "totals": _totals(ship),
        "sensor": _sensors(ship),
        "failed": ("wholly" if ship.failure else "in part", ship.problem) if ship.problem else None,
        "stale": _staleness(ship, today),
    }
    return (Alert(ship.vessel, kind, *words) for kind, words in found.items() if words)


def _cleaning(ship: VesselPerformance) -> _Words:
    if ship.advice.action != "clean_now" or not (ship.hull and ship.hull_cost_per_day):
        return None
    cost = f"{number_text(rounded(ship.hull_cost_per_day).value)} {ship.prices.currency} a day"
    payback = payback_text(ship.advice.payback_days)
    message = f"The hull adds {span_text(ship.hull.added)} to power and costs {cost}; a cleaning {payback}."
    return cost, message


def _inspection(ship: VesselPerformance) -> _Words:
    if ship.advice.action != "inspect" or ship.hull is None:
        return None
    chance = probability_text(ship.advice.probability or 0.0)
    against = "" if ship.hull.clean_known else " since the records began, and clean is not known"
    change = span_text(ship.hull.added, signed=True)
    return f"power {change}", (
        f"Power has changed by {change}{against}. On the records alone, the chance that a cleaning pays is {chance}. "
        f"They may mislead, so a diver should look first. {ship.hull.notice}"
    ).strip()


def _cii(ship: VesselPerformance) -> _Words:
    if not ship.scenarios:
        return None
    this, following = ship.scenarios["as_now"].this_year, ship.scenarios["as_now"].next_year
    poor = [f"{cii.rating} in {cii.year}" for cii in (this, following) if cii.rating in POOR_RATINGS]
    if not poor:
        return None
    remedy = _remedy(ship) if following.rating in POOR_RATINGS else ""
    return poor[0], f"Heading for {' and '.join(poor)}. {remedy}".strip()


def _remedy(ship: VesselPerformance) -> str:
    for key, scenario in ship.scenarios.items():
        if scenario.next_year.rating not in POOR_RATINGS:
            return f"{_MEASURES[key]} would give {scenario.next_year.rating} in {scenario.next_year.year}."
    return f"{_MEASURES[list(ship.scenarios)[-1]]} would not reach C."


def _sensors(ship: VesselPerformance) -> _Words:
    if not ship.summary.faults:
        return None
    first, *others = ship.summary.faults
    also = f" Also: {'; '.join(dict.fromkeys(other.title for other in others))}." if others else ""
    return first.title, first.message + also


def _totals(ship: VesselPerformance) -> _Words:
    left_out = coverage.left_out_text(ship.summary.ledger.left_out_in(ship.period))
    said = [*left_out, *coverage.unknown_fuel_text(ship.totals.by_fuel_t.get(UNKNOWN_FUEL, 0.0))]
    return ("amounts left out" if left_out else "fuel of unknown type", " ".join(said)) if said else None


def _staleness(ship: VesselPerformance, today: date) -> _Words:
    if ship.last_day is None:
        return None if ship.out_of_date else ("no records", "No records have been imported.")
    days = (today - ship.last_day).days
    if days <= STALE_AFTER_DAYS:
        return None
    age = count_text(days, "day") if days < 730 else count_text(days // 365, "year")
    return f"no data for {age}", f"The last record is of {day_text(ship.last_day)}, {age} ago."
