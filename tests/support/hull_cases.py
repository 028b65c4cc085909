"""Simulated ships whose instruments lie, and ships that really foul, for the hull tests and benchmark.

Each was docked just before its records begin, so that nothing but the witnesses stands between a fault and firm advice.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shipmon.history import Event
from shipmon.simulation import Scenario, simulate
from shipmon.simulation.scenario import NOON_FIELDS, NOON_S, SENSOR_FIELDS
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore
from tests.support.hull import add_records, true_level_pct

DAYS = 500
_NEVER_FOULS = Scenario(days=DAYS)
Edit = Callable[[pd.DataFrame, np.ndarray], None]
"""Changes the records in place, given which of them come after the fault."""


@dataclass(frozen=True)
class Case:
    """`day` is when the fault comes; by default a day between 200 and 400 that depends on the seed."""

    edit: Edit | None = None
    lacks: tuple[str, ...] = ()
    day: int | None = None
    scenario: Scenario = _NEVER_FOULS

    @property
    def fouls(self) -> bool:
        return bool(self.scenario.fouling_pct_per_year or self.scenario.idle)


def scaled(field: str, factor: float) -> Edit:
    def edit(records, after):
        records.loc[after, field] *= factor

    return edit


def _more_load(records: pd.DataFrame, extra_kw: pd.Series) -> None:
    factor = 1 + (extra_kw / records["power_kw"]).where(records["stw_kn"] > 5, 0)
    records[["power_kw", "fuel_t_per_day"]] = records[["power_kw", "fuel_t_per_day"]].mul(factor, axis=0)


def shaft_generator(records, after):
    _more_load(records, pd.Series(500.0 * after))


def constant_rpm(records, after):
    """The pitch is eased at full rpm, which wastes more power the slower the ship goes."""
    full_rpm = records["shaft_rpm"].quantile(0.95)
    _more_load(records, after * (0.12 * 9000 * (1.02 - (records["shaft_rpm"] / full_rpm).clip(upper=1) ** 3)))
    records.loc[after & (records["stw_kn"] > 5), "shaft_rpm"] = full_rpm


def meter_fitted(records, after):
    """Power came from fuel until a meter was fitted, which reads 10 % less. From then on only the meter is logged."""
    records.loc[~after, "power_kw"] = np.nan
    records.loc[after, "power_kw"] *= 0.9
    records.loc[after, "fuel_t_per_day"] = np.nan


_FOULING = Scenario(days=DAYS, fouling_pct_per_year=10)
CASES = {
    "Meter +6 %, fuel unchanged": Case(scaled("power_kw", 1.06)),
    "Meter +10 %, no fuel": Case(scaled("power_kw", 1.10), ("fuel",)),
    "Meter +10 %, no fuel, no rpm": Case(scaled("power_kw", 1.10), ("fuel", "shaft_rpm")),
    "Log −3 %, no GPS": Case(scaled("stw_kn", 0.97), ("sog",)),
    "Log −10 % for two weeks": Case(scaled("stw_kn", 0.90), day=DAYS - 14),
    "Shaft generator, 500 kW": Case(shaft_generator),
    "Constant rpm": Case(constant_rpm),
    "Other fuel, no meter": Case(scaled("fuel_t_per_day", 1.08), ("power",)),
    "Fouls, meter −10 %": Case(scaled("power_kw", 0.90), scenario=_FOULING),
    "Fouls, from fuel to meter": Case(meter_fitted, scenario=_FOULING),
    "Fouls, one shaft missing": Case(scaled("power_kw", 0.5), scenario=_FOULING),
    "Fouls gradually": Case(scenario=_FOULING),
    "Jumps after a lay-up": Case(scenario=Scenario(days=DAYS, idle=((DAYS - 75, 45),), idle_fouling_pct_per_month=10)),
}


def add_case(workspace: WorkspaceStore, case: Case, seed: int, *, noon: bool) -> tuple[VesselSnapshot, float]:
    """The ship, and its true added power at the end. Noon reports include power."""
    logged = (*NOON_FIELDS, "power_kw") if noon else SENSOR_FIELDS
    fields = tuple(name for name in logged if not name.startswith((*case.lacks, "torque")))
    scenario = replace(case.scenario, seed=seed, fields=fields, interval_s=NOON_S if noon else 3600)
    simulated = simulate(scenario)
    records, day = simulated.records.copy(), case.day or int(np.random.default_rng(seed).integers(200, 400))
    if case.edit:
        case.edit(records, (records["time"].dt.date >= scenario.date_of(day)).to_numpy())
    workspace.add_vessel(simulated.vessel)
    workspace.add_events(simulated.vessel.name, [Event(scenario.date_of(-2), "dry_dock")])
    add_records(workspace, simulated.vessel.name, records)
    return workspace.ship(simulated.vessel.name), true_level_pct(simulated)
