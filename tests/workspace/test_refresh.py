"""Per-ship work on real worker processes."""

import os
import signal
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
