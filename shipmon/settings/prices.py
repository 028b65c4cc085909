"""What things cost. A change here never causes a model to be refitted."""

from dataclasses import dataclass
from datetime import date

from shipmon.errors import ShipmonError
from shipmon.fuels import FUELS
from shipmon.settings.spec import Group, choice, day, number, plain, rows

PRICED_ITEMS = {
    "any_fuel": "Any fuel with no price of its own",
    "eu_allowance": "EU allowance",
    "uk_allowance": "UK allowance",
    **{key: fuel.label for key, fuel in FUELS.items()},
}


@dataclass(frozen=True)
class DatedPrice(Group):
    """Holds from `from_day`, or from the start, until the item's next price."""

    item: str = choice("any_fuel", "Price of", PRICED_ITEMS)
    from_day: date | None = day("From")  # noqa: RUF009
    price: float = number(0.0, "Price per tonne", 0, 1e9)


@dataclass(frozen=True)
class Prices(Group):
    currency: str = plain("USD", "Currency", "A label only: nothing is converted.")
    fuel_per_t: float = number(600.0, "Fuel price per tonne", 0, 1e9)
    allowance_per_t: float = number(80.0, "EU allowance price per tonne of CO₂", 0, 1e9)
    uk_allowance_per_t: float = number(65.0, "UK allowance price per tonne of CO₂", 0, 1e9, "In the currency above.")
    eu_share_pct: float = number(
        0.0,
        "Emissions in EU scope where ports are unknown (%)",
        0,
        100,
        "Voyages inside the EU count in full, those to or from it by half. 0 means not known: for a ship that never "
        "calls there, put 0 in its particulars.",
    )
    cleaning_cost: float = number(25_000.0, "Cost of a hull cleaning", 0, 1e12)
    inspection_cost: float = number(5_000.0, "Cost of a diver's inspection", 0, 1e12)
    off_hire_days: float = number(0.5, "Off-hire for a cleaning (days)", 0, 60)
    off_hire_cost_per_day: float = number(20_000.0, "Cost of a day off-hire", 0, 1e12)
    recovery_pct: float = number(80.0, "Added power that a cleaning removes (%)", 1, 100)
    payback_target_days: int = number(120, "Clean when it pays back within (days)", 7, 730)
    schedule: tuple[DatedPrice, ...] = rows(
        DatedPrice, "Prices by fuel type and date", "Where a row applies, it replaces the single price above."
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if len({(row.item, row.from_day) for row in self.schedule}) < len(self.schedule):
            raise ShipmonError("Two prices are for the same item from the same day. Keep one of them.")
