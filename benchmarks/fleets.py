"""Large simulated workspaces for the benchmarks: `python -m benchmarks.fleets FOLDER ships|copies|years N`."""

import sys
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

from shipmon.services import summary
from shipmon.simulation import Cleaning, Scenario, simulate
from shipmon.simulation.fleet import demo_fleet
from shipmon.workspace.imports import NewImport
from shipmon.workspace.store import WorkspaceStore


def _add(workspace: WorkspaceStore, scenario: Scenario) -> None:
    ship = simulate(scenario)
    workspace.add_vessel(ship.vessel)
    workspace.add_events(ship.vessel.name, ship.events)
    workspace.add_imports(ship.vessel.name, [NewImport("log.parquet", ship.records.to_parquet(), ship.records)])


def many_ships(workspace: WorkspaceStore, count: int) -> None:
    """The demo ships over and over, each with its own weather and voyages."""
    demo = [ship.scenario for ship in demo_fleet(date.today())]
    for number in range(count):
        scenario = demo[number % len(demo)]
        vessel = replace(scenario.vessel, name=f"{scenario.vessel.name} {number}", imo=None)
        _add(workspace, replace(scenario, seed=1000 + number, vessel=vessel))


def copied_ships(workspace: WorkspaceStore, count: int) -> None:
    """Ships that hold the stored results of a demo ship and only its first and last records: enough to draw a page."""
    many_ships(workspace, 6)
    originals = [(ship.vessel, ship.records().iloc[[0, -1]], summary.summarise(ship)) for ship in workspace.ships()]
    for number in range(len(originals), count):
        vessel, records, results = originals[number % len(originals)]
        workspace.add_vessel(copy := replace(vessel, name=f"Copy {number}", group=f"Class {number // 10}"))
        workspace.add_imports(copy.name, [NewImport("log.csv", b"", records)])
        ship = workspace.ship(copy.name)
        ship.cached(summary._KIND, lambda results=results: results, **summary._key(ship))


def one_long_log(workspace: WorkspaceStore, years: int) -> None:
    """A record every 15 seconds, so five years are 10.5 million."""
    days = 365 * years
    scenario = Scenario(
        start=date.today() - timedelta(days),
        days=days,
        interval_s=15,
        fouling_pct_per_year=6,
        cleanings=(Cleaning(days // 2),),
    )
    _add(workspace, scenario)


if __name__ == "__main__":
    folder, kind, size = sys.argv[1:]
    {"ships": many_ships, "copies": copied_ships, "years": one_long_log}[kind](WorkspaceStore(Path(folder)), int(size))
