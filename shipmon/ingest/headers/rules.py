"""Which ideas name which quantity.

A header matches a rule when it has all the ideas that the rule needs and none that it does not allow. That is how
decoys fall out: no rule for propulsion power allows "generator", and no rule at all allows "predicted".
"""

from dataclasses import dataclass

ALWAYS_ALLOWED = frozenset({"mean", "total"})


@dataclass(frozen=True)
class Rule:
    """Of two columns for one quantity the lower `rank` wins. A `strict` rule allows no word that is unknown."""

    quantity: str
    needs: frozenset[str]
    allows: frozenset[str]
    rank: int
    strict: bool


def _rules(quantity: str, needs: str, allows: str = "", first_rank: int = 0) -> list[Rule]:
    """`needs` lists alternatives from best to worst, with commas between. A "!" makes one strict."""
    alternatives = [frozenset(each.replace("!", "").split()) for each in needs.split(",")]
    allowed = frozenset(allows.split()).union(ALWAYS_ALLOWED)
    return [
        Rule(quantity, ideas, allowed | ideas, rank, "!" in text)
        for rank, (ideas, text) in enumerate(zip(alternatives, needs.split(","), strict=True), first_rank)
    ]


def _sea(prefix: str, names: tuple[str, ...], allows: str) -> list[Rule]:
    def each(*patterns: str) -> str:
        return ", ".join(pattern.format(name) for pattern in patterns for name in names)

    allows += " sea modelled"
    bearing = f"{allows} direction angle from to peak state"
    return [
        *_rules(f"{prefix}_height_m", each("{} height", "{} force!", "{} state!"), f"{allows} state force"),
        *_rules(f"{prefix}_height_m", each("{}!"), allows, first_rank=6),
        *_rules(f"{prefix}_peak_period_s", each("{} period"), f"{allows} peak crossing"),
        *_rules(f"{prefix}_rel_angle_deg", each("{} relative direction", "{} relative angle"), bearing),
        *_rules(f"{prefix}_from_deg", each("{} direction", "{} from", "{} angle"), f"{bearing} true"),
    ]


_WHEN = "time date utc local log current start end ground from to"
_SPAN = "time hours since duration steaming running sea log"
_ALONG = "longitude steaming since daily"  # "Long." is also short for longitudinal.
_DRIVE = "shaft engine since daily"
_BURN = "fuel used flow engine daily per_day per_hour mode manoeuvring sea steaming since counter to"
_WIND = "modelled speed force"
_WIND_BEARING = "modelled direction angle from to"
_DRAFT = "current sea water"
_PLACE = "position ground current end"

RULES: list[Rule] = [
    *_rules("utc_offset", "zone!", "time utc local hours"),
    *_rules("time", "time, date, utc!", _WHEN),
    *_rules("year", "year!", "utc"),
    *_rules("month", "month!", "utc"),
    *_rules("ship", "identity!"),
    *_rules("elapsed_h", "time since!, hours since!, duration!, hours!", "time hours since duration log"),
    *_rules("duration_h", "steaming hours!, steaming time!, steaming duration!, time sea!, hours sea!", _SPAN),
    *_rules(
        "duration_h",
        "running hours!, running time!, engine running hours!, engine hours!, engine running time!",
        _SPAN,
        first_rank=7,
    ),
    *_rules("manoeuvring_h", "manoeuvring hours!, manoeuvring time!", f"{_SPAN} mode"),
    *_rules("stopped_h", "mode hours!, mode time!, mode duration!", "time hours duration since"),
    *_rules("north_south", "north_south!, latitude hemisphere, latitude direction", f"latitude {_PLACE}"),
    *_rules("east_west", "east_west!, longitude hemisphere, longitude direction", f"longitude {_PLACE}"),
    *_rules("latitude_minutes", "latitude minutes", _PLACE),
    *_rules("longitude_minutes", "longitude minutes", _PLACE),
    *_rules("latitude_deg", "latitude", f"north {_PLACE}"),
    *_rules("longitude_deg", "longitude", f"east {_PLACE}"),
    *_rules("sog_kn", "speed ground", f"{_ALONG} log to"),
    *_rules("stw_kn", "speed water, speed log", f"{_ALONG} log relative to"),
    *_rules("sog_kn", "speed!", _ALONG, first_rank=3),
    *_rules("distance_through_water", "distance water!, distance log!", "log steaming running since daily counter"),
    *_rules("distance", "distance ground!, distance!", "steaming running since daily sea counter"),
    *_rules("distance", "distance manoeuvring!", "mode ground", first_rank=1),
    *_rules("heading_deg", "heading true, heading", "angle direction course ground"),
    *_rules("course_deg", "course ground, course true, course!", "true angle direction steaming"),
    *_rules("rudder_deg", "rudder angle, rudder position, rudder!", "position direction"),
    *_rules("power_kw", "shaft power, engine power, engine load!, shaft load!, power!", f"{_DRIVE} load"),
    *_rules("power_kw", "torque power!", _DRIVE, first_rank=1),
    *_rules("power_kw", "thruster power!", "engine", first_rank=20),
    *_rules("work", "shaft work, engine work", f"{_DRIVE} counter"),
    *_rules("shaft_generator_kw", "pto power, pto load", "engine load"),
    *_rules("shaft_generator_work", "pto work", "engine counter"),
    *_rules("shaft_rpm", "shaft rpm, shaft speed, engine rpm, engine speed!, rpm!", f"{_DRIVE} speed"),
    *_rules("torque_knm", "shaft torque, engine torque, torque!", _DRIVE),
    *_rules("fuel_type", "fuel kind!", "engine used aux boiler"),
    *(
        rule
        for burner in ("aux", "boiler", "burner", "heating", "pump")
        for rule in _rules("aux_fuel_t_per_day", f"{burner} fuel, {burner} used", f"{_BURN} aux boiler")
    ),
    *_rules("fuel_t_per_day", "engine fuel used, engine used!, engine fuel flow, engine fuel!, engine flow!", _BURN),
    *_rules("fuel_t_per_day", "fuel used!, fuel flow!, used!, fuel!", _BURN, first_rank=6),
    *_rules("fuel_t_per_day", "engine fuel inlet!, fuel flow inlet!", _BURN, first_rank=10),
    *_rules("fuel_return", "engine fuel outlet!, fuel flow outlet!, engine flow outlet!", _BURN),
    *_rules("fuel_stock", "fuel stock!", "end current"),
    *_rules("bunkered", "fuel bunkered!, bunkered!", "since"),
    *_rules("displacement_t", "displacement", "draft current"),
    *_rules("draft_fore_m", "draft fore, draft bow", _DRAFT),
    *_rules("draft_aft_m", "draft aft", _DRAFT),
    *_rules("draft_mean_m", "draft mean, draft mid, draft!", f"{_DRAFT} mid"),
    *_rules("wind_from_ahead", "wind relative north", _WIND),
    *_rules("wind_from_starboard", "wind relative east", _WIND),
    *_rules("wind_east", "wind east", f"{_WIND} true"),
    *_rules("wind_north", "wind north", f"{_WIND} true"),
    *_rules("wind_true_rel_angle_deg", "wind true relative angle, wind true relative direction", _WIND_BEARING),
    *_rules("wind_rel_angle_deg", "wind relative angle, wind relative direction, wind bow angle", _WIND_BEARING),
    *_rules("wind_rel_speed_ms", "wind relative speed, wind relative force, wind relative!", _WIND),
    *_rules("wind_true_from_deg", "wind true direction, wind true from, wind true angle", _WIND_BEARING),
    *_rules("wind_true_from_deg", "wind direction, wind from, wind angle, wind to!", _WIND_BEARING, first_rank=3),
    *_rules("wind_true_speed_ms", "wind true speed, wind true force, wind speed, wind force, wind true!, wind!", _WIND),
    *_sea("swell", ("swell",), "wave"),
    *_sea("wave", ("wave", "sea"), "windsea whole"),
    *_rules("current_east", "current east", "sea water speed modelled"),
    *_rules("current_north", "current north", "sea water speed modelled"),
    *_rules("current_speed_kn", "current speed, current force, current drift, current flow", "sea water modelled true"),
    *_rules(
        "current_to_deg",
        "current direction, current set, current to, current from, current angle",
        "sea water modelled true direction from to",
    ),
    *_rules("depth_below_keel", "depth keel", "water sounder"),
    *_rules("depth_m", "depth water, depth sea, depth sounder, depth!, sounder!", "water sea sounder modelled"),
    *_rules("water_temp_c", "sea temperature, water temperature!", "water modelled"),
]

IMPLIED = {
    "speed": "speed",
    "wind": "wind speed",
    "power": "power",
    "rotation": "rpm",
    "direction": "direction",
    "period": "wave period",
    "sea": "sea height",
    "fuel": "fuel",
    "distance": "distance",
    "energy": "work",
    "duration": "hours",
}
"""What a unit says where the words do not, as in "Log (kn)" and "Wind (deg)"."""
