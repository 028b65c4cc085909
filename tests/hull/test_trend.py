from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shipmon.arrays import as_midnights
from shipmon.hull.noise import NOISES, day_weights
from shipmon.hull.signal import ordered_log_speed
from shipmon.hull.steps import excursions, find_steps, likeliest_day
from shipmon.hull.trend import DailySeries, estimate, fit_trend
from tests.support.hull import planted_series


@given(st.sampled_from(NOISES), st.lists(st.tuples(st.integers(1, 60), st.floats(0.2, 24)), min_size=1, max_size=25))
def test_the_banded_solver_agrees_with_the_dense_covariance(noise, days):
    gaps, hours = np.array(days).T
    day, share = gaps.cumsum(), noise.lingering_share
    dense = share * np.exp(-np.abs(day[:, None] - day) / noise.memory_days) + np.diag((1 - share) / day_weights(hours))
    covariance, identity = noise.covariance(day, day_weights(hours)), np.eye(len(day))
    assert covariance.solve(identity) @ dense == pytest.approx(identity, abs=1e-8)
    assert covariance.cross_products(dense) == pytest.approx(dense, abs=1e-8)
    assert covariance.log_determinant == pytest.approx(np.linalg.slogdet(dense)[1], abs=1e-8)
    assert noise.variance(day, hours, gaps) == pytest.approx(gaps @ dense @ gaps)


def test_intervals_hold_the_rate_under_lingering_noise_where_least_squares_does_not():
    held, naive = [], []
    for seed in range(60):
        series, _ = planted_series(seed, days=365, lingering=2.5)
        rate = estimate(fit_trend(series).rate(0))
        held.append(rate.low < 9 < rate.high)
        line, covariance = np.polyfit(series.day / 365.25, series.value_pct, 1, cov=True)
        naive.append(abs(line[0] - 9) < 1.96 * covariance[0, 0] ** 0.5)
    assert np.mean(held) >= 0.88
    assert np.mean(naive) < 0.75


def test_wild_days_at_the_end_do_not_move_today():
    series, _ = planted_series(1)
    wild = series.value_pct.copy()
    wild[[-1, -4, -20]] += 150
    calm, spiked = (fit_trend(each).at_end(0).mean() for each in (series, replace(series, value_pct=wild)))
    assert spiked == pytest.approx(calm, abs=0.5)


def test_today_follows_fouling_that_levels_off():
    series, truth = planted_series(2, days=1100, rate=10)
    flattened = replace(series, value_pct=series.value_pct - truth + np.minimum(truth, 15))
    assert fit_trend(flattened).at_end(0).mean() == pytest.approx(15, abs=1.5)


def test_a_change_of_conditions_is_not_a_step():
    series, _ = planted_series(3, rate=0)
    shallow = np.where(series.day > 400, 3.0, 3.0 * (series.day % 34 < 5))
    series = replace(series, value_pct=series.value_pct + 2 * shallow)
    assert find_steps(series, [], [], 2).clear
    series = replace(series, conditions=shallow[:, None])
    assert not find_steps(series, [], [], 2).clear
    assert fit_trend(series).rate(0).mean() == pytest.approx(0, abs=1)


def test_drift_widens_the_rate_without_moving_it():
    trend = fit_trend(planted_series(4)[0])
    before, after = trend.rate(0), trend.with_drift(2.0).rate(0)
    assert after.mean() == pytest.approx(before.mean())
    assert after.std() == pytest.approx(np.hypot(before.std(), 2.0), rel=0.06)


def test_a_series_without_noise_gives_its_own_line():
    day = np.arange(100)
    trend = fit_trend(DailySeries(day, day / 36.525, np.full(100, 24.0), np.zeros((100, 2))))
    assert trend.rate(0).mean() == pytest.approx(10, abs=0.05)


@pytest.mark.parametrize("seed", range(5))
def test_unlogged_cleanings_are_found_and_steady_fouling_has_none(seed):
    series, _ = planted_series(seed, days=1000, cleaned=(380, 760))
    found = [likeliest_day(series, step) for step in find_steps(series, [], [], 2).clear]
    assert found == pytest.approx([380, 760], abs=14)
    assert find_steps(planted_series(seed)[0], [], [], 2).clear == []


def test_logged_dismissed_and_small_steps_are_not_offered():
    series, _ = planted_series(0, cleaned=(400,))
    assert find_steps(series, [], [], 2).clear
    assert not find_steps(series, [400], [], 2).clear
    assert not find_steps(series, [], [405], 2).clear
    assert not find_steps(series, [], [], 20).clear


def test_a_jump_that_comes_back_is_an_excursion_and_a_cleaning_is_not():
    series, _ = planted_series(0, cleaned=(500,))
    series = replace(series, value_pct=series.value_pct + 30 * ((series.day >= 204) & (series.day < 233)))
    steps = find_steps(series, [], [], 2).clear
    [stretch] = excursions(series, fit_trend(series, steps), steps)
    assert (len(steps), stretch.first, stretch.last) == (3, 204, 232)


def test_speed_lost_at_one_power_is_no_rival_cause_but_a_new_order_is():
    day = np.arange(400)
    power_kw = np.where(day < 200, 6000.0, 3500.0)
    speed_kn = (power_kw / 2.5 / (1 + day / 2000)) ** (1 / 3) * np.random.default_rng(0).normal(1, 0.03, 400)
    rows = pd.DataFrame({"time": as_midnights(day), "stw_kn": speed_kn, "power_kw": power_kw})
    ordered = ordered_log_speed(rows)
    assert np.flatnonzero(np.diff(ordered)).tolist() == [199]
