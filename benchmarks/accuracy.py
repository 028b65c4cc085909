"""Accuracy of every model: `python -m benchmarks.accuracy [--real FOLDER] [--only real|demo|breakpoints]`.

FOLDER holds a real ship's `vessel.toml` and its logs as CSV. Everything else here is simulated.
"""

import argparse
import tempfile
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from shipmon.services.benchmark import BenchmarkSetup, benchmark
from shipmon.services.demo import add_demo_fleet
from shipmon.services.importing import import_files
from shipmon.services.speed_power import speed_power
from shipmon.simulation import Scenario, simulate
from shipmon.vessel import Vessel
from shipmon.views.benchmark import ranking_table
from shipmon.workspace.imports import NewImport
from shipmon.workspace.store import WorkspaceStore

DEMO_END = date(2026, 1, 1)
PLANTED_KN = (10.0, 11.0, 12.0, 13.0)
SHIPS_PER_CASE = 10
CASES = {
    "two years hourly, fouling 8 % a year": {"days": 730, "fouling_pct_per_year": 8},
    "one year hourly, three times the noise": {"days": 365, "noise": 3},
    "six months hourly": {"days": 183},
    "30 months of noon reports": {"days": 913, "interval_s": 86_400},
}


def real_ship(workspace: WorkspaceStore, folder: Path) -> None:
    vessel = Vessel.from_toml((folder / "vessel.toml").read_bytes())
    workspace.add_vessel(vessel)
    import_files(workspace, vessel.name, sorted(folder.glob("*.csv")))
    ship = workspace.ship(vessel.name)
    found, shuffled = benchmark(ship, BenchmarkSetup()), benchmark(ship, BenchmarkSetup("random")).results
    results = found.results
    mape_pct = {model_id: result.scores.mape_pct for model_id, result in results.models.items()}
    table = ranking_table(results, results.ranking, by_id=True).frame().set_index("Model")
    table["Shuffled MAPE (%)"] = pd.Series(
        {key: round(each.scores.mape_pct, 2) for key, each in shuffled.models.items()}
    )
    print(f"{vessel.title}: {found.records.steady:,} of {found.records.total:,} records steady (target: 6,500)")
    print(table.to_string(na_rep=""))
    if formula := results.contenders[0]:
        print(f"Best formula: {formula}, {mape_pct[formula]:.2f} % (target: 8, and wind below calm)")
        print(f"Hybrid over best formula: {mape_pct['hybrid'] / mape_pct[formula]:.2f} (target: 0.87, and below mlp)")
    networks = [
        benchmark(ship, BenchmarkSetup(seed=seed, model_ids=("mlp",))).results.models["mlp"] for seed in range(5)
    ]
    by_seed = [network.scores.mape_pct for network in networks]
    print(f"Network with seeds 0 to 4: {', '.join(f'{each:.2f}' for each in by_seed)} % (target: each 6.8)")


def demo_ships(workspace: WorkspaceStore) -> None:
    errors_pct = {}
    for demo in add_demo_fleet(workspace, end=DEMO_END):
        models = benchmark(workspace.ship(demo.name), BenchmarkSetup()).results.models
        errors_pct[demo.name] = {model_id: result.scores.mape_pct for model_id, result in models.items()}
    print("Simulated demo ships, MAPE in % on time blocks (target: hybrid lowest on each)")
    print(pd.DataFrame(errors_pct).round(2).to_string(na_rep=""))


def breakpoints(workspace: WorkspaceStore) -> None:
    print("Planted breakpoints in simulated ships (target: within 0.5 kn, and none where none was planted)")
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


def _found(workspace: WorkspaceStore, scenario: Scenario) -> pd.DataFrame:
    simulated = simulate(scenario)
    name = simulated.vessel.name
    workspace.add_vessel(simulated.vessel)
    workspace.add_imports(name, [NewImport("simulated", b"", simulated.records)])
    table = speed_power(workspace.ship(name)).summary.breakpoints
    workspace.remove_vessel(name)
    return table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--real", type=Path, metavar="FOLDER")
    parser.add_argument("--only", choices=("real", "demo", "breakpoints"))
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        workspace = WorkspaceStore(folder)
        if args.only in (None, "real"):
            if args.real:
                real_ship(workspace, args.real)
            else:
                print("No real ship: --real names its folder.")
        if args.only in (None, "demo"):
            demo_ships(workspace)
        if args.only in (None, "breakpoints"):
            breakpoints(workspace)


if __name__ == "__main__":
    main()
