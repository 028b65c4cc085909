"""The inputs that an estimator accepts, and those it was fitted on."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from shipmon.errors import ShipmonError
from shipmon.physics.basics import Array, floats


@dataclass(frozen=True)
class Range:
    """The span of one input in the data behind a published model."""

    label: str
    low: float
    high: float
    unit: str = ""

    def holds(self, value: ArrayLike) -> Array:
        """Whether each value is within the range, ends included."""
        slack = 1e-9 * abs(self.high)  # a ratio of inputs may miss its own limit by rounding
        return (floats(value) >= self.low - slack) & (floats(value) <= self.high + slack)

    def __str__(self) -> str:
        return f"{_number(self.low)} to {self.amount(self.high)}"

    def amount(self, value: float) -> str:
        """A value with the range's unit, as text."""
        return f"{_number(value)} {self.unit}".rstrip()


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def range_warnings(*inputs: tuple[Range, float]) -> list[str]:
    """One sentence for each input outside its range."""
    return [
        f"{span.label} {span.amount(value)} is outside the model's range, {span}."
        for span, value in inputs
        if not span.holds(value)
    ]


def require_possible(*inputs: tuple[Range, float]) -> None:
    """Raise one error that names every input outside its physically possible range."""
    problems = [f"{span.label} must be from {span}, not {value:g}." for span, value in inputs if not span.holds(value)]
    if problems:
        raise ShipmonError(" ".join(problems))
