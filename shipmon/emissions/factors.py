"""What a tonne of each fuel counts for under the EU's rules, from rules/eu_fuels.toml. The UK ETS uses the same."""

from dataclasses import dataclass, replace

from shipmon.emissions.rules import rules
from shipmon.fuels import BIOFUELS, FOSSIL_FUELS, Fuel
from shipmon.vessel import Vessel


@dataclass(frozen=True)
class FuelPart:
    """A pure fuel in one kind of engine. Gases are in tonnes per tonne burnt; `slip` is the share left unburnt."""

    key: str
    mass_share: float
    lcv_mj_per_kg: float
    co2: float
    ch4: float
    n2o: float
    slip: float
    well_to_tank_g_per_mj: float | None
    certified_g_per_mj: float | None = None

    def co2e_t_per_t(self, potential: dict[str, float] | None, *, count_co2: bool = True) -> float:
        """(1 − s)·(C_CO₂ + G_CH₄·C_CH₄ + G_N₂O·C_N₂O) + s·G_CH₄. Without warming potentials G, it is CO₂ alone."""
        ch4, n2o = (potential["ch4"], potential["n2o"]) if potential else (0, 0)
        return (1 - self.slip) * (self.co2 * count_co2 + ch4 * self.ch4 + n2o * self.n2o) + self.slip * ch4


def slip_of(vessel: Vessel, consumer: str) -> float:
    """Methane slip by the engine's type. The rules have no general default, so an unstated type gets the highest."""
    if consumer == "boiler":
        return 0.0
    slips: dict[str, float] = rules("eu_fuels")["methane_slip"]
    engine = gas_engine_of(vessel, consumer)
    return slips[engine] if engine else max(slips.values())


def gas_engine_of(vessel: Vessel, consumer: str) -> str | None:
    return vessel.gas_engine if consumer == "main" else vessel.aux_gas_engine


def parts_of(fuel: Fuel, slip: float) -> list[FuelPart]:
    """The fuel's fossil part and its bio part, as far as it has them. `slip` applies to methane alone."""
    parts = []
    if fuel.bio_share < 1:
        part = _pure(fuel.fossil, 1 - fuel.bio_share, slip)
        standard = FOSSIL_FUELS[fuel.fossil]
        if not fuel.bio and (fuel.co2_t_per_t, fuel.lcv_mj_per_kg) != (standard.co2_t_per_t, standard.lcv_mj_per_kg):
            part = replace(part, co2=fuel.co2_t_per_t, lcv_mj_per_kg=fuel.lcv_mj_per_kg)  # the user's own values
        parts.append(part)
    if fuel.bio:
        parts.append(replace(_pure(fuel.bio, fuel.bio_share, slip), certified_g_per_mj=fuel.certified_g_per_mj))
    return parts


def _pure(key: str, mass_share: float, slip: float) -> FuelPart:
    row, imo = rules("eu_fuels")["fuels"][key], FOSSIL_FUELS.get(key) or BIOFUELS[key]
    lcv_mj_per_kg, co2 = row.get("lcv_mj_per_kg", imo.lcv_mj_per_kg), row.get("co2", imo.co2_t_per_t)
    slip *= row.get("slips", False)
    return FuelPart(key, mass_share, lcv_mj_per_kg, co2, row["ch4"], row["n2o"], slip, row.get("well_to_tank_g_per_mj"))


def ets_t_per_t(fuel: Fuel, slip: float, *, all_gases: bool) -> float:
    """Tonnes of CO₂ equivalent per tonne of fuel. A certified biofuel's CO₂ counts as none."""
    potential = rules("ets")["warming_potential"] if all_gases else None
    return sum(
        part.mass_share * part.co2e_t_per_t(potential, count_co2=part.certified_g_per_mj is None)
        for part in parts_of(fuel, slip)
    )


def well_to_wake_g_per_mj(part: FuelPart) -> float | None:
    """FuelEU's greenhouse gas intensity, or None for a fuel that has no default."""
    well_to_tank = part.well_to_tank_g_per_mj
    if part.certified_g_per_mj is not None:  # The certificate counts the CO₂ of burning as none, so that comes off.
        well_to_tank = part.certified_g_per_mj - 1000 * part.co2 / part.lcv_mj_per_kg
    elif fossil := rules("eu_fuels")["fuels"][part.key].get("uncertified_as"):
        return well_to_wake_g_per_mj(_pure(fossil, 1.0, part.slip))
    if well_to_tank is None:
        return None
    return well_to_tank + 1000 * part.co2e_t_per_t(rules("fueleu")["warming_potential"]) / part.lcv_mj_per_kg
