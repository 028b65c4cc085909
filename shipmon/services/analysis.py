"""The calm-water curve and the benchmark of one ship, together."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import date
from typing import Any

from shipmon.progress import Progress, part, silent
from shipmon.services.benchmark import Benchmark, BenchmarkSetup, benchmark
from shipmon.services.speed_power import SpeedPower, speed_power
from shipmon.vessel import Vessel
from shipmon.workspace.snapshot import VesselSnapshot


@dataclass(frozen=True)
class Analysis:
    vessel: Vessel
    calm_water: SpeedPower
    benchmark: Benchmark

    @property
    def assumptions(self) -> list[str]:
        """Those of the benchmark, and what the curve adds."""
        curve = self.calm_water
        added = curve.curve_assumptions if curve.model.id in self.benchmark.results.models else curve.assumptions
        return list(dict.fromkeys(self.benchmark.assumptions + added))

    def to_dict(self) -> dict[str, Any]:
        """What `shipmon analyze --json` prints."""
        results, summary = self.benchmark.results, self.calm_water.summary
        return {
            "vessel": self.vessel.name,
            "simulated": self.vessel.simulated,
            "split": self.benchmark.setup.split,
            "seed": self.benchmark.setup.seed,
            "period": asdict(self.benchmark.period),
            "records": asdict(self.benchmark.records),
            "assumptions": self.assumptions,
            "calm_water": {
                "model": self.calm_water.model.id,
                "breakpoints_kn": list(self.calm_water.curve.breakpoints_kn),
                "breakpoints": summary.breakpoints,
                "exponents": summary.exponents,
            },
            "best": next(iter(results.ranking), None),
            "models": {model_id: self._model(model_id) for model_id in results.models},
            "skipped": results.skipped,
        }

    def _model(self, model_id: str) -> dict[str, Any]:
        results = self.benchmark.results
        result, gap = results.models[model_id], results.gap_to_best(model_id)
        return {
            "label": result.label,
            **asdict(result.scores),
            "records": self.benchmark.records.used,
            "daily_mape_pct": result.daily_mape_pct,
            "outside_range_pct": result.outside_range_pct,
            "gap_to_best": {**asdict(gap), "clear": gap.clear} if gap else None,
        }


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
    scored = benchmark(
        ship, BenchmarkSetup(split, start, end, seed, tuple(model_ids)), progress=part(progress, 0.0, 0.95)
    )
    return Analysis(ship.vessel, speed_power(ship, start, end, progress=part(progress, 0.95, 1.0)), scored)
