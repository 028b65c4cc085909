"""From a data set as xarray opens it to grids of the quantities that a join needs."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import reduce

import numpy as np
import xarray as xr

from shipmon.arrays import US_PER_DAY, US_PER_S, fill
from shipmon.errors import ShipmonError
from shipmon.physics.wind import REFERENCE_HEIGHT_M, height_factor
from shipmon.weather.grid import Axis, Grid, Layer, Window
from shipmon.weather.variables import PEAK_OVER_PERIOD, QUANTITIES, VARIABLES, candidates, unit_vector

# Waves and wind change within a day, so daily values are the coarsest of use. Monthly currents still are.
_LONGEST_STEP_DAYS = {"waves": 1, "wind": 1, "current": 32, "temperature": 32}
# A window in time is large, so that a compressed chunk is not unpacked many times. Depth needs only a narrow strip.
_WINDOW_CELLS, _STATIC_WINDOW_CELLS, _MOST_WINDOW_CELLS = 1_000_000, 250_000, 16_000_000
_SEA_PARTS = ("wind_sea", "swell", "second_swell")


@dataclass
class DatasetReader:
    """Finds the grids in one data set. `notes` says which variables were recognised but cannot be used.

    `whole_fields` is for GRIB, which unpacks a whole field to read any of it. `release` runs after each read.
    """

    dataset: xr.Dataset
    file_name: str
    source: str
    whole_fields: bool = False
    release: Callable[[], None] = lambda: None
    notes: list[str] = field(default_factory=list)

    def grids(self) -> list[Grid]:
        standard = {str(name): str(each.attrs.get("standard_name")) for name, each in self.dataset.data_vars.items()}
        by_axes: dict[tuple[Hashable, ...], dict[str, Layer]] = defaultdict(dict)
        chunk_cells = 0
        has_whole_sea = all(candidates(role, standard) for role in ("wave_height", "wave_from"))
        for role in (role for role in VARIABLES if not (has_whole_sea and role.startswith(_SEA_PARTS))):
            for name in candidates(role, standard):
                try:
                    axes, layer = self._layer(role, name)
                except ShipmonError as error:
                    self.notes.append(f"{self.file_name}: {name} is not used, because {error}.")
                    continue
                by_axes[axes][role] = layer
                chunk_cells = max(chunk_cells, int(np.prod(self.dataset[name].encoding.get("chunksizes") or 0)))
                break
        return [grid for axes, found in by_axes.items() for grid in self._grids(axes, _quantities(found), chunk_cells)]

    def _grids(self, axes: tuple[Hashable, ...], layers: dict[str, Layer], chunk_cells: int) -> list[Grid]:
        time, latitude, longitude = (None if name is None else self.dataset[name] for name in axes)
        assert latitude is not None and longitude is not None
        place = Axis.of_latitude(latitude.to_numpy()), Axis.of_longitude(longitude.to_numpy())
        cells = min(max(_STATIC_WINDOW_CELLS if time is None else _WINDOW_CELLS, chunk_cells), _MOST_WINDOW_CELLS)
        most_times = max(2, _MOST_WINDOW_CELLS // (latitude.size * longitude.size)) if self.whole_fields else None
        by_step: dict[int, dict[str, Layer]] = defaultdict(dict)
        for name, layer in layers.items():
            by_step[_LONGEST_STEP_DAYS.get(QUANTITIES[name], 0)][name] = layer
        grids = []
        for days, group in by_step.items():
            axis = None if time is None else Axis.of_time(self._time_us(time), days * US_PER_DAY)
            grids.append(Grid(self.file_name, self.source, axis, *place, group, cells, most_times))
        return grids

    def _layer(self, role: str, name: str) -> tuple[tuple[Hashable, ...], Layer]:
        """The names of a variable's time, latitude and longitude, and its reader. The error says why it has none."""
        array, measure, notes = self.dataset[name], VARIABLES[role].measure, []
        latitude, longitude = self._coordinate(array, "lat", "north"), self._coordinate(array, "lon", "east")
        time = None if role in ("elevation", "depth") else self._time(array)
        if "units" not in array.attrs:
            notes.append(f"{name} states no unit, and is taken to be in the usual one.")
        if (factor := measure.factor(str(array.attrs["units"])) if "units" in array.attrs else 1.0) is None:
            raise ShipmonError(f"its unit, '{array.attrs['units']}', is not one that this quantity can have")
        dims = [axis.dims[0] if axis is not None and axis.ndim else None for axis in (time, latitude, longitude)]
        array, height_m = _at_surface(array, dims)
        if role in ("wind_east", "wind_north", "wind_speed") and height_m not in (None, REFERENCE_HEIGHT_M):
            factor *= float(height_factor(height_m or 1.0))
            notes.append(f"The wind at {height_m:g} m is brought to 10 m by the 1/7 power law.")
        stored = array.variable

        def read(window: Window) -> np.ndarray:
            part = stored.isel({dim: span for dim, span in zip(dims, window, strict=True) if dim}).load()
            self.release()
            cells = part.transpose(..., *filter(None, dims)).to_numpy().astype(np.float32) * np.float32(factor)
            if "expver" in part.dims:  # Final and provisional ERA5 side by side: each is empty where the other is not.
                cells = reduce(fill, cells)
            cells[(cells < measure.low) | (cells > measure.high)] = np.nan
            return np.where(cells > 200, cells - np.float32(273.15), cells) if role == "temperature" else cells

        usual = VARIABLES[role].usual
        axes = None if time is None else time.name, latitude.name, longitude.name
        return axes, Layer(read, int(role.startswith("current") and name.lower() not in usual[:1]), tuple(notes))

    def _coordinate(self, array: xr.DataArray, start: str, towards: str) -> xr.DataArray:
        for name, each in self.dataset.variables.items():
            named = str(name).lower().startswith(start) or str(each.attrs.get("units")).lower().endswith(f"_{towards}")
            if named and each.ndim == 1 and each.dims[0] in array.dims and each.size and np.isfinite(each).all():
                other = "lon" if start == "lat" else "lat"
                if not any(str(n).lower().startswith(other) and v.dims == each.dims for n, v in array.coords.items()):
                    return self.dataset[name]
        raise ShipmonError("it is not on a regular grid of latitude and longitude")

    def _time(self, array: xr.DataArray) -> xr.DataArray:
        """The time for which the values hold, which in a forecast is not the time at which it was made."""
        times = [
            each
            for each in array.coords.values()
            if " since " in str(each.attrs.get("units"))
            and each.ndim <= 1
            and each.size
            and each.attrs.get("standard_name") != "forecast_reference_time"
        ]
        if not times:
            raise ShipmonError("it has no time")
        return max(times, key=lambda each: (each.name == "valid_time", each.ndim))

    def _time_us(self, time: xr.DataArray) -> np.ndarray:
        try:
            times = xr.coders.CFDatetimeCoder(use_cftime=False).decode(time.variable.to_base_variable()).to_numpy()
        except (ValueError, OverflowError) as error:
            stated = f"'{time.attrs['units']}', calendar '{time.attrs.get('calendar', 'standard')}'"
            raise ShipmonError(f"The times in {self.file_name} ({stated}) cannot be read as real dates.") from error
        # Times kept as fractions of a day come out a little off the hour.
        return (times.ravel().astype("datetime64[us]").astype(np.int64) + US_PER_S // 2) // US_PER_S * US_PER_S


def _at_surface(array: xr.DataArray, axes: list[Hashable | None]) -> tuple[xr.DataArray, float | None]:
    """The variable at its shallowest depth or nearest to 10 m above the sea, and that height if it states one."""
    stated = re.search(r"\b(\d+) ?(m|metres?|meters?)\b", str(array.attrs.get("long_name")))
    height_m = float(stated[1]) if stated else None
    for name, level in array.coords.items():
        words = f"{name} {level.attrs.get('standard_name', '')}".lower()
        if level.ndim > 1 or (level.ndim and level.dims[0] in axes):
            continue
        if str(level.attrs.get("units")).lower() in ("hpa", "pa", "millibar", "millibars", "mb"):
            raise ShipmonError("it is on pressure levels, not at the sea's surface")
        if "height" in words or "depth" in words:
            levels = level.to_numpy().ravel()
            nearest = int(np.abs(levels - (REFERENCE_HEIGHT_M if "height" in words else 0)).argmin())
            # In a merged file a scalar height may be another variable's, such as the 2 m of air temperature.
            if "height" in words and (level.ndim or (height_m is None and levels[0] > REFERENCE_HEIGHT_M)):
                height_m = float(levels[nearest])
            array = array.isel(dict.fromkeys(level.dims, nearest), missing_dims="ignore")
    for dim in set(array.dims) - {*axes, "expver"}:
        if array.sizes[dim] != 1:
            raise ShipmonError(f"it has several values along '{dim}'")
        array = array.isel({dim: 0})
    return array, height_m


def _quantities(found: dict[str, Layer]) -> dict[str, Layer]:
    """`QUANTITIES`, from whichever of `VARIABLES` a file has."""
    layers = _from_parts(found)
    for role, factor in sorted(PEAK_OVER_PERIOD.items(), key=lambda item: item[0] == "energy_period"):
        if role in found:
            note = f"The peak period is estimated as {factor:.2f} times the {role.replace('_', ' ')}."
            layers["wave_period"] = _derived(lambda x, factor=factor: factor * x, found[role], rank=1, note=note)
    recipes: list[tuple[str, Callable[..., np.ndarray], tuple[str, ...]]] = [
        ("wave_period", np.reciprocal, ("peak_frequency",)),
        ("wave_period", np.asarray, ("peak_period",)),
        ("wave_from", lambda to: -unit_vector(to), ("wave_to",)),
        ("wind_east", lambda speed, angle: -speed * unit_vector(angle).imag, ("wind_speed", "wind_from")),
        ("wind_north", lambda speed, angle: -speed * unit_vector(angle).real, ("wind_speed", "wind_from")),
        ("current_east", lambda speed, angle: speed * unit_vector(angle).imag, ("current_speed", "current_to")),
        ("current_north", lambda speed, angle: speed * unit_vector(angle).real, ("current_speed", "current_to")),
        ("depth", np.negative, ("elevation",)),
        *((name, unit_vector if name == "wave_from" else np.asarray, (name,)) for name in QUANTITIES),
    ]
    for name, function, roles in recipes:  # A later recipe is the better one.
        if all(role in found for role in roles):
            layers[name] = _derived(function, *(found[role] for role in roles))
    return layers


def _from_parts(found: dict[str, Layer]) -> dict[str, Layer]:
    """The whole sea from wind sea and swells: heights add as squares, and the rest is weighted by energy."""
    parts = [part for part in _SEA_PARTS if f"{part}_height" in found]
    if parts[:2] != list(_SEA_PARTS[:2]):
        return {}
    heights = [found[f"{part}_height"] for part in parts]

    def total(*heights_m: np.ndarray) -> np.ndarray:
        return np.where(np.isnan(heights_m).all(0), np.nan, np.sqrt(np.nansum(np.square(heights_m), 0)))

    def mean(convert: Callable[[np.ndarray], np.ndarray], *cells: np.ndarray) -> np.ndarray:
        energy, x = np.square(cells[: len(parts)]), convert(np.array(cells[len(parts) :]))
        with np.errstate(invalid="ignore", divide="ignore"):
            return np.nansum(energy * x, 0) / np.nansum(energy * ~np.isnan(x), 0)

    note = "The whole sea is made up from wind sea and swell, and its peak period from their mean periods."
    layers = {"wave_height": _derived(total, *heights, rank=2, note=note)}
    converters = {"period": lambda x: PEAK_OVER_PERIOD["mean_period"] * x, "from": unit_vector}
    for what, convert in converters.items():
        if all(f"{part}_{what}" in found for part in parts):
            inputs = *heights, *(found[f"{part}_{what}"] for part in parts)
            layers[f"wave_{what}"] = _derived(lambda *cells, f=convert: mean(f, *cells), *inputs, rank=2, note=note)
    return layers


def _derived(function: Callable[..., np.ndarray], *inputs: Layer, rank: int = 0, note: str | None = None) -> Layer:
    notes = (*filter(None, [note]), *(each for layer in inputs for each in layer.notes))
    rank = max(rank, *(layer.rank for layer in inputs))
    return Layer(lambda window: function(*(layer.read(window) for layer in inputs)), rank, notes)
