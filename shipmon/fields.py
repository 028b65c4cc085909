"""The one table of what a record can hold.

Records are a DataFrame in time order: `time` (UTC, microseconds) and a float column for each field that the ship has.
Wind and waves are where they come from, current is where it goes to. Relative angles are 0° on the bow, clockwise.
A record with `duration_h` covers that many hours up to its time.
"""

from dataclasses import dataclass

from shipmon.fuels import FUELS

TIME_DTYPE = "datetime64[us, UTC]"


@dataclass(frozen=True)
class Field:
    """A measured quantity. No ship can give a value outside `low` to `high`."""

    name: str
    label: str
    unit: str
    low: float
    high: float
    circular: bool = False

    @property
    def title(self) -> str:
        """The label with its unit, for an axis or a table's header."""
        return f"{self.label} ({self.unit})"


def _direction(name: str, label: str) -> Field:
    return Field(name, label, "°", 0, 360, circular=True)


def _sea(prefix: str, label: str) -> list[Field]:
    return [
        Field(f"{prefix}_height_m", f"{label} height", "m", 0, 25),
        Field(f"{prefix}_peak_period_s", f"{label} peak period", "s", 0, 35),
        _direction(f"{prefix}_from_deg", f"{label} direction, from"),
        _direction(f"{prefix}_rel_angle_deg", f"{label} angle off the bow"),
    ]


def fuel_field(fuel: str, *, auxiliary: bool = False) -> str:
    """The field for one fuel's part of `fuel_t_per_day`, or of `aux_fuel_t_per_day`."""
    return f"{'aux_' if auxiliary else ''}fuel_{fuel}_t_per_day"


_TABLE = [
    Field("duration_h", "Duration", "h", 0, 24 * 62),
    Field("latitude_deg", "Latitude", "°", -90, 90),
    Field("longitude_deg", "Longitude", "°", -180, 180),
    Field("stw_kn", "Speed through water", "kn", -10, 50),
    Field("sog_kn", "Speed over ground", "kn", -10, 50),
    _direction("heading_deg", "Heading"),
    _direction("course_deg", "Course over ground"),
    Field("rudder_deg", "Rudder angle", "°", -90, 90),
    Field("power_kw", "Power", "kW", -20_000, 150_000),
    Field("shaft_rpm", "Shaft speed", "rpm", -500, 2_500),
    Field("torque_knm", "Shaft torque", "kNm", -5_000, 15_000),
    Field("fuel_t_per_day", "Main engine fuel", "t/day", 0, 700),
    Field("aux_fuel_t_per_day", "Auxiliary and boiler fuel", "t/day", 0, 300),
    Field("draft_fore_m", "Draft forward", "m", 0.2, 30),
    Field("draft_aft_m", "Draft aft", "m", 0.2, 30),
    Field("draft_mean_m", "Mean draft", "m", 0.2, 30),
    Field("displacement_t", "Displacement", "t", 10, 700_000),
    Field("wind_rel_speed_ms", "Relative wind speed", "m/s", 0, 75),
    _direction("wind_rel_angle_deg", "Relative wind angle"),
    Field("wind_true_speed_ms", "True wind speed", "m/s", 0, 65),
    _direction("wind_true_from_deg", "True wind direction, from"),
    _direction("wind_true_rel_angle_deg", "True wind angle off the bow"),
    *_sea("wave", "Wave"),
    *_sea("swell", "Swell"),
    Field("current_speed_kn", "Current speed", "kn", 0, 15),
    _direction("current_to_deg", "Current direction, to"),
    Field("depth_m", "Water depth", "m", 0, 11_000),
    Field("water_temp_c", "Water temperature", "°C", -3, 42),
    *(Field(fuel_field(key), f"Main engine fuel: {fuel.label}", "t/day", 0, 1400) for key, fuel in FUELS.items()),
    *(
        Field(fuel_field(key, auxiliary=True), f"Auxiliary fuel: {fuel.label}", "t/day", 0, 600)
        for key, fuel in FUELS.items()
    ),
]

FIELDS: dict[str, Field] = {field.name: field for field in _TABLE}
"""Every field but `time`, in the order in which records are shown."""
