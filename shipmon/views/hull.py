"""The hull verdict as a sentence, as headline figures and as JSON."""

from dataclasses import asdict, dataclass
from typing import Any

from shipmon.formatting import (
    MISSING,
    amount_parts,
    day_text,
    payback_text,
    probability_text,
    rounded,
    span_parts,
    span_text,
)
from shipmon.hull import economics
from shipmon.hull.economics import Advice
from shipmon.hull.results import HullStatus
from shipmon.hull.verdict import DetailedVerdict, HullVerdict
from shipmon.stats.estimate import Estimate

_CURRENT_KEYS = ("added_power_pct", "low", "high", "speed_loss_pct", "as_of", "uncertain", "clean_known")


@dataclass(frozen=True)
class HullFigure:
    """A headline number as text, with the lines that qualify it."""

    name: str
    value: str
    details: tuple[str, ...]


def headline(verdict: HullVerdict) -> str:
    """The answer, without the ship's name: one sentence, and a second for a fresh jump or fault."""
    current, advice = verdict.current, verdict.advice
    if current is None:
        return f"No verdict. {advice.reasoning[0]}"
    if current.cleaned_on:
        return (
            f"A cleaning is logged for {day_text(current.cleaned_on)}, and no records show its effect yet; "
            f"before it, added power was {span_text(current.added)}."
        )
    return f"{_finding(current)}; {_action(current, advice)}. {current.notice}".strip()


def _finding(current: HullStatus) -> str:
    if current.high < 0:
        gain = Estimate(-current.added_power_pct, -current.high, -current.low)
        found = f"needs {span_text(gain)} less power than {current.against}"
    elif current.low <= 0:
        found = f"power differs by {span_text(current.added, signed=True)} from what it was {current.against}"
        if not current.uncertain:
            found = f"no clear sign of fouling: {found}"
    else:
        fuel_t = current.added_power_pct * current.fuel.clean_t_per_sea_day / 100
        found = (
            f"{'probably ' if current.uncertain and current.clean_known else ''}needs {span_text(current.added)} more "
            f"power than {current.against}, about {fuel_t:.{int(fuel_t < 10)}f} t of fuel a day at sea"
        )
    if current.uncertain and not current.clean_known:
        return f"Clean is not known: {found}"
    return found[0].upper() + found[1:]


def _action(current: HullStatus, advice: Advice) -> str:
    if advice.action == "clean_now":
        return f"clean now: it {payback_text(advice.payback_days)}"
    if advice.action == "inspect":
        return "inspect before deciding on a cleaning"
    if advice.when:
        return f"plan a cleaning for {day_text(advice.when)}"
    return f"keep watching: a cleaning now {payback_text(advice.payback_days)}" if current.low > 0 else "keep watching"


def figures(verdict: DetailedVerdict) -> list[HullFigure]:
    current, condition, currency = verdict.current, verdict.condition, verdict.prices.currency
    if current is None:
        return []
    so_far, chance = economics.excess_in_period(condition.daily), verdict.advice.probability
    target = f"chance, within {verdict.prices.payback_target_days} days"
    speed = HullFigure("Speed lost", f"{current.speed_loss_pct:z.1f} %", ("from power",))
    if measured := condition.speed_loss.current_pct:
        speed = _with_range(speed.name, measured, "%")
    return [
        _with_range("Added power" if current.clean_known else "Change in power", current.added, "%"),
        speed,
        _with_range("Fouling rate", condition.intervals[-1].rate, "", "points a year"),
        _priced(f"Cost a day ({currency})", verdict.cost_per_day, "port days included"),
        _priced(f"Cost so far ({currency})", so_far.cost, f"{amount_parts(so_far.fuel_t)[0]} t of fuel"),
        HullFigure("Cleaning pays", MISSING if chance is None else probability_text(chance), (target,)),
    ]


def _with_range(name: str, estimate: Estimate | None, unit: str, *details: str) -> HullFigure:
    if estimate is None:
        return HullFigure(name, MISSING, ("too soon to tell",))
    value, low, high = span_parts(estimate)
    return HullFigure(name, f"{value} {unit}".strip(), (f"range {low} to {high}", *details))


def _priced(name: str, cost: Estimate | None, detail: str) -> HullFigure:
    if cost is None:
        return HullFigure(name, MISSING, ("not known since the cleaning",))
    value, low, high = amount_parts(cost)
    if cost.value >= 1e6:  # nine characters do not fit on a card
        value = f"{rounded(cost).value / 1e6:,g} M"
    return HullFigure(name, value, (f"range {low} to {high}", detail))


def _flat(key: str, estimate: Estimate | None) -> dict[str, float | None]:
    values = (estimate.value, estimate.low, estimate.high) if estimate else (None, None, None)
    return dict(zip((key, "low", "high"), values, strict=True))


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
            | {
                "remark": event.remark,
                "note": event.note,
                "cause": event.cause,
                "counted": event.counted,
                "witnesses": event.witnesses,
            }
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
        "excess_so_far": current and economics.excess_in_period(condition.daily),
        "cost_per_day": verdict.cost_per_day,
        "cost_per_t": verdict.cost_per_t,
        "history": current and current.history,
        "witnesses": condition.witnesses,
        "outlook": condition.outlook,
        "months": condition.months,
        "passages": condition.passages,
        "doubts": condition.caveats,
        "assumptions": condition.assumptions,
    }
