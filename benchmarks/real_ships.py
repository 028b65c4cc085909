"""Imports the real ships' logs, which are not part of the project. SHIPMON_REAL_DATA names their folder."""

import os
import tempfile
from pathlib import Path

import pandas as pd

from shipmon.history import Event, parse_day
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
    vessels, reports, events = (
        pd.read_csv(REAL_DATA / "container-fleet" / f"{name}.csv") for name in ("vessels", "reports", "events")
    )
    with tempfile.TemporaryDirectory() as folder:
        for particulars in vessels.to_dict("records"):
            name, log = particulars["name"], Path(folder) / "reports.csv"
            reports[reports["ship_id"] == name].drop(columns="ship_id").to_csv(log, index=False)
            add_ship(workspace, Vessel.from_dict(particulars), log)
            own = events[events["ship_id"] == name]
            workspace.add_events(name, [Event(parse_day(row.date), row.kind) for row in own.itertuples()])
    return [workspace.ship(name) for name in vessels["name"]]
