"""What to simulate. Days count from the scenario's start."""

from dataclasses import dataclass
from datetime import date, timedelta

from shipmon.errors import ShipmonError
from shipmon.vessel import Vessel

NOON_S = 86_400
SENSOR_FIELDS = (
    *("stw_kn", "sog_kn", "heading_deg", "course_deg", "rudder_deg"),
    *("power_kw", "shaft_rpm", "torque_knm", "fuel_t_per_day", "aux_fuel_t_per_day"),
    *("draft_fore_m", "draft_aft_m", "wind_rel_speed_ms", "wind_rel_angle_deg"),
    *("wave_height_m", "wave_peak_period_s", "wave_from_deg", "depth_m", "water_temp_c"),
)
NOON_FIELDS = (
    *("stw_kn", "sog_kn", "course_deg", "shaft_rpm", "fuel_t_per_day", "aux_fuel_t_per_day"),
    *("draft_fore_m", "draft_aft_m", "wind_true_speed_ms", "wind_true_from_deg", "wave_height_m"),
)
FAULT_KINDS = ("gap", "frozen", "spikes", "reversed", "scale")

BULK_CARRIER = Vessel(
    name="Simulated bulk carrier",
    simulated=True,
    type="bulk_carrier",
    loa_m=183.0,
    lpp_m=176.0,
    beam_m=32.2,
    design_draft_m=11.5,
    block_coefficient=0.82,
    dwt_t=46_000,
    gt=28_000,
    design_speed_kn=14.5,
    mcr_kw=9_000,
    sfoc_g_per_kwh=172,
    fuel_type="hfo",
    anemometer_height_m=34.0,
)


def without(*prefixes: str, fields: tuple[str, ...] = SENSOR_FIELDS) -> tuple[str, ...]:
    """The fields less those that start so: `without("power", "torque")` leaves a ship that logs fuel only."""
    return tuple(name for name in fields if not name.startswith(prefixes))


@dataclass(frozen=True)
class Cleaning:
    """Work in port that ends on `day` and removes `recovery` of the added power."""

    day: int
    kind: str = "hull_cleaning"
    logged: bool = True
    recovery: float = 1.0


@dataclass(frozen=True)
class Fault:
    """A sensor fault from `day` for `days` days.

    `gap` drops the records. `frozen` holds the field's value, which on the drafts means that nobody updates them.
    `spikes` sets one value in twenty to `size`. `reversed` turns a direction by 180°. `scale` multiplies by `size`.
    """

    kind: str
    field: str | None = None
    day: float = 0
    days: float = float("inf")
    size: float = 0.0

    def __post_init__(self) -> None:
        if self.kind not in FAULT_KINDS:
            raise ShipmonError(f"'{self.kind}' is not a kind of fault. Use one of {', '.join(FAULT_KINDS)}.")


@dataclass(frozen=True, kw_only=True)
class Scenario:
    seed: int = 0
    vessel: Vessel = BULK_CARRIER
    start: date = date(2023, 1, 1)
    days: int = 730
    interval_s: int = 3600
    """Up to 3600, or `NOON_S` for noon reports."""
    fields: tuple[str, ...] | None = None
    """What is logged: by default `SENSOR_FIELDS` or `NOON_FIELDS`. Without swell fields, waves are the whole sea."""

    ports: tuple[str, ...] = ()
    """A rotation of ports in data/sea-lanes.toml. The records then have positions, `port_from` and `port_to`."""
    speeds_kn: tuple[float, float] | None = None
    """The range of ordered speeds: by default 62 to 100 % of the design speed."""
    ballast_draft: float = 0.6
    """Every other leg sails at this share of the design draft."""
    passage_days: tuple[float, float] = (6.0, 18.0)
    port_days: tuple[float, float] = (1.5, 5.0)
    idle: tuple[tuple[int, int], ...] = ()
    """Spells at anchor, each a first day and a number of days."""
    slow_from_day: int | None = None
    """From this day, ordered speeds are 80 % of what they were."""
    shallow_from_day: int | None = None
    """From this day, the ship trades in water just deeper than ISO 19030's limit."""

    breakpoint_kn: float | None = None
    exponents: tuple[float, float] = (2.0, 3.0)
    """Of speed in calm-water power, below and above the breakpoint. With no breakpoint, the second holds throughout."""
    draft_exponent: float = 0.55
    wind_drag: float = 0.8
    """The drag coefficient of the ship's front."""
    water_effect: float = 1.0
    """Scales what shallow and cold water add."""

    fouling_pct_per_year: float = 0.0
    """Added power, in % of the clean hull's calm-water power."""
    initial_fouling_pct: float = 0.0
    idle_fouling_pct_per_month: float = 0.0
    cleanings: tuple[Cleaning, ...] = ()

    weather: float = 1.0
    """Scales wind and swell; 0 is a flat calm."""
    wave_resistance: float = 1.0
    """Scales what waves cost. At 1 it is on average near STAwave's, at 3 near Kreitner's and Liu's."""
    season: float = 1.0
    """Scales the winter's stronger winds and colder water."""
    water_temp_c: float = 19.0
    current_kn: float = 0.3
    noise: float = 1.0
    """Scales sensor noise and hindcast error. At 1, power has 1.5 %."""
    speed_noise_kn: float = 0.06
    draft_noise_m: float = 0.02
    unexplained_pct: float = 1.5
    """Real variation in power, lasting days, that nothing logged explains."""

    log_drift_pct_per_year: float = 0.0
    faults: tuple[Fault, ...] = ()

    def __post_init__(self) -> None:
        if self.days < 1 or not (1 <= self.interval_s <= 3600 or self.interval_s == NOON_S):
            raise ShipmonError(f"A scenario needs at least a day, and an interval of 1 to 3600 s, or {NOON_S} s.")

    @property
    def noon(self) -> bool:
        return self.interval_s == NOON_S

    def date_of(self, day: float) -> date:
        return self.start + timedelta(days=int(day))
