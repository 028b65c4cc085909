"""Hull monitoring from stored records to verdict: `python -m benchmarks.hull [accuracy] [faults] [real]`.

Targets are rates. The real ships are skipped where their reports are absent.
"""

import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks import hull_advice
from shipmon.services.hull import hull_condition
from shipmon.simulation import Cleaning, Scenario, without
from shipmon.simulation.scenario import NOON_S
from shipmon.stats.estimate import Estimate
from shipmon.workspace.store import WorkspaceStore
from tests.support.hull import add_simulated, true_level_pct

FIRST_SEED, SEEDS, RUNS = 5000, 10, 60
FOULING = Scenario(fouling_pct_per_year=9, breakpoint_kn=11.5)
UNLOGGED = replace(FOULING, cleanings=(Cleaning(400, logged=False),))
FUEL_ONLY = without("power", "torque", "wave")
WITH_TARGETS = {
    "Fouls at 9 %/yr": FOULING,
    "Cleaned once, unlogged": UNLOGGED,
    "Never fouls, moves to shallows": Scenario(shallow_from_day=365),
    "Never fouls, log drifts 1.5 %/yr": Scenario(log_drift_pct_per_year=-1.5),
    "Never fouls, slows down": Scenario(slow_from_day=365, breakpoint_kn=11.5),
}
HARDER = {
    "Fuel only, no waves logged": replace(FOULING, fields=FUEL_ONLY),
    "Noon reports, unlogged cleaning": replace(UNLOGGED, interval_s=NOON_S),
    "One year, fouls at 9 %/yr": replace(FOULING, days=365),
    "One year, log drifts 1.5 %/yr": Scenario(days=365, log_drift_pct_per_year=-1.5),
}


@dataclass(frozen=True)
class Outcome:
    """Errors against the planted truth, each with its interval. A miss of `inf` days is a cleaning not found."""

    level: Estimate
    rates: list[Estimate]
    missed_days: list[float]
    false_steps: int


def _error(estimate: Estimate, truth: float) -> Estimate:
    return Estimate(estimate.value - truth, estimate.low - truth, estimate.high - truth)


def run(scenario: Scenario) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        workspace = WorkspaceStore(Path(folder))
        simulated = add_simulated(workspace, scenario)
        condition = hull_condition(workspace.ships()[0])
    assert condition.current, condition.reason
    detected = [event.date for event in condition.events if event.source == "detected"]
    planted = [scenario.date_of(cleaning.day) for cleaning in scenario.cleanings if not cleaning.logged]
    missed_days = [min((abs((day - truth).days) for day in detected), default=np.inf) for truth in planted]
    return Outcome(
        level=_error(condition.current.added, true_level_pct(simulated)),
        rates=[_error(each.rate, scenario.fouling_pct_per_year) for each in condition.intervals if each.rate],
        missed_days=missed_days,
        false_steps=len(detected) - sum(days <= 14 for days in missed_days),
    )


def recovery(name: str, scenario: Scenario, seeds: int = SEEDS) -> list[bool]:
    """For each seed, whether level and rates are within their limits, and the steps are those planted."""
    outcomes = [run(replace(scenario, seed=FIRST_SEED + seed)) for seed in range(seeds)]
    levels = np.abs([outcome.level.value for outcome in outcomes])
    rates = np.abs([rate.value for outcome in outcomes for rate in outcome.rates])
    missed = np.array([days for outcome in outcomes for days in outcome.missed_days])
    false_steps, limit = sum(outcome.false_steps for outcome in outcomes), 2 if scenario.fouling_pct_per_year else 2.5
    print(
        f"  {name:33} level: rms {np.sqrt(np.mean(levels**2)):.1f}, worst {levels.max():.1f}, "
        f"{np.sum(levels <= limit)}/{seeds} within {limit};  rate: rms {np.sqrt(np.mean(rates**2)):.1f}, "
        f"worst {rates.max():.1f}, {np.sum(rates <= 2)}/{len(rates)} within 2;  false steps {false_steps}"
        + (f";  found {np.sum(missed <= 14)}/{seeds} within 14 days, worst {missed.max():g}" if len(missed) else ""),
        flush=True,
    )
    return [
        abs(outcome.level.value) <= limit
        and all(abs(rate.value) <= 2 for rate in outcome.rates)
        and all(days <= 14 for days in outcome.missed_days)
        and not outcome.false_steps
        for outcome in outcomes
    ]


def any_ship(seed: int) -> Scenario:
    """One to three years of hourly logs, fuel alone or noon reports, with or without a cleaning and a drifting log."""
    random = np.random.default_rng(seed)
    days = int(random.integers(365, 1096))
    cleaning = Cleaning(int(days * random.uniform(0.4, 0.7)), logged=random.random() < 0.6)
    logs = [{}, {}, {"fields": FUEL_ONLY}, {"interval_s": NOON_S}][seed % 4]
    return replace(
        FOULING,
        seed=seed,
        days=days,
        fouling_pct_per_year=random.uniform(0, 14),
        cleanings=(cleaning,) if random.random() < 0.5 else (),
        unexplained_pct=random.uniform(1, 3),
        log_drift_pct_per_year=random.uniform(-2, 2) if random.random() < 0.25 else 0.0,
        **logs,
    )


def coverage(runs: int) -> bool:
    outcomes = [run(any_ship(2 * FIRST_SEED + seed)) for seed in range(runs)]
    shares = []
    for name, errors in (
        ("today's level", [outcome.level for outcome in outcomes]),
        ("rates", [rate for outcome in outcomes for rate in outcome.rates]),
    ):
        shares.append(np.mean([error.low <= 0 <= error.high for error in errors]))
        margin = np.median([error.high - error.value for error in errors])
        print(f"  {name}: {100 * shares[-1]:.0f} % of {len(errors)} (target 90), median margin ±{margin:.1f} points")
    return bool(min(shares) >= 0.9)


def accuracy() -> bool:
    print(f"Errors in points on simulated ships, {SEEDS} seeds each. Two years of hourly records:")
    right = np.mean([recovery(name, scenario) for name, scenario in WITH_TARGETS.items()])
    print(f"  Right in level, rates and steps: {100 * right:.0f} % of runs (target 85)")
    print("Poorer or shorter records, without a target:")
    for name, scenario in HARDER.items():
        recovery(name, scenario)
    print(f"The 95 % intervals that hold the truth, on {RUNS} varied ships:")
    return coverage(RUNS) and bool(right >= 0.85)


def main(names: list[str]) -> int:
    parts = {"accuracy": accuracy, "faults": hull_advice.faults, "real": hull_advice.real_ships}
    met = [parts[name]() for name in names or parts]
    print("All targets met." if all(met) else "A target was missed.")
    return 0 if all(met) else 1


if __name__ == "__main__":
    with threadpool_limits(1):
        sys.exit(main(sys.argv[1:]))
