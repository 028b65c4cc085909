"""The hybrid model of a ship, fitted to all of its steady records."""

from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from shipmon.arrays import day_numbers
from shipmon.errors import NotEnoughData
from shipmon.models.hybrid import HybridFit, fit_hybrid
from shipmon.models.hybrid.sisters import FEW_SEA_DAYS, SisterBlend, blend_with_sisters
from shipmon.progress import Progress, part, silent
from shipmon.services.steady import USES, model_context, speed_log_error, steady_state
from shipmon.workspace.snapshot import VesselSnapshot

_USES = (*USES, "methods", "events", "trials")
_MOST_SISTERS = 5  # bounds the work


def fitted_hybrid(ship: VesselSnapshot, *, correct_drift: bool = False, progress: Progress = silent) -> HybridFit:
    """The fit with its calibrated intervals, from the ship's own records alone.

    `correct_drift` first takes clear drift out of the speed log. Events after the last record are left to the hull's
    verdict.
    """
    # With a sound speed log, both choices share one fit.
    error = speed_log_error(ship, progress=part(progress, 0.0, 0.5)) if correct_drift else None
    correct_drift = error is not None and error.needs_correction

    def compute() -> HybridFit:
        steady = steady_state(ship, correct_drift=correct_drift, progress=part(progress, 0.0, 0.6))
        progress(0.6, "Fitting the hybrid model")
        last = steady.blocks["time"].max()
        past = tuple(event for event in ship.events if len(steady.blocks) and event.date <= last.date())
        with threadpool_limits(1):
            return fit_hybrid(steady.blocks, replace(model_context(ship, steady), events=past))

    return ship.cached("hybrid", compute, uses=_USES, params=correct_drift)


def sister_blend(ship: VesselSnapshot, *, progress: Progress = silent) -> SisterBlend | None:
    """What her sisters add for a ship with few days at sea; None if nothing. A detached snapshot has no sisters."""
    if not (sisters := ship.sisters()):
        return None
    correct_drift = ship.settings.hull.correct_log_drift

    def sea_days(snapshot: VesselSnapshot) -> int:
        try:
            return len(np.unique(day_numbers(steady_state(snapshot, correct_drift=correct_drift).blocks["time"])))
        except NotEnoughData:
            return 0

    def compute() -> SisterBlend | None:
        if (own_days := sea_days(ship)) >= FEW_SEA_DAYS:
            return None
        fits: dict[str, HybridFit] = {}
        for place, sister in enumerate(sisters):
            progress(place / len(sisters), f"Fitting the sister ship {sister.vessel.title}")
            # A simulated ship must not inform a real one.
            usable = ship.vessel.simulated or not sister.vessel.simulated
            if usable and len(fits) < _MOST_SISTERS and sea_days(sister) > 2 * own_days:
                fit = fitted_hybrid(sister, correct_drift=correct_drift)
                fits |= {} if fit.fell_back else {sister.vessel.title: fit}
        steady = steady_state(ship, correct_drift=correct_drift)
        with threadpool_limits(1):
            return blend_with_sisters(steady.blocks, model_context(ship, steady), fits)

    inputs = [sister.fingerprint for sister in sisters]
    return ship.cached("sister blend", compute, uses=(*_USES, "hull"), inputs=inputs)
