"""Simulated ships put through the whole pipeline, for the hull tests and benchmark."""

from dataclasses import replace

from shipmon.simulation import Scenario, Simulated, simulate
from shipmon.workspace.imports import NewImport
from shipmon.workspace.store import Workspace


def add_simulated(workspace: Workspace, scenario: Scenario, name: str = "Test ship") -> Simulated:
    simulated = simulate(scenario)
    workspace.add_vessel(replace(simulated.vessel, name=name))
    workspace.add_events(name, simulated.events)
    records = simulated.records
    workspace.add_imports(name, [NewImport("log.parquet", records.to_parquet(index=False), records)])
    return simulated


def true_level_pct(simulated: Simulated) -> float:
    """The planted added power on the last day at sea."""
    truth = simulated.truth
    return float(truth["added_power_pct"][truth["stw_kn"] > 5].iloc[-1])
