"""Values outside a field's range, values beyond this ship's particulars, and meters that read zero at sea."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from shipmon.arrays import known, quantile, runs, values
from shipmon.fields import FIELDS
from shipmon.quality.adjust import impossible
from shipmon.quality.checks.finding import CheckInputs, Finding, duration_text, field_text, period_text, value_text
from shipmon.quality.derive import mean_draft_m
from shipmon.quality.screen import false_drafts, overloaded, too_fast, without_power

_MIN_ZERO_H = 6.0
_IGNORED = "These values are already ignored. If they recur, have the sensor checked."
_LEFT_OUT = "The models already leave these records out."


def out_of_range(ship: CheckInputs, unchecked: pd.DataFrame, min_draft_pct: float) -> Iterator[Finding]:
    """`unchecked` are the adjusted records with their impossible values still in them."""
    for name in unchecked.columns.intersection(list(FIELDS)):
        limits = f"outside {FIELDS[name].low:,g} to {value_text(FIELDS[name].high, name)}"
        yield from _report(ship, name, values(unchecked, name), impossible(unchecked, name), limits, _IGNORED)
    for name in ("stw_kn", "sog_kn"):
        x = ship.column(name)
        yield from _report(
            ship, name, x, too_fast(x, ship.at_sea, ship.particulars), "too high for this ship", _IGNORED
        )
    source = _power_source(ship)
    wrong = overloaded(ship.screened.power_kw, ship.at_sea, ship.particulars) & ~np.isnan(ship.column(source))
    yield from _report(ship, source, ship.column(source), wrong, "far beyond the engine's rating", _LEFT_OUT)
    draft_m = mean_draft_m(ship.records)
    wrong = false_drafts(draft_m, ship.at_sea, ship.particulars, min_draft_pct)
    advice = f"{_LEFT_OUT} Import the true drafts to bring them back."
    yield from _report(ship, "draft_mean_m", draft_m, wrong, "impossible for this ship at sea", advice)


def _report(ship: CheckInputs, name: str, x: np.ndarray, wrong: np.ndarray, why: str, advice: str) -> Iterator[Finding]:
    rows = np.flatnonzero(wrong & ship.counted)
    if len(rows):
        span = slice(rows[0], rows[-1] + 1)
        start, end = ship.days(span)
        worst = x[rows[np.argmax(np.abs(x[rows] - np.nan_to_num(quantile(x))))]]
        yield Finding(
            kind="out_of_range",
            field=name,
            message=f"The {field_text(name)} is {why} in {len(rows):,} record{'s' if len(rows) > 1 else ''} "
            f"{period_text(start, end)}, reaching {value_text(worst, name)}.",
            advice=advice,
            start=start,
            end=end,
            severity="note",
            evidence=ship.plot(x, FIELDS[name].title, "The values out of range, among the others.", span, wrong),
        )


def zero_at_sea(ship: CheckInputs) -> Iterator[Finding]:
    for name in ("power_kw", "fuel_t_per_day"):
        x = ship.column(name)
        zero = _lasting(without_power(x, ship.at_sea), ship.hours)
        if not zero.any():
            continue
        rows, hours = np.flatnonzero(zero), ship.hours[zero].sum()
        span = slice(rows[0], rows[-1] + 1)
        start, end = ship.days(span)
        is_fuel = name == "fuel_t_per_day"
        yield Finding(
            kind="zero_at_sea",
            field=name,
            message=f"The {field_text(name)} reads zero for {duration_text(hours)} under way, "
            f"{period_text(start, end)}.",
            advice=(f"{_LEFT_OUT} " if name == _power_source(ship) else "")
            + ("Fuel and CO₂ totals are too low by what was burnt then." if is_fuel else "Have the meter checked."),
            start=start,
            end=end,
            severity="warning" if is_fuel and hours > 0.01 * ship.hours[ship.at_sea].sum() else "note",
            evidence=ship.plot(
                x, FIELDS[name].title, "Marked records are under way with a reading of zero.", span, zero
            ),
        )


def _lasting(flags: np.ndarray, hours: np.ndarray) -> np.ndarray:
    """The flags in runs of several hours. Shorter runs of zero power are a ship coasting after its engine stops."""
    first, after = runs(flags)
    elapsed_h = np.append(0, np.cumsum(hours))
    lasting = np.zeros(len(flags), dtype=bool)
    lasting[flags] = np.repeat(elapsed_h[after] - elapsed_h[first] >= _MIN_ZERO_H, after - first)
    return lasting


def _power_source(ship: CheckInputs) -> str:
    return next((name for name in ("power_kw", "torque_knm") if known(ship.records, name)), "fuel_t_per_day")
