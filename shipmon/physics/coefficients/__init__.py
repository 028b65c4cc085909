"""Published coefficient tables, kept as CSV files beside this one.

`ittc-wind-coefficients.csv` holds ITTC's 19 wind-tunnel sets. `mittendorf-parameters.csv` holds the parameter vectors
of Mittendorf, Nielsen, Bingham and Liu (2022), and Liu and Papanikolaou's (2020) in the same numbering.
"""

import csv
from functools import cache
from pathlib import Path


@cache
def read_rows(name: str) -> tuple[dict[str, str], ...]:
    """The rows of the CSV file of this name."""
    with (Path(__file__).parent / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return tuple(csv.DictReader(file))
