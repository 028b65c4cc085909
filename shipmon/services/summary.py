"""The one small result per ship that the fleet is drawn from."""

import logging
from collections.abc import Callable
from datetime import timedelta
from typing import Any, TypeVar

import numpy as np

from shipmon.emissions.ledger import Ledger
from shipmon.errors import NotEnoughData, ShipmonError, fault_text
from shipmon.fleet.summary import SensorFault, ShipSummary, UsualCurve
from shipmon.hull.results import HullSummary
from shipmon.models.base import column
from shipmon.models.calm_water import fit_calm_water
from shipmon.progress import Progress, part, silent
from shipmon.services import books, carbon, hull, voyages
from shipmon.services.checks import sensor_findings
from shipmon.services.steady import steady_state
from shipmon.workspace.snapshot import VesselSnapshot

T = TypeVar("T")

RECENT = timedelta(days=30)
"""A sensor fault last seen longer than this before the ship's last record is history."""
_KIND = "summary"
_LEAST_CURVE_HOURS = 7 * 24
_MOST_CURVE_BLOCKS = 1500

log = logging.getLogger(__name__)


def summarise(ship: VesselSnapshot, *, progress: Progress = silent) -> ShipSummary:
    """Work out, or fetch, the ship's summary. If its records can be read, a part that fails is only a note."""

    def compute() -> ShipSummary:
        from shipmon.services import track  # loads the models, which reading a stored summary does not need

        progress(0.0, "Summing fuel and distance")
        daily = books.ledger(ship)
        notes: list[str] = []
        judging = part(progress, 0.1, 0.8)
        verdict = _or_note(notes, "hull", lambda: hull.hull_summary(ship, progress=judging))
        progress(0.8, "Checking sensors")
        faults = _or_note(notes, "sensor checks", lambda: _recent_faults(ship, daily))
        curve = _or_note(notes, "speed–power curve", lambda: _curve(ship))
        position = _or_note(notes, "last position", lambda: track.last_position(ship))
        findings = [] if faults is None else sensor_findings(ship)
        implausible = tuple(str(each.field) for each in findings if each.kind == "implausible_for_ship")
        failed = HullSummary(None, "The hull could not be worked out.")
        return ShipSummary(
            daily, carbon.exposure(ship), verdict or failed, curve, faults, tuple(notes), position, implausible
        )

    return ship.cached(_KIND, compute, **_key(ship)) if ship.imports else _without_records()


def stored_summary(ship: VesselSnapshot) -> tuple[ShipSummary | None, bool]:
    """The last summary, if there is one, and whether it is up to date. Nothing is worked out."""
    fresh = ship.peek(_KIND, **_key(ship)) if ship.imports else _without_records()
    return (fresh, True) if fresh else (ship.latest(_KIND, params=_key(ship)["params"]), False)


def _key(ship: VesselSnapshot) -> dict[str, Any]:
    key = hull.stored_by(ship)
    return key | {"uses": {*key["uses"], *books.USES}, "inputs": (key["inputs"], ship.memos.get(voyages.MEMO))}


def _without_records() -> ShipSummary:
    return ShipSummary.empty("No records have been imported.")


def _or_note(notes: list[str], name: str, work: Callable[[], T]) -> T | None:
    """The work's result, or None with a sentence in `notes` on why it failed."""
    try:
        return work()
    except NotEnoughData:
        return None
    except (OSError, MemoryError):  # these may pass, so they must not be stored as the ship's result
        raise
    except Exception as error:
        log.debug("A part of a summary failed.", exc_info=True)
        why = str(error) if isinstance(error, ShipmonError) else fault_text(error)
        notes.append(f"The {name} could not be worked out. {why}")
        return None


def _recent_faults(ship: VesselSnapshot, daily: Ledger) -> tuple[SensorFault, ...]:
    if daily.span is None:
        return ()
    since = daily.span.end - RECENT
    return tuple(
        SensorFault(finding.kind, finding.title, finding.message, finding.start)
        for finding in sensor_findings(ship)
        if finding.severity == "warning" and finding.kind != "gap" and finding.end >= since
    )


def _curve(ship: VesselSnapshot) -> UsualCurve | None:
    """Fitted to the hybrid model's calm-water part, so that neither weather nor fouling is in it."""
    from shipmon.services.hybrid import fitted_hybrid  # loads SciPy, which reading a stored summary does not need

    correct_drift = ship.settings.hull.correct_log_drift
    blocks = steady_state(ship, correct_drift=correct_drift).blocks
    if blocks.empty or blocks["hours"].sum() < _LEAST_CURVE_HOURS:
        return None
    blocks = blocks.iloc[:: len(blocks) // _MOST_CURVE_BLOCKS + 1]
    fit = fitted_hybrid(ship, correct_drift=correct_drift)
    calm_kw = fit.calm_kw(blocks) * hull.own_condition(ship).baseline_factor
    speed_kn, draft_m = column(blocks, "stw_kn"), column(blocks, "draft_mean_m")
    slow_kn, fast_kn = np.quantile(speed_kn, [0.02, 0.98]).tolist()
    usual_m = float(np.nanquantile(draft_m, 0.5, method="nearest")) if np.isfinite(draft_m).any() else None
    calm = fit_calm_water(speed_kn, draft_m, calm_kw, column(blocks, "hours"))
    return UsualCurve(calm, (slow_kn, fast_kn), usual_m, bool(fit.fell_back))
