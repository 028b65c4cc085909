"""The rows that the hybrid is fitted to: means over some hours, in which the noise of the sensors averages out."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shipmon.models.base import column
from shipmon.models.hybrid.design import Design
from shipmon.models.hybrid.hull import days_of
from shipmon.models.hybrid.instruments import constant_power_segments, speed_instruments
from shipmon.models.hybrid.terms import Terms
from shipmon.stats.robust import SD_PER_MAD

# Judgements.
_WINDOW_H = 6.0
_FEWEST_WINDOWS, _MOST_WINDOWS = 40, 1_500
_JUMPS = {"stw_kn": 0.6, "draft_mean_m": 0.3}
_JUMP_SDS = 4.0
_OUTLIER = 0.3  # in ln P


@dataclass(frozen=True)
class HybridSample:
    """Rows in time order. `wind_unknown` is the share of each in which the wind is not known.

    `instruments` is the design's matrix free of the noise in speed: see `instruments`.
    """

    design: Design
    days: np.ndarray
    hours: np.ndarray
    log_power: np.ndarray
    wind_unknown: np.ndarray
    instruments: np.ndarray

    @classmethod
    def of_records(cls, blocks: pd.DataFrame, terms: Terms, design: Design) -> "HybridSample":
        """Each block as a row of its own."""
        log_power, unknown = np.log(column(blocks, "power_kw")), terms.weather.wind_unknown(blocks)
        return cls(design, days_of(blocks), column(blocks, "hours"), log_power, unknown, design.matrix)

    @classmethod
    def of_means(cls, blocks: pd.DataFrame, terms: Terms, timeless: Design) -> "HybridSample":
        """Means over windows, with the hull's terms added.

        The terms are averaged and not the conditions, since the mean of a squared wind exceeds the square of its mean.
        """
        records, window = cls.of_records(blocks, terms, timeless), _windows(blocks)
        # A wild power would spoil its window's mean before the robust fit could see it.
        usual = pd.Series(records.log_power).groupby(window).transform("median").to_numpy()
        weight = records.hours / (1 + ((records.log_power - usual) / _OUTLIER) ** 4)
        starts = np.unique(window, return_index=True)[1]
        hours = np.add.reduceat(weight, starts)

        def mean(columns: np.ndarray) -> np.ndarray:
            return np.add.reduceat(columns * weight[:, None], starts) / hours[:, None]

        state = [records.days, records.log_power, np.log(blocks["stw_kn"]), terms.calm.draft(blocks)]
        days, log_power, log_speed, draft_m, unknown = mean(np.column_stack([*state, records.wind_unknown])).T
        design = replace(timeless, matrix=mean(timeless.matrix)).beside(terms.hull.design(days))
        segments = constant_power_segments(days, log_speed, log_power, draft_m)
        return cls(design, days, hours, log_power, unknown, speed_instruments(design, segments))

    def only(self, names: list[str]) -> "HybridSample":
        """With only those terms."""
        kept = np.isin(self.design.names, names)
        return replace(self, design=self.design.only(names), instruments=self.instruments[:, kept])

    def jacobian(self, still_kw: np.ndarray, total_kw: np.ndarray) -> np.ndarray:
        return replace(self.design, matrix=self.instruments).jacobian(still_kw, total_kw)

    def nearest(self, days: np.ndarray) -> np.ndarray:
        """The row nearest in time to each day."""
        return np.searchsorted((self.days[1:] + self.days[:-1]) / 2, days)


def _windows(blocks: pd.DataFrame) -> np.ndarray:
    """The number of each block's window. One ends at a gap, or at a jump in speed or draft that is not noise."""
    hours, time_h = column(blocks, "hours"), 24 * days_of(blocks)
    window_h = max(min(_WINDOW_H, hours.sum() / _FEWEST_WINDOWS), hours.sum() / _MOST_WINDOWS)
    apart = (np.diff(time_h) >= window_h) | (np.maximum(hours[1:], hours[:-1]) >= window_h)
    for name, least in _JUMPS.items():
        jumps = np.nan_to_num(np.abs(np.diff(column(blocks, name))))
        apart |= jumps > max(least, _JUMP_SDS * SD_PER_MAD * np.median(jumps))
    apart = np.append(True, apart)
    elapsed_h = np.cumsum(hours) - hours
    since_h = elapsed_h - np.maximum.accumulate(elapsed_h * apart) + hours / 2
    return np.cumsum(apart | (np.diff(since_h // window_h, prepend=0) != 0))
