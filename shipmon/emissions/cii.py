"""IMO's operational carbon intensity indicator (CII), in g CO₂ per unit of size and nautical mile.

Reference lines are those of MEPC.353(78), rating boundaries those of MEPC.354(78), and corrections those of
MEPC.355(78). Their numbers are in rules/cii.toml.
"""

from bisect import bisect_left
from dataclasses import dataclass

from shipmon.emissions.rules import rules
from shipmon.emissions.scope import too_small
from shipmon.vessel import Vessel

RATINGS = "ABCDE"
POOR_RATINGS = ("D", "E")
_LEAST_NM = 10  # less is a ship swinging at her anchor


@dataclass(frozen=True)
class CiiDeductions:
    """The parts of a year's CO₂ and distance that MEPC.355(78) treats apart."""

    safety_co2_t: float = 0.0  # securing the ship's safety, or saving life
    safety_nm: float = 0.0
    ice_co2_t: float = 0.0  # within the ice edge; comes off only for a ship with an ice class
    ice_nm: float = 0.0
    ship_to_ship_co2_t: float = 0.0
    cargo_co2_t: float = 0.0  # reefers, cargo cooling, heating and pumps


@dataclass(frozen=True)
class Cii:
    """A year's indicator. `limits` are where A, B, C and D end. Without a rating, `reason` says why."""

    year: int
    unit: str
    attained: float | None = None
    required: float | None = None
    limits: tuple[float, ...] = ()
    rating: str | None = None
    reason: str | None = None
    needs_particulars: bool = False
    uncorrected: float | None = None
    """Given only where a correction changed the attained value."""
    on_fixed_capacity: float | None = None
    """The attained value as calculators give it that divide by the reference line's capacity, not the ship's own."""
    interval: tuple[float, float] | None = None
    """95 %, for a projection."""


def rating(attained: float, limits: tuple[float, ...]) -> str:
    """The letter for a value. One exactly on a boundary gets the better letter."""
    return RATINGS[bisect_left(limits, attained)]


def corrected(vessel: Vessel, year: int, co2_t: float, nm: float, deductions: CiiDeductions) -> tuple[float, float]:
    """The CO₂ (t) and distance (nm) that count under MEPC.355(78), with the capacity factors moved onto the CO₂."""
    rule = rules("cii")["corrections"]
    co2_t, nm = co2_t - deductions.safety_co2_t, nm - deductions.safety_nm
    if vessel.ice_class:
        co2_t, nm = co2_t - deductions.ice_co2_t, nm - deductions.ice_nm
    is_shuttle = vessel.service == "shuttle"
    if vessel.type == "tanker" and vessel.dwt_t and (is_shuttle or deductions.ship_to_ship_co2_t):
        line = rule["shuttle" if is_shuttle else "ship_to_ship"]
        counted_share = min(line["a"] * vessel.dwt_t ** -line["c"], 1.0)
        co2_t -= (1 - counted_share) * (co2_t if is_shuttle else deductions.ship_to_ship_co2_t)
    else:  # A tanker that takes one of those two factors gets no cargo correction.
        weight = rule["cargo_weight"]
        co2_t -= (weight["in_2023"] - weight["fall_per_year"] * max(year - 2023, 0)) * deductions.cargo_co2_t
    return co2_t / (vessel.cii_capacity_factor or 1.0), nm


def assess(vessel: Vessel, year: int, co2_t: float, distance_nm: float, deductions: CiiDeductions | None = None) -> Cii:
    """Rate the CO₂ emitted over a distance against the year's requirement. Without `deductions` it is uncorrected."""
    rule = rules("cii")
    by_gt = vessel.type in rule["sized_by_gt"]
    size, unit = (vessel.gt, "g CO₂/GT·nm") if by_gt else (vessel.dwt_t, "g CO₂/dwt·nm")
    attained = plain = _attained(size, co2_t, distance_nm)
    if deductions:
        attained = _attained(size, *corrected(vessel, year, co2_t, distance_nm, deductions))
    if vessel.type is None:
        return Cii(year, unit, attained, reason="the particulars have no ship type", needs_particulars=True)
    if reason := _out_of_scope(vessel, year):
        return Cii(year, unit, attained, reason=reason)
    if not size:
        lacking = "gross tonnage" if by_gt else "deadweight"
        return Cii(year, unit, reason=f"the particulars have no {lacking}", needs_particulars=True)
    line = next(line for line in rule["lines"][vessel.type] if size >= line["from_size"])
    capacity = line.get("fixed_capacity", size)
    required = (1 - rule["reduction_pct"][str(year)] / 100) * line["a"] * capacity ** -line["c"]
    limits = tuple(required * multiple for multiple in line["limits"])
    if attained is None:
        return Cii(year, unit, None, required, limits, reason=f"the records of {year} hold no voyage with its fuel")
    return Cii(
        year,
        unit,
        attained,
        required,
        limits,
        rating(attained, limits),
        uncorrected=plain if plain != attained else None,
        on_fixed_capacity=attained * size / capacity if capacity != size else None,
    )


def _attained(size: float | None, co2_t: float, distance_nm: float) -> float | None:
    return 1e6 * co2_t / (size * distance_nm) if size and distance_nm >= _LEAST_NM and co2_t > 0 else None


def _out_of_scope(vessel: Vessel, year: int) -> str | None:
    rule = rules("cii")
    years = rule["reduction_pct"]
    if vessel.type not in rule["lines"]:
        return "IMO has no reference line for this type of ship"
    if why := too_small(vessel, rule["least_gt"]):
        return f"the CII applies from {rule['least_gt']:,} GT, and {why}"
    if str(year) not in years:
        return f"IMO's reduction factors run from {min(years)} to {max(years)}"
    return None
