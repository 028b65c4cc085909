"""Values that stay the same when they should not: frozen sensors, and drafts that nobody updates."""

from collections.abc import Iterator

import numpy as np

from shipmon.arrays import Groups, known, runs
from shipmon.fields import FIELDS
from shipmon.history import Adjustment
from shipmon.quality.checks.finding import (
    CheckInputs,
    Finding,
    Fix,
    duration_text,
    exclusion,
    field_text,
    longest_first,
    period_text,
    value_text,
)
from shipmon.quality.derive import mean_draft_m
from shipmon.quality.frozen import MIN_RECORDS, frozen_spans
from shipmon.quality.reasons import CODES

_VARYING = ("stw_kn", "sog_kn", "power_kw", "torque_knm", "fuel_t_per_day", "wind_rel_speed_ms", "wind_true_speed_ms")
# How long each field must hold one value to count as frozen. These and the limits below are judgements.
_MIN_HOURS = {
    **dict.fromkeys((*_VARYING, "wind_rel_angle_deg"), 6.0),
    # These are set points, or change slowly.
    **dict.fromkeys(("shaft_rpm", "heading_deg", "rudder_deg", "wind_true_from_deg"), 24.0),
    **dict.fromkeys(("wave_height_m", "wave_peak_period_s", "wave_from_deg"), 24.0),
    "water_temp_c": 96.0,
}
_ENGINE = ("power_kw", "torque_knm", "fuel_t_per_day")
_HARMLESS = ("shaft_rpm", "rudder_deg", "water_temp_c", "torque_knm")
_MOST_FIXES = 30
_MIN_STOP_H, _MIN_PASSAGE_H = 12.0, 24.0
_MIN_STALE_STOPS = 2
_MIN_STALE_H = 20 * 24.0


def frozen_sensors(ship: CheckInputs, min_speed_kn: float) -> Iterator[Finding]:
    for name, min_hours in _MIN_HOURS.items():
        if name not in ship.records:
            continue
        x = ship.column(name)
        moving = (
            ship.at_sea | (ship.reduced.counted & (x >= min_speed_kn)) if name in ("stw_kn", "sog_kn") else ship.at_sea
        )
        spans = frozen_spans(x, ship.hours, moving, min_hours) or _never_changes(ship, name)
        spans = [span for span in spans if not (name in _ENGINE and x[span.start] == 0)]  # reported as zero at sea
        for group in longest_first(spans, [ship.hours[span].sum() for span in spans]):
            yield _frozen(ship, name, group)


def _never_changes(ship: CheckInputs, name: str) -> list[slice]:
    """One value throughout, although the ship's speed or power varies."""
    use = ship.at_sea & ~np.isnan(ship.column(name))
    if name not in _VARYING or np.count_nonzero(use) < MIN_RECORDS or np.ptp(ship.column(name)[use]) > 0:
        return []
    varies = any(x[use].std() > 0.03 * x[use].mean() for x in (ship.outcome("speed_kn"), ship.outcome("power_kw")))
    rows = np.flatnonzero(use)
    return [slice(rows[0], rows[-1] + 1)] if varies and ship.hours[use].sum() >= 48 else []


def _frozen(ship: CheckInputs, name: str, spans: list[slice]) -> Finding:
    x, rows = ship.column(name), slice(spans[0].start, spans[-1].stop)
    start, end = ship.days(rows)
    stuck = np.zeros(len(x), dtype=bool)
    for span in spans:
        stuck[span] = True
    length = f"{duration_text(ship.hours[stuck].sum())}, {period_text(start, end)}"
    how = f"at {value_text(x[rows.start], name)} for" if len(spans) == 1 else f"{len(spans):,} more times, for"
    left_out = bool(np.all(np.isin(ship.outcome("code")[stuck], range(1, CODES["frozen"] + 1))))
    periods = [ship.days(span) for span in spans]
    blank = Fix(
        "Treat the values as missing", tuple(Adjustment("blank", name, *days, note="Frozen") for days in periods)
    )
    return Finding(
        kind="frozen",
        field=name,
        message=f"The {field_text(name)} is stuck {how} {length}.",
        advice="Have the sensor and its link to the logger checked. "
        + (
            "The models already leave these records out."
            if left_out
            else "Until then, keep its values out of the models."
        ),
        start=start,
        end=end,
        severity="note" if left_out or name in _HARMLESS else "warning",
        evidence=ship.plot(x, FIELDS[name].title, "A working sensor never gives one value for so long.", rows, stuck),
        fixes=(exclusion(periods, f"Frozen {field_text(name)}"), blank) if len(spans) <= _MOST_FIXES else (),
    )


def stale_drafts(ship: CheckInputs) -> Iterator[Finding]:
    """One draft through several port stays, or a draft gauge that stops moving."""
    draft_m = mean_draft_m(ship.records)
    rows = np.flatnonzero(ship.at_sea & ~np.isnan(draft_m))
    if len(rows) < MIN_RECORDS:
        return
    elapsed_h, stops = np.cumsum(ship.hours), _port_stays(ship)
    same = Groups.of(draft_m[rows])
    first, last = rows[same.starts], rows[same.lasts]
    calls = np.searchsorted(stops, last) - np.searchsorted(stops, first)
    stale = (calls >= _MIN_STALE_STOPS) & (elapsed_h[last] - elapsed_h[first] >= _MIN_STALE_H)
    found = {slice(a, b + 1).indices(len(draft_m)) for a, b in zip(first[stale], last[stale], strict=True)}
    found |= {span.indices(len(draft_m)) for span in frozen_spans(draft_m, ship.hours, ship.at_sea, 72.0)}
    spans = [slice(*span[:2]) for span in sorted(found)]
    throughout = len(same.starts) == 1
    name = next(name for name in ("draft_mean_m", "draft_fore_m", "draft_aft_m") if known(ship.records, name))
    for group in longest_first(spans, [ship.hours[span].sum() for span in spans]):
        span = slice(group[0].start, group[-1].stop)
        start, end = ship.days(span)
        stays = sum(np.ptp(np.searchsorted(stops, [each.start, each.stop - 1])) for each in group)
        how = f"at {draft_m[span.start]:.2f} m" if len(group) == 1 else f"the same in {len(group)} more periods"
        through = f", through {stays} port stay{'s' if stays > 1 else ''}" if stays else ""
        periods = [ship.days(each) for each in group]
        yield Finding(
            kind="draft_not_updated",
            field=name,
            message=f"The mean draft stays {how} {period_text(start, end)}{through}.",
            advice="If the loading changed in that time, import the true drafts or exclude the period: "
            "a wrong draft reads as a change in the hull.",
            start=start,
            end=end,
            severity="note" if throughout or not stays else "warning",
            evidence=ship.plot(draft_m, "Mean draft (m)", "Draft usually changes at every port stay.", span),
            fixes=() if throughout or len(group) > _MOST_FIXES else (exclusion(periods, "Drafts not updated"),),
        )


def _port_stays(ship: CheckInputs) -> np.ndarray:
    """The first row of each long stop that follows a real passage, so that anchoring and then berthing count once."""
    first, after = runs(~ship.at_sea)
    elapsed_h, sailed_h = (np.append(0, np.cumsum(hours)) for hours in (ship.hours, ship.hours * ship.at_sea))
    stops = first[elapsed_h[after] - elapsed_h[first] >= _MIN_STOP_H]
    return stops[np.diff(sailed_h[stops], prepend=0) >= _MIN_PASSAGE_H]
