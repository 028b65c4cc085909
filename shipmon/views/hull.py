"""The hull verdict as a sentence, as headline figures and as JSON."""

from dataclasses import asdict, dataclass
from typing import Any

from shipmon.formatting import MISSING, amount_parts, span_parts
from shipmon.hull import economics
from shipmon.hull.results import HullCondition
from shipmon.hull.verdict import DetailedVerdict, HullVerdict, judge_in_detail
from shipmon.stats.estimate import Estimate
from shipmon.workspace.snapshot import VesselSnapshot

_CURRENT_KEYS = ("added_power_pct", "low", "high", "speed_loss_pct", "as_of", "uncertain")


@dataclass(frozen=True)
class HullFigure:
    """A headline number as text, with the lines that qualify it."""

    name: str
    value: str
    details: tuple[str, ...]


def headline(verdict: HullVerdict) -> str:
    """The answer in one sentence, without the ship's name."""
    return economics.headline(verdict.current, verdict.advice)


def figures(verdict: DetailedVerdict) -> list[HullFigure]:
    current, condition, currency = verdict.current, verdict.condition, verdict.prices.currency
    if current is None:
        return []
    speed = HullFigure("Speed lost", f"{current.speed_loss_pct:z.1f} %", ("from power",))
    if measured := condition.speed_loss.current_pct:
        speed = _with_range(speed.name, measured, "%")
    return [
        _with_range("Added power", current.added, "%"),
        speed,
        _with_range("Fouling rate (points a year)", condition.intervals[-1].rate, ""),
        _priced(f"Cost a day at sea ({currency})", economics.excess_per_sea_day(current, verdict.cost_per_t), 1),
        _priced(f"Cost so far ({currency})", economics.excess_in_period(condition.daily, verdict.cost_per_t), 0),
    ]


def _with_range(name: str, estimate: Estimate | None, unit: str) -> HullFigure:
    if estimate is None:
        return HullFigure(name, MISSING, ("too soon to tell",))
    value, low, high = span_parts(estimate)
    return HullFigure(name, f"{value} {unit}".strip(), (f"range {low} to {high}",))


def _priced(name: str, excess: economics.Excess, digits: int) -> HullFigure:
    burnt = f"{excess.fuel_t.value:,.{digits}f} t fuel, {excess.co2_t.value:,.{digits}f} t CO₂"
    value, low, high = amount_parts(excess.cost)
    return HullFigure(name, value, (f"range {low} to {high}", burnt))


def _flat(key: str, estimate: Estimate | None) -> dict[str, float | None]:
    values = (estimate.value, estimate.low, estimate.high) if estimate else (None, None, None)
    return dict(zip((key, "low", "high"), values, strict=True))


def hull_payload(ship: VesselSnapshot, condition: HullCondition, advice: economics.Advice) -> dict[str, Any]:
    prices = ship.settings.prices
    return verdict_payload(judge_in_detail(condition, ship.vessel, prices, prices.fuel_per_t))


def verdict_payload(verdict: DetailedVerdict) -> dict[str, Any]:
    current, condition = verdict.current, verdict.condition
    return {
        "vessel": verdict.vessel.name,
        "simulated": verdict.vessel.simulated,
        "headline": headline(verdict),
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
        "advice": asdict(verdict.advice),
        "currency": verdict.prices.currency,
        "excess_per_sea_day": current and economics.excess_per_sea_day(current, verdict.cost_per_t),
        "excess_so_far": current and economics.excess_in_period(condition.daily, verdict.cost_per_t),
        "outlook": condition.outlook,
        "months": condition.months,
        "passages": condition.passages,
        "doubts": condition.caveats,
        "assumptions": condition.assumptions,
    }
