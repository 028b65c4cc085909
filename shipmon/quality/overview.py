"""What the steady-state filter did, in a form small enough to draw whatever the size of the log."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_DAY, Groups, as_times, micros, quantile, values
from shipmon.fields import FIELDS
from shipmon.quality import reasons
from shipmon.quality.adjust import rows_between
from shipmon.quality.derive import mean_draft_m
from shipmon.quality.screen import ScreenedRecords
from shipmon.stats.thinning import thin

_POINTS = 3000
_FEWEST_POINTS = 240
_NAMES = ("steady", *reasons.REASONS)


@dataclass(frozen=True)
class Overview:
    """`reason` is a key of `REASONS`, or `steady`.

    points: `time`, `reason`, `stw_kn`, `power_kw`, `draft_mean_m`; thinned by reason, so that rare ones still show.
    months: `month`, `reason`, `records`, `hours`.
    fields: `field`, `logged_pct`, `low`, `median`, `high`, over the records at sea.
    """

    points: pd.DataFrame
    months: pd.DataFrame
    fields: pd.DataFrame
    records: int


def overview(screened: ScreenedRecords, start: date | None = None, end: date | None = None) -> Overview:
    time_us = micros(screened.records)
    rows = rows_between(time_us, start, end)
    time_us, codes, records = time_us[rows], screened.codes[rows], screened.records.iloc[rows]
    speed_kn, power_kw = screened.speed_kn[rows], screened.power_kw[rows]
    shown = _thinned(codes, speed_kn, power_kw)
    points = {
        "time": as_times(time_us[shown]),
        "reason": pd.array(np.take(_NAMES, codes[shown]), dtype="str"),
        "stw_kn": speed_kn[shown],
        "power_kw": power_kw[shown],
        "draft_mean_m": mean_draft_m(records.iloc[shown]),
    }
    months = _by_month(time_us, codes, screened.sampling.hours[rows])
    return Overview(pd.DataFrame(points), months, _fields(records, screened.at_sea[rows]), len(codes))


def _thinned(codes: np.ndarray, *series: np.ndarray) -> np.ndarray:
    shown = [np.empty(0, dtype=int)]
    for code in np.flatnonzero(np.bincount(codes)):
        rows = np.flatnonzero(codes == code)
        limit = max(_POINTS * len(rows) // len(codes), _FEWEST_POINTS)
        shown += [rows[thin(x[rows], limit)] for x in series]
    return np.unique(np.concatenate(shown))


def _by_month(time_us: np.ndarray, codes: np.ndarray, hours: np.ndarray) -> pd.DataFrame:
    days = Groups.of(time_us // US_PER_DAY)
    month = time_us[days.starts].view("datetime64[us]").astype("datetime64[M]").astype("datetime64[us]")
    parts = [
        pd.DataFrame({"month": month, "reason": name, "records": days.sum(is_it), "hours": days.sum(hours * is_it)})
        for code, name in enumerate(_NAMES)
        if (is_it := codes == code).any() or code == reasons.STEADY
    ]
    return pd.concat(parts).groupby(["reason", "month"], sort=False, as_index=False).sum()


def _fields(records: pd.DataFrame, at_sea: np.ndarray) -> pd.DataFrame:
    rows = []
    for name in records.columns.intersection(list(FIELDS)):
        x = values(records, name)[at_sea]
        logged_pct = 100 * np.count_nonzero(~np.isnan(x)) / max(len(x), 1)
        low, high = (extreme.reduce(x, initial=np.nan) for extreme in (np.fmin, np.fmax))
        rows.append((name, logged_pct, low, quantile(x), high))
    return pd.DataFrame(rows, columns=["field", "logged_pct", "low", "median", "high"])
