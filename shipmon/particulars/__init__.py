"""A ship's particulars with the gaps filled, and how each gap was filled."""

from collections.abc import Iterable
from dataclasses import dataclass

from shipmon.particulars.builder import LABELS, ParticularsBuilder
from shipmon.particulars.engine import estimate_machinery
from shipmon.particulars.hull import estimate_dimensions, estimate_form
from shipmon.particulars.windage import estimate_windage
from shipmon.vessel import Vessel

__all__ = ["Particulars", "complete"]


@dataclass(frozen=True)
class Particulars:
    """`vessel` is `stated` with its gaps filled; `estimated` says for each filled key how."""

    stated: Vessel
    vessel: Vessel
    estimated: dict[str, str]

    @property
    def has_size(self) -> bool:
        """If so, all of the hull's and the windage's particulars are filled."""
        return self.vessel.lpp_m is not None and self.vessel.beam_m is not None

    def assumptions(self, keys: Iterable[str] | None = None) -> list[str]:
        """A sentence for each of these particulars (or of all) that was estimated; those made alike share one."""
        wanted = set(self.estimated if keys is None else keys)
        by_method: dict[str, list[str]] = {}
        for key, how in self.estimated.items():
            if key in wanted:
                by_method.setdefault(how, []).append(self._describe(key))
        return [f"Not stated, so estimated {how}: {'; '.join(values)}." for how, values in by_method.items()]

    def _describe(self, key: str) -> str:
        value = getattr(self.vessel, key)
        label, _, unit = LABELS[key].removesuffix(")").partition(" (")
        if isinstance(value, str):
            return f"{label[0].lower()}{label[1:]} {value.upper()}"
        number = f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
        return f"{label[0].lower()}{label[1:]} {number} {'' if ' ' in unit else unit}".rstrip()


def complete(vessel: Vessel, typical_draft_m: float | None = None) -> Particulars:
    """Estimate what is missing from what is stated. It never fails.

    Fuel, SFOC and efficiencies are always filled. Hull and windage are filled given a length, a beam, or a cargo
    ship's type and capacity. Capacity and design speed are never filled, since ratings depend on them.
    `typical_draft_m`, from the ship's log, stands in for a missing design draft.
    """
    builder = ParticularsBuilder(vessel)
    estimate_machinery(builder)
    if estimate_dimensions(builder, typical_draft_m):
        estimate_form(builder)
        estimate_windage(builder)
    return Particulars(vessel, Vessel(**builder.values), builder.estimated)
