"""A sensor's error over time as a piecewise linear function, and the adjustments that take it out."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from shipmon.arrays import EPOCH, US_PER_DAY, Groups, as_times, days_spanned
from shipmon.history import Adjustment
from shipmon.stats.autocorrelation import long_run_variance
from shipmon.stats.changepoints import MIN_POINTS, piecewise_lines
from shipmon.stats.regression import robust_fit
from shipmon.stats.robust import clip_spikes, group_medians, robust_sd

_MAX_POINTS = 1500  # the search for change points takes time in the square of this
_BATCH_POINTS = 4  # days at sea: longer than most currents last
_TRIM_SDS = 3.5
_LARGE_JUMP_PCT = 7.0  # checked on stretches of real ships' reports
_SMALLEST_VARIANCE = 1.0  # in %², so that two nearly exact meters are not cut into many pieces


@dataclass(frozen=True)
class Piece:
    """A period over which a sensor's error, in % of the true value, runs in a straight line."""

    start: date
    end: date
    start_pct: float
    end_pct: float

    @property
    def worst_pct(self) -> float:
        return max(self.start_pct, self.end_pct, key=abs)

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    def correction(self, field: str, note: str) -> Adjustment:
        """The adjustment that takes the error out."""
        first, last = (round(100 / (100 + pct), 5) for pct in (self.start_pct, self.end_pct))
        return Adjustment("scale", field, self.start, self.end, first, None if last == first else last, note)

    def __str__(self) -> str:
        running = "" if self.end_pct == self.start_pct else f" running to {self.end_pct:+.1f} %"
        return f"{self.start_pct:+.1f} %{running} from {self.start} to {self.end}"


def sea_days(hours: np.ndarray) -> Groups:
    """Records in groups of about 24 hours each, or more in a very long log."""
    return Groups.equal_shares(hours, int(np.clip(hours.sum() / 24, 1, _MAX_POINTS)))


def without_spikes(error_pct: np.ndarray) -> np.ndarray:
    """Clip lone wild days, such as a slip of the pen in a noon report, so that they do not drag a piece with them."""
    return clip_spikes(error_pct, 5, np.nan_to_num(2 * robust_sd(np.diff(error_pct))))


def point_variance(day: np.ndarray, error_pct: np.ndarray) -> float:
    """The long-run variance of a daily series' noise.

    A large jump would hide itself by widening the noise, so it is taken out first.
    """
    if len(day) >= 2 * MIN_POINTS:
        before = np.arange(MIN_POINTS, len(day) - MIN_POINTS + 1)
        weight = before * (len(day) - before) / len(day)
        jump_pct = -np.cumsum(error_pct - error_pct.mean())[before - 1] / weight  # mean after less mean before
        best = int(np.argmax(weight * jump_pct**2))
        if abs(jump_pct[best]) >= _LARGE_JUMP_PCT:
            levelled_pct = error_pct - jump_pct[best] * (np.arange(len(day)) >= before[best])
            return min(_batch_variance(day, error_pct), _batch_variance(day, levelled_pct))
    return _batch_variance(day, error_pct)


def _batch_variance(day: np.ndarray, error_pct: np.ndarray) -> float:
    """By batch means about a robust line, with an AR(1) correction, and without the batches that lie far off.

    The allowances for having few batches were chosen on healthy simulated ships, to raise no alarm.
    """
    batches = Groups.equal_shares(np.ones(len(day)), max(len(day) // _BATCH_POINTS, min(len(day), 12)))
    design = np.column_stack([np.ones(len(batches.starts)), batches.mean(day - day.mean())])
    means = batches.mean(error_pct)
    residual = means - design @ robust_fit(design, means, np.ones(len(means)))[0]
    residual = residual[np.abs(residual - np.median(residual)) <= _TRIM_SDS * robust_sd(residual)]
    count = len(residual)
    variance = max(float(residual @ residual) / max(count - 4, 1), 1e-4)
    correlation = np.clip(residual[1:] @ residual[:-1] / (variance * count) + 3 / count, 0, 0.6)
    return float(long_run_variance(variance, correlation) * (1 + 8 / count) * _BATCH_POINTS)


def fit_pieces(
    day: np.ndarray, error_pct: np.ndarray, variance: float, span: tuple[date, date]
) -> tuple[tuple[Piece, ...], np.ndarray]:
    """The pieces that cover `span`, and the fitted error at each point.

    Days count from 1970, and `variance` is that of one point.
    """
    lines = piecewise_lines(day, error_pct, variance)
    first, last = ((each - EPOCH).days for each in span)
    edges = [first, *(round((day[row - 1] + day[row]) / 2) for row, _ in lines[1:]), last + 1]
    pieces, fitted_pct = [], np.empty_like(day)
    lowest_pct, highest_pct = max(error_pct.min() - 1, -99.0), error_pct.max() + 1  # limits extrapolation in a gap
    for (row, line), start, end in zip(lines, edges, edges[1:], strict=False):
        fitted_pct[row:] = np.polyval(line, day[row:])
        ends_pct = np.clip(np.polyval(line, [start, end]), lowest_pct, highest_pct)
        pieces.append(Piece(EPOCH + timedelta(start), EPOCH + timedelta(max(start, end - 1)), *map(float, ends_pct)))
    return tuple(pieces), fitted_pct


def daily_error(
    time_us: np.ndarray, hours: np.ndarray, use: np.ndarray, log_ratio: np.ndarray
) -> tuple[tuple[Piece, ...], pd.DataFrame]:
    """Pieces through the daily medians of one measure over another, and those points as `time`, `value` and `fitted`.

    `log_ratio` has a value for each record in `use`. The pieces cover all records.
    """
    days = sea_days(hours[use])
    day = days.mean(time_us[use] / US_PER_DAY, hours[use])
    error_pct = 100 * np.expm1(group_medians(log_ratio, days.starts, hours[use]))
    smooth_pct = without_spikes(error_pct)
    variance = max(point_variance(day, smooth_pct), _SMALLEST_VARIANCE)
    pieces, fitted_pct = fit_pieces(day, smooth_pct, variance, days_spanned(time_us))
    return pieces, pd.DataFrame({"time": as_times(day * US_PER_DAY), "value": error_pct, "fitted": fitted_pct})
