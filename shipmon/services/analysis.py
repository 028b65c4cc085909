"""The calm-water curve and the benchmark of one ship, together."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from shipmon.models.benchmark.results import Improvement
from shipmon.progress import Progress, part, silent
from shipmon.services.benchmark import Benchmark, BenchmarkSetup, benchmark, hindcast_gain, prepare_workers
from shipmon.services.speed_power import SpeedPower, speed_power
from shipmon.vessel import Vessel
from shipmon.workspace.snapshot import VesselSnapshot


@dataclass(frozen=True)
class Analysis:
    vessel: Vessel
    calm_water: SpeedPower
    benchmark: Benchmark
    hindcast_gain: dict[str, Improvement]

    @property
    def assumptions(self) -> list[str]:
        """Those of the benchmark, and what the curve adds."""
        curve = self.calm_water
        added = curve.curve_assumptions if curve.model.id in self.benchmark.results.models else curve.assumptions
        added = [line for line in added if line != curve.period.description]
        if curve.period != self.benchmark.period:  # as with the forward split
            added.append(f"The calm-water curve has its own period. {curve.period.description}")
        return list(dict.fromkeys(self.benchmark.assumptions + added))


def analyze(
    ship: VesselSnapshot,
    split: str = "time",
    start: date | None = None,
    end: date | None = None,
    *,
    seed: int = 0,
    model_ids: Sequence[str] = (),
    progress: Progress = silent,
) -> Analysis:
    """The benchmark and the curve of the chosen days, or of the default period."""
    setup, share = BenchmarkSetup(split, start, end, seed, tuple(model_ids)), 0.6 if ship.joins else 1.0
    prepare_workers(ship, setup)  # They load their libraries while the curve is fitted.
    curve = speed_power(ship, start, end, progress=part(progress, 0.0, 0.2))
    scored = benchmark(ship, setup, progress=part(progress, 0.2, share))
    return Analysis(ship.vessel, curve, scored, hindcast_gain(ship, setup, progress=part(progress, share, 1.0)))
