"""Merging the edits of two people who started from the same particulars or settings."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from shipmon.errors import ShipmonError


class EditConflict(ShipmonError):
    """Both changed the same values. `theirs` holds those values as they are now stored."""

    def __init__(self, message: str, theirs: dict[str, Any]) -> None:
        super().__init__(message)
        self.theirs = theirs


def merged(stored: Any, mine: Any, seen: Mapping[str, Any] | None) -> Any:
    """A three-way merge of two dataclasses: `stored`, with each value of `mine` that differs from `seen`.

    `seen` holds the values that the editor started from. Without it, `mine` replaces everything.
    """
    if seen is None:
        return mine
    changed = {key: value for key, value in vars(mine).items() if value != seen[key]}
    theirs = {key: now for key, value in changed.items() if (now := getattr(stored, key)) not in (seen[key], value)}
    if theirs:
        labels = {spec.name: spec.metadata.get("label", spec.name) for spec in fields(stored)}
        clashes = [
            labels[key] + ("" if isinstance(now, tuple) else f" to {_text(now)}, where you have {_text(changed[key])}")
            for key, now in theirs.items()
        ]
        raise EditConflict(f"Nothing was saved: someone else has meanwhile changed {'; '.join(clashes)}.", theirs)
    return type(stored)(**vars(stored) | changed)


def _text(value: Any) -> str:
    return "nothing" if value is None else f"{value:,.10g}" if isinstance(value, float) else str(value)
