"""Sensor checks on a stored ship, and applying what they propose."""

from dataclasses import dataclass

from shipmon.errors import ShipmonError
from shipmon.fields import FIELDS
from shipmon.history import Adjustment
from shipmon.progress import Progress, part, silent
from shipmon.quality.checks.finding import Finding, Fix
from shipmon.quality.checks.run import check_sensors, not_checked, not_held_against_hindcast
from shipmon.quality.steady import SteadyState
from shipmon.services.steady import USES, reduced_records, speed_log_error, steady_state
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import VesselRef, WorkspaceStore


@dataclass(frozen=True)
class DataQuality:
    """`not_checked` has a sentence for each check that the ship's records do not allow."""

    steady: SteadyState
    findings: list[Finding]
    not_checked: list[str]


def data_quality(ship: VesselSnapshot, *, progress: Progress = silent) -> DataQuality:
    findings = sensor_findings(ship, progress=progress)
    steady = steady_state(ship)
    joined = {name for join in ship.joins for name in join.fields}
    return DataQuality(steady, findings, not_checked(steady) + not_held_against_hindcast(ship.fields, joined))


def sensor_findings(ship: VesselSnapshot, *, progress: Progress = silent) -> list[Finding]:
    """What is still wrong with the ship's records once its adjustments are applied, warnings first."""

    def compute() -> list[Finding]:
        steady, settings = steady_state(ship, progress=part(progress, 0.0, 0.7)), ship.settings
        return check_sensors(
            reduced_records(ship),
            steady,
            speed_log_error(ship),
            settings.steady,
            fuels=settings.fuels.table(),
            progress=part(progress, 0.7, 1.0),
        )

    return ship.cached("findings", compute, uses=USES) if ship.imports else []


def add_adjustment(workspace: WorkspaceStore, vessel: VesselRef, adjustment: Adjustment) -> None:
    """Store an adjustment that a user entered, after checking that it makes sense for this ship."""
    ship = workspace.ship(vessel)
    if adjustment.kind == "exclude":
        if adjustment.field:
            raise ShipmonError("An exclusion leaves out whole records. To leave out one field, blank it.")
        if not (adjustment.start or adjustment.end):
            raise ShipmonError("An exclusion needs a first or a last day, or it would leave out every record.")
    elif adjustment.field not in ship.fields:
        has = ", ".join(name for name in FIELDS if name in ship.fields) or "no records"
        raise ShipmonError(f"{ship.vessel.title} does not log {adjustment.field}. It has {has}.")
    if adjustment.kind in ("exclude", "blank") and (adjustment.value, adjustment.end_value) != (None, None):
        raise ShipmonError("Only a scale or an offset takes a value.")
    workspace.add_adjustment(vessel, adjustment)


def apply_fix(workspace: WorkspaceStore, vessel: VesselRef, fix: Fix) -> None:
    """Store a finding's adjustments. Applying a fix twice changes nothing more."""
    for adjustment in fix.adjustments:
        workspace.add_adjustment(vessel, adjustment)
