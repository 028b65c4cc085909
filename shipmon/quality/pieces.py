"""A sensor's error over time as a piecewise linear function, and the adjustments that take it out."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from shipmon.arrays import EPOCH
from shipmon.history import Adjustment
from shipmon.stats.changepoints import piecewise_lines

MAX_POINTS = 600  # the search for change points takes time in the square of this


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

    def correction(self, field: str, note: str) -> Adjustment:
        """The adjustment that takes the error out."""
        first, last = (round(100 / (100 + pct), 5) for pct in (self.start_pct, self.end_pct))
        return Adjustment("scale", field, self.start, self.end, first, None if last == first else last, note)

    def __str__(self) -> str:
        running = "" if self.end_pct == self.start_pct else f" running to {self.end_pct:+.1f} %"
        return f"{self.start_pct:+.1f} %{running} from {self.start} to {self.end}"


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
