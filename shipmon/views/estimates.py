"""The design estimates in words, tables and JSON."""

from typing import Any

import pandas as pd

from shipmon.estimators.engine import EngineEstimate, Network
from shipmon.estimators.submarine import SLENDERNESS, SubmarineEstimate
from shipmon.models.wave_methods import WAVE_METHODS
from shipmon.services.estimates import BulkEstimate, ContainerEstimate, WaveEstimate
from shipmon.vessel import Vessel
from shipmon.views.tables import Column, Table

SUBMARINE_METHOD = [
    "Saghi, Parunov and Mikulić (2022): fits to CFD runs, with Equations 17 and 18 corrected.",
    f"The hull is a cylinder of {SLENDERNESS} diameters with a hemisphere at each end, deep in sea water.",
    "Appendages add to the force. Power is force times speed, before any propulsion loss.",
]


def estimate_payload(result: EngineEstimate | WaveEstimate, vessel: Vessel) -> dict[str, Any]:
    return {**vars(result), "simulated": vessel.simulated}


def engine_sentence(result: EngineEstimate) -> str:
    if not (result.mcr_kw and result.fuel_t_per_day):
        return "The model has no full estimate for such a ship."
    return (
        f"Such a ship has an engine of about {round(result.mcr_kw, -1):,.0f} kW, burns "
        f"{result.fuel_t_per_day:.0f} t of heavy fuel oil a day and emits {result.co2_t_per_day:.0f} t of CO₂."
    )


def engine_figures(result: EngineEstimate) -> list[tuple[str, str, str]]:
    """Each figure's name, value and note."""
    return [
        ("Engine power", f"{result.mcr_kw:,.0f} kW", f"± {result.mcr_rmse_kw:,.0f} kW"),
        ("Fuel", f"{result.fuel_t_per_day:.1f} t/day", f"± {result.fuel_rmse_t_per_day:.1f} t/day"),
        ("CO₂", f"{result.co2_t_per_day:.1f} t/day", f"± {result.co2_rmse_t_per_day:.1f} t/day"),
        (
            "CO₂ at full power",
            f"{result.co2_from_sfoc_t_per_day:.1f} t/day",
            f"{result.fuel_from_sfoc_t_per_day:.1f} t of fuel at {result.sfoc_g_per_kwh:g} g/kWh",
        ),
    ]


def engine_method(network: Network) -> list[str]:
    return [
        "Cepowski and Chorab (2021): linear networks fitted to ships of 2015 to 2021 that burn heavy fuel oil.",
        f"For this type they cover {network.capacity_range} and {network.speed_range}.",
        "± is the published RMS error over all the paper's ships of the type, whatever their size.",
    ]


def fleet_engines_table(ships: pd.DataFrame, network: Network) -> Table:
    columns = [
        Column("Vessel"),
        Column(network.capacity_range.label, network.capacity_range.unit, 0),
        Column("Design speed", "kn", 1),
        Column("Stated engine power", "kW", 0),
        Column("Estimate at its own speed", "kW", 0),
    ]
    return Table("fleet engines", columns, ships.to_numpy().tolist())


def waves_sentence(result: WaveEstimate) -> str:
    return (
        f"At {result.speed_kn:g} kn, head seas of {result.sea.height_m:g} m and {result.sea.peak_period_s:g} s add "
        f"about {result.mean_newton / 1000:,.0f} kN by {WAVE_METHODS[result.model].label}'s network."
    )


def waves_figures(result: WaveEstimate) -> dict[str, str]:
    """The mean resistance by the network and by each formula."""
    means = {result.model: result.mean_newton, **result.formulas_newton}
    return {WAVE_METHODS[method].label: f"{newton / 1000:,.1f} kN" for method, newton in means.items()}


def waves_method(result: WaveEstimate) -> list[str]:
    source = (
        f"Martić, Degiuli and Grlj (2023), class {result.size_class}, with two corrections to the printed form."
        if isinstance(result, ContainerEstimate)
        else "Cepowski's network, with three corrections to the printed form. It takes no draft or block coefficient."
    )
    return [source, *result.assumptions]


def curves_frame(result: WaveEstimate) -> pd.DataFrame:
    titles = {"omega_rad_s": "Wave frequency (rad/s)", "wavelength_over_lpp": "Wavelength over ship length"}
    return result.curves.round(4).rename(columns=titles | {key: each.label for key, each in WAVE_METHODS.items()})


def route_sentence(result: BulkEstimate) -> str:
    return (
        f"The route index (North Atlantic, 3 m waves) is {result.route_index_newton / 1000:.1f} kN. "
        f"It is least at a waterplane coefficient of {result.best_waterplane_coefficient:.2f}."
    )


def route_table(result: BulkEstimate) -> Table:
    columns = [Column("Mean period", "s", 0), Column("Share", "%", 1), Column("Resistance", "kN", 1)]
    return Table("route index", columns, (result.route.to_numpy() * [1, 100, 1e-3]).tolist())


def submarine_sentence(*results: SubmarineEstimate) -> str:
    parts = [
        f"{result.resistance_newton:,.0f} N and {result.power_kw:,.2f} kW {result.direction} at {result.speed_ms:g} m/s"
        for result in results
    ]
    return f"The bare hull takes {', and '.join(parts)}."


def submarine_payload(result: SubmarineEstimate, every: list[SubmarineEstimate]) -> dict[str, Any]:
    return {**vars(result), "equations": _equations(every)}


def submarine_table(every: list[SubmarineEstimate]) -> Table:
    columns = [
        Column("Equation", digits=0),
        Column("Coefficient", digits=4),
        Column("Force", "N", 0),
        Column("Power", "kW", 3),
        Column("Paper's error", "%", 0),
    ]
    return Table(f"submarine {every[0].direction}", columns, _equations(every).to_numpy().tolist())


def _equations(every: list[SubmarineEstimate]) -> pd.DataFrame:
    return pd.DataFrame(every)[["equation", "coefficient", "resistance_newton", "power_kw", "error_pct"]]
