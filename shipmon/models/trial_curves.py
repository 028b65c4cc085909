"""Sea-trial curves at any speed and draft."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from shipmon.history import TrialCurve

DISPLACEMENT_EXPONENT = 2 / 3
"""The Admiralty law: at one speed, power goes with displacement, and so about with draft, to this power."""

_SLOWEST_KN = 1e-3


def trial_power_kw(curves: Sequence[TrialCurve], speed_kn: ArrayLike, draft_m: ArrayLike) -> np.ndarray:
    """Calm-water power by the trial curves.

    A curve is a power law between its points, and goes on beyond them with the exponent of the whole curve. Between
    two drafts ln P is linear in draft; outside them the nearest curve is scaled by the Admiralty law. A missing draft
    takes the deepest curve.
    """
    speed, draft = np.broadcast_arrays(np.asarray(speed_kn, dtype=float), np.asarray(draft_m, dtype=float))
    log_speed = np.log(np.maximum(speed, _SLOWEST_KN))
    drafts = np.unique([curve.draft_m for curve in curves])
    draft = np.where(np.isnan(draft), drafts[-1], draft)
    log_power = DISPLACEMENT_EXPONENT * np.log(draft / np.clip(draft, drafts[0], drafts[-1]))
    for at_draft, only_this in zip(drafts, np.eye(len(drafts)), strict=True):
        here = np.mean([_log_power(curve, log_speed) for curve in curves if curve.draft_m == at_draft], axis=0)
        log_power = log_power + np.interp(draft, drafts, only_this) * here
    return np.exp(log_power)


def trial_speed_kn(curves: Sequence[TrialCurve], power_kw: ArrayLike, draft_m: ArrayLike) -> np.ndarray:
    """The speed that this power gives in calm water: the exact inverse of `trial_power_kw`."""
    power, draft = np.broadcast_arrays(np.asarray(power_kw, dtype=float), np.asarray(draft_m, dtype=float))
    wanted = np.log(np.maximum(power, np.finfo(float).tiny))
    # ln P is linear in ln V between the speeds of all the curves, and beyond them.
    known = np.unique(np.concatenate([curve.speed_kn for curve in curves]))
    knots = np.concatenate([[known[0] / 2], known, [known[-1] * 2]])
    log_speed = np.full(power.shape, np.nan)
    lower = np.log(trial_power_kw(curves, knots[0], draft))
    for index, (slow, fast) in enumerate(pairwise(knots)):
        upper = np.log(trial_power_kw(curves, fast, draft))
        on_this_line = np.log(slow) + (wanted - lower) / (upper - lower) * np.log(fast / slow)
        log_speed = np.where((wanted >= lower) | (index == 0), on_this_line, log_speed)
        lower = upper
    return np.exp(log_speed)


def trial_exponent(curve: TrialCurve) -> float:
    """The exponent of the power law that fits the curve best."""
    return float(np.polyfit(np.log(curve.speed_kn), np.log(curve.power_kw), 1)[0])


def _log_power(curve: TrialCurve, log_speed: np.ndarray) -> np.ndarray:
    known = np.log(curve.speed_kn)
    beyond = log_speed - np.clip(log_speed, known[0], known[-1])
    return np.interp(log_speed, known, np.log(curve.power_kw)) + trial_exponent(curve) * beyond
