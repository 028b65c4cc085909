"""A ship's fuel, CO₂, distance and hours, by interval and by day."""

from collections.abc import Iterator
from dataclasses import replace

from shipmon.arrays import US_PER_DAY
from shipmon.emissions.amounts import Engines
from shipmon.emissions.bookkeeping import USED_FIELDS, build_amounts, joined, within
from shipmon.emissions.ledger import Amounts, Ledger
from shipmon.fields import HOURS_FIELDS, fuel_field
from shipmon.fuels import OWN_FUELS
from shipmon.particulars import complete
from shipmon.quality.adjust import adjust, describe
from shipmon.services.record_periods import RecordPeriod, cached_by_period, record_periods
from shipmon.settings.fuels import FuelSettings
from shipmon.vessel import Vessel
from shipmon.workspace.snapshot import VesselSnapshot

USES = ("fuels",)
_MARGIN_US = 2 * US_PER_DAY  # longer than any record that states no hours stands for


def engines_of(vessel: Vessel, fuels: FuelSettings) -> Engines:
    filled = complete(vessel).vessel
    assert filled.fuel_type and filled.sfoc_g_per_kwh  # complete() always fills them
    return Engines(
        filled.fuel_type,
        vessel.aux_fuel_type or filled.fuel_type,
        filled.sfoc_g_per_kwh,
        vessel.mcr_kw,
        vessel.design_speed_kn,
        fuels.table(),
        None if vessel.mcr_kw else filled.mcr_kw,
    )


def amounts(ship: VesselSnapshot) -> Amounts:
    """From every record, with the user's corrections to sensors. A period kept out of the models still counts."""

    def by_period(span: RecordPeriod, periods: list[RecordPeriod]) -> Iterator[Amounts]:
        engines = engines_of(ship.vessel, ship.settings.fuels)
        records = adjust(span.records(ship, USED_FIELDS), ship.adjustments)
        for period in periods:
            around = RecordPeriod(period.start_us - _MARGIN_US, period.end_us + _MARGIN_US)
            yield within(build_amounts(records.iloc[around.rows(records)], engines), period.start_us, period.end_us)

    def compute() -> Amounts:
        engines = engines_of(ship.vessel, ship.settings.fuels)
        # A report may state weeks of hours, and so reach further into another period than its margin does.
        if not ship.imports or len(record_periods(ship)) == 1 or ship.fields.intersection(HOURS_FIELDS):
            built = build_amounts(adjust(ship.records(USED_FIELDS), ship.adjustments), engines)
        else:
            built = joined(cached_by_period(ship, "amounts", by_period, USES), engines.fuels)
        assumptions = tuple(_assumptions(ship, engines, built.intervals))
        return replace(built, intervals=replace(built.intervals, assumptions=assumptions))

    return ship.cached("amounts", compute, uses=USES)


def ledger(ship: VesselSnapshot) -> Ledger:
    return ship.cached("ledger", lambda: amounts(ship).ledger(), uses=USES)


def _assumptions(ship: VesselSnapshot, engines: Engines, built: Ledger) -> list[str]:
    found = [
        f"Adjusted by a user: {describe(adjustment)}."
        for adjustment in ship.adjustments
        if adjustment.kind != "exclude" and adjustment.field in USED_FIELDS
    ]
    for engine, auxiliary, stated, key in (
        ("main", False, ship.vessel.fuel_type, engines.main_fuel),
        ("aux", True, ship.vessel.aux_fuel_type, engines.aux_fuel),
    ):
        if (
            not stated
            and f"{engine}_t:{key}" in built.columns
            and fuel_field(key, auxiliary=auxiliary) not in ship.fields
        ):
            which = "auxiliary" if auxiliary else "main engine"
            found.append(f"The type of {which} fuel is not stated, and is taken to be: {engines.fuels[key].label}.")
    for key, fuel in built.fuels.items():
        factors = f"{fuel.co2_t_per_t:.3f} t CO₂/t"
        if key in OWN_FUELS:
            found.append(f"{fuel.label} counts at {factors} and {fuel.lcv_mj_per_kg:g} MJ/kg, as in the settings.")
        elif fuel.bio and fuel.certified_g_per_mj is None:
            found.append(f"{fuel.label} has no certificate in the settings, so it counts as fossil fuel: {factors}.")
        elif fuel.bio:
            found.append(f"{fuel.label} counts at {factors}, its bio part by mass at {fuel.certified_g_per_mj:g} g/MJ.")
    if built.column("estimated_t").any():
        source = "as stated" if ship.vessel.sfoc_g_per_kwh else "a typical figure, as none is stated"
        found.append(f"Fuel that is not metered is estimated from power at {engines.sfoc_g_per_kwh:g} g/kWh, {source}.")
    return found
