"""A ship's hull and propeller: its condition, and the choices that users make about it."""

from dataclasses import replace
from datetime import date

from shipmon.errors import NotEnoughData, ShipmonError
from shipmon.hull.choices import BaselineChoice, HullChoices, UnusableBaseline
from shipmon.hull.results import HullCondition
from shipmon.hull.verdict import DetailedVerdict, judge_in_detail
from shipmon.progress import Progress, part, silent
from shipmon.settings import Prices
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import VesselRef, WorkspaceStore

MEMO = "hull"
USES = ("steady", "methods", "hull", "events", "trials")


def choices(ship: VesselSnapshot) -> HullChoices:
    return HullChoices.from_json(ship.memos.get(MEMO, {}))


def hull_verdict(
    ship: VesselSnapshot,
    *,
    baseline: BaselineChoice | None = None,
    prices: Prices | None = None,
    progress: Progress = silent,
) -> DetailedVerdict:
    """The hull's condition, what it costs and what to do. `baseline` and `prices` replace the stored ones."""
    prices = prices or ship.settings.prices
    condition = hull_condition(ship, baseline=baseline, progress=progress)
    return judge_in_detail(condition, ship.vessel, prices, prices.fuel_per_t)


def hull_condition(
    ship: VesselSnapshot, *, baseline: BaselineChoice | None = None, progress: Progress = silent
) -> HullCondition:
    """The hull against `baseline`, or else against the one remembered for the ship.

    Too little data is a result without a verdict. A `baseline` that the data cannot support is an error; a remembered
    one that it no longer supports gives way to the clean ship, with a caveat that says so.
    """
    remembered = choices(ship)
    if baseline:
        return _cached(ship, replace(remembered, baseline=baseline), progress)
    try:
        return _cached(ship, remembered, progress)
    except UnusableBaseline as error:
        clean = _cached(ship, replace(remembered, baseline=BaselineChoice()), progress)
        return replace(clean, caveats=(f"The chosen baseline cannot be used. {error}", *clean.caveats))


def remember_baseline(
    workspace: WorkspaceStore, vessel: VesselRef, baseline: BaselineChoice, *, progress: Progress = silent
) -> None:
    """Make this the ship's baseline on every page and in every report, if its data can support it."""
    ship = workspace.ship(vessel)
    hull_condition(ship, baseline=baseline, progress=progress)
    _store(workspace, vessel, replace(choices(ship), baseline=baseline))


def dismiss_step(workspace: WorkspaceStore, vessel: VesselRef, day: date, *, progress: Progress = silent) -> None:
    """Stop treating the step that was detected on this day as an event."""
    ship = workspace.ship(vessel)
    detected = [event.date for event in hull_condition(ship, progress=progress).events if event.source == "detected"]
    if day not in detected:
        listed = ", ".join(map(str, detected)) or "none"
        raise ShipmonError(f"No step was detected on {day}. The detected steps are: {listed}.")
    _store(workspace, vessel, replace(choices(ship), dismissed=tuple(sorted({*choices(ship).dismissed, day}))))


def restore_steps(workspace: WorkspaceStore, vessel: VesselRef) -> None:
    """Forget which steps were dismissed."""
    _store(workspace, vessel, replace(choices(workspace.ship(vessel)), dismissed=()))


def _store(workspace: WorkspaceStore, vessel: VesselRef, chosen: HullChoices) -> None:
    workspace.set_memo(vessel, MEMO, None if chosen == HullChoices() else chosen.to_json())


def _cached(ship: VesselSnapshot, chosen: HullChoices, progress: Progress) -> HullCondition:
    return ship.cached("hull", lambda: _assess(ship, chosen, progress), uses=USES, params=chosen)


def _assess(ship: VesselSnapshot, chosen: HullChoices, progress: Progress) -> HullCondition:
    # Loaded late: reading a stored result needs none of the statistics, and SciPy takes a second to load.
    from shipmon.hull.condition import assess, missing_requirement, without_verdict
    from shipmon.hull.fitting import HullInputs
    from shipmon.hull.voyages import FIELDS_USED, find_voyages
    from shipmon.services.checks import sensor_findings
    from shipmon.services.emissions import engines_of, ledger
    from shipmon.services.hybrid import fitted_hybrid
    from shipmon.services.steady import adjusted_records, model_context, steady_state

    settings = ship.settings.hull
    try:
        steady = steady_state(ship, correct_drift=settings.correct_log_drift, progress=part(progress, 0.0, 0.3))
        if reason := missing_requirement(steady.blocks, settings, chosen):
            return without_verdict(reason, ship.events, steady.assumptions)
        model = fitted_hybrid(ship, correct_drift=settings.correct_log_drift, progress=part(progress, 0.0, 0.55))
    except NotEnoughData as error:
        return without_verdict(str(error), ship.events)
    findings = sensor_findings(ship, progress=part(progress, 0.55, 0.65))
    progress(0.65, "Finding sea passages")
    voyages = ship.cached("voyages", lambda: find_voyages(adjusted_records(ship, FIELDS_USED), engines_of(ship)))
    context = model_context(ship, steady)
    evidence = HullInputs(steady, model, context, ledger(ship), voyages, settings, findings)
    return assess(evidence, chosen, part(progress, 0.7, 1.0))
