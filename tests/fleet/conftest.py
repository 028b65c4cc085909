"""A small simulated fleet, worked out once and copied for each test."""

import shutil
from dataclasses import replace

import pytest

from shipmon.services.analysis import analyze
from shipmon.services.summary import summarise
from shipmon.simulation import NOON_FIELDS, Fault, Scenario, simulate, without
from shipmon.simulation.scenario import BULK_CARRIER, NOON_S
from shipmon.vessel import Vessel
from shipmon.workspace.store import WorkspaceStore
from tests.fleet.ships import FOULED, HOSTILE, NOON, store

SCENARIOS = {
    FOULED: Scenario(seed=1, fouling_pct_per_year=12, vessel=replace(BULK_CARRIER, aux_fuel_type="mgo", group="S")),
    HOSTILE: Scenario(
        seed=2,
        vessel=replace(BULK_CARRIER, group="S", simulated=False),  # so that its title is its name and nothing more
        fields=without("fuel", "aux_fuel"),
        faults=(Fault("gap", day=400, days=60), Fault("frozen", "wind_rel_speed_ms", day=700)),
    ),
    NOON: Scenario(seed=3, vessel=replace(BULK_CARRIER, type="tanker"), interval_s=NOON_S, fields=NOON_FIELDS),
}


@pytest.fixture(scope="session")
def logs():
    """Two years, 2023 and 2024, of each ship's records."""
    return {name: simulate(scenario).records for name, scenario in SCENARIOS.items()}


@pytest.fixture(scope="session")
def _worked_out(tmp_path_factory, logs):
    workspace = WorkspaceStore(tmp_path_factory.mktemp("fleet"))
    for name, scenario in SCENARIOS.items():
        store(workspace, replace(scenario.vessel, name=name), logs[name])
        summarise(workspace.ship(name))
    for name in (FOULED, HOSTILE):  # for their reports
        analyze(workspace.ship(name))
    workspace.add_vessel(Vessel(name="Bare"))
    workspace.set_settings(prices=replace(workspace.settings().prices, eu_share_pct=50.0))
    return workspace.path


@pytest.fixture
def workspace(_worked_out, tmp_path):
    shutil.copytree(_worked_out, tmp_path / "workspace")
    return WorkspaceStore()
