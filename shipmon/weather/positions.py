"""Distances on the globe, and which logged positions are wrong."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shipmon.arrays import US_PER_H, micros, quantile, values

_EARTH_RADIUS_NM = 3440.065

# These limits are judgements.
_SLACK_NM = 10.0  # covers rounded positions, and is less than a hindcast's cell
_SPEED_LIMITS_KN = (25.0, 50.0)
_MARGIN_OVER_USUAL_SPEED = 1.6
_PASSAGE_KN = 12.0
_MOST_STRETCHES_SKIPPED = 60


def distance_nm(
    latitude_deg: ArrayLike, longitude_deg: ArrayLike, to_latitude_deg: ArrayLike, to_longitude_deg: ArrayLike
) -> np.ndarray:
    """The great-circle distance, by the haversine formula."""
    start, end = np.radians(latitude_deg), np.radians(to_latitude_deg)
    east = np.radians(np.subtract(to_longitude_deg, longitude_deg))
    haversine = np.sin((end - start) / 2) ** 2 + np.cos(start) * np.cos(end) * np.sin(east / 2) ** 2
    return 2 * _EARTH_RADIUS_NM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))


def valid_positions(records: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Each record's latitude and longitude, both NaN where the position is missing or wrong."""
    latitude, longitude = values(records, "latitude_deg"), values(records, "longitude_deg")
    unusable = wrong_positions(records) | np.isnan(latitude + longitude)
    return np.where(unusable, np.nan, latitude), np.where(unusable, np.nan, longitude)


def wrong_positions(records: pd.DataFrame) -> np.ndarray:
    """The records whose position is off the globe, at 0° 0°, or out of the ship's reach from the rest of its track.

    The last finds single spikes, and also several days logged in the wrong hemisphere. A missing position is not wrong.
    """
    latitude, longitude = values(records, "latitude_deg"), values(records, "longitude_deg")
    wrong = (np.abs(latitude) > 90) | (np.abs(longitude) > 180) | ((latitude == 0) & (longitude == 0))
    rows = np.flatnonzero(~wrong & ~np.isnan(latitude + longitude))
    if len(rows) > 2:
        wrong[rows] = _out_of_reach(micros(records)[rows] / US_PER_H, latitude[rows], longitude[rows])
    return wrong


def _out_of_reach(time_h: np.ndarray, latitude: np.ndarray, longitude: np.ndarray) -> np.ndarray:
    """Cut the track at impossible jumps, and set aside the stretches that last less than their jumps take to sail."""
    # A repeated position counts from when it first appeared, so a frozen receiver that catches up makes no jump.
    moved = np.r_[True, (np.diff(latitude) != 0) | (np.diff(longitude) != 0)]
    fixes = time_h[moved], latitude[moved], longitude[moved]
    hours, miles = _between(fixes, slice(-1), slice(1, None))
    if not (miles > _SPEED_LIMITS_KN[0] * hours + _SLACK_NM).any():
        return np.zeros(len(time_h), dtype=bool)
    usual_kn = quantile(miles / np.maximum(hours, 1e-6), 0.8)
    limit_kn = float(np.clip(_MARGIN_OVER_USUAL_SPEED * usual_kn, *_SPEED_LIMITS_KN))
    jumps = np.flatnonzero(miles > limit_kn * hours + _SLACK_NM)
    # The fix on each side of a jump is a stretch of its own, since it alone may be the wrong one.
    starts = np.unique(np.r_[0, jumps, jumps + 1, jumps + 2])
    starts = starts[starts < len(fixes[0])]

    gaps_h = np.diff(time_h, prepend=-np.inf, append=np.inf)
    stands_for_h = np.clip(np.minimum(gaps_h[:-1], gaps_h[1:]), 1 / 60, 24)
    first_rows = np.flatnonzero(moved)[starts]
    kept = _best_chain(fixes, starts, np.add.reduceat(stands_for_h, first_rows), limit_kn)
    return np.repeat(~kept, np.diff(first_rows, append=len(time_h)))


def _best_chain(fixes: tuple[np.ndarray, ...], starts: np.ndarray, lasts_h: np.ndarray, limit_kn: float) -> np.ndarray:
    """The stretches to keep: those with the most hours, less the hours to sail any impossible jump between them."""
    ends = np.r_[starts[1:], len(fixes[0])] - 1
    score, previous = lasts_h.copy(), np.full(len(starts), -1)
    for stretch in range(1, len(starts)):
        earlier = slice(max(0, stretch - _MOST_STRETCHES_SKIPPED), stretch)
        hours, miles = _between(fixes, ends[earlier], starts[stretch])
        # A possible jump costs almost nothing, which only breaks ties in favour of the shorter track.
        cost_h = miles * np.where(miles > limit_kn * hours + _SLACK_NM, 1 / _PASSAGE_KN, 1e-6)
        best = int(np.argmax(gain := score[earlier] - cost_h))
        if gain[best] > 0:
            score[stretch] += gain[best]
            previous[stretch] = earlier.start + best
    kept, stretch = np.zeros(len(starts), dtype=bool), int(np.argmax(score))
    while stretch >= 0:
        kept[stretch], stretch = True, previous[stretch]
    return kept


def _between(
    fixes: tuple[np.ndarray, ...], start: np.ndarray | slice, end: np.ndarray | slice
) -> tuple[np.ndarray, np.ndarray]:
    """Hours and miles from some fixes to others."""
    time_h, latitude, longitude = fixes
    return time_h[end] - time_h[start], distance_nm(latitude[start], longitude[start], latitude[end], longitude[end])
