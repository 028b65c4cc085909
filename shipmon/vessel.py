"""A ship's particulars as the user states them, and the TOML file that holds them."""

import difflib
import numbers
import re
import tomllib
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

import tomli_w

from shipmon.errors import ShipmonError
from shipmon.fuels import FUEL_ALIASES, NAMED_FUELS

MAX_NAME_LENGTH = 120
_CONTROL_CHARACTER = re.compile("[\\x00-\\x1f\\x7f-\\x9f\\ud800-\\udfff]")

SHIP_TYPES: dict[str, str] = {
    "bulk_carrier": "Bulk carrier",
    "tanker": "Tanker",
    "container": "Container ship",
    "gas_carrier": "Gas carrier",
    "lng_carrier": "LNG carrier",
    "general_cargo": "General cargo ship",
    "refrigerated_cargo": "Refrigerated cargo ship",
    "combination_carrier": "Combination carrier",
    "vehicle_carrier": "Vehicle carrier",
    "roro": "Ro-ro cargo ship",
    "roro_passenger": "Ro-ro passenger ship",
    "high_speed_craft": "High-speed craft",
    "passenger": "Cruise passenger ship",
    "other": "Other",
}
ICE_CLASSES = {"ic": "IC", "ib": "IB", "ia": "IA", "ia_super": "IA Super"}
GAS_ENGINES = {
    "otto_medium": "Otto, medium speed",
    "otto_slow": "Otto, slow speed",
    "diesel_slow": "Diesel cycle, slow speed",
    "lean_burn": "Lean-burn spark ignition",
}
SPECIAL_SERVICES = {
    "offshore": "Offshore ship",
    "shuttle": "Shuttle tanker with dynamic positioning",
    "exempt": "Exempt from ETS and FuelEU",
}
_FUEL_LABELS = {key: fuel.label for key, fuel in NAMED_FUELS.items()}


def _number(section: str, label: str, low: float, high: float) -> Any:
    return field(default=None, metadata={"section": section, "label": label, "low": low, "high": high})


def _text(section: str, label: str, choices: Mapping[str, str] | None = None) -> Any:
    return field(default=None, metadata={"section": section, "label": label, "choices": choices})


@dataclass(frozen=True, kw_only=True)
class Vessel:
    """What the user has stated about a ship. Areas and heights hold at the design draft."""

    name: str = field(metadata={"section": "Identity", "label": "Name", "choices": None})
    imo: str | None = _text("Identity", "IMO number")
    type: str | None = _text("Identity", "Type", SHIP_TYPES)
    group: str | None = _text("Identity", "Group or sister class")
    simulated: bool = False

    loa_m: float | None = _number("Hull", "Length overall (m)", 10, 500)
    lpp_m: float | None = _number("Hull", "Length between perpendiculars (m)", 10, 500)
    beam_m: float | None = _number("Hull", "Beam (m)", 2, 90)
    design_draft_m: float | None = _number("Hull", "Design draft (m)", 0.5, 30)
    block_coefficient: float | None = _number("Hull", "Block coefficient", 0.3, 0.98)
    dwt_t: float | None = _number("Hull", "Deadweight (t)", 10, 600_000)
    gt: float | None = _number("Hull", "Gross tonnage", 10, 450_000)
    teu: float | None = _number("Hull", "Capacity (TEU)", 1, 40_000)

    design_speed_kn: float | None = _number("Engine", "Design speed (kn)", 3, 50)
    mcr_kw: float | None = _number("Engine", "Maximum continuous rating (kW)", 50, 150_000)
    sfoc_g_per_kwh: float | None = _number("Engine", "Specific fuel consumption (g/kWh)", 100, 450)
    fuel_type: str | None = _text("Engine", "Main engine fuel", _FUEL_LABELS)
    aux_fuel_type: str | None = _text("Engine", "Auxiliary fuel", _FUEL_LABELS)
    propulsive_efficiency: float | None = _number("Engine", "Propulsive efficiency", 0.3, 0.95)
    mechanical_efficiency: float | None = _number("Engine", "Mechanical efficiency (1 for shaft power)", 0.7, 1)

    entrance_length_m: float | None = _number("Hull form", "Entrance length (m)", 1, 300)
    run_length_m: float | None = _number("Hull form", "Run length (m)", 1, 300)
    bow_length_m: float | None = _number("Hull form", "Bow length to 95 % of beam (m)", 1, 300)
    pitch_gyradius: float | None = _number("Hull form", "Pitch radius of gyration over Lpp", 0.15, 0.4)
    prismatic_coefficient: float | None = _number("Hull form", "Prismatic coefficient", 0.3, 1)
    waterplane_coefficient: float | None = _number("Hull form", "Waterplane coefficient", 0.4, 1)
    lcb_m: float | None = _number("Hull form", "Centre of buoyancy from the aft perpendicular (m)", 3, 300)

    frontal_area_m2: float | None = _number("Windage", "Frontal area above water (m²)", 5, 6_000)
    lateral_area_m2: float | None = _number("Windage", "Side area above water (m²)", 10, 30_000)
    superstructure_area_m2: float | None = _number("Windage", "Side area above the upper deck (m²)", 0, 25_000)
    lateral_centroid_forward_m: float | None = _number("Windage", "Side area's centre forward of midship (m)", -99, 99)
    lateral_centroid_height_m: float | None = _number("Windage", "Side area's centre above water (m)", 0.5, 50)
    bridge_height_m: float | None = _number("Windage", "Top of the superstructure above water (m)", 2, 90)
    anemometer_height_m: float | None = _number("Windage", "Anemometer above water (m)", 2, 100)
    wind_table: str | None = _text("Windage", "ITTC wind table, in place of Fujiwara")

    ice_class: str | None = _text("Regulation", "Ice class", ICE_CLASSES)
    gas_engine: str | None = _text("Regulation", "Main engine on LNG", GAS_ENGINES)
    aux_gas_engine: str | None = _text("Regulation", "Auxiliary engines on LNG", GAS_ENGINES)
    service: str | None = _text("Regulation", "Special service", SPECIAL_SERVICES)
    eu_share_pct: float | None = _number(
        "Regulation", "Emissions in EU scope where ports are unknown (%), if not the fleet's", 0, 100
    )
    cii_capacity_factor: float | None = _number(
        "Regulation", "CII capacity factors from the technical file, multiplied", 1, 2
    )

    cleaning_cost: float | None = _number("Costs", "Cost of a cleaning, if not the fleet's", 0, 1e12)
    off_hire_cost_per_day: float | None = _number("Costs", "Off-hire per day, if not the fleet's", 0, 1e12)

    def __post_init__(self) -> None:
        """The one validator, whether the particulars come from Python, a file or a form."""
        problems = []
        for key, given in list(vars(self).items()):
            if given is None or (spec := PARTICULARS.get(key)) is None:
                continue
            if type(given) in (int, float) and "low" in spec and spec["low"] <= given <= spec["high"]:
                continue  # The usual case, kept short for fleets of thousands.
            object.__setattr__(self, key, value := _standard_form(key, given))
            if problem := _problem(key, value, spec):
                problems.append(problem)
        if problems := problems or self._contradictions():
            raise ShipmonError("These particulars cannot be used: " + "; ".join(problems) + ".")

    def _contradictions(self) -> list[str]:
        problems = []
        if not (self.name or "").strip():
            problems.append("the vessel needs a name")
        if not isinstance(self.simulated, bool):
            problems.append("simulated must be true or false")
        for small, large in [
            ("lpp_m", "loa_m"),
            ("beam_m", "lpp_m"),
            ("beam_m", "loa_m"),
            ("design_draft_m", "beam_m"),
            ("entrance_length_m", "lpp_m"),
            ("run_length_m", "lpp_m"),
            ("superstructure_area_m2", "lateral_area_m2"),
        ]:
            a, b = getattr(self, small), getattr(self, large)
            if a is not None and b is not None and a > b:
                problems.append(f"{small} ({a:g}) is more than {large} ({b:g})")
        return problems

    @property
    def title(self) -> str:
        """The name to show, which says so when the ship is simulated."""
        return f"{self.name} (simulated)" if self.simulated and "simulated" not in self.name.lower() else self.name

    def to_dict(self) -> dict[str, Any]:
        """The stated particulars only."""
        return {key: value for key, value in vars(self).items() if value is not None and value is not False}

    def to_toml(self) -> str:
        return tomli_w.dumps(self.to_dict())

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> "Vessel":
        """Build a vessel from a file's or a form's values, naming any key that is not a particular."""
        known = [spec.name for spec in fields(cls)]
        if unknown := [key for key in values if key not in known]:
            raise ShipmonError("Not a particular: " + ", ".join(_with_hint(key, known) for key in unknown) + ".")
        return cls(**{"name": "", **values})

    @classmethod
    def from_toml(cls, content: bytes) -> "Vessel":
        encoding = "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        try:
            return cls.from_dict(tomllib.loads(content.decode(encoding)))
        except UnicodeDecodeError:
            raise ShipmonError("The vessel file is not UTF-8 text. Save it as UTF-8.") from None
        except ValueError as error:  # A syntax error, or a number too long to convert.
            raise ShipmonError(f"The vessel file is not valid TOML: {error}.") from None


PARTICULARS: dict[str, Mapping[str, Any]] = {spec.name: dict(spec.metadata) for spec in fields(Vessel) if spec.metadata}
"""Each particular's section and label, with its limits or its choices."""


def imo_key(imo: str | None) -> str | None:
    """An IMO number without the letters and spaces that it is often written with."""
    return re.sub(r"^imo|[\s:.-]", "", (imo or "").lower()) or None


def _with_hint(word: str, known: list[str]) -> str:
    close = difflib.get_close_matches(str(word), known, n=1)
    return f"'{word}' (did you mean {close[0]}?)" if close else f"'{word}'"


def _standard_form(key: str, value: Any) -> Any:
    """Python's own types in place of NumPy's, text without stray spaces, and a choice as its key."""
    if isinstance(value, str):
        text = unicodedata.normalize("NFC", value).strip()
        return _SPELLINGS.get(key, {}).get(_spelling(text), text) or None
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        return value
    number = int(value) if isinstance(value, numbers.Integral) else float(value)
    if key == "imo" and 0 <= number < 1e15 and number == int(number):
        return str(int(number))
    return number


def _spelling(text: str) -> str:
    return text.lower().replace(" ", "_")


_SPELLINGS = {
    key: {_spelling(text): choice for choice, label in spec["choices"].items() for text in (choice, label)}
    | (FUEL_ALIASES if key.endswith("fuel_type") else {})
    for key, spec in PARTICULARS.items()
    if spec.get("choices")
}


def _problem(key: str, value: Any, spec: Mapping[str, Any]) -> str | None:
    if value is None:
        return None
    if isinstance(value, int) and abs(value) > 1e300:  # Too large for a float, and so for the messages below.
        return f"{key} is a number of more than 300 digits"
    if "low" in spec:
        if isinstance(value, bool) or not isinstance(value, int | float) or value != value:
            return f"{key} must be a number, not {value!r}"
        if not spec["low"] <= value <= spec["high"]:
            return f"{key} is {value:g}, outside {spec['low']:g} to {spec['high']:g}"
    elif not isinstance(value, str):
        return f"{key} must be text, not {value!r}"
    elif len(value) > MAX_NAME_LENGTH or _CONTROL_CHARACTER.search(value):
        return f"{key} must be one line of at most {MAX_NAME_LENGTH} characters"
    elif spec["choices"] and value not in spec["choices"]:
        return f"{key} is '{value}', not one of {', '.join(spec['choices'])}"
    return None
