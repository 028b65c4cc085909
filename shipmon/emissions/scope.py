"""Which ships, and what share of each leg and port stay, the EU ETS, the UK ETS and FuelEU Maritime cover."""

from dataclasses import dataclass
from typing import NamedTuple

from shipmon.emissions.rules import rules
from shipmon.vessel import Vessel

# Judgements from typical tonnages, with a margin: no ship this small reaches 5,000 GT.
_SMALL_LENGTH_M, _SMALL_DECK_M2, _SMALL_CARGO_SHIP_DWT = 70, 1_150, 3_000
_UNION, _UK = {"eu", "outermost"}, {"great_britain", "northern_ireland"}


@dataclass(frozen=True)
class Jurisdiction:
    """`zone` is eu, outermost, eea, great_britain, northern_ireland or other. `state` is the sovereign's code."""

    zone: str
    state: str


class Shares(NamedTuple):
    """The part of a leg's or a stay's fuel that each scheme counts, 0 to 1."""

    eu: float
    uk: float
    fueleu: float


def jurisdiction(locode: str, latitude_deg: float | None = None, longitude_deg: float | None = None) -> Jurisdiction:
    places, country = rules("places"), locode[:2]
    for place in places["exceptions"]:
        south, north, west, east = place.get("box", (0, -1, 0, -1))
        in_box = south <= (latitude_deg or 0) <= north and west <= (longitude_deg or 0) <= east
        if place["country"] == country and (in_box or locode in place["ports"]):
            return Jurisdiction(place["zone"], country)
    if country in places["outermost"]:
        return Jurisdiction("outermost", places["outermost"][country])
    return Jurisdiction(
        next((zone for zone in ("eu", "eea", "great_britain") if country in places[zone]), "other"), country
    )


def leg_shares(origin: Jurisdiction, destination: Jurisdiction, year: int) -> Shares:
    ets, zones = rules("ets"), (origin.zone, destination.zone)
    eu = (0.0, ets["eu"]["one_end_share"], 1.0)[sum(zone in _UNION or zone == "eea" for zone in zones)]
    uk = 0.0 if not _UK.issuperset(zones) else 1.0 if zones[0] == zones[1] else ets["uk"]["northern_ireland_share"]
    ends = 1 if "outermost" in zones else sum(_under_fueleu(zone, year) for zone in zones)
    fueleu = (0.0, rules("fueleu")["one_end_share"], 1.0)[ends]
    return Shares(0.0 if _is_exempt_leg(origin, destination, year) else eu, uk, fueleu)


def stay_shares(port: Jurisdiction, came_from: Jurisdiction | None, year: int) -> Shares:
    """A stay is free of EU allowances if the leg that ended in it is."""
    is_exempt = came_from is not None and _is_exempt_leg(came_from, port, year)
    in_eu = (port.zone in _UNION or port.zone == "eea") and not is_exempt
    return Shares(float(in_eu), float(port.zone in _UK), float(_under_fueleu(port.zone, year)))


def _is_exempt_leg(origin: Jurisdiction, destination: Jurisdiction, year: int) -> bool:
    """Between an outermost region and a port of the same state."""
    is_domestic = origin.state == destination.state and "outermost" in (origin.zone, destination.zone)
    return is_domestic and year <= rules("ets")["eu"]["outermost_exempt_until_year"]


def _under_fueleu(zone: str, year: int) -> bool:
    return zone in _UNION or (zone == "eea" and year >= rules("fueleu").get("eea_from_year", year + 1))


def too_small(vessel: Vessel, least_gt: float) -> str | None:
    """Why the ship is under that tonnage. Without a stated one, only a ship that evidently is."""
    if vessel.gt is not None:
        return f"this ship has {vessel.gt:,.0f}" if vessel.gt < least_gt else None
    length_m = vessel.loa_m or vessel.lpp_m
    is_cargo_ship = vessel.type in rules("cii")["lines"] and vessel.type not in rules("cii")["sized_by_gt"]
    if length_m and (length_m < _SMALL_LENGTH_M or (vessel.beam_m and length_m * vessel.beam_m < _SMALL_DECK_M2)):
        return f"a ship of {length_m:.0f} m is evidently smaller"
    if is_cargo_ship and vessel.dwt_t and vessel.dwt_t < _SMALL_CARGO_SHIP_DWT:
        return f"a ship of {vessel.dwt_t:,.0f} dwt is evidently smaller"
    return None


def outside_ets(vessel: Vessel, year: int) -> str | None:
    """Why neither trading scheme applies to the ship in that year, or None if they do."""
    rule = rules("ets")
    if year < (first := int(min(rule["eu"]["phase_in"]))):
        return f"no allowances were due for shipping before {first}"
    if vessel.service == "offshore" and year < rule["offshore_from_year"]:
        return f"offshore ships are covered from {rule['offshore_from_year']}"
    if why := too_small(vessel, rule["least_gt"]):
        return f"the schemes apply from {rule['least_gt']:,} GT, and {why}"
    return "its particulars mark it as exempt" if vessel.service == "exempt" else None


def outside_fueleu(vessel: Vessel, year: int) -> str | None:
    rule = rules("fueleu")
    if year < (first := int(min(rule["cut_pct"]))):
        return f"it applies from {first}"
    if why := too_small(vessel, rule["above_gt"] + 1):
        return f"it applies above {rule['above_gt']:,} GT, and {why}"
    return f"its particulars mark it as {vessel.service}" if vessel.service in ("offshore", "exempt") else None
