"""Particulars while their gaps are being filled."""

import math
from dataclasses import asdict, fields
from typing import Any

from shipmon.vessel import Vessel

_SPECS = {spec.name: spec.metadata for spec in fields(Vessel) if spec.metadata}
LABELS: dict[str, str] = {key: spec["label"] for key, spec in _SPECS.items()}


def numbers(vessel: Vessel, *keys: str) -> list[Any]:
    """The values of these particulars, from a vessel whose gaps have been filled."""
    return [getattr(vessel, key) for key in keys]


class ParticularsBuilder:
    """Holds a vessel's values while estimates fill the gaps, and notes in `estimated` how each was filled."""

    def __init__(self, stated: Vessel) -> None:
        self.stated = stated
        self.values: dict[str, Any] = asdict(stated)
        self.estimated: dict[str, str] = {}

    def fill(self, key: str, value: float, how: str, *, low: float | None = None, high: float | None = None) -> float:
        """Set a missing number, within the bounds given and those of any ship. Returns the value that now holds."""
        if self.values[key] is None:
            least = max(_SPECS[key]["low"], -math.inf if low is None else low)
            most = min(_SPECS[key]["high"], math.inf if high is None else high)
            self.values[key] = float(min(max(float(f"{value:.5g}"), least), most))
            self.estimated[key] = how
        return float(self.values[key])

    def fill_text(self, key: str, value: str, how: str) -> None:
        if self.values[key] is None:
            self.values[key] = value
            self.estimated[key] = how
