"""Values computed by other people's implementations; tests/reference/README.md credits them."""

from pathlib import Path

import pandas as pd


def reference(name: str) -> pd.DataFrame:
    return pd.read_csv(Path(__file__).parents[1] / "reference" / f"{name}.csv")
