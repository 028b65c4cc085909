"""What a record can hold.

Records are a DataFrame in time order: `time` (UTC, microseconds) and a float column for each field that the ship has.
Wind and waves are where they come from, current is where it goes to. Relative angles are 0° on the bow, clockwise.

A record is a *sample* of a sensor log, a *report* on the hours before its time, or *weather alone*, which stands for no
hours. A report keeps its amounts so that they can be summed again exactly:

    interval              `elapsed_h` up to `time`; without it, `duration_h`
    hours under way       `duration_h`, over which speed, power and main engine fuel are means. In a report with no
                          hours under way, or none stated, `duration_h` is the whole interval.
    distance              `distance_nm`; without it, speed × `duration_h`
    main engine tonnes    `fuel_t_per_day` × `duration_h` / 24
    auxiliary tonnes      `aux_fuel_t_per_day` × the interval's hours / 24

`fuel_<type>_t_per_day` and `aux_fuel_<type>_t_per_day` are the parts of those two rates. What the parts leave over is
of the vessel's usual fuel; fuel that may well be another, such as a bare bunker note, has the type `unknown`.

The `TEXT_FIELDS` are stored beside the numbers, but are read only when asked for by name.
"""

from dataclasses import dataclass

from shipmon.fuels import FUELS

TIME_DTYPE = "datetime64[us, UTC]"


@dataclass(frozen=True)
class Field:
    """A measured quantity. No ship can give a value outside `low` to `high`.

    An `amount` is a sum over a report's interval: it is never averaged, or carried to a neighbouring record.
    """

    name: str
    label: str
    unit: str
    low: float
    high: float
    circular: bool = False
    amount: bool = False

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
    Field("duration_h", "Duration", "h", 0, 24 * 62, amount=True),
    Field("elapsed_h", "Time since the report before", "h", 0, 24 * 62, amount=True),
    Field("distance_nm", "Distance over ground", "nm", 0, 40_000, amount=True),
    Field("latitude_deg", "Latitude", "°", -90, 90),
    Field("longitude_deg", "Longitude", "°", -180, 180),
    Field("stw_kn", "Speed through water", "kn", -10, 50),
    Field("sog_kn", "Speed over ground", "kn", -10, 50),
    _direction("heading_deg", "Heading"),
    _direction("course_deg", "Course over ground"),
    Field("rudder_deg", "Rudder angle", "°", -90, 90),
    Field("power_kw", "Power", "kW", -20_000, 150_000),
    Field("shaft_generator_kw", "Shaft generator power", "kW", -10_000, 20_000),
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
    # Parts of a report's auxiliary fuel and distance that the emission rules treat apart.
    Field("boiler_t", "Boiler fuel", "t", 0, 5_000, amount=True),
    Field("cargo_heating_t", "Fuel for cargo heating and steam cargo pumps", "t", 0, 5_000, amount=True),
    Field("cargo_pump_t", "Fuel for cargo pumps with their own engines", "t", 0, 5_000, amount=True),
    Field("cargo_electric_kwh", "Electricity for reefers, cargo cooling and pumps", "kWh", 0, 2e7, amount=True),
    Field("ice_distance_nm", "Distance in ice", "nm", 0, 40_000, amount=True),
    *(Field(fuel_field(key), f"Main engine fuel: {fuel.label}", "t/day", 0, 1400) for key, fuel in FUELS.items()),
    *(
        Field(fuel_field(key, auxiliary=True), f"Auxiliary fuel: {fuel.label}", "t/day", 0, 600)
        for key, fuel in FUELS.items()
    ),
]

FIELDS: dict[str, Field] = {field.name: field for field in _TABLE}
"""Every field but `time`, in the order in which records are shown."""

TEXT_FIELDS: dict[str, str] = {"port_from": "Port from", "port_to": "Port to", "event": "Event"}
"""Their labels. A port is a UN/LOCODE or a name, and an event is the report's kind ("Arrival"), both as written."""

HOURS_FIELDS = ("duration_h", "elapsed_h")
MAIN_FUEL_FIELDS = ("fuel_t_per_day", *(fuel_field(key) for key in FUELS))
AUX_FUEL_FIELDS = ("aux_fuel_t_per_day", *(fuel_field(key, auxiliary=True) for key in FUELS))
OPERATING_FIELDS = (
    *("stw_kn", "sog_kn", "distance_nm", "power_kw", "torque_knm", "shaft_rpm"),
    *MAIN_FUEL_FIELDS,
    *AUX_FUEL_FIELDS,
)
"""How the ship moved and what it burnt. A row with none of these stands for no hours."""
