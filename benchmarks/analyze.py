"""The cost of a cold `shipmon analyze` of all models: `python -m benchmarks.analyze [--years 1 10]`.

The target is in wall time, so run it on an idle machine. The command is run again on one core, for the same result.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from benchmarks.processes import Cost, compare_with_reading, shipmon

MAX_RATIO = 5


def cold_analysis(workspace: Path, vessel: str, log: Path) -> Cost:
    shipmon(workspace, "import", vessel, log)
    cost = shipmon(workspace, "analyze", vessel)
    command = [sys.executable, "-m", "shipmon", "analyze", vessel, "--json", "--workspace", str(workspace)]
    on_every_core = subprocess.check_output(command)
    shutil.rmtree(workspace / "cache")
    one_core = dict.fromkeys(("LOKY_MAX_CPU_COUNT", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    if subprocess.check_output(command, env=os.environ | one_core) != on_every_core:
        sys.exit("The result on one core differs from that on every core.")
    print(f"The result is the same on one core and on {os.cpu_count()}.")
    return cost


if __name__ == "__main__":
    compare_with_reading("analyze", cold_analysis, MAX_RATIO)
