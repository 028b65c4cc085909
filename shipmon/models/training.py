"""What the models learn from: which days, and how a long log is reduced to few enough rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from shipmon.errors import NotEnoughData, ShipmonError
from shipmon.history import CLEANING_KINDS, Event
from shipmon.quality.blocks import coarsen

# Judgements: fouling grows little in half a year, and each of five folds should test on some 60 records.
CLEAN_MONTHS = 6
_WIDER_MONTHS = (9, 12, 18, 24)
MIN_CLEAN_BLOCKS = 300
MIN_CLEAN_HOURS = 240

MAX_TRAINING_ROWS = 8_000
"""A judgement: about a year of hourly means, which keeps a fit to seconds."""

_WINDOWS_H = (1, 2, 3, 6, 12)


@dataclass(frozen=True)
class TrainingPeriod:
    """The first and last day with a record in use. `rule` is "chosen", "after_cleaning", "widened" or "all"."""

    start: date
    end: date
    rule: str
    description: str


def within(times: pd.Series, start: date | None, end: date | None) -> np.ndarray:
    """Which times fall from one day to another, both included. None leaves that end open."""
    inside = np.ones(len(times), dtype=bool)
    if start:
        inside &= (times >= pd.Timestamp(start, tz="UTC")).to_numpy()
    if end:
        inside &= (times < pd.Timestamp(end, tz="UTC") + pd.Timedelta(days=1)).to_numpy()
    return inside


def select_period(
    blocks: pd.DataFrame, events: Sequence[Event] | None, start: date | None = None, end: date | None = None
) -> tuple[pd.DataFrame, TrainingPeriod]:
    """The blocks of the chosen days, or by default those of the first months after each docking or cleaning.

    Fouling then has had little time to grow, and is not mistaken for an error of the models.
    Where that leaves too few, as with noon reports, the months are widened. With `events` None,
    the default is all blocks.
    """
    if start or end:
        rule, chosen = "chosen", _chosen_days(blocks, start, end)
        description = "All steady records of the chosen days are used."
    elif events is None:
        rule, chosen, description = "all", np.ones(len(blocks), dtype=bool), "All steady records are used."
    else:
        rule, chosen, description = _default(blocks, events)
    used = blocks if chosen.all() else blocks[chosen].reset_index(drop=True)
    return used, TrainingPeriod(used["time"].iloc[0].date(), used["time"].iloc[-1].date(), rule, description)


def _chosen_days(blocks: pd.DataFrame, start: date | None, end: date | None) -> np.ndarray:
    if start and end and start > end:
        raise ShipmonError(f"The period ends ({end}) before it starts ({start}).")
    chosen = within(blocks["time"], start, end)
    if not chosen.any():
        first, last = blocks["time"].iloc[0].date(), blocks["time"].iloc[-1].date()
        raise NotEnoughData(f"No steady record falls in the chosen days. The vessel has them from {first} to {last}.")
    return chosen


def _default(blocks: pd.DataFrame, events: Sequence[Event]) -> tuple[str, np.ndarray, str]:
    everything = np.ones(len(blocks), dtype=bool)
    cleanings = [event.date for event in events if event.kind in CLEANING_KINDS]
    if not cleanings:
        return "all", everything, "No docking or cleaning is logged, so all steady records are used, fouling and all."
    after, too_few = "months after each logged docking or cleaning", ""
    for months in (CLEAN_MONTHS, *_WIDER_MONTHS):
        length = pd.DateOffset(months=months, days=-1)
        clean = np.any([within(blocks["time"], day, (pd.Timestamp(day) + length).date()) for day in cleanings], axis=0)
        hours = blocks["hours"][clean].sum()
        if clean.all() or (clean.sum() >= MIN_CLEAN_BLOCKS and hours >= MIN_CLEAN_HOURS):
            if too_few:
                return "widened", clean, f"{too_few}, so the period is widened to {months} months, with more fouling."
            return "after_cleaning", clean, f"Only the first {months} {after} are used, to keep fouling out."
        held = f"{clean.sum():,} steady records or blocks, {hours:,.0f} hours"
        too_few = too_few or f"The first {months} {after} hold too little ({held})"
    return "all", everything, f"{too_few}, so all steady records are used, fouling and all."


def training_rows(blocks: pd.DataFrame) -> pd.DataFrame:
    """At most `MAX_TRAINING_ROWS`: means over up to twelve hours, and beyond that an even choice of those means."""
    rows = blocks
    for window_h in _WINDOWS_H:
        if len(rows) <= MAX_TRAINING_ROWS:
            break
        if rows["hours"].sum() / window_h <= MAX_TRAINING_ROWS or window_h == _WINDOWS_H[-1]:
            rows = coarsen(rows, window_h)
    if len(rows) > MAX_TRAINING_ROWS:
        chosen = rows.iloc[np.linspace(0, len(rows) - 1, MAX_TRAINING_ROWS).astype(int)]
        rows = chosen.assign(hours=chosen["hours"] * rows["hours"].sum() / chosen["hours"].sum())
    return rows.reset_index(drop=True)
