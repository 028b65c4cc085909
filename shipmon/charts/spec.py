"""A chart as plain data, so that a page and a printed report draw the same one."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal


@dataclass(frozen=True)
class Series:
    """`low` and `high` are an interval round `y`. A ranking's bars may each have a colour of their own."""

    name: str
    x: Sequence[Any]
    y: Sequence[float]
    colour: str
    line: Literal["solid", "dash", "dots"] = "solid"
    low: Sequence[float] | None = None
    high: Sequence[float] | None = None
    colours: Sequence[str] | None = None


@dataclass(frozen=True)
class Band:
    """A named range of y, shaded behind the lines."""

    name: str
    low: float
    high: float
    colour: str


@dataclass(frozen=True)
class Span:
    """A named range of x, shaded behind the lines. Spans of one name share an entry in the legend."""

    name: str
    start: Any
    end: Any
    colour: str


@dataclass(frozen=True)
class Chart:
    """A `ranking` has one bar across for each name in x, `stacks` have a column for each, `lines` run over x."""

    kind: Literal["ranking", "stacks", "lines"]
    title: str
    sentence: str
    y_title: str
    series: list[Series]
    x_title: str = ""
    bands: list[Band] = field(default_factory=list)
    marks: list[tuple[Any, str]] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)
