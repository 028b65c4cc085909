"""The cost of `shipmon import`: `python -m benchmarks.importing [--years 1 10]`."""

import argparse
import tempfile
import tomllib
from pathlib import Path

from benchmarks.processes import Cost, baseline, shipmon, write_log

MAX_RATIO, MAX_GROWTH_AT_TEN_TIMES, MAX_PEAK_MB = 3, 12, 2_000


def measure(years: int) -> tuple[Cost, Cost]:
    """The baseline and the import into a new workspace, each the quickest of a few runs made in turn."""
    with tempfile.TemporaryDirectory() as name:
        log, vessel = write_log(Path(name), years)
        ship = tomllib.loads(vessel.read_text(encoding="utf-8"))["name"]
        readings, imports = [], []
        for run in range(3 if years == 1 else 1):
            shipmon(workspace := Path(name) / f"workspace {run}", "vessel", "add", vessel)
            readings.append(baseline(log))
            imports.append(shipmon(workspace, "import", ship, log))
        return min(readings, key=lambda cost: cost.cpu_s), min(imports, key=lambda cost: cost.cpu_s)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--years", type=int, nargs="+", default=[1, 10], help="sizes, at one record a minute")
    costs = {}
    for years in parser.parse_args().years:
        reading, costs[years] = measure(years)
        print(f"Simulated ship-years at one record a minute: {years}")
        print(f"  read CSV, write Parquet  {reading}\n  import                   {costs[years]}")
        print(f"  import over reading      {costs[years].cpu_s / reading.cpu_s:.1f} by CPU (target: {MAX_RATIO})")
    if {1, 10} <= costs.keys():
        print(f"Ten years over one: {costs[10].cpu_s / costs[1].cpu_s:.1f} by CPU (target: {MAX_GROWTH_AT_TEN_TIMES})")
        print(f"Peak memory at ten years: {costs[10].peak_mb:,.0f} MB (target: under {MAX_PEAK_MB:,})")


if __name__ == "__main__":
    main()
