import os
import shutil
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from distributed import Client

from shipmon.simulation import Scenario, simulate
from shipmon.simulation.scenario import BULK_CARRIER
from shipmon.workspace.imports import NewImport
from tests.support.cluster import local_cluster


def kill_a_busy_worker(client):
    pids, deadline = client.run(os.getpid), time.monotonic() + 120
    while time.monotonic() < deadline:
        if busy := [worker for worker, tasks in client.processing().items() if tasks]:
            os.kill(pids[busy[0]], signal.SIGKILL)
            return True
        time.sleep(0.01)
    return False


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="kills a worker with a POSIX signal")
def test_a_cluster_that_loses_a_worker_gives_the_local_results(workspace, cli):
    for seed in range(3):
        vessel = replace(BULK_CARRIER, name=f"Simulated {seed}")
        records = simulate(Scenario(seed=seed, days=300, fouling_pct_per_year=8)).records
        workspace.add_vessel(vessel)
        workspace.add_imports(vessel.name, [NewImport("log.parquet", records.to_parquet(), records)])
    local = cli("fleet", "--refresh", "--json").json()
    assert all(ship["added_power_pct"] > 0 for ship in local["vessels"])
    shutil.rmtree(workspace.path / "cache")

    with local_cluster() as cluster, Client(cluster) as client, ThreadPoolExecutor(1) as threads:
        killed = threads.submit(kill_a_busy_worker, client)
        remote = cli("fleet", "--refresh", "--scheduler", cluster.scheduler_address, "--json").json()
        assert killed.result()
    assert remote == local
