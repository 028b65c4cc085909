"""The rows that models learn from: few enough to be quick, and still standing for every hour."""

import numpy as np
import pandas as pd

from shipmon.quality.blocks import coarsen

MAX_TRAINING_ROWS = 8_000
_WINDOWS_H = (1, 2, 3, 6, 12)


def training_rows(blocks: pd.DataFrame) -> pd.DataFrame:
    """At most `MAX_TRAINING_ROWS`: means over up to twelve hours, and beyond that an even choice of those means."""
    rows = blocks
    for window_h in _WINDOWS_H:
        if len(rows) <= MAX_TRAINING_ROWS:
            break
        if rows["hours"].sum() / window_h <= MAX_TRAINING_ROWS or window_h == _WINDOWS_H[-1]:
            rows = coarsen(rows, window_h)
    if len(rows) > MAX_TRAINING_ROWS:
        chosen = rows.iloc[np.linspace(0, len(rows) - 1, MAX_TRAINING_ROWS).astype(int)]
        rows = chosen.assign(hours=chosen["hours"] * rows["hours"].sum() / chosen["hours"].sum())
    return rows.reset_index(drop=True)
