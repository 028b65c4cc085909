"""Allowances due under the EU's and the UK's emissions trading systems (ETS). The numbers are in rules/ets.toml.

allowances = Σ over legs and stays [share · Σ over fuels (tonnes · factor)] · ice factor · phase-in
"""

from collections.abc import Mapping

import numpy as np

from shipmon.emissions import factors, scope
from shipmon.emissions.exposure import Exposure, years_of
from shipmon.emissions.rules import in_force, rules
from shipmon.fuels import Fuel
from shipmon.settings import Prices
from shipmon.vessel import Vessel


def phase_in(year: int) -> float:
    """The share of a year's emissions in EU scope for which allowances are due."""
    return in_force(rules("ets")["eu"]["phase_in"], year, 0.0)


def stand_in_share(vessel: Vessel, prices: Prices) -> float | None:
    """The EU's share of fuel whose ports are unknown. The fleet's default of 0 means that none was given."""
    pct = (prices.eu_share_pct or None) if vessel.eu_share_pct is None else vessel.eu_share_pct
    return None if pct is None else pct / 100


def applies(vessel: Vessel, days: np.ndarray) -> np.ndarray:
    """For each day, whether the ship is one that the schemes cover."""
    years, year_of_day = np.unique(years_of(days), return_inverse=True)
    return np.array([scope.outside_ets(vessel, year) is None for year in years.tolist()], dtype=bool)[year_of_day]


def allowances_t(
    exposure: Exposure, vessel: Vessel, prices: Prices, fuels: Mapping[str, Fuel]
) -> tuple[np.ndarray, np.ndarray]:
    """The EU's and the UK's allowances, each with a row for each day and a column for each stream."""
    rule, years = rules("ets"), years_of(exposure.days)
    eu_t = exposure.tonnes("eu") + exposure.tonnes("unplaced") * (stand_in_share(vessel, prices) or 0.0)
    uk_t = exposure.tonnes("uk") * (exposure.days >= np.datetime64(rule["uk"]["from_day"]))[:, None]
    burnt = [(fuels[fuel], factors.slip_of(vessel, consumer)) for consumer, fuel in exposure.streams]
    co2_only, all_gases = (
        np.array([factors.ets_t_per_t(fuel, slip, all_gases=counted) for fuel, slip in burnt])
        for counted in (False, True)
    )
    for year in np.unique(years).tolist():
        rows = years == year
        has_ice_class = vessel.ice_class in rule["eu"]["ice_classes"] and year <= rule["eu"]["ice_until_year"]
        gases = all_gases if year >= rule["eu"]["all_gases_from_year"] else co2_only
        eu_t[rows] *= gases * phase_in(year) * (rule["eu"]["ice_factor"] if has_ice_class else 1.0)
    covered = applies(vessel, exposure.days)[:, None]
    return eu_t * covered, uk_t * all_gases * covered
