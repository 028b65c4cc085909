"""A long log in periods of a quarter or more, so that new records cost only the work on their own period.

The periods follow from the imports alone, and each period's result is stored under the imports that reach into it.
A result is therefore the same whether it was built up day by day or all at once.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import TypeVar

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_DAY, US_PER_H, as_micros, as_time, micros
from shipmon.fields import FIELDS, HOURS_FIELDS
from shipmon.workspace.imports import Import
from shipmon.workspace.merge import merged
from shipmon.workspace.snapshot import VesselSnapshot

T = TypeVar("T")

# In records. Judgements: a period must hold enough sailing to show what is usual for the ship.
LONG_LOG = 600_000
_FEWEST, _FEWEST_IN_THE_LAST = 100_000, 30_000
_MARGIN_US = 3 * US_PER_DAY  # a later import this near may replace a report, or give a record its weather
_LONGEST_REPORT_US = int(FIELDS["elapsed_h"].high) * US_PER_H + _MARGIN_US
_OPEN_US = 2**62


@dataclass(frozen=True)
class RecordPeriod:
    """From `start_us` up to but not including `end_us`. The first and the last period are open at their outer end."""

    start_us: int = -_OPEN_US
    end_us: int = _OPEN_US

    def rows(self, records: pd.DataFrame) -> slice:
        return slice(*np.searchsorted(micros(records), [self.start_us, self.end_us]))

    def of(self, ship: VesselSnapshot) -> VesselSnapshot:
        """The ship with only those imports and joins that reach into this period or its margins."""

        def reaches(entry: Import) -> bool:
            ahead_us = as_micros(entry.first_time) - self.end_us
            if ahead_us >= _LONGEST_REPORT_US or as_micros(entry.last_time) < self.start_us - _MARGIN_US:
                return False
            # A report may stand for weeks before its time.
            return ahead_us < _MARGIN_US or any(name in entry.fields for name in HOURS_FIELDS)

        return replace(ship, imports=tuple(filter(reaches, ship.imports)), joins=tuple(filter(reaches, ship.joins)))

    def records(self, ship: VesselSnapshot, columns: Sequence[str] | None = None) -> pd.DataFrame:
        """The ship's records in this period and its margins, and perhaps more."""
        since = None if self.start_us == -_OPEN_US else as_time(self.start_us - _MARGIN_US)
        return merged([ship.record_file(entry) for entry in self.of(ship).imports], columns, since)


def record_periods(ship: VesselSnapshot) -> list[RecordPeriod]:
    """One period for most ships. A long log is cut at the starts of calendar quarters."""
    rows = np.array([entry.rows for entry in ship.imports])
    if rows.sum() < LONG_LOG:
        return [RecordPeriod()]
    first, last = np.array([(entry.first_time.value, entry.last_time.value) for entry in ship.imports]).T // 1000
    months = np.arange(*np.array([first.min(), last.max()], "datetime64[us]").astype("datetime64[M]") + 1)
    cuts, done = [-_OPEN_US], 0.0
    for start_us in months[months.astype(int) % 3 == 0].astype("datetime64[us]").astype(int).tolist():
        before = rows @ np.clip((start_us - first) / (last - first + 1), 0, 1)  # as if each import were evenly spaced
        if before - done >= _FEWEST and rows.sum() - before >= _FEWEST_IN_THE_LAST:
            cuts.append(start_us)
            done = before
    return [RecordPeriod(*bounds) for bounds in pairwise([*cuts, _OPEN_US])]


def cached_by_period(
    ship: VesselSnapshot,
    kind: str,
    compute: Callable[[RecordPeriod, list[RecordPeriod]], Iterable[T]],
    uses: Sequence[str],
) -> list[T]:
    """A result for each period in order. `compute` gets the span to read and the periods in it that lack a result."""
    ships = {period: period.of(ship) for period in record_periods(ship)}
    kinds = {period: f"{kind} from {period.start_us}" for period in ships}
    found = {period: own.peek(kinds[period], uses=uses, inputs=period.end_us) for period, own in ships.items()}
    if missing := [period for period, result in found.items() if result is None]:
        span = RecordPeriod(missing[0].start_us, missing[-1].end_us)
        found |= zip(missing, compute(span, missing), strict=True)
        for period in missing:
            ships[period].cached(kinds[period], partial(found.get, period), uses=uses, inputs=period.end_us)
    return list(found.values())
