"""Marine fuels, with IMO's carbon factors and lower calorific values."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Fuel:
    label: str
    co2_t_per_t: float
    lcv_mj_per_kg: float


FUELS: dict[str, Fuel] = {
    "hfo": Fuel("Heavy fuel oil", 3.114, 40.2),
    "lfo": Fuel("Light fuel oil", 3.151, 41.2),
    "mgo": Fuel("Diesel or gas oil", 3.206, 42.7),
    "lng": Fuel("LNG", 2.750, 48.0),
    "propane": Fuel("Propane", 3.000, 46.3),
    "butane": Fuel("Butane", 3.030, 45.7),
    "ethane": Fuel("Ethane", 2.927, 46.4),
    "methanol": Fuel("Methanol", 1.375, 19.9),
    "ethanol": Fuel("Ethanol", 1.913, 26.8),
}

# Trade names. Very-low-sulphur oil is mostly a residual grade, which IMO counts as heavy fuel oil.
FUEL_ALIASES: dict[str, str] = {
    "hsfo": "hfo",
    "vlsfo": "hfo",
    "ifo": "hfo",
    "ulsfo": "lfo",
    "mdo": "mgo",
    "lsmgo": "mgo",
    "diesel": "mgo",
    "gasoil": "mgo",
    "lpg": "propane",
}

REFERENCE_LCV_MJ_PER_KG = 42.7
"""An engine's SFOC is stated for fuel of this calorific value."""
