"""What things cost. A change here never causes a model to be refitted."""

from dataclasses import dataclass

from shipmon.settings.spec import Group, number, plain


@dataclass(frozen=True)
class Prices(Group):
    currency: str = plain("USD", "Currency", "A label only: nothing is converted.")
    fuel_per_t: float = number(600.0, "Fuel price per tonne", 0, 1e9)
    allowance_per_t: float = number(80.0, "EU allowance price per tonne of CO₂", 0, 1e9)
    eu_share_pct: float = number(
        0.0, "Emissions in EU scope (%)", 0, 100, "Voyages inside the EU count in full, those to or from it by half."
    )
    cleaning_cost: float = number(25_000.0, "Cost of a hull cleaning", 0, 1e12)
    inspection_cost: float = number(5_000.0, "Cost of a diver's inspection", 0, 1e12)
    off_hire_days: float = number(0.5, "Off-hire for a cleaning (days)", 0, 60)
    off_hire_cost_per_day: float = number(20_000.0, "Cost of a day off-hire", 0, 1e12)
    recovery_pct: float = number(80.0, "Added power that a cleaning removes (%)", 1, 100)
    payback_target_days: int = number(120, "Clean when it pays back within (days)", 7, 730)
