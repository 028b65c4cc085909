"""The trend as users read it: day by day, stretch by stretch, and in the months ahead."""

import numpy as np
import pandas as pd

from shipmon.arrays import as_date, as_midnights
from shipmon.constants import DAYS_PER_YEAR
from shipmon.hull.baseline import Reference
from shipmon.hull.results import FoulingInterval
from shipmon.hull.trend import DailySeries, Trend, band, estimate, mirrored_normal

MIN_RATE_DAYS = 15
OUTLOOK_DAYS = 182
RATE_CHANGE_SD = 3.0
"""How far the coming months' rate is taken to differ from the past one, in points a year."""


def daily_table(series: DailySeries, trend: Trend, reference: Reference) -> pd.DataFrame:
    days = np.arange(series.day[0], series.day[-1] + 1)
    years = np.array_split(days, len(days) // 365 + 1)  # all the draws of a long record at once would take much memory
    mean, low, high = np.hstack([band(reference.added(trend.on(year))) for year in years])
    observed = pd.DataFrame(
        {"hours": series.hours, "added_power_pct": (100 + trend.adjusted_pct) / reference.factor - 100}, series.day
    ).reindex(days)
    return pd.DataFrame(
        {
            "date": as_midnights(days),
            "stretch": trend.stretch_of(days),
            "hours": observed["hours"].fillna(0.0).to_numpy(),
            "added_power_pct": observed["added_power_pct"].to_numpy(),
            "trend_pct": mean,
            "low": low,
            "high": high,
        }
    )


def outlook_table(trend: Trend, reference: Reference) -> pd.DataFrame:
    ahead = np.arange(0, OUTLOOK_DAYS + 1, 7)
    rate = reference.points(trend.rate(-1)) + RATE_CHANGE_SD * mirrored_normal(seed=3)
    mean, low, high = band(reference.added(trend.at_end(-1))[:, None] + np.outer(rate, ahead / DAYS_PER_YEAR))
    dates = as_midnights(trend.stretches[-1].last + ahead)
    return pd.DataFrame({"date": dates, "trend_pct": mean, "low": low, "high": high})


def intervals(trend: Trend, reference: Reference, min_span_days: int) -> tuple[FoulingInterval, ...]:
    found = []
    for index, stretch in enumerate(trend.stretches):
        rate = estimate(reference.points(trend.rate(index)))
        long_enough = stretch.last - stretch.first + 1 >= min_span_days and stretch.sea_days >= MIN_RATE_DAYS
        found.append(
            FoulingInterval(
                start=as_date(stretch.first),
                end=as_date(stretch.last),
                sea_days=stretch.sea_days,
                added_power_pct_per_year=rate.value if long_enough else None,
                low=rate.low if long_enough else None,
                high=rate.high if long_enough else None,
                start_pct=round(float(reference.added(trend.at_start(index)).mean()), 6),
                end_pct=round(float(reference.added(trend.at_end(index)).mean()), 6),
            )
        )
    return tuple(found)
