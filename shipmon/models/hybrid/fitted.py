"""A fitted hybrid model: predictions, their intervals and their split."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from shipmon.models.base import column
from shipmon.models.hybrid.design import Design
from shipmon.models.hybrid.envelope import Envelope
from shipmon.models.hybrid.hull import days_of
from shipmon.models.hybrid.intervals import IntervalCalibration, sources
from shipmon.models.hybrid.lagged_features import DraftGaugeDip, with_history
from shipmon.models.hybrid.solver import Posterior
from shipmon.models.hybrid.terms import Terms

HullState = Literal["today", "clean", "dated"]

AHEAD_DAYS = 183
"""A prediction for today's hull is for a voyage yet to be sailed, so its interval holds over this many days."""

_CHUNK_ROWS = 10_000


@dataclass(frozen=True)
class HybridFit(Posterior):
    """`clean_day` is the day, counted from 1970, on which the hull was at its best."""

    terms: Terms
    scatter: IntervalCalibration
    envelope: Envelope
    clean_day: float
    gauges: DraftGaugeDip
    caveats: tuple[str, ...] = ()
    """Sentences to show wherever the fit is used."""
    fell_back: bool = False
    """The full model failed its checks, and this is a simpler form."""

    def parts(self, conditions: pd.DataFrame) -> pd.DataFrame:
        """`calm_kw` at the reference level of the hull, `wind_kw`, `waves_kw`, and `wind_unknown`."""
        parts = self.explain(conditions, "clean")[["calm_kw", "wind_kw", "waves_kw"]]
        return parts.assign(wind_unknown=self.terms.weather.wind_unknown(conditions))

    def calm_kw(self, conditions: pd.DataFrame) -> np.ndarray:
        """Power with no wind or waves, at the reference level of the hull."""
        weather = [name for name in conditions if name.startswith(("wind_", "wave_", "swell_"))]
        return self.predict(conditions.drop(columns=weather), "clean")

    def predict(self, conditions: pd.DataFrame, hull: HullState = "dated") -> np.ndarray:
        """Power in kW. `dated` is the hull at each row's `time`, and today's for a row that has none."""
        power_kw = np.empty(len(conditions))
        for rows, _, design in self._designs(conditions, *self._days(conditions, hull)):
            power_kw[rows] = design.power_kw(self.coefficients)[1]
        return power_kw

    def explain(self, conditions: pd.DataFrame, hull: HullState = "dated") -> pd.DataFrame:
        """`predicted_power_kw` with its 90 % interval `low_kw` to `high_kw`; its parts `calm_kw`, `wind_kw`, `waves_kw`
        and `hull_kw`, which sum to it; and `extrapolated` with its `extrapolation_reason`.
        """
        days, dated = self._days(conditions, hull)
        ahead = ~dated & (hull != "clean")
        names = ["predicted_power_kw", "low_kw", "high_kw", "calm_kw", "wind_kw", "waves_kw", "hull_kw"]
        values = np.empty((len(conditions), len(names)))
        for rows, chunk, design in self._designs(conditions, days, dated):
            total_kw = design.power_kw(self.coefficients)[1]
            low_kw, high_kw = self._interval(chunk, design, days[rows], ahead[rows])
            ends = [np.minimum(low_kw, total_kw), np.maximum(high_kw, total_kw)]
            values[rows] = np.column_stack([total_kw, *ends, *self._split(design)])
        table = pd.DataFrame(values, columns=names, index=conditions.index)
        reasons = self.envelope.reasons(conditions, days, self.terms.calm, self.terms.hull)
        table.insert(3, "extrapolated", reasons != "")
        return table.assign(extrapolation_reason=reasons)

    def hull_factor(self, days: np.ndarray) -> np.ndarray:
        """Calm-water power on each day, counted from 1970, over that of the clean hull."""
        levels = self._log_level(np.append(days, self.clean_day))
        return np.exp(levels[:-1] - levels[-1])

    def _log_level(self, days: np.ndarray) -> np.ndarray:
        design = Design.of({"hull": self.terms.hull.terms(days, dated=False)})
        return design.matrix @ self.coefficients[self.places(design)]

    def _days(self, conditions: pd.DataFrame, hull: HullState) -> tuple[np.ndarray, np.ndarray]:
        """The day whose hull each row has, and whether that is the row's own."""
        if hull == "clean":
            return np.full(len(conditions), self.clean_day), np.zeros(len(conditions), dtype=bool)
        days = days_of(conditions) if hull == "dated" else np.full(len(conditions), np.nan)
        return np.where(np.isnan(days), self.terms.hull.today, days), ~np.isnan(days)

    def _designs(
        self, conditions: pd.DataFrame, days: np.ndarray, dated: np.ndarray
    ) -> Iterator[tuple[slice, pd.DataFrame, Design]]:
        conditions = with_history(conditions, self.gauges)
        for start in range(0, len(conditions), _CHUNK_ROWS):
            rows = slice(start, start + _CHUNK_ROWS)
            yield rows, conditions.iloc[rows], self.terms.design(conditions.iloc[rows], days[rows], dated[rows])

    def _split(self, design: Design) -> list[np.ndarray]:
        still_kw, total_kw = design.power_kw(self.coefficients)
        calm_kw = np.exp(design.total(self.coefficients, "calm") + self._log_level(np.array([self.clean_day])))
        waves_kw = design.total(self.coefficients, "waves")
        return [calm_kw, total_kw - still_kw - waves_kw, waves_kw, still_kw - calm_kw]

    def _interval(
        self, conditions: pd.DataFrame, design: Design, days: np.ndarray, ahead: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        drift = 0.0
        if ahead.any():
            days = days + ahead * AHEAD_DAYS / 2
            design = self.terms.design(conditions, days)
            now, later = self.hull_factor(self.terms.hull.today + np.array([0, AHEAD_DAYS]))
            drift = np.log(later / now) ** 2 / 12
        total_kw, model_variance, grows_with = spread(self.terms, self, conditions, design, days)
        sd = self.scatter.sd(grows_with, model_variance + ahead * drift)
        return total_kw * np.exp(self.scatter.low * sd), total_kw * np.exp(self.scatter.high * sd)


def spread(
    terms: Terms, posterior: Posterior, conditions: pd.DataFrame, design: Design, days: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The power in kW, the model's variance of its logarithm, and the sources of the records' scatter."""
    still_kw, total_kw = design.power_kw(posterior.coefficients)
    jacobian = design.jacobian(still_kw, total_kw)
    model_variance = np.einsum("ij,ij->i", jacobian @ posterior.covariance, jacobian)
    model_variance += terms.hull.unseen_variance(days, posterior.spreads)
    weather_share = np.abs(total_kw - still_kw) / np.maximum(total_kw, still_kw)
    return (
        total_kw,
        np.minimum(model_variance, 1.0),
        sources(weather_share, column(conditions, "stw_kn") / terms.calm.speed_kn),
    )
