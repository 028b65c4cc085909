"""Weather along a track from Open-Meteo: which cells and days to ask for, and what the answers give each record."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any, Protocol

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_DAY, US_PER_H, as_date, day_number, fill
from shipmon.errors import ShipmonError
from shipmon.progress import Progress, silent
from shipmon.settings.weather import WeatherSettings
from shipmon.weather.client import Client, Day, Place
from shipmon.weather.overlay import KINDS, Joined
from shipmon.weather.providers import OPEN_METEO
from shipmon.weather.track import TrackSamples, Weather, position_at
from shipmon.weather.variables import (
    ANGLE,
    CURRENT,
    HEIGHT,
    PEAK_OVER_PERIOD,
    PERIOD,
    TEMPERATURE,
    WIND,
    Measure,
    unit_vector,
)

FREE_CALLS_PER_DAY = 10_000
_STEP_H = 3
_PLACES_PER_REQUEST = 100  # keeps the address short
_DAYS_BEHIND = 6  # ERA5 is published five days late
_SETTLED_DAYS = 21  # until then a null may only mean "not yet"; a judgement


@dataclass(frozen=True)
class OnlineModel:
    """A model of Open-Meteo's. `address` names its setting. With up to ten variables, a cell's day is one call."""

    name: str
    address: str
    cell_deg: float
    first_day: date
    variables: Mapping[str, Measure]


# The same models serve every year of every ship, because a change of model in mid-history can look like fouling.
_WAVES = {"wave_height": HEIGHT, "wave_direction": ANGLE, "wave_period": PERIOD, "wave_peak_period": PERIOD}
_WIND = {"wind_speed_10m": WIND, "wind_direction_10m": ANGLE, "sea_surface_temperature": TEMPERATURE}
_CURRENT = {"ocean_current_velocity": CURRENT, "ocean_current_direction": ANGLE}
MODELS = (
    OnlineModel("era5_ocean", "marine_address", 0.5, date(1940, 1, 1), _WAVES),
    OnlineModel("era5", "archive_address", 0.25, date(1940, 1, 1), _WIND),
    OnlineModel("best_match", "marine_address", 1 / 12, date(2022, 1, 1), _CURRENT),
)


class Replies(Protocol):
    def get(self, keys: Iterable[str]) -> dict[str, Any]: ...

    def put(self, replies: dict[str, Any]) -> None: ...


class Fetch:
    """The look-ups that a track needs: the ship's cell every three hours, in each model. Making one sends nothing."""

    def __init__(self, track: TrackSamples, settings: WeatherSettings, cache: Replies, today: date) -> None:
        published_us = day_number(today - timedelta(_DAYS_BEHIND)) * US_PER_DAY
        published = track.time_us[track.legs.lasts] < published_us
        self.track, self.too_recent = track.select(published), int((~published).sum())
        self._settings, self._cache, self._settled = settings, cache, today - timedelta(_SETTLED_DAYS)
        self._time_us, latitude, longitude = _waypoints(self.track)
        days = [as_date(number) for number in self._time_us // US_PER_DAY]
        self._keys: dict[str, list[str | None]] = {}
        places: dict[str, dict[str, Place]] = {}
        for model in MODELS:
            north = np.rint(latitude / model.cell_deg) * model.cell_deg + 0.0
            east = (np.rint(longitude / model.cell_deg) * model.cell_deg + 180) % 360 - 180
            cells, prefix = (
                list(zip(north, east, days, strict=True)),
                f"{getattr(settings, model.address)} {model.name}",
            )
            keys = [f"{prefix} {y:.3f} {x:.3f} {day}" if day >= model.first_day else None for y, x, day in cells]
            self._keys[model.name] = keys
            places[model.name] = {key: cell for key, cell in zip(keys, cells, strict=True) if key}
        self._days: dict[str, Day] = cache.get(key for each in places.values() for key in each)
        self.cached = len(self._days)
        self._missing = {
            name: [item for item in each.items() if item[0] not in self._days] for name, each in places.items()
        }
        self.calls = sum(map(len, self._missing.values()))

    def run(self, index: pd.Index, key: str = "", *, progress: Progress = silent) -> Joined:
        """Ask for what is not cached, and give the weather of the records with this index."""
        done = 0

        def report(doing: str) -> None:
            progress(done / max(self.calls, 1), doing)

        for model in MODELS:
            client, missing = Client(getattr(self._settings, model.address), key), self._missing[model.name]
            for start in range(0, len(missing), _PLACES_PER_REQUEST):
                report(f"{done:,} of {self.calls:,} calls")
                batch = dict(missing[start : start + _PLACES_PER_REQUEST])
                try:
                    days = dict(
                        zip(batch, client.days(model.name, model.variables, list(batch.values()), report), strict=True)
                    )
                except ShipmonError as error:
                    raise ShipmonError(
                        f"{error} Nothing was joined. {done:,} of {self.calls:,} calls were answered and are kept: "
                        "fetch again to go on from there."
                    ) from None
                self._days |= days
                self._cache.put({name: day for name, day in days.items() if self._is_final(day, batch[name])})
                done += len(batch)
        return self._joined(index)

    def _is_final(self, day: Day, place: Place) -> bool:
        return place[2] < self._settled or None not in next(iter(day.values()))

    def _joined(self, index: pd.Index) -> Joined:
        hours, at = self._time_us // US_PER_H % 24, {}
        for model in MODELS:
            days = [self._days[key] if key else None for key in self._keys[model.name]]
            for name in model.variables:
                at[name] = np.array([day and day[name][hour] for day, hour in zip(days, hours, strict=True)], float)
        wind = -at["wind_speed_10m"] * unit_vector(at["wind_direction_10m"])
        current = at["ocean_current_velocity"] * unit_vector(at["ocean_current_direction"])
        weather: Weather = {
            "wave_height": at["wave_height"],
            "wave_period": fill(at["wave_peak_period"], PEAK_OVER_PERIOD["energy_period"] * at["wave_period"]),
            "wave_from": unit_vector(at["wave_direction"]),
            "wind_east": wind.imag,
            "wind_north": wind.real,
            "current_east": current.imag,
            "current_north": current.real,
            "temperature": at["sea_surface_temperature"],
        }
        sampled = {name: self._between_waypoints(x) for name, x in weather.items()}
        values = pd.DataFrame(self.track.fields(sampled), index=index[self.track.rows]).dropna(how="all")
        notes = [*self.track.notes, f"The ship's cell is looked up every {_STEP_H} hours. Open-Meteo has no depths."]
        if (np.isnan(at["wave_peak_period"]) & ~np.isnan(at["wave_period"])).any():
            factor = PEAK_OVER_PERIOD["energy_period"]
            notes.append(f"Where ERA5 gives no peak period, it is estimated as {factor:.2f} times the energy period.")
        if None in self._keys["best_match"]:
            notes.append("Open-Meteo has no currents before 2022.")
        return Joined(values, {key: [OPEN_METEO] for key, kind in KINDS.items() if kind.fields[0] in values}, notes)

    def _between_waypoints(self, x: np.ndarray) -> np.ndarray:
        """Linear in time. Where one of the two waypoints is on land, the other serves."""
        time_us = self.track.time_us
        before, after = np.searchsorted(self._time_us, time_us, "right") - 1, np.searchsorted(self._time_us, time_us)
        later = (time_us - self._time_us[before]) / (_STEP_H * US_PER_H)
        return (1 - later) * fill(x[before], x[after]) + later * fill(x[after], x[before])


def _waypoints(track: TrackSamples) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The whole multiples of the step on both sides of every sample, and the ship's place at each."""
    step_us, order = _STEP_H * US_PER_H, np.argsort(track.time_us, kind="stable")
    sample_us, latitude, longitude = track.time_us[order], track.latitude_deg[order], track.longitude_deg[order]
    time_us = np.union1d(sample_us // step_us, -(-sample_us // step_us)) * step_us
    along = position_at(time_us, sample_us, latitude, longitude, 2 * _STEP_H)
    nearest = np.searchsorted(sample_us[:-1] + np.diff(sample_us) // 2, time_us)
    return time_us, fill(along[0], latitude[nearest]), fill(along[1], longitude[nearest])
