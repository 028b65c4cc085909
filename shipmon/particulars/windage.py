"""Missing geometry above water, at the design draft.

The frontal area follows Kitamura et al. (2017). The rest is our own rough model of three boxes: the hull,
a deckhouse that makes up the rest of the frontal area, and whatever the ship's type carries on deck.
"""

from dataclasses import dataclass

from shipmon.particulars.builder import ParticularsBuilder

_FRONTAL_OVER_BEAM_SQUARED = (0.25, 1.5)  # the regressions run wild for unusual proportions
_MAST_M = 5.0  # a judgement


@dataclass(frozen=True)
class Profile:
    """Freeboard and deckhouse width over beam; lengths and positions over Loa; deck load over deckhouse height."""

    kitamura_class: str
    freeboard: float
    load_height: float
    house_width: float = 0.65
    house_length: float = 0.09
    house_forward: float = -0.38
    load_length: float = 0.7
    load_forward: float = 0.05


_FULL_WIDTH = {"house_width": 1.0, "house_length": 0.8, "house_forward": -0.02}
# Chosen so that Fujiwara's regression comes near ITTC's wind-tunnel sets; judgements for the types that have none.
_PROFILES = {
    "tanker": Profile("tanker", 0.14, 0.04),
    "combination_carrier": Profile("bulk", 0.17, 0.08),
    "bulk_carrier": Profile("bulk", 0.18, 0.06, house_width=0.75, house_length=0.08, house_forward=-0.35),
    "container": Profile("container", 0.26, 0.35, house_width=0.95, house_length=0.05, house_forward=-0.22),
    "gas_carrier": Profile("lng", 0.28, 0.08, house_width=0.8),
    "lng_carrier": Profile("lng", 0.32, 0.3, house_width=0.8),
    "general_cargo": Profile("other", 0.18, 0.3, house_width=0.85),
    "refrigerated_cargo": Profile("other", 0.22, 0.25, house_width=0.85),
    "vehicle_carrier": Profile("other", 0.7, 0.0, **_FULL_WIDTH),
    "roro": Profile("other", 0.5, 0.2, house_width=1.0, house_length=0.2, house_forward=-0.25),
    "roro_passenger": Profile("passenger", 0.35, 0.0, **_FULL_WIDTH),
    "high_speed_craft": Profile("passenger", 0.3, 0.0, **_FULL_WIDTH),
    "passenger": Profile("passenger", 0.4, 0.0, **_FULL_WIDTH),
    "other": Profile("other", 0.2, 0.15, house_width=0.85),
}


def kitamura_frontal_area_m2(ship_class: str, loa_m: float, beam_m: float) -> float:
    """The frontal area above water at full load, by the regressions of Kitamura et al. (2017)."""
    return {
        "tanker": loa_m**2 * (2.094e-2 - 3.303e-5 * loa_m),
        # For small bulk carriers the full-load regression exceeds the ballast one, which cannot be.
        "bulk": min(26.06 * beam_m - 2.447 * loa_m + 218.3, 17.92 * beam_m + 1.140 * loa_m - 75.15),
        "lng": beam_m * (1.018 * beam_m - 5.437e-2 * loa_m + 4.203),
        "container": beam_m * (8.992e-2 * loa_m + 8.500),
        "passenger": beam_m**2 * (-2.765e-2 * beam_m + 5.182e-3 * loa_m + 0.8259),
        "other": beam_m * (0.5127 * beam_m + 8.065e-2 * loa_m - 0.6399),
    }[ship_class]


def estimate_windage(builder: ParticularsBuilder) -> None:
    """Fill the areas and heights that Fujiwara's regression needs, and the anemometer's height."""
    profile = _PROFILES[builder.stated.type or "other"]
    loa_m, beam_m = builder.values["loa_m"], builder.values["beam_m"]
    least, most = (share * beam_m**2 for share in _FRONTAL_OVER_BEAM_SQUARED)
    regression = min(max(kitamura_frontal_area_m2(profile.kitamura_class, loa_m, beam_m), least), most)
    frontal_m2 = builder.fill("frontal_area_m2", regression, "from type, length and beam (Kitamura et al. 2017)")

    freeboard_m = min(profile.freeboard * beam_m, 0.8 * frontal_m2 / beam_m)
    house_m = (frontal_m2 / beam_m - freeboard_m) / profile.house_width
    load_m = profile.load_height * house_m
    hull_m2 = loa_m * freeboard_m
    house_m2, load_m2 = profile.house_length * loa_m * house_m, profile.load_length * loa_m * load_m
    side_m2 = hull_m2 + house_m2 + load_m2
    forward_m = loa_m * (house_m2 * profile.house_forward + load_m2 * profile.load_forward) / side_m2
    height_m = freeboard_m + (house_m2 * house_m + load_m2 * load_m - hull_m2 * freeboard_m) / (2 * side_m2)

    how = "with our own box model of hull, deckhouse and deck load"
    lateral_m2 = builder.fill("lateral_area_m2", side_m2, how, low=builder.stated.superstructure_area_m2)
    builder.fill("superstructure_area_m2", lateral_m2 * (1 - hull_m2 / side_m2), how, high=lateral_m2)
    builder.fill("lateral_centroid_forward_m", forward_m, how)
    builder.fill("lateral_centroid_height_m", height_m, how)
    bridge_m = builder.fill("bridge_height_m", freeboard_m + house_m, how)
    builder.fill("anemometer_height_m", bridge_m + _MAST_M, f"as {_MAST_M:g} m above the superstructure")
