"""Why a record is not steady. A record keeps the first reason that applies, in the order listed here."""

from dataclasses import dataclass

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class Reason:
    label: str
    meaning: str


REASONS: dict[str, Reason] = {
    "excluded": Reason("Excluded", "In a period that a user left out."),
    "impossible": Reason("Impossible value", "A speed, power or draft that this ship cannot have."),
    "port": Reason("In port or slow", "Below the lowest speed at sea."),
    "missing": Reason("No speed or power", "The record lacks a speed, or anything that gives power."),
    "no_power": Reason("No power at sea", "Under way with next to no power or fuel."),
    "false_draft": Reason("False draft", "Far lighter or deeper than this ship can sail."),
    "frozen": Reason("Frozen sensor", "Speed or power stuck at one value."),
    "covered": Reason("Covered by the log", "A noon report for hours that a faster log also holds."),
    "contradiction": Reason(
        "Power contradicts fuel", "A report whose fuel is far too much or too little for its power."
    ),
    "shallow": Reason("Shallow water", "Under ISO 19030's depth limit for the beam, draft and speed."),
    "outlier": Reason("Outlier", "Fails Chauvenet's criterion in its ten-minute block."),
    "acceleration": Reason("Speed or load changing", "Speed, shaft speed or power is not steady."),
    "manoeuvre": Reason("Manoeuvring", "Turning, or using much rudder."),
    "transient": Reason("Changing, though valid by ISO 19030", "Passes the standard's tests, but not those of change."),
    "isolated": Reason("No neighbours", "Alone between two gaps, so nothing shows that it is steady."),
    "part_day": Reason("Part of a day at sea", "A noon report with too few hours at sea speed."),
}

STEADY = 0
CODES: dict[str, int] = {name: code for code, name in enumerate(REASONS, start=1)}


def mark(codes: np.ndarray, where: np.ndarray, reason: str) -> None:
    """Give `reason` to the records in `where` that have no earlier one."""
    code = CODES[reason]
    codes[where & ((codes == STEADY) | (codes > code))] = code


def names(codes: np.ndarray) -> pd.Categorical:
    """The reason of each record, empty for a steady one."""
    return pd.Categorical.from_codes(codes, ["", *REASONS])


def label(reason: str) -> str:
    """The words for a reason, or for `steady`."""
    return REASONS[reason].label if reason in REASONS else "Steady"
