"""Fuel remaining on board (ROB). Its fall gives the fuel burnt where no column does, and else checks those columns."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from shipmon.ingest.headers.quantities import QUANTITIES
from shipmon.ingest.headers.units import named
from shipmon.ingest.headers.words import GRADES
from shipmon.ingest.notes import lines_text
from shipmon.ingest.values.columns import SourceColumn
from shipmon.ingest.values.reading import Reading, sum_of_known

STOCK, BUNKERED = "fuel_stock", "bunkered"
_TOLERANCE, _LEAST_T = 0.05, 2.0
"""Judgements: soundings, surveys and sludge put the stock a few per cent, or a tonne or two, off the flow meters."""


def fuel_from_stock(columns: Sequence[SourceColumn], reading: Reading) -> None:
    """Turn each column of stock into one of fuel burnt: the stock before, plus bunkerings, less the stock now."""
    stocks = _stocks(columns, reading)
    if not stocks or any(c.quantity.dimension == "fuel" and not c.meaning.tentative for c in columns):
        return
    for stock in stocks:
        deliveries = _deliveries(stock, stocks, columns)
        stock.values = _fall(stock.values, deliveries)
        reading.used += deliveries
    falls = np.array([stock.values for stock in stocks])
    rose = (falls < 0).any(axis=0)
    for stock in stocks:
        stock.values[rose] = np.nan
        unit = named("fuel", stock.meaning.unit.name) if stock.meaning.unit else None
        phrase = replace(stock.meaning.phrase, ideas=stock.ideas - {"total"} | {"used"})
        stock.meaning = replace(stock.meaning, quantity=QUANTITIES["fuel_t_per_day"], unit=unit, phrase=phrase)
        stock.is_counter = True
        stock.remarks.append("The fuel burnt is the fall of the stock on board, so the first report has none.")
    if rose.any():
        reading.notes.warn(
            f"The stock of fuel rises by more than was bunkered on {lines_text(reading.lines[rose])}, so the fuel "
            "burnt there is not known. If a column gives the bunkerings, map it to 'bunkered'."
        )
    reading.spans_gaps = any(column.is_counter and column.quantity.dimension == "distance" for column in columns)
    reading.forget_steps()
    _blank_after_gaps(stocks, reading)


def _blank_after_gaps(stocks: Sequence[SourceColumn], reading: Reading) -> None:
    """Over missing reports the stock falls, but their miles are not in the file. Days in port add no miles."""
    miles = [column.values for column in reading.loaded.columns if column.quantity.dimension == "distance"]
    missing = (reading.gap_h > reading.longest_h) & ~np.all([each == 0 for each in miles] or [False], axis=0)
    if missing.any() and not reading.spans_gaps:
        reading.notes.warn(
            f"Reports are missing before {lines_text(reading.lines[missing])}. The fuel is not known there, since "
            "the stock has also fallen over the missing days."
        )
        for stock in stocks:
            stock.values[missing] = np.nan


def check_against_stock(columns: Sequence[SourceColumn], reading: Reading) -> None:
    """A stock that falls faster or slower than the fuel that was read shows a column lost or counted twice."""
    stocks = _stocks(columns, reading)
    in_tonnes = all(stock.meaning.unit is None or stock.meaning.unit.name == "t" for stock in stocks)
    if not stocks or not in_tonnes or "fuel_t" not in reading.in_file:
        return
    falls = np.array([_fall(stock.values, _deliveries(stock, stocks, columns)) for stock in stocks])
    fall, burnt = sum_of_known(list(falls)), reading.in_file["fuel_t"][: len(reading.lines)]
    comparable = ~(falls < 0).any(axis=0) & (fall > 0) & (burnt >= 0) & (reading.gap_h <= reading.longest_h)
    comparable &= np.r_[False, np.isfinite(sum_of_known([stock.values for stock in stocks]))[:-1]]
    fall_t, burnt_t = fall[comparable].sum(), burnt[comparable].sum()
    if abs(fall_t - burnt_t) > max(_TOLERANCE * fall_t, _LEAST_T):
        names = " and ".join(f"'{stock.name}'" for stock in stocks)
        reading.notes.warn(
            f"The stock in {names} falls by {fall_t:,.1f} t over reports whose columns of fuel give {burnt_t:,.1f} t. "
            "Check that each consumer and fuel is read, and only once."
        )


def _stocks(columns: Sequence[SourceColumn], reading: Reading) -> list[SourceColumn]:
    """One column for each fuel, or else the total. With a row for each fuel, a column mixes their stocks."""
    stocks = [column for column in columns if column.quantity.name == STOCK]
    is_mixed = reading.loaded.has_row_per_fuel and "fuel_type" in reading.loaded.texts
    if not stocks or not reading.is_reports or is_mixed:
        return []
    by_grade = {column.meaning.phrase.grade: column for column in reversed(stocks)}
    if len(by_grade) > 1 and "" in by_grade and "fo" not in by_grade[""].meaning.phrase.words:
        del by_grade[""]
    return sorted(by_grade.values(), key=lambda column: column.position)


def _deliveries(
    stock: SourceColumn, stocks: Sequence[SourceColumn], columns: Sequence[SourceColumn]
) -> list[SourceColumn]:
    """The columns of this fuel's bunkerings: by its name, else by its type, and all of them for a single stock."""
    bunkered = [column for column in columns if column.quantity.name == BUNKERED]
    grade, others = stock.meaning.phrase.grade, {each.meaning.phrase.grade for each in stocks}
    return [
        column
        for column in bunkered
        if (own := column.meaning.phrase.grade) == grade
        or (own not in others and GRADES.get(own) == GRADES.get(grade))
        or (len(stocks) == 1 and not (own and grade))
    ]


def _fall(stock: np.ndarray, deliveries: Sequence[SourceColumn]) -> np.ndarray:
    """Since the last row that gives a stock."""
    rows = np.flatnonzero(stock >= 0)
    received = np.cumsum(np.nansum([np.zeros(len(stock)), *(column.values for column in deliveries)], axis=0))
    fall = np.full(len(stock), np.nan)
    fall[rows[1:]] = np.round(np.diff(received[rows] - stock[rows]), 6)
    return fall
