"""The inputs that an estimator accepts, and those it was fitted on."""

import math
from dataclasses import dataclass

from shipmon.errors import ShipmonError


@dataclass(frozen=True)
class Range:
    """The span of one input in the data behind a published model."""

    label: str
    low: float
    high: float
    unit: str = ""

    def holds(self, value: float) -> bool:
        slack = 1e-9 * abs(self.high)  # a ratio of inputs may miss its own limit by rounding
        return self.low - slack <= value <= self.high + slack

    def __str__(self) -> str:
        return f"{self.low:,g} to {self.amount(self.high)}"

    def amount(self, value: float) -> str:
        number = f"{value:,.0f}" if abs(value) >= 10_000 else f"{value:,.5g}"
        return f"{number} {self.unit}".rstrip()


def range_warnings(*inputs: tuple[Range, float]) -> list[str]:
    """One sentence for each input outside its range."""
    return [
        f"{span.label} {span.amount(value)} is outside the model's range, {span}."
        for span, value in inputs
        if not span.holds(value)
    ]


def require_possible(*inputs: tuple[Range, float]) -> None:
    """Refuse, in one message, every input outside a range that no real case leaves."""
    problems = [
        f"{span.label} must be from {span}, not {value:g}."
        for span, value in inputs
        if not (math.isfinite(value) and span.holds(value))
    ]
    if problems:
        raise ShipmonError(" ".join(problems))
