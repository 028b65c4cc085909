"""What is stored of a ship for the fleet: small, free of prices and periods, and without tables, which load slowly."""

from dataclasses import dataclass

import numpy as np

from shipmon.emissions.ledger import Ledger
from shipmon.hull.results import HullSummary
from shipmon.models.calm_water import CalmCurve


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
