"""How well predictions match measurements (DeKeyser et al., Eqs. 2 to 5), each record weighted by its hours."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Scores:
    """`mbe_kw` is positive where the model predicts too much. `r2` is None where the measured power never varies."""

    mape_pct: float
    mae_kw: float
    mbe_kw: float
    r2: float | None


def percentage_error(measured_kw: np.ndarray, predicted_kw: np.ndarray) -> np.ndarray:
    """Absolute error in % of the measurement. (The paper's Eq. 3 divides by the prediction, its section 5.1 not.)"""
    return 100 * np.abs(predicted_kw - measured_kw) / measured_kw


def mape_pct(measured_kw: np.ndarray, predicted_kw: np.ndarray, hours: np.ndarray | None = None) -> float:
    """Mean absolute percentage error."""
    return float(np.average(percentage_error(measured_kw, predicted_kw), weights=hours))


def score(measured_kw: np.ndarray, predicted_kw: np.ndarray, hours: np.ndarray | None = None) -> Scores:
    """Mean absolute percentage error, mean absolute error, mean bias error and the coefficient of determination."""
    error_kw = predicted_kw - measured_kw
    variance = np.average((measured_kw - np.average(measured_kw, weights=hours)) ** 2, weights=hours)
    return Scores(
        mape_pct=mape_pct(measured_kw, predicted_kw, hours),
        mae_kw=float(np.average(np.abs(error_kw), weights=hours)),
        mbe_kw=float(np.average(error_kw, weights=hours)),
        r2=float(1 - np.average(error_kw**2, weights=hours) / variance) if np.ptp(measured_kw) > 0 else None,
    )
