"""What is known so far about the table that is being read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from shipmon.ingest.context import ImportContext
from shipmon.ingest.notes import Notes
from shipmon.ingest.values.columns import SourceColumn

_REPORT_STEP_H = 3
_TRACK_LEG_H = 0.25
_SAMPLE_SIZE = 20_000


def thinned(values: np.ndarray) -> np.ndarray:
    """An even sample of a column, large enough for statistics. Columns of one table are thinned to the same rows."""
    return values[:: 1 + len(values) // _SAMPLE_SIZE]


def level(values: np.ndarray) -> float:
    """A column's typical size while the ship works: the 90th percentile of its non-zero magnitudes, or 0."""
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    return float(np.percentile(sizes, 90, method="lower")) if len(sizes) else 0.0


def miles_between(from_lat: np.ndarray, from_lon: np.ndarray, to_lat: np.ndarray, to_lon: np.ndarray) -> np.ndarray:
    """By plane sailing, which is close enough to check a unit or to find a jump."""
    east_deg = ((to_lon - from_lon + 180) % 360 - 180) * np.cos(np.radians(to_lat))
    return 60 * np.hypot(to_lat - from_lat, east_deg)


@dataclass
class Reading:
    """`values` holds each resolved quantity in its field's unit, and `used` the columns that it came from."""

    notes: Notes
    seconds: np.ndarray | None = None
    dates_only: bool = False
    usual_units: Mapping[str, str] = field(default_factory=dict)
    context: ImportContext = field(default_factory=ImportContext)
    fuel_types: Mapping[str, str] = field(default_factory=dict)
    values: dict[str, np.ndarray] = field(default_factory=dict)
    used: list[SourceColumn] = field(default_factory=list)

    @cached_property
    def step_h(self) -> float:
        """The usual time from one record to the next. With one time or none, a day."""
        steps = np.diff(self.seconds) if self.seconds is not None else np.empty(0)
        return float(np.median(thinned(steps[steps > 0]))) / 3600 if (steps > 0).any() else 24.0

    @property
    def is_reports(self) -> bool:
        return self.seconds is not None and self.step_h >= _REPORT_STEP_H

    @property
    def span_days(self) -> float:
        return 0.0 if self.seconds is None else float(self.seconds[-1] - self.seconds[0]) / 86_400

    @cached_property
    def elapsed_h(self) -> np.ndarray | float:
        """The time since the record before, shared among records of one time. After a gap it is the usual step."""
        if self.seconds is None:
            return 24.0
        times, group, sharing = np.unique(self.seconds, return_inverse=True, return_counts=True)
        usual = min(self.step_h, 24.0)
        steps = np.diff(times, prepend=-np.inf) / 3600
        return (np.where(steps > (36 if self.is_reports else 1.5 * usual), usual, steps) / sharing)[group]

    @property
    def hours(self) -> np.ndarray | float:
        """What each record covers."""
        stated = self.values.get("duration_h")
        return self.elapsed_h if stated is None else stated

    @property
    def speed_kn(self) -> np.ndarray | None:
        names = ("sog_kn", "stw_kn", "distance", "distance_through_water")
        return next((self.values[name] for name in names if name in self.values), None)

    def track_speed_kn(self) -> np.ndarray | None:
        """Speed over ground from one position to the next, where they are close enough in time to show it."""
        if self.seconds is None or not {"latitude_deg", "longitude_deg"} <= self.values.keys() or self.is_reports:
            return None
        lag = max(1, round(_TRACK_LEG_H / self.step_h))  # Positions are too coarse for legs of seconds.
        if len(self.seconds) < 10 + lag:
            return None
        latitude, longitude = self.values["latitude_deg"], self.values["longitude_deg"]
        miles = miles_between(latitude[:-lag], longitude[:-lag], latitude[lag:], longitude[lag:])
        hours = (self.seconds[lag:] - self.seconds[:-lag]) / 3600
        return np.r_[np.full(lag, np.nan), miles / np.where(hours > 0, hours, np.nan)]

    def source_of(self, field: str) -> str:
        """The name of a column that feeds the field, or else the field's."""
        return next((column.name for column in self.used if column.quantity.field == field), field)

    def sources(self, quantity: str) -> list[SourceColumn]:
        return [column for column in self.used if column.quantity.name == quantity]
