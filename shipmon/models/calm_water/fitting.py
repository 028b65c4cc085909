"""Fit as much of the curve (DeKeyser et al., Eq. 10) as the records support, and say what was left out."""

from dataclasses import replace

import numpy as np

from shipmon.models.calm_water.breakpoints import MIN_RECORDS, BreakpointSearch
from shipmon.models.calm_water.curve import EXPONENT_LIMITS, CalmCurve, hinges
from shipmon.models.calm_water.sample import CalmWaterSample, make_sample
from shipmon.stats.regression import robust_fit, unexplained_spread

CUBIC_LAW = 3.0

# The limits here are judgements.
MIN_SPEED_SPREAD = 0.025
"""The standard deviation of ln V. Below this, it is mostly the speed log's noise."""

MIN_DRAFT_SPREAD_M = 0.25
MAX_DRAFT_EXPONENT = 2.0
"""A fitted P ∝ draftⁿ with |n| above this reflects something other than draft, and is dropped."""

_RECORDS_NEEDED = {"base_exponent": 4, "level_per_m": 8, "exponent_per_m": 30}
_WITHOUT = {
    "base_exponent": "The records hold too little range of speed to fit an exponent, so the cubic law is assumed.",
    "level_per_m": "The records cannot show the effect of draft, so other drafts are scaled by the Admiralty law.",
    "exponent_per_m": "The records cannot show whether the exponent depends on draft, so one serves for all drafts.",
}


def fit_calm_water(speed_kn: np.ndarray, draft_m: np.ndarray, power_kw: np.ndarray, hours: np.ndarray) -> CalmCurve:
    """The curve through calm-water or weather-corrected records, given in time order. Drafts may be NaN."""
    return fit_sample(make_sample(speed_kn, draft_m, power_kw, hours))[0]


def fit_sample(sample: CalmWaterSample) -> tuple[CalmCurve, tuple[str, ...]]:
    """The curve, which always rises with speed, and the names of the coefficients that were fitted, not assumed."""
    terms, notes = _supported_terms(sample), []
    curve = solve(sample, terms)
    if "level_per_m" in terms and abs(curve.level_per_m) * (sample.reference_draft_m or 0) > MAX_DRAFT_EXPONENT:
        terms = tuple(name for name in terms if not name.endswith("_per_m"))
        curve = solve(sample, terms)
    if not curve.is_plausible() and "exponent_per_m" in terms:
        terms = terms[:-1]
        curve = solve(sample, terms)
    left_out = [name for name in _WITHOUT if name not in terms]
    if not curve.is_plausible():
        notes.append(
            f"The records give an exponent of {curve.base_exponent:.1f}, outside the {EXPONENT_LIMITS[0]:g} to "
            f"{EXPONENT_LIMITS[1]:g} that a hull can have, as when the engine keeps one setting and the weather "
            "decides the speed. The cubic law is assumed."
        )
        terms = tuple(name for name in terms if name != "base_exponent")
        curve = solve(sample, terms)
    if "base_exponent" in terms and len(sample.hours) >= MIN_RECORDS:
        bent = (solve(sample, terms, found_kn) for found_kn in reversed(BreakpointSearch(sample, terms).find()))
        curve = next(filter(CalmCurve.is_plausible, bent), curve)
    return replace(curve, notes=(*notes, *_notes(sample, left_out))), terms


def solve(sample: CalmWaterSample, terms: tuple[str, ...], breakpoints_kn: tuple[float, ...] = ()) -> CalmCurve:
    """Huber regression of Eq. 10 with these terms and breakpoints."""
    assumed = 0.0 if "base_exponent" in terms else CUBIC_LAW
    design = np.column_stack([sample.terms(terms), hinges(sample.speed_kn, breakpoints_kn)])
    coefficients = robust_fit(design, sample.log_power - assumed * sample.log_speed, sample.hours)[0].tolist()
    fitted = dict(zip(terms, coefficients, strict=False))
    return CalmCurve(
        level=fitted["level"],
        base_exponent=fitted.get("base_exponent", CUBIC_LAW),
        level_per_m=fitted.get("level_per_m", 0.0),
        exponent_per_m=fitted.get("exponent_per_m", 0.0),
        breakpoints_kn=breakpoints_kn,
        exponent_steps=tuple(coefficients[len(terms) :]),
        reference_speed_kn=sample.reference_speed_kn,
        reference_draft_m=sample.reference_draft_m,
        draft_range_m=sample.draft_range_m,
    )


def _supported_terms(sample: CalmWaterSample) -> tuple[str, ...]:
    """A term is fitted if its column still varies enough once it is regressed on the terms before it."""

    def varies(name: str, before: list[str], least: float) -> bool:
        spread = unexplained_spread(sample.terms((name,))[:, 0], sample.terms(tuple(before)), sample.hours)
        return len(sample.hours) >= _RECORDS_NEEDED[name] and spread >= least

    # Draft goes first: with one speed laden and another in ballast, the exponent is the easier one to assume.
    terms = ["level"]
    if varies("level_per_m", terms, MIN_DRAFT_SPREAD_M):
        terms.append("level_per_m")
    if varies("base_exponent", terms, MIN_SPEED_SPREAD):
        terms.append("base_exponent")
    draft_spread_m = float(np.sqrt(np.average(sample.offset_m**2, weights=sample.hours)))
    if len(terms) == 3 and varies("exponent_per_m", terms, 2 * MIN_SPEED_SPREAD * draft_spread_m):
        terms.append("exponent_per_m")
    return tuple(terms)


def _notes(sample: CalmWaterSample, left_out: list[str]) -> list[str]:
    if "base_exponent" in left_out or "level_per_m" in left_out:
        left_out = [name for name in left_out if name != "exponent_per_m"]
    notes = {name: _WITHOUT[name] for name in left_out}
    if sample.reference_draft_m is None:
        notes["level_per_m"] = "No draft is recorded, so one calm-water curve serves for all loadings."
    return list(notes.values())
