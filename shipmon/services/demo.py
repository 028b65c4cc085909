"""Adding the simulated demo fleet to a workspace."""

from dataclasses import dataclass
from datetime import UTC, date, datetime

from shipmon.export import file_name
from shipmon.progress import Progress, silent
from shipmon.simulation import simulate
from shipmon.simulation.fleet import DemoShip, demo_fleet
from shipmon.workspace.imports import NewImport
from shipmon.workspace.rows import name_key
from shipmon.workspace.store import WorkspaceStore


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
    fleet = demo_fleet(end or datetime.now(UTC).date())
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


def _store(workspace: WorkspaceStore, demo: DemoShip) -> None:
    """The records are stored last, so that a ship with records is known to be complete."""
    simulated = simulate(demo.scenario)
    name = simulated.vessel.name
    workspace.add_events(name, simulated.events)
    if demo.has_trial_curves:
        workspace.set_trial_curves(name, simulated.trial_curves)
    original = simulated.records.to_parquet(index=False)
    workspace.add_imports(
        name, [NewImport(file_name(name, "simulated", ending="parquet"), original, simulated.records)]
    )
