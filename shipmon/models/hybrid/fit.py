"""Fits the hybrid model to a ship's steady blocks."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shipmon.errors import NotEnoughData
from shipmon.models.base import ModelContext
from shipmon.models.folds import splits, time_folds
from shipmon.models.hybrid.design import Design
from shipmon.models.hybrid.envelope import Envelope
from shipmon.models.hybrid.fitted import HybridFit, spread
from shipmon.models.hybrid.hull import HullTerms, days_of
from shipmon.models.hybrid.instruments import constant_power_segments, speed_instruments
from shipmon.models.hybrid.intervals import ASSUMED_SCATTER, IntervalCalibration, calibrate
from shipmon.models.hybrid.lagged_features import DraftGaugeDip, with_history
from shipmon.models.hybrid.solver import HybridSample, Solution, solve
from shipmon.models.hybrid.steps import holds, likeliest_cleaning
from shipmon.models.hybrid.terms import Terms
from shipmon.quality.blocks import coarsen

LEAST_BLOCKS = 3
_MOST_TERM_ROWS = 12_000
_MOST_FITTED_ROWS = 3_000
_MOST_CALIBRATION_ROWS = 8_000
_WINDOW_H = 6.0
_WILD = 0.3  # in ln P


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
    gauges = DraftGaugeDip.of(blocks)
    blocks = with_history(blocks, gauges)
    terms = Terms.of(blocks, context)
    sample = _sample(blocks, terms)
    solution = solve(sample)
    for _ in range(2 + int(np.ptp(sample.days) / 180)):
        if (day := likeliest_cleaning(sample, solution, terms.hull)) is None:
            break
        stepped = replace(terms, hull=terms.hull.with_cleaning(day))
        resampled = _sample(blocks, stepped)
        start = [
            prior.mean
            if name in sample.design.names[sample.design.parts == "hull"]
            else solution.coefficients[solution.names == name]
            for name, prior in resampled.design.priors.items()
        ]
        refit = solve(resampled, np.concatenate(start), solution.spreads)
        if not holds(resampled, refit, stepped.hull, day):
            break
        terms, sample, solution = stepped, resampled, refit
    return HybridFit(
        terms=terms,
        names=solution.names,
        coefficients=solution.coefficients,
        covariance=solution.covariance,
        spreads=solution.spreads,
        scatter=_scatter(blocks, terms, sample, solution) if calibrated else ASSUMED_SCATTER,
        envelope=Envelope.of(blocks, terms.calm),
        gauges=gauges,
        clean_day=_clean_day(terms.hull, sample, solution),
    )


def _sample(blocks: pd.DataFrame, terms: Terms) -> HybridSample:
    """Means over some hours. Noise in the speed log would flatten the curve, and averages out of these.

    The terms are averaged, not the conditions: the mean of a squared wind is more than the square of its mean.
    """
    total_h = blocks["hours"].sum()
    if len(blocks) > _MOST_TERM_ROWS:
        blocks = coarsen(blocks, max(1.0, total_h / _MOST_TERM_ROWS))
    days, hours = days_of(blocks), blocks["hours"].to_numpy(dtype=float)
    state = blocks.filter(["time", "hours", "stw_kn", "draft_mean_m"]).assign(count=1)
    window_h = max(min(_WINDOW_H, total_h / 40), total_h / _MOST_FITTED_ROWS)
    counts = coarsen(state, window_h)["count"].to_numpy(dtype=int)
    starts = np.cumsum(counts) - counts
    log_power = np.log(blocks["power_kw"].to_numpy())
    weight = hours * _trust(log_power, np.repeat(starts, counts))
    summed = np.add.reduceat(weight, starts)

    def mean(columns: np.ndarray) -> np.ndarray:
        return np.add.reduceat(columns * weight[:, None], starts) / summed[:, None]

    plain = [days, log_power, np.log(blocks["stw_kn"]), terms.calm.draft(blocks), terms.weather.wind_unknown(blocks)]
    days, log_power, log_speed, draft_m, blind = mean(np.column_stack(plain)).T
    parts = {
        part: [replace(term, columns=mean(np.column_stack([term.columns]))) for term in group]
        for part, group in terms.timeless(blocks).items()
    }
    design = Design.of(parts | {"hull": terms.hull.terms(days)})
    ordered = speed_instruments(design, constant_power_segments(days, log_speed, log_power, draft_m))
    return HybridSample(design, days, summed, log_power, blind, ordered)


def _trust(log_power: np.ndarray, window: np.ndarray) -> np.ndarray:
    """Near 0 for a power far from the rest of its window, which would spoil the mean before the fit could see it."""
    usual = pd.Series(log_power).groupby(window).transform("median").to_numpy()
    return 1 / (1 + ((log_power - usual) / _WILD) ** 4)


def _clean_day(hull: HullTerms, sample: HybridSample, solution: Solution) -> float:
    """The best of: the first record, the first after each cleaning, and today."""
    days = np.append(sample.days[np.unique(hull.stretch(sample.days), return_index=True)[1]], hull.today)
    design = Design.of({"hull": hull.terms(days, dated=False)})
    return float(days[np.argmin(design.matrix @ solution.coefficients[solution.places(design)])])


def _scatter(blocks: pd.DataFrame, terms: Terms, sample: HybridSample, solution: Solution) -> IntervalCalibration:
    """Refit without each stretch of time in turn, and calibrate on the errors of that stretch's own blocks."""
    folds = time_folds(sample.hours)
    if folds.max() < 2:
        return ASSUMED_SCATTER
    blocks = blocks.iloc[:: -(-len(blocks) // _MOST_CALIBRATION_ROWS)]
    days = days_of(blocks)
    design = terms.design(blocks, days)
    block_folds = folds[np.searchsorted((sample.days[1:] + sample.days[:-1]) / 2, days)]
    parts = []
    for fold, (training, _) in enumerate(splits(folds)):
        refit = solve(sample.rows(training), solution.coefficients, solution.spreads, steps=3)
        held = block_folds == fold
        parts.append(spread(terms, refit, blocks[held], design.rows(held), days[held]))
    power_kw, model_variance, sources = (np.concatenate(part) for part in zip(*parts, strict=True))
    error = np.log(blocks["power_kw"].to_numpy() / power_kw)
    return calibrate(
        error, model_variance, sources, blocks["hours"].to_numpy(dtype=float), len(np.unique(np.floor(days)))
    )
