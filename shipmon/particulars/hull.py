"""Missing main dimensions and hull form."""

import math
from dataclasses import dataclass

from shipmon.constants import MS_PER_KN
from shipmon.particulars.builder import ParticularsBuilder
from shipmon.physics.basics import SEA_WATER_KG_M3, froude_number

# Round figures for merchant ships; judgements.
_LPP_OVER_LOA = 0.96
_DEADWEIGHT_T_PER_TEU = 12.0
_BY_PROPORTION = "from the usual proportions of the ship's type"


@dataclass(frozen=True)
class Proportions:
    """Round figures for a ship type, by judgement.

    `deadweight_over_displacement` is None for types that carry volume, whose deadweight says little of their size.
    """

    length_over_beam: float
    beam_over_draft: float
    block_coefficient: float
    waterline_like: str
    deadweight_over_displacement: float | None = None


_PROPORTIONS = {
    "bulk_carrier": Proportions(6.1, 2.6, 0.84, "bulk_carrier", 0.85),
    "combination_carrier": Proportions(6.1, 2.6, 0.83, "bulk_carrier", 0.84),
    "tanker": Proportions(5.6, 2.8, 0.81, "tanker", 0.85),
    "container": Proportions(6.8, 3.0, 0.66, "container", 0.75),
    "gas_carrier": Proportions(5.9, 3.0, 0.75, "gas", 0.73),
    "lng_carrier": Proportions(6.2, 3.8, 0.75, "gas", 0.72),
    "general_cargo": Proportions(6.2, 2.6, 0.76, "general_cargo", 0.73),
    "refrigerated_cargo": Proportions(6.3, 2.6, 0.60, "general_cargo", 0.62),
    "vehicle_carrier": Proportions(5.9, 3.5, 0.58, "roro"),
    "roro": Proportions(6.8, 3.7, 0.62, "roro"),
    "roro_passenger": Proportions(6.3, 4.3, 0.60, "roro"),
    "high_speed_craft": Proportions(5.5, 5.0, 0.45, "roro"),
    "passenger": Proportions(7.5, 4.4, 0.68, "roro"),
    "other": Proportions(6.0, 2.9, 0.75, "general_cargo"),
}

# Kim, Esmailian and Steen (2022): (a, b) in length / Lpp = a + b · CB, for the entrance and for the run.
_WATERLINE = {
    "tanker": ((0.8158, -0.7833), (0.7821, -0.6875)),
    "gas": ((0.5828, -0.4258), (0.8244, -0.8447)),
    "bulk_carrier": ((0.5814, -0.4904), (1.081, -1.04)),
    "general_cargo": ((1.049, -1.061), (0.6952, -0.6722)),
    "container": ((0.787, -0.7414), (-0.6726, 1.247)),
    "roro": ((0.7583, -0.655), (-1.28, 2.731)),
}
_SHORTEST_END, _LONGEST_END = 0.05, 0.6  # of Lpp; the regressions go negative for very fine hulls
_BOW_OVER_ENTRANCE = (1 - math.sqrt(0.05)) / (1 - math.sqrt(0.01))  # where a parabola is at 95 % and at 99 % of beam


def estimate_dimensions(builder: ParticularsBuilder, typical_draft_m: float | None) -> bool:
    """Fill lengths, beam, draft and block coefficient. False if what is stated gives no size, or no possible one."""
    stated = builder.stated
    usual = _PROPORTIONS[stated.type or "other"]
    if typical_draft_m is not None and typical_draft_m > 0:
        widest = stated.beam_m or stated.lpp_m or stated.loa_m
        builder.fill("design_draft_m", typical_draft_m, "from the drafts in the log", high=widest)
    if (size := _length(builder, usual)) is None:
        return False
    draft_m = builder.values["design_draft_m"]
    shortest_m = max(value or 0 for value in (stated.beam_m, draft_m, stated.entrance_length_m, stated.run_length_m))
    if shortest_m > (stated.lpp_m or stated.loa_m or math.inf):
        return False
    lpp_m = builder.fill("lpp_m", *size, low=shortest_m, high=stated.loa_m)
    builder.fill("loa_m", lpp_m / _LPP_OVER_LOA, "from the length between perpendiculars", low=lpp_m)
    beam_m = builder.fill("beam_m", lpp_m / usual.length_over_beam, _BY_PROPORTION, low=draft_m, high=lpp_m)
    builder.fill("design_draft_m", beam_m / usual.beam_over_draft, _BY_PROPORTION)
    _estimate_block_coefficient(builder, usual, lpp_m)
    return True


def estimate_form(builder: ParticularsBuilder) -> None:
    """Fill what the wave methods need beyond the main dimensions."""
    lpp_m, block = builder.values["lpp_m"], builder.values["block_coefficient"]
    ends = _WATERLINE[_PROPORTIONS[builder.stated.type or "other"].waterline_like]
    for key, (constant, slope) in zip(("entrance_length_m", "run_length_m"), ends, strict=True):
        share = min(max(constant + slope * block, _SHORTEST_END), _LONGEST_END)
        builder.fill(key, share * lpp_m, "from type and block coefficient (Kim, Esmailian and Steen 2022)")
    bow_m = builder.values["entrance_length_m"] * _BOW_OVER_ENTRANCE
    builder.fill("bow_length_m", bow_m, "from the entrance length, for a parabolic waterline")
    builder.fill("pitch_gyradius", 0.25, "as usual for a merchant ship")
    from_block = "from the block coefficient"
    builder.fill("prismatic_coefficient", block * (1 + (1 - block) ** 3.5), from_block)  # HSVA's midship section
    builder.fill("waterplane_coefficient", (1 + 2 * block) / 3, from_block)
    forward_of_midship = 0.194 * builder.values["prismatic_coefficient"] - 0.135  # Schneekluth
    builder.fill("lcb_m", lpp_m * (0.5 + forward_of_midship), from_block)


def _length(builder: ParticularsBuilder, usual: Proportions) -> tuple[float, str] | None:
    """Lpp from the best thing stated, and how it was found."""
    stated = builder.stated
    if stated.lpp_m:
        return stated.lpp_m, "as stated"
    if stated.loa_m:
        return stated.loa_m * _LPP_OVER_LOA, "from the length overall"
    if stated.beam_m:
        return stated.beam_m * usual.length_over_beam, _BY_PROPORTION
    from_teu = stated.teu * _DEADWEIGHT_T_PER_TEU if stated.teu and stated.type == "container" else None
    if (deadweight_t := stated.dwt_t or from_teu) is None or usual.deadweight_over_displacement is None:
        return None
    volume_m3 = 1000 * deadweight_t / usual.deadweight_over_displacement / SEA_WATER_KG_M3
    box_m3 = volume_m3 / (stated.block_coefficient or usual.block_coefficient)
    return math.cbrt(box_m3 * usual.length_over_beam**2 * usual.beam_over_draft), "from the ship's type and capacity"


def _estimate_block_coefficient(builder: ParticularsBuilder, usual: Proportions, lpp_m: float) -> None:
    if builder.stated.design_speed_kn is None:
        builder.fill("block_coefficient", usual.block_coefficient, _BY_PROPORTION)
        return
    froude = float(froude_number(builder.stated.design_speed_kn * MS_PER_KN, lpp_m))
    townsin = 0.7 + 0.125 * math.atan((23 - 100 * froude) / 4)
    # Ships built for slow steaming are finer than their design speed suggests, so a known type keeps the estimate near.
    leeway = 0.03 if builder.stated.type not in (None, "other") else 0.2
    bounded = min(max(townsin, usual.block_coefficient - leeway), usual.block_coefficient + leeway)
    builder.fill("block_coefficient", bounded, "from the ship's type and design speed (Townsin)")
