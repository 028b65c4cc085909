"""A fitted hybrid model: predictions, their intervals and their parts."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from shipmon.models.base import column
from shipmon.models.hybrid.design import Design
from shipmon.models.hybrid.envelope import Envelope
from shipmon.models.hybrid.hull import days_of
from shipmon.models.hybrid.intervals import ASSUMED_SCATTER, IntervalCalibration, scatter_sources
from shipmon.models.hybrid.lagged_features import DraftGaugeDip, reads_as_log, with_history
from shipmon.models.hybrid.logged import LoggedFit, logged_design
from shipmon.models.hybrid.solver import Posterior
from shipmon.models.hybrid.terms import Terms

HullState = Literal["today", "clean", "dated"]

PARTS = ["calm_kw", "wind_kw", "waves_kw", "hull_kw"]
POWERS = ["predicted_power_kw", "low_kw", "high_kw", *PARTS]
_CHUNK_ROWS = 10_000


@dataclass(frozen=True)
class AppliedHull:
    """The hull to predict with, for each row. Factors are on calm-water power at the fit's reference level.

    The interval holds for the `ahead_days` that follow a row's day, in which ln(factor) rises by `growth`.
    `variance`, of ln(factor), is what the fit cannot know of.
    """

    days: np.ndarray
    factor: np.ndarray
    clean_factor: np.ndarray
    ahead_days: np.ndarray
    growth: np.ndarray
    variance: np.ndarray


@dataclass(frozen=True)
class HybridFit:
    """`reference` is the mean of ln(hull factor) over the records. It says nothing of whether the hull was clean.

    `caveats` are sentences to show wherever the fit is used.
    """

    terms: Terms
    physical: Posterior
    reference: float
    envelope: Envelope
    gauges: DraftGaugeDip
    caveats: tuple[str, ...]
    logged: LoggedFit | None = None
    scatter: IntervalCalibration = ASSUMED_SCATTER
    logged_scatter: IntervalCalibration = ASSUMED_SCATTER

    @property
    def fell_back(self) -> bool:
        """The full model failed its checks, and this is a simpler form."""
        return bool(self.caveats)

    def predict(self, conditions: pd.DataFrame) -> np.ndarray:
        """Power in kW at the fit's own level of the hull: at each row's `time`, or else at the last record."""
        power_kw, as_log = np.empty(len(conditions)), reads_as_log(conditions)
        log_level = np.log(self.level(days_of(conditions)))
        for rows, chunk, timeless in self._chunks(conditions):
            power_kw[rows] = timeless.power_kw(self.physical.mean(timeless), self.reference + log_level[rows])[1]
            if as_log:
                power_kw[rows] = self._as_logged(chunk, timeless, log_level[rows], power_kw[rows])
        return power_kw

    def level(self, days: np.ndarray) -> np.ndarray:
        """The fit's own hull factor over the reference level, on days since 1970. NaN is the last record's day."""
        log_level = np.empty(len(days))
        for start in range(0, len(days), _CHUNK_ROWS):
            some = days[start : start + _CHUNK_ROWS]
            design = self.terms.hull.design(np.nan_to_num(some, nan=self.terms.hull.last_day), ~np.isnan(some))
            log_level[start : start + _CHUNK_ROWS] = design.matrix @ self.physical.mean(design)
        return np.exp(log_level - self.reference)

    def parts(self, conditions: pd.DataFrame) -> pd.DataFrame:
        """`calm_kw` at the reference level of the hull, `wind_kw`, `waves_kw`, and `wind_unknown`."""
        values = np.empty((len(conditions), 3))
        for rows, _, timeless in self._chunks(conditions):
            values[rows] = np.column_stack(self._split(timeless, 1.0, 1.0)[:3])
        parts = pd.DataFrame(values, columns=PARTS[:3], index=conditions.index)
        return parts.assign(wind_unknown=self.terms.weather.wind_unknown(conditions))

    def calm_kw(self, conditions: pd.DataFrame) -> np.ndarray:
        """Power with no wind or waves, at the reference level of the hull."""
        design = Design.of({"calm": self.terms.calm.terms(with_history(conditions, self.gauges))})
        return np.exp(design.matrix @ self.physical.mean(design) + self.reference)

    def explain(self, conditions: pd.DataFrame, hull: AppliedHull, *, as_log: bool = False) -> pd.DataFrame:
        """`predicted_power_kw` with its 90 % interval `low_kw` to `high_kw`; the `PARTS`, which sum to it; and
        `extrapolated` with its `extrapolation_reason`. `as_log` takes the conditions as measured: see `logged`.
        """
        values, scatter = np.empty((len(conditions), len(POWERS))), self.logged_scatter if as_log else self.scatter
        for rows, chunk, timeless in self._chunks(conditions):
            parts = np.array(self._split(timeless, hull.factor[rows], hull.clean_factor[rows]))
            calm_kw, _, _, hull_kw = parts
            physical_kw = total_kw = parts.sum(axis=0)
            if as_log:
                total_kw = self._as_logged(chunk, timeless, np.log(hull.factor[rows]), physical_kw)
            still_kw, speed_ratio = calm_kw + hull_kw, column(chunk, "stw_kn") / self.terms.calm.speed_kn
            growth = hull.growth[rows] * np.minimum(still_kw / physical_kw, 1)
            variance = self._variance(timeless, hull.days[rows] + hull.ahead_days[rows] / 2)
            variance += growth**2 / 12 + hull.variance[rows]
            sd = scatter.sd(scatter_sources(still_kw, physical_kw, speed_ratio), variance)
            ends = np.minimum(growth / 2 + scatter.low * sd, 0), np.maximum(growth / 2 + scatter.high * sd, 0)
            values[rows] = np.column_stack([total_kw, *(total_kw * np.exp(ends)), *(parts * total_kw / physical_kw)])
        table = pd.DataFrame(values, columns=POWERS, index=conditions.index)
        reasons = self.envelope.reasons(conditions, hull.days, self.terms.calm, self.terms.hull)
        table.insert(3, "extrapolated", reasons != "")
        return table.assign(extrapolation_reason=reasons)

    def _chunks(self, conditions: pd.DataFrame) -> Iterator[tuple[slice, pd.DataFrame, Design]]:
        conditions = with_history(conditions, self.gauges)
        for start in range(0, len(conditions), _CHUNK_ROWS):
            rows = slice(start, start + _CHUNK_ROWS)
            yield rows, conditions.iloc[rows], self.terms.timeless(conditions.iloc[rows])

    def _split(self, timeless: Design, factor: np.ndarray | float, clean: np.ndarray | float) -> list[np.ndarray]:
        """The `PARTS`."""
        coefficients = self.physical.mean(timeless)
        still_kw, total_kw = timeless.power_kw(coefficients, self.reference + np.log(factor))
        calm_kw, waves_kw = still_kw * (clean / factor), timeless.total(coefficients, "waves")
        return [calm_kw, total_kw - still_kw - waves_kw, waves_kw, still_kw - calm_kw]

    def _as_logged(
        self, conditions: pd.DataFrame, timeless: Design, log_level: np.ndarray, physical_kw: np.ndarray
    ) -> np.ndarray:
        if self.logged is None:
            return physical_kw
        return self.logged.power_kw(logged_design(timeless, conditions, log_level, self.physical), physical_kw)

    def _variance(self, timeless: Design, days: np.ndarray) -> np.ndarray:
        """The model's variance of ln P with the hull's trend on those days."""
        design = timeless.beside(self.terms.hull.design(days, dated=False))
        return np.minimum(
            self.physical.variance(design) + self.terms.hull.unseen_variance(days, self.physical.spreads), 1.0
        )
