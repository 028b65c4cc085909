"""Apply a user's adjustments to stored records, and blank the values that are outside their field's range."""

from collections.abc import Iterable
from datetime import date

import numpy as np
import pandas as pd

from shipmon.arrays import EPOCH, US_PER_DAY, micros, values
from shipmon.fields import FIELDS
from shipmon.history import Adjustment

_VERBS = {"exclude": "Left out of the models", "blank": "taken as missing", "scale": "multiplied by", "offset": "plus"}


def adjust(records: pd.DataFrame, adjustments: Iterable[Adjustment]) -> pd.DataFrame:
    """The records with each blank, scale and offset applied in turn. Only the columns that change are copied."""
    time_us = micros(records)
    for adjustment in adjustments:
        if adjustment.kind == "exclude" or adjustment.field is None or adjustment.field not in records:
            continue
        rows = rows_between(time_us, adjustment.start, adjustment.end)
        x = values(records, adjustment.field).copy()
        if adjustment.kind == "blank":
            x[rows] = np.nan
        elif adjustment.kind == "scale":
            x[rows] *= _amount(time_us[rows], adjustment)
        else:
            x[rows] += _amount(time_us[rows], adjustment)
            if FIELDS[adjustment.field].circular:
                x[rows] %= 360
        records = records.assign(**{adjustment.field: pd.Series(x, index=records.index, copy=False)})
    return records


def excluded(records: pd.DataFrame, adjustments: Iterable[Adjustment]) -> np.ndarray:
    """A mask of the records in a period that the user has excluded from the models."""
    found = np.zeros(len(records), dtype=bool)
    for adjustment in adjustments:
        if adjustment.kind == "exclude":
            found[rows_between(micros(records), adjustment.start, adjustment.end)] = True
    return found


def impossible(records: pd.DataFrame, name: str) -> np.ndarray:
    """A mask of the records whose value is outside the range that `FIELDS` gives for the field."""
    x = values(records, name)
    return (x < FIELDS[name].low) | (x > FIELDS[name].high)


def possible(records: pd.DataFrame) -> pd.DataFrame:
    """The records with NaN for each impossible value, and for a depth of 0, which means that there was no echo."""
    for name in records.columns.intersection(list(FIELDS)):
        wrong = impossible(records, name)
        if name == "depth_m":
            wrong |= values(records, name) == 0
        if wrong.any():
            records = records.assign(**{name: records[name].mask(wrong)})
    return records


def describe(adjustment: Adjustment) -> str:
    """An adjustment in words, such as "Power multiplied by 1.05, from 2024-03-01"."""
    what = _VERBS[adjustment.kind]
    if adjustment.kind != "exclude":
        field = FIELDS[str(adjustment.field)]
        what = f"{field.label} {what}"
        if adjustment.kind != "blank":
            amounts = (amount for amount in (adjustment.value, adjustment.end_value) if amount is not None)
            what += " " + " running to ".join(f"{amount:.5g}" for amount in amounts)
            what += f" {field.unit}".replace(" °", "°") if adjustment.kind == "offset" else ""
    start, end = adjustment.start, adjustment.end
    when = (
        f"{start} to {end}" if start and end else f"from {start}" if start else f"until {end}" if end else "throughout"
    )
    return f"{what}, {when}"


def rows_between(time_us: np.ndarray, start: date | None, end: date | None) -> slice:
    """The rows from the first day to the last, both included. A missing day leaves that end open."""
    return slice(*np.searchsorted(time_us, _bounds_us(start, end)))


def _bounds_us(start: date | None, end: date | None) -> tuple[int, int]:
    return ((start or date.min) - EPOCH).days * US_PER_DAY, (((end or date.max) - EPOCH).days + 1) * US_PER_DAY


def _amount(time_us: np.ndarray, adjustment: Adjustment) -> np.ndarray | float:
    amounts = [amount for amount in (adjustment.value, adjustment.end_value) if amount is not None]
    return (
        amounts[0] if len(amounts) == 1 else np.interp(time_us, _bounds_us(adjustment.start, adjustment.end), amounts)
    )
