"""The hull that predictions use, which is the one on the vessel's hull page."""

from dataclasses import dataclass

import numpy as np

from shipmon.arrays import day_number, day_numbers
from shipmon.constants import DAYS_PER_YEAR
from shipmon.hull.verdict import DetailedVerdict
from shipmon.models.hybrid import AppliedHull, HullState, HybridFit
from shipmon.models.hybrid.hull import faded_days
from shipmon.stats.estimate import Z_95

AHEAD_DAYS = 183
"""A prediction for today's hull is for a voyage yet to be sailed, so its interval holds over this many days."""

# Judgements.
_RECOVERY_SD = 0.3  # of the removable fouling, for a cleaning that the records do not yet show
_LEAST_FACTOR = 0.2


@dataclass(frozen=True)
class HullTimeline:
    """Added power over time, from a verdict. Days count from 1970."""

    verdict: DetailedVerdict

    @property
    def today(self) -> float | None:
        """The last day with records, or that of a cleaning since. None without a verdict."""
        current = self.verdict.current
        return float(day_number(current.cleaned_on or current.as_of)) if current else None

    @property
    def today_pct(self) -> float | None:
        """What today's hull adds to calm-water power. None without a verdict."""
        return None if self.today is None else float(self._added_pct(np.array([self.today]))[0])

    @property
    def description(self) -> str:
        current, baseline = self.verdict.current, self.verdict.condition.baseline
        if current is None or baseline is None:
            return (
                "The hull is as the records show it, and no share of the power is put down to fouling, because there "
                f"is no verdict on the hull. {self.verdict.condition.reason}"
            )
        text = (
            f"The hull is that of the hull and propeller page: on {current.as_of} it adds "
            f"{current.added_power_pct:z.1f} % to calm-water power. The clean hull is that page's baseline. "
            f"{baseline.description}"
        )
        if current.cleaned_on:
            text += (
                f" The cleaning of {current.cleaned_on} is not yet in the records. It is taken to remove "
                f"{self.verdict.recovery_pct:.0f} % of the fouling, which leaves {self.today_pct:z.1f} %."
            )
        return text

    def warnings(self, state: HullState) -> list[str]:
        """What a user of that state of the hull must know."""
        if (current := self.verdict.current) is None:
            unknown = "The clean hull is not known, because there is no verdict on the hull. This is today's hull."
            return [unknown] * (state == "clean")
        if state == "clean" and not current.clean_known:
            return ["The clean hull is not known. This is the hull as it was when the records began."]
        if state == "clean" and current.uncertain:
            return [
                "The verdict on the hull is uncertain, and so is the clean hull. The hull and propeller page says why."
            ]
        return []

    def applied(self, fit: HybridFit, days: np.ndarray, state: HullState) -> AppliedHull:
        """The hull for rows on those days, which are NaN where a row has no time.

        Without a verdict it is the fit's own level, and none of the power is put down to the hull.
        """
        undated = np.isnan(days) | (state != "dated")
        days = np.where(undated, self.today or fit.terms.hull.last_day, days)
        ahead_days, zeros = AHEAD_DAYS * (undated & (state != "clean")), np.zeros(len(days))
        if (current := self.verdict.current) is None:
            level = fit.level(days)
            return AppliedHull(days, level, level, ahead_days, np.log(fit.level(days + ahead_days) / level), zeros)
        clean = np.full(len(days), self.verdict.condition.baseline_factor)
        if state == "clean":
            # Relative to the records, the baseline is as uncertain as today's added power.
            sd = (current.high - current.low) / (2 * Z_95) / (100 + current.added_power_pct)
            return AppliedHull(days, clean, clean, zeros, zeros, zeros + sd**2)
        now, later = (_factor(self._added_pct(days + more)) for more in (0, ahead_days))
        cleaning_sd = _RECOVERY_SD * self._removable_pct(days) / 100 / now
        # The fit's variance is about its own level, which follows the records more closely than the verdict's trend.
        middle = days + ahead_days / 2
        apart = np.log(clean * _factor(self._trend_pct(middle)) / fit.level(middle))
        return AppliedHull(days, clean * now, clean, ahead_days, np.log(later / now), cleaning_sd**2 + apart**2)

    def _added_pct(self, days: np.ndarray) -> np.ndarray:
        return self._trend_pct(days) - self.verdict.recovery_pct / 100 * self._removable_pct(days)

    def _trend_pct(self, days: np.ndarray) -> np.ndarray:
        """The verdict's trend, which after the last record goes on at its last rate."""
        current, daily = self.verdict.current, self.verdict.condition.daily
        assert current
        past = np.interp(np.floor(days), day_numbers(daily["date"]), daily["trend_pct"])
        since = days - day_number(current.as_of)
        rate = current.rate_pct_per_year.value if current.rate_pct_per_year else 0.0
        ahead = current.added_power_pct + rate * faded_days(since) / DAYS_PER_YEAR
        return np.where(since < 0, past, ahead)

    def _removable_pct(self, days: np.ndarray) -> np.ndarray:
        """From a cleaning after the last record on, the fouling that it could remove. Otherwise 0."""
        current = self.verdict.current
        if not (current and current.cleaned_on):
            return np.zeros(len(days))
        return max(current.removable_pct.value, 0.0) * (days >= day_number(current.cleaned_on))


def _factor(added_pct: np.ndarray) -> np.ndarray:
    return np.maximum(1 + added_pct / 100, _LEAST_FACTOR)
