"""Where a ship sailed, with its speed, its waves and the model's error there, in few enough points to draw."""

from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_H, fill, micros, values
from shipmon.models.corrections import total_wave_height_m
from shipmon.models.training import training_rows
from shipmon.progress import Progress, part, silent
from shipmon.quality.adjust import adjust, possible
from shipmon.services.predict import open_predictor
from shipmon.services.steady import steady_state
from shipmon.weather.positions import distance_nm, valid_positions
from shipmon.workspace.hindcast import hindcast_of
from shipmon.workspace.snapshot import VesselSnapshot

MAX_POINTS = 4_000
_FINEST_US = US_PER_H // 6
_FIELDS = ["duration_h", "latitude_deg", "longitude_deg", "sog_kn", "stw_kn", "wave_height_m", "swell_height_m"]

Fix = tuple[datetime, float, float]
"""A time, and the latitude and longitude then."""


@dataclass(frozen=True)
class Track:
    """`points` has `time`, `latitude_deg`, `longitude_deg`, `speed_kn`, `wave_height_m` and, if asked, `error_pct`.

    `set_aside` counts the wrong positions in all of the ship's records. `caveats` are the model's.
    """

    points: pd.DataFrame
    thinned: bool
    set_aside: int
    caveats: tuple[str, ...]


def ship_track(
    ship: VesselSnapshot,
    start: date | None = None,
    end: date | None = None,
    *,
    with_error: bool = False,
    progress: Progress = silent,
) -> Track:
    """The track between two times, or two days, both included."""
    progress(0.0, "Reading positions")
    fixes, set_aside = ship.cached("track", lambda: _fixes(ship))
    if start:
        fixes = fixes[fixes["time"] >= pd.to_datetime(start, utc=True)]
    if end:
        times = fixes["time"] if isinstance(end, datetime) else fixes["time"].dt.floor("D")
        fixes = fixes[times <= pd.to_datetime(end, utc=True)]
    points = _evenly_by_distance(fixes).reset_index(drop=True)
    caveats: tuple[str, ...] = ()
    if with_error and len(points):
        points["error_pct"], caveats = _errors_pct(ship, points, part(progress, 0.2, 1.0))
    return Track(points, len(points) < len(fixes), set_aside, caveats)


def last_position(ship: VesselSnapshot) -> Fix | None:
    """Reads only the files that reach into the last month of positions, which is enough to tell a wrong one."""
    files = [entry for entry in ship.imports if "latitude_deg" in entry.fields]
    if not files:
        return None
    since = max(entry.last_time for entry in files) - timedelta(days=30)
    recent = replace(ship, imports=tuple(entry for entry in files if entry.last_time >= since), joins=())
    last = next(_fixes(recent)[0].tail(1).itertuples(), None)
    return last and (last.time.to_pydatetime(), last.latitude_deg, last.longitude_deg)


def has_positions(ship: VesselSnapshot) -> bool:
    return {"latitude_deg", "longitude_deg"} <= ship.fields


def _fixes(ship: VesselSnapshot) -> tuple[pd.DataFrame, int]:
    """The last good position in each ten minutes, and how many positions are wrong."""
    stored = ship.records(_FIELDS)
    records = adjust(stored, ship.adjustments)
    logged = np.isfinite(values(records, "latitude_deg") + values(records, "longitude_deg"))
    latitude, longitude = valid_positions(records)
    records = possible(records)
    if hindcast := hindcast_of(ship, stored):
        records = hindcast.overlay(records).records
    columns = {
        "latitude_deg": latitude,
        "longitude_deg": longitude,
        "speed_kn": fill(values(records, "sog_kn"), values(records, "stw_kn")),
        "wave_height_m": total_wave_height_m(records),
    }
    fixes = records[["time"]].assign(**columns)[~np.isnan(latitude)]
    last_of_each = np.diff(micros(fixes) // _FINEST_US, append=np.inf) > 0
    return fixes[last_of_each].reset_index(drop=True), int(logged.sum()) - len(fixes)


def _evenly_by_distance(fixes: pd.DataFrame) -> pd.DataFrame:
    if len(fixes) <= MAX_POINTS:
        return fixes
    latitude, longitude = values(fixes, "latitude_deg"), values(fixes, "longitude_deg")
    sailed_nm = np.append(0, np.cumsum(distance_nm(latitude[:-1], longitude[:-1], latitude[1:], longitude[1:])))
    rows = np.searchsorted(sailed_nm, np.linspace(0, sailed_nm[-1], MAX_POINTS - 1, endpoint=False))
    return fixes.iloc[np.union1d(rows, len(fixes) - 1)]


def _errors_pct(ship: VesselSnapshot, points: pd.DataFrame, progress: Progress) -> tuple[np.ndarray, tuple[str, ...]]:
    """The hybrid's prediction less the measured power, in % of the measured. NaN where sailing was not steady."""
    predictor = open_predictor(ship, progress=progress)
    rows = training_rows(steady_state(ship, correct_drift=ship.settings.hull.correct_log_drift).blocks)
    errors_pct = 100 * (
        values(predictor.explain(rows, as_log=True), "predicted_power_kw") / values(rows, "power_kw") - 1
    )
    row_h, point_h = micros(rows) / US_PER_H, micros(points) / US_PER_H
    nearest = np.searchsorted((row_h[1:] + row_h[:-1]) / 2, point_h)
    covered = np.abs(point_h - row_h[nearest]) <= values(rows, "hours")[nearest] / 2
    return np.where(covered, errors_pct[nearest], np.nan), predictor.caveats
