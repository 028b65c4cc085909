"""Per-ship work on real worker processes."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from shipmon.errors import ShipmonError
from shipmon.services import refresh as refreshing
from shipmon.services.refresh import refresh
from shipmon.vessel import Vessel
from tests.support import work
from tests.support.dashboard import free_port
from tests.support.records import log, new_import

pytestmark = pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="kills workers with a POSIX signal")


@pytest.fixture
def fleet(workspace, monkeypatch):
    monkeypatch.setattr(refreshing, "usable_cores", lambda: 2)
    for seed, name in enumerate("ABCDE"):
        workspace.add_vessel(Vessel(name=name))
        workspace.add_imports(name, [new_import(log(seed=seed))])
    return workspace


def test_one_failure_or_a_dead_worker_costs_that_ship_only(fleet):
    fleet.set_memo("A", "fate", "always dies")
    fleet.set_memo("D", "fate", "refuses")
    failures = refresh(fleet.ships(), work.total_power)
    assert failures.keys() == {"A", "D"}
    assert "worker stopped" in failures["A"]
    assert failures["D"] == "No power."
    for name in "BCE":
        total_kw, worker = fleet.ship(name).peek("total")
        assert total_kw == fleet.ship(name).records()["power_kw"].sum()
        assert worker != os.getpid()


def test_a_worker_ends_when_its_parent_is_killed():
    script = (
        "import os, time; from shipmon.processes import new_pool; pool = new_pool(1); "
        "print(pool.submit(os.getpid).result(), flush=True); time.sleep(120)"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as parent:
        worker = int(parent.stdout.readline())
        parent.kill()
        try:
            parent.communicate(timeout=60)  # The worker shares the pipe, which closes only when it has gone.
        except subprocess.TimeoutExpired:
            os.kill(worker, signal.SIGKILL)
            raise


def test_a_worker_on_this_machine_reads_stored_results_but_writes_none(fleet):
    ship = fleet.ship("A")
    ship.cached("old", lambda: 1)
    detached = fleet.ship("A").detached(same_machine=True)
    work.total_power(detached)
    assert detached.peek("old") == 1 and detached.peek("total")[0] == ship.records()["power_kw"].sum()
    assert fleet.ship("A").peek("total") is None


def test_a_worker_gets_no_way_to_the_workspace(fleet):
    detached = fleet.ship("A").detached()
    fleet.path.rename(fleet.path.with_name("moved"))
    work.total_power(detached)
    assert len(detached.cache.entries) == 1
    assert not Path(fleet.path).exists()


def test_an_unreachable_scheduler_is_named(fleet, monkeypatch):
    monkeypatch.setattr(refreshing, "CONNECT_TIMEOUT_S", 0.3)
    with pytest.raises(ShipmonError, match="No Dask scheduler could be reached"):
        refresh(fleet.ships(), work.total_power, scheduler=f"tcp://127.0.0.1:{free_port()}")
