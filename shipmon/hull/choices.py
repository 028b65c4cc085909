"""What users have decided about one ship's hull monitoring, and how that is stored."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

from shipmon.errors import ShipmonError

BASELINES = {
    "clean": "The ship when clean",
    "period": "A period I pick",
    "trial": "The sea trial",
    "sisters": "Its sisters after docking",
}


class UnusableBaseline(ShipmonError):
    """The ship's data cannot be compared with the baseline that was asked for."""


@dataclass(frozen=True)
class BaselineChoice:
    kind: str = "clean"
    start: date | None = None
    end: date | None = None

    def __post_init__(self) -> None:
        if self.kind not in BASELINES:
            raise ShipmonError(f"'{self.kind}' is not a baseline. Use one of {', '.join(BASELINES)}.")
        if self.kind == "period" and not (self.start and self.end):
            raise ShipmonError("A baseline period needs a first and a last day.")
        if self.start and self.end and self.start > self.end:
            raise ShipmonError(f"The baseline period ends ({self.end}) before it starts ({self.start}).")


@dataclass(frozen=True)
class HullChoices:
    """`dismissed` are the dates of detected steps that a user said were no event."""

    baseline: BaselineChoice = field(default_factory=BaselineChoice)
    dismissed: tuple[date, ...] = ()

    def to_json(self) -> dict[str, Any]:
        period = [day.isoformat() for day in (self.baseline.start, self.baseline.end) if day]
        return {"baseline": self.baseline.kind, "period": period, "dismissed": [d.isoformat() for d in self.dismissed]}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "HullChoices":
        period, dismissed = (tuple(map(date.fromisoformat, stored.get(key, ()))) for key in ("period", "dismissed"))
        return cls(BaselineChoice(stored.get("baseline", "clean"), *period), dismissed)
