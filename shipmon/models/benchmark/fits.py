"""Runs the benchmark's fits in this process, helped by worker processes. Where a fit runs does not change it."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from shipmon.errors import NotEnoughData
from shipmon.models.base import Model, ModelContext
from shipmon.processes import standing_pool


@dataclass(frozen=True)
class FoldTask:
    """Fit a model to `rows`, and predict `unseen`."""

    model: Model
    rows: pd.DataFrame
    unseen: pd.DataFrame
    context: ModelContext


@dataclass(frozen=True)
class FoldResult:
    predicted_kw: np.ndarray
    caveats: tuple[str, ...] = ()
    failure: str | None = None


def run_tasks(tasks: Sequence[FoldTask], workers: int, on_start: Callable[[int, FoldTask], None]) -> list[FoldResult]:
    """This process takes tasks from the front and the workers from the back, so put the slowest last.

    `on_start` is told how many tasks are done each time that this process starts one.
    """
    waiting, results = deque(range(len(tasks))), dict[int, FoldResult]()

    def feed_a_worker(pool: Executor) -> None:
        for number in _taken(waiting.pop):
            results[number] = pool.submit(_run_on_one_thread, tasks[number]).result()

    with ThreadPoolExecutor(max(workers, 1)) as threads, threadpool_limits(1):
        with suppress(OSError):
            for _ in range(workers):
                threads.submit(feed_a_worker, standing_pool(workers))
        try:
            for number in _taken(waiting.popleft):
                on_start(len(results), tasks[number])
                results[number] = _run(tasks[number])
        finally:
            waiting.clear()
    # A task whose worker died, could not start or met a fault is run here, where a fault shows as itself.
    return [results.get(number) or _run_on_one_thread(task) for number, task in enumerate(tasks)]


def start_workers(workers: int) -> None:
    """Let the workers import scikit-learn, which takes seconds, while this process prepares the records."""
    with suppress(OSError):
        for _ in range(workers):
            standing_pool(workers).submit(_import_network)


def _import_network() -> None:
    for module in ("shipmon.models.mlp", "sklearn.neural_network"):
        import_module(module)


def _taken(pop: Callable[[], int]) -> Iterator[int]:
    with suppress(IndexError):
        while True:
            yield pop()


def _run_on_one_thread(task: FoldTask) -> FoldResult:
    with threadpool_limits(1):  # so that sums are added in the same order on any number of cores
        return _run(task)


def _run(task: FoldTask) -> FoldResult:
    try:
        fitted = task.model.fit(task.rows, task.context)
        predicted_kw = fitted.predict(task.unseen)
    except NotEnoughData as error:
        return FoldResult(np.empty(0), failure=str(error))
    missing = int((~np.isfinite(predicted_kw)).sum())
    failure = f"The model gave no power for {missing:,} of them." if missing else None
    return FoldResult(predicted_kw, getattr(fitted, "caveats", ()), failure)
