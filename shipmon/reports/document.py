"""What a report says, apart from its format. Every string is plain text, and each writer keeps it so."""

from dataclasses import dataclass

from shipmon.charts.spec import Chart
from shipmon.views.tables import KeyFigure, Table


@dataclass(frozen=True)
class Text:
    """A paragraph. A `lead` is set larger, for the conclusion that the reader must not miss."""

    text: str
    lead: bool = False


@dataclass(frozen=True)
class Points:
    """A list of statements, each with the name of what it is about, which may be empty."""

    items: list[tuple[str, str]]


@dataclass(frozen=True)
class Figures:
    """The headline numbers, side by side."""

    items: list[KeyFigure]


Block = Text | Points | Figures | Table | Chart


@dataclass(frozen=True)
class Section:
    title: str
    blocks: list[Block]


@dataclass(frozen=True)
class Document:
    """`sheets` are tables too long or too wide to print, which only the workbook holds."""

    kind: str
    title: str
    subtitle: str
    footer: str
    sections: list[Section]
    sheets: list[Table]
    warning: str = ""
