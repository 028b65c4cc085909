"""What users record about a ship beside its logs: events, sea trials and adjustments to its sensors."""

import math
from dataclasses import dataclass
from datetime import date

from shipmon.errors import ShipmonError
from shipmon.fields import FIELDS

EVENT_KINDS: dict[str, str] = {
    "dry_dock": "Dry docking",
    "hull_cleaning": "Hull cleaning",
    "propeller_polish": "Propeller polish",
    "retrofit": "Retrofit",
    "inspection": "Inspection",
    "sensor_change": "Sensor changed or recalibrated",
    "other": "Other",
}
CLEANING_KINDS = ("dry_dock", "hull_cleaning")
"""The events after which the hull counts as clean."""
NEUTRAL_KINDS = ("inspection",)
"""The events that change neither the ship nor its readings, so that no model may put a step at them."""

ADJUSTMENT_KINDS = ("exclude", "blank", "scale", "offset")
_EARLIEST, _LATEST = date(1950, 1, 1), date(2200, 1, 1)


def parse_day(text: str) -> date:
    """Read a day written as YYYY-MM-DD, the one spelling that cannot be misread."""
    try:
        day = date.fromisoformat(text.strip())
    except ValueError:
        raise ShipmonError(f"'{text}' is not a date. Write it as YYYY-MM-DD.") from None
    return _plausible(day)


def _plausible(day: date) -> date:
    if not _EARLIEST <= day < _LATEST:
        raise ShipmonError(f"The date {day} is outside the years {_EARLIEST.year} to {_LATEST.year - 1}.")
    return day


@dataclass(frozen=True)
class Event:
    """Work on the hull, the propeller or a sensor, or an inspection. `id` is set once it is stored."""

    date: date
    kind: str
    note: str = ""
    id: int | None = None

    def __post_init__(self) -> None:
        _plausible(self.date)
        if self.kind not in EVENT_KINDS:
            raise ShipmonError(f"'{self.kind}' is not a kind of event. Use one of {', '.join(EVENT_KINDS)}.")


@dataclass(frozen=True)
class TrialCurve:
    """A sea-trial or model-test curve at one draft, in order of speed."""

    draft_m: float
    speed_kn: tuple[float, ...]
    power_kw: tuple[float, ...]

    def __post_init__(self) -> None:
        where = f"The trial curve at {self.draft_m:g} m"
        if not FIELDS["draft_mean_m"].low <= self.draft_m <= FIELDS["draft_mean_m"].high:
            raise ShipmonError(f"{where} has a draft that no ship can have.")
        if len(self.speed_kn) < 2 or len(self.speed_kn) != len(self.power_kw):
            raise ShipmonError(f"{where} needs at least two speeds, each with a power.")
        for values, field in ((self.speed_kn, FIELDS["stw_kn"]), (self.power_kw, FIELDS["power_kw"])):
            for before, value in zip((0.0, *values), values, strict=False):
                if not before < value <= field.high:
                    raise ShipmonError(
                        f"{where} has {value:g} {field.unit} after {before:g}. "
                        f"Speed and power must rise together, and stay under {field.high:,g} {field.unit}."
                    )


@dataclass(frozen=True)
class Adjustment:
    """A change to how records are read. The stored records stay as they came.

    `exclude` keeps the period out of the models and `blank` treats one field as missing. `scale` multiplies the field
    by `value` and `offset` adds `value` to it; with `end_value` that amount runs linearly over the period.
    Both days count, and a missing one leaves that end open.
    """

    kind: str
    field: str | None = None
    start: date | None = None
    end: date | None = None
    value: float | None = None
    end_value: float | None = None
    note: str = ""
    id: int | None = None

    def __post_init__(self) -> None:
        if self.kind not in ADJUSTMENT_KINDS:
            raise ShipmonError(f"'{self.kind}' is not a kind of adjustment. Use one of {', '.join(ADJUSTMENT_KINDS)}.")
        if self.kind != "exclude" and self.field not in FIELDS:
            raise ShipmonError(f"'{self.field}' is not a field that can be adjusted.")
        if self.start and self.end and self.start > self.end:
            raise ShipmonError(f"The period ends ({self.end}) before it starts ({self.start}).")
        amounts = [amount for amount in (self.value, self.end_value) if amount is not None]
        if self.kind in ("scale", "offset") and (self.value is None or not all(map(math.isfinite, amounts))):
            raise ShipmonError(f"A '{self.kind}' adjustment needs a number.")
        if self.kind == "scale" and min(amounts) <= 0:
            raise ShipmonError("A scale factor must be above zero.")
        if self.end_value is not None and not (self.start and self.end):
            raise ShipmonError("An adjustment that changes over time needs a first and a last day.")
