"""Small imports for the tests of storage."""

import numpy as np
import pandas as pd

from shipmon.export import csv_text
from shipmon.fields import TEXT_FIELDS
from shipmon.workspace.imports import NewImport


def log(start="2024-03-01", rows=6, every="10min", seed=0, **columns):
    rng = np.random.default_rng(seed)
    columns = columns or {"stw_kn": rng.uniform(11, 13, rows).round(2), "power_kw": rng.uniform(5e3, 6e3, rows).round()}
    frame = pd.DataFrame(columns, dtype=float)
    frame.insert(0, "time", pd.date_range(start, periods=len(frame), freq=every, tz="UTC", unit="us"))
    return frame


def new_import(records, name="log.csv", **more):
    return NewImport(name, csv_text(records).encode(), records, **more)


def noon_reports(days, start="2024-03-01 12:00", **columns):
    """Full days at 12 kn on 24 t, but for `columns`, each of which is one value or one for each day."""
    usual = {"duration_h": 24.0, "elapsed_h": 24.0, "distance_nm": 288.0, "sog_kn": 12.0, "fuel_t_per_day": 24.0}
    return pd.DataFrame(
        {"time": pd.date_range(start, periods=days, freq="24h", tz="UTC", unit="us"), **usual | columns}
    )


def abstract(*rows):
    """A log abstract at 12 kn. A row is hours elapsed, hours under way and tonnes, then any ports and event."""
    elapsed_h, under_way_h, fuel_t = np.array([row[:3] for row in rows], dtype=float).T
    duration_h = np.where(under_way_h > 0, under_way_h, elapsed_h)
    texts = pd.DataFrame([dict(zip(TEXT_FIELDS, row[3:], strict=False)) for row in rows])
    time = (pd.Timestamp("2026-01-10 12:00Z") + pd.to_timedelta(elapsed_h.cumsum(), unit="h")).as_unit("us")
    columns = {"elapsed_h": elapsed_h, "duration_h": duration_h, "distance_nm": 12 * under_way_h}
    columns |= {"sog_kn": 12.0 * (under_way_h > 0), "fuel_t_per_day": 24 * fuel_t / np.maximum(duration_h, 1e-9)}
    return pd.DataFrame({"time": time, **columns}).join(texts)
