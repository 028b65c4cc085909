"""What a day's new records cost, against refreshing a simulated ship with five years by the minute from nothing.

Usage: python -m benchmarks.refresh [YEARS]

Times are CPU seconds without the imports. The two results must be equal.
"""

import sys
import tempfile
import time
from dataclasses import replace
from datetime import date

import pandas as pd

from shipmon.services.summary import summarise
from shipmon.simulation import Scenario, simulate
from shipmon.workspace import codec
from shipmon.workspace.cache import MemoryCache
from shipmon.workspace.imports import NewImport
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore

TARGET_SHARE = 0.2
RECORDS_A_DAY = 1440


def timed(ship: VesselSnapshot) -> tuple[float, bytes]:
    start = time.process_time()
    summary = summarise(ship)
    return time.process_time() - start, codec.dumps(summary)


def main(years: int = 5) -> None:
    simulated = simulate(Scenario(seed=1, start=date(2015, 3, 1), days=365, interval_s=60))
    year, name = simulated.records, simulated.vessel.name
    records = pd.concat([year.assign(time=year["time"] + pd.Timedelta(days=365 * n)) for n in range(years)])
    with tempfile.TemporaryDirectory() as folder:
        workspace = WorkspaceStore(folder)
        workspace.add_vessel(simulated.vessel)
        workspace.add_imports(name, [NewImport("history.parquet", b"history", records.iloc[:-RECORDS_A_DAY])])
        summarise(workspace.ship(name))
        workspace.add_imports(name, [NewImport("day.parquet", b"day", records.iloc[-RECORDS_A_DAY:])])
        day_s, built_up = timed(workspace.ship(name))
        whole_s, at_once = timed(replace(workspace.ship(name), cache=MemoryCache()))
    print(f"{len(records):,} records: a whole refresh takes {whole_s:.1f} s, and one after a new day {day_s:.1f} s")
    print(f"That is {day_s / whole_s:.0%} (target: {TARGET_SHARE:.0%}). The results are equal: {built_up == at_once}")
    sys.exit(built_up != at_once)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
