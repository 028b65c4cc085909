"""What stands in for a field that was not logged, and that it is said."""

import numpy as np
import pandas as pd
import pytest

from shipmon.particulars import complete
from shipmon.quality.derive import derive
from shipmon.simulation import Scenario, simulate
from shipmon.vessel import Vessel
from tests.support.records import log

PLAIN = complete(Vessel(name="Plain", sfoc_g_per_kwh=200, fuel_type="mgo"))


def one_row(**fields):
    derived = derive(pd.DataFrame({"stw_kn": 12.0, **fields}, index=[0]), PLAIN)
    return derived.frame.iloc[0], " ".join(derived.assumptions)


@pytest.mark.parametrize(
    ("given", "field", "expected", "said"),
    [
        ({"torque_knm": 600, "shaft_rpm": 100}, "power_kw", 6283.185, "from torque"),
        ({"fuel_t_per_day": 24}, "power_kw", 5000, "from fuel"),
        ({"fuel_t_per_day": 24, "fuel_lng_t_per_day": 24}, "power_kw", 5000 * 48 / 42.7, "from fuel"),
        ({"stw_kn": np.nan, "sog_kn": 11}, "stw_kn", 11, "Speed over ground stands in"),
        (
            {"stw_kn": np.nan, "sog_kn": 11, "heading_deg": 90, "current_speed_kn": 1, "current_to_deg": 270},
            "stw_kn",
            12,
            "less the current",
        ),
        ({"draft_fore_m": 8, "draft_aft_m": 9}, "draft_mean_m", 8.5, ""),
        ({"draft_mean_m": 8, "draft_aft_m": 9}, "draft_fore_m", 7, ""),
        ({"wind_true_speed_ms": 10, "wind_true_from_deg": 10, "course_deg": 10}, "wind_rel_speed_ms", 16.1733, ""),
        (
            {"wind_true_speed_ms": 10, "wind_true_from_deg": 10, "heading_deg": 40},
            "wave_rel_angle_deg",
            330,
            "from the wind",
        ),
        ({"wind_true_speed_ms": 10, "wind_true_from_deg": 10}, "wind_true_rel_angle_deg", 75, "ship's heading"),
        ({"wind_rel_speed_ms": 16.1733, "wind_rel_angle_deg": 0}, "wind_true_speed_ms", 10, "taken as at 10 m"),
        ({"wave_height_m": 4, "wave_rel_angle_deg": 0}, "wave_peak_period_s", 10.016, "period is estimated"),
        ({"swell_height_m": 2, "swell_from_deg": 0, "heading_deg": 90}, "swell_rel_angle_deg", 270, "Swell period"),
    ],
)
def test_a_missing_field_is_derived(given, field, expected, said):
    row, assumptions = one_row(**given)
    assert row[field] == pytest.approx(expected, rel=1e-3)
    assert said in assumptions


def test_relative_wind_without_an_angle_is_not_used():
    row, assumptions = one_row(wind_rel_speed_ms=9.0)
    assert not any(name.startswith(("wind", "wave")) for name in row.index)
    assert "no angle" in assumptions


def test_fuel_is_scaled_to_the_power_meter_that_it_stands_in_for():
    frame = pd.DataFrame({"stw_kn": 12.0, "fuel_t_per_day": 24.0, "power_kw": [4500.0] * 20 + [np.nan] * 5})
    derived = derive(frame, PLAIN)
    assert derived.frame["power_kw"].tolist() == pytest.approx([4500] * 25)
    assert "in 5 of 25 rows, times 0.900" in derived.assumptions[0]


def test_heading_comes_from_positions_across_the_date_line():
    reports = log(every="24h", stw_kn=[12] * 3, latitude_deg=[0] * 3, longitude_deg=[173, 178, -177])
    frame = derive(reports.assign(wind_true_speed_ms=8.0, wind_true_from_deg=100.0), PLAIN).frame
    assert frame["wind_true_rel_angle_deg"][1:].tolist() == pytest.approx([10, 10])


def test_deriving_twice_changes_nothing():
    simulated = simulate(Scenario(seed=1, days=20))
    once = derive(simulated.records, complete(simulated.vessel)).frame
    pd.testing.assert_frame_equal(derive(once, complete(simulated.vessel)).frame, once)
