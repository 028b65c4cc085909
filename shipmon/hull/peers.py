"""What the other ships say of one hull: how much power its sisters needed when clean, and what cleanings remove."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from statistics import fmean

from shipmon.hull.results import HullStatus, PowerLaw
from shipmon.stats.estimate import Estimate
from shipmon.vessel import Vessel

SISTER_SD_PCT, _SISTER_SD_WEIGHT = 7.0, 2
"""The prior scatter of sisters' clean levels, from nine real container ships, and how many ships it counts for."""
_SAME_SIZE = 0.05
"""Ships of a group whose length, beam or deadweight differ by more than this share are no sisters."""
RECOVERY_SD_PCT, _SETTING_SD_PCT = 15.0, 20.0
"""Judgements: how much one cleaning differs from the next, and how far the setting may be from the fleet's mean."""


@dataclass(frozen=True)
class SisterLevel:
    """`ratio` is the power of a ship's baseline hull over that of its clean sisters, at the same speed and draft."""

    ratio: float
    sd_pct: float
    ships: int

    def above(self, added_pct: Estimate) -> Estimate:
        """Added power against the ship's own baseline, as added power against the sisters."""
        level = (100 + added_pct.value) * self.ratio
        return Estimate.normal(level - 100, math.hypot(added_pct.sd * self.ratio, level * self.sd_pct / 100))


@dataclass(frozen=True)
class Recovery:
    """The share of the fouling that a cleaning is expected to remove, and how many cleanings that is learned from."""

    pct: float
    cleanings: int = 0


@dataclass(frozen=True)
class FleetEvidence:
    """Each key is, or begins with, `Vessel.simulated`, so that simulated ships never inform real ones."""

    docked: dict[tuple[bool, str], list[tuple[Vessel, PowerLaw]]] = field(default_factory=dict)
    recoveries: dict[bool, tuple[int, float, float]] = field(default_factory=dict)
    """The number of cleanings, and the sums of their weights and of their weighted recoveries."""

    @classmethod
    def of(cls, ships: Iterable[tuple[Vessel, HullStatus | None]]) -> "FleetEvidence":
        docked, recoveries = defaultdict(list), dict.fromkeys((False, True), (0, 0.0, 0.0))
        for vessel, status in sorted(ships, key=lambda ship: ship[0].name):
            if status and status.after_docking and vessel.group:
                docked[vessel.simulated, vessel.group.casefold()].append((vessel, status.after_docking))
            for recovery in status.recoveries_pct if status else ():
                count, weights, total = recoveries[vessel.simulated]
                weight = 1 / (recovery.sd**2 + RECOVERY_SD_PCT**2)
                recoveries[vessel.simulated] = count + 1, weights + weight, total + weight * recovery.value
        return cls(dict(docked), recoveries)

    def recovery(self, vessel: Vessel, setting_pct: float) -> Recovery:
        """The mean of the setting and the measured cleanings, each weighted by its precision."""
        count, weights, total = self.recoveries.get(vessel.simulated, (0, 0.0, 0.0))
        if not count:
            return Recovery(setting_pct)
        mean_pct = (total + setting_pct / _SETTING_SD_PCT**2) / (weights + 1 / _SETTING_SD_PCT**2)
        return Recovery(min(max(round(mean_pct), 1), 100), count)

    def sisters(self, vessel: Vessel, status: HullStatus) -> SisterLevel | None:
        """None without a sister whose records show it just after a docking."""
        group = self.docked.get((vessel.simulated, (vessel.group or "").casefold()), [])
        laws = [law for other, law in group if other.name != vessel.name and same_size(vessel, other)]
        if not laws or status.baseline_law is None:
            return None
        gaps = [100 * status.baseline_law.log_ratio(law) for law in laws]
        mean = fmean(gaps)
        squares = sum((gap - mean) ** 2 for gap in gaps) + _SISTER_SD_WEIGHT * SISTER_SD_PCT**2
        # The ship's own clean level is one more draw from the group's scatter, about a mean that is itself uncertain.
        variance = squares / (len(gaps) - 1 + _SISTER_SD_WEIGHT) * (1 + 1 / len(gaps))
        return SisterLevel(math.exp(mean / 100), math.sqrt(variance), len(gaps))


def same_size(vessel: Vessel, other: Vessel) -> bool:
    pairs = ((getattr(vessel, key), getattr(other, key)) for key in ("loa_m", "lpp_m", "beam_m", "dwt_t"))
    return all(abs(own / theirs - 1) <= _SAME_SIZE for own, theirs in pairs if own and theirs)
