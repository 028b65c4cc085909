import numpy as np
import pandas as pd
import pytest

from shipmon.weather.positions import distance_nm, valid_positions, wrong_positions


def voyage(count, step_h):
    """Eastwards at about 12 kn along 30° N, across the date line."""
    hours = np.arange(count) * step_h
    longitude = (170 + hours * 12 / 52 + 180) % 360 - 180
    time = pd.Timestamp("2024-01-01", tz="UTC") + pd.to_timedelta(hours, "h")
    return pd.DataFrame({"time": time, "latitude_deg": 30.0, "longitude_deg": longitude})


def test_distance_matches_the_aviation_formulary():
    """Williams's worked example: Los Angeles to New York, 0.623585 rad."""
    assert distance_nm(33.95, -118.4, 40 + 38 / 60, -73 - 47 / 60) / 3440.065 == pytest.approx(0.623585, abs=1e-6)


@pytest.mark.parametrize("step_h", [1 / 60, 1, 24])
@pytest.mark.parametrize("rows", [[], [0], [1], [40], [99], [40, 42, 44], list(range(30, 42)), [97, 98, 99]])
def test_the_wrong_hemisphere_is_found(step_h, rows):
    records = voyage(100, step_h)
    records.loc[rows, "latitude_deg"] *= -1
    assert list(np.flatnonzero(wrong_positions(records))) == rows


def test_null_island_and_impossible_values_are_wrong_but_a_gap_is_not():
    records = voyage(10, 24)
    records.loc[2, ["latitude_deg", "longitude_deg"]] = 0
    records.loc[4, "latitude_deg"], records.loc[6, "longitude_deg"] = 99, np.nan
    assert list(np.flatnonzero(wrong_positions(records))) == [2, 4]
    assert list(np.flatnonzero(np.isnan(valid_positions(records)[0]))) == [2, 4, 6]


def test_a_frozen_receiver_and_a_single_step_cost_no_good_positions():
    records = voyage(5000, 1 / 60)
    records.loc[1000:1400, "longitude_deg"] = records.loc[1000, "longitude_deg"]
    records.loc[3000:, "latitude_deg"] += 0.5
    assert not wrong_positions(records).any()
