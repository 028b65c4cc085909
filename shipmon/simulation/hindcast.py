"""A simulated wave hindcast for a simulated ship, as a NetCDF file in the layout of ERA5."""

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_H, micros, values

_STEP_H = 3
_CELL_DEG = 2.0
_REACH_DEG = 5.0  # cells farther from the ship are left empty, which keeps the file small
_SYSTEMS_DEG_PER_H = 0.4  # about 20 kn


def hindcast_netcdf(records: pd.DataFrame) -> bytes:
    """A grid whose waves along the track are those of these records, which need positions and the wave fields.

    Weather systems travel eastwards, so a cell west of the ship already has the sea that the ship meets later.
    """
    import xarray  # slow to import

    record_h = micros(records) / US_PER_H
    hour = _axis(record_h, _STEP_H)
    latitudes, longitudes = (_axis(values(records, name), _CELL_DEG) for name in ("latitude_deg", "longitude_deg"))
    latitudes = latitudes[::-1]

    def along_track(x: np.ndarray, at_h: np.ndarray) -> np.ndarray:
        return np.interp(at_h, record_h, x)

    north_deg = latitudes[:, None] - along_track(values(records, "latitude_deg"), hour)[:, None, None]
    east_deg = longitudes - along_track(values(records, "longitude_deg"), hour)[:, None, None]
    met_h = hour[:, None, None] - east_deg / _SYSTEMS_DEG_PER_H
    near = (np.abs(north_deg) <= _REACH_DEG) & (np.abs(east_deg) <= _REACH_DEG)
    direction = np.exp(1j * np.radians(values(records, "wave_from_deg")))
    variables = {
        "swh": ("m", along_track(values(records, "wave_height_m"), met_h)),
        "pp1d": ("s", along_track(values(records, "wave_peak_period_s"), met_h)),
        "mwd": ("degree true", np.angle(along_track(direction, met_h), deg=True) % 360),
    }
    axes = {"valid_time": pd.to_datetime(hour, unit="h"), "latitude": latitudes, "longitude": longitudes}
    grid = xarray.Dataset(
        {name: (list(axes), np.where(near, x, np.nan), {"units": unit}) for name, (unit, x) in variables.items()},
        axes,
        {"source": "simulated by shipmon"},
    )
    packing = {"dtype": "int16", "scale_factor": 0.02, "_FillValue": -32767, "zlib": True}
    return bytes(grid.to_netcdf(engine="h5netcdf", encoding=dict.fromkeys(variables, packing)))


def _axis(x: np.ndarray, step: float) -> np.ndarray:
    """Multiples of `step` that enclose the values, with one to spare at each end."""
    return step * np.arange(np.floor(x.min() / step) - 1, np.ceil(x.max() / step) + 2)
