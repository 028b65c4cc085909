"""IMO's operational carbon intensity indicator, in g CO₂ per unit of size and nautical mile.

Reference lines are those of MEPC.353(78) and rating boundaries those of MEPC.354(78). The correction factors and
voyage exclusions of MEPC.355(78) are not applied.
"""

from bisect import bisect_left
from dataclasses import dataclass

from shipmon.vessel import Vessel

RATINGS = "ABCDE"
POOR_RATINGS = ("D", "E")
LEAST_GT = 5_000
REDUCTION_PCT = {
    2019: 0,
    2020: 1,
    2021: 2,
    2022: 3,
    2023: 5,
    2024: 7,
    2025: 9,
    2026: 11,
    2027: 13.625,
    2028: 16.25,
    2029: 18.875,
    2030: 21.5,
}
_LEAST_NM = 10  # less is a ship swinging at her anchor
_SIZED_BY_GT = ("vehicle_carrier", "roro", "roro_passenger", "high_speed_craft", "passenger")


@dataclass(frozen=True)
class _Line:
    """The reference line a·capacity^(−c) for ships from one size up, and where A to D end as multiples of it."""

    from_size: float
    a: float
    c: float
    limits: tuple[float, ...]
    fixed_capacity: float | None = None


_BULK = (0.86, 0.94, 1.06, 1.18)
_GENERAL = (0.83, 0.94, 1.06, 1.19)
_SMALL_LNG = (0.78, 0.92, 1.10, 1.37)
_VEHICLE = (0.86, 0.94, 1.06, 1.16)
_FERRY = (0.76, 0.92, 1.14, 1.30)
_LINES = {
    "bulk_carrier": [_Line(279_000, 4745, 0.622, _BULK, 279_000), _Line(0, 4745, 0.622, _BULK)],
    "gas_carrier": [
        _Line(65_000, 14405e7, 2.071, (0.81, 0.91, 1.12, 1.44)),
        _Line(0, 8104, 0.639, (0.85, 0.95, 1.06, 1.25)),
    ],
    "tanker": [_Line(0, 5247, 0.610, (0.82, 0.93, 1.08, 1.28))],
    "container": [_Line(0, 1984, 0.489, (0.83, 0.94, 1.07, 1.19))],
    "general_cargo": [_Line(20_000, 31948, 0.792, _GENERAL), _Line(0, 588, 0.3885, _GENERAL)],
    "refrigerated_cargo": [_Line(0, 4600, 0.557, (0.78, 0.91, 1.07, 1.20))],
    "combination_carrier": [_Line(0, 5119, 0.622, (0.87, 0.96, 1.06, 1.14))],
    "lng_carrier": [
        _Line(100_000, 9.827, 0, (0.89, 0.98, 1.06, 1.13)),
        _Line(65_000, 14479e10, 2.673, _SMALL_LNG),
        _Line(0, 14779e10, 2.673, _SMALL_LNG, 65_000),  # 14779 beside 14479 is as published
    ],
    "vehicle_carrier": [
        _Line(57_700, 3627, 0.590, _VEHICLE, 57_700),
        _Line(30_000, 3627, 0.590, _VEHICLE),
        _Line(0, 330, 0.329, _VEHICLE),
    ],
    "roro": [_Line(0, 1967, 0.485, (0.76, 0.89, 1.08, 1.27))],
    "roro_passenger": [_Line(0, 2023, 0.460, _FERRY)],
    "high_speed_craft": [_Line(0, 4196, 0.460, _FERRY)],
    "passenger": [_Line(0, 930, 0.383, (0.87, 0.95, 1.06, 1.16))],
}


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


def rating(attained: float, limits: tuple[float, ...]) -> str:
    """The letter for a value. One exactly on a boundary gets the better letter."""
    return RATINGS[bisect_left(limits, attained)]


def assess(vessel: Vessel, year: int, co2_t: float, distance_nm: float) -> Cii:
    """Rate the CO₂ emitted over a distance against the year's requirement, as far as the particulars allow."""
    by_gt = vessel.type in _SIZED_BY_GT
    size, unit = (vessel.gt, "g CO₂/GT·nm") if by_gt else (vessel.dwt_t, "g CO₂/dwt·nm")
    attained = 1e6 * co2_t / (size * distance_nm) if size and distance_nm >= _LEAST_NM and co2_t > 0 else None
    if reason := _out_of_scope(vessel, year):
        return Cii(year, unit, attained, reason=reason)
    if not size:
        return Cii(year, unit, reason=f"the particulars have no {'gross tonnage' if by_gt else 'deadweight'}")
    line = next(line for line in _LINES[str(vessel.type)] if size >= line.from_size)
    required = (1 - REDUCTION_PCT[year] / 100) * line.a * (line.fixed_capacity or size) ** -line.c
    limits = tuple(required * multiple for multiple in line.limits)
    if attained is None:
        return Cii(year, unit, None, required, limits, reason=f"the records of {year} hold no voyage with its fuel")
    return Cii(year, unit, attained, required, limits, rating(attained, limits))


def _out_of_scope(vessel: Vessel, year: int) -> str | None:
    if vessel.type is None:
        return "the particulars have no ship type"
    if vessel.type not in _LINES:
        return "IMO has no reference line for this type of ship"
    if vessel.gt is not None and vessel.gt < LEAST_GT:
        return f"the CII applies from {LEAST_GT:,} GT"
    if year not in REDUCTION_PCT:
        return f"IMO's reduction factors run from {min(REDUCTION_PCT)} to {max(REDUCTION_PCT)}"
    return None
