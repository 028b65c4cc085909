"""The speed log against GPS. Currents average out of their difference over months; a drifting log does not."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_DAY, Groups, as_times, days_spanned, fill, known, micros, values
from shipmon.constants import DAYS_PER_YEAR
from shipmon.history import Adjustment
from shipmon.quality.frozen import frozen
from shipmon.quality.pieces import MAX_POINTS, Piece, fit_pieces
from shipmon.quality.propulsion import current_along_kn
from shipmon.stats.autocorrelation import long_run_variance
from shipmon.stats.estimate import Z_95

MIN_DRIFT_PCT = 1.0
_BIN_DAYS = 4  # of sea time: longer than most currents last
_MIN_BINS = 12
MIN_DAYS = 24
_MAX_ERROR_PCT = 25.0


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
        return tuple(piece.correction("stw_kn", "Speed log against GPS") for piece in self.pieces)

    def summary(self) -> str:
        """What the log did, to follow "The speed log"."""
        if len(self.pieces) == 1:
            piece = self.pieces[0]
            return (
                f"drifts against GPS by {self.pct_per_year:+.1f} % a year (± {self.pct_per_year_margin:.1f}), "
                f"from {piece.start_pct:+.1f} % to {piece.end_pct:+.1f} %"
            )
        return f"drifts against GPS by {self.change_pct:.1f} % in all: it reads " + ", then ".join(
            map(str, self.pieces)
        )


def log_error(records: pd.DataFrame, hours: np.ndarray, at_sea: np.ndarray) -> LogError | None:
    """Fit the fewest straight pieces that the log's error clearly needs. None without both speeds for long enough."""
    if not (known(records, "stw_kn") and known(records, "sog_kn")):
        return None
    day, error_pct, heading = _bins(records, hours, at_sea)
    if len(day) < _MIN_BINS:
        return None
    years = (day - day.mean()) / DAYS_PER_YEAR
    design = np.column_stack([np.ones_like(years), years, heading - heading.mean(axis=0)])
    # An ocean current that helps on the way out and hinders on the way home. The ridge keeps one course harmless.
    fit = np.linalg.solve(design.T @ design + np.diag([0, 0, 1, 1]), design.T @ error_pct)
    error_pct = error_pct - design[:, 2:] @ fit[2:]
    variance = _bin_variance(error_pct - design[:, :2] @ fit[:2])
    variance *= max(1.0, _BIN_DAYS * _MIN_BINS / (hours[at_sea].sum() / 24))  # one current can span several short bins
    pieces, fitted_pct = fit_pieces(day, error_pct, variance, days_spanned(micros(records)))
    return LogError(
        pd.DataFrame({"time": as_times(day * US_PER_DAY), "error_pct": error_pct, "fitted_pct": fitted_pct}),
        pieces,
        float(fit[1]),
        float(Z_95 * np.sqrt(variance / (years @ years))),
        float(fit[0]),
        float(Z_95 * np.sqrt(variance / len(day))),
    )


def _bins(records: pd.DataFrame, hours: np.ndarray, at_sea: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For equal shares of the time at sea: the day, the log's mean error, and the mean direction of sailing."""
    stw_kn, sog_kn = values(records, "stw_kn"), values(records, "sog_kn")
    use = at_sea & ~frozen(stw_kn, hours, at_sea) & ~frozen(sog_kn, hours, at_sea) & (hours > 0)
    if "current_speed_kn" in records:
        sog_kn = sog_kn - np.nan_to_num(current_along_kn(records))
    use &= np.abs(stw_kn - sog_kn) < _MAX_ERROR_PCT / 100 * sog_kn
    rows = np.flatnonzero(use)
    weight = hours[rows]
    sea_days = weight.sum() / 24
    if sea_days < MIN_DAYS:
        return np.empty(0), np.empty(0), np.empty((0, 2))
    bins = Groups.equal_shares(weight, int(np.clip(sea_days / _BIN_DAYS, _MIN_BINS, MAX_POINTS)))
    error_pct = 100 * (bins.mean(stw_kn[rows], weight) / bins.mean(sog_kn[rows], weight) - 1)
    radians = np.radians(fill(values(records, "heading_deg"), values(records, "course_deg"))[rows], dtype=np.float32)
    heading = np.nan_to_num(np.column_stack([bins.mean(part(radians), weight) for part in (np.cos, np.sin)]))
    return bins.mean(micros(records)[rows] / US_PER_DAY, weight), error_pct, heading


def _bin_variance(residual: np.ndarray) -> float:
    """The variance per bin of a long mean, widened for autocorrelation and for being estimated from few bins."""
    variance = max(float(residual @ residual) / (len(residual) - 4), 1e-4)
    carry = np.clip(residual[1:] @ residual[:-1] / (variance * len(residual)) + 3 / len(residual), 0, 0.6)
    return float(long_run_variance(variance, carry) * (1 + 8 / len(residual)))
