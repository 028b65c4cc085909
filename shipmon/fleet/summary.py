"""What is stored of a ship for the fleet: small, free of prices and periods, and without tables, which load slowly."""

from dataclasses import dataclass

import numpy as np

from shipmon.emissions.ledger import Daily, Ledger
from shipmon.hull.results import HullCondition, HullStatus
from shipmon.models.calm_water import CalmCurve

_HULL_COLUMNS = ("trend_pct", "excess_fuel_t", "excess_fuel_low_t", "excess_fuel_high_t", "excess_co2_t")


@dataclass(frozen=True)
class HullSummary:
    """The verdict, or the reason for none, and the trend and the fuel lost by day."""

    current: HullStatus | None
    reason: str = ""
    daily: Daily | None = None

    @classmethod
    def of(cls, condition: HullCondition) -> "HullSummary":
        if condition.current is None:
            return cls(None, condition.reason)
        days = condition.daily["date"].to_numpy("datetime64[us]").astype("datetime64[D]")
        return cls(condition.current, "", Daily(days, _HULL_COLUMNS, condition.daily[list(_HULL_COLUMNS)].to_numpy()))


@dataclass(frozen=True)
class Curve:
    """The calm-water curve, with the speeds and the draft at which the ship mostly sails."""

    calm: CalmCurve
    speed_range_kn: tuple[float, float]
    draft_m: float | None

    def exponent(self, speed_kn: float) -> float:
        """The power of speed that power goes as, over the knot below this speed."""
        slower_kw, power_kw = self.calm.power_kw([speed_kn - 1, speed_kn], self.draft_m or np.nan)
        return float(np.log(power_kw / slower_kw) / np.log(speed_kn / (speed_kn - 1)))


@dataclass(frozen=True)
class ShipSummary:
    """`faults` are the title and message of each sensor finding that may still stand, or None if the checks failed.

    `notes` name the parts that failed.
    """

    ledger: Ledger
    hull: HullSummary
    curve: Curve | None = None
    faults: tuple[tuple[str, str], ...] | None = None
    notes: tuple[str, ...] = ()

    @classmethod
    def empty(cls, reason: str) -> "ShipSummary":
        return cls(Ledger(np.empty(0, "datetime64[D]"), (), np.empty((0, 0))), HullSummary(None, reason))
