"""A vessel as the two published added-resistance networks see it, and whether they can serve it."""

from shipmon.errors import ShipmonError
from shipmon.estimators.cepowski import BulkHull
from shipmon.estimators.martic import ContainerHull
from shipmon.particulars import Particulars
from shipmon.particulars.builder import numbers
from shipmon.vessel import SHIP_TYPES, Vessel

BULK_KEYS = ("lpp_m", "beam_m", "waterplane_coefficient")
CONTAINER_KEYS = (
    "lpp_m",
    "beam_m",
    "design_draft_m",
    "block_coefficient",
    "prismatic_coefficient",
    "lcb_m",
    "pitch_gyradius",
)


def bulk_hull(vessel: Vessel) -> BulkHull:
    """A vessel whose gaps have been filled, as Cepowski's network takes it."""
    return BulkHull(*numbers(vessel, *BULK_KEYS))


def container_hull(vessel: Vessel, volume_m3: float | None = None) -> ContainerHull:
    """The same for Martić's networks. The displaced volume follows from the block coefficient unless it is given."""
    lpp_m, beam_m, draft_m, block, prismatic, lcb_m, gyradius = numbers(vessel, *CONTAINER_KEYS)
    volume_m3 = block * lpp_m * beam_m * draft_m if volume_m3 is None else volume_m3
    return ContainerHull(lpp_m, beam_m, draft_m, volume_m3, lcb_m, block, prismatic, gyradius * lpp_m)


def bulk_misfit(particulars: Particulars) -> str | None:
    """Why Cepowski's network cannot serve this ship of known size, or None."""
    return _other_type(particulars.vessel, "bulk_carrier") or " ".join(bulk_hull(particulars.vessel).warnings()) or None


def container_misfit(particulars: Particulars) -> str | None:
    """Why Martić's networks cannot serve this ship of known size, or None."""
    if other := _other_type(particulars.vessel, "container"):
        return other
    try:
        hull = container_hull(particulars.vessel)
    except ShipmonError as error:
        return str(error)
    # Our own estimate of a lesser particular, a little past a limit, is no reason to refuse the ship.
    lesser = {"lcb_m", "prismatic_coefficient"} & set(particulars.estimated)
    middle_kn = round((hull.speed_range.low + hull.speed_range.high) / 2)
    return " ".join(hull.warnings(ignore=lesser)) or hull.breakdown(middle_kn)


def _other_type(vessel: Vessel, wanted: str) -> str | None:
    if vessel.type == wanted:
        return None
    actual = f"is '{SHIP_TYPES[vessel.type]}'" if vessel.type else "is not stated"
    return f"It is for {SHIP_TYPES[wanted].lower()}s only, and this ship's type {actual}."
