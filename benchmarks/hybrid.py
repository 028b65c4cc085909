"""The hybrid model's intervals, parts, short logs, sisters and speed: `python -m benchmarks.hybrid [--only STUDY]`.

Simulated ships have their physics drawn at random. The real ships are left out unless their folder is there: see
`real_ships`. Errors beside those of the other models on whole real logs are in `accuracy`.
"""

import argparse
import tempfile
import time
from collections.abc import Callable
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from benchmarks import real_ships
from shipmon.models.base import ModelContext
from shipmon.models.benchmark.results import run_benchmark
from shipmon.models.catalog import MODELS
from shipmon.models.hybrid import fit_hybrid
from shipmon.models.hybrid.sisters import blend_with_sisters
from shipmon.models.metrics import mape_pct
from shipmon.quality.steady import find_steady
from shipmon.services.hybrid import fitted_hybrid
from shipmon.services.steady import model_context, steady_state
from shipmon.settings import MethodSettings
from shipmon.simulation import Cleaning, without
from shipmon.vessel import Vessel
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore
from tests.support.hybrid import last_months, part_errors_pct, random_truths, sail, simulated_last_months

Cases = dict[str, dict[str, Any]]

FOULING: dict[str, Any] = {"days": 540, "fouling_pct_per_year": 9}
TWO_WEEKS: dict[str, Any] = {"days": 14, "passage_days": (3, 5), "port_days": (0.5, 1)}
NOISY: dict[str, Any] = {"speed_noise_kn": 0.5, "draft_noise_m": 0.3}
NOON: dict[str, Any] = {"interval_s": 86_400}
BARE: dict[str, Any] = {"fields": ("stw_kn", "power_kw", "draft_mean_m", "wave_height_m"), "name_only": True}
UNLOGGED: dict[str, Any] = {"cleanings": (Cleaning(380, logged=False),)}

FUTURES: Cases = {
    "all sensors": FOULING,
    "an unlogged cleaning": FOULING | UNLOGGED,
    "fuel only, no waves": FOULING | {"fields": without("power", "torque", "wave")},
    "noisy speed and draft": FOULING | NOISY,
    "noon reports": FOULING | NOON,
    "two weeks": FOULING | TWO_WEEKS,
}
PARTS: Cases = {
    "fouling 9 % a year": FOULING,
    "noisy speed and draft": FOULING | NOISY,
    "noon reports": FOULING | NOON,
    "an unlogged cleaning": FOULING | UNLOGGED,
    "clean, then slow steaming": {"days": 540, "slow_from_day": 300},
    "clean, then shallow water": {"days": 540, "shallow_from_day": 300},
    "clean, into winter, no waves": {"days": 200, "start": date(2023, 7, 1), "fields": without("wave")},
}
HARD_LOGS: Cases = {
    "two weeks, waves but no wind or particulars": TWO_WEEKS | BARE,
    "two months, noisy speed and draft": {"days": 60} | NOISY,
    "four months of noon reports": {"days": 120} | NOON,
}
RIVALS = ("calm", "liu", "mlp")


def show(title: str, rows: dict[str, Any]) -> None:
    print(f"\n{title}\n{pd.DataFrame(rows).T.round(1).to_string()}", flush=True)


def by_seed(study: Callable[..., dict[str, float]], knobs: dict[str, Any], seeds: int) -> pd.DataFrame:
    return pd.DataFrame(study(**random_truths(seed) | knobs) for seed in range(seeds))


def coverage(seeds: int) -> None:
    ships = {name: by_seed(simulated_last_months, knobs, seeds) for name, knobs in FUTURES.items()}
    show(
        f"Simulated: % of the next six months inside the 90 % interval, {seeds} ships each (target: 85 to 95)",
        {
            name: {**each.mean(), "least": each["dated"].min(), "most": each["dated"].max()}
            for name, each in ships.items()
        },
    )


def parts(seeds: int) -> None:
    ships = {name: by_seed(part_errors_pct, knobs, seeds) for name, knobs in PARTS.items()}
    show(
        f"Simulated: RMS error of the level's change, the weather's share and the curve, points, {seeds} ships each",
        {name: np.sqrt((each**2).mean()) for name, each in ships.items()},
    )


def against_rivals(blocks: pd.DataFrame, context: ModelContext) -> dict[str, float]:
    results = run_benchmark(blocks, [MODELS[name] for name in ("hybrid", *RIVALS)], context).models
    errors = {name: result.scores.mape_pct for name, result in results.items()}
    return {"hybrid": errors.pop("hybrid"), "best other": min(errors.values())}


def hard_logs(seeds: int, lpg: VesselSnapshot | None) -> None:
    logs = {
        f"simulated: {name}": by_seed(lambda **knobs: against_rivals(*sail(**knobs)[1:]), knobs, seeds)
        for name, knobs in HARD_LOGS.items()
    }
    if lpg:
        blocks, found = steady_state(lpg).blocks, []
        for start in blocks["time"].iloc[np.linspace(0, len(blocks), seeds + 2).astype(int)[1:-1]]:
            log = blocks.loc[blocks["time"].between(start, start + pd.Timedelta(days=14)), ["time", *BARE["fields"]]]
            steady = find_steady(log.reset_index(drop=True), Vessel(name="Unknown"))
            found.append(against_rivals(steady.blocks, ModelContext(steady.particulars, MethodSettings())))
        logs["LPG carrier: two weeks, waves estimated, no wind or particulars"] = pd.DataFrame(found)
    gaps = {name: each["hybrid"] - each["best other"] for name, each in logs.items()}
    show(
        f"MAPE on time blocks beside the best of {', '.join(RIVALS)}, {seeds} logs each (target: a gap of 1.5)",
        {name: {**logs[name].mean(), "worst gap": gap.max(), "over 1.5": sum(gap > 1.5)} for name, gap in gaps.items()},
    )


def real_coverage(lpg: VesselSnapshot, containers: list[VesselSnapshot]) -> None:
    ships = {ship.vessel.name: last_months(ship.vessel, ship.records(), ship.events) for ship in containers}
    ships["container ships"] = dict(pd.DataFrame(ships).mean(axis=1))
    ships["LPG carrier"] = last_months(lpg.vessel, lpg.records())
    show("Real: % of the last six months inside the 90 % interval (target for the container ships: 86 to 94)", ships)


def sisters(containers: list[VesselSnapshot], reports: int = 30) -> None:
    """Each ship starts afresh three times with a few reports, and predicts her next 90."""
    found = []
    for ship in containers:
        steady = steady_state(ship)
        fits = {other.vessel.name: fitted_hybrid(other) for other in ship.sisters()}
        for start in (0, 250, 500):
            own, later = steady.blocks.iloc[start:][:reports], steady.blocks.iloc[start + reports :][:90]
            context = model_context(ship, steady)
            alone_kw = fit_hybrid(own, context, calibrated=False).predict(later)
            blend = blend_with_sisters(own, context, fits)
            blended_kw = alone_kw * (blend.factor(later, alone_kw, np.ones(len(later))) if blend else 1)
            errors = (mape_pct(later["power_kw"].to_numpy(), kw) for kw in (alone_kw, blended_kw))
            found.append([*errors, 100 * bool(blend)])
    means = pd.DataFrame(found, columns=["alone", "with sisters", "sisters used, %"]).mean()
    show(f"Real: MAPE on the 90 reports after the first {reports}", {"container ships": means})


def speed() -> None:
    _, blocks, context = sail(days=365, interval_s=600, fouling_pct_per_year=9)
    fit_hybrid(blocks.head(500), context)  # fills the wave formulas' tables
    start = time.process_time()
    fit_hybrid(blocks, context)
    print(f"A fit with calibration to {len(blocks):,} blocks: {time.process_time() - start:.2f} s of CPU (target: 1)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("speed", "coverage", "parts", "hard", "real"))
    parser.add_argument("--seeds", type=int, default=6)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, threadpool_limits(1):
        workspace, has_real = WorkspaceStore(folder), real_ships.REAL_DATA.is_dir()
        lpg = real_ships.lpg_carrier(workspace) if has_real and args.only in (None, "hard", "real") else None
        if args.only in (None, "speed"):
            speed()
        if args.only in (None, "coverage"):
            coverage(args.seeds)
        if args.only in (None, "parts"):
            parts(args.seeds)
        if args.only in (None, "hard"):
            hard_logs(args.seeds, lpg)
        if args.only in (None, "real") and lpg:
            containers = real_ships.container_ships(workspace)
            real_coverage(lpg, containers)
            sisters(containers)
        if not has_real:
            print("The real ships are left out: SHIPMON_REAL_DATA names their folder.")


if __name__ == "__main__":
    main()
