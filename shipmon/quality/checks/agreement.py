"""Sensors that should agree: the speed log with GPS, and power with torque × rpm and with fuel."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_DAY, Groups, as_times, days_spanned, known, quantile
from shipmon.history import Adjustment
from shipmon.quality.checks.finding import MAX_LISTED, CheckInputs, EvidencePlot, Finding, Fix, exclusion, period_text
from shipmon.quality.drift import log_error
from shipmon.quality.pieces import MAX_POINTS, Piece, fit_pieces
from shipmon.quality.propulsion import fuel_power_kw, torque_power_kw

_MIN_OFFSET_PCT = 2.0
_TORQUE_TOLERANCE_PCT = 3.0  # gear and shaft losses stay under this
_FUEL_CHANGE_PCT = 7.0  # load, fuel quality and engine wear stay under this
_SFOC_RANGE = (0.85, 1.25)  # in service, over the stated test-bed figure
_SFOC_RANGE_IF_ESTIMATED = (0.75, 1.45)
_MIN_RECORDS = 3
_MOST_RECORDS = 300_000


def speed_log(ship: CheckInputs) -> Iterator[Finding]:
    error = log_error(ship.records, ship.hours, ship.at_sea)
    if error is None:
        return
    start, end = days_spanned(ship.time_us)
    evidence = EvidencePlot(
        error.points.rename(columns={"error_pct": "value", "fitted_pct": "fitted"}),
        "Speed log over GPS (%)",
        "Each point is several days at sea. Currents scatter the points, but do not move them for months.",
    )
    finding = partial(Finding, field="stw_kn", start=start, end=end, evidence=evidence)
    if error.drifts:
        yield finding(
            kind="speed_log_drift",
            message=f"The speed log {error.summary()}. That reads as about {3 * error.change_pct:.0f} % in power.",
            advice="Have the log calibrated. Hull monitoring corrects the drift unless that is switched off in the "
            "settings; apply the correction to have it in every other result too.",
            severity="warning",
            size_pct=error.change_pct,
            fixes=(Fix("Correct the log to GPS", error.corrections()),),
        )
    elif abs(error.mean_pct) > max(_MIN_OFFSET_PCT, 2 * error.mean_margin):
        scale = Adjustment(
            "scale", "stw_kn", value=round(100 / (100 + error.mean_pct), 4), note="Speed log against GPS"
        )
        yield finding(
            kind="speed_log_offset",
            message=f"The speed log reads {error.mean_pct:+.1f} % (± {error.mean_margin:.1f}) against GPS throughout.",
            advice="A steady offset does not change a trend, but it shifts any comparison with sea trials or sister "
            "ships. Correct it, unless the ship always sails with or against a current.",
            severity="note",
            size_pct=error.mean_pct,
            fixes=(Fix("Correct the log to GPS", (scale,)),),
        )


def power_against_torque(ship: CheckInputs) -> Iterator[Finding]:
    if not all(known(ship.records, name) for name in ("power_kw", "torque_knm", "shaft_rpm")):
        return
    pieces, points = _power_error(ship, torque_power_kw(ship.records))
    evidence = EvidencePlot(points, "Power over torque × shaft speed (%)", "Each point is a day or more at sea.")
    for piece in _worst(pieces, _TORQUE_TOLERANCE_PCT):
        yield _mismatch(
            "power_torque_mismatch",
            piece,
            f"Against torque × shaft speed, power reads {piece}.",
            "Check the meter's constants and units. A steady factor may also be a second shaft or a gearbox. "
            "The models use the logged power.",
            evidence,
            "Scale power to match",
        )


def power_against_fuel(ship: CheckInputs) -> Iterator[Finding]:
    if not (known(ship.records, "fuel_t_per_day") and known(ship.records, "power_kw")):
        return
    pieces, points = _power_error(ship, fuel_power_kw(ship.records, ship.particulars))
    if not pieces:
        return
    sfoc = float(ship.particulars.vessel.sfoc_g_per_kwh or 0)
    as_sfoc = {name: 100 * sfoc / (100 + points[name]) for name in ("value", "fitted")}
    evidence = EvidencePlot(points.assign(**as_sfoc), "Fuel over power (g/kWh)", "Each point is a day or more at sea.")
    low, high = _SFOC_RANGE if ship.particulars.stated.sfoc_g_per_kwh else _SFOC_RANGE_IF_ESTIMATED
    plausible = [piece for piece in pieces if low <= 100 / (100 + piece.start_pct) <= high]
    usual_pct = max(plausible or pieces, key=lambda piece: piece.end - piece.start).start_pct
    usual_sfoc = 100 * sfoc / (100 + usual_pct)
    if not plausible:
        start, end = days_spanned(ship.time_us)
        yield Finding(
            kind="power_fuel_mismatch",
            field="power_kw",
            message=f"Fuel over power comes to {usual_sfoc:,.0f} g/kWh {period_text(start, end)}, "
            f"where this engine should give about {sfoc:.0f}.",
            advice="Check both units, the SFOC in the particulars, and whether the fuel includes the auxiliaries'.",
            start=start,
            end=end,
            severity="warning",
            size_pct=usual_pct,
            evidence=evidence,
        )

    def against_usual(pct: float) -> float:
        return 100 * (100 + pct) / (100 + usual_pct) - 100

    shifts = [
        replace(each, start_pct=against_usual(each.start_pct), end_pct=against_usual(each.end_pct)) for each in pieces
    ]
    for piece in _worst(shifts, _FUEL_CHANGE_PCT):
        yield _mismatch(
            "power_fuel_mismatch",
            piece,
            f"Against fuel at the usual {usual_sfoc:,.0f} g/kWh, power reads {piece}.",
            "The power meter or the flow meter has shifted, or the fuel has changed. If it is the power meter, the "
            "shift reads as a change in the hull: have its zero checked, and correct or exclude the period.",
            evidence,
            "Scale power to match the fuel",
        )


def _worst(pieces: tuple[Piece, ...] | list[Piece], tolerance_pct: float) -> list[Piece]:
    beyond = [piece for piece in pieces if abs(piece.worst_pct) > tolerance_pct]
    return sorted(beyond, key=lambda piece: abs(piece.worst_pct) * (piece.start - piece.end).days)[:MAX_LISTED]


def _mismatch(kind: str, piece: Piece, message: str, advice: str, evidence: EvidencePlot, fix: str) -> Finding:
    return Finding(
        kind=kind,
        field="power_kw",
        message=message,
        advice=advice,
        start=piece.start,
        end=piece.end,
        severity="warning",
        size_pct=piece.worst_pct,
        evidence=evidence,
        fixes=(
            Fix(fix, (piece.correction("power_kw", "Power meter"),)),
            exclusion([(piece.start, piece.end)], "Power meter"),
        ),
    )


def _power_error(ship: CheckInputs, other_kw: np.ndarray) -> tuple[tuple[Piece, ...], pd.DataFrame]:
    """Logged power against another measure of it, by day at sea. Low loads, where neither is accurate, are left out."""
    power_kw = ship.column("power_kw")
    use = ship.at_sea & (ship.hours > 0) & (power_kw > 0) & (other_kw > 0)
    rows = np.flatnonzero(use & (power_kw > 0.3 * quantile(power_kw[use])))
    if len(rows) < _MIN_RECORDS:
        return (), pd.DataFrame()
    count = int(np.clip(ship.hours[rows].sum() / 24, 1, MAX_POINTS))
    rows = rows[:: len(rows) // _MOST_RECORDS + 1]
    bins = Groups.equal_shares(ship.hours[rows], count)
    error_pct = np.array([np.median(x) for x in np.split(100 * (power_kw[rows] / other_kw[rows] - 1), bins.starts[1:])])
    day = bins.mean(ship.time_us[rows] / US_PER_DAY)
    noise_pct = 2 * np.nan_to_num(quantile(np.abs(np.diff(error_pct))))
    # A lone wild day, such as a slip of the pen in a noon report, must not drag a piece with it.
    around_pct = pd.Series(error_pct).rolling(5, center=True, min_periods=1).median().to_numpy()
    tamed_pct = np.clip(error_pct, around_pct - 2 * noise_pct, around_pct + 2 * noise_pct)
    pieces, fitted_pct = fit_pieces(day, tamed_pct, max(noise_pct, 1.0) ** 2, days_spanned(ship.time_us))
    return pieces, pd.DataFrame({"time": as_times(day * US_PER_DAY), "value": error_pct, "fitted": fitted_pct})
