"""The level of calm-water power over time, which the fit needs so that fouling does not bend its other terms.

It is a nuisance term. Users never see it as the state of the hull, which `shipmon.hull` alone estimates. Its logarithm
grows with the time since the last cleaning, steps at events, and wanders. The wander is heavy-tailed, so it also takes
up a cleaning or a fault of a meter that nobody logged. Passing changes, such as a batch of poor fuel, fade within
weeks. Time is in days since 1970, and the priors are judgements.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from shipmon.constants import DAYS_PER_YEAR
from shipmon.history import CLEANING_KINDS, Event
from shipmon.models.hybrid.design import Design, Term
from shipmon.stats.priors import correlated, independent, linear_basis

_WANDER_KNOT_DAYS, _PASSING_KNOT_DAYS, _MOST_KNOTS = 30, 15, 80
_FADE_DAYS = 3 * DAYS_PER_YEAR  # a judgement

# In ln(hull factor). The ship's own data widen or narrow the wander and the passing changes.
_RATE, _RATE_SD = 0.03, 0.05  # a year
_RATE_CHANGE_SD = 0.02  # from one cleaning to the next
_WANDER_SD = 0.015  # after a year
_PASSING_SD, _PASSING_DAYS = 0.015, 45.0

# Mean and standard deviation of ln(hull factor) after a cleaning, and of its step at other events.
_LEVELS = {"start": (0.02, 0.08), "dry_dock": (0.0, 0.025), "hull_cleaning": (0.01, 0.03)}
_STEPS = {
    "propeller_polish": (-0.015, 0.015),
    "retrofit": (-0.02, 0.05),
    "other": (0.0, 0.03),
    "sensor_change": (0.0, 0.1),
}
_OUTLASTS_CLEANING = ("retrofit", "sensor_change")


def faded_days(days_ahead: np.ndarray) -> np.ndarray:
    """The days for which a trend is extrapolated. They level off at three years, since no trend goes on for ever."""
    return _FADE_DAYS * np.tanh(days_ahead / _FADE_DAYS)


def days_of(conditions: pd.DataFrame) -> np.ndarray:
    """Each row's time in days since 1970, or NaN."""
    if "time" not in conditions:
        return np.full(len(conditions), np.nan)
    return (conditions["time"].to_numpy(dtype="datetime64[us]") - np.datetime64(0, "us")) / np.timedelta64(1, "D")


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
        steps = tuple(event for event in dated if event[1] in _STEPS)
        return cls(float(days.min()), float(days.max()), cleanings, steps)

    def stretch(self, days: np.ndarray) -> np.ndarray:
        """How many cleanings came before each day."""
        return np.searchsorted([day for day, _ in self.cleanings], days, side="right")

    def step_at(self, days: np.ndarray, starts: np.ndarray) -> np.ndarray:
        """A column for each start: 1 from then until the next cleaning."""
        return ((days[:, None] >= starts) & (self.stretch(days)[:, None] == self.stretch(starts))).astype(float)

    def design(self, days: np.ndarray, dated: np.ndarray | bool = True) -> Design:
        """The terms of the level on those days. The short-lived ones apply only to rows that are `dated`."""
        stretch = self.stretch(days)
        within = np.eye(len(self.cleanings) + 1)[stretch]
        starts = np.array([day for day, _ in self.cleanings])
        starts = np.concatenate([[min([self.first_day, *(starts - DAYS_PER_YEAR / 2)])], starts])[stretch]
        anchor = np.clip(days, self.first_day, np.maximum(self.last_day, starts))
        age = (anchor - starts + faded_days(days - anchor)) / DAYS_PER_YEAR
        knots = self._knots(_WANDER_KNOT_DAYS)
        since = np.where(stretch > 0, starts, -np.inf)
        ramps = np.clip(days[:, None], knots[:-1], knots[1:]) - np.clip(since[:, None], knots[:-1], knots[1:])
        step_days = np.array([day for day, _ in self.steps])
        lasting = np.array([kind in _OUTLASTS_CLEANING for _, kind in self.steps], dtype=bool)
        steps = np.where(lasting, days[:, None] >= step_days, self.step_at(days, step_days))
        fading = dated * np.exp(-self._beyond_days(days) / _PASSING_DAYS)
        near = self._knots(_PASSING_KNOT_DAYS)
        levels = np.array([_LEVELS["start"], *(_LEVELS[kind] for _, kind in self.cleanings)])
        sizes = np.array([_STEPS[kind] for _, kind in self.steps]).reshape(-1, 2)
        terms = [
            # (r + Δrᵢ)·age + aᵢ, with age in years since cleaning i
            Term("fouling rate", age, independent(_RATE, _RATE_SD, 0.0)),
            Term("rate by cleaning", within * age[:, None], independent(0.0, np.full(len(levels), _RATE_CHANGE_SD))),
            Term("level by cleaning", within, independent(*levels.T), heavy_tailed=True),
            # a random walk since the last cleaning
            Term(
                "wander",
                ramps / np.diff(knots),
                independent(0.0, _WANDER_SD * np.sqrt(np.diff(knots) / DAYS_PER_YEAR)),
                adaptive=True,
                heavy_tailed=True,
            ),
            # an Ornstein–Uhlenbeck process
            Term(
                "passing",
                linear_basis(days, near) * fading[:, None],
                correlated(0.0, _PASSING_SD**2 * np.exp(-np.abs(near[:, None] - near) / _PASSING_DAYS)),
                adaptive=True,
            ),
            # a step at each other event
            Term("events", steps, independent(*sizes.T), heavy_tailed=True),
        ]
        return Design.of({"hull": terms})

    def unseen_variance(self, days: np.ndarray, spreads: dict[str, float]) -> np.ndarray:
        """The variance of ln(hull factor) about its trend: passing changes, and wander outside the records' span."""
        years = self._beyond_days(days) / DAYS_PER_YEAR
        wander = spreads.get("wander", 1.0) * _WANDER_SD**2 * years + (_RATE_CHANGE_SD * years) ** 2
        return np.minimum(wander, 0.2**2) + spreads.get("passing", 1.0) * _PASSING_SD**2

    def _beyond_days(self, days: np.ndarray) -> np.ndarray:
        return np.abs(days - np.clip(days, self.first_day, self.last_day))

    def _knots(self, apart_days: float) -> np.ndarray:
        span = max(self.last_day - self.first_day, 1.0)
        return self.first_day + np.linspace(0, span, min(int(span / apart_days) + 2, _MOST_KNOTS))
