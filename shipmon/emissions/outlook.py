"""Where the CII is heading, and what a cleaning or a knot less would do to it.

The days to come are taken to be like the mean covered day of the latest twelve months: the same time at sea and in
port, at the same speed. Only the main engine's fuel under way changes, with the hull and with speed.
"""

from dataclasses import astuple, dataclass, replace
from datetime import date

import numpy as np

from shipmon.constants import DAYS_PER_YEAR
from shipmon.emissions.cii import Cii, CiiDeductions, assess
from shipmon.emissions.exposure import Exposure
from shipmon.emissions.ledger import Ledger, Totals
from shipmon.periods import Period
from shipmon.stats.estimate import Z_95
from shipmon.vessel import Vessel

LEAST_SEA_DAYS = 14
SCENARIOS = {
    "as_now": "Sailing as now",
    "cleaned": "Hull cleaned now",
    "knot_less": "One knot slower",
    "cleaned_knot_less": "Cleaned, and one knot slower",
}
_BLOCK_DAYS = 30  # about a round voyage, so that one block says little about the next
_LEAST_BLOCKS = 4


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
        grown_pct = max(self.pct_per_year, 0.0) * (from_day + to_day) / 2 / DAYS_PER_YEAR
        return (100 + self.now_pct - removed_pct + grown_pct) / (100 + self.past_pct)


@dataclass(frozen=True)
class CiiScenario:
    """The CII at the end of the year of the last record and of the year after, and that year's CO₂ and distance.

    Those two amounts take every hour to be like a recorded one, so they are too high if port days are not on record.
    """

    this_year: Cii
    next_year: Cii
    next_year_co2_t: float
    next_year_nm: float


def pattern_period(last_day: date) -> Period:
    """The latest twelve months, which every projection takes as the pattern of the days to come."""
    return Period.months_to(last_day, 12)


def project(
    ledger: Ledger, exposure: Exposure, vessel: Vessel, fouling: Fouling | None, speed_exponent: float
) -> dict[str, CiiScenario]:
    """The scenarios by their keys in SCENARIOS: none with too little time at sea, and no cleaning without `fouling`.

    Main engine power goes as speed to the `speed_exponent`.
    """
    if ledger.span is None:
        return {}
    last = ledger.span.end
    pattern = ledger.totals(lately := pattern_period(last))
    if pattern.sea_h < 24 * LEAST_SEA_DAYS:
        return {}
    year, next_year = Period.of_year(last.year), Period.of_year(last.year + 1)
    so_far, days_left = ledger.totals(year), (year.end - last).days
    # Gaps in the year so far are filled with the mean day too, so that each part of the year has its due weight.
    gap_days = max(year.days - days_left - so_far.covered_h / 24, 0.0) if days_left else 0.0
    gap_co2_t, gap_nm = _sail(pattern, gap_days, 1.0, 1.0)
    # Cargo work and ice recur; a rescue is not expected to.
    daily = (
        np.array(astuple(replace(exposure.deductions(lately), safety_co2_t=0, safety_nm=0))) * 24 / pattern.covered_h
    )
    this_deductions = CiiDeductions(*(np.array(astuple(exposure.deductions(year))) + daily * (gap_days + days_left)))
    next_deductions = CiiDeductions(*(daily * next_year.days))
    scatter = _BlockScatter.of(ledger, lately)

    def scenario(cleaned: bool, knots_less: float) -> CiiScenario:
        speed = 1 - knots_less * pattern.sea_h / pattern.sea_nm

        def ahead(from_day: int, days: int) -> tuple[float, float]:
            hull = fouling.factor(from_day, from_day + days, cleaned=cleaned) if fouling else 1.0
            return _sail(pattern, days, speed, hull * speed**speed_exponent)

        rest_co2_t, rest_nm = ahead(0, days_left)
        co2_t, distance_nm = so_far.rated_co2_t + gap_co2_t + rest_co2_t, so_far.rated_nm + gap_nm + rest_nm
        next_co2_t, next_nm = ahead(days_left, next_year.days)
        this = assess(vessel, last.year, co2_t, distance_nm, this_deductions)
        following = assess(vessel, last.year + 1, next_co2_t, next_nm, next_deductions)
        if scatter:
            this = scatter.bound(this, gap_days + days_left, co2_t)
            following = scatter.bound(following, next_year.days, next_co2_t)
        return CiiScenario(this, following, next_co2_t, next_nm)

    keys = [key for key in SCENARIOS if fouling or "cleaned" not in key]
    return {key: scenario("cleaned" in key, 1.0 if "knot_less" in key else 0.0) for key in keys}


def _sail(pattern: Totals, days: float, speed_factor: float, fuel_factor: float) -> tuple[float, float]:
    """CO₂ (t) and distance (nm) of that many mean days, with speed and main engine fuel under way scaled."""
    share = 24 * days / pattern.covered_h
    co2_t = pattern.rated_co2_t + (fuel_factor - 1) * pattern.sea_co2_t
    return share * co2_t, share * (pattern.rated_nm + (speed_factor - 1) * pattern.sea_nm)


@dataclass(frozen=True)
class _BlockScatter:
    """How far the CO₂ of 30 days strays from what their distance and the mean CO₂ per mile would give."""

    sd_t: float
    blocks: int

    @classmethod
    def of(cls, ledger: Ledger, period: Period) -> "_BlockScatter | None":
        rows = ledger.rows(period)
        block = (ledger.column("covered_h")[rows][::-1].cumsum() // (24 * _BLOCK_DAYS + 1e-6)).astype(int)
        co2_t, nm = (np.bincount(block, ledger.column(name)[rows][::-1])[:-1] for name in ("rated_co2_t", "rated_nm"))
        if len(nm) < _LEAST_BLOCKS or not nm.sum():
            return None
        return cls(float(np.std(co2_t - nm * co2_t.sum() / nm.sum(), ddof=1)), len(nm))

    def bound(self, cii: Cii, unknown_days: float, co2_t: float) -> Cii:
        """A 95 % prediction interval: the sum of m blocks, predicted from n, has the variance s²(m + m²/n)."""
        if cii.attained is None:
            return cii
        m, freedom = unknown_days / _BLOCK_DAYS, self.blocks - 1
        student_t = Z_95 + 2.37 / freedom + 2.82 / freedom**2 + 2.56 / freedom**3  # Cornish–Fisher; SciPy loads slowly
        margin = student_t * self.sd_t * np.sqrt(m + m**2 / self.blocks) / co2_t
        return replace(cii, interval=(cii.attained * max(1 - margin, 0.0), cii.attained * (1 + margin)))
