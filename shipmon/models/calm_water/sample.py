"""The records that the calm-water curve is fitted to, and the columns of its regression."""

from dataclasses import dataclass, replace

import numpy as np

from shipmon.errors import NotEnoughData
from shipmon.models.calm_water.curve import hinges
from shipmon.stats.regression import robust_fit, unexplained_spread
from shipmon.stats.robust import weighted_quantile

# Judgements, for the nuisance level.
_LEVEL_KNOT_DAYS = 90
_MIN_RECORDS_PER_KNOT = 15
_MAX_SHARE_EXPLAINED_BY_TIME = 0.5


@dataclass(frozen=True)
class CalmWaterSample:
    """Calm-water records in time order. `offset_m` is the draft less its mean, and 0 where the draft is unknown."""

    speed_kn: np.ndarray
    offset_m: np.ndarray
    log_power: np.ndarray
    hours: np.ndarray
    reference_speed_kn: float
    reference_draft_m: float | None
    draft_range_m: tuple[float, float] | None

    @property
    def log_speed(self) -> np.ndarray:
        return np.log(self.speed_kn / self.reference_speed_kn)

    def terms(self, names: tuple[str, ...]) -> np.ndarray:
        """The columns of Eq. 9 that belong to these coefficients of the curve."""
        log_speed = self.log_speed
        columns = {
            "level": np.ones(len(log_speed)),
            "base_exponent": log_speed,
            "level_per_m": self.offset_m,
            "exponent_per_m": log_speed * self.offset_m,
        }
        return np.column_stack([columns[name] for name in names])

    def flexible_terms(self, names: tuple[str, ...]) -> np.ndarray:
        """`terms`, with hinges at four quantiles of speed, which follow any curve without favouring a breakpoint."""
        knots = weighted_quantile(self.speed_kn, [0.2, 0.4, 0.6, 0.8], self.hours)
        return np.column_stack([self.terms(names), hinges(self.speed_kn, knots)])


def make_sample(
    speed_kn: np.ndarray, draft_m: np.ndarray, power_kw: np.ndarray, hours: np.ndarray, days: np.ndarray | None = None
) -> CalmWaterSample:
    """The usable records. With `days`, their times in days from any origin, slow changes of level are taken out."""
    usable = np.isfinite(speed_kn) & np.isfinite(power_kw) & (speed_kn > 0) & (power_kw > 0) & (hours > 0)
    if not usable.any():
        raise NotEnoughData("There are no records with both speed and power above zero to fit a curve to.")
    speed_kn, draft_m, power_kw, hours = speed_kn[usable], draft_m[usable], power_kw[usable], hours[usable]
    known = draft_m > 0
    offset_m, mean_draft_m, draft_range_m = np.zeros(len(hours)), None, None
    if known.any():
        low, high = weighted_quantile(draft_m[known], [0.01, 0.99], hours[known])
        seen_m = np.clip(draft_m[known], low, high)
        mean_draft_m, draft_range_m = float(np.average(seen_m, weights=hours[known])), (float(low), float(high))
        offset_m[known] = seen_m - mean_draft_m
    mean_speed_kn = float(np.exp(np.average(np.log(speed_kn), weights=hours)))
    sample = CalmWaterSample(speed_kn, offset_m, np.log(power_kw), hours, mean_speed_kn, mean_draft_m, draft_range_m)
    return sample if days is None else _without_nuisance_level(sample, days[usable])


def _without_nuisance_level(sample: CalmWaterSample, days: np.ndarray) -> CalmWaterSample:
    """Take a piecewise-linear level over time out of ln P, so that slow changes do not bend the curve.

    The level is a nuisance parameter: it is discarded, and is no estimate of fouling, which `shipmon.hull` makes.
    Where speed or draft changed slowly too, the level would absorb their effect, so the records are left alone.
    """
    knots = np.linspace(days.min(), days.max(), int(np.ptp(days) / _LEVEL_KNOT_DAYS) + 1)
    if not 1 < len(knots) <= len(days) / _MIN_RECORDS_PER_KNOT:
        return sample
    slow = np.column_stack([np.interp(days, knots, only_this) for only_this in np.eye(len(knots))])
    for values in (sample.log_speed, sample.offset_m):
        variance = np.average(values**2, weights=sample.hours)
        explained = variance - unexplained_spread(values, slow, sample.hours) ** 2
        if explained > _MAX_SHARE_EXPLAINED_BY_TIME * variance + 1e-12:
            return sample
    curve = sample.flexible_terms(("base_exponent", "level_per_m", "exponent_per_m"))
    coefficients, _ = robust_fit(np.column_stack([slow, curve]), sample.log_power, sample.hours)
    level = slow @ coefficients[: len(knots)]
    return replace(sample, log_power=sample.log_power - level + np.average(level, weights=sample.hours))
