"""A ship's hull and propeller: its verdict, and the choices that users make about it.

A ship's own condition is slow to work out, is stored, and depends on no price and no other ship. Sisters, the fleet's
cleanings, plans and prices come in afterwards, which takes no time.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from shipmon.arrays import as_days
from shipmon.emissions.costs import cost_per_t_on, daily_costs
from shipmon.errors import NotEnoughData, ShipmonError
from shipmon.history import CLEANING_KINDS, Event
from shipmon.hull.choices import BaselineChoice, HullChoices, UnusableBaseline
from shipmon.hull.peers import FleetEvidence
from shipmon.hull.rebase import against_sisters
from shipmon.hull.results import HullCondition, HullStatus, HullSummary
from shipmon.hull.verdict import DetailedVerdict, HullVerdict, in_detail, judge
from shipmon.periods import today
from shipmon.progress import Progress, part, silent
from shipmon.services import carbon
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import VesselRef, WorkspaceStore

MEMO = "hull"
USES = ("steady", "methods", "hull", "events", "trials", "fuels")
_CONDITION, _STATUS = "hull", "hull status"


@dataclass(frozen=True)
class TrialPrices:
    """Prices to try from today on, without saving them. `cleaning_cost` includes off-hire, and `cost_per_t` carbon."""

    cost_per_t: float
    cleaning_cost: float
    recovery_pct: float
    payback_target_days: int


def choices(ship: VesselSnapshot) -> HullChoices:
    return HullChoices.from_json(ship.memos.get(MEMO, {}))


def hull_verdict(
    ship: VesselSnapshot,
    *,
    baseline: BaselineChoice | None = None,
    trial: TrialPrices | None = None,
    progress: Progress = silent,
) -> DetailedVerdict:
    """The hull against `baseline`, or else against the one remembered for the ship, with its cost and what to do.

    Too little data is a result without a verdict. A `baseline` that the data cannot support is an error; a remembered
    one that it no longer supports gives way to the clean ship, with a caveat that says so.
    """
    chosen = replace(choices(ship), baseline=baseline) if baseline else choices(ship)
    own = _own(ship, chosen, part(progress, 0.0, 0.8)) if baseline else own_condition(ship, part(progress, 0.0, 0.8))
    work_out_sisters(ship, own.current, chosen, part(progress, 0.8, 1.0))
    fleet = _fleet_evidence([ship], [own.current]) if own.current else FleetEvidence()
    condition = (
        _against_sisters(ship, own, fleet, required=bool(baseline)) if chosen.baseline.kind == "sisters" else own
    )
    vessel, prices = ship.vessel, ship.settings.prices
    cost_per_t = carbon.cost_per_tonne(ship).total if own.current else prices.fuel_per_t
    if own.current:
        costs = daily_costs(carbon.exposure(ship), vessel, prices, ship.settings.fuels.table())
        by_day = cost_per_t_on(costs, as_days(condition.daily["date"]), cost_per_t)
        condition = replace(condition, daily=condition.daily.assign(cost_per_t=by_day))
    if trial:
        tried = {name: value for name, value in vars(trial).items() if name != "cost_per_t"}
        vessel, prices = replace(vessel, cleaning_cost=None), replace(prices, off_hire_days=0, **tried)
        cost_per_t, fleet = trial.cost_per_t, replace(fleet, recoveries={})
    verdict = judge(HullSummary.of(condition), vessel, prices, cost_per_t, fleet, ship.events)
    return in_detail(verdict, condition, ship.events)


def hull_condition(ship: VesselSnapshot, *, progress: Progress = silent) -> HullCondition:
    return hull_verdict(ship, progress=progress).condition


def fleet_verdicts(
    ships: Sequence[VesselSnapshot], summaries: Sequence[HullSummary], costs_per_t: Sequence[float]
) -> list[HullVerdict]:
    """The verdicts of ships whose `hull_summary` is at hand, from stored results only."""
    fleet, verdicts = _fleet_evidence(ships, [summary.current for summary in summaries]), []
    for ship, summary, cost_per_t in zip(ships, summaries, costs_per_t, strict=True):
        chosen, shown = choices(ship), summary
        by_sisters = summary.current and chosen.baseline.kind == "sisters"
        if by_sisters and (own := ship.latest(_CONDITION, params=_without_sisters(chosen))):
            shown = HullSummary.of(_against_sisters(ship, own, fleet))
        verdicts.append(judge(shown, ship.vessel, ship.settings.prices, cost_per_t, fleet, ship.events))
    return verdicts


def work_out_sisters(
    ship: VesselSnapshot, current: HullStatus | None, chosen: HullChoices | None = None, progress: Progress = silent
) -> None:
    """Work out the sisters that this hull's verdict rests on.

    Their levels after docking must be up to date. For what their cleanings removed, an older result is good enough.
    """
    if current is None:
        return
    need_dockings = (chosen or choices(ship)).baseline.kind == "sisters" or not current.clean_known
    sisters = ship.sisters()
    for number, sister in enumerate(sisters):
        kinds = {event.kind for event in sister.events}
        if (need_dockings and "dry_dock" in kinds) or ("hull_cleaning" in kinds and not sister.latest(_STATUS)):
            progress(number / len(sisters), f"Comparing with {sister.vessel.name}")
            with suppress(ShipmonError, OSError):  # a sister's trouble shows on its own page and the fleet's
                hull_summary(sister)


def hull_summary(ship: VesselSnapshot, *, progress: Progress = silent) -> HullSummary:
    """What to store for `fleet_verdicts`. It reads no other ship, so a worker can make it."""
    summary = HullSummary.of(own_condition(ship, progress))
    ship.cached(_STATUS, lambda: replace(summary, daily=None), uses=USES, inputs=stored_by(ship))
    return summary


def stored_by(ship: VesselSnapshot, chosen: HullChoices | None = None) -> dict[str, Any]:
    """The arguments of `ship.cached` for a result that rests on the hull. It expires when a planned event is due."""
    return {"uses": USES, "params": _without_sisters(chosen or choices(ship)), "inputs": len(_past_events(ship))}


def own_condition(ship: VesselSnapshot, progress: Progress = silent) -> HullCondition:
    """The hull from the ship's own records alone, against the remembered baseline unless that is its sisters."""
    try:
        return _own(ship, choices(ship), progress)
    except UnusableBaseline as error:
        return _fallen_back(_own(ship, replace(choices(ship), baseline=BaselineChoice()), progress), error)


def remember_baseline(
    workspace: WorkspaceStore, vessel: VesselRef, baseline: BaselineChoice, *, progress: Progress = silent
) -> None:
    """Make this the ship's baseline on every page and in every report, if its data can support it."""
    ship = workspace.ship(vessel)
    hull_verdict(ship, baseline=baseline, progress=progress)
    _store(workspace, vessel, replace(choices(ship), baseline=baseline))


def dismiss_step(workspace: WorkspaceStore, vessel: VesselRef, day: date, *, progress: Progress = silent) -> None:
    """Stop treating the step that was detected on this day as an event."""
    ship = workspace.ship(vessel)
    detected = [event.date for event in own_condition(ship, progress).events if event.source == "detected"]
    if day not in detected:
        listed = ", ".join(map(str, detected)) or "none"
        raise ShipmonError(f"No step was detected on {day}. The detected steps are: {listed}.")
    _store(workspace, vessel, replace(choices(ship), dismissed=tuple(sorted({*choices(ship).dismissed, day}))))


def restore_steps(workspace: WorkspaceStore, vessel: VesselRef) -> None:
    """Forget which steps were dismissed."""
    _store(workspace, vessel, replace(choices(workspace.ship(vessel)), dismissed=()))


def _store(workspace: WorkspaceStore, vessel: VesselRef, chosen: HullChoices) -> None:
    workspace.set_memo(vessel, MEMO, None if chosen == HullChoices() else chosen.to_json())


def _past_events(ship: VesselSnapshot) -> list[Event]:
    return [event for event in ship.events if event.date <= today()]


def _without_sisters(chosen: HullChoices) -> HullChoices:
    return replace(chosen, baseline=BaselineChoice()) if chosen.baseline.kind == "sisters" else chosen


def _fallen_back(clean: HullCondition, error: UnusableBaseline) -> HullCondition:
    return replace(clean, caveats=(f"The chosen baseline cannot be used. {error}", *clean.caveats))


def _against_sisters(
    ship: VesselSnapshot, own: HullCondition, fleet: FleetEvidence, *, required: bool = False
) -> HullCondition:
    if own.current is None:
        return own
    if sisters := fleet.sisters(ship.vessel, own.current):
        return against_sisters(own, sisters)
    error = UnusableBaseline(
        f"No other ship of this size in the group '{ship.vessel.group}' has records from just after a logged docking."
        if ship.vessel.group
        else "This vessel is in no group. Give it and its sisters the same group in their particulars."
    )
    if required:
        raise error
    return _fallen_back(own, error)


def _fleet_evidence(ships: Sequence[VesselSnapshot], statuses: Sequence[HullStatus | None]) -> FleetEvidence:
    """Dockings and cleanings of these ships, and of the workspace's others as far as their results are stored."""
    known, ids = [(ship.vessel, status) for ship, status in zip(ships, statuses, strict=True)], {s.id for s in ships}
    for other in ships[0].fleet() if ships else ():
        teaches = other.id not in ids and any(event.kind in CLEANING_KINDS for event in other.events)
        # The fleet's refresh skips a ship whose imports were all undone, so its last result stays in the cache.
        if teaches and other.imports and (stored := other.latest(_STATUS)):
            known.append((other.vessel, stored.current))
    return FleetEvidence.of(known)


def _own(ship: VesselSnapshot, chosen: HullChoices, progress: Progress) -> HullCondition:
    key = stored_by(ship, chosen)
    return ship.cached(_CONDITION, lambda: _assess(ship, key["params"], progress), **key)


def _assess(ship: VesselSnapshot, chosen: HullChoices, progress: Progress) -> HullCondition:
    # Loaded late: reading a stored result needs none of the statistics, and SciPy takes a second to load.
    from shipmon.hull.condition import assess, missing_requirement, without_verdict
    from shipmon.hull.fitting import HullInputs
    from shipmon.services.books import ledger
    from shipmon.services.checks import sensor_findings
    from shipmon.services.hybrid import fitted_hybrid
    from shipmon.services.steady import model_context, steady_state
    from shipmon.services.voyages import sea_passages

    settings, events = ship.settings.hull, _past_events(ship)
    try:
        steady = steady_state(ship, correct_drift=settings.correct_log_drift, progress=part(progress, 0.0, 0.3))
        if reason := missing_requirement(steady.blocks, settings, chosen):
            return without_verdict(reason, events, steady.assumptions)
        model = fitted_hybrid(ship, correct_drift=settings.correct_log_drift, progress=part(progress, 0.0, 0.55))
    except NotEnoughData as error:
        return without_verdict(str(error), events)
    findings = sensor_findings(ship, progress=part(progress, 0.55, 0.65))
    progress(0.65, "Finding sea passages")
    context = model_context(ship, steady)
    inputs = HullInputs(steady, model, context, ledger(ship), sea_passages(ship), settings, findings, events)
    return assess(inputs, chosen, part(progress, 0.7, 1.0))
