"""What is stored of a ship for the fleet: small, independent of prices and periods, and quick to load."""

from dataclasses import dataclass
from datetime import date, datetime

import numpy as np

from shipmon.emissions.exposure import Exposure
from shipmon.emissions.ledger import Ledger
from shipmon.hull.results import HullSummary
from shipmon.models.calm_water import CalmCurve


@dataclass(frozen=True)
class UsualCurve:
    """The calm-water curve, with the speeds and the draft at which the ship mostly sails."""

    calm: CalmCurve
    speed_range_kn: tuple[float, float]
    draft_m: float | None
    fell_back: bool = False  # the hybrid model that it comes from failed its checks, and took a simpler form

    def exponent(self, speed_kn: float) -> float:
        """The exponent n in P ∝ Vⁿ, over the knot below this speed."""
        slower_kw, power_kw = self.calm.power_kw([speed_kn - 1, speed_kn], self.draft_m or np.nan)
        return float(np.log(power_kw / slower_kw) / np.log(speed_kn / (speed_kn - 1)))


@dataclass(frozen=True)
class SensorFault:
    kind: str
    title: str
    message: str
    start: date


@dataclass(frozen=True)
class ShipSummary:
    """`faults` are the sensor warnings that may still stand, or None if the checks failed. `notes` say what failed."""

    ledger: Ledger
    exposure: Exposure
    hull: HullSummary
    curve: UsualCurve | None = None
    faults: tuple[SensorFault, ...] | None = None
    notes: tuple[str, ...] = ()
    last_position: tuple[datetime, float, float] | None = None  # with latitude and longitude
    implausible_fields: tuple[str, ...] = ()  # their usual level is impossible for a ship of this size

    @classmethod
    def empty(cls, reason: str) -> "ShipSummary":
        days = np.empty(0, "datetime64[D]")
        return cls(Ledger(days, (), np.empty((0, 0))), Exposure.of(days, ()), HullSummary(None, reason))
