"""The areas, dates and variables to order from ERA5 or Copernicus Marine for a track."""

import math
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_DAY, US_PER_H, as_date
from shipmon.weather.track import TrackSamples

_MARGIN_DEG = 1.0  # two of ERA5's wave cells
_MARGIN_H = 3  # the step of Copernicus Marine's waves


@dataclass(frozen=True)
class Product:
    provider: str
    dataset: str
    variables: tuple[str, ...]
    note: str


PRODUCTS = (
    Product(
        "ERA5 (Copernicus Climate Data Store)",
        "reanalysis-era5-single-levels",
        (
            "significant_height_of_combined_wind_waves_and_swell",
            "mean_wave_direction",
            "peak_wave_period",
            "10m_u_component_of_wind",
            "10m_v_component_of_wind",
            "sea_surface_temperature",
        ),
        "Waves, wind and sea temperature. Choose every hour, and NetCDF.",
    ),
    Product(
        "Copernicus Marine",
        "cmems_mod_glo_wav_my_0.2deg_PT3H-i",
        ("VHM0", "VMDR", "VTPK"),
        "Finer waves than ERA5's, but some months behind. Use one or the other for the ship's whole history.",
    ),
    Product(
        "Copernicus Marine",
        "cmems_mod_glo_phy_anfc_merged-uv_PT1H-i",
        ("utotal", "vtotal"),
        "Currents with the tide, for recent years. Earlier: uo and vo of cmems_mod_glo_phy_my_0.083deg_P1D-m.",
    ),
)


@dataclass(frozen=True)
class Box:
    """Days and an area in whole degrees. West is less than east: an area across 180° makes two boxes."""

    first_day: date
    last_day: date
    north: int
    west: int
    south: int
    east: int


def boxes(track: TrackSamples, *, by_month: bool) -> list[Box]:
    """What surrounds the track in time and place: as a whole, or month by month, which makes far smaller files."""
    margin_us = _MARGIN_H * US_PER_H
    days = np.r_[track.time_us - margin_us, track.time_us + margin_us] // US_PER_DAY
    samples = pd.DataFrame(
        {"day": days, "north": np.tile(track.latitude_deg, 2), "east": np.tile(track.longitude_deg, 2)}
    )
    months = days.astype("datetime64[D]").astype("datetime64[M]").astype(int)
    return [
        Box(
            as_date(part["day"].min()),
            as_date(part["day"].max()),
            min(math.ceil(part["north"].max() + _MARGIN_DEG), 90),
            west,
            max(math.floor(part["north"].min() - _MARGIN_DEG), -90),
            east,
        )
        for _, part in samples.groupby(months * by_month)
        for west, east in _longitude_spans(part["east"].to_numpy())
    ]


def _longitude_spans(longitude_deg: np.ndarray) -> list[tuple[int, int]]:
    """The shortest arc that holds these longitudes, cut at 180°."""
    degrees = np.unique(np.floor(longitude_deg) % 360)
    gaps = np.diff(degrees, append=degrees[0] + 360)
    width = int(360 - gaps.max() + 1 + 2 * _MARGIN_DEG)
    west = int(np.roll(degrees, -1)[gaps.argmax()] - _MARGIN_DEG + 180) % 360 - 180
    if width >= 360:
        return [(-180, 180)]
    return [(west, west + width)] if west + width <= 180 else [(west, 180), (-180, west + width - 360)]
