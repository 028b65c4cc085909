"""The hull factor: its logarithm grows with the time since the last cleaning, wanders a little, and steps at events.

Beside that trend come passing changes that fade within weeks, such as slime that washes off or a batch of poor fuel.
Without them, one odd voyage would tilt the trend. The other parts of the model have no term in time, so what lasts for
months ends up here. Time is in days since 1970.
"""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from shipmon.constants import DAYS_PER_YEAR
from shipmon.history import CLEANING_KINDS, Event
from shipmon.models.hybrid.design import Term
from shipmon.stats.priors import correlated, independent, linear_basis

_WANDER_KNOT_DAYS, _PASSING_KNOT_DAYS, _MOST_KNOTS = 45, 15, 80
_FADE_DAYS = 3 * DAYS_PER_YEAR  # a trend is not carried on for ever

# In ln(hull factor). The ship's own data widen or narrow the wander and the passing changes.
_RATE, _RATE_SD = 0.03, 0.05  # a year
_RATE_CHANGE_SD = 0.02  # from one cleaning to the next
_WANDER_SD = 0.015  # after a year
_PASSING_SD, _PASSING_DAYS = 0.015, 45.0

# Mean and standard deviation of ln(hull factor) after a cleaning, and of its step at other events.
_LEVELS = {"start": (0.02, 0.08), "dry_dock": (0.0, 0.025), "hull_cleaning": (0.01, 0.03), "found": (0.01, 0.05)}
_STEPS = {"propeller_polish": (-0.015, 0.015), "retrofit": (-0.02, 0.05), "other": (0.0, 0.03)}


def days_of(conditions: pd.DataFrame) -> np.ndarray:
    """Each row's time in days since 1970, or NaN."""
    if "time" not in conditions:
        return np.full(len(conditions), np.nan)
    return ((conditions["time"] - pd.Timestamp(0, tz="UTC")) / pd.Timedelta(days=1)).to_numpy(dtype=float)


@dataclass(frozen=True)
class HullTerms:
    """The span of the records, and the (day, kind) of each cleaning and of each lesser step, in order."""

    first_day: float
    last_day: float
    cleanings: tuple[tuple[float, str], ...]
    steps: tuple[tuple[float, str], ...]

    @classmethod
    def of(cls, days: np.ndarray, events: tuple[Event, ...]) -> "HullTerms":
        dated = sorted({(float((event.date - date(1970, 1, 1)).days), event.kind) for event in events})
        cleanings = tuple(event for event in dated if event[1] in CLEANING_KINDS)
        steps = tuple(event for event in dated if event[1] not in CLEANING_KINDS)
        return cls(float(days.min()), float(days.max()), cleanings, steps)

    def with_cleaning(self, day: float) -> "HullTerms":
        """With a cleaning that nobody logged."""
        return replace(self, cleanings=tuple(sorted((*self.cleanings, (day, "found")))))

    @property
    def today(self) -> float:
        """The day of the last record, or of an event soon after it."""
        events = (day for day, _ in (*self.cleanings, *self.steps) if day < self.last_day + DAYS_PER_YEAR / 2)
        return max([self.last_day, *events])

    def stretch(self, days: np.ndarray) -> np.ndarray:
        """How many cleanings came before each day."""
        return np.searchsorted([day for day, _ in self.cleanings], days, side="right")

    def step_at(self, days: np.ndarray, starts: np.ndarray) -> np.ndarray:
        """A column for each start: 1 from then until the next cleaning."""
        return ((days[:, None] >= starts) & (self.stretch(days)[:, None] == self.stretch(starts))).astype(float)

    def terms(self, days: np.ndarray, dated: np.ndarray | bool = True) -> list[Term]:
        """Only a `dated` row has the passing changes of its day."""
        stretch = self.stretch(days)
        within = np.eye(len(self.cleanings) + 1)[stretch]
        starts = np.array([day for day, _ in self.cleanings])
        starts = np.concatenate([[min([self.first_day, *(starts - DAYS_PER_YEAR / 2)])], starts])[stretch]
        anchor = np.clip(days, self.first_day, np.maximum(self.last_day, starts))
        age = (anchor - starts + _FADE_DAYS * np.tanh((days - anchor) / _FADE_DAYS)) / DAYS_PER_YEAR
        knots = self._knots(_WANDER_KNOT_DAYS)
        since = np.where(stretch > 0, starts, -np.inf)
        ramps = np.clip(days[:, None], knots[:-1], knots[1:]) - np.clip(since[:, None], knots[:-1], knots[1:])
        step_days = np.array([day for day, _ in self.steps])
        lasting = np.array([kind == "retrofit" for _, kind in self.steps], dtype=bool)
        steps = np.where(lasting, days[:, None] >= step_days, self.step_at(days, step_days))
        fading = dated * np.exp(-self._beyond_days(days) / _PASSING_DAYS)
        near = self._knots(_PASSING_KNOT_DAYS)
        levels = np.array([_LEVELS["start"], *(_LEVELS[kind] for _, kind in self.cleanings)])
        sizes = np.array([_STEPS[kind] for _, kind in self.steps]).reshape(-1, 2)
        return [
            # (r + Δrᵢ)·age + aᵢ, with age in years since cleaning i
            Term("fouling rate", age, independent(_RATE, _RATE_SD, 0.0)),
            Term("rate by cleaning", within * age[:, None], independent(0.0, np.full(len(levels), _RATE_CHANGE_SD))),
            Term("level by cleaning", within, independent(*levels.T)),
            # a random walk since the last cleaning
            Term(
                "wander",
                ramps / np.diff(knots),
                independent(0.0, _WANDER_SD * np.sqrt(np.diff(knots) / DAYS_PER_YEAR)),
                adaptive=True,
            ),
            # an Ornstein–Uhlenbeck process
            Term(
                "passing",
                linear_basis(days, near) * fading[:, None],
                correlated(0.0, _PASSING_SD**2 * np.exp(-np.abs(near[:, None] - near) / _PASSING_DAYS)),
                adaptive=True,
            ),
            # a step at each other event
            Term("events", steps, independent(*sizes.T)),
        ]

    def unseen_variance(self, days: np.ndarray, spreads: dict[str, float]) -> np.ndarray:
        """The variance of ln(hull factor) that wander and passing changes add outside the span of the records."""
        years = self._beyond_days(days) / DAYS_PER_YEAR
        wander = spreads["wander"] * _WANDER_SD**2 * years + (_RATE_CHANGE_SD * years) ** 2
        passing = -spreads["passing"] * _PASSING_SD**2 * np.expm1(-2 * years * DAYS_PER_YEAR / _PASSING_DAYS)
        return np.minimum(wander, 0.2**2) + passing

    def _beyond_days(self, days: np.ndarray) -> np.ndarray:
        return np.abs(days - np.clip(days, self.first_day, self.last_day))

    def _knots(self, apart_days: float) -> np.ndarray:
        span = max(self.last_day - self.first_day, 1.0)
        return self.first_day + np.linspace(0, span, min(int(span / apart_days) + 2, _MOST_KNOTS))
