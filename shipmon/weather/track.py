"""Where and when to look up a ship's weather, and how the values along a report's leg become one."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_H, Groups, fill, known, micros, values
from shipmon.constants import MS_PER_KN
from shipmon.errors import NotEnoughData
from shipmon.weather.positions import wrong_positions

Weather = dict[str, np.ndarray]
"""A value for each sample, by quantity: those of `variables.QUANTITIES`, in SI units and with depth positive."""

# These limits are judgements.
_LONGEST_GAP_H = 50.0  # between two positions that are joined by a line: one missed noon report
_DAILY_H = (18.0, 30.0)  # records this far apart are noon reports, even if they state no duration
_MOST_SAMPLES_PER_LEG = 72
_LEAST_SHARE_OF_LEG = 0.5


@dataclass(frozen=True)
class TrackSamples:
    """Samples along the track: one for a record of a log, and about one an hour along a report's leg.

    `rows` are the records that have samples, and `legs` groups the samples by those records.
    """

    time_us: np.ndarray
    latitude_deg: np.ndarray
    longitude_deg: np.ndarray
    rows: np.ndarray
    legs: Groups
    notes: list[str]

    def select(self, keep: np.ndarray) -> "TrackSamples":
        """The track of those of `rows` that the mask keeps."""
        samples, sizes = self.legs.to_rows(keep), self.legs.sizes[keep]
        legs = Groups(np.cumsum(sizes) - sizes, int(sizes.sum()))
        place = self.latitude_deg[samples], self.longitude_deg[samples]
        return TrackSamples(self.time_us[samples], *place, self.rows[keep], legs, self.notes)

    def fields(self, weather: Weather) -> dict[str, np.ndarray]:
        """The record fields for each of `rows`.

        Along a leg, wave height and wind speed are root mean squares, since resistance goes with their squares.
        The waves' period and direction are weighted by energy, and exist only beside a height.
        """
        found = {}
        if "wave_height" in weather:
            energy = np.square(weather["wave_height"])
            found["wave_height_m"] = np.sqrt(self._mean(energy))
            weight = np.nan_to_num(energy + 1e-9)
            if "wave_period" in weather:
                found["wave_peak_period_s"] = self._mean(weather["wave_period"], weight)
            if "wave_from" in weather:
                east, north = weather["wave_from"].imag, weather["wave_from"].real
                found["wave_from_deg"] = _bearing_deg(self._mean(east, weight), self._mean(north, weight))
        if "wind_east" in weather and "wind_north" in weather:
            east, north = weather["wind_east"], weather["wind_north"]
            found["wind_true_speed_ms"] = np.sqrt(self._mean(east * east + north * north))
            found["wind_true_from_deg"] = _bearing_deg(-self._mean(east), -self._mean(north))
        if "current_east" in weather and "current_north" in weather:
            east, north = self._mean(weather["current_east"]), self._mean(weather["current_north"])
            found["current_speed_kn"] = np.hypot(east, north) / MS_PER_KN
            found["current_to_deg"] = _bearing_deg(east, north)
        if "temperature" in weather:
            found["water_temp_c"] = self._mean(weather["temperature"])
        if "depth" in weather:
            found["depth_m"] = self._median(np.where(weather["depth"] > 0, weather["depth"], np.nan))
        return {name: column.astype(float).round(4) for name, column in found.items() if not np.isnan(column).all()}

    def _mean(self, x: np.ndarray, weight: np.ndarray | None = None) -> np.ndarray:
        return self._if_covered(self.legs.mean(x, weight), x)

    def _median(self, x: np.ndarray) -> np.ndarray:
        if len(self.rows) == len(x):
            return x
        return self._if_covered(pd.Series(x).groupby(self.legs.to_rows(self.rows)).median().to_numpy(), x)

    def _if_covered(self, per_leg: np.ndarray, x: np.ndarray) -> np.ndarray:
        if len(self.rows) == len(x):
            return per_leg
        return np.where(self.legs.sum(~np.isnan(x)) >= _LEAST_SHARE_OF_LEG * self.legs.sizes, per_leg, np.nan)


def track_of(records: pd.DataFrame) -> TrackSamples:
    """The samples for these records. Wrong positions are set aside, and gaps bridged from the positions around them."""
    if not (known(records, "latitude_deg") and known(records, "longitude_deg")):
        raise NotEnoughData("The records have no positions. Import a log or reports with latitude and longitude.")
    time_us, latitude, longitude = micros(records), values(records, "latitude_deg"), values(records, "longitude_deg")
    wrong = wrong_positions(records)
    fixed = ~wrong & ~np.isnan(latitude + longitude)
    notes = [f"Wrong positions were set aside: {wrong.sum():,}."] if wrong.any() else []
    latitude, longitude = np.where(fixed, latitude, np.nan), np.where(fixed, longitude, np.nan)
    fixes = time_us[fixed], latitude[fixed], longitude[fixed]
    if not fixed.all():
        latitude[~fixed], longitude[~fixed] = position_at(time_us[~fixed], *fixes, _LONGEST_GAP_H)
    rows = np.flatnonzero(~np.isnan(latitude))
    if not len(rows):
        raise NotEnoughData("Every position in the records is 0° 0° or off the globe. Check how they were imported.")
    if bridged := len(rows) - fixed.sum():
        notes.append(f"Records placed on the line between the positions around them: {bridged:,}.")
    if lost := len(records) - len(rows):
        notes.append(f"Records that get no weather, for want of a position: {lost:,}.")

    leg_h = _leg_hours(records)[rows]
    counts = np.clip(np.ceil(leg_h), 1, _MOST_SAMPLES_PER_LEG).astype(np.intp)
    legs = Groups(np.cumsum(counts) - counts, int(counts.sum()))
    time_us, latitude, longitude = (legs.to_rows(column[rows]) for column in (time_us, latitude, longitude))
    if (on_leg := legs.to_rows(leg_h > 0)).any():
        # Each sample is at the middle of its part of the leg.
        parts_before_end = legs.to_rows(legs.starts + counts) - np.arange(legs.rows) - 0.5
        time_us = time_us - (parts_before_end * legs.to_rows(leg_h / counts) * US_PER_H).astype(np.int64)
        along = position_at(time_us[on_leg], *fixes, legs.to_rows(np.maximum(leg_h + 2, _LONGEST_GAP_H))[on_leg])
        if np.isnan(along[0]).any():
            notes.append("Where the start of a report's leg is not known, its weather is taken at its own position.")
        latitude[on_leg], longitude[on_leg] = fill(along[0], latitude[on_leg]), fill(along[1], longitude[on_leg])
    return TrackSamples(time_us, latitude, longitude, rows, legs, notes)


def position_at(
    time_us: np.ndarray,
    fix_us: np.ndarray,
    latitude_deg: np.ndarray,
    longitude_deg: np.ndarray,
    longest_gap_h: float | np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Positions on the line between fixes in time order; NaN beyond their ends and within a longer gap."""
    if not len(fix_us):
        return np.full(len(time_us), np.nan), np.full(len(time_us), np.nan)
    before, after = np.searchsorted(fix_us, time_us, "right") - 1, np.searchsorted(fix_us, time_us)
    gap_us = fix_us.take(after, mode="clip") - fix_us.take(before, mode="clip")
    between = (before >= 0) & (after < len(fix_us)) & (gap_us <= longest_gap_h * US_PER_H)
    latitude = np.interp(time_us, fix_us, latitude_deg)
    longitude = (np.interp(time_us, fix_us, np.unwrap(longitude_deg, period=360)) + 180) % 360 - 180
    return np.where(between, latitude, np.nan), np.where(between, longitude, np.nan)


def _leg_hours(records: pd.DataFrame) -> np.ndarray:
    """The hours that each record covers up to its time; 0 for a sample of a log."""
    stated_h = fill(values(records, "elapsed_h"), values(records, "duration_h"))
    gaps_h = np.diff(micros(records) / US_PER_H, prepend=np.nan, append=np.nan)
    daily = (gaps_h[:-1] >= _DAILY_H[0]) & (gaps_h[:-1] <= _DAILY_H[1]) & ~(gaps_h[1:] < _DAILY_H[0])
    return np.maximum(fill(stated_h, np.where(daily, gaps_h[:-1], 0.0)), 0)


def _bearing_deg(east: np.ndarray, north: np.ndarray) -> np.ndarray:
    return np.degrees(np.arctan2(east, north)) % 360
