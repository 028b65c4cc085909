"""Allowances due under the EU Emissions Trading System. Methane and nitrous oxide, due from 2026, are not counted."""

from shipmon.vessel import Vessel

LEAST_GT = 5_000
_PHASE_IN = {2024: 0.4, 2025: 0.7}


def phase_in(year: int) -> float:
    """The share of a year's emissions in scope for which allowances are due."""
    return _PHASE_IN.get(year, 1.0 if year > max(_PHASE_IN) else 0.0)


def covers(vessel: Vessel) -> bool:
    """Whether the system applies. A ship of unknown tonnage is taken to be large enough."""
    return vessel.gt is None or vessel.gt >= LEAST_GT


def allowances_t(vessel: Vessel, year: int, co2_t: float, eu_share_pct: float) -> float:
    return co2_t * eu_share_pct / 100 * phase_in(year) if covers(vessel) else 0.0
