"""Steps in added power that nobody logged.

Optimal partitioning into straight lines proposes them generously. Each must then stand out from the scatter in
the full trend model, which allows for autocorrelation and for what else changed on that day.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.ndimage import minimum_filter1d

from shipmon.hull.noise import FEWER_NOISES, day_weights, scatter_sd
from shipmon.hull.trend import DailySeries, Segment, Trend, edges_of, fit_trend
from shipmon.stats.autocorrelation import long_run_variance
from shipmon.stats.changepoints import LineCost, partition
from shipmon.stats.robust import clip_spikes

MIN_SEA_DAYS = 7
"""On each side of a step."""
SAME_STEP_DAYS = 14
"""Two steps this close are one."""
CLEANING_SIGMAS, DROP_SIGMAS, RISE_SIGMAS = 3.4, 4.5, 5.0
"""The standard errors needed, by how common such a step is. Chosen on simulated ships, to find few false steps."""
ONE_PASSAGE_DAYS, ONE_PASSAGE_CAUTION = 15, 1.25
"""A step needs more where one side is a single passage, which may have had a wrong draft or a poor fuel."""
NEARLY = 0.6
"""A step with this share of the evidence needed is unclear: for a rise, three standard errors."""
EXCURSION_SEA_DAYS = 90


@dataclass(frozen=True)
class Steps:
    """The first day at sea after each step: those that count, and those that nearly did."""

    clear: list[int]
    unclear: list[int]


def find_steps(series: DailySeries, logged: Sequence[int], dismissed: Sequence[int], smallest_pct: float) -> Steps:
    """The steps other than those on `logged` days or near `dismissed` ones."""
    steps = [step for step in _proposals(series, logged) if not is_near(series, step, dismissed)]
    promising: set[int] = set()
    while steps:
        trend = fit_trend(series, [*logged, *steps], noises=FEWER_NOISES)
        days = np.array(steps)
        strengths = np.array([_strength(trend, index, smallest_pct) for index in trend.stretch_of(days)])
        if strengths.min() >= 1:
            break
        promising.update(days[strengths >= NEARLY].tolist())
        # A false step hides a true one beside it, so only the weakest among its neighbours goes in each round.
        kept = (strengths >= 1) | (strengths > minimum_filter1d(strengths, size=3))
        steps = _relocated(series, logged, days[kept].tolist())
    unclear: list[int] = []
    for step in sorted(promising):
        if not is_near(series, step, [*steps, *unclear, *logged, *dismissed]):
            unclear.append(step)
    return Steps([step for step in steps if not is_near(series, step, dismissed)], unclear)


def excursions(series: DailySeries, trend: Trend, steps: Sequence[int]) -> list[Segment]:
    """Short stretches in which power steps away and then steps back.

    A wrong draft or a faulty meter does that. A hull does not, unless the rise came while the ship lay idle.
    """
    found: list[Segment] = []
    for index, (stretch, following) in enumerate(pairwise(trend.stretches)):
        taken = bool(found) and found[-1] == trend.stretches[index - 1]
        if taken or not {stretch.first, following.first} <= set(steps) or stretch.sea_days > EXCURSION_SEA_DAYS:
            continue
        away, back = trend.step(index).mean(), trend.step(index + 1).mean()
        rose_while_still = np.ptp(port_stay(series, (stretch if away > 0 else following).first)) > SAME_STEP_DAYS
        if abs(away + back) < abs(away) / 3 and not rose_while_still:
            found.append(stretch)
    return found


def is_near(series: DailySeries, step: int, days: Sequence[int]) -> bool:
    """Whether one of the days is so close to the step that they are the same event."""
    before, after = port_stay(series, step)
    return any(before - SAME_STEP_DAYS <= day <= after + SAME_STEP_DAYS for day in days)


def port_stay(series: DailySeries, step: int) -> tuple[int, int]:
    """The last day at sea before the step, and the first after it."""
    return int(series.day[np.searchsorted(series.day, step) - 1]), step


def likeliest_day(series: DailySeries, step: int) -> int:
    """The middle of the time in port before the step, since that is when work is done."""
    return (sum(port_stay(series, step)) + 1) // 2


def _strength(trend: Trend, index: int, smallest_pct: float) -> float:
    """1 or more if the step before this stretch is both clear and large enough to matter."""
    step, grown = trend.step(index), trend.at_end(index - 1) - trend.at_start(index - 1)
    size, sd = float(step.mean()), float(step.std())
    like_a_cleaning = grown.mean() > 2 * grown.std() and grown.mean() / 2 <= -size <= grown.mean() + 2 * sd
    sigmas = CLEANING_SIGMAS if like_a_cleaning else DROP_SIGMAS if size < 0 else RISE_SIGMAS
    if min(stretch.sea_days for stretch in trend.stretches[index - 1 : index + 1]) <= ONE_PASSAGE_DAYS:
        sigmas *= ONE_PASSAGE_CAUTION
    return abs(size) / max(sd * sigmas, smallest_pct)


def _line_cost(series: DailySeries) -> tuple[LineCost, float]:
    """The cost of a straight line through the series without its spikes, and the long-run variance of its noise."""
    value = clip_spikes(series.value_pct, 2 * MIN_SEA_DAYS - 1, 3 * scatter_sd(np.diff(series.value_pct)))
    return LineCost(series.day, value, day_weights(series.hours)), _noise_variance(value)


def _proposals(series: DailySeries, logged: Sequence[int]) -> list[int]:
    if len(series) < 3 * MIN_SEA_DAYS:
        return []
    line, variance = _line_cost(series)
    penalty = 1.5 * np.log(len(series)) * variance  # half the Bayesian information criterion's, for three parameters
    found = []
    for start, end in pairwise(edges_of(series.day, logged)):
        found += partition(lambda starts, stops: line.error(starts, stops) + penalty, start, end, MIN_SEA_DAYS)[1:]
    return _relocated(series, logged, series.day[found].tolist())


def _noise_variance(value: np.ndarray) -> float:
    """σ²·(1 + φ)/(1 − φ), from differences, which the steps themselves hardly touch."""
    near, far = (scatter_sd(value[lag:] - value[:-lag]) ** 2 / 2 for lag in (1, MIN_SEA_DAYS))
    carried = float(np.clip(1 - near / far, 0, 0.7))
    return long_run_variance(far, carried)


def _relocated(series: DailySeries, logged: Sequence[int], steps: Sequence[int]) -> list[int]:
    """Move each step to the day on which two straight lines best fit the days between its neighbouring steps."""
    if not steps:
        return []
    (line, variance), moved = _line_cost(series), list(steps)
    # A step is equally likely on any calendar day, so a port stay is favoured in proportion to its length.
    stay = 2 * variance * np.log(np.diff(series.day, prepend=series.day[0] - 1))
    for index, step in enumerate(steps):
        edges = edges_of(series.day, [*logged, *moved])
        place = edges.index(int(np.searchsorted(series.day, step)))
        start, end = edges[place - 1], edges[place + 1]
        cuts = slice(start + MIN_SEA_DAYS, end - MIN_SEA_DAYS + 1)
        moved[index] = int(series.day[cuts][np.argmin(line.error(start, cuts) + line.error(cuts, end) - stay[cuts])])
    return moved
