"""What is remembered of a vessel's files, so that each layout is explained once."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from shipmon.ingest.options import IGNORE, ImportOptions
from shipmon.ingest.values.columns import find_column

_SAME_LAYOUT = 0.6
_MOST_LAYOUTS = 20


@dataclass(frozen=True)
class SavedMapping:
    """One layout: the user's choices for it, and what its files showed. `date_order` and `units` only break ties."""

    headers: list[str] = field(default_factory=list)
    options: dict[str, Any] = field(default_factory=dict)
    date_order: str | None = None
    units: dict[str, str] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    def merged_with(self, given: ImportOptions, headers: Sequence[str]) -> ImportOptions:
        """The remembered choices, but for those made anew. A field that is given a new column drops its old ones."""
        before = {name: target for name, target in self.options.get("columns", {}).items() if name in headers}
        anew = {headers[at]: to for name, to in given.columns.items() if (at := find_column(headers, name)) is not None}
        moved = {_field(target) for name, target in anew.items() if _field(target) != _field(before.get(name, ""))}
        kept = {name: target for name, target in before.items() if _field(target) not in moved - {IGNORE}}
        fuels = self.options.get("fuels", {}) | given.to_dict().get("fuels", {})
        return ImportOptions.from_dict(self.options | given.to_dict() | {"columns": kept | anew, "fuels": fuels})

    under = merged_with


def _field(target: str) -> str:
    return target.partition(":")[0]


def likeness(first: Sequence[str], second: Sequence[str]) -> float:
    return len(set(first) & set(second)) / max(len(first), len(second), 1)


def mapping_for(headers: Sequence[str], saved: Sequence[SavedMapping]) -> SavedMapping:
    """The saved mapping of the layout most like this one, or an empty one."""
    best = max(saved, key=lambda mapping: likeness(mapping.headers, headers), default=SavedMapping())
    return best if likeness(best.headers, headers) >= _SAME_LAYOUT else SavedMapping()


habit_for = mapping_for


def updated(saved: Sequence[SavedMapping], new: Sequence[SavedMapping]) -> list[SavedMapping]:
    """Newest first, one for each set of headers."""
    merged: dict[frozenset[str], SavedMapping] = {}
    for mapping in [*reversed(new), *saved]:
        merged.setdefault(frozenset(mapping.headers), mapping)
    return list(merged.values())[:_MOST_LAYOUTS]
