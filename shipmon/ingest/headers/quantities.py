"""What a column can hold: a field, or something from which a field is worked out."""

from dataclasses import dataclass
from fnmatch import fnmatchcase

from shipmon.fields import FIELDS, TEXT_FIELDS, Field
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


# A dimension, the units to guess, and the usual range where it is narrower than the field's. The ranges are judgements.
_Kind = tuple[str, str, tuple[float, float] | None]
_BY_NAME: dict[str, _Kind] = {
    "*itude_deg": ("position", "deg ddmm", None),
    "current_speed_kn": ("speed", "kn cm/s", (0, 8)),
    "s??_kn": ("speed", "kn km/h", (0, 40)),
    "power_kw": ("power", "kW W MW", (100, 100_000)),
    "torque_knm": ("torque", "kNm Nm", (2, 12_000)),
    "*fuel*_t_per_day": ("fuel", "t/day kg/h", (0, 350)),
    "wave_height_m": ("sea", "m cm", (0, 15)),
    "swell_height_m": ("sea", "m cm", (0, 15)),
    "depth_m": ("depth", "m", None),
    "draft_*": ("length", "m ft cm mm", (1.5, 25)),
    "displacement_t": ("mass", "t kg", None),
    "wind_*_ms": ("wind", "m/s kn km/h", (0, 22)),
    "*_peak_period_s": ("period", "Tp", None),
    "*_h": ("duration", "h min s", None),
}
_BY_UNIT: dict[str, _Kind] = {
    "kn": ("speed", "kn", None),
    "kW": ("power", "kW", None),
    "rpm": ("rotation", "rpm", None),
    "°": ("angle", "deg", None),
    "m": ("length", "m", None),
    "t": ("mass", "t", None),
    "°C": ("temperature", "C K F", None),
}


def _kind(field: Field) -> _Kind:
    """A field in a unit with no conversions is a dimension of its own, which `units.UNITS` names after that unit."""
    if field.circular:
        return "direction", "deg", None
    by_name = (kind for pattern, kind in _BY_NAME.items() if fnmatchcase(field.name, pattern))
    return next(by_name, None) or _BY_UNIT.get(field.unit) or (field.unit, field.unit, None)


def _like(field: str, name: str = "", label: str = "", *, signed: bool = False, dimension: str = "") -> Quantity:
    spec = FIELDS[field]
    own, guesses, usual = _kind(spec)
    if dimension:
        own, guesses = dimension, UNITS[dimension][0].name
    low = -spec.high if signed else spec.low
    names = tuple(guesses.split()) if guesses != spec.unit else (guesses,)
    return Quantity(name or field, label or spec.label, field, own, low, spec.high, names, usual or (low, spec.high))


def _part(name: str, label: str, field: str, low: float = 0, high: float = 0) -> Quantity:
    return Quantity(name, label, field, "none", low, high, ("",), (low, high))


TIME_PARTS = ("time", "date", "time_of_day", "year", "month", "day", "hour", "minute", "second", "utc_offset")
TEXTS = ("start", "ship", "fuel_type", "consumer", "unit", *TEXT_FIELDS)
ALIASES = {"distance_nm": "distance"}
"""A distance is read as the speed that it implies, so that its unit can be checked."""

_TABLE = [
    _part("time", "Date and time", "time"),
    *(_like(field) for field in FIELDS if field not in ALIASES),
    *(_part(name, name.replace("_", " ").capitalize().replace("Utc", "UTC"), "time") for name in TIME_PARTS[1:]),
    _like("sog_kn", "distance", "Distance over ground, per report", dimension="distance"),
    _like("stw_kn", "distance_through_water", "Distance through water, per report", dimension="distance"),
    _like("duration_h", "manoeuvring_h", "Hours manoeuvring"),
    _like("duration_h", "stopped_h", "Hours at anchor, in port or drifting"),
    _like("power_kw", "work", "Main engine work, per report", dimension="energy"),
    _like("shaft_generator_kw", "shaft_generator_work", "Shaft generator work, per report", dimension="energy"),
    _like("fuel_t_per_day", "fuel_return", "Fuel returned from the main engine"),
    _like("fuel_t_per_day", "fuel_stock", "Fuel remaining on board", dimension="stock"),
    _like("fuel_t_per_day", "bunkered", "Fuel bunkered", dimension="stock"),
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
    _part("fuel_type", "Type of fuel, or bunker note", "fuel_t_per_day"),
    _part("consumer", "Consumer of the row's fuel", "fuel_t_per_day"),
    _part("start", "Start of the report's interval", ""),
    _part("unit", "Unit of another column", ""),
    *(_part(name, label, name) for name, label in TEXT_FIELDS.items()),
    _part("ship", "Ship's name or number", ""),
]
QUANTITIES: dict[str, Quantity] = {quantity.name: quantity for quantity in _TABLE}

SPEEDS = ("stw_kn", "sog_kn")
EFFORTS = ("power_kw", "torque_knm", "fuel_t_per_day")
"""A log needs one of the speeds and one of these."""
