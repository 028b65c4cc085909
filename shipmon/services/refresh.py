"""The same per-ship work for many ships: on every core of this machine, or on a Dask cluster.

A worker gets a ship as plain data and sends back its results as bytes. Only the caller writes to the workspace.
"""

import logging
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from threadpoolctl import threadpool_limits

from shipmon.errors import ShipmonError, fault_text
from shipmon.processes import new_pool, usable_cores
from shipmon.progress import Progress, silent
from shipmon.workspace.cache import MemoryCache, Slot, code_version
from shipmon.workspace.snapshot import VesselSnapshot

Work = Callable[[VesselSnapshot], Any]
CONNECT_TIMEOUT_S = 10

log = logging.getLogger(__name__)


@dataclass
class _Outcome:
    results: dict[Slot, bytes] = field(default_factory=dict)
    failure: str | None = None


def refresh(
    ships: Sequence[VesselSnapshot],
    work: Work,
    *,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> dict[str, str]:
    """Run `work`, a module-level function, on each ship, and store what it caches. Returns why each failure failed."""
    failures = {}
    progress(0.0, f"0 of {len(ships)} ships done")
    for done, (ship, outcome) in enumerate(_outcomes(ships, work, scheduler), start=1):
        for slot, entry in outcome.results.items():
            ship.cache.write(slot, entry)
        if outcome.failure:
            failures[ship.vessel.name] = outcome.failure
        progress(done / len(ships), f"{done} of {len(ships)} ships done")
    return failures


def _outcomes(
    ships: Sequence[VesselSnapshot], work: Work, scheduler: str | None
) -> Iterator[tuple[VesselSnapshot, _Outcome]]:
    workers = min(usable_cores(), len(ships))
    if scheduler:
        with _cluster(scheduler) as (executor, slots):
            yield from _run_on(executor, 2 * slots, deque(ships), work, remote=True)
    elif workers > 1:
        yield from _on_every_core(workers, deque(ships), work)
    else:
        yield from ((ship, _attempt(work, ship, code_version())) for ship in ships)


def _on_every_core(
    workers: int, waiting: deque[VesselSnapshot], work: Work
) -> Iterator[tuple[VesselSnapshot, _Outcome]]:
    """A worker that dies breaks its whole pool, so the ships that were running are tried again one by one."""
    while waiting:
        suspects: deque[VesselSnapshot] = deque()
        with new_pool(workers) as pool:
            yield from _run_on(pool, workers + 1, waiting, work, suspects)
        for ship in suspects:
            with new_pool(1) as pool:
                yield from _run_on(pool, 1, deque([ship]), work)


def _run_on(
    executor: Executor,
    window: int,
    waiting: deque[VesselSnapshot],
    work: Work,
    retry: deque[VesselSnapshot] | None = None,
    *,
    remote: bool = False,
) -> Iterator[tuple[VesselSnapshot, _Outcome]]:
    """Submit at most `window` ships at a time, so that memory does not grow with the fleet.

    If the pool breaks, its ships go to `retry` and no more are submitted.
    """
    running: dict[Future[_Outcome], VesselSnapshot] = {}
    while running or (waiting and not retry):
        if waiting and not retry and len(running) < window:
            ship = waiting.popleft()
            running[_submit(executor, ship, work, remote=remote)] = ship
            continue
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            ship = running.pop(future)
            error = ShipmonError("The cluster gave up on this ship.") if future.cancelled() else future.exception()
            if error is None:
                yield ship, future.result()
            elif isinstance(error, BrokenExecutor) and retry is not None:
                retry.append(ship)
            elif isinstance(error, ShipmonError):
                yield ship, _Outcome(failure=str(error))
            else:
                why = f"Its worker stopped ({type(error).__name__}), perhaps for lack of memory."
                yield ship, _Outcome(failure=why)


def _submit(executor: Executor, ship: VesselSnapshot, work: Work, *, remote: bool) -> Future[_Outcome]:
    try:
        return executor.submit(_attempt, work, ship.detached(same_machine=not remote), code_version())
    except Exception as error:
        failed: Future[_Outcome] = Future()
        failed.set_exception(error)
        return failed


def _attempt(work: Work, ship: VesselSnapshot, version: str) -> _Outcome:
    if version != code_version():
        return _Outcome(failure="A worker runs another version of shipmon or its libraries. Install the same on each.")
    outcome = _Outcome(ship.cache.entries if isinstance(ship.cache, MemoryCache) else {})
    try:
        with threadpool_limits(1):  # One thread adds in one order, so results are equal on any machine.
            work(ship)
    except ShipmonError as error:
        outcome.failure = str(error)
    except Exception as error:
        log.debug("A ship failed.", exc_info=True)
        outcome.failure = fault_text(error)
    return outcome


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, int]]:
    try:
        from distributed import Client
    except ImportError:
        raise ShipmonError("A scheduler needs Dask. Install shipmon with its `cluster` extra.") from None
    try:
        client = Client(address, timeout=CONNECT_TIMEOUT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ShipmonError(f"No Dask scheduler could be reached at {address}: {error}.") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=3 * CONNECT_TIMEOUT_S)
        except TimeoutError:
            raise ShipmonError(f"The Dask scheduler at {address} has no workers.") from None
        yield client.get_executor(pure=False), max(sum(client.nthreads().values()), 1)
