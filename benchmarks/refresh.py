"""What a day's new records cost, against refreshing a simulated ship with five years by the minute from nothing.

Usage: python -m benchmarks.refresh [YEARS]

The history is stored as one file, and then as a file for each day, as `shipmon sync` would store it. Times are CPU
seconds in a worker that has already loaded its libraries. The two results must be equal.
"""

import sys
import tempfile
import time
from dataclasses import replace
from datetime import date

import pandas as pd
from threadpoolctl import threadpool_limits

from shipmon.services.summary import summarise
from shipmon.simulation import Scenario, simulate
from shipmon.vessel import Vessel
from shipmon.workspace import codec
from shipmon.workspace.cache import MemoryCache
from shipmon.workspace.imports import NewImport
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore

TARGET_SHARE = 0.2
RECORDS_A_DAY = 1440


def timed(ship: VesselSnapshot) -> tuple[float, bytes]:
    start = time.process_time()
    with threadpool_limits(1):
        summary = summarise(ship)
    return time.process_time() - start, codec.dumps(summary)


def compare(vessel: Vessel, files: list[pd.DataFrame]) -> bool:
    """Print the cost of the last file. Returns whether the results are equal."""
    *history, day = (NewImport(f"{n}.parquet", str(n).encode(), records) for n, records in enumerate(files))
    with tempfile.TemporaryDirectory() as folder:
        workspace = WorkspaceStore(folder)
        workspace.add_vessel(vessel)
        workspace.add_imports(vessel.name, history)
        timed(workspace.ship(vessel.name))
        workspace.add_imports(vessel.name, [day])
        day_s, built_up = timed(workspace.ship(vessel.name))
        whole_s, at_once = timed(replace(workspace.ship(vessel.name), cache=MemoryCache()))
    print(f"{sum(map(len, files)):,} records in {len(files):,} files: whole {whole_s:.1f} s, a new day {day_s:.1f} s")
    print(f"That is {day_s / whole_s:.0%} (target: {TARGET_SHARE:.0%}). The results are equal: {built_up == at_once}")
    return built_up == at_once


def main(years: int = 5) -> None:
    simulated = simulate(Scenario(seed=1, start=date(2015, 3, 1), days=365, interval_s=60))
    year = simulated.records
    records = pd.concat([year.assign(time=year["time"] + pd.Timedelta(days=365 * n)) for n in range(years)])
    days = [records.iloc[first : first + RECORDS_A_DAY] for first in range(0, len(records), RECORDS_A_DAY)]
    equal = [compare(simulated.vessel, files) for files in ([pd.concat(days[:-1]), days[-1]], days)]
    sys.exit(not all(equal))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
