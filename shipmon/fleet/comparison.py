"""Ships side by side over one period."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from shipmon.errors import ShipmonError
from shipmon.fleet.alerts import KINDS, Alert, attention
from shipmon.fleet.changes import CHANGE_KINDS, AdviceSeen, last_week
from shipmon.fleet.performance import VesselPerformance, percent_of
from shipmon.fleet.totals import PeriodTotals, total
from shipmon.periods import Period
from shipmon.settings import Prices, Settings
from shipmon.stats.estimate import Estimate

_LEAST_DAYS_OF_A_YEAR = 31
_LEAST_COMPARED_SHARE = 0.25
_SAME_COVERAGE = 0.05


@dataclass(frozen=True)
class PeriodChange:
    """Against the period before. Where records cover the two unequally, it is of the amount per covered day."""

    pct: float
    per_day: bool


@dataclass(frozen=True)
class Fleet:
    """`ships` are ranked by what their hulls cost per day, those without a verdict last."""

    ships: list[VesselPerformance]
    period: Period
    settings: Settings
    today: date
    advice_seen: Mapping[int, AdviceSeen] = field(default_factory=dict)  # by vessel id

    @classmethod
    def ranking(cls, ships: Iterable[VesselPerformance], period: Period, settings: Settings, today: date) -> "Fleet":
        ranked = sorted(ships, key=lambda ship: -ship.hull_cost_per_day.value if ship.hull_cost_per_day else 1)
        return cls(ranked, period, settings, today)

    @property
    def prices(self) -> Prices:
        return self.settings.prices

    def with_failures(self, failures: Mapping[str, str]) -> "Fleet":
        """The same fleet, with why some ships could not be brought up to date, by name."""
        failed = [
            replace(ship, failure=why) if (why := failures.get(ship.vessel.name)) else ship for ship in self.ships
        ]
        return replace(self, ships=failed)

    @cached_property
    def now(self) -> PeriodTotals:
        return total(ship.now for ship in self.ships)

    @cached_property
    def before(self) -> PeriodTotals:
        return total(ship.before for ship in self.ships)

    @cached_property
    def months(self) -> list[tuple[Period, PeriodTotals]]:
        """From the first month of the period in which any ship has records to the last."""
        spans = [span for ship in self.ships if (span := ship.summary.ledger.span)]
        if not spans:
            return []
        first, last = min(span.start for span in spans), max(span.end for span in spans)
        months = [month for month in self.period.months() if month.end >= first and month.start <= last]
        return [(month, total(ship.totals_in(month) for ship in self.ships)) for month in months]

    @property
    def covered_pct(self) -> float:
        return percent_of(self.now.covered_h, self.period.hours * len(self.ships))

    @property
    def covered_before_pct(self) -> float:
        return percent_of(self.before.covered_h, self.period.before().hours * len(self.ships))

    @property
    def hull_cost_per_day(self) -> Estimate:
        costs = [ship.hull_cost_per_day for ship in self.ships if ship.hull_cost_per_day]
        return Estimate(*(sum(getattr(cost, end) for cost in costs) for end in ("value", "low", "high")))

    @property
    def has_hull_verdict(self) -> bool:
        return any(ship.hull for ship in self.ships)

    @cached_property
    def attention(self) -> list[Alert]:
        found = [item for ship in self.ships for item in attention(ship, self.today)]
        return sorted(found, key=lambda item: list(KINDS).index(item.kind))

    @cached_property
    def last_week(self) -> list[Alert]:
        found = [
            item for ship in self.ships for item in last_week(ship, self.advice_seen.get(ship.vessel_id), self.today)
        ]
        return sorted(found, key=lambda item: list(CHANGE_KINDS).index(item.kind))

    @property
    def pooled_balance_t(self) -> float | None:
        """The sum of the FuelEU balances that are known, or None if none is."""
        balances = [balance_t for ship in self.ships if (balance_t := ship.bill.fueleu.balance_t) is not None]
        return sum(balances) if balances else None

    def change(self, name: str) -> PeriodChange | None:
        """The change in a field of the totals, unless either period has too few records to compare."""
        now_h, before_h, before = self.now.covered_h, self.before.covered_h, getattr(self.before, name)
        if before <= 0 or min(now_h, before_h) <= _LEAST_COMPARED_SHARE * max(now_h, before_h):
            return None
        per_day = abs(now_h / before_h - 1) > _SAME_COVERAGE
        return PeriodChange(
            100 * (getattr(self.now, name) / before * (before_h / now_h if per_day else 1) - 1), per_day
        )


def choose_period(
    recorded: Period | None, today: date, year: int | None = None, start: date | None = None, end: date | None = None
) -> Period:
    """The period asked for, with an open end taken from the days `recorded`.

    With nothing asked it is the year of the last record, however long ago, unless that year has barely begun.
    A year stops at the last record, so that a year so far is compared with the same days of the one before.
    """
    if year is not None and (start or end):
        raise ShipmonError("Give either a year, or a first and last day, not both.")
    first, last = (recorded.start, recorded.end) if recorded else (today, today)
    if start:
        return Period(start, end or max(start, last))
    if end:
        return Period(min(first, end), end)
    if year is None:
        if first <= today:  # One misdated record must not carry the whole fleet into the future.
            last = min(last, today)
        barely_begun = last.timetuple().tm_yday < _LEAST_DAYS_OF_A_YEAR
        year = last.year - 1 if barely_begun and (last - first).days > 2 * _LEAST_DAYS_OF_A_YEAR else last.year
    whole = Period.of_year(year)
    return Period(whole.start, last) if last.year == year else whole
