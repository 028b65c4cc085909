"""Small tools for arrays and times, which every package shares. None copies a column that it does not change."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np
import pandas as pd

S_PER_DAY = 86_400
US_PER_S = 1_000_000
US_PER_H = 3_600 * US_PER_S
US_PER_DAY = 24 * US_PER_H
EPOCH = date(1970, 1, 1)
_SAMPLE_SIZE = 200_000


def values(frame: pd.DataFrame, name: str) -> np.ndarray:
    """A column, read-only, or NaN throughout where the frame lacks it."""
    return frame[name].to_numpy(dtype=float) if name in frame else np.broadcast_to(np.nan, len(frame))


def known(frame: pd.DataFrame, name: str) -> bool:
    """Whether the field has a value in any row."""
    return name in frame and not np.isnan(values(frame, name)).all()


def micros(frame: pd.DataFrame) -> np.ndarray:
    """The `time` column as microseconds since 1970."""
    times = frame["time"].array
    return (times if times.unit == "us" else times.as_unit("us")).asi8


def as_micros(time: pd.Timestamp) -> int:
    return time.value // 1000


def as_time(time_us: int) -> pd.Timestamp:
    return pd.Timestamp(time_us, unit="us", tz="UTC")


def as_times(time_us: np.ndarray) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(np.asarray(time_us, dtype="int64").view("datetime64[us]")).tz_localize("UTC")


def days_spanned(time_us: np.ndarray) -> tuple[date, date]:
    """The days of the first and the last of times in order."""
    return as_date(time_us[0] // US_PER_DAY), as_date(time_us[-1] // US_PER_DAY)


def runs(flags: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where each run of true values starts, and the position after its end."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return edges[::2], edges[1::2]


def fill(first: np.ndarray, *others: np.ndarray | float) -> np.ndarray:
    """For each row, the first of the arrays that has a value there."""
    for other in others:
        gaps = np.isnan(first)
        if not gaps.any():
            break
        first = np.where(gaps, other, first)
    return first


def ratio(part: np.ndarray, whole: np.ndarray, otherwise: float = 0.0) -> np.ndarray:
    """`part / whole`, and `otherwise` where `whole` is not above 0."""
    return np.divide(part, whole, out=np.full(len(part), float(otherwise)), where=whole > 0)


def turn_deg(angle_deg: np.ndarray) -> np.ndarray:
    """An angle or a difference of angles as the shorter way round, from −180° to 180°."""
    return angle_deg - 360 * np.rint(angle_deg / 360)


def quantile(sample: np.ndarray, share: float = 0.5) -> float:
    """A quantile of the finite values, NaN if there are none. A very long array is thinned evenly first."""
    sample = sample[:: max(1, len(sample) // _SAMPLE_SIZE)]
    sample = sample[np.isfinite(sample)]
    return float(np.quantile(sample, share)) if len(sample) else np.nan


@dataclass(frozen=True)
class Groups:
    """Consecutive rows taken together. `starts` holds each group's first row, `rows` the number of all rows."""

    starts: np.ndarray
    rows: int

    @classmethod
    def of(cls, *keys: np.ndarray) -> "Groups":
        """A new group starts wherever any key differs from the row before."""
        new = np.zeros(len(keys[0]), dtype=bool)
        new[:1] = True
        for key in keys:
            new[1:] |= key[1:] != key[:-1]
        return cls(np.flatnonzero(new), len(new))

    @classmethod
    def equal_shares(cls, weight: np.ndarray, count: int) -> "Groups":
        """At most `count` groups of about the same total weight."""
        return cls.of(((np.cumsum(weight) - weight / 2) * (count / weight.sum())).astype(np.int32))

    @cached_property
    def sizes(self) -> np.ndarray:
        return np.diff(self.starts, append=self.rows)

    @property
    def lasts(self) -> np.ndarray:
        return self.starts + self.sizes - 1

    def to_rows(self, per_group: np.ndarray) -> np.ndarray:
        return np.repeat(per_group, self.sizes)

    def sum(self, x: np.ndarray) -> np.ndarray:
        return np.add.reduceat(x, self.starts, dtype=np.int32 if x.dtype == bool else None)

    def mean(self, x: np.ndarray, weight: np.ndarray | None = None, *, circular: bool = False) -> np.ndarray:
        """Each group's mean of its known values; NaN if it has none. `weight` may be a mask of the rows to use."""
        if len(self.starts) == self.rows:
            return x if weight is None else np.where(weight > 0, x, np.nan)
        if circular:
            radians = np.multiply(x, np.pi / 180, dtype=np.float32)  # single precision is several times faster
            north, east = self.mean(np.cos(radians), weight), self.mean(np.sin(radians), weight)
            return np.degrees(np.arctan2(east, north), dtype=float).round(4) % 360
        gaps = np.isnan(x)
        if gaps.any():
            x, weight = np.where(gaps, 0, x), ~gaps if weight is None else weight * ~gaps
        with np.errstate(invalid="ignore", divide="ignore"):
            return self.sum(x) / self.sizes if weight is None else self.sum(x * weight) / self.sum(weight)

    def squared_deviation(self, x: np.ndarray, use: np.ndarray | None = None, *, circular: bool = False) -> np.ndarray:
        """Each row's squared distance from the mean of its group."""
        deviation = self.to_rows(self.mean(x, use, circular=circular))
        deviation -= x
        if circular:
            deviation = turn_deg(deviation)
        return np.square(deviation, out=deviation)

    def spread(self, x: np.ndarray, use: np.ndarray | None = None, *, circular: bool = False) -> np.ndarray:
        """Each group's standard deviation, dividing by N."""
        return np.sqrt(self.mean(self.squared_deviation(x, use, circular=circular), use))


def day_number(day: date) -> int:
    return (day - EPOCH).days


def as_days(time: pd.Series) -> np.ndarray:
    return time.to_numpy("datetime64[us]").astype("datetime64[D]")


def day_numbers(time: pd.Series) -> np.ndarray:
    return as_days(time).astype(np.int64)


def as_date(number: int) -> date:
    return EPOCH + timedelta(days=int(number))


def as_midnights(numbers: np.ndarray) -> pd.DatetimeIndex:
    return pd.to_datetime(numbers, unit="D", utc=True).as_unit("us")
