"""How a setting declares its label and limits, so that one form and one check serve them all."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, fields
from datetime import date
from typing import Any

from shipmon.errors import ShipmonError


def number(default: float, label: str, low: float, high: float, help: str = "") -> Any:
    """A number from `low` to `high`; a whole number if `default` is an int."""
    return field(default=default, metadata={"label": label, "help": help, "low": low, "high": high})


def choice(default: str, label: str, choices: Mapping[str, str], help: str = "") -> Any:
    return field(default=default, metadata={"label": label, "help": help, "choices": choices})


def plain(default: bool | str, label: str, help: str = "", *, max_length: int = 40) -> Any:
    """A switch or a short text."""
    return field(default=default, metadata={"label": label, "help": help, "max_length": max_length})


def day(label: str, help: str = "") -> Any:
    """A date, or None."""
    return field(default=None, metadata={"label": label, "help": help, "day": True})


def rows(row_type: type["Group"], label: str, help: str = "") -> Any:
    """A table: a tuple of `row_type`, whose own settings are the columns."""
    return field(default=(), metadata={"label": label, "help": help, "row_type": row_type})


@dataclass(frozen=True)
class Group:
    """Settings that belong together, checked as they are made. It accepts what `to_dict` gives."""

    def __post_init__(self) -> None:
        for spec in fields(self):
            object.__setattr__(self, spec.name, value := _from_plain(getattr(self, spec.name), spec.metadata))
            if wanted := _unmet(value, spec.default, spec.metadata):
                found = "empty" if value is None else repr(value)
                raise ShipmonError(f"The setting {spec.name} must be {wanted}, not {found}.")

    def to_dict(self) -> dict[str, Any]:
        """Values that JSON and TOML can hold. A day that is not set is left out."""
        return {key: _to_plain(value) for key, value in vars(self).items() if value is not None}


def _to_plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [row.to_dict() for row in value]
    return value.isoformat() if isinstance(value, date) else value


def _from_plain(value: Any, spec: Mapping[str, Any]) -> Any:
    """A value that cannot be converted is returned as it is, for `_unmet` to refuse."""
    with suppress(TypeError, ValueError):
        if "day" in spec and value is not None:
            return date.fromisoformat(value) if isinstance(value, str) else date.fromordinal(date.toordinal(value))
        if (row_type := spec.get("row_type")) and isinstance(value, list | tuple):
            return tuple(row if isinstance(row, row_type) else row_type(**row) for row in value)
    return value


def _unmet(value: Any, default: Any, spec: Mapping[str, Any]) -> str | None:
    """What the value should have been, or None if it is valid."""
    if "low" in spec:
        whole = isinstance(default, int)
        fits = type(value) in ((int,) if whole else (int, float)) and spec["low"] <= value <= spec["high"]
        return None if fits else f"a {'whole ' if whole else ''}number from {spec['low']:,.13g} to {spec['high']:,.13g}"
    if "choices" in spec:
        return None if value in list(spec["choices"]) else f"one of {', '.join(spec['choices'])}"
    if "day" in spec:
        return None if value is None or isinstance(value, date) else "a date written as YYYY-MM-DD"
    if row_type := spec.get("row_type"):
        fits = isinstance(value, tuple) and all(isinstance(row, row_type) for row in value)
        return None if fits else f"a list of rows with the keys {', '.join(each.name for each in fields(row_type))}"
    if isinstance(default, bool):
        return None if isinstance(value, bool) else "true or false"
    fits = isinstance(value, str) and 0 < len(value) <= spec["max_length"] and value.isprintable()
    return None if fits else f"a text of 1 to {spec['max_length']} characters"
