"""Certificates of biofuels, and fuels with the user's own calorific value and carbon factor."""

from dataclasses import dataclass, replace
from typing import Any

from shipmon.fuels import BIOFUELS, FOSSIL_FUELS, FUELS, OWN_FUELS, Fuel, blends
from shipmon.settings.spec import Group, choice, number, plain

CII_CERTIFIED_LIMIT_G_PER_MJ = 33.0
"""MEPC.1/Circ.905 credits only a biofuel whose life-cycle intensity is at most this."""
_FOSSIL_LABELS = {key: fuel.label for key, fuel in FOSSIL_FUELS.items()}


def _certified(key: str) -> Any:
    return plain(False, f"{BIOFUELS[key].label} is certified", "Only with a proof of sustainability.")


def _intensity(key: str) -> Any:
    label = f"{BIOFUELS[key].label}: certified intensity (g CO₂e/MJ)"
    return number(CII_CERTIFIED_LIMIT_G_PER_MJ, label, -200, 200, "From the proof of sustainability.")


def _name(slot: int) -> Any:
    return plain(f"Own fuel {slot}", f"Own fuel {slot}: name", f"On import, map its column to own fuel {slot}.")


def _lcv(slot: int) -> Any:
    return number(FUELS["hfo"].lcv_mj_per_kg, f"Own fuel {slot}: lower calorific value (MJ/kg)", 5, 125)


def _carbon(slot: int) -> Any:
    return number(FUELS["hfo"].co2_t_per_t, f"Own fuel {slot}: carbon factor (t CO₂/t)", 0, 4)


def _class(slot: int) -> Any:
    return choice("hfo", f"Own fuel {slot}: nearest class", _FOSSIL_LABELS, "Gives its other factors under EU rules.")


@dataclass(frozen=True)
class FuelSettings(Group):
    blend_base: str = choice(
        "hfo", "Fossil part of blends such as B30", {key: _FOSSIL_LABELS[key] for key in ("hfo", "lfo", "mgo")}
    )
    fame_certified: bool = _certified("fame")
    fame_g_per_mj: float = _intensity("fame")
    hvo_certified: bool = _certified("hvo")
    hvo_g_per_mj: float = _intensity("hvo")
    bio_lng_certified: bool = _certified("bio_lng")
    bio_lng_g_per_mj: float = _intensity("bio_lng")
    bio_methanol_certified: bool = _certified("bio_methanol")
    bio_methanol_g_per_mj: float = _intensity("bio_methanol")
    own1_name: str = _name(1)
    own1_lcv_mj_per_kg: float = _lcv(1)
    own1_co2_t_per_t: float = _carbon(1)
    own1_class: str = _class(1)
    own2_name: str = _name(2)
    own2_lcv_mj_per_kg: float = _lcv(2)
    own2_co2_t_per_t: float = _carbon(2)
    own2_class: str = _class(2)
    own3_name: str = _name(3)
    own3_lcv_mj_per_kg: float = _lcv(3)
    own3_co2_t_per_t: float = _carbon(3)
    own3_class: str = _class(3)

    def table(self) -> dict[str, Fuel]:
        """`FUELS` with these settings applied."""
        biofuels = {key: self._biofuel(key) for key in BIOFUELS}
        parts = ("name", "co2_t_per_t", "lcv_mj_per_kg", "class")
        own = {key: Fuel(*(getattr(self, f"{key}_{part}") for part in parts)) for key in OWN_FUELS}
        return FUELS | biofuels | blends(biofuels, self.blend_base) | own

    def _biofuel(self, key: str) -> Fuel:
        """A certified biofuel's carbon factor is its intensity times its calorific value (MEPC.1/Circ.905)."""
        if not getattr(self, f"{key}_certified"):
            return BIOFUELS[key]
        fuel = replace(BIOFUELS[key], certified_g_per_mj=(g_per_mj := getattr(self, f"{key}_g_per_mj")))
        if g_per_mj > CII_CERTIFIED_LIMIT_G_PER_MJ:
            return fuel
        return replace(fuel, co2_t_per_t=max(g_per_mj * fuel.lcv_mj_per_kg / 1000, 0.0))
