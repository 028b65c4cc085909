"""The speed log against GPS. Currents average out of their difference over months; a drifting log does not."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from shipmon.history import Adjustment
from shipmon.quality.adjust import EPOCH
from shipmon.quality.arrays import US_PER_DAY, Groups, fill, known, micros, values
from shipmon.quality.frozen import frozen
from shipmon.quality.propulsion import current_along_kn

MIN_DRIFT_PCT = 1.0
_BIN_DAYS = 4  # of sea time: longer than most currents last
_MIN_BINS = 12
_MIN_PIECE_BINS = 5
_MAX_BINS = 600
_MAX_ERROR_PCT = 25.0
# What a slope and a jump must each explain, in units of the noise's variance. Noise alone gets there about 1 in 300.
_SLOPE_PENALTY = 12.0
_JUMP_PENALTY = 21.0
_DAYS_PER_YEAR = 365.25


@dataclass(frozen=True)
class Piece:
    """A period over which the log's error, in % of the speed by GPS, runs in a straight line."""

    start: date
    end: date
    start_pct: float
    end_pct: float


@dataclass(frozen=True)
class LogError:
    """`points` has `time`, `error_pct` and `fitted_pct`. The margins are of 95 % intervals."""

    points: pd.DataFrame
    pieces: tuple[Piece, ...]
    pct_per_year: float
    pct_per_year_margin: float
    mean_pct: float
    mean_margin: float

    @property
    def change_pct(self) -> float:
        """From the log's lowest reading to its highest."""
        return float(np.ptp([(piece.start_pct, piece.end_pct) for piece in self.pieces]))

    @property
    def drifts(self) -> bool:
        return self.change_pct >= MIN_DRIFT_PCT

    def corrections(self) -> tuple[Adjustment, ...]:
        """The adjustments that bring the log back to GPS."""
        return tuple(
            Adjustment(
                "scale",
                "stw_kn",
                piece.start,
                piece.end,
                round(100 / (100 + piece.start_pct), 5),
                None if piece.end_pct == piece.start_pct else round(100 / (100 + piece.end_pct), 5),
                note="Speed log against GPS",
            )
            for piece in self.pieces
        )

    def summary(self) -> str:
        """What the log did, to follow "The speed log"."""
        if len(self.pieces) == 1:
            piece = self.pieces[0]
            return (
                f"drifts against GPS by {self.pct_per_year:+.1f} % a year (± {self.pct_per_year_margin:.1f}), "
                f"from {piece.start_pct:+.1f} % to {piece.end_pct:+.1f} %"
            )
        parts = (
            f"{piece.start_pct:+.1f} %"
            + ("" if piece.end_pct == piece.start_pct else f" running to {piece.end_pct:+.1f} %")
            + f" from {piece.start}"
            for piece in self.pieces
        )
        return f"drifts against GPS by {self.change_pct:.1f} % in all: it reads " + ", then ".join(parts)


def log_error(records: pd.DataFrame, hours: np.ndarray, at_sea: np.ndarray) -> LogError | None:
    """Fit the fewest straight pieces that the log's error clearly needs. None without both speeds for long enough."""
    if not (known(records, "stw_kn") and known(records, "sog_kn")):
        return None
    day, error_pct, heading = _bins(records, hours, at_sea)
    if len(day) < _MIN_BINS:
        return None
    years = (day - day.mean()) / _DAYS_PER_YEAR
    design = np.column_stack([np.ones_like(years), years, heading - heading.mean(axis=0)])
    # An ocean current that helps on the way out and hinders on the way home. The ridge keeps one course harmless.
    fit = np.linalg.solve(design.T @ design + np.diag([0, 0, 1, 1]), design.T @ error_pct)
    error_pct = error_pct - design[:, 2:] @ fit[2:]
    variance = _long_run_variance(error_pct - design[:, :2] @ fit[:2])
    lines = _partition(day, error_pct, variance)

    first, last = (int(time_us // US_PER_DAY) for time_us in micros(records)[[0, -1]])
    edges = [first, *(round((day[row - 1] + day[row]) / 2) for row, _ in lines[1:]), last + 1]
    pieces, fitted_pct = [], np.empty_like(day)
    for (row, line), start, end in zip(lines, edges, edges[1:], strict=False):
        fitted_pct[row:] = np.polyval(line, day[row:])
        ends_pct = np.clip(np.polyval(line, [start, end]), -_MAX_ERROR_PCT, _MAX_ERROR_PCT)
        pieces.append(Piece(EPOCH + timedelta(start), EPOCH + timedelta(end - 1), *map(float, ends_pct)))
    time = pd.to_datetime(np.round(day * 24), unit="h", utc=True)
    return LogError(
        pd.DataFrame({"time": time, "error_pct": error_pct, "fitted_pct": fitted_pct}),
        tuple(pieces),
        float(fit[1]),
        float(1.96 * np.sqrt(variance / (years @ years))),
        float(fit[0]),
        float(1.96 * np.sqrt(variance / len(day))),
    )


def _bins(records: pd.DataFrame, hours: np.ndarray, at_sea: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For equal shares of the time at sea: the day, the log's mean error, and the mean direction of sailing."""
    stw_kn, sog_kn = values(records, "stw_kn"), values(records, "sog_kn")
    use = at_sea & ~frozen(stw_kn, hours, at_sea) & ~frozen(sog_kn, hours, at_sea) & (hours > 0)
    if "current_speed_kn" in records:
        sog_kn = sog_kn - np.nan_to_num(current_along_kn(records))
    use &= np.abs(stw_kn - sog_kn) < _MAX_ERROR_PCT / 100 * sog_kn
    rows = np.flatnonzero(use)
    sea_days = hours[rows].sum() / 24
    count = min(int(sea_days / _BIN_DAYS), _MAX_BINS)
    if count < _MIN_BINS:
        return np.empty(0), np.empty(0), np.empty((0, 2))
    weight = hours[rows]
    bins = Groups.of(((np.cumsum(weight) - weight / 2) * (count / 24 / sea_days)).astype(np.int32))
    error_pct = 100 * (bins.mean(stw_kn[rows], weight) / bins.mean(sog_kn[rows], weight) - 1)
    radians = np.radians(fill(values(records, "heading_deg"), values(records, "course_deg"))[rows], dtype=np.float32)
    heading = np.nan_to_num(np.column_stack([bins.mean(part(radians), weight) for part in (np.cos, np.sin)]))
    return bins.mean(micros(records)[rows] / US_PER_DAY, weight), error_pct, heading


def _long_run_variance(residual: np.ndarray) -> float:
    """The variance per bin of a long mean, widened for autocorrelation and for being estimated from few bins."""
    variance = max(float(residual @ residual) / (len(residual) - 4), 1e-4)
    carry = np.clip(residual[1:] @ residual[:-1] / (variance * len(residual)) + 3 / len(residual), 0, 0.6)
    return float(variance * (1 + carry) / (1 - carry) * (1 + 8 / len(residual)))


def _partition(x: np.ndarray, y: np.ndarray, variance: float) -> list[tuple[int, np.ndarray]]:
    """The best split into level and sloping pieces, by dynamic programming: each piece's first row and its line."""
    centred = x - x.mean()
    sums = np.cumsum(np.column_stack([np.ones_like(x), centred, y, centred**2, centred * y, y * y]), axis=0)
    sums = np.vstack([np.zeros(6), sums])
    best = np.append(0.0, np.full(len(x), np.inf))
    choice: dict[int, tuple[int, bool]] = {}
    for end in range(_MIN_PIECE_BINS, len(x) + 1):
        n, sx, sy, sxx, sxy, syy = (sums[end] - sums[: end - _MIN_PIECE_BINS + 1]).T
        slope_gain = (sxy - sx * sy / n) ** 2 / np.maximum(sxx - sx * sx / n, 1e-9) / variance - _SLOPE_PENALTY
        cost = best[: len(n)] + (syy - sy * sy / n) / variance - np.maximum(slope_gain, 0) + _JUMP_PENALTY
        start = int(np.argmin(cost))
        best[end], choice[end] = cost[start], (start, bool(slope_gain[start] > 0))
    lines, end = [], len(x)
    while end:
        start, slopes = choice[end]
        lines.append((start, np.polyfit(x[start:end], y[start:end], int(slopes))))
        end = start
    return lines[::-1]
