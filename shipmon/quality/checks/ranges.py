"""Values outside a field's range or beyond this ship's particulars, wrong positions, and meters that read zero."""

from collections.abc import Iterator

import numpy as np

from shipmon.arrays import fill, known, quantile, runs, values
from shipmon.fields import FIELDS
from shipmon.formatting import count_text
from shipmon.physics.basics import SEA_WATER_KG_M3
from shipmon.physics.propulsion import admiralty_power_kw
from shipmon.quality.adjust import impossible
from shipmon.quality.checks.finding import CheckInputs, Finding, duration_text, field_text, period_text, value_text
from shipmon.quality.derive import mean_draft_m
from shipmon.quality.propulsion import fuel_power_kw, main_fuel
from shipmon.quality.screen import false_drafts, overloaded, too_fast, without_power

_MIN_ZERO_H = 6.0
_PLAUSIBLE_SHARES = (0.2, 10.0)  # of the Admiralty power; a judgement, wide enough for small craft and foul hulls
_IGNORED = "These values are already ignored. If they recur, have the sensor checked."
_LEFT_OUT = "The models already leave these records out."


def out_of_range(ship: CheckInputs, min_draft_pct: float) -> Iterator[Finding]:
    unchecked = ship.reduced.sample
    for name in unchecked.columns.intersection(list(FIELDS)):
        limits = f"outside {FIELDS[name].low:,g} to {value_text(FIELDS[name].high, name)}"
        yield from _report(ship, name, values(unchecked, name), impossible(unchecked, name), limits, _IGNORED)
    for name in ("stw_kn", "sog_kn"):
        x = ship.column(name)
        yield from _report(
            ship, name, x, too_fast(x, ship.at_sea, ship.particulars), "too high for this ship", _IGNORED
        )
    source = _power_source(ship)
    wrong = overloaded(ship.outcome("power_kw"), ship.at_sea, ship.particulars) & ~np.isnan(ship.column(source))
    yield from _report(ship, source, ship.column(source), wrong, "far beyond the engine's rating", _LEFT_OUT)
    draft_m = mean_draft_m(ship.records)
    wrong = false_drafts(draft_m, ship.at_sea, ship.particulars, min_draft_pct)
    advice = f"{_LEFT_OUT} Import the true drafts to bring them back."
    yield from _report(ship, "draft_mean_m", draft_m, wrong, "impossible for this ship at sea", advice)


def _report(ship: CheckInputs, name: str, x: np.ndarray, wrong: np.ndarray, why: str, advice: str) -> Iterator[Finding]:
    rows = np.flatnonzero(wrong & ship.reduced.counted)
    if len(rows):
        span = slice(rows[0], rows[-1] + 1)
        start, end = ship.days(span)
        worst = x[rows[np.argmax(np.abs(x[rows] - np.nan_to_num(quantile(x))))]]
        yield Finding(
            kind="out_of_range",
            field=name,
            message=f"The {field_text(name)} is {why} in {count_text(len(rows), 'record')} "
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


def implausible_for_ship(ship: CheckInputs) -> Iterator[Finding]:
    """Fuel or power whose usual level is far from what a hull of this size needs at its speed: a wrong unit, mostly."""
    vessel, speed_kn = ship.particulars.vessel, ship.outcome("speed_kn")
    if not (vessel.lpp_m and vessel.beam_m and vessel.design_draft_m and vessel.block_coefficient):
        return
    draft_m = fill(mean_draft_m(ship.records), vessel.design_draft_m)
    displacement_t = SEA_WATER_KG_M3 / 1000 * vessel.block_coefficient * vessel.lpp_m * vessel.beam_m * draft_m
    usual_kw = admiralty_power_kw(displacement_t, speed_kn)
    for name, logged, as_kw in (
        ("fuel_t_per_day", main_fuel(ship.records, ship.particulars)[0], fuel_power_kw(ship.records, ship.particulars)),
        ("power_kw", ship.column("power_kw"), ship.column("power_kw")),
    ):
        use = ship.at_sea & (as_kw > 0) & (usual_kw > 0)
        ratio = quantile(as_kw[use] / usual_kw[use])
        if ratio < _PLAUSIBLE_SHARES[0] or ratio > _PLAUSIBLE_SHARES[1]:
            span = slice(*(np.flatnonzero(use)[[0, -1]] + (0, 1)))
            start, end = ship.days(span)
            median = quantile(logged[use])
            yield Finding(
                kind="implausible_for_ship",
                field=name,
                message=f"The {field_text(name)} is far too {'little' if ratio < 1 else 'much'} for this ship: about "
                f"{value_text(median, name)} at {quantile(speed_kn[use]):.0f} kn, where a hull of its size needs "
                f"roughly {value_text(float(f'{median / ratio:.1g}'), name)}.",
                advice="The unit is probably wrong: undo the import and state it, or check the ship's size in its "
                "particulars. Until then, trust no result that rests on this field.",
                start=start,
                end=end,
                severity="warning",
                size_pct=100 * (ratio - 1),
                evidence=ship.plot(logged, FIELDS[name].title, "The values as they are stored.", span, use),
            )


def wrong_positions(ship: CheckInputs) -> Iterator[Finding]:
    wrong = ship.outcome("wrong_position")
    if len(rows := np.flatnonzero(wrong & ship.reduced.counted)):
        span = slice(rows[0], rows[-1] + 1)
        start, end = ship.days(span)
        latitude, longitude = (values(ship.reduced.sample, name) for name in ("latitude_deg", "longitude_deg"))
        name, x = max(
            (("latitude_deg", latitude), ("longitude_deg", longitude)),
            key=lambda each: quantile(np.abs(np.diff(each[1])[np.diff(wrong)])),
        )
        yield Finding(
            kind="wrong_position",
            field=name,
            message=f"The position is off the globe, at 0° 0° or out of reach of the ship's track in "
            f"{count_text(len(rows), 'record')} {period_text(start, end)}.",
            advice="The map and the hindcast already leave these positions out. Look for a wrong sign or hemisphere.",
            start=start,
            end=end,
            severity="note",
            evidence=ship.plot(x, FIELDS[name].title, "The wrong positions, among the others.", span, wrong),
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
