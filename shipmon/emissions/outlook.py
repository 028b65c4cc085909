"""Where the CII is heading, and what a cleaning or a knot less would do to it.

The days to come are taken to be like the mean covered day of the latest twelve months: the same time at sea and in
port, at the same speed. Only the main engine's fuel under way changes, with the hull and with speed.
"""

from dataclasses import dataclass
from datetime import date

from shipmon.emissions.cii import Cii, assess
from shipmon.emissions.ledger import Ledger, Totals
from shipmon.periods import Period
from shipmon.vessel import Vessel

LEAST_SEA_DAYS = 14
SCENARIOS = {
    "as_now": "Sailing as now",
    "cleaned": "Hull cleaned now",
    "knot_less": "One knot slower",
    "cleaned_knot_less": "Cleaned, and one knot slower",
}


@dataclass(frozen=True)
class Fouling:
    """Added power: in the latest twelve months, on the last day, its growth, and what a cleaning takes off."""

    past_pct: float
    now_pct: float
    pct_per_year: float
    removable_pct: float

    def factor(self, from_day: int, to_day: int, *, cleaned: bool) -> float:
        """The main engine's fuel on those days to come, over what it was in the past twelve months."""
        removed_pct = self.removable_pct if cleaned else 0.0
        grown_pct = max(self.pct_per_year, 0.0) * (from_day + to_day) / 2 / 365.25
        return (100 + self.now_pct - removed_pct + grown_pct) / (100 + self.past_pct)


@dataclass(frozen=True)
class CiiScenario:
    """The CII at the end of the year of the last record and of the year after, and that year's CO₂ and distance."""

    this_year: Cii
    next_year: Cii
    next_year_co2_t: float
    next_year_nm: float


def pattern_period(last_day: date) -> Period:
    return Period.months_to(last_day, 12)


def project(ledger: Ledger, vessel: Vessel, fouling: Fouling | None, speed_exponent: float) -> dict[str, CiiScenario]:
    """The scenarios by their keys in SCENARIOS: none with too little time at sea, and no cleaning without `fouling`.

    Main engine power goes as speed to the `speed_exponent`.
    """
    if ledger.span is None:
        return {}
    last = ledger.span.end
    pattern = ledger.totals(pattern_period(last))
    if pattern.sea_h < 24 * LEAST_SEA_DAYS:
        return {}
    year, next_year = Period.of_year(last.year), Period.of_year(last.year + 1)
    so_far, days_left = ledger.totals(year), (year.end - last).days
    # Gaps in the year so far are filled with the mean day too, so that each part of the year has its due weight.
    gap_days = max(year.days - days_left - so_far.covered_h / 24, 0.0) if days_left else 0.0
    gap_co2_t, gap_nm = _sail(pattern, gap_days, 1.0, 1.0)

    def scenario(cleaned: bool, knots_less: float) -> CiiScenario:
        speed = 1 - knots_less * pattern.sea_h / pattern.sea_nm

        def ahead(from_day: int, days: int) -> tuple[float, float]:
            hull = fouling.factor(from_day, from_day + days, cleaned=cleaned) if fouling else 1.0
            return _sail(pattern, days, speed, hull * speed**speed_exponent)

        rest_co2_t, rest_nm = ahead(0, days_left)
        co2_t, distance_nm = so_far.rated_co2_t + gap_co2_t + rest_co2_t, so_far.rated_nm + gap_nm + rest_nm
        after = ahead(days_left, next_year.days)
        return CiiScenario(assess(vessel, last.year, co2_t, distance_nm), assess(vessel, last.year + 1, *after), *after)

    keys = [key for key in SCENARIOS if fouling or "cleaned" not in key]
    return {key: scenario("cleaned" in key, 1.0 if "knot_less" in key else 0.0) for key in keys}


def _sail(pattern: Totals, days: float, speed_factor: float, fuel_factor: float) -> tuple[float, float]:
    """CO₂ (t) and distance (nm) of that many mean days, with speed and main engine fuel under way scaled."""
    share = 24 * days / pattern.covered_h
    co2_t = pattern.rated_co2_t + (fuel_factor - 1) * pattern.sea_co2_t
    return share * co2_t, share * (pattern.rated_nm + (speed_factor - 1) * pattern.sea_nm)
