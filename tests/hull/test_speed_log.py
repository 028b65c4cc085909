from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from shipmon.hull.speed_log import log_drift, without_drift

BOTH_SPEEDS = SimpleNamespace(measured=("stw_kn", "sog_kn"), drift_corrected=False)


def a_year(seed, drift_pct):
    days = np.arange(365)
    return pd.DataFrame(
        {
            "time": pd.date_range("2024-01-01", periods=365, tz="UTC"),
            "hours": 24.0,
            "stw_kn": 12 * (1 + drift_pct / 100 * days / 365.25) + np.random.default_rng(99).normal(0, 0.01, 365),
            "sog_kn": 12 + np.random.default_rng(seed).normal(0, 0.3, 365),
        }
    )


@pytest.mark.parametrize(("drift_pct", "largest_rms"), [(0.0, 0.3), (-1.5, 0.9)])
def test_a_drift_blurred_by_currents_is_mostly_removed_and_a_sound_log_left_alone(drift_pct, largest_rms):
    found = [log_drift(BOTH_SPEEDS, a_year(seed, drift_pct)) for seed in range(40)]
    errors = np.array([drift.likely - drift_pct for drift in found])
    assert np.sqrt(np.mean(errors**2)) < largest_rms
    assert np.mean(np.abs(errors) < 1.96 * np.array([drift.sd for drift in found])) >= 0.85


def test_the_correction_undoes_the_drift():
    assert without_drift(a_year(0, 2.0), 2.0)["stw_kn"].to_numpy() == pytest.approx(12, abs=0.05)
