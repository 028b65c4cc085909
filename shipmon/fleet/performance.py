"""One ship over one period: its stored summary, priced and rated."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from shipmon.constants import CUBE_LAW
from shipmon.emissions import outlook
from shipmon.emissions.cii import Cii, assess
from shipmon.emissions.costs import daily_costs
from shipmon.emissions.ledger import Daily, LeftOut, Totals
from shipmon.fleet.bill import YearBill
from shipmon.fleet.summary import ShipSummary
from shipmon.fleet.totals import PeriodTotals, daily_totals, totals_in
from shipmon.fuels import UNKNOWN_FUEL, Fuel
from shipmon.history import Event
from shipmon.hull import economics
from shipmon.hull.results import HullStatus
from shipmon.hull.verdict import HullVerdict
from shipmon.periods import Period
from shipmon.settings import Prices, Settings
from shipmon.stats.estimate import Estimate
from shipmon.vessel import Vessel

WHOLE_YEAR_PCT = 98.0
"""A rating on less of the year than this is said to be of a part of it."""
ENOUGH_AUXILIARY_PCT = 90.0
LEAST_EXPONENT = 2.0  # resistance falls at least in proportion to speed
_IMPLAUSIBLE_FUEL = "the fuel on record is far from what a ship of this size burns (see the sensor checks)"
_IN_QUESTION_PCT = 1.0  # a judgement: the narrowest rating band is 8 % wide


@dataclass(frozen=True)
class RatedYear:
    """A calendar year's CII with the sums behind it."""

    cii: Cii
    totals: Totals
    left_out: list[LeftOut]

    @property
    def is_in_question(self) -> bool:
        """Whether enough fuel or distance is left out, or of unknown type, to move the rating."""
        fuel_t = self.totals.by_fuel_t.get(UNKNOWN_FUEL, 0.0) + sum(each.fuel_t for each in self.left_out)
        nm = sum(each.distance_nm for each in self.left_out)
        return max(percent_of(fuel_t, self.totals.fuel_t), percent_of(nm, self.totals.distance_nm)) > _IN_QUESTION_PCT

    @property
    def covered_pct(self) -> float:
        return percent_of(self.totals.covered_h, Period.of_year(self.cii.year).hours)

    @property
    def is_partial(self) -> bool:
        return self.covered_pct < WHOLE_YEAR_PCT

    @property
    def lacks_auxiliary_fuel(self) -> bool:
        return percent_of(self.totals.aux_h, self.totals.covered_h) < ENOUGH_AUXILIARY_PCT


@dataclass(frozen=True)
class VesselPerformance:
    """Totals and the CII are those of `period`. The hull, its advice and the outlook are as of the latest records.

    `failure` is why the latest attempt to bring the summary up to date came to nothing.
    """

    vessel_id: int
    vessel: Vessel
    summary: ShipSummary
    verdict: HullVerdict
    settings: Settings
    period: Period
    events: tuple[Event, ...] = ()
    out_of_date: bool = False
    failure: str = ""

    @property
    def prices(self) -> Prices:
        return self.settings.prices

    @property
    def fuels(self) -> dict[str, Fuel]:
        return self.summary.ledger.fuels

    @cached_property
    def _costs(self) -> Daily:
        return daily_costs(self.summary.exposure, self.vessel, self.prices, self.fuels)

    @cached_property
    def _daily(self) -> Daily:
        return daily_totals(self.summary.ledger, self._costs, self.verdict.summary.daily, self.verdict.cost_per_t)

    def totals_in(self, period: Period) -> PeriodTotals:
        return totals_in(self._daily, period)

    @cached_property
    def bill(self) -> YearBill:
        """For the year in which the period ends, up to that day."""
        return YearBill(self.summary.exposure, self._costs, self.vessel, self.settings, self.fuels, self.period.end)

    @cached_property
    def now(self) -> PeriodTotals:
        return self.totals_in(self.period)

    @cached_property
    def before(self) -> PeriodTotals:
        return self.totals_in(self.period.before())

    @cached_property
    def totals(self) -> Totals:
        return self.summary.ledger.totals(self.period)

    @property
    def covered_pct(self) -> float:
        return percent_of(self.now.covered_h, self.period.hours)

    @property
    def problem(self) -> str:
        """Why the ship, or a part of it, could not be worked out."""
        return self.failure or " ".join(self.summary.notes)

    @property
    def last_day(self) -> date | None:
        span = self.summary.ledger.span
        return span.end if span else None

    @property
    def hull(self) -> HullStatus | None:
        return self.verdict.current

    @property
    def advice(self) -> economics.Advice:
        return self.verdict.advice

    @property
    def hull_cost_per_day(self) -> Estimate | None:
        return self.verdict.cost_per_day

    @cached_property
    def is_fuel_implausible(self) -> bool:
        """Whether the fuel, or the power that it is estimated from, cannot be this ship's. Mostly a wrong unit."""
        fields = self.summary.implausible_fields
        return "fuel_t_per_day" in fields or ("power_kw" in fields and self.summary.ledger.totals().estimated_t > 0)

    def rated(self, until: date) -> RatedYear:
        """The CII from new year to that day."""
        days, ledger = Period(date(until.year, 1, 1), until), self.summary.ledger
        totals, deductions = ledger.totals(days), self.summary.exposure.deductions(days)
        cii = assess(self.vessel, until.year, totals.rated_co2_t, totals.rated_nm, deductions)
        if self.is_fuel_implausible and cii.rating:
            cii = Cii(cii.year, cii.unit, None, cii.required, cii.limits, reason=_IMPLAUSIBLE_FUEL)
        return RatedYear(cii, totals, ledger.left_out_in(days))

    @cached_property
    def year(self) -> RatedYear:
        """The CII is for calendar years, so this is the one in which the period ends, up to that day."""
        return self.rated(self.period.end)

    @cached_property
    def speed_exponent(self) -> float:
        """The exponent n in fuel ∝ Vⁿ, from the ship's own curve where it has one."""
        lately = self.summary.ledger.totals(outlook.pattern_period(self.last_day or self.period.end))
        if self.summary.curve is None or not lately.sea_h:
            return CUBE_LAW
        return min(max(self.summary.curve.exponent(lately.sea_nm / lately.sea_h), LEAST_EXPONENT), CUBE_LAW)

    @cached_property
    def scenarios(self) -> dict[str, outlook.CiiScenario]:
        if self.is_fuel_implausible:
            return {}
        return outlook.project(
            self.summary.ledger, self.summary.exposure, self.vessel, self._fouling(), self.speed_exponent
        )

    @property
    def projected(self) -> Cii | None:
        """Where `year` is heading, if the ship's records end inside it and the period reaches that far."""
        last = self.last_day
        is_open = last and last <= self.period.end and last.year == self.period.end.year
        if not is_open or not self.scenarios or last == date(self.period.end.year, 12, 31):
            return None
        return self.scenarios["as_now"].this_year

    @property
    def projected_next(self) -> Cii | None:
        """Where the year after `year` is heading, if the ship's records end before it."""
        following = self.scenarios["as_now"].next_year if self.scenarios else None
        return following if following and following.year == self.period.end.year + 1 else None

    def _fouling(self) -> outlook.Fouling | None:
        hull, daily, last = self.hull, self.verdict.summary.daily, self.last_day
        if hull is None or daily is None or last is None:
            return None
        trend_pct = daily.column("trend_pct")[daily.rows(outlook.pattern_period(last))]
        if not len(trend_pct):
            return None
        removable_pct = max(hull.removable_pct.value, 0.0) * self.verdict.recovery_pct / 100
        done_pct = removable_pct if hull.cleaned_on else 0.0
        rate = hull.rate_pct_per_year.value if hull.rate_pct_per_year else 0.0
        return outlook.Fouling(float(trend_pct.mean()), hull.added_power_pct - done_pct, rate, removable_pct - done_pct)


def percent_of(part: float, whole: float) -> float:
    return min(100.0, round(100 * part / whole, 9)) if whole else 0.0
