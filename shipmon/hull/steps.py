"""Steps in added power that nobody logged.

PELT with a straight line per segment proposes them generously. Each must then stand out from the scatter in the full
trend model, which knows how long the scatter lingers and what else changed on that day.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import ruptures
from scipy.ndimage import median_filter, minimum_filter1d

from shipmon.hull.noise import day_weights, robust_sd
from shipmon.hull.trend import DailySeries, Segment, Trend, fit_trend
from shipmon.stats.autocorrelation import long_run_variance
from shipmon.stats.changepoints import LineCost

MIN_SEA_DAYS = 7
"""On each side of a step."""
SAME_STEP_DAYS = 14
"""Two steps this close are one."""
CLEANING_SIGMAS, DROP_SIGMAS, RISE_SIGMAS = 3.4, 4.5, 5.0
"""The evidence needed. Hulls often lose what had grown on them, seldom gain otherwise, and rarely worsen overnight."""
ONE_PASSAGE_DAYS, ONE_PASSAGE_CAUTION = 15, 1.25
"""A step needs more where one side is a single passage, which may have had a wrong draft or a poor fuel."""
NEARLY = 0.9
EXCURSION_SEA_DAYS = 45
SEARCH_POINTS = 150


@dataclass(frozen=True)
class Steps:
    """The first day at sea after each step: those that count, and those that nearly did."""

    clear: list[int]
    unclear: list[int]


def find_steps(series: DailySeries, logged: Sequence[int], dismissed: Sequence[int], smallest_pct: float) -> Steps:
    """The steps other than those on `logged` days or near `dismissed` ones."""
    steps = [step for step in _proposals(series, logged) if not _near(series, step, dismissed)]
    promising: set[int] = set()
    while steps:
        trend = fit_trend(series, [*logged, *steps])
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
        if not _near(series, step, [*steps, *unclear, *logged, *dismissed]):
            unclear.append(step)
    return Steps([step for step in steps if not _near(series, step, dismissed)], unclear)


def excursions(series: DailySeries, trend: Trend, steps: Sequence[int]) -> list[Segment]:
    """Short stretches that a step leaves and the next one undoes. A wrong draft or a faulty meter does that, and a
    hull does not, unless it fouled while it lay still and was then cleaned.
    """
    found: list[Segment] = []
    for index, (stretch, following) in enumerate(pairwise(trend.stretches)):
        taken = bool(found) and found[-1] == trend.stretches[index - 1]
        if taken or not {stretch.first, following.first} <= set(steps) or stretch.sea_days > EXCURSION_SEA_DAYS:
            continue
        away, back = trend.step(index).mean(), trend.step(index + 1).mean()
        rose_while_still = away > 0 and np.ptp(port_stay(series, stretch.first)) > SAME_STEP_DAYS
        if abs(away + back) < abs(away) / 3 and not rose_while_still:
            found.append(stretch)
    return found


def _near(series: DailySeries, step: int, days: Sequence[int]) -> bool:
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


def _signal(series: DailySeries) -> np.ndarray:
    # A running median keeps a step sharp, so clipping to it removes spikes alone.
    smooth = median_filter(series.value_pct, size=2 * MIN_SEA_DAYS - 1, mode="mirror")
    limit = 3 * robust_sd(np.diff(series.value_pct))
    value = np.clip(series.value_pct, smooth - limit, smooth + limit)
    return np.column_stack([value, series.day, day_weights(series.hours)])


def _proposals(series: DailySeries, logged: Sequence[int]) -> list[int]:
    if len(series) < 3 * MIN_SEA_DAYS:
        return []
    signal = _signal(series)
    penalty = 1.5 * np.log(len(series)) * _noise_variance(signal[:, 0])
    found = []
    for start, end in pairwise(_edges(series, logged)):
        if end - start >= 2 * MIN_SEA_DAYS:
            jump = max(1, (end - start) // SEARCH_POINTS)
            search = ruptures.Pelt(custom_cost=LineCost(), min_size=MIN_SEA_DAYS, jump=jump).fit(signal[start:end])
            found += [int(series.day[start + index]) for index in search.predict(pen=penalty)[:-1]]
    return _relocated(series, logged, found)


def _noise_variance(value: np.ndarray) -> float:
    """σ²·(1 + φ)/(1 − φ), from differences, which the steps themselves hardly touch."""
    near, far = (robust_sd(value[lag:] - value[:-lag]) ** 2 / 2 for lag in (1, MIN_SEA_DAYS))
    carried = float(np.clip(1 - near / far, 0, 0.7))
    return long_run_variance(far, carried)


def _edges(series: DailySeries, breaks: Sequence[int]) -> list[int]:
    return sorted({0, len(series), *np.searchsorted(series.day, breaks).tolist()})


def _relocated(series: DailySeries, logged: Sequence[int], steps: Sequence[int]) -> list[int]:
    """Each step moved to the day that best parts the days between its neighbours."""
    if not steps:
        return []
    signal, moved = _signal(series), list(steps)
    # Every calendar day is as likely as another, so a stay in port counts for as many as it lasted.
    cost, stay = LineCost().fit(signal), 2 * _noise_variance(signal[:, 0]) * np.log(np.diff(series.day))
    for index, step in enumerate(steps):
        edges = _edges(series, [*logged, *moved])
        place = edges.index(int(np.searchsorted(series.day, step)))
        start, end = edges[place - 1], edges[place + 1]
        cuts = range(start + MIN_SEA_DAYS, end - MIN_SEA_DAYS + 1)
        errors = [cost.error(start, cut) + cost.error(cut, end) - stay[cut - 1] for cut in cuts]
        moved[index] = int(series.day[cuts[int(np.argmin(errors))]])
    return moved
