"""Fits the hybrid model to a ship's steady blocks, checks the fit, and tests its options on held-out time blocks."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shipmon.errors import NotEnoughData
from shipmon.models.base import ModelContext
from shipmon.models.folds import time_folds
from shipmon.models.hybrid.envelope import Envelope
from shipmon.models.hybrid.fitted import HybridFit
from shipmon.models.hybrid.held_out import HeldOutFits
from shipmon.models.hybrid.hull import days_of
from shipmon.models.hybrid.lagged_features import STEADY_GAUGES, DraftGaugeDip, with_history
from shipmon.models.hybrid.logged import logged_design
from shipmon.models.hybrid.sample import HybridSample
from shipmon.models.hybrid.solver import Solution, solve
from shipmon.models.hybrid.terms import Terms
from shipmon.models.hybrid.weather import DIP_TERM
from shipmon.quality.blocks import coarsen
from shipmon.stats.robust import SD_PER_MAD, weighted_quantile

LEAST_BLOCKS = 3
# These bound the work.
_MOST_TERM_ROWS = 12_000
_MOST_TESTED_ROWS = 2_000
# Judgements.
_MOST_BIAS = 0.02  # in ln P, beyond two standard errors
_DIP_GAIN = 0.01  # the share of the held-out error that reading the dip must remove


@dataclass(frozen=True)
class HybridModel:
    """The hybrid as the benchmark runs it, which asks for no intervals."""

    id: str = "hybrid"
    label: str = "Hybrid"

    def missing_requirement(self, blocks: pd.DataFrame, context: ModelContext) -> str | None:
        if len(blocks) < LEAST_BLOCKS:
            return f"The hybrid model needs at least {LEAST_BLOCKS} steady records, and there are {len(blocks)}."
        return None

    def fit(self, blocks: pd.DataFrame, context: ModelContext) -> HybridFit:
        return fit_hybrid(blocks, context, calibrated=False)


def fit_hybrid(blocks: pd.DataFrame, context: ModelContext, *, calibrated: bool = True) -> HybridFit:
    """Fit calm water, wind, waves and hull together. Without `calibrated`, the intervals rest on an assumed scatter."""
    if reason := HybridModel().missing_requirement(blocks, context):
        raise NotEnoughData(f"{reason} Import more of the ship's log.")
    fit, dip_helps = _fit(blocks, context, DraftGaugeDip.of(blocks), calibrated)
    return fit if dip_helps or not fit.gauges.most_dip_m else _fit(blocks, context, STEADY_GAUGES, calibrated)[0]


def _fit(
    blocks: pd.DataFrame, context: ModelContext, gauges: DraftGaugeDip, calibrated: bool
) -> tuple[HybridFit, bool]:
    """The fit, and whether held-out errors are smaller with the dip of the draft gauges than without."""
    blocks = with_history(blocks, gauges)
    terms, few = Terms.of(blocks, context), len(blocks) <= _MOST_TERM_ROWS
    averaged = blocks if few else coarsen(blocks, max(1.0, blocks["hours"].sum() / _MOST_TERM_ROWS))
    timeless = terms.timeless(averaged)
    solution, caveats = _checked_solution(HybridSample.of_means(averaged, terms, timeless))
    means, physical = solution.sample, solution.posterior
    log_level = means.design.total(physical.coefficients, "hull")
    reference = float(np.average(log_level, weights=means.hours))
    fit = HybridFit(terms, physical, reference, Envelope.of(blocks, terms.calm), gauges, caveats)
    if (folds := time_folds(means.hours)).max() < 2 or not np.ptp(days_of(blocks)):
        return fit, False

    every = slice(None, None, -(-len(blocks) // _MOST_TESTED_ROWS))
    tested, timeless = blocks.iloc[every], timeless.rows(every) if few else terms.timeless(blocks.iloc[every])
    records = HybridSample.of_records(tested, terms, timeless)
    held_out = HeldOutFits.of(solution, folds, records, reference)
    physical_error = held_out.errors()
    dip_helps = False
    if gauges.most_dip_m:
        without = HeldOutFits.of(solution, folds, records, reference, without_term=DIP_TERM).errors()
        dip_helps = np.abs(physical_error) @ records.hours < (1 - _DIP_GAIN) * np.abs(without) @ records.hours

    record_level = log_level[means.nearest(records.days)]
    design = logged_design(timeless, tested, record_level - reference, physical)
    logged_sample = HybridSample.of_records(tested, terms, design).only(design.informed())
    logged, failure = _attempt(logged_sample, lasting=False)
    logged_error = physical_error
    if logged and not failure:
        physical_kw = timeless.power_kw(physical.mean(timeless), record_level)[1]
        blend, logged_error = held_out.blended(logged, physical_kw)
        fit = replace(fit, logged=blend)
    if calibrated:
        scatter, logged_scatter = held_out.calibrations(terms, tested, physical_error, logged_error)
        fit = replace(fit, scatter=scatter, logged_scatter=logged_scatter)
    return fit, bool(dip_helps)


def _checked_solution(sample: HybridSample) -> tuple[Solution, tuple[str, ...]]:
    """The full model, or if it fails its checks a simpler one, with a caveat that says so."""
    sample = sample.only(sample.design.informed())
    solution, failure = _attempt(sample, lasting=True)
    if solution and not failure:
        return solution, ()
    # The terms that physics expects something of are those with a prior mean.
    physics = [name for name, prior in sample.design.priors.items() if prior.mean.any()]
    solution, second_failure = _attempt(sample.only(physics), lasting=False)
    if solution is None:
        raise NotEnoughData("The hybrid model cannot be fitted to these records. Check them on the Data quality page.")
    caveat = (
        f"The full hybrid model {failure}, so a simpler form is used: the cube law or the sea trial's slope, the "
        "published weather formulas with fitted weights, and steady fouling."
    )
    warning = f" That form also {second_failure}: do not rely on it." if second_failure else ""
    return solution, (f"{caveat}{warning} Check the records on the Data quality page.",)


def _attempt(sample: HybridSample, *, lasting: bool) -> tuple[Solution | None, str]:
    """A solution if there is one, and the check that it fails, in words that follow "the model"."""
    try:
        with np.errstate(over="raise", invalid="raise"):
            solution = solve(sample, lasting=lasting)
    except (np.linalg.LinAlgError, FloatingPointError, RuntimeError):  # the last is SciPy's limit on iterations
        return None, "could not be solved"
    if not solution.converged:
        return solution, "did not converge"
    residual = solution.residual
    bias = float(weighted_quantile(residual, 0.5, sample.hours))
    standard_error = SD_PER_MAD * np.median(np.abs(residual - bias)) / np.sqrt(len(np.unique(np.floor(sample.days))))
    if abs(bias) > _MOST_BIAS + 2 * standard_error:
        side = "low" if bias > 0 else "high"
        return solution, f"read {100 * abs(np.expm1(-bias)):.0f} % too {side} on its own records"
    return solution, ""
