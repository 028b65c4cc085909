"""One sampling rate for all fields, where a logger writes each at its own pace or its own moments."""

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_H, micros, quantile, values
from shipmon.fields import FIELDS

_WEATHER = ("wind_", "wave_", "swell_", "current_", "water_")
# These are judgements: how seldom a field may be logged and still be carried to the records between its values,
_SLOWEST_WEATHER_H, _SLOWEST_OTHER_H = 6.0, 1.0
# and the share of records without it, and the number with it, that show it to have a pace of its own.
_MIN_MISSING, _MIN_SAMPLES = 0.3, 5


def align(records: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """Give each record the nearest value of the fields that are regularly logged in other rows, and name those fields.

    A value reaches no further than the field's own spacing, so a real dropout stays one.
    """
    time_us, held = micros(records), []
    for name in (name for name in records.columns if name in FIELDS and not FIELDS[name].amount):
        x = values(records, name)
        missing = np.isnan(x)
        if np.count_nonzero(missing) <= _MIN_MISSING * len(x):
            continue
        rows = np.flatnonzero(~missing)
        if len(rows) < _MIN_SAMPLES or quantile(np.diff(rows)) < 2:
            continue
        logged_us = time_us[rows]
        spacing_us = quantile(np.diff(logged_us))
        if spacing_us > 1.05 * US_PER_H * (_SLOWEST_WEATHER_H if name.startswith(_WEATHER) else _SLOWEST_OTHER_H):
            continue
        nearest = np.searchsorted(logged_us[:-1] + np.diff(logged_us) // 2, time_us)
        near = missing & (np.abs(logged_us[nearest] - time_us) <= spacing_us)
        records = records.assign(**{name: pd.Series(np.where(near, x[rows][nearest], x), records.index, copy=False)})
        held.append(name)
    return records, held
