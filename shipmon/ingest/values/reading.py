"""What is known so far about the table that is being read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from shipmon.arrays import S_PER_DAY
from shipmon.ingest.context import ImportContext
from shipmon.ingest.notes import Notes
from shipmon.ingest.values.columns import Loaded, SourceColumn

_REPORT_STEP_H = 3
LONGEST_STEP_H = 36.0
"""A judgement: daily reports further apart than this have one missing between them."""
_MOST_NM_A_DAY = 750
_TRACK_LEG_H = 0.25
_SAMPLE_SIZE = 20_000


def thinned(values: np.ndarray) -> np.ndarray:
    """An even sample of a column, large enough for statistics. Columns of one table are thinned to the same rows."""
    return values[:: 1 + len(values) // _SAMPLE_SIZE]


def level(values: np.ndarray) -> float:
    """A column's typical size while the ship works: the 90th percentile of its non-zero magnitudes, or 0."""
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    return float(np.percentile(sizes, 90, method="lower")) if len(sizes) else 0.0


def sum_of_known(parts: Sequence[np.ndarray]) -> np.ndarray:
    """For forms, where a blank beside a filled cell means none."""
    if len(parts) == 1:
        return parts[0]
    return np.where(np.isnan(parts).all(axis=0), np.nan, np.nansum(parts, axis=0))


def miles_between(from_lat: np.ndarray, from_lon: np.ndarray, to_lat: np.ndarray, to_lon: np.ndarray) -> np.ndarray:
    """By plane sailing, which is close enough to check a unit or to find a jump."""
    east_deg = ((to_lon - from_lon + 180) % 360 - 180) * np.cos(np.radians(to_lat))
    return 60 * np.hypot(to_lat - from_lat, east_deg)


def usual_step_h(seconds: np.ndarray) -> float:
    """The usual time between records; a day if there is one time or none.

    It is the upper quartile where that makes them reports, since arrivals and departures add many short steps.
    """
    steps = np.diff(seconds)
    if not (steps > 0).any():
        return 24.0
    median_h, upper_h = np.percentile(thinned(steps[steps > 0]), [50, 75], method="lower") / 3600
    return float(upper_h if median_h < _REPORT_STEP_H <= upper_h <= LONGEST_STEP_H and median_h >= 0.5 else median_h)


def are_reports(seconds: np.ndarray) -> bool:
    return usual_step_h(seconds) >= _REPORT_STEP_H


@dataclass
class Reading:
    """`values` holds each resolved quantity in its field's unit, and `used` the columns that it came from."""

    notes: Notes
    loaded: Loaded
    seconds: np.ndarray | None = None
    dates_only: bool = False
    usual_units: Mapping[str, str] = field(default_factory=dict)
    context: ImportContext = field(default_factory=ImportContext)
    fuel_types: Mapping[str, str] = field(default_factory=dict)
    values: dict[str, np.ndarray] = field(default_factory=dict)
    used: list[SourceColumn] = field(default_factory=list)
    in_file: dict[str, np.ndarray] = field(default_factory=dict)
    """The file's `distance_nm` and `fuel_t`, as `SourceColumn.in_file` gives them."""
    untyped_fuels: list[str] = field(default_factory=list)
    spans_gaps: bool = False
    """Whether a record after a gap covers all of it, as it does when its amounts come from counters."""

    @property
    def lines(self) -> np.ndarray:
        return self.loaded.lines

    @cached_property
    def reported(self) -> np.ndarray:
        """The rows that can stand for hours. Rows between them with only weather or a position do not."""
        filled = [
            np.isfinite(column.values) for column in self._of_dimensions("fuel", "distance", "duration", "energy")
        ]
        rows = np.logical_or.reduce(filled) if filled else np.zeros(0, dtype=bool)
        return rows if rows.any() else np.ones(len(self.lines), dtype=bool)

    def forget_steps(self) -> None:
        """Clear the cached times between records, after a change in which rows hold amounts."""
        for name in ("reported", "step_h", "_steps", "gap_h", "since_h"):
            self.__dict__.pop(name, None)

    @property
    def moved_or_burnt(self) -> np.ndarray:
        return np.any([np.abs(column.values) > 0 for column in self._of_dimensions("fuel", "distance")], axis=0)

    def _of_dimensions(self, *dimensions: str) -> list[SourceColumn]:
        return [column for column in self.loaded.columns if column.quantity.dimension in dimensions]

    @cached_property
    def step_h(self) -> float:
        return 24.0 if self.seconds is None else usual_step_h(self.seconds[self.reported])

    @property
    def is_reports(self) -> bool:
        return self.seconds is not None and self.step_h >= _REPORT_STEP_H

    @property
    def span_days(self) -> float:
        return 0.0 if self.seconds is None else float(self.seconds[-1] - self.seconds[0]) / S_PER_DAY

    @property
    def longest_h(self) -> float:
        """A longer time between two records is a gap."""
        if not self.is_reports:
            return 1.5 * self.step_h
        spans_days = any(level(column.values) > _MOST_NM_A_DAY for column in self._of_dimensions("distance"))
        return 3 * self.step_h if spans_days and self.step_h > LONGEST_STEP_H else LONGEST_STEP_H

    @cached_property
    def _steps(self) -> tuple[np.ndarray, np.ndarray]:
        """For each reported row, the hours since the time before its own, and how many rows share its time."""
        assert self.seconds is not None
        times, group, sharing = np.unique(self.seconds[self.reported], return_inverse=True, return_counts=True)
        steps, rows = np.full((2, len(self.seconds)), np.nan)
        steps[self.reported], rows[self.reported] = np.diff(times, prepend=np.nan)[group] / 3600, sharing[group]
        return steps, rows

    @cached_property
    def gap_h(self) -> np.ndarray:
        """The time since the record before. It is NaN for the first, and for records that share a time."""
        steps, sharing = self._steps
        return np.where(sharing == 1, steps, np.nan)

    @cached_property
    def since_h(self) -> np.ndarray | float:
        """The time since the record before, shared among records of one time. After a gap it is the usual step."""
        if self.seconds is None:
            return 24.0
        steps, sharing = self._steps
        is_covered = steps <= (np.inf if self.spans_gaps else self.longest_h)
        usual_h = self.step_h if self.longest_h > LONGEST_STEP_H else min(self.step_h, 24.0)
        return np.where(is_covered, steps, usual_h) / sharing

    @property
    def hours(self) -> np.ndarray | float:
        """The hours under way, over which speed, power and main engine fuel are means."""
        hours = self.since_h
        for name in ("elapsed_h", "duration_h"):
            if name in self.values:
                hours = np.where(self.values[name] > 0, self.values[name], hours)
        return hours

    @property
    def interval_h(self) -> np.ndarray | float:
        return np.fmax(self.values["elapsed_h"], self.hours) if "elapsed_h" in self.values else self.hours

    @property
    def under_way_share(self) -> np.ndarray | float:
        return np.nan_to_num(self.hours / self.interval_h, nan=1.0) if "elapsed_h" in self.values else 1.0

    def amounts(self, quantity: str) -> np.ndarray | None:
        """Each row's miles, tonnes or kWh, if the quantity comes from columns of amounts."""
        found = [column.amounts for column in self.sources(quantity) if column.amounts is not None]
        return sum_of_known(found) if found else None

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
