"""Imports the real ships' logs, which are not part of the project. SHIPMON_REAL_DATA names their folder."""

import os
from pathlib import Path

from shipmon import Workspace
from shipmon.services.importing import import_files
from shipmon.vessel import Vessel
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore

REAL_DATA = Path(os.environ.get("SHIPMON_REAL_DATA") or Path(__file__).parents[2] / "shared" / "real-data")


def add_ship(workspace: WorkspaceStore, vessel: Vessel, log: Path) -> VesselSnapshot:
    workspace.add_vessel(vessel)
    import_files(workspace, vessel.name, [log])
    return workspace.ship(vessel.name)


def lpg_carrier(workspace: WorkspaceStore) -> VesselSnapshot:
    folder = REAL_DATA / "lpg-carrier"
    return add_ship(workspace, Vessel.from_toml((folder / "vessel.toml").read_bytes()), folder / "hourly.csv")


def container_ships(workspace: WorkspaceStore) -> list[VesselSnapshot]:
    folder, api = REAL_DATA / "container-fleet", Workspace(workspace.path)
    vessels = api.add_vessels(folder / "vessels.csv")
    api.import_fleet(folder / "reports.csv")
    api.import_events(folder / "events.csv")
    return [workspace.ship(vessel.name) for vessel in vessels]
