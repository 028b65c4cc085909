"""How often the sensor checks find each planted fault, and how often they cry wolf. All ships are simulated.

Usage: python -m benchmarks.sensor_checks [SEEDS]
"""

import sys
from collections import Counter

from tests.support.faults import FAULTS, HEALTHY, check, findings_of, with_hindcast


def main(seeds: int = 10) -> None:
    print(f"Planted faults found, of {seeds} ships of two years each (target: all)")
    for name, (knobs, kind, field) in FAULTS.items():
        runs = [{(each.kind, each.field) for each in findings_of(seed, **knobs)} for seed in range(seeds)]
        print(f"{sum((kind, field) in found for found in runs):>5}  {name}{_others(runs, (kind, field))}")
    print(f"Healthy ships with any finding, of {2 * seeds} (target: none)")
    for name, knobs in HEALTHY.items():
        runs = [
            {(each.kind, each.field) for each in findings_of(seed, **knobs)} for seed in range(100, 100 + 2 * seeds)
        ]
        print(f"{sum(map(bool, runs)):>5}  {name}{_others(runs)}")
    ships = (with_hindcast(seed, days=365) for seed in range(100, 100 + 2 * seeds))
    runs = [{(each.kind, each.field) for each in check(own, ship.vessel, (), joined)} for ship, own, joined in ships]
    print(f"{sum(map(bool, runs)):>5}  a year, held against a hindcast{_others(runs)}")


def _others(runs: list[set[tuple[str, str]]], planted: tuple[str, str] | None = None) -> str:
    tally = Counter(found for run in runs for found in run if found != planted)
    return "".join(f"; {kind} of {field} in {count}" for (kind, field), count in tally.items())


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
