"""Numbers, dates and intervals as text, written the same way everywhere."""

import math
from datetime import date

from shipmon.stats.estimate import Estimate


def day_text(day: date) -> str:
    return f"{day.day} {day:%b %Y}"


def span_parts(estimate: Estimate, *, signed: bool = False) -> list[str]:
    """The value and its two ends, with a decimal only where whole numbers would hide the interval."""
    coarse = estimate.high - estimate.low >= 3 and abs(estimate.value) >= 3
    digits = 0 if coarse and min(abs(estimate.low), abs(estimate.high)) >= 1 else 1
    return [
        f"{number:{'+' if signed else ''}z,.{digits}f}".replace("-", "−")
        for number in (estimate.value, estimate.low, estimate.high)
    ]


def span_text(estimate: Estimate, unit: str = "%", *, signed: bool = False) -> str:
    """Such as "11 % (9 to 13)"."""
    value, low, high = span_parts(estimate, signed=signed)
    return f"{value} {unit} ({low} to {high})"


def rounded(estimate: Estimate) -> Estimate:
    """To the digits that the interval supports: the last one kept is worth at most a tenth of its width.

    802,057 ± 120,000 becomes 800,000 (680,000 to 920,000).
    """
    scale = (estimate.high - estimate.low) / 10
    digits = min(0, -math.floor(math.log10(scale))) if scale > 0 else 0
    return Estimate(*(round(number, digits) for number in (estimate.value, estimate.low, estimate.high)))


def amount_parts(estimate: Estimate) -> list[str]:
    """A sum of money or fuel and its two ends, in whole units and `rounded`."""
    shown = rounded(estimate)
    return [number_text(number) for number in (shown.value, shown.low, shown.high)]


def amount_text(estimate: Estimate, unit: str) -> str:
    """Such as "1,300 USD a day (1,000 to 1,600)"."""
    value, low, high = amount_parts(estimate)
    return f"{value} {unit} ({low} to {high})"


def payback_text(days: float | None, fastest: float | None = None, slowest: float | None = None) -> str:
    """Such as "pays back in 40 days (34 to 49)"."""
    if days is None:
        return "would not pay back"
    text = f"pays back in {count_text(max(1, round(days)), 'day')}"
    if fastest is None:
        return text
    return f"{text} ({fastest:,.0f} to {'never' if slowest is None else f'{slowest:,.0f}'})"


def probability_text(probability: float) -> str:
    """To the nearest 5 %, and never as a certainty."""
    if probability >= 0.95:
        return "> 95 %"
    return "< 5 %" if probability < 0.05 else f"{5 * round(20 * probability)} %"


def count_text(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


MISSING = "–"


def number_text(value: float | None, digits: int = 0) -> str:
    return MISSING if value is None else f"{value:z,.{digits}f}".replace("-", "−")
