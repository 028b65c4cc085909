import numpy as np
import pandas as pd

from shipmon.weather.overlay import Hindcast

NAN = np.nan
SEA = {"wave_height_m": [3, 3, 3, NAN], "wave_peak_period_s": [9, 9, 9, NAN], "wave_from_deg": [270, 270, 270, NAN]}
WIND = {"wind_true_speed_ms": [8, 8, 8, NAN], "wind_true_from_deg": [250, 250, 250, NAN]}


def overlay(logged, *preferred):
    hindcast = Hindcast(pd.DataFrame(SEA | WIND), {"waves": ["ERA5"], "wind": ["ERA5"]}, frozenset(preferred))
    return hindcast.overlay(pd.DataFrame(logged))


def test_measured_waves_stay_and_a_swell_is_not_counted_twice():
    result = overlay({"wave_height_m": [1, NAN, NAN, NAN], "swell_height_m": [NAN, 2, NAN, NAN]})
    np.testing.assert_array_equal(result.records["wave_height_m"], [1, NAN, 3, NAN])
    np.testing.assert_array_equal(result.records["wave_from_deg"], [270, NAN, 270, NAN])
    assert list(result.sources()["wave_source"][:3]) == ["measured", "measured", "hindcast"]
    assert "(ERA5) is used where the ship measured none, in 25 % of records" in result.assumptions[0]


def test_a_preferred_hindcast_displaces_the_anemometer_only_where_it_has_a_value():
    logged = {"wind_rel_speed_ms": [5.0] * 4, "wind_rel_angle_deg": [10.0] * 4}
    assert "wind_true_speed_ms" not in overlay(logged).records
    records = overlay(logged, "wind").records
    np.testing.assert_array_equal(records["wind_rel_speed_ms"], [NAN, NAN, NAN, 5])
    np.testing.assert_array_equal(records["wind_true_speed_ms"], WIND["wind_true_speed_ms"])
