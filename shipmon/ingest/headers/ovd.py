"""Names in DNV's Operational Vessel Data (OVD) standard that mean more than their words say."""

import re
from collections.abc import Iterable
from dataclasses import replace

from shipmon.ingest.headers.phrase import Phrase, read_phrase
from shipmon.ingest.headers.words import OTHER_FUEL

_MARKS = {"date_utc", "time_utc", "time_since_previous_report", "time_elapsed_sailing", "draft_actual_fore"}
_MARKS |= {"wind_force_kn", "wind_force_bft", "me_1_load", "voyage_from", "voyage_to", "me_fuel_bdn"}

TARGETS: dict[str, str] = {
    "wind_dir": "wind_true_rel_angle_deg:sector",
    "wind_dir_degree": "wind_true_rel_angle_deg:deg",
    "wind_force_kn": "wind_true_speed_ms:kn",
    "wind_force_bft": "wind_true_speed_ms:Bft",
    "sea_state_dir": "wave_rel_angle_deg:sector",
    "sea_state_dir_degree": "wave_rel_angle_deg:deg",
    "swell_dir": "swell_rel_angle_deg:sector",
    "swell_dir_degree": "swell_rel_angle_deg:deg",
    "current_dir": "",
    "current_dir_degree": "",
    "reefer_work": "cargo_electric_kwh:kWh",
    "cargo_cooling_work": "cargo_electric_kwh:kWh",
    "discharge_pump_work": "cargo_electric_kwh:kWh",
}
"""As FIELD:UNIT, or empty for a column that no field can hold. OVD's directions are relative to the bow."""

UNITS = {"speed": "kn", "power": "kW", "energy": "kWh", "fuel": "t", "distance": "nm", "duration": "h"}
UNITS |= {"length": "m", "mass": "t"}

SNAPSHOT = re.compile(r"speed_gps|speed_through_water|me_\d_(load|speed_rpm|shaft_gen_power)")
"""Readings at the moment of the report. The other columns are sums or means over its period."""

_FUEL = re.compile(r"(\w+)_consumption(?:_(?P<code>[meo]|bdn(?:_\d)?))?(?P<type>_type)?")
_NOTE = re.compile(r"(me|ae|boiler|cargo_heating|dpp_cargo_pump)_fuel_(?P<code>bdn(?:_\d)?)")
_GRADES = {"m": "methanol", "e": "ethanol", "o": OTHER_FUEL, "bdn": ""}


def is_ovd(snake_names: Iterable[str]) -> bool:
    return len(_MARKS.intersection(snake_names)) >= 3


def coded_fuel(snake_name: str) -> tuple[Phrase, bool] | None:
    """For a column of a coded fuel or bunker delivery note (BDN): its phrase, and whether it holds the fuel's name.

    A column of tonnes and the column that names their fuel get the same grade, such as `bdn_2`.
    """
    match = _NOTE.fullmatch(snake_name) or _FUEL.fullmatch(snake_name)
    if not match or not match["code"]:
        return None
    phrase = replace(read_phrase(f"{match[1]} consumption"), grade=_GRADES.get(match["code"], match["code"]))
    return phrase, match.re is _NOTE or bool(match["type"])
