"""Which model predicts a ship's power best, and where each fails."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

import pandas as pd

from shipmon.errors import ShipmonError
from shipmon.models.base import Model
from shipmon.models.benchmark.fits import start_workers
from shipmon.models.benchmark.held_out import worker_count
from shipmon.models.benchmark.results import BenchmarkResults, Improvement, improvements, run_benchmark
from shipmon.models.catalog import MODELS, model_named
from shipmon.models.folds import FIRST_FIT_MONTHS, FOLDS, FORECAST_MONTHS
from shipmon.models.formula import TRIAL
from shipmon.models.training import TrainingPeriod, within
from shipmon.processes import usable_cores
from shipmon.progress import Progress, part, silent
from shipmon.services.models import USES, TrainingData, training_data
from shipmon.services.steady import steady_state
from shipmon.workspace.hindcast import without_hindcast
from shipmon.workspace.snapshot import VesselSnapshot

FEW_DAYS = 30
MAX_SEED = 2**32 - 1

_SPLIT_NOTES = {
    "time": f"Each of {FOLDS} stretches of time is predicted by models fitted without it. "
    "Scores are weighted by hours.",
    "forward": f"Models are fitted on the first {FIRST_FIT_MONTHS} months, or the first half of a shorter log, and "
    f"predict the next {FORECAST_MONTHS} months; then on all up to there, and so on. They are given the speed, draft, "
    "weather and logged events of the months that they predict. Scores are weighted by hours.",
    "random": f"Records are shuffled into {FOLDS} folds, as in the paper. Neighbouring records are near copies, so "
    "this flatters models that can memorise. Scores are weighted by hours.",
}


@dataclass(frozen=True)
class BenchmarkSetup:
    """What to run. No days mean the default period, and no ids mean every model."""

    split: str = "time"
    start: date | None = None
    end: date | None = None
    seed: int = 0
    model_ids: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not 0 <= self.seed <= MAX_SEED:
            raise ShipmonError(f"The seed must be a whole number from 0 to {MAX_SEED}, not {self.seed}.")

    @property
    def models(self) -> list[Model]:
        wanted = {model_named(model_id).id for model_id in self.model_ids} or set(MODELS)
        return [model for model in MODELS.values() if model.id in wanted]


@dataclass(frozen=True)
class RecordCounts:
    """`total` and `steady` count the ship's records, or those of the chosen days.

    `used` are the steady records in the period. They make up `blocks` rows, which stand for `hours` at sea.
    """

    total: int
    steady: int
    used: int
    blocks: int
    hours: float


@dataclass(frozen=True)
class Benchmark:
    results: BenchmarkResults
    records: RecordCounts
    period: TrainingPeriod
    setup: BenchmarkSetup
    assumptions: list[str]


def benchmark(
    ship: VesselSnapshot, setup: BenchmarkSetup, *, cores: int | None = None, progress: Progress = silent
) -> Benchmark:
    """Cross-validate the models on the ship's steady records, by default on every core."""
    models, split, start, end = setup.models, setup.split, setup.start, setup.end

    def compute() -> Benchmark:
        used_cores = cores or usable_cores()
        prepare_workers(ship, setup, used_cores)
        data = _data(ship, setup, part(progress, 0.0, 0.2))
        results = run_benchmark(data.blocks, models, data.context, split, part(progress, 0.2, 1.0), cores=used_cores)
        notes = [*data.assumptions(MODELS[model_id] for model_id in results.models), _SPLIT_NOTES[split]]
        if (days := len(results.daily)) < FEW_DAYS:
            notes.append(f"The scored records cover only {days} day{'s' * (days != 1)}, so the scores are rough.")
        return Benchmark(results, _counts(ship, data, start, end), data.period, setup, notes)

    found = ship.cached("benchmark", compute, uses=USES, params=setup)
    if setup == BenchmarkSetup(split):
        # Kept apart, so that a chart of two hundred ships reads a few numbers for each.
        errors = {model_id: result.scores.mape_pct for model_id, result in found.results.models.items()}
        ship.cached("benchmark-errors", lambda: errors, uses=USES, params=split)
    return found


def prepare_workers(ship: VesselSnapshot, setup: BenchmarkSetup, cores: int | None = None) -> None:
    """Start the workers that this benchmark will use, unless its result is stored."""
    if ship.peek("benchmark", uses=USES, params=setup) is None:
        rows = sum(entry.rows for entry in ship.imports)
        start_workers(worker_count(setup.models, rows, setup.split, cores or usable_cores()))


def hindcast_gain(
    ship: VesselSnapshot, setup: BenchmarkSetup, *, progress: Progress = silent
) -> dict[str, Improvement]:
    """Each model's error without and with the joined weather, on the records that are steady either way.

    Empty if nothing is joined, or if there are no such records.
    """

    def compute() -> dict[str, Improvement]:
        results = benchmark(ship, setup, progress=part(progress, 0.0, 0.4)).results
        joined, bare = _data(ship, setup), steady_state(without_hindcast(ship))
        in_both = joined.blocks["time"].isin(bare.blocks["time"])
        if not (results.models and in_both.any()):
            return {}
        models = [MODELS[model_id] for model_id in results.models if not model_id.startswith(TRIAL)]

        def run(blocks: pd.DataFrame, reporter: Progress) -> BenchmarkResults:
            rows = blocks.reset_index(drop=True)
            return run_benchmark(rows, models, joined.context, setup.split, reporter, cores=usable_cores())

        if not in_both.all():
            results = run(joined.blocks[in_both], part(progress, 0.4, 0.7))
        before = run(bare.blocks[bare.blocks["time"].isin(joined.blocks["time"])], part(progress, 0.7, 1.0))
        return {key: each for key, each in improvements(before, results).items() if not key.startswith(TRIAL)}

    return ship.cached("hindcast-gain", compute, uses=USES, params=setup) if ship.joins else {}


def benchmark_fleet(
    ships: Sequence[VesselSnapshot], split: str = "time", *, progress: Progress = silent
) -> dict[str, str]:
    """Benchmark these ships on every core, for `stored_errors` to find. Returns why each failure failed."""
    from shipmon.services.refresh import refresh  # the worker pool is slow to import

    return refresh(ships, partial(benchmark, setup=BenchmarkSetup(split), cores=1), progress=progress)


def stored_errors(ships: Iterable[VesselSnapshot], split: str = "time") -> dict[str, dict[str, float]]:
    """MAPE by vessel name and model id, for the ships whose benchmark of the default period is up to date."""
    found = {ship.vessel.name: ship.peek("benchmark-errors", uses=USES, params=split) for ship in ships}
    return {name: errors for name, errors in found.items() if errors is not None}


def _data(ship: VesselSnapshot, setup: BenchmarkSetup, progress: Progress = silent) -> TrainingData:
    """Forecasts are made of a hull as it is, fouling included, so the forward split takes all records by default."""
    after_cleanings = setup.split != "forward"
    return training_data(
        ship, setup.start, setup.end, seed=setup.seed, after_cleanings=after_cleanings, progress=progress
    )


def _counts(ship: VesselSnapshot, data: TrainingData, start: date | None, end: date | None) -> RecordCounts:
    used = int(data.blocks["count"].sum())
    total, steady = data.steady.total, data.steady.steady
    if start or end:
        total, steady = int(within(ship.records(["time"])["time"], start, end).sum()), used
    return RecordCounts(total, steady, used, len(data.blocks), float(data.blocks["hours"].sum()))
