"""What is remembered of a vessel's files, so that each layout is explained once."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from shipmon.ingest.options import Options

_SAME_LAYOUT = 0.6
_MOST_LAYOUTS = 20


@dataclass(frozen=True)
class Habit:
    """One layout: the user's choices for it, and what its files showed. The last two only ever settle a doubt."""

    headers: list[str] = field(default_factory=list)
    options: dict[str, Any] = field(default_factory=dict)
    date_order: str | None = None
    units: dict[str, str] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    def under(self, given: Options, headers: Sequence[str]) -> Options:
        """The remembered choices, but for those that are made anew."""
        stated = given.to_dict()
        retargeted = {target.partition(":")[0] for target in given.columns.values()} - {"ignore", "power_kw", "time"}
        columns = {
            name: target
            for name, target in self.options.get("columns", {}).items()
            if name in headers and (target.partition(":")[0] not in retargeted or "fuel" in target)
        }
        return Options.from_dict(self.options | stated | {"columns": columns | given.columns})


def likeness(first: Sequence[str], second: Sequence[str]) -> float:
    return len(set(first) & set(second)) / max(len(first), len(second), 1)


def habit_for(headers: Sequence[str], habits: Sequence[Habit]) -> Habit:
    best = max(habits, key=lambda habit: likeness(habit.headers, headers), default=Habit())
    return best if likeness(best.headers, headers) >= _SAME_LAYOUT else Habit()


def updated(habits: Sequence[Habit], new: Sequence[Habit]) -> list[Habit]:
    """Newest first, one for each set of headers."""
    merged: dict[frozenset[str], Habit] = {}
    for habit in [*reversed(new), *habits]:
        merged.setdefault(frozenset(habit.headers), habit)
    return list(merged.values())[:_MOST_LAYOUTS]
