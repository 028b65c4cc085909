"""The curve itself: a power law whose exponent depends on draft and changes at breakpoints."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from shipmon.models.trial_curves import DISPLACEMENT_EXPONENT

SMOOTHING_KN = 0.5
"""δ of Eq. 11, the width over which one exponent gives way to the next."""

EXPONENT_LIMITS = (0.8, 6.0)
"""A judgement: an exponent outside these is an artefact of the data and not a property of a hull."""

_SPEEDS_KN = np.geomspace(0.01, 60, 600)


def hinges(speed_kn: np.ndarray, breakpoints_kn: ArrayLike) -> np.ndarray:
    """(ln V − ln Bp) V_d of Eqs. 10 and 11, with a last axis for the breakpoints."""
    speed, points = speed_kn[..., None], np.asarray(breakpoints_kn, dtype=float)
    return (np.log(speed) - np.log(points)) * (1 + np.tanh((speed - points) / SMOOTHING_KN)) / 2


@dataclass(frozen=True)
class CalmCurve:
    """ln P = level + (base_exponent + exponent_per_m t) u + level_per_m t + Σ exponent_steps × hinges.

    u is ln(V / `reference_speed_kn`), and t is the draft less `reference_draft_m`. Outside `draft_range_m` the curve
    at the nearest draft is scaled by the Admiralty law. `notes` say which terms the data could not support.
    """

    level: float
    base_exponent: float
    level_per_m: float
    exponent_per_m: float
    breakpoints_kn: tuple[float, ...]
    exponent_steps: tuple[float, ...]
    reference_speed_kn: float
    reference_draft_m: float | None
    draft_range_m: tuple[float, float] | None
    notes: tuple[str, ...] = ()

    def power_kw(self, speed_kn: ArrayLike, draft_m: ArrayLike = np.nan) -> np.ndarray:
        """Calm-water power. A missing draft takes the ship's mean draft."""
        speed = np.asarray(speed_kn, dtype=float)
        return np.where(speed <= 0, 0.0, np.exp(self._log_power(np.maximum(speed, 1e-9), draft_m)))

    def segment_exponents(self, draft_m: float = np.nan) -> np.ndarray:
        """The exponent of each range of speed, from below the first breakpoint to above the last."""
        offset_m, _ = self._draft_terms(draft_m)
        return self.base_exponent + self.exponent_per_m * offset_m + np.cumsum([0.0, *self.exponent_steps])

    def is_plausible(self) -> bool:
        """Whether every exponent is one that a hull can have, and power rises with speed at every draft."""
        low, high = EXPONENT_LIMITS
        for draft_m in self.draft_range_m or (np.nan,):
            exponents = self.segment_exponents(draft_m)
            if not (low <= exponents.min() and exponents.max() <= high):
                return False
            if self.breakpoints_kn and np.diff(self._log_power(_SPEEDS_KN, draft_m)).min() <= 0:
                return False
        return True

    def _draft_terms(self, draft_m: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """t within the drafts seen, and the logarithm of the Admiralty factor beyond them."""
        draft = np.asarray(draft_m, dtype=float)
        if self.reference_draft_m is None or self.draft_range_m is None:
            return np.zeros(draft.shape), np.zeros(draft.shape)
        draft = np.where(draft > 0, draft, self.reference_draft_m)
        seen = np.clip(draft, *self.draft_range_m)
        return seen - self.reference_draft_m, DISPLACEMENT_EXPONENT * np.log(draft / seen)

    def _log_power(self, speed_kn: np.ndarray, draft_m: ArrayLike) -> np.ndarray:
        offset_m, beyond = self._draft_terms(draft_m)
        exponent = self.base_exponent + self.exponent_per_m * offset_m
        bends = hinges(speed_kn, self.breakpoints_kn) @ np.asarray(self.exponent_steps)
        straight = self.level + self.level_per_m * offset_m + exponent * np.log(speed_kn / self.reference_speed_kn)
        return straight + bends + beyond
