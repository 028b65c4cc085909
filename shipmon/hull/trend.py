"""The slow trend of a daily series, with its uncertainty.

A Bayesian linear regression. Each stretch between events starts with a step and has its own rate, and bends where the
days call for it. The conditions of each day are covariates, so that a change of trade widens the interval and does not
tilt the line. The noise's autocorrelation and the amount of bend are unknown, so the fit is averaged over a grid of
both, weighted by marginal likelihood.
The result is a set of draws of the trend: any figure made from them gets its interval, the baseline's too.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.linalg import solve_triangular

from shipmon.constants import DAYS_PER_YEAR
from shipmon.hull.noise import NOISES, SMALLEST_SD_PCT, DailyNoise, day_weights, scatter_sd
from shipmon.stats.estimate import Z_95, Estimate

DRAWS = 2000
KNOT_DAYS = 60
# Prior standard deviations, in points and points a year. Judgements, wide enough only to steady a short stretch.
FREE_STEP_SD, SHIP_RATE_SD, STRETCH_RATE_SD = 100.0, 20.0, 6.0
BENDS = {0.01: 0.7, 5.0: 0.15, 15.0: 0.1, 45.0: 0.05}
"""How far the rate may wander in a year, in points a year, with the prior odds of each."""
CLIP_SD, HUBER_SD, TUKEY_SD = 2.5, 1.345, 4.685
"""Outliers are clipped at `CLIP_SD`. The other two give Huber's and Tukey's estimators 95 % efficiency."""


@dataclass(frozen=True)
class DailySeries:
    """One value for each day at sea, in per cent. `day` counts from 1970 and rises.

    `conditions` has a column for each thing that might still sway the value, centred, and scaled so that an effect
    of one point per unit would be no surprise.
    """

    day: np.ndarray
    value_pct: np.ndarray
    hours: np.ndarray
    conditions: np.ndarray

    def __len__(self) -> int:
        return len(self.day)

    def where(self, keep: np.ndarray) -> "DailySeries":
        return DailySeries(self.day[keep], self.value_pct[keep], self.hours[keep], self.conditions[keep])


@dataclass(frozen=True)
class Segment:
    """The first and last day at sea between two events."""

    first: int
    last: int
    sea_days: int

    def shapes(self, day: np.ndarray) -> np.ndarray:
        """Columns for level, rate and bends. Bends are orthogonal to the line, so the rate is the mean slope."""
        knots = np.linspace(self.first, self.last, (self.last - self.first) // KNOT_DAYS + 1)[1:-1]

        def line(days: np.ndarray) -> np.ndarray:
            return np.column_stack([np.ones(len(days)), (days - (self.first + self.last) / 2) / DAYS_PER_YEAR])

        def hinges(days: np.ndarray) -> np.ndarray:
            return np.maximum(days[:, None] - knots, 0) / DAYS_PER_YEAR

        if not len(knots):
            return line(day)
        span = np.linspace(self.first, self.last, 4 * len(knots) + 8)
        line_in_hinges = np.linalg.lstsq(line(span), hinges(span))[0]
        return np.column_stack([line(day), hinges(day) - line(day) @ line_in_hinges])


@dataclass(frozen=True)
class Trend:
    stretches: tuple[Segment, ...]
    coefficients: tuple[np.ndarray, ...]
    """For each stretch, draws × shapes."""
    adjusted_pct: np.ndarray
    """The series less what its conditions explain."""
    scatter_pct: float
    noise: DailyNoise
    """The noise model with the highest posterior probability."""

    def level(self, stretch: int, day: np.ndarray | Sequence[int]) -> np.ndarray:
        """Draws × days of one stretch's trend."""
        return self.coefficients[stretch] @ self.stretches[stretch].shapes(np.asarray(day, float)).T

    def at_start(self, stretch: int) -> np.ndarray:
        return self.level(stretch, [self.stretches[stretch].first])[:, 0]

    def at_end(self, stretch: int) -> np.ndarray:
        return self.level(stretch, [self.stretches[stretch].last])[:, 0]

    def rate(self, stretch: int) -> np.ndarray:
        """Draws of the stretch's mean slope, in points a year."""
        return self.coefficients[stretch][:, 1]

    def step(self, stretch: int) -> np.ndarray:
        """Draws of the change from the end of the stretch before to the start of this one."""
        return self.at_start(stretch) - self.at_end(stretch - 1)

    def stretch_of(self, day: np.ndarray) -> np.ndarray:
        return np.maximum(np.searchsorted([stretch.first for stretch in self.stretches], day, side="right") - 1, 0)

    def stretch_from(self, day: int) -> int:
        """The first stretch that starts on that day or later; their number if none does."""
        return int(np.searchsorted([stretch.first for stretch in self.stretches], day))

    def on(self, day: np.ndarray) -> np.ndarray:
        """Draws × days, for rising days. Between two stretches the earlier one's last level holds."""
        which = self.stretch_of(day)
        return np.hstack(
            [
                self.level(index, np.clip(day[which == index], stretch.first, stretch.last))
                for index, stretch in enumerate(self.stretches)
            ]
        )

    def bridged(self, days: Iterable[int]) -> "Trend":
        """Without the steps on these days: the level runs on across each, and keeps the step's uncertainty."""
        coefficients = tuple(own.copy() for own in self.coefficients)
        for index in {self.stretch_from(day) for day in days} & set(range(1, len(coefficients))):
            for own in coefficients[index:]:
                own[:, 0] -= self.step(index)
        return replace(self, coefficients=coefficients)

    def with_drift(self, sd_pct_per_year: float) -> "Trend":
        """Widened for sensors that drift, which no amount of records can tell from fouling."""
        first, last = self.stretches[0].first, self.stretches[-1].last
        drift = mirrored_normal(seed=1) * sd_pct_per_year
        coefficients = tuple(own.copy() for own in self.coefficients)
        for own, stretch in zip(coefficients, self.stretches, strict=True):
            own[:, 0] += drift * (stretch.first + stretch.last - first - last) / 2 / DAYS_PER_YEAR
            own[:, 1] += drift
        return replace(self, coefficients=coefficients)


def mirrored_normal(seed: int) -> np.ndarray:
    """A standard normal value for each draw, with a mean of exactly 0. Each source of error takes its own seed."""
    random = np.random.default_rng(seed)
    half = random.standard_normal(DRAWS // 2)
    return random.permutation(np.r_[half, -half])


def band(draws: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The mean and the 95 % interval of each column of draws."""
    mean, margin = draws.mean(axis=0), Z_95 * draws.std(axis=0)
    return mean, mean - margin, mean + margin


def estimate(draws: np.ndarray) -> Estimate:
    return Estimate(*map(float, band(draws)))


def edges_of(day: np.ndarray, breaks: Sequence[int]) -> list[int]:
    """The indices at which the breaks cut the days, with 0 and the end. A break's own day comes after its cut."""
    return sorted({0, len(day), *np.searchsorted(day, breaks).tolist()})


def stretches_of(day: np.ndarray, breaks: Sequence[int]) -> tuple[Segment, ...]:
    """The runs of days between the breaks."""
    edges = edges_of(day, breaks)
    return tuple(Segment(int(day[start]), int(day[end - 1]), end - start) for start, end in pairwise(edges))


def fit_trend(
    series: DailySeries,
    breaks: Sequence[int] = (),
    expected: Mapping[int, Estimate] | None = None,
    noises: Sequence[DailyNoise] = NOISES,
) -> Trend:
    """Fit a trend that may jump on each of the days in `breaks`. The same series always gives the same draws.

    `expected` is the prior of the step on some of those days. The others are free.
    """
    stretches = stretches_of(series.day, breaks)
    shapes, to_shapes, widths = _design(series, stretches)
    design = np.asfortranarray(np.column_stack([shapes @ to_shapes, series.conditions]))
    sds = [sd for width in widths for sd in (FREE_STEP_SD, STRETCH_RATE_SD, *[np.nan] * (width - 2))]  # NaN: a bend
    fixed_sd = np.array([*sds, SHIP_RATE_SD, *[1.0] * series.conditions.shape[1]])
    prior_mean = np.zeros(len(fixed_sd))
    for day, step in (expected or {}).items():
        if 0 < (index := int(np.searchsorted([stretch.first for stretch in stretches], day))) < len(stretches):
            prior_mean[sum(widths[:index])], fixed_sd[sum(widths[:index])] = step.value, max(step.sd, SMALLEST_SD_PCT)

    centred = replace(series, value_pct=series.value_pct - design @ prior_mean)
    value_pct, scatter_pct = _without_spikes(centred, design, _prior_sd(fixed_sd, bend=15.0))
    draws, noise = _draw(series, design, value_pct, fixed_sd, noises)
    own, effects = np.split(draws + prior_mean, [to_shapes.shape[1]], axis=1)
    coefficients = np.split(own @ to_shapes.T, np.cumsum(widths)[:-1], axis=1)
    adjusted_pct = series.value_pct - series.conditions @ effects.mean(axis=0)
    return Trend(stretches, tuple(coefficients), adjusted_pct, scatter_pct, noise)


def _design(series: DailySeries, stretches: Sequence[Segment]) -> tuple[np.ndarray, np.ndarray, list[int]]:
    """The stretches' shapes, the matrix from the fitted parameters to their coefficients, and how many each has.

    A stretch's parameters are the step at its start, its rate less the ship's, and its bends. The ship's rate is last.
    """
    parts = [
        stretch.shapes(series.day) * ((series.day >= stretch.first) & (series.day <= stretch.last))[:, None]
        for stretch in stretches
    ]
    widths = [part.shape[1] for part in parts]
    to_shapes = np.eye(sum(widths), sum(widths) + 1)
    level_before = np.zeros(sum(widths) + 1)
    for stretch, own in zip(stretches, np.split(to_shapes, np.cumsum(widths)[:-1]), strict=True):
        at_first, at_last = stretch.shapes(np.array([stretch.first, stretch.last]))
        own[1, -1] = 1
        own[0] += level_before - at_first[1:] @ own[1:]
        level_before = at_last @ own
    return np.column_stack(parts), to_shapes, widths


def _prior_sd(fixed_sd: np.ndarray, bend: float) -> np.ndarray:
    return np.nan_to_num(fixed_sd, nan=bend * np.sqrt(KNOT_DAYS / DAYS_PER_YEAR))


def _without_spikes(series: DailySeries, design: np.ndarray, prior_sd: np.ndarray) -> tuple[np.ndarray, float]:
    """The values, with outliers clipped towards a robust fit (Huber, then Tukey's biweight), and their scatter."""
    by_hours = day_weights(series.hours)
    trust, scatter = np.ones(len(series)), scatter_sd(series.value_pct)
    for turn in range(16):
        root = np.sqrt(trust * by_hours) / scatter
        scaled = design.T * root
        precision = scaled @ scaled.T + np.diag(prior_sd**-2.0)
        fitted = design @ np.linalg.solve(precision, scaled @ (root * series.value_pct))
        residual = series.value_pct - fitted
        scatter = scatter_sd(residual * np.sqrt(by_hours))
        distance = np.maximum(np.abs(residual) * np.sqrt(by_hours) / scatter, 1e-9)
        trust = np.minimum(1, HUBER_SD / distance) if turn < 10 else np.maximum(1 - (distance / TUKEY_SD) ** 2, 0) ** 2
    return fitted + residual * np.minimum(1, CLIP_SD / distance), scatter


def _draw(
    series: DailySeries, design: np.ndarray, value_pct: np.ndarray, fixed_sd: np.ndarray, noises: Sequence[DailyNoise]
) -> tuple[np.ndarray, DailyNoise]:
    """Draws × columns from the posterior: a normal–inverse-gamma fit for each kind of noise and amount of bend."""
    count, columns = len(series), np.vstack([design.T, value_pct]).T
    weights = day_weights(series.hours)
    covariances = [noise.covariance(series.day, weights) for noise in noises]
    grams = np.array([each.cross_products(columns) for each in covariances])
    # A conjugate prior is stated in units of the noise, so that is first estimated under the stiffest trend.
    variance = np.full(len(noises), np.var(value_pct) + SMALLEST_SD_PCT**2)
    for _ in range(2):
        variance = _solve(grams, np.outer(variance, _prior_sd(fixed_sd, min(BENDS)) ** -2), count)[2] / count
    # From here on there is a fit for each noise and bend.
    ridges = np.vstack(variance[:, None, None] / np.array([_prior_sd(fixed_sd, bend) for bend in BENDS]) ** 2)
    factors, projections, sums = _solve(np.repeat(grams, len(BENDS), axis=0), ridges, count)
    occam = np.log(ridges).sum(axis=1) / 2 - np.log(np.diagonal(factors, axis1=1, axis2=2)).sum(axis=1)
    log_odds = np.add.outer([-each.log_determinant / 2 for each in covariances], np.log([*BENDS.values()])).ravel()
    log_odds += occam - count / 2 * np.log(sums)

    random = np.random.default_rng(0)
    chance = np.exp(log_odds - log_odds.max())
    shares = np.diff(np.round(np.r_[0, np.cumsum(chance)] / chance.sum() * DRAWS / 2)).astype(int)
    draws = []
    for factor, projected, squares, share in zip(factors, projections, sums, shares, strict=True):
        if share:
            jitter = random.standard_normal((len(factor), share)) * np.sqrt(squares / random.chisquare(count, share))
            # In mirrored pairs, which leaves no sampling error in the mean.
            draws.append(solve_triangular(factor.T, projected[:, None] + np.hstack([jitter, -jitter])).T)
    return np.vstack(draws), noises[int(np.argmax(chance)) // len(BENDS)]


def _solve(grams: np.ndarray, ridges: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each of several ridge regressions: the Cholesky factor L, L⁻¹·Xᵀy, and the penalised sum of squares.

    With y as the last column, L⁻¹·Xᵀy is the factor's last row. yᵀy is raised, so that a perfect fit has a factor too.
    """
    total, penalised, place = grams[:, -1, -1], grams.copy(), np.arange(grams.shape[1])
    penalised[:, place, place] += np.column_stack([ridges, total + 1])
    factors = np.linalg.cholesky(penalised)
    projections = factors[:, -1, :-1]
    squares = np.maximum(total - (projections**2).sum(axis=1), count * SMALLEST_SD_PCT**2)
    return factors[:, :-1, :-1], projections, squares
