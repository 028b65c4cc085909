import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shipmon.errors import NotEnoughData
from shipmon.models.calm_water import fit_calm_water
from shipmon.models.calm_water.fitting import fit_sample
from shipmon.models.calm_water.sample import make_sample
from shipmon.models.calm_water.summary import loadings_of, summarise
from shipmon.models.formula import FormulaModel
from shipmon.models.training import training_rows
from tests.support.models import sailed


def planted(breakpoints=(), exponents=(3.0,), *, seed=0, size=2000, speeds=(8, 15), noise=0.04, log_noise_kn=0.05):
    """Speeds, drafts, powers and hours of a ship with sharp bends and 4 % more power for each metre of draft."""
    rng = np.random.default_rng(seed)
    speed, draft = rng.uniform(*speeds, size), np.resize(np.repeat([7.0, 12.0], 50), size)
    log_power = np.log(4000) + exponents[0] * np.log(speed / 12) + 0.04 * (draft - 12) + rng.normal(0, noise, size)
    for at, step in zip(breakpoints, np.diff(exponents), strict=True):
        log_power += step * np.maximum(np.log(speed / at), 0)
    return speed + rng.normal(0, log_noise_kn, size), draft, np.exp(log_power), np.ones(size)


def test_the_papers_curve_is_recovered():
    curve = fit_calm_water(*planted([11.53], [1.8, 2.8]))
    assert curve.breakpoints_kn == pytest.approx([11.53], abs=0.2)
    assert curve.segment_exponents(12) == pytest.approx([1.8, 2.8], abs=0.08)
    assert curve.power_kw(10, 12) == pytest.approx(4000 * (10 / 12) ** 1.8, rel=0.01)
    assert curve.power_kw(10, 12) / curve.power_kw(10, 7) == pytest.approx(np.exp(0.2), rel=0.01)
    assert not curve.notes


@pytest.mark.parametrize(("seed", "breakpoint_kn"), list(enumerate([10, 11, 12, 13, None, None, None, None])))
def test_a_planted_breakpoint_is_found_through_weather_noise_and_fouling(seed, breakpoint_kn):
    blocks, context = sailed(seed=seed, breakpoint_kn=breakpoint_kn, fouling_pct_per_year=6)
    curve = FormulaModel("mittendorf").fit(training_rows(blocks), context).curve
    assert curve.breakpoints_kn == pytest.approx([breakpoint_kn] if breakpoint_kn else [], abs=0.5)


@pytest.mark.parametrize("exponents", [(1.5, 2.5, 3.8), (3.5, 2.0, 3.5)])
def test_two_breakpoints_are_found(exponents):
    curve = fit_calm_water(*planted([10, 13], exponents, speeds=(7, 16)))
    assert curve.breakpoints_kn == pytest.approx([10, 13], abs=0.3)


@pytest.mark.parametrize("seed", range(5))
def test_a_noisy_speed_log_is_not_taken_for_a_breakpoint(seed):
    assert fit_calm_water(*planted(seed=seed, log_noise_kn=0.25)).breakpoints_kn == ()


def test_a_bend_that_one_stretch_of_time_makes_is_not_accepted():
    speed, draft, power, hours = planted(speeds=(11, 15))
    speed[:200] -= 3  # the only slow voyage, with 25 % more power than the cubic law gives
    power[:200] *= 1.25 * (speed[:200] / (speed[:200] + 3)) ** 3
    assert fit_calm_water(speed, draft, power, hours).breakpoints_kn == ()


def test_fouling_does_not_bend_the_curve_when_the_days_are_known():
    speed, draft, power, hours = planted(noise=0.01)
    days = np.arange(len(speed)) / 2.0
    order = np.argsort(speed + np.random.default_rng(1).normal(0, 4, len(speed)))[::-1]  # slower as the years go by
    arguments = speed[order], draft[order], power[order] * np.exp(0.3 * days / days[-1]), hours
    assert fit_calm_water(*arguments).base_exponent < 2.85
    assert fit_sample(make_sample(*arguments, days))[0].base_exponent == pytest.approx(3, abs=0.03)


def test_outliers_hardly_move_the_curve():
    speed, draft, power, hours = planted()
    power[::20] *= 3
    assert fit_calm_water(speed, draft, power, hours).power_kw(12, 12) == pytest.approx(4000, rel=0.015)


def test_one_speed_gives_the_cubic_law_and_says_so():
    curve = fit_calm_water(*planted(exponents=[2.0], speeds=(11.9, 12.1)))
    assert curve.segment_exponents().tolist() == [3] and curve.power_kw(12, 12) == pytest.approx(4000, rel=0.01)
    assert "cubic law is assumed" in curve.notes[0]


def test_power_that_falls_with_speed_gives_the_cubic_law_and_says_so():
    curve = fit_calm_water(*planted(exponents=[-0.5]))
    assert curve.segment_exponents().tolist() == [3] and "exponent of -0.5" in curve.notes[0]


@pytest.mark.parametrize(("draft_m", "ratio", "words"), [(12.0, 0.5 ** (2 / 3), "Admiralty"), (np.nan, 1, "No draft")])
def test_without_a_range_of_drafts_their_terms_are_dropped_and_it_says_so(draft_m, ratio, words):
    speed, draft, power, hours = planted()
    curve = fit_calm_water(speed, np.full_like(draft, draft_m), power, hours)
    assert curve.power_kw(12, 6) / curve.power_kw(12, 12) == pytest.approx(ratio)
    assert len(curve.notes) == 1 and words in curve.notes[0]


def test_no_usable_record_is_a_plain_error():
    with pytest.raises(NotEnoughData, match="no records"):
        fit_calm_water(*(np.array([value]) for value in (12.0, 9.0, -5.0, 1.0)))


@given(
    st.integers(0, 10**6), st.sampled_from([1, 2, 5, 12, 45, 300]), st.lists(st.floats(-3, 9), min_size=3, max_size=3)
)
def test_any_records_give_a_curve_that_rises(seed, size, exponents):
    curve = fit_calm_water(*planted([10, 13], exponents, seed=seed, size=size, speeds=(7, 16)))
    speed_kn = np.linspace(0.5, 40, 400)
    for draft_m in (2, 7, 10, 12, 25, np.nan):
        power_kw = curve.power_kw(speed_kn, draft_m)
        assert (np.diff(power_kw) > 0).all()


def test_intervals_hold_the_truth_about_nine_times_in_ten_and_are_narrow():
    held, widths = [], []
    for seed in range(12):
        speed, draft, power, hours = planted(seed=seed, size=300, log_noise_kn=0)
        sample = make_sample(speed, draft, power, hours, None)
        table = summarise(sample, *fit_sample(sample), loadings_of(draft, hours), (8, 15)).exponents
        held += list((table["low"] <= 3) & (table["high"] >= 3))
        widths += list(table["high"] - table["low"])
    assert np.mean(held) >= 0.75 and np.mean(widths) < 0.08


@pytest.mark.parametrize(
    ("drafts_m", "expected"),
    [([7, 7.2, 11.8, 12, 12], {"Laden": 12, "Ballast": 7}), ([9, 9.2, 9.4], {"All drafts": 9.2})],
)
def test_loadings(drafts_m, expected):
    found = loadings_of(np.array(drafts_m, dtype=float), np.ones(len(drafts_m)))
    assert {loading.name: loading.draft_m for loading in found} == expected
