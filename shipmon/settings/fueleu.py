"""How the FuelEU balance is worked out and shown."""

from dataclasses import dataclass

from shipmon.fuels import BIOFUELS
from shipmon.settings.spec import Group, choice, number

ALLOCATIONS = {"in_proportion": "In proportion", "cleanest_first": "Cleanest first"}


@dataclass(frozen=True)
class FuelEuSettings(Group):
    allocation: str = choice(
        "in_proportion",
        "Fuel counted on legs that count by half",
        ALLOCATIONS,
        "Half of each fuel, or the cleanest fuel until half of the energy is reached.",
    )
    biofuel: str = choice("fame", "Biofuel to close a deficit", {key: fuel.label for key, fuel in BIOFUELS.items()})
    biofuel_g_per_mj: float = number(
        14.9, "Its certified intensity (g CO₂e/MJ)", -200, 200, "14.9 is the default for FAME from used cooking oil."
    )
