"""What `shipmon fleet` gives scripts."""

from dataclasses import asdict
from typing import Any

from shipmon.emissions.cii import Cii
from shipmon.fleet import coverage
from shipmon.fleet.comparison import Fleet
from shipmon.fleet.performance import VesselPerformance
from shipmon.fleet.totals import PeriodTotals


def fleet_payload(fleet: Fleet) -> dict[str, Any]:
    verdict = fleet.has_hull_verdict
    return {
        "period": asdict(fleet.period),
        "currency": fleet.prices.currency,
        "simulated": any(ship.vessel.simulated for ship in fleet.ships),
        "totals": {
            **_account(fleet.now, verdict),
            "covered_pct": fleet.covered_pct,
            "hull_cost_per_day": fleet.hull_cost_per_day.value if verdict else None,
        },
        "before": {
            **asdict(fleet.period.before()),
            **_account(fleet.before, verdict),
            "covered_pct": fleet.covered_before_pct,
        },
        "vessels": [_ship(ship) for ship in fleet.ships],
        "attention": [
            {"name": item.vessel.name, "kind": item.kind, "message": item.message} for item in fleet.attention
        ],
    }


def _account(account: PeriodTotals, has_verdict: bool) -> dict[str, float | None]:
    burnt = ("fuel_t", "co2_t", "distance_nm", "fuel_cost", "allowances_t", "carbon_cost")
    lost = ("fouling_fuel_t", "fouling_co2_t", "fouling_cost")
    return {key: getattr(account, key) if has_verdict or key in burnt else None for key in burnt + lost}


def _ship(ship: VesselPerformance) -> dict[str, Any]:
    hull, cii = ship.hull, ship.year.cii
    return {
        "name": ship.vessel.name,
        "simulated": ship.vessel.simulated,
        "added_power_pct": hull and hull.added_power_pct,
        "low": hull and hull.low,
        "high": hull and hull.high,
        "hull_cost_per_day": ship.hull_cost_per_day and ship.hull_cost_per_day.value,
        "advice": ship.advice.action,
        **_account(ship.now, hull is not None),
        "fuel_by_type_t": ship.totals.by_fuel_t,
        "covered_pct": ship.covered_pct,
        "aux_fuel_covered_pct": coverage.aux_pct(ship.totals),
        "fuel_from_power_pct": coverage.estimated_pct(ship.totals),
        "last_record": ship.last_day,
        "cii": {
            **_rating(cii),
            "unit": cii.unit,
            "boundaries": cii.limits,
            "basis": "indicative and uncorrected",
            "co2_t": ship.year.totals.rated_co2_t,
            "distance_nm": ship.year.totals.rated_nm,
            "year_covered_pct": ship.year.covered_pct,
            "partial_year": ship.year.is_partial,
            "projected": ship.projected and _rating(ship.projected),
        },
        "scenarios": {key: [_rating(case.this_year), _rating(case.next_year)] for key, case in ship.scenarios.items()},
        "assumptions": [*coverage.caveats(ship), *ship.summary.ledger.assumptions],
        "out_of_date": ship.out_of_date,
        "error": ship.problem or None,
    }


def _rating(cii: Cii) -> dict[str, Any]:
    return {"year": cii.year, "attained": cii.attained, "required": cii.required, "rating": cii.rating}
