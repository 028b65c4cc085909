"""The rates, factors and dates of the emission rules. Each file names its source and when that was checked."""

import functools
import tomllib
from importlib.resources import files
from typing import Any


@functools.cache
def rules(name: str) -> dict[str, Any]:
    return tomllib.loads(files(__name__).joinpath(f"{name}.toml").read_text(encoding="utf-8"))


def in_force(by_year: dict[str, Any], year: int, before: Any = None) -> Any:
    """The value of the latest year in the table that is not after `year`, or else `before`."""
    begun = [key for key in by_year if int(key) <= year]
    return by_year[max(begun, key=int)] if begun else before
