"""Liu and Papanikolaou (2020), known as SNNM: waves of any length from any angle."""

from shipmon.physics.waves.inputs import Hull
from shipmon.physics.waves.snnm import Formula, constants

_FULL_STERN_BLOCK = 0.75  # above this block coefficient the paper takes a shallower reflecting stern


def formula(hull: Hull, *, smooth_bow: bool = True) -> Formula:
    """The SNNM formula for this hull, with the constants of Liu and Papanikolaou (2020).

    `smooth_bow` removes the jump at the bow's half-angle, as Eq. 23 of DeKeyser et al. does.
    """
    stern_draft = (2.0, 3.0) if hull.block_coefficient > _FULL_STERN_BLOCK else (4.0, 5.0)
    return Formula(hull, (*constants("liu"), *stern_draft), smooth_bow, cuts_off_long_waves=True)
