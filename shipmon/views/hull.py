"""What `shipmon hull` gives scripts."""

from dataclasses import asdict
from typing import Any

from shipmon.hull import economics
from shipmon.hull.results import HullCondition
from shipmon.stats.estimate import Estimate
from shipmon.workspace.snapshot import VesselSnapshot

_CURRENT_KEYS = ("added_power_pct", "low", "high", "speed_loss_pct", "as_of", "uncertain")


def _flat(key: str, estimate: Estimate | None) -> dict[str, float | None]:
    values = (estimate.value, estimate.low, estimate.high) if estimate else (None, None, None)
    return dict(zip((key, "low", "high"), values, strict=True))


def hull_payload(ship: VesselSnapshot, condition: HullCondition, advice: economics.Advice) -> dict[str, Any]:
    current, prices = condition.current, ship.settings.prices
    return {
        "vessel": ship.vessel.name,
        "simulated": ship.vessel.simulated,
        "headline": economics.headline(current, advice),
        "current": {key: getattr(current, key, None) for key in _CURRENT_KEYS},
        "baseline": {key: getattr(condition.baseline, key, None) for key in ("kind", "description", "start", "end")},
        "intervals": condition.intervals,
        "events": [
            {"date": event.date, "kind": event.kind, "source": event.source}
            | _flat("effect_pct", event.effect_pct)
            | {"remark": event.remark, "note": event.note}
            for event in condition.events
        ],
        "idle_spells": condition.idle_spells,
        "indicators": {
            indicator.id: _flat("change_pct", indicator.change_pct)
            | {"reference": indicator.reference, "evaluation": indicator.evaluation, "remark": indicator.remark}
            for indicator in condition.speed_loss.indicators
        },
        "advice": asdict(advice),
        "currency": prices.currency,
        "excess_per_sea_day": current and economics.excess_per_sea_day(current, prices),
        "excess_so_far": current and economics.excess_in_period(condition.daily, prices),
        "outlook": condition.outlook,
        "months": condition.months,
        "passages": condition.passages,
        "doubts": condition.doubts,
        "assumptions": condition.assumptions,
    }
