"""Small hindcast files whose values are known everywhere."""

import numpy as np
import pandas as pd
import xarray as xr

START = pd.Timestamp("2024-03-01")


def records_at(*points, **columns):
    """Records from (hours after START, latitude, longitude)."""
    hours, latitude, longitude = np.array(points, dtype=float).T
    time = (START + pd.to_timedelta(hours, "h")).tz_localize("UTC").as_unit("us")
    return pd.DataFrame({"time": time, "latitude_deg": latitude, "longitude_deg": longitude, **columns})


def grid(hours=range(0, 49, 6), latitudes=range(14, 9, -1), longitudes=range(20, 31), **variables):
    """A data set in ERA5's new layout. A variable is (unit, a number or a function of hours, latitude, longitude)."""
    axes = [np.array(axis, dtype=float) for axis in (hours, latitudes, longitudes)]
    mesh, dims = np.meshgrid(*axes, indexing="ij"), ("valid_time", "latitude", "longitude")
    data = {
        name: (dims, (value(*mesh) if callable(value) else value) + 0 * mesh[0], {"units": unit})
        for name, (unit, value) in variables.items()
    }
    coords = dict(zip(dims, [START + pd.to_timedelta(axes[0], "h"), *axes[1:]], strict=True))
    return xr.Dataset(data, coords, {"institution": "European Centre for Medium-Range Weather Forecasts"})


def saved(dataset, path, engine="h5netcdf", **options):
    dataset.to_netcdf(path, engine=engine, **options)
    return path


def eastwards(hours, latitude=12, **columns):
    """An hourly log at about 12 kn from 20° E."""
    return records_at(*((hour, latitude, 20 + hour / 5) for hour in hours), **columns)
