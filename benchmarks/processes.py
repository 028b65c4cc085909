"""Timing whole commands on a large simulated log, beside a process that only reads it and writes Parquet.

Everything heavy runs in a child process: on Linux a child's peak memory starts from its parent's.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

MAX_GROWTH_AT_TEN_TIMES, MAX_PEAK_MB = 12, 2_000

_WRITE_LOG = """
import sys
from datetime import date
from pathlib import Path
import pyarrow, pyarrow.csv
from shipmon.export import iso_times
from shipmon.simulation import Scenario, simulate
years = int(sys.argv[3])
start = date(2024 - years, 1, 1)  # Records dated in the future would be set aside.
ship = simulate(Scenario(start=start, days=365 * years, interval_s=60, breakpoint_kn=11.5, fouling_pct_per_year=3))
Path(sys.argv[2]).write_text(ship.vessel.to_toml(), encoding="utf-8")
table = pyarrow.Table.from_pandas(ship.records.assign(time=iso_times(ship.records["time"])))
pyarrow.csv.write_csv(table, sys.argv[1], pyarrow.csv.WriteOptions(quoting_style="none"))
"""
_BASELINE = """
import sys, pandas
frame = pandas.read_csv(sys.argv[1])
frame["time"] = pandas.to_datetime(frame["time"], utc=True)
frame.to_parquet(sys.argv[2])
"""


@dataclass(frozen=True)
class Cost:
    wall_s: float
    cpu_s: float
    peak_mb: float

    def __str__(self) -> str:
        return f"{self.cpu_s:.1f} s of CPU, {self.wall_s:.1f} s of wall time, {self.peak_mb:,.0f} MB"


def python(*words: object) -> Cost:
    """Run the interpreter with these arguments, and discard what it prints."""
    started = time.perf_counter()
    process = subprocess.Popen([sys.executable, *map(str, words)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    peak_mb = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Cost(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, peak_mb)


def shipmon(workspace: Path, *words: object) -> Cost:
    return python("-m", "shipmon", *words, "--workspace", workspace)


def write_log(folder: Path, years: int) -> tuple[Path, Path]:
    """A CSV with a record a minute, and the file of its vessel."""
    log, vessel = folder / "log.csv", folder / "vessel.toml"
    python("-c", _WRITE_LOG, log, vessel, years)
    return log, vessel


def baseline(log: Path) -> Cost:
    """Read the CSV with pandas, parse its times and write Parquet."""
    return python("-c", _BASELINE, log, log.with_suffix(".parquet"))


def compare_with_reading(command: str, measure: Callable[[Path, str, Path], Cost], max_ratio: float) -> None:
    """Print a command's cost at each size in `--years`. `measure` gets a workspace, its vessel's name, and the log."""
    parser = argparse.ArgumentParser(description=f"The cost of `shipmon {command}`.")
    parser.add_argument("--years", type=int, nargs="+", default=[1, 10], help="sizes, at one record a minute")
    costs = {}
    for years in parser.parse_args().years:
        with tempfile.TemporaryDirectory() as folder:
            (log, vessel), workspace = write_log(Path(folder), years), Path(folder) / "workspace"
            shipmon(workspace, "vessel", "add", vessel)
            reading = min((baseline(log) for _ in range(3)), key=lambda cost: cost.cpu_s)
            cost = costs[years] = measure(workspace, tomllib.loads(vessel.read_text(encoding="utf-8"))["name"], log)
        print(f"Simulated ship-years at one record a minute: {years}")
        print(f"  read CSV, write Parquet  {reading}\n  {command:<23}  {cost}")
        by_cpu, by_wall = cost.cpu_s / reading.cpu_s, cost.wall_s / reading.wall_s
        print(f"  ratio                    {by_cpu:.1f} by CPU, {by_wall:.1f} by wall time (target: {max_ratio})")
    if {1, 10} <= costs.keys():
        print(f"Ten years over one: {costs[10].cpu_s / costs[1].cpu_s:.1f} by CPU (target: {MAX_GROWTH_AT_TEN_TIMES})")
        print(f"Peak memory at ten years: {costs[10].peak_mb:,.0f} MB (target: under {MAX_PEAK_MB:,})")
