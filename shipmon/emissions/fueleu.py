"""FuelEU Maritime, Regulation (EU) 2023/1805, by ship and calendar year. The numbers are in rules/fueleu.toml.

intensity = Σ Eᵢ·Iᵢ / Σ Eᵢ                        Eᵢ is a fuel's energy in scope, Iᵢ its well-to-wake intensity
balance   = (target − intensity) · Σ Eᵢ           below 0 is a deficit
penalty   = deficit / (intensity · 41,000) · 2,400 · (1 + (n − 1)/10)      in the n-th year running with a penalty
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from shipmon.emissions import factors, scope
from shipmon.emissions.exposure import Exposure
from shipmon.emissions.rules import in_force, rules
from shipmon.fuels import BIOFUELS, FUELS, Fuel
from shipmon.periods import Period
from shipmon.settings import FuelEuSettings
from shipmon.vessel import Vessel


@dataclass(frozen=True)
class FuelEuBalance:
    """Without figures, `reason` says why: the ship is outside the rule, or its balance is not known."""

    year: int
    reason: str | None = None
    is_known: bool = True
    energy_mj: float = 0.0
    target_g_per_mj: float | None = None
    intensity_g_per_mj: float | None = None
    balance_t: float | None = None
    penalty_eur: float | None = None
    penalty_years: int = 0  # consecutive years with a penalty, this one included
    biofuel_to_close_t: float | None = None


def target_g_per_mj(year: int) -> float:
    rule = rules("fueleu")
    return rule["reference_g_per_mj"] * (1 - in_force(rule["cut_pct"], year) / 100)


def penalty_eur(balance_t: float, intensity_g_per_mj: float, penalty_years: int = 1) -> float:
    if balance_t >= 0:
        return 0.0
    rule = rules("fueleu")["penalty"]
    vlsfo_t = -1e6 * balance_t / (intensity_g_per_mj * rule["mj_per_t_vlsfo"])
    return vlsfo_t * rule["eur_per_t_vlsfo"] * (1 + rule["rise_per_repeated_year"] * (penalty_years - 1))


@dataclass(frozen=True)
class FuelEuCalculator:
    """`stand_in_share` is for fuel whose ports are unknown, or None if none was given."""

    exposure: Exposure
    vessel: Vessel
    fuels: Mapping[str, Fuel]
    settings: FuelEuSettings
    stand_in_share: float | None

    def balance(self, until: date) -> FuelEuBalance:
        """From new year to that day. Earlier years count as years of penalty if the records show a deficit in them."""
        year, rows = until.year, self.exposure.rows(Period(date(until.year, 1, 1), until))
        if why := scope.outside_fueleu(self.vessel, year):
            return FuelEuBalance(year, why)
        burnt_t, counted_t, reported_t, unplaced_t = (
            self.exposure.tonnes(kind)[rows].sum(axis=0) for kind in ("burnt", "fueleu", "fueleu_reported", "unplaced")
        )
        if not burnt_t.any():
            return FuelEuBalance(year, f"the records of {year} hold no fuel", is_known=False)
        if share := self.stand_in_share:
            # Without ports there are no known half-counted legs, so "cleanest first" cannot choose among this fuel.
            counted_t, reported_t = counted_t + share * unplaced_t, reported_t + share * unplaced_t
        if not counted_t.any():
            if share is None and unplaced_t.any():
                return FuelEuBalance(year, "the ports are not known, and no share in EU scope is set", is_known=False)
            return FuelEuBalance(year, "no fuel was burnt in or on the way to or from an EU port")
        return self._of_fuel(year, counted_t, reported_t)

    def _of_fuel(self, year: int, counted_t: np.ndarray, reported_t: np.ndarray) -> FuelEuBalance:
        rows = []
        for (consumer, key), counted, reported in zip(self.exposure.streams, counted_t, reported_t, strict=True):
            for part in factors.parts_of(self.fuels[key], factors.slip_of(self.vessel, consumer)) if reported else []:
                if (intensity := factors.well_to_wake_g_per_mj(part)) is None:
                    why = f"the rule has no default factors for {FUELS[part.key].label.lower()}"
                    return FuelEuBalance(year, why, is_known=False)
                mj_per_t = 1000 * part.mass_share * part.lcv_mj_per_kg
                rows.append((intensity, counted * mj_per_t, reported * mj_per_t))
        intensities, counted_mj, reported_mj = np.array(sorted(rows)).T
        energy_mj = float(counted_mj.sum())
        if self.settings.allocation == "cleanest_first":
            counted_mj = np.diff(np.minimum(reported_mj.cumsum(), energy_mj), prepend=0)
        intensity, target = float(intensities @ counted_mj) / energy_mj, target_g_per_mj(year)
        balance_t = (target - intensity) * energy_mj / 1e6
        years = 1 + self.balance(date(year - 1, 12, 31)).penalty_years if balance_t < 0 else 0
        penalty, closing_t = penalty_eur(balance_t, intensity, years), self._biofuel_to_close_t(balance_t, intensity)
        return FuelEuBalance(year, None, True, energy_mj, target, intensity, balance_t, penalty, years, closing_t)

    def _biofuel_to_close_t(self, balance_t: float, intensity_g_per_mj: float) -> float | None:
        """The biofuel that would close a deficit, if it replaced the present mix on legs that count in full."""
        biofuel = replace(BIOFUELS[self.settings.biofuel], certified_g_per_mj=self.settings.biofuel_g_per_mj)
        (part,) = factors.parts_of(biofuel, factors.slip_of(self.vessel, "main"))
        gain_g_per_mj = intensity_g_per_mj - (factors.well_to_wake_g_per_mj(part) or 0.0)
        if balance_t >= 0 or gain_g_per_mj <= 0:
            return None
        return -1e6 * balance_t / (gain_g_per_mj * 1000 * part.lcv_mj_per_kg)
