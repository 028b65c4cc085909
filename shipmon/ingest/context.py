"""What the importer knows beside the file: whose records it should hold, that ship's size, and today's date."""

import re
import time
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from shipmon.arrays import S_PER_DAY
from shipmon.particulars import complete
from shipmon.vessel import Vessel

_CLOCK_LEAD_S = 14 * 3600  # Local times that name no zone can be this far ahead of UTC.
_SHIP_PREFIX = re.compile(r"^(m[/.]?[vts]\.?|imo)[\s.:_-]+|^imo(?=\d)")


def ship_key(name: str) -> str:
    """A ship's name or number without what varies in writing it: "M/V ASTER" is "Aster", "IMO 9074729" is "9074729"."""
    plain = _SHIP_PREFIX.sub("", unicodedata.normalize("NFKD", name).casefold().strip())
    return "".join(filter(str.isalnum, re.sub(r"^(\d+)\.0+$", r"\1", plain)))


@dataclass(frozen=True)
class ImportContext:
    """It is stored in an import's recipe, so that the file reads the same after the particulars have changed."""

    ship_keys: list[str] = field(default_factory=list)
    imo: str | None = None
    displacement_t: float | None = None
    mcr_kw: float | None = None
    """As stated, or else estimated from the ship's type and size."""
    design_speed_kn: float | None = None
    design_draft_m: float | None = None
    latest_s: float | None = None
    """Records after this time, in seconds since 1970, are in the future."""
    fuel_type: str | None = None
    """The main engine's usual fuel, which gives the density of a volume that names none."""
    lenient: bool = False
    """For the recipes of workspace format 1, which hold no context: what was stored then must raise no new question."""

    @classmethod
    def of(cls, vessel: Vessel | None, aliases: Sequence[str] = ()) -> "ImportContext":
        latest_s = ((time.time() + _CLOCK_LEAD_S) // S_PER_DAY + 1) * S_PER_DAY
        if vessel is None:
            return cls(latest_s=latest_s)
        full = complete(vessel).vessel
        displacement_t = None
        if full.lpp_m and full.beam_m and full.design_draft_m and full.block_coefficient:
            displacement_t = round(1.025 * full.lpp_m * full.beam_m * full.design_draft_m * full.block_coefficient)
        keys = sorted({ship_key(name) for name in (vessel.name, vessel.imo or "", *aliases)} - {""})
        imo = ship_key(vessel.imo) if vessel.imo else None
        design = vessel.design_speed_kn, vessel.design_draft_m
        return cls(keys, imo, displacement_t, full.mcr_kw, *design, latest_s, vessel.fuel_type)

    @classmethod
    def from_recipe(cls, recipe: Mapping[str, Any]) -> "ImportContext":
        return cls(**recipe["context"]) if "context" in recipe else cls(lenient=True)

    def to_dict(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if value}
