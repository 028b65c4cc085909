"""What one ship's records teach about the others: its power just after a docking, and what its cleanings removed."""

from dataclasses import replace

import numpy as np
import pandas as pd

from shipmon.constants import CUBE_LAW
from shipmon.hull.baseline import CleanStart
from shipmon.hull.results import PowerLaw
from shipmon.hull.trend import Trend
from shipmon.models.base import column
from shipmon.quality.comparisons import log_over_gps_pct
from shipmon.stats.estimate import Estimate

_USUAL_EXPONENTS = np.array([CUBE_LAW, 2 / 3])
"""Of speed and draft, by the Admiralty formula. They hold where the ship's own records hardly vary."""
_MIN_SEA_DAYS = 20
_SMALLEST_FOULING_PCT = 3.0


def power_law(rows: pd.DataFrame, deep_calm_kw: np.ndarray) -> PowerLaw:
    """The model's reference hull as a power law about the ship's usual speed and draft.

    Speed is rid of the log's mean error against GPS, since 2 % between two sisters' logs would read as 6 % of power.
    """
    error_pct = log_over_gps_pct(rows)
    log_error = float(np.nanmedian(error_pct)) / 100 if np.isfinite(error_pct).any() else 0.0
    logs = pd.DataFrame(np.log([column(rows, "stw_kn"), column(rows, "draft_mean_m")]).T)
    log_speed, log_draft = logs.mean().tolist()
    spread, log_kw = (logs - logs.mean()).fillna(0).to_numpy(), np.log(deep_calm_kw)
    ridge = 0.01**2 * len(spread) * np.eye(2)
    rest = log_kw - log_kw.mean() - spread @ _USUAL_EXPONENTS
    exponents = _USUAL_EXPONENTS + np.linalg.solve(spread.T @ spread + ridge, spread.T @ rest)
    draft = None if np.isnan(log_draft) else log_draft
    return PowerLaw(float(log_kw.mean()), log_speed - log_error, draft, *exponents.tolist())


def at_level(law: PowerLaw, level_pct: float) -> PowerLaw:
    """Records in a wrong unit can put the level below −100 %, which has no logarithm."""
    return replace(law, log_kw=law.log_kw + float(np.log1p(max(level_pct, -99.0) / 100)))


def after_docking(law: PowerLaw, trend: Trend, starts: dict[int, CleanStart]) -> PowerLaw | None:
    """The ship on its first day at sea after its latest docking, if enough records follow."""
    docked = [i for i, start in starts.items() if start.docked and trend.stretches[i].sea_days >= _MIN_SEA_DAYS]
    return at_level(law, float(trend.at_start(max(docked)).mean())) if docked else None


def recoveries_pct(trend: Trend, measured: Trend, starts: dict[int, CleanStart]) -> tuple[Estimate, ...]:
    """For each logged cleaning in the water, the share of the fouling that it removed.

    The fouling is counted from the cleanest of the ship's other starts: its own would make every cleaning perfect.
    """
    found = []
    for index, start in starts.items():
        if not (index and start.event) or start.resets or trend.stretches[index].sea_days < _MIN_SEA_DAYS:
            continue
        others = [trend.at_start(other) for other in starts if other != index]
        fouling, removed = trend.at_end(index - 1) - min(others, key=np.mean), -measured.step(index)
        if fouling.mean() > max(_SMALLEST_FOULING_PCT, 2 * fouling.std()):
            share = float(np.clip(removed.mean() / fouling.mean(), 0, 1))
            found.append(Estimate.normal(share, float(np.hypot(removed.std(), share * fouling.std()) / fouling.mean())))
    return tuple(share.times(100) for share in found)
