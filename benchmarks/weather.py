"""Time and memory of a join: python -m benchmarks.weather [--large]

A ship-year by the minute is joined to a simulated ERA5 file of waves and wind. `--large` also writes a file of 4 GB
to the temporary folder, and joins it in a process of its own.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import h5netcdf
import numpy as np
import pandas as pd
import xarray as xr

from shipmon.services.weather import add_files
from shipmon.vessel import Vessel
from shipmon.weather.join import join_files
from shipmon.workspace.imports import NewImport
from shipmon.workspace.store import WorkspaceStore

START, HOURS = pd.Timestamp("2023-01-01"), 8760
VARIABLES = {"swh": ("m", 2), "pp1d": ("s", 9), "mwd": ("degree", 180), "u10": ("m s-1", 5), "v10": ("m s-1", -3)}
MEASURED = """
import re, sys
from shipmon.cli.main import main
assert main(["weather", "add", "Ship", *sys.argv[1:]]) == 0
print("Peak memory:", int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) // 1024, "MB")
"""


def ship_year() -> pd.DataFrame:
    """Back and forth across the North Atlantic."""
    minutes = np.arange(HOURS * 60)
    crossed = np.abs(minutes / (60 * 24 * 11) % 2 - 1)
    times = (START + pd.to_timedelta(minutes, "min")).tz_localize("UTC").as_unit("us")
    return pd.DataFrame({"time": times, "latitude_deg": 30 + 19 * crossed, "longitude_deg": -72 + 64 * crossed})


def write_grid(path: Path, step_h: int, step_deg: float) -> None:
    axes = {
        "valid_time": np.arange(0, HOURS + 1, step_h),
        "latitude": np.arange(65, 9.9, -step_deg),
        "longitude": np.arange(-90, 10.1, step_deg),
    }
    pattern = np.outer(np.sin(axes["latitude"] / 5), np.cos(axes["longitude"] / 7)).astype(np.float32)
    with h5netcdf.File(path, "w") as file:
        file.dimensions = {name: len(nodes) for name, nodes in axes.items()}
        for name, nodes in axes.items():
            file.create_variable(name, (name,), data=nodes)
        file["valid_time"].attrs["units"] = f"hours since {START}"
        for name, (unit, mean) in VARIABLES.items():
            variable = file.create_variable(name, tuple(axes), np.float32)
            variable.attrs["units"] = unit
            for first in range(0, len(axes["valid_time"]), 200):
                swing = np.sin(axes["valid_time"][first : first + 200] / 30).astype(np.float32)
                variable[first : first + len(swing)] = mean * (1 + swing[:, None, None] * pattern / 2)


def bare(records: pd.DataFrame, path: Path) -> xr.Dataset:
    columns = records["time"].dt.tz_localize(None), records["latitude_deg"], records["longitude_deg"]
    points = (xr.DataArray(column.to_numpy(), dims="point") for column in columns)
    with xr.open_dataset(path, engine="h5netcdf") as dataset:
        return dataset.interp(dict(zip(("valid_time", "latitude", "longitude"), points, strict=True))).load()


def cpu_s(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true", help="measure memory on a file of 4 GB (Linux only)")
    large, records = parser.parse_args().large, ship_year()
    with tempfile.TemporaryDirectory() as scratch:
        path, workspace = Path(scratch) / "era5.nc", WorkspaceStore(Path(scratch) / "workspace")
        workspace.add_vessel(Vessel(name="Ship", simulated=True))
        workspace.add_imports("Ship", [NewImport("log", b"", records)])
        write_grid(path, step_h=6, step_deg=1)
        error_m = np.abs(join_files(records, [path]).values["wave_height_m"] - bare(records, path)["swh"].values).max()
        print(f"{len(records):,} records, {path.stat().st_size / 1e6:.0f} MB; heights agree within {error_m:.1g} m")
        bare_s = cpu_s(lambda: bare(records, path))
        print(f"Bare xarray.interp: {bare_s:.2f} s")
        for label, work in (
            ("The join", lambda: join_files(records, [path])),
            ("With reading the records and storing it", lambda: add_files(workspace, "Ship", [path])),
        ):
            print(f"{label}: {(seconds := cpu_s(work)):.2f} s, {seconds / bare_s:.2f} times as long")
        if large:
            write_grid(path, step_h=1, step_deg=0.49)
            print(f"A file of {path.stat().st_size / 1e9:.2f} GB:", flush=True)
            subprocess.run([sys.executable, "-c", MEASURED, path, "--workspace", workspace.path], check=True)


if __name__ == "__main__":
    main()
