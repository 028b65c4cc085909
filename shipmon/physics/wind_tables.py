"""ITTC's wind-tunnel coefficients, which a vessel may name in place of Fujiwara's regression."""

import numpy as np
from numpy.typing import ArrayLike

from shipmon.errors import ShipmonError
from shipmon.physics.basics import Array, off_bow_deg
from shipmon.physics.coefficients import read_rows

WIND_TABLES: dict[str, str] = {
    "tanker_conventional_laden": "Tanker, conventional bow, laden",
    "tanker_conventional_ballast": "Tanker, conventional bow, ballast",
    "tanker_cylindrical_ballast": "Tanker, cylindrical bow, ballast",
    "container_laden_containers": "Container ship, laden, with deck containers",
    "container_laden_empty_lashing": "Container ship, laden, empty deck with lashing bridges",
    "container_ballast_empty_lashing": "Container ship, ballast, empty deck with lashing bridges",
    "container_ballast_empty": "Container ship, ballast, empty deck",
    "lng_prismatic_integrated": "LNG carrier, prismatic tanks, integrated deck",
    "lng_prismatic_extended": "LNG carrier, prismatic tanks, extended deck",
    "lng_spherical": "LNG carrier, spherical tanks",
    "car_carrier": "Car carrier",
    "cruise_ferry": "Cruise ship or ferry",
    "general_cargo": "General cargo ship",
    "handysize_bulk_heavy_ballast": "Handysize bulk carrier, heavy ballast",
    "handysize_bulk_ballast": "Handysize bulk carrier, ballast",
    "handysize_bulk_heavy_ballast_cranes": "Handysize bulk carrier with cranes, heavy ballast",
    "handysize_bulk_ballast_cranes": "Handysize bulk carrier with cranes, ballast",
    "multipurpose_partial_containers": "Multipurpose ship, some deck containers",
    "multipurpose_containers": "Multipurpose ship, with deck containers",
}


def check_wind_table(name: str | None) -> None:
    """Refuse a `wind_table` that is not one of ITTC's sets."""
    if name is not None and name not in WIND_TABLES:
        raise ShipmonError(
            f"wind_table is '{name}', which is not an ITTC set. Leave it out to use Fujiwara's formula, "
            f"or choose one of {', '.join(WIND_TABLES)}."
        )


def coefficient(angle_deg: ArrayLike, name: str) -> Array:
    """C_AA for relative wind from this angle, interpolated linearly in one of ITTC's sets; positive is drag."""
    check_wind_table(name)
    rows = [row for row in read_rows("ittc-wind-coefficients") if row["dataset"] == name]
    return np.interp(
        off_bow_deg(angle_deg), [float(row["psi_deg"]) for row in rows], [float(row["caa"]) for row in rows]
    )
