"""Adding the simulated demo fleet to a workspace."""

from dataclasses import dataclass
from datetime import date, timedelta

from shipmon.errors import ShipmonError
from shipmon.export import file_name
from shipmon.periods import today
from shipmon.progress import Progress, silent
from shipmon.simulation.fleet import DemoShip, demo_fleet
from shipmon.workspace.imports import NewImport
from shipmon.workspace.rows import name_key
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore

HINDCAST_SHIP = "Fulmar"


@dataclass(frozen=True)
class DemoVessel:
    """`status` is `added`, `present`, or `name_taken` where a vessel of the user's has the name and was left alone."""

    name: str
    story: str
    status: str


def add_demo_fleet(
    workspace: WorkspaceStore, *, end: date | None = None, progress: Progress = silent
) -> list[DemoVessel]:
    """Add the demo ships that are not there yet, with records up to `end` (by default today)."""
    fleet = demo_fleet(end or today())
    present = {name_key(ship.vessel.name): ship for ship in workspace.ships()}
    outcomes = []
    for index, demo in enumerate(fleet):
        vessel = demo.scenario.vessel
        progress(index / len(fleet), f"Simulating {vessel.name}")
        ship = present.get(name_key(vessel.name))
        if ship is None:
            workspace.add_vessel(vessel)
        if ship is None or (ship.vessel == vessel and not ship.imports):  # the second: an earlier run was cut short
            _store(workspace, demo)
            status = "added"
        else:
            status = "present" if ship.vessel.simulated else "name_taken"
        outcomes.append(DemoVessel(vessel.name, demo.story, status))
    return outcomes


def has_demo_hindcast(ship: VesselSnapshot) -> bool:
    """Whether this is the demo ship that logs no waves, under any name."""
    log = next(iter(ship.imports), None)
    return bool(
        ship.vessel.simulated and log and log.file_name == _log_name(HINDCAST_SHIP) and "latitude_deg" in log.fields
    )


def demo_hindcast(ship: VesselSnapshot) -> tuple[str, bytes]:
    """The name and content of a simulated hindcast along that ship's track, generated anew."""
    if not has_demo_hindcast(ship):
        raise ShipmonError(f"Only the demo ship {HINDCAST_SHIP}, with its positions, has a simulated hindcast.")
    fleet = demo_fleet(ship.imports[0].last_time.date() + timedelta(days=1))
    demo = next(each for each in fleet if each.scenario.vessel.name == HINDCAST_SHIP)
    return file_name(HINDCAST_SHIP, "simulated hindcast", ending="nc"), demo.hindcast()


def _log_name(vessel_name: str) -> str:
    return file_name(vessel_name, "simulated", ending="parquet")


def _store(workspace: WorkspaceStore, demo: DemoShip) -> None:
    """The records are stored last, so that a ship with records is known to be complete."""
    simulated = demo.simulate()
    name = simulated.vessel.name
    workspace.add_events(name, simulated.events)
    if demo.has_trial_curves:
        workspace.set_trial_curves(name, simulated.trial_curves)
    original = simulated.records.to_parquet(index=False)
    workspace.add_imports(name, [NewImport(_log_name(name), original, simulated.records)])
