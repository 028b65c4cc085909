"""Changes in power that come from its measurement: a jump too large for any hull, and a change of source."""

from collections.abc import Iterator
from datetime import date

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from shipmon.arrays import US_PER_DAY, Groups, as_date, as_midnights, micros, quantile, values
from shipmon.quality.checks.directions import weather_load
from shipmon.quality.checks.finding import MAX_LISTED, EvidencePlot, Finding, exclusion, period_text
from shipmon.quality.propulsion import MIN_OVERLAP
from shipmon.quality.steady import SteadyState
from shipmon.stats.regression import least_squares
from shipmon.stats.robust import group_medians, robust_sd

# Judgements, checked on eight real container ships, whose dockings must not count as jumps.
_WINDOW_DAYS = 7  # at sea, on each side of a jump
_SPELL_FACTOR = 1.4  # of a jump that is later undone; one shaft of three gives 1.5
_LASTING_FACTOR = 1.75  # of one that is not
_JUMP_SDS = 4.0
_CONTEXT_DAYS, _LONGEST_STORM_DAYS = 30, 20  # at sea
_LONGEST_STOP_DAYS = 5  # a longer stop may hold a docking or a lay-up
_SOURCE_DAYS = 14


def power_jumps(steady: SteadyState) -> Iterator[Finding]:
    """Power at a speed that jumps by a large factor overnight, as when one shaft drops out of a total."""
    day, level = _daily_level(steady.blocks)
    if len(day) < 3 * _WINDOW_DAYS:
        return
    for row, end, size in list(_spells(day, level))[-MAX_LISTED:]:
        suspect = (np.arange(len(day)) >= row) & (np.arange(len(day)) < end)
        points = pd.DataFrame({"time": as_midnights(day), "value": 100 * np.exp(level), "suspect": suspect})
        yield _jump_finding(as_date(day[row]), as_date(day[end - 1]), float(np.exp(size)), points, end < len(day))


def _spells(day: np.ndarray, level: np.ndarray) -> Iterator[tuple[int, int, float]]:
    """The first row, the end and the size of each spell that lies far from the month at sea on either side of it."""
    jumps = _jumps(level)
    while jumps:
        row, jump = jumps.pop(0)
        returns = bool(jumps) and abs(jump + jumps[0][1]) < abs(jump) / 2
        end = jumps[0][0] if returns else len(day)
        inside = np.median(level[row : end if returns else row + 3 * _CONTEXT_DAYS])
        sides = [level[max(row - _CONTEXT_DAYS, 0) : row], level[end : end + _CONTEXT_DAYS]][: 1 + returns]
        size = min((float(inside - np.median(side)) for side in sides), key=lambda each: each * jump)
        large = size * np.sign(jump) >= np.log(_SPELL_FACTOR if returns else _LASTING_FACTOR)
        storm = size > 0 and end - row <= _LONGEST_STORM_DAYS
        # Work in a long stop may lower power for good, and a lay-up may raise it until the next cleaning.
        hull = day[row] - day[row - 1] > _LONGEST_STOP_DAYS and (size > 0 or not returns)
        if large and not (storm or hull):
            yield row, end, size
            del jumps[:returns]


def _daily_level(blocks: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Each day at sea, and ln(power) less what speed, draft and weather explain, about its median.

    The coefficients come from day-to-day differences, so that a jump does not bias them.
    """
    if len(blocks) < 3 * _WINDOW_DAYS:
        return np.empty(0), np.empty(0)
    day, hours = micros(blocks) // US_PER_DAY, values(blocks, "hours")
    days = Groups.of(day)
    power, speed, draft = (np.log(values(blocks, name)) for name in ("power_kw", "stw_kn", "draft_mean_m"))
    wind, waves = (weather_load(blocks, name) for name in ("wind_true_speed_ms", "wave_height_m"))
    ahead = np.nan_to_num(np.cos(np.radians(values(blocks, "wind_true_rel_angle_deg"))))
    terms = np.column_stack([speed, np.nan_to_num(draft - quantile(draft)), wind, waves, wind * ahead, waves * ahead])
    changes = np.diff([days.mean(x, hours) for x in (power, *terms.T)]).T
    coefficients = least_squares(changes[:, 1:], changes[:, 0], np.ones(len(changes)))
    level = group_medians(power - terms @ coefficients, days.starts, hours)
    return day[days.starts], level - np.median(level)


def _jumps(level: np.ndarray) -> list[tuple[int, float]]:
    """The first row after each clear jump between the medians of a week before and a week after, and its size."""
    medians = np.median(sliding_window_view(level, _WINDOW_DAYS), axis=1)
    change = medians[_WINDOW_DAYS:] - medians[:-_WINDOW_DAYS]
    limit, found = max(np.log(_SPELL_FACTOR), _JUMP_SDS * robust_sd(change)), []
    while abs(size := float(change[first := int(np.argmax(np.abs(change)))])) > limit:
        # The jump is where the running sum about the level halfway between the two medians turns.
        around = level[first : first + 2 * _WINDOW_DAYS - 1] - medians[first] - size / 2
        row = first + 1 + int(np.argmin(np.sign(size) * np.cumsum(around)))
        found.append((row, size))
        near = np.abs(np.arange(len(change)) - first) <= _WINDOW_DAYS
        change[near & (change * size > 0)] = 0
    return sorted(found)


def _jump_finding(start: date, end: date, factor: float, points: pd.DataFrame, returns: bool) -> Finding:
    return Finding(
        kind="power_jump",
        field="power_kw",
        message=f"At the same speed and draft, power is {factor:.2f} times its earlier level {period_text(start, end)}"
        + (", and then jumps back." if returns else ", after a jump with no long stop before it."),
        advice="A hull hardly changes so much overnight. Look for a shaft or an engine missing from the total, a "
        "changed unit, or a faulty speed log. Exclude the period, or import its true values.",
        start=start,
        end=end,
        severity="warning",
        size_pct=100 * (factor - 1),
        evidence=EvidencePlot(
            points, "Power (% of usual)", "Each point is a day at sea, brought to one speed and draft."
        ),
        fixes=(exclusion([(start, end)], "Power jumps"),),
    )


def power_source_changes(steady: SteadyState) -> Iterator[Finding]:
    """Weeks of power from fuel beside weeks of metered power. Their scales agree only if the two were ever compared."""
    blocks = steady.blocks
    from_fuel, hours = values(blocks, "power_from_fuel") > 0, values(blocks, "hours")
    if min(hours[from_fuel].sum(), hours[~from_fuel].sum()) < 24 * _SOURCE_DAYS:
        return
    if np.count_nonzero(~from_fuel & (values(blocks, "fuel_power_kw") > 0)) >= MIN_OVERLAP:
        return
    start, end = (as_date(day) for day in micros(blocks)[from_fuel][[0, -1]] // US_PER_DAY)
    shown = slice(None, None, len(blocks) // 900 + 1)
    points = pd.DataFrame({"time": blocks["time"], "value": blocks["power_kw"], "suspect": from_fuel})[shown]
    yield Finding(
        kind="power_source_change",
        field="power_kw",
        message=f"Power comes from fuel {period_text(start, end)}, and from a meter at other times. "
        "The two were never logged together, so their scales may differ.",
        advice="A step at the change is not the hull's. Import fuel for some days that have metered power, or log "
        "the change as a sensor change.",
        start=start,
        end=end,
        severity="warning",
        evidence=EvidencePlot(points, "Power (kW)", "The marked power is estimated from fuel."),
    )
