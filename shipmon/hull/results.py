"""What hull monitoring finds. Nothing here depends on a price.

Added power is in per cent of the power that the baseline hull needs in calm, deep water at the same speed and draft.
A rate is in points of that per year. `low` and `high` bound a 95 % interval.
"""

from dataclasses import dataclass, field
from datetime import date

import pandas as pd

from shipmon.arrays import as_days
from shipmon.emissions.ledger import Daily
from shipmon.stats.estimate import Estimate

POWER_PARTS = {
    "calm_kw": "Calm water",
    "wind_kw": "Wind",
    "waves_kw": "Waves",
    "hull_kw": "Hull and propeller",
    "unexplained_kw": "Unexplained",
}
CAUSES = {
    "cleaning": "a cleaning",
    "logged_work": "the work that was logged",
    "idle_growth": "growth while the ship lay idle",
    "damage": "damage to the hull or propeller, or a new load on the engine",
    "power_meter": "the power meter, or a shaft missing from its sum",
    "fuel": "a change of fuel, or the fuel meter",
    "speed_log": "the speed log",
    "power_source": "the change between metered power and power from fuel",
    "constant_rpm": "the propeller going on or off constant rpm",
    "other_load": "a shaft generator or another load on the engine",
    "sensor_change": "the sensor that was changed",
    "unexplained": "a sensor, though no other instrument can tell",
}
"""What a step in power may come from, in words that follow "the likely cause is"."""
WITNESSES = {
    "power_at_speed": "Power at a speed",
    "fuel_per_kwh": "Fuel per kWh",
    "log_over_gps": "Log over GPS",
    "power_at_rpm": "Power at an rpm",
    "rpm_at_speed": "Rpm at a speed",
}
_SUMMARY_COLUMNS = ("trend_pct", "excess_fuel_t", "excess_fuel_low_t", "excess_fuel_high_t", "excess_co2_t")


@dataclass(frozen=True)
class FuelUse:
    """How the ship has lately been run, which turns added power into fuel."""

    clean_t_per_sea_day: float
    """Main engine fuel for a day at sea with the baseline hull in calm water."""
    sea_share: float
    """The share of the time spent at sea, 0 to 1."""
    co2_t_per_t: float


@dataclass(frozen=True)
class PowerLaw:
    """Calm, deep-water power about a ship's usual speed and draft: ln P = `log_kw` + exponents·(change in their ln)."""

    log_kw: float
    log_speed: float
    log_draft: float | None
    speed_exponent: float
    draft_exponent: float

    def log_ratio(self, other: "PowerLaw") -> float:
        """ln of this power over the other's, halfway between the two ships' usual speeds and drafts."""
        gap = self.log_kw - other.log_kw
        gap += (other.log_speed - self.log_speed) * (self.speed_exponent + other.speed_exponent) / 2
        if self.log_draft is not None and other.log_draft is not None:
            gap += (other.log_draft - self.log_draft) * (self.draft_exponent + other.draft_exponent) / 2
        return gap


@dataclass(frozen=True)
class HullHistory:
    """What is known of a hull beside its power. Idle days count from the last docking, and include gaps."""

    records_from: date
    docked_on: date | None = None
    inspected_on: date | None = None
    idle_days: int = 0
    warm_idle_days: int | None = None
    """None where the water's temperature is not logged."""


@dataclass(frozen=True)
class HullStatus:
    """The hull on the last day with steady records. Costs and advice need nothing else."""

    as_of: date
    added_power_pct: float
    low: float
    high: float
    speed_loss_pct: float
    """Positive when the ship is slower than its baseline at the same power."""
    removable_pct: Estimate
    """What a perfect cleaning could remove: against a sea trial, the added power less the ship's ageing."""
    rate_pct_per_year: Estimate | None
    fuel: FuelUse
    against: str = "when clean"
    """The baseline, in words that follow "more power than"."""
    cleaned_on: date | None = None
    """A cleaning logged too late for the records to show its effect."""
    clean_known: bool = True
    """False where added power is only the change since the records began."""
    uncertain: bool = False
    """The caveats are serious enough that a diver should look before money is spent."""
    rival_lower_pct: float = 0.0
    rival_higher_pct: float = 0.0
    """How far added power would move, in points, if a disputed step or sensor were judged otherwise (see `rivals`).
    `low` and `high` include this, and `removable_pct` does not."""
    over_trial_pct: Estimate | None = None
    """The ship's first records against its sea trial, where it has one and no clean state of its own is known."""
    notice: str = ""
    """A fresh jump or fault that belongs in the headline."""
    history: HullHistory | None = None

    # For comparisons with other ships.
    baseline_law: PowerLaw | None = None
    after_docking: PowerLaw | None = None
    recoveries_pct: tuple[Estimate, ...] = ()

    @property
    def added(self) -> Estimate:
        return Estimate(self.added_power_pct, self.low, self.high)

    @property
    def removable_range(self) -> Estimate:
        """`removable_pct`, widened to cover the rival readings."""
        own = self.removable_pct
        return Estimate(own.value, own.low + self.rival_lower_pct, own.high + self.rival_higher_pct)


@dataclass(frozen=True)
class FoulingInterval:
    """A stretch between events. If it is too short to give a fouling rate, the rate and its bounds are None."""

    start: date
    end: date
    sea_days: int
    added_power_pct_per_year: float | None
    low: float | None
    high: float | None
    start_pct: float
    end_pct: float

    @property
    def rate(self) -> Estimate | None:
        if self.added_power_pct_per_year is None or self.low is None or self.high is None:
            return None
        return Estimate(self.added_power_pct_per_year, self.low, self.high)


@dataclass(frozen=True)
class HullEvent:
    """An event in the log, or a step in the records that nobody logged."""

    date: date
    kind: str
    source: str
    """`logged`, `detected`, or `planned` for one dated after today."""
    effect_pct: Estimate | None
    """The change in added power, in points: negative is a gain. None where it cannot be measured."""
    remark: str = ""
    note: str = ""
    cause: str | None = None
    """A key of `CAUSES`, for a step that no logged work accounts for."""
    counted: bool = True
    """False for a step that is put down to an instrument, so that the level runs on across it."""
    witnesses: dict[str, Estimate] = field(default_factory=dict)
    """The change in each of `WITNESSES` that the ship logs, in per cent."""


@dataclass(frozen=True)
class IdleSpell:
    """Days on end without a passage. Growth settles fastest on a hull that lies still."""

    start: date
    end: date
    days: int
    recorded: bool
    """False for a gap in the records, in which the ship may have sailed."""


@dataclass(frozen=True)
class Indicator:
    """One of ISO 19030's four: the mean performance value of one period less that of another, in points of speed."""

    id: str
    label: str
    change_pct: Estimate | None
    """Negative is speed lost."""
    reference: tuple[date, date] | None = None
    evaluation: tuple[date, date] | None = None
    remark: str = ""


@dataclass(frozen=True)
class Baseline:
    """What the hull is compared with."""

    kind: str
    """A key of `choices.BASELINES`."""
    against: str
    description: str
    start: date | None = None
    end: date | None = None
    caveat: str = ""


@dataclass(frozen=True)
class SpeedLoss:
    """The measure that follows ISO 19030."""

    daily: pd.DataFrame = field(default_factory=pd.DataFrame)
    """date, speed_loss_pct (observed), trend_pct, low, high. Empty when too few days meet the reference conditions."""
    current_pct: Estimate | None = None
    indicators: tuple[Indicator, ...] = ()
    hours: float = 0.0
    """Steady hours that meet the reference conditions."""
    removed_hours: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class HullCondition:
    """Everything known about one hull. Without a verdict `current` is None and `reason` says why."""

    current: HullStatus | None
    reason: str = ""
    baseline: Baseline | None = None
    intervals: tuple[FoulingInterval, ...] = ()
    events: tuple[HullEvent, ...] = ()
    idle_spells: tuple[IdleSpell, ...] = ()
    daily: pd.DataFrame = field(default_factory=pd.DataFrame)
    """A row for every day from the first steady record to the last; empty without a verdict.

    date (midnight UTC), stretch, hours, added_power_pct (observed; NaN in port), trend_pct, low, high,
    clean_fuel_t, clean_co2_t (the baseline hull's in calm water), excess_fuel_t, excess_fuel_low_t, excess_fuel_high_t,
    excess_co2_t.
    """
    outlook: pd.DataFrame = field(default_factory=pd.DataFrame)
    """date, trend_pct, low, high for the months ahead, if nothing is done."""
    speed_loss: SpeedLoss = field(default_factory=SpeedLoss)
    months: pd.DataFrame = field(default_factory=pd.DataFrame)
    """Where the power went in each month: see `breakdown`."""
    passages: pd.DataFrame = field(default_factory=pd.DataFrame)
    hours: float = 0.0
    """Steady hours behind the added power."""
    caveats: tuple[str, ...] = ()
    """What could make this ship's verdict wrong, beyond its interval."""
    assumptions: tuple[str, ...] = ()
    witnesses: dict[str, Estimate] = field(default_factory=dict)
    """The change in each of `WITNESSES` since the baseline, in per cent."""
    baseline_factor: float = 1.0
    """The baseline hull's calm-water power over that of the power model's reference hull."""


@dataclass(frozen=True)
class HullSummary:
    """What the fleet needs of a hull: its status or the reason for none, and the trend and the fuel lost by day."""

    current: HullStatus | None
    reason: str = ""
    daily: Daily | None = None

    @classmethod
    def of(cls, condition: HullCondition) -> "HullSummary":
        if condition.current is None:
            return cls(None, condition.reason)
        days = as_days(condition.daily["date"])
        values = condition.daily[list(_SUMMARY_COLUMNS)].to_numpy()
        return cls(condition.current, "", Daily(days, _SUMMARY_COLUMNS, values))
