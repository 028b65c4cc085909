from datetime import date

import numpy as np
import pandas as pd
import pytest

from shipmon.arrays import as_date
from shipmon.history import Event, TrialCurve
from shipmon.hull.indicators import indicators
from shipmon.hull.speed_loss import performance_values
from shipmon.hull.trend import DailySeries, fit_trend
from shipmon.models.base import ModelContext
from shipmon.particulars import complete
from shipmon.settings import HullSettings, MethodSettings
from shipmon.vessel import Vessel


def calm_kw(rows):
    return 3 * rows["stw_kn"].to_numpy() ** 2.5


@pytest.mark.parametrize("against_trial", [False, True])
def test_the_performance_value_and_the_reference_conditions(against_trial):
    rows = pd.DataFrame(
        {
            "time": pd.date_range("2024-01-01", periods=5, tz="UTC"),
            "wind_true_speed_ms": [3, 8, 3, 3, 3],
            "depth_m": [900, 900, 12, 900, 900],
            "rudder_deg": [0, 0, 0, -6, 0],
            "water_temp_c": [15, 15, 15, 15, 1],
        }
    ).assign(wind_unknown=False, hours=2.0, stw_kn=13.3, draft_mean_m=10.0, wind_kw=200.0, power_kw=3 * 14**2.5 + 200)
    curve = TrialCurve(10.2, (10, 16), tuple(3 * speed**2.5 * 1.02 ** (2 / 3) for speed in (10, 16)))
    context = ModelContext(complete(Vessel(name="Ship")), MethodSettings(), trial_curves=(curve,))
    series, hours, removed = performance_values(
        rows.assign(ordered_log_speed=0.0, calm_kw=calm_kw(rows)), context, calm_kw, against_trial=against_trial
    )
    assert series.value_pct == pytest.approx([-5.0])  # 13.3 kn on the power for 14
    assert (hours, list(removed.values())) == (2, [2, 2, 2, 2])


def measure(events, **periods):
    """A ship that loses 0.01 % of speed a day, and leaves its second docking, on day 1000, 1 % slower."""
    day = np.arange(1600)
    series = DailySeries(day, -0.01 * (day % 1000) - (day >= 1000), np.full(1600, 24.0), np.zeros((1600, 0)))
    found = indicators(series, fit_trend(series, [1000]), events, HullSettings(**periods))
    return {each.id: each.change_pct and round(each.change_pct.value, 2) for each in found}, found


def test_the_four_indicators_by_hand():
    dockings = [Event(as_date(0), "dry_dock"), Event(as_date(1000), "dry_dock")]
    assert measure(dockings)[0] == {
        "dry_docking_performance": -1.0,
        "in_service_performance": -3.0,  # days 365 to 599 against 0 to 364
        "maintenance_trigger": -5.09,  # 509 to 599 against 0 to 90
        "maintenance_effect": 8.09,  # 909 to 999 against 0 to 90, less 1
    }
    assert measure(dockings, maintenance_period_days=30)[0]["maintenance_trigger"] == -5.7


def test_an_indicator_that_cannot_be_measured_says_why():
    values, found = measure([Event(date(2030, 1, 1), "hull_cleaning")])
    assert values["dry_docking_performance"] is None and values["maintenance_effect"] is None
    assert "two logged dry dockings" in found[0].remark
    assert "stands in" in found[2].remark
