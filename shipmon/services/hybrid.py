"""The hybrid model of a ship, fitted to all of its steady records."""

from threadpoolctl import threadpool_limits

from shipmon.models.hybrid import HybridFit, fit_hybrid
from shipmon.progress import Progress, part, silent
from shipmon.services.steady import model_context, steady_state
from shipmon.workspace.snapshot import VesselSnapshot


def fitted_hybrid(ship: VesselSnapshot, *, correct_drift: bool = False, progress: Progress = silent) -> HybridFit:
    """The fit with its calibrated intervals. `correct_drift` first takes clear drift out of the speed log."""

    def compute() -> HybridFit:
        steady = steady_state(ship, correct_drift=correct_drift, progress=part(progress, 0.0, 0.6))
        progress(0.6, "Fitting the hybrid model")
        with threadpool_limits(1):
            return fit_hybrid(steady.blocks, model_context(ship, steady))

    return ship.cached("hybrid", compute, uses=("steady", "methods", "events", "trials"), params=correct_drift)
