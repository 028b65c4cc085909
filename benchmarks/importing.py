"""The cost of `shipmon import`: `python -m benchmarks.importing [--years 1 10]`."""

from benchmarks.processes import compare_with_reading, shipmon

MAX_RATIO = 2

if __name__ == "__main__":
    compare_with_reading("import", lambda workspace, vessel, log: shipmon(workspace, "import", vessel, log), MAX_RATIO)
