"""Opening hindcast files: NetCDF, GRIB and zips of them, told apart by their first bytes."""

import re
import shutil
import tempfile
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path, PurePosixPath

import xarray as xr

from shipmon.errors import ShipmonError
from shipmon.progress import Progress
from shipmon.weather.grid import Grid
from shipmon.weather.layers import DatasetReader
from shipmon.weather.providers import PROVIDERS, SIMULATED

_ENGINES = {b"\x89HDF": "h5netcdf", b"CDF\x01": "scipy", b"CDF\x02": "scipy", b"GRIB": "cfgrib"}
# Only the time axis is decoded, later: HYCOM has other variables whose time units no calendar can read.
_UNDECODED = {"decode_times": False, "decode_timedelta": False, "cache": False}


@contextmanager
def open_grids(files: Sequence[Path | tuple[str, bytes]], progress: Progress) -> Iterator[tuple[list[Grid], list[str]]]:
    """The grids in these files or uploads, whose values stay on disk, and notes on what cannot be used."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch, ExitStack() as stack:
        grids, notes = [], []
        for number, file in enumerate(files):
            progress(number / len(files), f"Opening {name_of(file)}")
            readers = []
            for name, path in _on_disk(file, Path(tempfile.mkdtemp(dir=scratch))):
                with reading(name):
                    readers += _readers(name, path, Path(scratch), stack)
            with reading(name_of(file)):
                found = [grid for reader in readers for grid in reader.grids()]
            skipped = [note for reader in readers for note in reader.notes]
            if not found:
                held = ", ".join(dict.fromkeys(str(name) for each in readers for name in each.dataset.data_vars))
                why = " ".join(skipped) or f"Its variables are: {held[:300] or 'none'}."
                raise ShipmonError(
                    f"{name_of(file)} has no usable waves, wind, current, sea temperature or depth. {why}"
                )
            grids += found
            notes += skipped
        yield grids, notes


def name_of(file: Path | tuple[str, bytes]) -> str:
    return file.name if isinstance(file, Path) else file[0]


@contextmanager
def reading(name: str) -> Iterator[None]:
    """Turn a failure to read into a message. The readers of three formats raise errors of every kind."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except ShipmonError:
        raise
    except Exception as error:
        raise ShipmonError(
            f"{name} could not be read ({str(error)[:150]}). If its download was cut short, download it again."
        ) from error


def _on_disk(file: Path | tuple[str, bytes], folder: Path) -> list[tuple[str, Path]]:
    """The file, or the grid files within a zip, each with its name. No path is taken from a zip or an upload."""
    name, path = name_of(file), file if isinstance(file, Path) else folder / "upload"
    if not isinstance(file, Path):
        path.write_bytes(file[1])
    if not path.is_file():
        raise ShipmonError(f"There is no file {path}.")
    if not _first_bytes(path).startswith(b"PK"):
        return [(name, path)]
    members = []
    with reading(name), zipfile.ZipFile(path) as archive:
        if (size := sum(member.file_size for member in archive.infolist())) > shutil.disk_usage(folder).free:
            raise ShipmonError(f"{name} unpacks to {size / 1e9:.1f} GB, more than the temporary folder has free.")
        for number, member in enumerate(archive.infolist()):
            with archive.open(member) as packed:
                if (start := packed.read(4)) in _ENGINES:
                    with (folder / str(number)).open("wb") as unpacked:
                        unpacked.write(start)
                        shutil.copyfileobj(packed, unpacked)
                    members.append((f"{PurePosixPath(member.filename).name} in {name}", folder / str(number)))
    if not members:
        raise ShipmonError(f"{name} is a zip with no NetCDF or GRIB file in it.")
    return members


def _first_bytes(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(4)


def _readers(name: str, path: Path, scratch: Path, stack: ExitStack) -> list[DatasetReader]:
    engine = _ENGINES.get(start := _first_bytes(path))
    if engine is None:
        other = " Its 64-bit-data form is not read: save it as NetCDF-4." if start == b"CDF\x05" else ""
        raise ShipmonError(f"{name} is not a NetCDF-3, NetCDF-4 or GRIB file, or a zip of them.{other}")
    if engine == "cfgrib":
        datasets = _open_grib(name, path, Path(tempfile.mkdtemp(dir=scratch)))
    else:
        datasets = [xr.open_dataset(path, engine=engine, **_UNDECODED)]  # type: ignore[arg-type]
    readers = []
    for dataset in map(stack.enter_context, datasets):
        reader = DatasetReader(dataset, name, _source(dataset) or name, whole_fields=engine == "cfgrib")
        if engine == "scipy":  # It maps the file into memory, and only closing it lets go of the pages that were read.
            reader.release = dataset._close or reader.release
        readers.append(reader)
    return readers


def _open_grib(name: str, path: Path, folder: Path) -> list[xr.Dataset]:
    try:
        import cfgrib
    except (ImportError, RuntimeError) as error:
        raise ShipmonError(
            f'{name} is a GRIB file, which needs an extra: pip install "shipmon[grib]". Or order the data as NetCDF.'
        ) from error
    # Left to itself, cfgrib writes its index beside the user's file and skips damaged messages.
    options = {"indexpath": str(folder / "{short_hash}.idx"), "time_dims": ("valid_time",), "errors": "raise"}
    return list(cfgrib.open_datasets(str(path), backend_kwargs=options, **_UNDECODED))


def _source(dataset: xr.Dataset) -> str | None:
    """The provider that the file's own attributes name."""
    said = {key.lower(): str(value).lower() for key, value in dataset.attrs.items()}
    if said.get("simulated") == "true" or any(said.get(key, "").startswith("simulated") for key in ("source", "title")):
        return SIMULATED
    for key in ("credit", "title", "source", "institution", "generating_model", "history"):
        for name, provider in PROVIDERS.items():
            if provider.pattern and re.search(provider.pattern, said.get(key, "")):
                return name
    return None
