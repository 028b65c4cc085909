"""The inputs and the results of a sensor check, and the phrases that their messages share."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from shipmon.arrays import as_times, days_spanned, micros, values
from shipmon.fields import FIELDS
from shipmon.fuels import Fuel
from shipmon.history import Adjustment
from shipmon.particulars import Particulars
from shipmon.quality.pieces import Piece
from shipmon.quality.reduction import ReducedRecords
from shipmon.quality.steady import SteadyState
from shipmon.stats.thinning import thin

KINDS: dict[str, str] = {
    "speed_log_fault": "Speed log leaves GPS",
    "speed_log_drift": "Speed log drifts",
    "power_jump": "Power jumps",
    "implausible_for_ship": "Not possible for this ship",
    "direction_reversed": "Direction reversed",
    "power_torque_mismatch": "Power disagrees with torque and shaft speed",
    "power_fuel_mismatch": "Power disagrees with fuel",
    "power_source_change": "Power changes its source",
    "clock_offset": "Clock is off",
    "direction_offset": "Direction is off",
    "hindcast_bias": "Differs from the hindcast",
    "frozen": "Frozen sensor",
    "draft_not_updated": "Drafts not updated",
    "zero_at_sea": "Zero at sea",
    "out_of_range": "Values out of range",
    "wrong_position": "Wrong positions",
    "speed_log_offset": "Speed log reads off",
    "gap": "Gap",
}
"""In the order in which findings are listed."""
_LIKE_FOULING = (
    *("speed_log_fault", "speed_log_drift", "draft_not_updated"),
    *("power_jump", "power_torque_mismatch", "power_fuel_mismatch", "power_source_change"),
)
MAX_LISTED = 3
"""When one fault recurs in one field, this many periods get a finding each, and the rest share one."""
_PLOT_POINTS = 900


@dataclass(frozen=True)
class EvidencePlot:
    """A plot over time. `points` has `time` and `value`, and may have `fitted`, `hindcast` and `suspect`."""

    points: pd.DataFrame
    y_title: str
    sentence: str


@dataclass(frozen=True)
class Fix:
    label: str
    adjustments: tuple[Adjustment, ...]


@dataclass(frozen=True, kw_only=True)
class Finding:
    """A `warning` may bias results until it is dealt with. A `note` is already allowed for, or harmless."""

    kind: str
    field: str
    message: str
    advice: str
    start: date
    end: date
    severity: str
    evidence: EvidencePlot
    size_pct: float | None = None
    fixes: tuple[Fix, ...] = ()

    @property
    def title(self) -> str:
        named = self.field in FIELDS and not self.kind.startswith(("speed_log", "power_", "draft_", "wrong_"))
        return KINDS[self.kind] + (f": {field_text(self.field)}" if named else "")

    @property
    def reads_as_fouling(self) -> bool:
        """Whether a fault of this kind moves power at a speed, as a change in the hull does."""
        return self.kind in _LIKE_FOULING


@dataclass(frozen=True)
class CheckInputs:
    """What the checks read. Masks and columns have a row for each record of `reduced.sample`."""

    reduced: ReducedRecords
    steady: SteadyState
    fuels: Mapping[str, Fuel]
    records: pd.DataFrame
    """The sample without its impossible values."""
    at_sea: np.ndarray
    """Under way by the log or by GPS, and not in an excluded period."""

    @property
    def particulars(self) -> Particulars:
        return self.steady.particulars

    @property
    def hours(self) -> np.ndarray:
        return self.outcome("hours")

    def outcome(self, name: str) -> np.ndarray:
        """A column of `ReducedRecords.outcomes`."""
        return self.reduced.outcomes[name].to_numpy()

    @property
    def time_us(self) -> np.ndarray:
        return micros(self.records)

    def column(self, name: str) -> np.ndarray:
        return values(self.records, name)

    def days(self, rows: slice) -> tuple[date, date]:
        return days_spanned(self.time_us[rows])

    def plot(
        self, x: np.ndarray, y_title: str, sentence: str, rows: slice, suspect: np.ndarray | None = None
    ) -> EvidencePlot:
        """A thinned plot of `x` over `rows`, with a margin on each side. `suspect` defaults to all of `rows`."""
        margin = max((rows.stop - rows.start) // 2, 40)
        first = max(rows.start - margin, 0)
        shown = first + thin(x[first : rows.stop + margin], _PLOT_POINTS)
        marked = (shown >= rows.start) & (shown < rows.stop) if suspect is None else suspect[shown]
        points = pd.DataFrame({"time": as_times(self.time_us[shown]), "value": x[shown], "suspect": marked})
        return EvidencePlot(points, y_title, sentence)


def field_text(field: str) -> str:
    """A field's label for the middle of a sentence."""
    return FIELDS[field].label.lower().removesuffix(", from").removesuffix(", to")


def value_text(value: float, field: str) -> str:
    number = f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    return f"{number} {FIELDS[field].unit}".removesuffix(" °") + ("°" if FIELDS[field].unit == "°" else "")


def duration_text(hours: float) -> str:
    return f"{hours:.0f} hours" if hours < 48 else f"{hours / 24:,.0f} days"


def period_text(start: date, end: date) -> str:
    return f"on {start}" if start == end else f"from {start} to {end}"


def exclusion(periods: list[tuple[date, date]], note: str) -> Fix:
    label = "Exclude this period" if len(periods) == 1 else "Exclude these periods"
    return Fix(label, tuple(Adjustment("exclude", None, start, end, note=note) for start, end in periods))


def longest_first(spans: list[slice], lengths: list[float]) -> list[list[slice]]:
    """The longest few spans each on their own, then all the others together, in time order."""
    ranked = [spans[index] for index in np.argsort(lengths, kind="stable")[::-1]]
    rest = sorted(ranked[MAX_LISTED:], key=lambda span: span.start)
    return [[span] for span in ranked[:MAX_LISTED]] + ([rest] if rest else [])


def worst_pieces(pieces: Iterable[Piece], tolerance_pct: float) -> list[Piece]:
    """The few pieces beyond the tolerance whose error times their length is largest."""
    beyond = [piece for piece in pieces if abs(piece.worst_pct) > tolerance_pct]
    return sorted(beyond, key=lambda piece: -abs(piece.worst_pct) * piece.days)[:MAX_LISTED]
