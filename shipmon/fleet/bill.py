"""A ship's bill for one calendar year: fuel, allowances and the FuelEU penalty, so far and projected."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from shipmon.emissions.costs import daily_costs
from shipmon.emissions.ets import stand_in_share
from shipmon.emissions.exposure import Exposure
from shipmon.emissions.fueleu import FuelEuBalance, FuelEuCalculator
from shipmon.emissions.ledger import Daily
from shipmon.emissions.outlook import pattern_period
from shipmon.fleet.totals import PeriodTotals, totals_in
from shipmon.fuels import Fuel
from shipmon.periods import Period
from shipmon.settings import Settings
from shipmon.vessel import Vessel

LEAST_DAYS_TO_PROJECT = 30


@dataclass(frozen=True)
class YearBill:
    """From new year to `until`. `costs` are the exposure's `daily_costs`."""

    exposure: Exposure
    costs: Daily
    vessel: Vessel
    settings: Settings
    fuels: Mapping[str, Fuel]
    until: date

    @cached_property
    def totals(self) -> PeriodTotals:
        """Fuel, allowances and their cost only."""
        return totals_in(self.costs, Period(date(self.until.year, 1, 1), self.until))

    @cached_property
    def fueleu(self) -> FuelEuBalance:
        settings = self.settings
        share = stand_in_share(self.vessel, settings.prices)
        calculator = FuelEuCalculator(self.exposure, self.vessel, self.fuels, settings.fueleu, share)
        return calculator.balance(self.until)

    @cached_property
    def projected(self) -> "YearBill | None":
        """The whole year, if the records end inside it: each day left is the mean day of the latest twelve months."""
        span, year_end = self.exposure.span, date(self.until.year, 12, 31)
        if span is None or span.days < LEAST_DAYS_TO_PROJECT:
            return None
        if span.end.year != self.until.year or span.end > self.until or span.end == year_end:
            return None
        exposure = self.exposure.continued(pattern_period(span.end), year_end)
        costs = daily_costs(exposure, self.vessel, self.settings.prices, self.fuels)
        return replace(self, exposure=exposure, costs=costs, until=year_end)
