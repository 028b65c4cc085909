"""The cost of a cold `shipmon analyze` of all models: `python -m benchmarks.analyze [--years 1 10]`."""

import argparse
import tempfile
import tomllib
from pathlib import Path

from benchmarks.processes import Cost, baseline, shipmon, write_log

MAX_RATIO, MAX_GROWTH_AT_TEN_TIMES, MAX_PEAK_MB = 15, 12, 2_000


def measure(years: int) -> tuple[Cost, Cost, Cost]:
    """The baseline (the quickest of three), a cold analysis, and the same from the cache."""
    with tempfile.TemporaryDirectory() as name:
        log, vessel = write_log(Path(name), years)
        workspace, ship = Path(name) / "workspace", tomllib.loads(vessel.read_text(encoding="utf-8"))["name"]
        shipmon(workspace, "vessel", "add", vessel)
        shipmon(workspace, "import", ship, log)
        reading = min((baseline(log) for _ in range(3)), key=lambda cost: cost.cpu_s)
        return reading, shipmon(workspace, "analyze", ship), shipmon(workspace, "analyze", ship)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--years", type=int, nargs="+", default=[1, 10], help="sizes, at one record a minute")
    cold = {}
    for years in parser.parse_args().years:
        reading, cold[years], cached = measure(years)
        print(f"{years} simulated ship-year{'s' * (years > 1)} at one record a minute")
        print(f"  read CSV, write Parquet  {reading}\n  analyze, cold            {cold[years]}")
        print(f"  analyze, cached          {cached}")
        by_cpu, by_wall = cold[years].cpu_s / reading.cpu_s, cold[years].wall_s / reading.wall_s
        print(f"  cold over reading        {by_cpu:.1f} by CPU, {by_wall:.1f} by wall time (target: {MAX_RATIO})")
    if {1, 10} <= cold.keys():
        print(f"Ten years over one: {cold[10].cpu_s / cold[1].cpu_s:.1f} by CPU (target: {MAX_GROWTH_AT_TEN_TIMES})")
        print(f"Peak memory at ten years: {cold[10].peak_mb:,.0f} MB (target: under {MAX_PEAK_MB:,})")


if __name__ == "__main__":
    main()
