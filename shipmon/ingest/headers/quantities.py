"""What a column can hold: a field, or something from which a field is worked out."""

from dataclasses import dataclass

from shipmon.fields import FIELDS
from shipmon.ingest.headers.units import UNITS


@dataclass(frozen=True)
class Quantity:
    """`field` is the field that it ends up in. With no unit stated, `guesses` are tried in order until the column's
    working level, its 90th percentile, is within `usual`."""

    name: str
    label: str
    field: str
    dimension: str
    low: float
    high: float
    guesses: tuple[str, ...]
    usual: tuple[float, float]

    @property
    def unit_names(self) -> list[str]:
        return [unit.name for unit in UNITS[self.dimension] if unit.name]


# By the end of the field's name; the first that fits counts.
_DIMENSIONS = {
    "duration_h": ("duration", "h min s", None),
    "itude_deg": ("position", "deg ddmm", None),
    "current_speed_kn": ("speed", "kn cm/s", (0, 8)),
    "_kn": ("speed", "kn km/h", (0, 40)),
    "rudder_deg": ("angle", "deg", None),
    "_deg": ("direction", "deg", None),
    "power_kw": ("power", "kW W MW", (100, 100_000)),
    "_rpm": ("rotation", "rpm", None),
    "_knm": ("torque", "kNm Nm", (2, 12_000)),
    "_t_per_day": ("fuel", "t/day kg/h", (0, 350)),
    "height_m": ("sea", "m cm", (0, 15)),
    "depth_m": ("depth", "m", None),
    "_m": ("length", "m ft cm mm", (1.5, 25)),
    "_t": ("mass", "t kg", None),
    "_ms": ("wind", "m/s kn km/h", (0, 22)),
    "_s": ("period", "Tp", None),
    "_c": ("temperature", "C K F", None),
}


def _like(field: str, name: str = "", label: str = "", *, signed: bool = False, dimension: str = "") -> Quantity:
    spec = FIELDS[field]
    own, guesses, usual = next(entry for ending, entry in _DIMENSIONS.items() if field.endswith(ending))
    if dimension:
        own, guesses = dimension, UNITS[dimension][0].name
    low = -spec.high if signed else spec.low
    names = tuple(guesses.split())
    return Quantity(name or field, label or spec.label, field, own, low, spec.high, names, usual or (low, spec.high))


def _part(name: str, label: str, field: str, low: float = 0, high: float = 0) -> Quantity:
    return Quantity(name, label, field, "none", low, high, ("",), (low, high))


TIME_PARTS = ("time", "date", "time_of_day", "year", "month", "day", "hour", "minute", "second", "utc_offset")
TEXTS = ("ship", "fuel_type")

_TABLE = [
    _part("time", "Date and time", "time"),
    *(_like(field) for field in FIELDS),
    *(_part(name, name.replace("_", " ").capitalize().replace("Utc", "UTC"), "time") for name in TIME_PARTS[1:]),
    _like("sog_kn", "distance", "Distance over ground, per report", dimension="distance"),
    _like("stw_kn", "distance_through_water", "Distance through water, per report", dimension="distance"),
    _like("fuel_t_per_day", "fuel_return", "Fuel returned from the main engine"),
    _like("depth_m", "depth_below_keel", "Depth below the keel"),
    _like("wind_true_speed_ms", "wind_east", "True wind, eastward part", signed=True),
    _like("wind_true_speed_ms", "wind_north", "True wind, northward part", signed=True),
    _like("wind_rel_speed_ms", "wind_from_ahead", "Relative wind, part from ahead", signed=True),
    _like("wind_rel_speed_ms", "wind_from_starboard", "Relative wind, part from starboard", signed=True),
    _like("current_speed_kn", "current_east", "Current, eastward part", signed=True),
    _like("current_speed_kn", "current_north", "Current, northward part", signed=True),
    _part("latitude_minutes", "Latitude, minutes", "latitude_deg", 0, 60),
    _part("longitude_minutes", "Longitude, minutes", "longitude_deg", 0, 60),
    _part("north_south", "Latitude, N or S", "latitude_deg", -1, 1),
    _part("east_west", "Longitude, E or W", "longitude_deg", -1, 1),
    _part("fuel_type", "Main engine fuel's type", "fuel_t_per_day"),
    _part("ship", "Ship's name or number", ""),
]
QUANTITIES: dict[str, Quantity] = {quantity.name: quantity for quantity in _TABLE}

SPEEDS = ("stw_kn", "sog_kn")
EFFORTS = ("power_kw", "torque_knm", "fuel_t_per_day")
"""A log needs one of the speeds and one of these."""
