"""Accuracy of every model: `python -m benchmarks.accuracy [--only lpg containers noisy demo hindcast breakpoints]`.

The LPG carrier and the container ships are real, and are left out where `benchmarks.real_ships` cannot find them.
Everything else is simulated. Every error is a mean absolute percentage error (MAPE) on held-out records.
"""

import argparse
import tempfile
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.real_ships import REAL_DATA, add_ship, container_ships, lpg_carrier
from shipmon.models.base import Fitted, ModelContext
from shipmon.models.benchmark.results import run_benchmark
from shipmon.models.hybrid import HybridModel
from shipmon.services import weather
from shipmon.services.benchmark import BenchmarkSetup, benchmark, hindcast_gain
from shipmon.services.demo import HINDCAST_SHIP, add_demo_fleet
from shipmon.services.models import training_data
from shipmon.services.speed_power import speed_power
from shipmon.simulation import Scenario, simulate
from shipmon.simulation.fleet import demo_fleet
from shipmon.vessel import Vessel
from shipmon.views.benchmark import ranking_table
from shipmon.workspace.imports import NewImport
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore

TESTS = Path(__file__).parents[1] / "tests"
ALL_DAYS = {"start": date(1950, 1, 1)}
DEMO_END = date(2026, 1, 1)
PLANTED_KN = (10.0, 11.0, 12.0, 13.0)
SHIPS_PER_CASE = 10
CASES = {
    "two years hourly, fouling 8 % a year": {"days": 730, "fouling_pct_per_year": 8},
    "one year hourly, three times the noise": {"days": 365, "noise": 3},
    "six months hourly": {"days": 183},
    "30 months of noon reports": {"days": 913, "interval_s": 86_400},
}


@dataclass(frozen=True)
class PlannedVoyage:
    """The hybrid, asked as a planner would: with one draft for each passage, and with or without headings."""

    id: str
    label: str
    headings: bool
    fitted: Fitted | None = None

    def missing_requirement(self, blocks: pd.DataFrame, context: ModelContext) -> None:
        return None

    def fit(self, blocks: pd.DataFrame, context: ModelContext) -> "PlannedVoyage":
        return replace(self, fitted=HybridModel().fit(blocks, context))

    def predict(self, conditions: pd.DataFrame) -> np.ndarray:
        draft_m = conditions["draft_mean_m"]
        passage = ((conditions["time"].diff() > pd.Timedelta(hours=36)) | (draft_m.diff().abs() > 0.5)).cumsum()
        planned_m = draft_m.groupby(passage).transform("median")
        plan = conditions.assign(**dict.fromkeys(conditions.filter(like="draft_"), planned_m))
        return self.fitted.predict(plan if self.headings else plan.drop(columns="heading_deg"))


def errors_pct(ship: VesselSnapshot, split: str = "time", **setup: object) -> pd.Series:
    models = benchmark(ship, BenchmarkSetup(split, **setup)).results.models
    return pd.Series({model_id: result.scores.mape_pct for model_id, result in models.items()})


def show(title: str, table: pd.DataFrame) -> None:
    print(f"\n{title}\n{table.round(2).to_string(na_rep='')}")


def lpg(workspace: WorkspaceStore) -> None:
    ship = lpg_carrier(workspace)
    found = benchmark(ship, BenchmarkSetup())
    table = ranking_table(found.results, found.results.ranking, by_id=True).frame().set_index("Model")
    table = table.assign(**{f"MAPE, {split} (%)": errors_pct(ship, split) for split in ("forward", "random")})
    steady = f"{found.records.steady:,} of {found.records.total:,} records steady"
    show(f"Real LPG carrier, {steady}, on time blocks (target for the hybrid: 5.22, and 5.7 forward)", table)
    data = training_data(ship)
    plans = [PlannedVoyage("with", "with headings", True), PlannedVoyage("without", "without headings", False)]
    for result in run_benchmark(data.blocks, plans, data.context, "forward").models.values():
        bias_pct = 100 * result.scores.mbe_kw / data.blocks["power_kw"].mean()
        print(f"Forward as a planned voyage, {result.label}: {result.scores.mape_pct:.2f} %, bias {bias_pct:+.1f} %")
    print("(target: no worse with headings than without)")


def containers(workspace: WorkspaceStore) -> None:
    ships = container_ships(workspace)
    for split, title in (("time", "time blocks of all records (target for the hybrid: 11.5)"), ("forward", "forward")):
        table = pd.DataFrame({ship.vessel.name: errors_pct(ship, split, **ALL_DAYS) for ship in ships})
        show(f"Real container ships' noon reports, {title}", table.assign(Mean=table.mean(axis=1)))


def noisy(workspace: WorkspaceStore) -> None:
    vessel = Vessel(name="Aster", type="bulk_carrier", loa_m=229, beam_m=32.3, design_draft_m=14.4, dwt_t=82_000)
    logs = sorted(TESTS.rglob("noisy-*.csv.gz"))
    table = pd.DataFrame(
        {log.name: errors_pct(add_ship(workspace, replace(vessel, name=log.name), log)) for log in logs}
    )
    show("Made-up logs with noisy sensors, on time blocks (target: hybrid within 1.5 of the best)", table)


def demo(workspace: WorkspaceStore) -> None:
    names = [each.name for each in add_demo_fleet(workspace, end=DEMO_END)]
    table = pd.DataFrame({name: errors_pct(workspace.ship(name)) for name in names})
    show("Simulated demo ships, on time blocks (target: hybrid within 1.5 of the best)", table)


def hindcast(workspace: WorkspaceStore) -> None:
    """The demo ship without waves, against the same ship logging the waves from which its hindcast is made."""
    ship = next(each for each in demo_fleet(DEMO_END) if each.scenario.vessel.name == HINDCAST_SHIP)
    waves = ("wave_height_m", "wave_peak_period_s", "wave_from_deg")
    logged = _stored(workspace, replace(ship.scenario, fields=ship.scenario.fields + waves), "Logged")
    joined = _stored(workspace, ship.scenario, "Joined")
    weather.add_files(workspace, joined, [("waves.nc", ship.hindcast())])
    gains = hindcast_gain(workspace.ship("Joined"), BenchmarkSetup())
    table = pd.DataFrame({key: {"withheld": g.before_pct, "joined": g.after_pct} for key, g in gains.items()}).T
    table["logged"] = errors_pct(logged)
    lost = (table["withheld"] - table["logged"]).where(lambda points: points > 0.1)
    table["recovered (%)"] = 100 * (table["withheld"] - table["joined"]) / lost
    show("A simulated ship with its waves withheld, then joined from a grid (target: 80 % recovered)", table)


def breakpoints(workspace: WorkspaceStore) -> None:
    print("\nPlanted breakpoints in simulated ships (target: within 0.5 kn, and none where none was planted)")
    for case, knobs in CASES.items():
        planted_kn = np.resize(PLANTED_KN, 2 * SHIPS_PER_CASE)
        found = [
            _found(workspace, Scenario(seed=seed, breakpoint_kn=kn, **knobs)) for seed, kn in enumerate(planted_kn)
        ]
        single = [(table.iloc[0], kn) for table, kn in zip(found, planted_kn, strict=True) if len(table) == 1]
        false = sum(len(_found(workspace, Scenario(seed=100 + seed, **knobs))) > 0 for seed in range(SHIPS_PER_CASE))
        print(
            f"  {case}: of {len(found)} planted, {sum(abs(row.speed_kn - kn) <= 0.5 for row, kn in single)} found "
            f"within 0.5 kn and {sum(table.empty for table in found)} not at all; the 90 % interval holds "
            f"{sum(row.low <= kn <= row.high for row, kn in single)} of {len(single)}; "
            f"found on {false} of {SHIPS_PER_CASE} ships with none"
        )


def _stored(workspace: WorkspaceStore, scenario: Scenario, name: str) -> VesselSnapshot:
    simulated = simulate(scenario)
    workspace.add_vessel(replace(simulated.vessel, name=name))
    workspace.add_events(name, simulated.events)
    workspace.add_imports(name, [NewImport("simulated", b"", simulated.records)])
    return workspace.ship(name)


def _found(workspace: WorkspaceStore, scenario: Scenario) -> pd.DataFrame:
    return speed_power(_stored(workspace, scenario, f"Ship {len(workspace.vessels())}")).summary.breakpoints


def main() -> None:
    studies = {study.__name__: study for study in (lpg, containers, noisy, demo, hindcast, breakpoints)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=studies, default=list(studies))
    for name in parser.parse_args().only:
        if studies[name] in (lpg, containers) and not REAL_DATA.is_dir():
            print(f"Left out: {name}. SHIPMON_REAL_DATA names the folder of the real ships' logs.")
            continue
        with tempfile.TemporaryDirectory() as folder:
            studies[name](WorkspaceStore(folder))


if __name__ == "__main__":
    main()
