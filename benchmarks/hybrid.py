"""The hybrid model against its targets: what its inputs gain, coverage, the hull factor and speed.

Usage: python -m benchmarks.hybrid [SEEDS]

All ships are simulated but the LPG carrier, which is left out unless SHIPMON_REAL_DATA names the folder of real logs.
"""

import os
import sys
import time
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from shipmon.ingest.log import read_log
from shipmon.models.base import ModelContext
from shipmon.models.benchmark.results import run_benchmark
from shipmon.models.catalog import MODELS
from shipmon.models.folds import splits, time_folds
from shipmon.models.hybrid import fit_hybrid
from shipmon.models.metrics import mape_pct
from shipmon.quality.steady import find_steady
from shipmon.settings import MethodSettings
from shipmon.simulation import Cleaning, without
from shipmon.simulation.fleet import demo_fleet
from shipmon.vessel import Vessel
from tests.support.hybrid import AHEAD_DAYS, future_coverage_pct, hull_errors_pct, inside_pct, sail

Study = tuple[pd.DataFrame, ModelContext]

WITHHELD = {
    "nothing": [],
    "history": ["heading_deg"],
    "trim": ["draft_fore_m", "draft_aft_m"],
    "depth": ["depth_m"],
    "water": ["water_temp_c"],
}
FOULING: dict[str, Any] = {"days": 540, "fouling_pct_per_year": 9, "breakpoint_kn": 11.5}
FUTURES: dict[str, dict[str, Any]] = {
    "18 months, fouling 9 % a year": FOULING,
    "a year, never fouling": {"days": 365},
    "a year, fouling 15 % a year": {"days": 365, "fouling_pct_per_year": 15},
    "an unlogged cleaning": FOULING | {"cleanings": (Cleaning(380, logged=False),)},
    "fuel only, no waves": FOULING | {"fields": without("power", "torque", "wave")},
    "the same, ahead into summer": FOULING | {"fields": without("power", "torque", "wave"), "days": 480},
    "no weather, draft or particulars": FOULING | {"fields": without("wind", "wave", "draft"), "name_only": True},
    "sensors three times as noisy": FOULING | {"noise": 3},
    "noon reports": FOULING | {"interval_s": 86_400},
    "three months": FOULING | {"days": 90},
    "two weeks": FOULING | {"days": 14, "passage_days": (3, 5), "port_days": (0.5, 1)},
}
HULLS: dict[str, dict[str, Any]] = {
    "fouling 9 % a year": FOULING,
    "fouling, noon reports": FOULING | {"interval_s": 86_400},
    "fouling, an unlogged cleaning": FOULING | {"cleanings": (Cleaning(380, logged=False),)},
    "fouling, then slow steaming": FOULING | {"slow_from_day": 300},
    "clean, then slow steaming": {"days": 540, "breakpoint_kn": 11.5, "slow_from_day": 300},
    "clean, then shallow water": {"days": 540, "shallow_from_day": 300},
    "clean, summer to winter, no waves": {"days": 200, "start": date(2023, 7, 1), "fields": without("wave")},
}


def real_ship() -> Study | None:
    folder = Path(os.environ.get("SHIPMON_REAL_DATA") or Path(__file__).parents[2] / "shared" / "real-data")
    if not (log := folder / "lpg-carrier" / "hourly.csv").is_file():
        return None
    vessel = Vessel.from_toml(log.with_name("vessel.toml").read_bytes())
    steady = find_steady(read_log(log, log.name).records, vessel)
    return steady.blocks, ModelContext(steady.particulars, MethodSettings())


def fleet(real: Study | None) -> dict[str, Study]:
    ships = {"LPG carrier": real} if real else {}
    return ships | {
        demo.scenario.vessel.title: sail(**vars(demo.scenario))[1:] for demo in demo_fleet(date(2026, 1, 1))
    }


def inputs(ships: dict[str, Study]) -> None:
    print("MAPE on time blocks of the whole log with an input withheld, % (history: past wind and draft dips)")
    print(f"{'':34}" + "".join(f"{name:>8}" for name in WITHHELD))
    for name, (blocks, context) in ships.items():
        logs = (blocks.drop(columns=fields, errors="ignore") for fields in WITHHELD.values())
        scores = (run_benchmark(log, [MODELS["hybrid"]], context).models["hybrid"].scores for log in logs)
        print(f"{name:34}" + "".join(f"{score.mape_pct:8.2f}" for score in scores))


def coverage(seeds: int) -> None:
    print(f"Records inside the 90 % interval over the next six months, %, {seeds} ships each (target: 85 to 95)")
    print(f"{'':34}{'dated':>8}{'least':>8}{'most':>8}{'undated':>8}")
    for name, knobs in FUTURES.items():
        dated, undated = np.array([future_coverage_pct(seed=seed, **knobs) for seed in range(seeds)]).T
        print(f"{name:34}{dated.mean():8.1f}{dated.min():8.1f}{dated.max():8.1f}{undated.mean():8.1f}")


def real_coverage(blocks: pd.DataFrame, context: ModelContext) -> None:
    folds = splits(time_folds(blocks["hours"]))
    fits = [(fit_hybrid(blocks[train], context), blocks[test]) for train, test in folds]
    inside = [inside_pct(fit, unseen) for fit, unseen in fits]
    print(f"LPG carrier, inside the interval: {np.mean(inside):.1f} % of held-out time blocks", np.round(inside, 1))
    past = blocks["time"] < blocks["time"].max() - pd.Timedelta(days=AHEAD_DAYS)
    fit, future = fit_hybrid(blocks[past], context), blocks[~past]
    dated, undated = inside_pct(fit, future), inside_pct(fit, future.drop(columns="time"))
    print(f"  and of its last six months: {dated:.1f} % dated, {undated:.1f} % undated")
    alone = np.concatenate([fit.predict(unseen.drop(columns="heading_deg")) for fit, unseen in fits])
    error_pct = mape_pct(blocks["power_kw"].to_numpy(), alone, blocks["hours"].to_numpy())
    print(f"  MAPE on time blocks with each row taken alone (no past wind, no dip of the gauges): {error_pct:.2f} %")


def hull(seeds: int) -> None:
    print(f"The hull's change less the planted one, and likewise the weather's share, points, {seeds} ships each")
    print(f"{'':34}{'mean':>8}{'worst':>8}{'weather':>8}{'steps':>8}")
    for name, knobs in HULLS.items():
        level, weather, fits = zip(*(hull_errors_pct(seed=seed, **knobs) for seed in range(seeds)), strict=True)
        found = sum(len(fit.terms.hull.cleanings) for fit in fits)
        print(f"{name:34}{np.mean(level):8.1f}{max(level, key=abs):8.1f}{np.mean(weather):8.1f}{found:8}")


def speed() -> None:
    _, blocks, context = sail(days=365, interval_s=600, fouling_pct_per_year=9)
    start = time.process_time()
    fit_hybrid(blocks, context)
    print(f"A fit with calibration to {len(blocks):,} blocks: {time.process_time() - start:.2f} s of CPU (target: 1)")


def main(seeds: int = 12) -> None:
    with threadpool_limits(1):
        speed()
        inputs(fleet(real := real_ship()))
        coverage(seeds)
        if real:
            real_coverage(*real)
        hull(seeds)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
