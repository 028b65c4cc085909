"""Clean now, inspect, plan or watch, from the probability that a cleaning pays.

A cleaning pays if fouling × recovery × the cost of a point of power covers its price within the target. A cleaned hull
is taken to foul as fast as the uncleaned one would have, so the daily saving stays as it starts. Fouling is taken as
an even mixture of two normal distributions: the lowest and the highest reading that the records allow.
"""

import math
from dataclasses import dataclass, replace
from datetime import date, timedelta
from statistics import NormalDist, fmean

from shipmon.constants import DAYS_PER_YEAR
from shipmon.formatting import amount_text, count_text, day_text, payback_text, probability_text, span_text
from shipmon.history import EVENT_KINDS, Event
from shipmon.hull.economics import Advice, Waiting, cleaning_cost, not_negative
from shipmon.hull.peers import RECOVERY_SD_PCT, Recovery, SisterLevel
from shipmon.hull.results import HullStatus
from shipmon.settings import Prices
from shipmon.stats.estimate import Estimate
from shipmon.vessel import Vessel

# To advise cleaning with no inspection, it must be LIKELY to pay within the target, and NEARLY_SURE to pay within
# SLOW_PAYBACK times the target.
# The first was chosen on the simulated faults of benchmarks/hull_advice.py; the others are judgements.
LIKELY, NEARLY_SURE, SLOW_PAYBACK = 2 / 3, 0.975, 3
WORTH_A_LOOK, VISIBLE_PCT = 0.25, 5.0
"""Judgements: a dive needs this chance of fouling that pays to remove, and that is thick enough to be seen."""
LONGEST_PAYBACK_DAYS = 5 * 365
"""The usual time between dockings. A cleaning that needs longer never pays."""
PLANNING_DAYS, FRESH_INSPECTION_DAYS = 365, 90
USUAL_RATE_PCT_PER_YEAR, MID_DOCKING_YEARS = 5.0, 2.5
"""Judgements. Where nothing else is known, the records begin with their product as fouling, ± as much again."""
_NORMAL = NormalDist()


@dataclass(frozen=True)
class CleaningCase:
    """The hull, and all that a decision about it takes from elsewhere."""

    current: HullStatus
    vessel: Vessel
    prices: Prices
    cost_per_t: float
    recovery: Recovery
    sisters: SisterLevel | None = None

    @property
    def cost(self) -> float:
        return cleaning_cost(self.prices, self.vessel)

    @property
    def cost_per_point(self) -> float:
        """What one percentage point of added power costs per calendar day."""
        return self.current.fuel.clean_t_per_sea_day * self.current.fuel.sea_share / 100 * self.cost_per_t

    def saving_per_day(self, fouling_pct: Estimate) -> Estimate:
        return not_negative(fouling_pct).times(self.cost_per_point * self.recovery.pct / 100)

    def readings(self) -> tuple[Estimate, Estimate]:
        """The least and the most that a perfect cleaning might remove."""
        current = self.current
        least, most = (current.removable_pct.plus(by) for by in (current.rival_lower_pct, current.rival_higher_pct))
        hidden = self._hidden_pct()
        return least, Estimate.normal(most.value + max(hidden.value, 0.0), math.hypot(most.sd, hidden.sd))

    def _hidden_pct(self) -> Estimate:
        """The fouling that the hull already had on the day of its own baseline."""
        current, history = self.current, self.current.history
        if current.over_trial_pct:
            return current.over_trial_pct
        if current.clean_known:
            return Estimate(0.0, 0.0, 0.0)
        if self.sisters:
            return self.sisters.above(Estimate(0.0, 0.0, 0.0))
        years = MID_DOCKING_YEARS
        if history and history.docked_on:
            years = max((history.records_from - history.docked_on).days, 0) / DAYS_PER_YEAR
        return Estimate.normal(USUAL_RATE_PCT_PER_YEAR * years, USUAL_RATE_PCT_PER_YEAR * years)

    def gain(self, fouling_pct: Estimate, days: float, recovery_sd_pct: float = RECOVERY_SD_PCT) -> NormalDist:
        """What a cleaning saves in that many days, less its cost."""
        removed_sd = math.hypot(fouling_pct.sd * self.recovery.pct, fouling_pct.value * recovery_sd_pct)
        worth = self.cost_per_point * days / 100
        return NormalDist(fouling_pct.value * self.recovery.pct * worth - self.cost, max(removed_sd * worth, 1e-9))


@dataclass(frozen=True)
class _Odds:
    pays: float
    pays_slowly: float
    """The chance of paying within three times the target, which shows whether there is any fouling that matters."""

    @classmethod
    def of(cls, case: CleaningCase, readings: tuple[Estimate, ...], grown_pct: float = 0.0) -> "_Odds":
        days, later = case.prices.payback_target_days, [reading.plus(grown_pct) for reading in readings]
        return cls(
            fmean(1 - case.gain(reading, days).cdf(1e-6) for reading in later),
            fmean(1 - case.gain(reading, SLOW_PAYBACK * days, 0.0).cdf(1e-6) for reading in later),
        )

    @property
    def firm(self) -> bool:
        return self.pays >= LIKELY and self.pays_slowly >= NEARLY_SURE


def advise(case: CleaningCase) -> Advice:
    current, prices, readings = case.current, case.prices, case.readings()
    if current.cleaned_on:
        unseen = f"A cleaning is logged for {day_text(current.cleaned_on)}. Import later records to see its effect."
        return Advice("watch", (unseen,), recovery_pct=case.recovery.pct)
    odds, saving = _Odds.of(case, readings), case.saving_per_day(current.removable_range)
    value = fmean(_mean_of_positive(case.gain(reading, prices.payback_target_days)) for reading in readings)
    action, when, conclusion = _decide(case, readings, odds, value)
    paybacks = [_payback_days(case.cost, amount) for amount in (saving.value, saving.high, saving.low)]
    reasoning = [*_sums(case, paybacks, odds.pays), conclusion, *_what_else_is_known(case)]
    inspected = current.history.inspected_on if current.history else None
    if looked := action == "inspect" and inspected and (current.as_of - inspected).days <= FRESH_INSPECTION_DAYS:
        reasoning.append(f"An inspection is logged for {day_text(inspected or current.as_of)}: go by what it found.")
    inspection_value = value if action == "inspect" and not looked else None
    fastest, slowest = paybacks[1:]
    return Advice(
        *(action, tuple(reasoning), when, paybacks[0], fastest, slowest, case.cost, saving),
        *(odds.pays, case.recovery.pct, inspection_value),
    )


def readings_disagree(case: CleaningCase) -> bool:
    """Whether the lowest and the highest reading give clearly different odds."""
    least, most = (_Odds.of(case, (reading,)).pays for reading in case.readings())
    return most - least > WORTH_A_LOOK


def _decide(
    case: CleaningCase, readings: tuple[Estimate, Estimate], odds: _Odds, value: float
) -> tuple[str, date | None, str]:
    current = case.current
    if odds.firm and not current.uncertain:
        return "clean_now", None, "It pays even at the low end of the range, so there is no need to look first."
    in_question = current.uncertain or odds.pays_slowly < NEARLY_SURE or readings_disagree(case)
    visible = fmean(1 - NormalDist(each.value, max(each.sd, 1e-9)).cdf(VISIBLE_PCT) for each in readings)
    if odds.firm:
        return "inspect", None, "That holds only if the instruments and the baseline are right, which a diver can tell."
    if in_question and min(odds.pays, visible) >= WORTH_A_LOOK and value > case.prices.inspection_cost:
        return "inspect", None, "The range reaches down to a hull not worth cleaning, and a diver can tell which it is."
    rate = current.rate_pct_per_year
    if rate and rate.low > 0 and readings[0].low > 0:
        for days in range(7, PLANNING_DAYS, 7):
            if _Odds.of(case, readings, rate.value * days / DAYS_PER_YEAR).firm:
                when = current.as_of + timedelta(days)
                return "plan", when, f"At {rate.value:.1f} points a year, it will safely pay from {day_text(when)}."
    if readings[0].low <= 0:
        return "watch", None, "The records show no clear fouling to remove, so a cleaning may gain nothing."
    return "watch", None, "That is too little to act on, and the trend does not clearly change that within a year."


def _sums(case: CleaningCase, paybacks: list[float | None], probability: float) -> list[str]:
    prices, current, recovery = case.prices, case.current, case.recovery
    learned = f", going by {count_text(recovery.cleanings, 'cleaning')} in the fleet" if recovery.cleanings else ""
    counted = "Done now" if current.clean_known else "On the change since the records began alone"
    return [
        f"A cleaning costs {case.cost:,.0f} {prices.currency}, off-hire included, and is taken to remove "
        f"{recovery.pct:g} % of the fouling{learned}.",
        f"{counted}, it {payback_text(*paybacks)}, with fuel at {case.cost_per_t:,.0f} {prices.currency} a tonne "
        f"(known allowances included) and the ship at sea {100 * current.fuel.sea_share:.0f} % of the time.",
        f"The probability that it pays within the target of {prices.payback_target_days} days is "
        f"{probability_text(probability)}{_between(case)}.",
    ]


def _between(case: CleaningCase) -> str:
    if not readings_disagree(case):
        return ""
    least, most = (probability_text(_Odds.of(case, (reading,)).pays) for reading in case.readings())
    return f": {least} on the lowest reading that the records allow, and {most} on the highest"


def _what_else_is_known(case: CleaningCase) -> list[str]:
    current, history = case.current, case.current.history
    if current.clean_known or history is None:
        return []
    since = history.docked_on or history.records_from
    months = count_text(round((current.as_of - since).days / DAYS_PER_YEAR * 12), "month")
    known = [f"The last docking was {months} ago." if history.docked_on else f"No docking is logged in {months}."]
    if history.idle_days:
        warm = "" if history.warm_idle_days is None else f", {history.warm_idle_days} of them in warm water"
        known.append(f"In that time the ship lay idle or went unrecorded for {history.idle_days} days{warm}.")
    if case.sisters:
        above = span_text(case.sisters.above(current.added), signed=True)
        known.append(f"Against {count_text(case.sisters.ships, 'sister')} just after docking, power is {above}.")
    if trial := current.over_trial_pct:
        known.append(f"When the records began, power was {span_text(trial, signed=True)} against the sea trial.")
    return known


def with_plan(advice: Advice, case: CleaningCase, plan: Event, today: date) -> Advice:
    """With the cost of waiting for a planned cleaning or docking, which changes no advice."""
    if advice.saving_per_day is None:
        return advice
    days, currency = (plan.date - today).days, case.prices.currency
    waiting = Waiting(plan.date, plan.kind, days, advice.saving_per_day.times(days))
    sentence = (
        f"Waiting {count_text(days, 'day')} for the {EVENT_KINDS[plan.kind].lower()} planned for {day_text(plan.date)} "
        f"costs {'' if case.current.clean_known else 'at least '}{amount_text(waiting.cost, currency)}"
    )
    if plan.kind == "dry_dock":
        sentence += f", against {case.cost:,.0f} for a cleaning in the meantime"
    return replace(advice, reasoning=(*advice.reasoning, f"{sentence}."), waiting=waiting)


def _mean_of_positive(gain: NormalDist) -> float:
    """E[max(gain, 0)] = μ·Φ(μ/σ) + σ·φ(μ/σ)."""
    z = gain.mean / gain.stdev
    return gain.mean * _NORMAL.cdf(z) + gain.stdev * _NORMAL.pdf(z)


def _payback_days(cost: float, saving_per_day: float) -> float | None:
    return cost / saving_per_day if saving_per_day > 0 and cost <= saving_per_day * LONGEST_PAYBACK_DAYS else None
