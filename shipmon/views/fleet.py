"""What `shipmon fleet` gives scripts."""

from dataclasses import asdict
from typing import Any

from shipmon.emissions.cii import Cii
from shipmon.fleet import coverage
from shipmon.fleet.comparison import Fleet
from shipmon.fleet.performance import VesselPerformance
from shipmon.fleet.totals import PeriodTotals
from shipmon.views import carbon, conclusions


def fleet_payload(fleet: Fleet) -> dict[str, Any]:
    verdict = fleet.has_hull_verdict
    return {
        "period": asdict(fleet.period),
        "currency": fleet.prices.currency,
        "simulated": any(ship.vessel.simulated for ship in fleet.ships),
        "totals": {
            **_totals(fleet.now, verdict),
            "covered_pct": fleet.covered_pct,
            "hull_cost_per_day": fleet.hull_cost_per_day.value if verdict else None,
        },
        "before": {
            **asdict(fleet.period.before()),
            **_totals(fleet.before, verdict),
            "covered_pct": fleet.covered_before_pct,
        },
        "fueleu": {
            "year": fleet.period.end.year,
            "pooled_balance_t": fleet.pooled_balance_t,
            "penalty_eur": sum(ship.bill.fueleu.penalty_eur or 0.0 for ship in fleet.ships),
            "allocation": fleet.settings.fueleu.allocation,
        },
        "last_week": [
            {"name": item.vessel.name, "kind": item.kind, "message": item.message} for item in fleet.last_week
        ],
        "vessels": [_ship(ship) for ship in fleet.ships],
        "attention": [
            {"name": item.vessel.name, "kind": item.kind, "message": item.message} for item in fleet.attention
        ],
    }


def _totals(totals: PeriodTotals, has_verdict: bool) -> dict[str, float | None]:
    burnt: tuple[str, ...] = ("fuel_t", "co2_t", "distance_nm", "fuel_cost", "allowances_t", "carbon_cost")
    burnt += ("uk_allowances_t", "uk_carbon_cost", "guessed_ports_t", "on_share_t", "scope_unknown_t")
    lost = ("fouling_fuel_t", "fouling_co2_t", "fouling_cost")
    return {key: getattr(totals, key) if has_verdict or key in burnt else None for key in burnt + lost}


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
        "uncertain": hull and hull.uncertain,
        "clean_known": hull and hull.clean_known,
        "probability": ship.advice.probability,
        "inspection_value": ship.advice.inspection_value,
        **_totals(ship.now, hull is not None),
        "fuel_by_type_t": ship.totals.by_fuel_t,
        "covered_pct": ship.covered_pct,
        "aux_fuel_covered_pct": coverage.aux_pct(ship.totals),
        "fuel_from_power_pct": coverage.estimated_pct(ship.totals),
        "last_record": ship.last_day,
        "cii": {
            **_rating(cii),
            "unit": cii.unit,
            "boundaries": cii.limits,
            "basis": conclusions.rating_basis(cii),
            "uncorrected": cii.uncorrected or cii.attained,
            "on_fixed_capacity": cii.on_fixed_capacity,
            "in_question": ship.year.is_in_question,
            "co2_t": ship.year.totals.rated_co2_t,
            "distance_nm": ship.year.totals.rated_nm,
            "year_covered_pct": ship.year.covered_pct,
            "partial_year": ship.year.is_partial,
            "projected": ship.projected and _rating(ship.projected),
        },
        "fueleu": carbon.fueleu_payload(ship.bill.fueleu, ship.settings.fueleu.allocation),
        "projected_year": carbon.projected_bill_payload(ship.bill.projected),
        "scenarios": {key: [_rating(case.this_year), _rating(case.next_year)] for key, case in ship.scenarios.items()},
        "assumptions": [*conclusions.ship_caveats(ship), *ship.summary.ledger.assumptions],
        "out_of_date": ship.out_of_date,
        "error": ship.problem or None,
    }


def _rating(cii: Cii) -> dict[str, Any]:
    interval = dict(zip(("low", "high"), cii.interval or (None, None), strict=True))
    return {"year": cii.year, "attained": cii.attained, "required": cii.required, "rating": cii.rating, **interval}
