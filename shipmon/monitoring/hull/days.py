"""Days as whole numbers from 1970, which is how the statistics count time."""

from datetime import date, timedelta

import numpy as np
import pandas as pd

from shipmon.quality.arrays import EPOCH


def day_number(day: date) -> int:
    return (day - EPOCH).days


def day_numbers(time: pd.Series) -> np.ndarray:
    return time.to_numpy("datetime64[us]").astype("datetime64[D]").astype(np.int64)


def as_date(number: int) -> date:
    return EPOCH + timedelta(days=int(number))


def as_midnights(numbers: np.ndarray) -> pd.DatetimeIndex:
    return pd.to_datetime(numbers, unit="D", utc=True).as_unit("us")
