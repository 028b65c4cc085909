"""Marine fuels, with IMO's carbon factors and lower calorific values (LCV).

`FUELS` holds the defaults. A workspace's own fuels and certificates are laid over them by `FuelSettings.table`.
"""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Fuel:
    """A share `bio_share` of its mass is the biofuel `bio`, and the rest is the fossil fuel `fossil`.

    For a pure biofuel, `fossil` is the fuel that it counts as until it is certified (MEPC.1/Circ.905).
    """

    label: str
    co2_t_per_t: float
    lcv_mj_per_kg: float
    fossil: str
    bio: str | None = None
    bio_share: float = 0.0
    certified_g_per_mj: float | None = None
    """The life-cycle intensity on the proof of sustainability of its bio part, if there is one."""


FOSSIL_FUELS: dict[str, Fuel] = {
    key: Fuel(label, co2_t_per_t, lcv_mj_per_kg, key)
    for key, label, co2_t_per_t, lcv_mj_per_kg in [
        ("hfo", "Heavy fuel oil", 3.114, 40.2),
        ("lfo", "Light fuel oil", 3.151, 41.2),
        ("mgo", "Diesel or gas oil", 3.206, 42.7),
        ("lng", "LNG", 2.750, 48.0),
        ("propane", "Propane", 3.000, 46.3),
        ("butane", "Butane", 3.030, 45.7),
        ("ethane", "Ethane", 2.927, 46.4),
        ("methanol", "Methanol", 1.375, 19.9),
        ("ethanol", "Ethanol", 1.913, 26.8),
    ]
}

# IMO gives no calorific values for biofuels; these are the EU's defaults.
BIOFUELS: dict[str, Fuel] = {
    key: Fuel(label, FOSSIL_FUELS[fossil].co2_t_per_t, lcv_mj_per_kg, fossil, key, 1.0)
    for key, label, lcv_mj_per_kg, fossil in [
        ("fame", "FAME biodiesel", 37.0, "mgo"),
        ("hvo", "HVO renewable diesel", 44.0, "mgo"),
        ("bio_lng", "Bio-LNG", 50.0, "lng"),
        ("bio_methanol", "Bio-methanol", 20.0, "methanol"),
    ]
}


def blends(biofuels: Mapping[str, Fuel], fossil: str = "hfo") -> dict[str, Fuel]:
    """The traded blends of FAME in a fossil fuel, each part counted by its mass, and biofuel of no stated kind."""
    fame, base = biofuels["fame"], FOSSIL_FUELS[fossil]

    def blend(label: str, share: float) -> Fuel:
        co2_t_per_t = share * fame.co2_t_per_t + (1 - share) * base.co2_t_per_t
        lcv_mj_per_kg = share * fame.lcv_mj_per_kg + (1 - share) * base.lcv_mj_per_kg
        return Fuel(label, co2_t_per_t, lcv_mj_per_kg, fossil, "fame", share, fame.certified_g_per_mj)

    traded = {f"b{pct}": blend(f"B{pct} blend", pct / 100) for pct in (10, 20, 24, 30, 50)}
    return traded | {"biofuel": blend("Biofuel, taken as FAME", 1.0)}


NAMED_FUELS: dict[str, Fuel] = FOSSIL_FUELS | BIOFUELS | blends(BIOFUELS)
"""The fuels that a header or a vessel file can name."""

OWN_FUELS = ("own1", "own2", "own3")
"""Fuels whose name, calorific value and carbon factor the user gives in the settings."""

UNKNOWN_FUEL = "unknown"
"""Counted as heavy fuel oil, with a warning wherever its CO₂ shows."""

FUELS: dict[str, Fuel] = NAMED_FUELS | {
    key: Fuel(label, FOSSIL_FUELS["hfo"].co2_t_per_t, FOSSIL_FUELS["hfo"].lcv_mj_per_kg, "hfo")
    for key, label in [*((key, f"Own fuel {key[-1]}") for key in OWN_FUELS), (UNKNOWN_FUEL, "Fuel of unknown type")]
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
    "b100": "fame",
    "biodiesel": "fame",
}

REFERENCE_LCV_MJ_PER_KG = 42.7
"""An engine's SFOC is stated for fuel of this calorific value."""
