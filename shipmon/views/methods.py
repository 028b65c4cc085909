"""The methods and prices behind the fleet's figures, in a few sentences each."""

from shipmon.formatting import day_text
from shipmon.settings import Prices
from shipmon.settings.prices import PRICED_ITEMS

METHOD = [
    (
        "Fuel, CO₂ and distance",
        "Summed over every record, in port too, with IMO's carbon factor for each fuel. Fuel that is not metered is "
        "estimated from power. Distance is over ground where the ship logs it. Days are in UTC.",
    ),
    (
        "Fouling",
        "A model fitted to the ship's steady records takes out speed, draft, wind, waves, depth and water "
        "temperature. The slow trend in what remains is the hull and propeller. Ranges are 95 % intervals.",
    ),
    (
        "Carbon intensity indicator (CII)",
        "CO₂ per mile and unit of size over a calendar year, against the lines of MEPC.353(78) and the boundaries of "
        "MEPC.354(78), with the corrections of MEPC.355(78) where their data is given. A blend's parts count by their "
        "mass. It is indicative, and not a verified rating.",
    ),
    (
        "Emissions trading (ETS)",
        "Each leg and port stay counts by its ports: for the EU in full inside it and by half to or from it, and for "
        "the UK between and in its own ports. Phase-in, methane, nitrous oxide and ice class go by the year's rules.",
    ),
    (
        "FuelEU Maritime",
        "The well-to-wake intensity of the energy used in EU scope, against the year's target. Banking, borrowing, "
        "wind propulsion and shore power are not counted. A biofuel counts only once it is marked as certified.",
    ),
]


def prices_text(prices: Prices) -> str:
    dated = [
        f"{PRICED_ITEMS[row.item]} at {row.price:,g}{f' from {day_text(row.from_day)}' if row.from_day else ''}"
        for row in prices.schedule
    ]
    instead = f" Where they apply, these stand instead: {'; '.join(dated)}." if dated else ""
    return (
        f"Fuel at {prices.fuel_per_t:,g} {prices.currency} a tonne, EU allowances at {prices.allowance_per_t:,g} and "
        f"UK allowances at {prices.uk_allowance_per_t:,g}.{instead} A cleaning costs {prices.cleaning_cost:,.0f} and "
        f"{prices.off_hire_days:g} days off-hire at {prices.off_hire_cost_per_day:,.0f} a day, unless a ship has its "
        "own figures."
    )
