"""Sensors that should agree: the speed log with GPS, and power with torque × rpm and with fuel."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from shipmon.arrays import days_spanned, known, quantile
from shipmon.constants import CUBE_LAW
from shipmon.fuels import REFERENCE_LCV_MJ_PER_KG
from shipmon.history import Adjustment
from shipmon.quality.checks.finding import (
    MAX_LISTED,
    CheckInputs,
    EvidencePlot,
    Finding,
    Fix,
    exclusion,
    period_text,
    worst_pieces,
)
from shipmon.quality.drift import LogError
from shipmon.quality.pieces import Piece, daily_error
from shipmon.quality.propulsion import fuel_power_kw, metered_engine_kw, torque_power_kw
from shipmon.quality.sfoc import log_excess_fuel

# Judgements. Those on fuel were checked on eight real container ships.
_MIN_OFFSET_PCT = 2.0
_TORQUE_TOLERANCE_PCT = 3.0  # gear and shaft losses stay under this
_FUEL_TOLERANCE_PCT = 7.0  # fuel quality, ambient conditions and engine wear stay under this
_SFOC_RANGE = (0.85, 1.25)  # in service, over the stated test-bed figure
_SFOC_RANGE_IF_ESTIMATED = (0.75, 1.45)
_LOWEST_LOAD = 0.3  # of the median power; below it no meter is accurate
_MIN_RECORDS = 3


def speed_log(ship: CheckInputs, error: LogError | None) -> Iterator[Finding]:
    if error is None:
        return
    (start, end), joined = days_spanned(ship.time_us), ship.reduced.hindcast
    evidence = EvidencePlot(
        error.points.rename(columns={"error_pct": "value", "fitted_pct": "fitted"}),
        "Speed log over GPS (%)",
        "Each point is a day at sea. Currents scatter the points, but do not move them for weeks."
        + (" The hindcast's current is taken out." if joined and known(joined.values, "current_speed_kn") else ""),
    )
    finding = partial(Finding, field="stw_kn", evidence=evidence)
    advice = (
        "Have the log checked and calibrated. Hull monitoring corrects it unless that is switched off in the "
        "settings; apply the correction to have it in every other result too."
    )
    to_gps = Fix("Correct the log to GPS", error.corrections())
    for piece in sorted(error.faults, key=lambda piece: piece.end)[-MAX_LISTED:]:
        nearest = min(error.lasting or [piece], key=lambda other: abs(other.end - piece.start))
        usual_pct = 0.0 if nearest is piece else nearest.end_pct
        size_pct = piece.worst_pct - usual_pct
        yield finding(
            kind="speed_log_fault",
            message=f"Against GPS the speed log reads {piece}{', the last record' if piece.end == end else ''}, "
            f"where it usually reads {usual_pct:+.1f} %. "
            f"That reads as about {100 * ((1 + size_pct / 100) ** -CUBE_LAW - 1):+.0f} % in power.",
            advice=advice,
            start=piece.start,
            end=piece.end,
            severity="warning",
            size_pct=size_pct,
            fixes=(to_gps, exclusion([(piece.start, piece.end)], "Speed log")),
        )
    if error.drifts:
        yield finding(
            kind="speed_log_drift",
            message=f"The speed log {error.summary()}. "
            f"A drift of {error.drift_pct:.1f} % reads as about {CUBE_LAW * error.drift_pct:.0f} % in power.",
            advice=advice,
            start=start,
            end=end,
            severity="warning",
            size_pct=error.drift_pct,
            fixes=(to_gps,),
        )
    elif not error.faults and abs(error.mean_pct) > max(_MIN_OFFSET_PCT, 2 * error.mean_margin):
        factor = round(100 / (100 + error.mean_pct), 4)
        yield finding(
            kind="speed_log_offset",
            message=f"The speed log reads {error.mean_pct:+.1f} % (± {error.mean_margin:.1f}) against GPS throughout.",
            advice="A steady offset does not change a trend, but it shifts any comparison with sea trials or sister "
            "ships. Correct it, unless the ship always sails with or against a current.",
            start=start,
            end=end,
            severity="note",
            size_pct=error.mean_pct,
            fixes=(Fix(to_gps.label, (Adjustment("scale", "stw_kn", value=factor, note="Speed log against GPS"),)),),
        )


def power_against_torque(ship: CheckInputs) -> Iterator[Finding]:
    power_kw, other_kw = ship.column("power_kw"), torque_power_kw(ship.records)
    if (use := _comparable(ship, power_kw, other_kw)).sum() < _MIN_RECORDS:
        return
    pieces, points = daily_error(ship.time_us, ship.hours, use, np.log(power_kw[use] / other_kw[use]))
    evidence = EvidencePlot(points, "Power over torque × shaft speed (%)", "Each point is a day or more at sea.")
    for piece in worst_pieces(pieces, _TORQUE_TOLERANCE_PCT):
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
    """Metered power against what the fuel gives on the ship's own SFOC curve, and that curve against the engine's."""
    fuel_kw = fuel_power_kw(ship.records, ship.particulars, ship.fuels)
    engine_kw = metered_engine_kw(ship.records, fuel_kw, [])
    if (use := _comparable(ship, engine_kw, fuel_kw)).sum() < _MIN_RECORDS:
        return
    excess = log_excess_fuel(engine_kw[use], fuel_kw[use], ship.time_us[use])
    pieces, points = daily_error(ship.time_us, ship.hours, use, -excess)

    # The SFOC is that of the upper half of the loads, which is nearest to the test bed's.
    stated_sfoc = float(ship.particulars.vessel.sfoc_g_per_kwh or np.nan)
    on_curve = fuel_kw[use] / engine_kw[use] / np.exp(excess)
    median_sfoc = stated_sfoc * quantile(on_curve[engine_kw[use] >= quantile(engine_kw[use])])
    low, high = _SFOC_RANGE if ship.particulars.stated.sfoc_g_per_kwh else _SFOC_RANGE_IF_ESTIMATED
    fitted_pct = points["fitted"].to_numpy()
    share = median_sfoc / stated_sfoc * 100 / (100 + fitted_pct)
    plausible = (share >= low) & (share <= high)
    usual_pct = float(np.median(fitted_pct[plausible] if plausible.any() else fitted_pct))
    usual_sfoc = median_sfoc * 100 / (100 + usual_pct)

    def against_usual(pct: float) -> float:
        return 100 * (100 + pct) / (100 + usual_pct) - 100

    evidence = EvidencePlot(
        points.assign(**{name: points[name].map(against_usual) for name in ("value", "fitted")}),
        "Power over what the fuel gives (%)",
        "Each point is a day or more at sea, against the ship's own curve of fuel consumption by load.",
    )
    if not plausible.any():
        start, end = days_spanned(ship.time_us)
        yield Finding(
            kind="power_fuel_mismatch",
            field="power_kw",
            message=f"Fuel over power comes to {usual_sfoc:,.0f} g/kWh {period_text(start, end)}, "
            f"where this engine should give about {stated_sfoc:.0f}.",
            advice="Check both units, the SFOC in the particulars, and whether the fuel includes the auxiliaries'.",
            start=start,
            end=end,
            severity="warning",
            size_pct=100 * (stated_sfoc / usual_sfoc - 1),
            evidence=replace(
                evidence,
                points=evidence.points.assign(
                    **{name: 100 * usual_sfoc / (100 + evidence.points[name]) for name in ("value", "fitted")}
                ),
                y_title="Fuel over power (g/kWh)",
            ),
        )
    shifts = [
        replace(each, start_pct=against_usual(each.start_pct), end_pct=against_usual(each.end_pct)) for each in pieces
    ]
    for piece in worst_pieces(shifts, _FUEL_TOLERANCE_PCT):
        yield _mismatch(
            "power_fuel_mismatch",
            piece,
            f"Against fuel on the ship's usual curve ({usual_sfoc:,.0f} g/kWh at its higher loads, for fuel of "
            f"{REFERENCE_LCV_MJ_PER_KG} MJ/kg), power reads {piece}.",
            "The power meter or the flow meter has shifted, or the fuel has changed. If it is the power meter, the "
            "shift reads as a change in the hull: have its zero checked, and correct or exclude the period.",
            evidence,
            "Scale power to match the fuel",
        )


def _comparable(ship: CheckInputs, power_kw: np.ndarray, other_kw: np.ndarray) -> np.ndarray:
    use = ship.at_sea & (ship.hours > 0) & (power_kw > 0) & (other_kw > 0)
    # By either meter, or a period in which one of them reads far too little would drop out.
    return use & np.any([kw > _LOWEST_LOAD * quantile(kw[use]) for kw in (power_kw, other_kw)], axis=0)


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
