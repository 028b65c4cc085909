"""A ship's fuel, CO₂ and distance by day."""

from dataclasses import replace

from shipmon.emissions.bookkeeping import USED_FIELDS, Engines, build_ledger
from shipmon.emissions.ledger import Ledger
from shipmon.fields import fuel_field
from shipmon.fuels import FUELS
from shipmon.particulars import complete
from shipmon.quality.adjust import describe
from shipmon.services.steady import adjusted_records
from shipmon.workspace.snapshot import VesselSnapshot


def engines_of(ship: VesselSnapshot) -> Engines:
    filled = complete(ship.vessel).vessel
    assert filled.fuel_type and filled.sfoc_g_per_kwh  # complete() always fills them
    return Engines(filled.fuel_type, ship.vessel.aux_fuel_type or filled.fuel_type, filled.sfoc_g_per_kwh)


def ledger(ship: VesselSnapshot) -> Ledger:
    """From every record, with the user's corrections to sensors. A period kept out of the models still counts."""

    def compute() -> Ledger:
        engines = engines_of(ship)
        built = build_ledger(adjusted_records(ship, USED_FIELDS), engines)
        return replace(built, assumptions=tuple(_assumptions(ship, engines, built)))

    return ship.cached("ledger", compute)


def _assumptions(ship: VesselSnapshot, engines: Engines, built: Ledger) -> list[str]:
    found = [
        f"Adjusted by a user: {describe(adjustment)}."
        for adjustment in ship.adjustments
        if adjustment.kind != "exclude" and adjustment.field in USED_FIELDS
    ]
    for engine, auxiliary, stated, fuel in (
        ("main", False, ship.vessel.fuel_type, engines.main_fuel),
        ("aux", True, ship.vessel.aux_fuel_type, engines.aux_fuel),
    ):
        if (
            not stated
            and f"{engine}_t:{fuel}" in built.columns
            and fuel_field(fuel, auxiliary=auxiliary) not in ship.fields
        ):
            which = "auxiliary" if auxiliary else "main engine"
            found.append(f"The type of {which} fuel is not stated, and is taken to be: {FUELS[fuel].label}.")
    if built.column("estimated_t").any():
        source = "as stated" if ship.vessel.sfoc_g_per_kwh else "a typical figure, as none is stated"
        found.append(f"Fuel that is not metered is estimated from power at {engines.sfoc_g_per_kwh:g} g/kWh, {source}.")
    return found
