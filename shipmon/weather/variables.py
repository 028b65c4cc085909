"""The quantities that a hindcast gives, and the names and units under which providers store them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from shipmon.constants import MS_PER_KN
from shipmon.physics.spectra import PERIOD_OVER_PEAK

QUANTITIES: dict[str, str] = {
    "wave_height": "waves",
    "wave_period": "waves",
    "wave_from": "waves",
    "wind_east": "wind",
    "wind_north": "wind",
    "current_east": "current",
    "current_north": "current",
    "temperature": "temperature",
    "depth": "depth",
}
"""Each quantity's kind. The period is the peak's; `wave_from` is cos θ + i·sin θ, so that it can be averaged."""


@dataclass(frozen=True)
class Measure:
    """The factor to SI for each spelling of a unit. Values beyond `low` to `high` are undeclared fill values."""

    factors: Mapping[str, float]
    low: float
    high: float

    def factor(self, unit: str) -> float | None:
        return self.factors.get(re.sub(r"[\s_*^.]", "", unit.lower()))


def _spellings(**factors: tuple[str, float]) -> dict[str, float]:
    return {word: factor for words, factor in factors.values() for word in words.split()}


_METRES = _spellings(m=("m meter meters metre metres", 1), cm=("cm", 0.01), ft=("ft feet", 0.3048))
HEIGHT, RELIEF = Measure(_METRES, 0, 25), Measure(_METRES, -11_000, 11_000)
PERIOD = Measure(_spellings(s=("s sec second seconds", 1)), 0.1, 35)
FREQUENCY = Measure(_spellings(hz=("s-1 1/s hz", 1)), 1 / 35, 10)
_SPEEDS = _spellings(
    ms=("ms-1 m/s m/sec meter/second meters/second metersecond-1 meterssecond-1 meterspersecond", 1),
    cms=("cms-1 cm/s", 0.01),
    kmh=("kmh-1 km/h", 1 / 3.6),
    kn=("kn kt kts knot knots", MS_PER_KN),
)
WIND, CURRENT = Measure(_SPEEDS, -65, 65), Measure(_SPEEDS, -7, 7)
ANGLE = Measure(
    _spellings(deg=("° deg degree degrees degreetrue degreestrue", 1), rad=("rad radian radians", 180 / np.pi)),
    -360,
    720,
)
_DEGREES = "k kelvin degk degreesk c °c degc degreec degreesc celsius degreecelsius degreescelsius"
TEMPERATURE = Measure(_spellings(deg=(_DEGREES, 1)), -3, 316)


@dataclass(frozen=True)
class Names:
    """A variable's CF standard names, and its usual names in lower case with the best first."""

    measure: Measure
    standard: tuple[str, ...]
    usual: tuple[str, ...]


def _names(measure: Measure, standard: str, usual: str = "") -> Names:
    return Names(measure, tuple(standard.split()), tuple(usual.split()))


_WAVE = "sea_surface_wave_"
_MOMENT = f"{_WAVE}mean_period_from_variance_spectral_density_"
VARIABLES: dict[str, Names] = {
    "wave_height": _names(
        HEIGHT,
        f"{_WAVE}significant_height significant_height_of_wind_and_swell_waves",
        "swh vhm0 hs hm0 htsgw htsgwsfc htsgw_surface significant_wave_height wave_height "
        "significant_height_of_combined_wind_waves_and_swell_surface",
    ),
    # GFS-Wave labels `perpw` a mean period, but it is the peak's.
    "peak_period": _names(
        PERIOD,
        f"{_WAVE}period_at_variance_spectral_density_maximum",
        "pp1d vtpk tp perpw perpwsfc perpw_surface peak_period peak_wave_period primary_wave_mean_period_surface",
    ),
    "peak_frequency": _names(FREQUENCY, f"{_WAVE}peak_frequency", "fp"),
    "energy_period": _names(PERIOD, f"{_MOMENT}inverse_frequency_moment", "mwp vtm10 t0m1 tm10 mean_wave_period"),
    "mean_period": _names(PERIOD, f"{_MOMENT}first_frequency_moment {_WAVE}mean_period", "mp1 vtm01 t01 tm01 tm1"),
    "zero_crossing_period": _names(
        PERIOD, f"{_MOMENT}second_frequency_moment {_WAVE}zero_upcrossing_period", "mp2 vtm02 t02 tm02 tm2 tz"
    ),
    "wave_from": _names(
        ANGLE,
        f"{_WAVE}from_direction {_WAVE}mean_from_direction {_WAVE}from_direction_at_variance_spectral_density_maximum",
        "mwd vmdr mean_wave_direction wave_direction dirpw dirpwsfc dirpw_surface primary_wave_direction_surface vped",
    ),
    "wave_to": _names(ANGLE, f"{_WAVE}to_direction"),
    "wind_sea_height": _names(HEIGHT, "sea_surface_wind_wave_significant_height", "shww vhm0_ww"),
    "wind_sea_period": _names(PERIOD, "sea_surface_wind_wave_mean_period", "mpww vtm01_ww"),
    "wind_sea_from": _names(ANGLE, "sea_surface_wind_wave_from_direction", "mdww vmdr_ww"),
    "swell_height": _names(
        HEIGHT,
        "sea_surface_swell_wave_significant_height sea_surface_primary_swell_wave_significant_height",
        "shts vhm0_sw1",
    ),
    "swell_period": _names(
        PERIOD, "sea_surface_swell_wave_mean_period sea_surface_primary_swell_wave_mean_period", "mpts vtm01_sw1"
    ),
    "swell_from": _names(
        ANGLE, "sea_surface_swell_wave_from_direction sea_surface_primary_swell_wave_from_direction", "mdts vmdr_sw1"
    ),
    "second_swell_height": _names(HEIGHT, "sea_surface_secondary_swell_wave_significant_height", "vhm0_sw2"),
    "second_swell_period": _names(PERIOD, "sea_surface_secondary_swell_wave_mean_period", "vtm01_sw2"),
    "second_swell_from": _names(ANGLE, "sea_surface_secondary_swell_wave_from_direction", "vmdr_sw2"),
    "wind_east": _names(
        WIND, "eastward_wind", "u10 10u u10m ugrd10m ugrd_10maboveground uwnd u-component_of_wind_height_above_ground"
    ),
    "wind_north": _names(
        WIND, "northward_wind", "v10 10v v10m vgrd10m vgrd_10maboveground vwnd v-component_of_wind_height_above_ground"
    ),
    "wind_speed": _names(WIND, "wind_speed", "si10 ws wind_speed"),
    "wind_from": _names(ANGLE, "wind_from_direction", "wdir10 wdir wind_direction"),
    # Copernicus Marine's `utotal` includes the tide, so it comes before `uo`.
    "current_east": _names(
        CURRENT, "eastward_sea_water_velocity surface_eastward_sea_water_velocity", "utotal uo water_u ucur ssu"
    ),
    "current_north": _names(
        CURRENT, "northward_sea_water_velocity surface_northward_sea_water_velocity", "vtotal vo water_v vcur ssv"
    ),
    "current_speed": _names(CURRENT, "sea_water_speed"),
    "current_to": _names(ANGLE, "sea_water_velocity_to_direction direction_of_sea_water_velocity"),
    "temperature": _names(
        TEMPERATURE,
        "sea_surface_temperature sea_surface_foundation_temperature sea_water_temperature "
        "sea_water_potential_temperature",
        "sst analysed_sst thetao water_temp",
    ),
    "elevation": _names(RELIEF, "height_above_mean_sea_level bedrock_altitude", "elevation z altitude topo"),
    "depth": _names(RELIEF, "sea_floor_depth_below_geoid sea_floor_depth_below_sea_surface", "deptho bathymetry"),
}
_STANDARD_NAMES = {name for names in VARIABLES.values() for name in names.standard}

PEAK_OVER_PERIOD: dict[str, float] = {
    f"{key}_period": 1 / share for key, share in PERIOD_OVER_PEAK["pierson_moskowitz"].items()
}


def candidates(role: str, standard_names: Mapping[str, str]) -> list[str]:
    """A file's variables that may hold one of `VARIABLES`, best first, given each variable's standard name.

    A standard name that we know decides. Otherwise the usual name does, since ERA5's standard names are "unknown".
    """
    names = VARIABLES[role]
    found = [
        name
        for name, standard in standard_names.items()
        if standard in names.standard or (standard not in _STANDARD_NAMES and name.lower() in names.usual)
    ]
    return sorted(found, key=lambda name: (*names.usual, name.lower()).index(name.lower()))


def unit_vector(angle_deg: np.ndarray) -> np.ndarray:
    """cos θ + i·sin θ: the north and east parts of a direction."""
    radians = np.radians(angle_deg)
    return np.cos(radians) + 1j * np.sin(radians)
