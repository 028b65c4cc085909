"""Tables and headline figures as plain data, so that a page and every kind of report show the same ones."""

from dataclasses import dataclass
from datetime import date

import pandas as pd

from shipmon.formatting import day_text, number_text, rounded
from shipmon.stats.estimate import Estimate

Cell = str | float | date | None


@dataclass(frozen=True)
class Column:
    """A column of numbers shown to `digits` decimals, or of text and dates if that is None."""

    name: str
    unit: str = ""
    digits: int | None = None
    is_rating: bool = False

    @property
    def title(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    def text(self, cell: Cell) -> str:
        if isinstance(cell, date):
            return day_text(cell)
        return cell if isinstance(cell, str) else number_text(cell, self.digits or 0)


@dataclass(frozen=True)
class Table:
    title: str
    columns: list[Column]
    rows: list[list[Cell]]
    total: list[Cell] | None = None
    note: str = ""

    def frame(self) -> pd.DataFrame:
        """The rows and their total, rounded as they are shown. Numbers become text in a column that holds words."""
        frame = pd.DataFrame([*self.rows, *filter(None, [self.total])], columns=[c.title for c in self.columns])
        digits = {column.title: column.digits for column in self.columns if column.digits is not None}
        for column in self.columns:
            if column.title in digits and any(isinstance(cell, str) for cell in frame[column.title]):
                frame[column.title] = ["" if pd.isna(cell) else column.text(cell) for cell in frame[column.title]]
                del digits[column.title]
        return frame.astype(dict.fromkeys(digits, float)).round(digits)


@dataclass(frozen=True)
class KeyFigure:
    """A headline number, with the same number for the period before and the change in words."""

    name: str
    unit: str
    value: float | None
    before: float | None = None
    change: str = ""
    is_neutral: bool = False  # a rise is neither good nor bad
    interval: tuple[float, float] | None = None  # of an estimate, whose text is rounded to it

    @property
    def text(self) -> str:
        if self.value is not None and self.interval:
            return number_text(rounded(Estimate(self.value, *self.interval)).value)
        return number_text(self.value)


def estimate_cells(estimate: Estimate | None) -> list[Cell]:
    return [estimate.value, estimate.low, estimate.high] if estimate else [None] * 3
