"""The steady-state filter on simulated ships: what passes at each logging rate, then its time and memory.

Usage: python -m benchmarks.steady_state [transients]

Each timed step runs in a process of its own, from stored records. Times are CPU seconds without the imports.
"""

import resource
import subprocess
import sys
import tempfile
import time

import numpy as np
import pandas as pd

from shipmon.services.checks import sensor_findings
from shipmon.services.steady import record_overview, steady_state
from shipmon.simulation import Scenario, simulate
from shipmon.workspace.imports import NewImport
from shipmon.workspace.store import WorkspaceStore
from tests.support.faults import passing_shares

DAYS_BY_INTERVAL_S = {10: 30, 15: 40, 30: 60, 60: 120, 300: 240, 600: 365, 3600: 730}
STEPS = {
    "filter": steady_state,
    "sensor checks, after the filter": sensor_findings,
    "time series for the page": record_overview,
}


def transients() -> None:
    print("Records that pass as steady, in % (target: under 2 of all transient records)")
    print(f"{'interval':>10}{'all transient':>15}{'under way':>11}{'power changes 6 %':>19}{'cruising':>10}")
    for interval_s, days in DAYS_BY_INTERVAL_S.items():
        shares = 100 * np.mean([passing_shares(seed, interval_s, days) for seed in range(3)], axis=0)
        print(f"{interval_s:>8} s{shares[0]:15.1f}{shares[1]:11.1f}{shares[2]:19.1f}{shares[3]:10.1f}", flush=True)


def store(folder: str, years: str) -> None:
    simulated = simulate(Scenario(seed=1, days=365, interval_s=60, log_drift_pct_per_year=3))
    year = simulated.records
    copies = [year.assign(time=year["time"] + pd.Timedelta(days=365 * index)) for index in range(int(years))]
    records = pd.concat(copies, ignore_index=True)
    workspace = WorkspaceStore(folder)
    workspace.add_vessel(simulated.vessel)
    workspace.add_imports(simulated.vessel.name, [NewImport("simulated.parquet", b"", records)])
    print(f"{len(records):,} records of {len(records.columns) - 1} fields")


def measure(folder: str, step: str) -> None:
    (ship,) = WorkspaceStore(folder).ships()
    start = time.process_time()
    STEPS[step](ship)
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"  {step:<34}{time.process_time() - start:6.2f} s{peak_mb:7.0f} MB")


def main() -> None:
    transients()
    print("Targets: the filter takes under 1 s for a year, and ten years stay under 2,000 MB.", flush=True)
    for years in ("1", "10"):
        with tempfile.TemporaryDirectory() as folder:
            for words in (("store", folder, years), *(("measure", folder, step) for step in STEPS)):
                subprocess.run([sys.executable, "-m", "benchmarks.steady_state", *words], check=True)


if __name__ == "__main__":
    action, *arguments = sys.argv[1:] or ["main"]
    {"main": main, "transients": transients, "store": store, "measure": measure}[action](*arguments)
