"""What is remembered of a vessel's files, so that each layout is explained once."""

from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass, field, replace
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
        anew = _by_header(given.columns, headers)
        moved = {_field(target) for name, target in anew.items() if _field(target) != _field(before.get(name, ""))}
        kept = {name: target for name, target in before.items() if _field(target) not in moved - {IGNORE}}
        fuels = self.options.get("fuels", {}) | given.to_dict().get("fuels", {})
        return ImportOptions.from_dict(self.options | given.to_dict() | {"columns": kept | anew, "fuels": fuels})


def _field(target: str) -> str:
    return target.partition(":")[0]


def likeness(first: Sequence[str], second: Sequence[str]) -> float:
    return len(set(first) & set(second)) / max(len(first), len(second), 1)


def mapping_for(headers: Sequence[str], saved: Sequence[SavedMapping]) -> SavedMapping:
    """The saved mapping of the layout most like this one, or an empty one."""
    best = max(saved, key=lambda mapping: likeness(mapping.headers, headers), default=SavedMapping())
    return best if likeness(best.headers, headers) >= _SAME_LAYOUT else SavedMapping()


def updated(saved: Sequence[SavedMapping], new: Sequence[SavedMapping]) -> list[SavedMapping]:
    """Newest first, one for each set of headers."""
    merged: dict[frozenset[str], SavedMapping] = {}
    for mapping in [*reversed(new), *saved]:
        merged.setdefault(frozenset(mapping.headers), mapping)
    return list(merged.values())[:_MOST_LAYOUTS]


def taught(used: Sequence[SavedMapping], given: ImportOptions, saved: Sequence[SavedMapping]) -> list[SavedMapping]:
    """What reading a file adds to `saved`: the choices given for it, and any date order or unit that it proved.

    Choices that were only recalled are left out, so that they go when the import that made them is undone.
    """
    additions = []
    for mapping in used:
        columns = _by_header(given.columns, mapping.headers)
        options = {
            key: value for key, value in given.to_dict().items() if key in (*mapping.options, "fuels", "partial")
        }
        options = {key: value for key, value in (options | {"columns": columns}).items() if value}
        before = mapping_for(mapping.headers, saved)
        if options or given.date_order or (mapping.date_order, mapping.units) != (before.date_order, before.units):
            additions.append(replace(mapping, options=options))
    return additions


def learned(saved: Sequence[SavedMapping], additions: Sequence[SavedMapping]) -> list[SavedMapping]:
    """`saved` after each of the additions from `taught`, in turn."""
    for addition in additions:
        before = mapping_for(addition.headers, saved)
        options = before.merged_with(ImportOptions.from_dict(addition.options), addition.headers)
        saved = updated(saved, [replace(addition, options=options.to_dict())])
    return list(saved)


def without(mapping: SavedMapping, given: ImportOptions, used_columns: Collection[str]) -> SavedMapping:
    """The mapping without the choices in `given`, if it is the layout of the file that they were given for."""
    if not used_columns or not set(used_columns) <= set(mapping.headers):
        return mapping
    columns = _by_header(given.columns, mapping.headers)
    options = {key: value for key, value in mapping.options.items() if given.to_dict().get(key) != value}
    options["columns"] = {
        name: to for name, to in mapping.options.get("columns", {}).items() if columns.get(name) != to
    }
    units = {name: unit for name, unit in mapping.units.items() if name not in columns}
    return SavedMapping(mapping.headers, options, None if given.date_order else mapping.date_order, units)


def _by_header(columns: dict[str, str], headers: Sequence[str]) -> dict[str, str]:
    """The choices for these headers, each under the header's exact spelling."""
    return {headers[at]: target for name, target in columns.items() if (at := find_column(headers, name)) is not None}
