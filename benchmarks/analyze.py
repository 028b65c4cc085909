"""The cost of a cold `shipmon analyze` of all models: `python -m benchmarks.analyze [--years 1 10]`."""

from pathlib import Path

from benchmarks.processes import Cost, compare_with_reading, shipmon

MAX_RATIO = 15


def cold_analysis(workspace: Path, vessel: str, log: Path) -> Cost:
    shipmon(workspace, "import", vessel, log)
    return shipmon(workspace, "analyze", vessel)


if __name__ == "__main__":
    compare_with_reading("analyze", cold_analysis, MAX_RATIO)
