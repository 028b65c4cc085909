"""The speed log against GPS. Currents average out of their difference over weeks; an error of the log does not."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_DAY, as_times, days_spanned, fill, known, micros, values
from shipmon.constants import DAYS_PER_YEAR
from shipmon.history import Adjustment
from shipmon.quality.adjust import possible
from shipmon.quality.frozen import frozen
from shipmon.quality.pieces import Piece, fit_pieces, point_variance, sea_days, without_spikes
from shipmon.quality.propulsion import current_along_kn
from shipmon.quality.reduction import ReducedRecords
from shipmon.stats.estimate import Z_95

# Judgements, checked by `benchmarks.sensor_checks`.
MIN_DAYS = 24
_MIN_DRIFT_PCT = 1.0
_MIN_FAULT_PCT, _LONGEST_FAULT_DAYS = 4.0, 60
_MAX_ERROR_PCT = 50.0
_HEADING_RIDGE = 4.0  # in days at sea


@dataclass(frozen=True)
class LogError:
    """`points` has `time`, `error_pct` and `fitted_pct` for each day at sea. The margins are of 95 % intervals."""

    points: pd.DataFrame
    pieces: tuple[Piece, ...]
    pct_per_year: float
    pct_per_year_margin: float
    mean_pct: float
    mean_margin: float

    @property
    def faults(self) -> list[Piece]:
        """The spells of days or weeks in which the log is far from GPS."""
        spells = [piece for piece in self.pieces if piece.days <= _LONGEST_FAULT_DAYS and len(self.pieces) > 1]
        return [piece for piece in spells if abs(piece.worst_pct) >= _MIN_FAULT_PCT]

    @property
    def lasting(self) -> list[Piece]:
        return [piece for piece in self.pieces if piece not in self.faults]

    @property
    def drift_pct(self) -> float:
        """From the log's lowest error to its highest, outside its `faults`."""
        return float(np.ptp([(piece.start_pct, piece.end_pct) for piece in self.lasting] or [(0.0, 0.0)]))

    @property
    def drifts(self) -> bool:
        return self.drift_pct >= _MIN_DRIFT_PCT

    @property
    def needs_correction(self) -> bool:
        return self.drifts or bool(self.faults)

    def corrections(self) -> tuple[Adjustment, ...]:
        """The adjustments that bring the log back to GPS."""
        return tuple(piece.correction("stw_kn", "Speed log against GPS") for piece in self.pieces)

    def summary(self) -> str:
        """What the log did, to follow "The speed log"."""
        if len(self.pieces) > 1:
            return "changes against GPS: it reads " + ", then ".join(map(str, self.pieces))
        return (
            f"drifts against GPS by {self.pct_per_year:+.1f} % a year (± {self.pct_per_year_margin:.1f}), "
            f"from {self.pieces[0].start_pct:+.1f} % to {self.pieces[0].end_pct:+.1f} %"
        )


def sampled_log_error(reduced: ReducedRecords) -> LogError | None:
    """The `log_error` of a ship. A hindcast's current is preferred, since a ship's own is often GPS less its log."""
    records = possible(reduced.sample)
    if reduced.hindcast and known(joined := reduced.hindcast.values, "current_speed_kn"):
        records = records.assign(**{name: values(joined, name) for name in ("current_speed_kn", "current_to_deg")})
    at_sea = reduced.outcomes["at_sea"].to_numpy() & reduced.counted
    return log_error(records, values(reduced.outcomes, "hours"), at_sea)


def log_error(records: pd.DataFrame, hours: np.ndarray, at_sea: np.ndarray) -> LogError | None:
    """Fit the fewest straight pieces that the log's error clearly needs. None without both speeds for long enough."""
    if not (known(records, "stw_kn") and known(records, "sog_kn")):
        return None
    stw_kn, sog_kn = values(records, "stw_kn"), values(records, "sog_kn")
    use = at_sea & ~frozen(stw_kn, hours, at_sea) & ~frozen(sog_kn, hours, at_sea) & (hours > 0)
    sog_kn = sog_kn - np.nan_to_num(current_along_kn(records))
    use &= np.abs(stw_kn - sog_kn) < _MAX_ERROR_PCT / 100 * sog_kn
    weight = hours[use]
    if weight.sum() < 24 * MIN_DAYS or len(weight) < MIN_DAYS / 2:
        return None
    days = sea_days(weight)
    day = days.mean(micros(records)[use] / US_PER_DAY, weight)
    error_pct = 100 * (days.mean(stw_kn[use], weight) / days.mean(sog_kn[use], weight) - 1)
    radians = np.radians(fill(values(records, "heading_deg"), values(records, "course_deg"))[use], dtype=np.float32)
    heading = np.nan_to_num(np.column_stack([days.mean(part(radians), weight) for part in (np.cos, np.sin)]))

    # The heading's terms take out an ocean current that helps on the way out and hinders on the way home.
    # Their ridge keeps them at zero for a ship that holds one course.
    years = (day - day.mean()) / DAYS_PER_YEAR
    design = np.column_stack([np.ones_like(years), years, heading - heading.mean(axis=0)])
    ridge = np.diag([0, 1e-9, _HEADING_RIDGE, _HEADING_RIDGE])
    fit = np.linalg.solve(design.T @ design + ridge, design.T @ without_spikes(error_pct))
    error_pct = error_pct - design[:, 2:] @ fit[2:]
    smooth_pct = without_spikes(error_pct)
    variance = point_variance(day, smooth_pct)
    pieces, fitted_pct = fit_pieces(day, smooth_pct, variance, days_spanned(micros(records)))
    return LogError(
        pd.DataFrame({"time": as_times(day * US_PER_DAY), "error_pct": error_pct, "fitted_pct": fitted_pct}),
        pieces,
        float(fit[1]),
        float(Z_95 * np.sqrt(variance / max(years @ years, 1e-9))),
        float(fit[0]),
        float(Z_95 * np.sqrt(variance / len(day))),
    )
