"""What the importer has to tell: warnings, assumptions, and the rows and cells that it could not use."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

import numpy as np

from shipmon.formatting import count_text

LISTED_PER_KIND = 20_000


class Problem(NamedTuple):
    """A row that was set aside, or with `column` one cell."""

    line: int
    column: str
    value: str
    reason: str


@dataclass(frozen=True)
class ColumnReport:
    """How a column was understood. `quantity` is what it holds, `field` where that ends up; both empty if unused.

    An unused column is `likely` if it may well hold something that the records lack.
    """

    name: str
    examples: tuple[str, ...]
    quantity: str = ""
    field: str = ""
    unit: str = ""
    assumed: bool = False
    likely: bool = False


def excerpt(text: str, length: int = 60) -> str:
    """A user's text, short and on one line, fit for a message."""
    shown = "".join(char if char.isprintable() else " " for char in text[: length + 1])
    return shown if len(shown) <= length else shown[: length - 1] + "…"


def lines_text(lines: np.ndarray) -> str:
    """As in "line 3", "lines 3 to 6" or "lines 3, 9, 12"."""
    lines = np.unique(lines)
    if len(lines) > 2 and lines[-1] - lines[0] + 1 == len(lines):
        return f"lines {lines[0]} to {lines[-1]}"
    more = f" and {len(lines) - 8:,} more" * (len(lines) > 8)
    return f"line{'s' * (len(lines) > 1)} {', '.join(map(str, lines[:8]))}{more}"


@dataclass
class Notes:
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    tally: Counter[tuple[str, str]] = field(default_factory=Counter)
    rows_read: int = 0

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def assume(self, text: str) -> None:
        if text not in self.assumptions:
            self.assumptions.append(text)

    def set_aside(self, lines: np.ndarray, values: Iterable[object], reason: str, column: str = "") -> None:
        """Count them all, and list the first of each kind. Without `column` it is the whole row."""
        if len(lines):
            reason = str(reason)
            room = max(0, LISTED_PER_KIND - self.tally[column, reason])
            self.tally[column, reason] += len(lines)
            for line, value in islice(zip(lines, values, strict=False), room):
                self.problems.append(
                    Problem(
                        int(line), column, excerpt(f"{value:g}" if isinstance(value, float) else str(value)), reason
                    )
                )

    @property
    def rows_set_aside(self) -> int:
        return sum(number for (column, _), number in self.tally.items() if not column)

    def summaries(self) -> list[str]:
        """One sentence for each kind of problem."""
        first = {(problem.column, problem.reason): problem for problem in reversed(self.problems)}
        sentences = []
        for (column, reason), number in self.tally.items():
            what = (
                f"{count_text(number, 'cell')} of '{column}' left empty"
                if column
                else f"{count_text(number, 'row')} set aside"
            )
            example = first[column, reason]
            value = f": '{example.value}'" if example.value else ""
            sentences.append(f"{what}: {reason} ({'first on ' if number > 1 else ''}line {example.line}{value}).")
        return sentences
