"""How a setting declares its label and limits, so that one form and one check serve them all."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from shipmon.errors import ShipmonError

MAX_TEXT_LENGTH = 40


def number(default: float, label: str, low: float, high: float, help: str = "") -> Any:
    """A number from `low` to `high`; a whole number if `default` is an int."""
    return field(default=default, metadata={"label": label, "help": help, "low": low, "high": high})


def choice(default: str, label: str, choices: Mapping[str, str], help: str = "") -> Any:
    return field(default=default, metadata={"label": label, "help": help, "choices": choices})


def plain(default: bool | str, label: str, help: str = "") -> Any:
    """A switch or a short text."""
    return field(default=default, metadata={"label": label, "help": help})


@dataclass(frozen=True)
class Group:
    """Settings that belong together, checked as they are made."""

    def __post_init__(self) -> None:
        for spec in fields(self):
            if wanted := _unmet(getattr(self, spec.name), spec.default, spec.metadata):
                raise ShipmonError(f"The setting {spec.name} must be {wanted}, not {getattr(self, spec.name)!r}.")


def _unmet(value: Any, default: Any, spec: Mapping[str, Any]) -> str | None:
    if "low" in spec:
        whole = isinstance(default, int)
        fits = type(value) in ((int,) if whole else (int, float)) and spec["low"] <= value <= spec["high"]
        return None if fits else f"a {'whole ' if whole else ''}number from {spec['low']:g} to {spec['high']:g}"
    if "choices" in spec:
        return None if value in spec["choices"] else f"one of {', '.join(spec['choices'])}"
    if isinstance(default, bool):
        return None if isinstance(value, bool) else "true or false"
    fits = isinstance(value, str) and 0 < len(value) <= MAX_TEXT_LENGTH and value.isprintable()
    return None if fits else f"a text of 1 to {MAX_TEXT_LENGTH} characters"
