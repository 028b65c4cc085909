"""How shipmon's own processes are set up, and pools of workers."""

import atexit
import gc
import os
import threading
import time
from concurrent.futures import Executor

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def tune_process() -> None:
    """Call this before NumPy is imported, and only in a process that belongs to shipmon.

    The matrices are small, so more threads would only keep cores from the workers. SciPy and pandas make some
    hundred thousand lasting objects, which Python would search for garbage many times as they load, and at exit.
    """
    os.environ.update(_ONE_THREAD | os.environ)
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


def usable_cores() -> int:
    import loky  # slow to import, and most commands start no worker

    return int(loky.cpu_count())


def new_pool(workers: int) -> Executor:
    import loky

    return loky.ProcessPoolExecutor(workers, initializer=_start_worker, initargs=(os.getpid(),), env=_ONE_THREAD)


def standing_pool(workers: int) -> Executor:
    """The calling thread's pool. Its workers stay for some seconds after their last task, with what they imported."""
    import loky

    return loky.get_reusable_executor(workers, initializer=_start_worker, initargs=(os.getpid(),), env=_ONE_THREAD)


def _start_worker(parent_id: int) -> None:
    tune_process()
    if os.name == "posix":  # Windows does not give an orphan a new parent
        threading.Thread(target=_end_with_parent, args=(parent_id,), daemon=True).start()


def _end_with_parent(parent_id: int) -> None:
    """A worker whose parent was killed would wait for ever to hand over its result."""
    while os.getppid() == parent_id:
        time.sleep(0.5)
    os._exit(1)
