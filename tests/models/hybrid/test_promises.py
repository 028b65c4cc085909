"""The physical promises hold for any coefficients within the bounds, so whatever the data say."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shipmon.models.hybrid import fit_hybrid
from shipmon.models.hybrid.lagged_features import DraftGaugeDip, with_history
from shipmon.models.hybrid.logged import LoggedFit, PowerLink, logged_design
from shipmon.models.hybrid.solver import Posterior
from shipmon.quality.derive import derive
from shipmon.simulation import without
from shipmon.stats.priors import join
from tests.support import hybrid
from tests.support.hybrid import sail

SHIPS = {
    "full log": {"fields": (*without(), "swell_height_m", "swell_peak_period_s", "swell_from_deg")},
    "no waves": {"fields": without("wave")},
    "speed and power only": {"fields": ("stw_kn", "power_kw"), "name_only": True},
    "no particulars": {"name_only": True},
}
few = settings(max_examples=30)
speeds, drafts = st.floats(0.5, 30), st.floats(3, 16)


@cache
def fitted(name):
    _, blocks, context = sail(seed=3, days=120, **SHIPS[name])
    return fit_hybrid(blocks, context)


@st.composite
def models(draw):
    """A ship's fit, or the same with coefficients drawn from far out in the prior."""
    fit = fitted(draw(st.sampled_from(list(SHIPS))))
    return fit if (seed := draw(st.integers(0, 1000))) % 4 == 0 else far_out(fit, seed)


def far_out(fit, seed):
    """Odd seeds also get a wild fit for logged conditions."""
    conditions = with_history(pd.DataFrame({"stw_kn": [10.0]}), fit.gauges)
    timeless, rng = fit.terms.timeless(conditions), np.random.default_rng(seed)

    def wild(design):
        prior = join(*design.priors.values())
        drawn = prior.mean + 3 * np.sqrt(np.diag(prior.covariance)) * rng.normal(size=len(prior.mean))
        return Posterior(design.names, np.maximum(drawn, prior.lower), prior.covariance, {})

    link = fit.logged.link
    shifts = np.cumsum(rng.uniform(-0.9, 2, len(link.knots))) * (link.knots[1] - link.knots[0])
    logged = wild(logged_design(timeless, conditions, np.zeros(1), fit.physical))
    return replace(
        fit,
        physical=wild(timeless.beside(fit.terms.hull.design(np.zeros(1)))),
        logged=LoggedFit(logged, seed % 2, PowerLink(link.knots, shifts)),
        gauges=DraftGaugeDip(0.8, np.array([3e-3, 2e-3, 1e-3]), 0.05),
    )


def explain(fit, **fields):
    conditions = derive(pd.DataFrame(fields), fit.terms.weather.particulars).frame
    return hybrid.explain(fit, conditions, as_log=True)


def power_kw(fit, **fields):
    return explain(fit, **fields)["predicted_power_kw"].to_numpy()


def never_falls(values):
    return (np.diff(values) >= -1e-9 * values.max()).all()


@few
@given(models(), drafts, st.floats(-3, 3), st.floats(17, 500), st.floats(-2, 35))
def test_calm_water_power_rises_with_speed_everywhere(fit, draft_m, trim_m, depth_m, temp_c):
    power = power_kw(
        fit,
        stw_kn=np.linspace(0.05, 50, 400),
        draft_fore_m=draft_m - trim_m / 2,
        draft_aft_m=draft_m + trim_m / 2,
        depth_m=depth_m,
        water_temp_c=temp_c,
        wind_true_speed_ms=0.0,
    )
    assert power[0] > 0
    assert (np.diff(power) > 0).all()


@few
@given(models(), speeds, drafts, st.floats(-40, 40), st.sampled_from([np.nan, 0.0, 3.0]))
def test_more_head_wind_never_lowers_power(fit, speed_kn, draft_m, angle_deg, wave_m):
    power = power_kw(
        fit,
        wind_true_speed_ms=np.linspace(0, 40, 81),
        wind_true_rel_angle_deg=angle_deg % 360,
        wave_height_m=wave_m,
        stw_kn=speed_kn,
        draft_mean_m=draft_m,
    )
    assert never_falls(power)
    assert power[-1] > power[0]


@pytest.mark.parametrize("seed", [3, 7, 43])
def test_the_long_sea_of_a_hurricane_never_lowers_power(seed):
    wind = {"wind_true_speed_ms": np.linspace(20, 45, 51), "wind_true_rel_angle_deg": 0.0}
    assert never_falls(power_kw(far_out(fitted("full log"), seed), **wind, stw_kn=1.0, draft_mean_m=12.0))


@few
@given(models(), speeds, drafts)
def test_more_head_wind_on_the_anemometer_never_lowers_power(fit, speed_kn, draft_m):
    wind_ms = np.linspace(0, 40, 161)
    assert never_falls(
        power_kw(fit, wind_rel_speed_ms=wind_ms, wind_rel_angle_deg=0.0, stw_kn=speed_kn, draft_mean_m=draft_m)
    )


@few
@given(
    models(), speeds, drafts, st.floats(-45, 45), st.floats(3, 20) | st.just(np.nan), st.sampled_from(["wave", "swell"])
)
def test_a_higher_head_sea_never_lowers_power(fit, speed_kn, draft_m, angle_deg, period_s, sea):
    seas = {f"{sea}_height_m": np.linspace(0, 20, 81), f"{sea}_peak_period_s": period_s}
    power = power_kw(fit, **seas, **{f"{sea}_rel_angle_deg": angle_deg % 360}, stw_kn=speed_kn, draft_mean_m=draft_m)
    assert never_falls(power)
    assert power[-1] > power[0]


@few
@given(models(), speeds, st.floats(0, 30), st.floats(0, 8) | st.just(np.nan), st.floats(0, 180), st.floats(0, 180))
def test_port_is_starboard_and_the_parts_make_the_whole(fit, speed_kn, wind_ms, wave_m, wind_deg, wave_deg):
    table = explain(
        fit,
        stw_kn=speed_kn,
        wind_true_speed_ms=wind_ms,
        wind_true_rel_angle_deg=[wind_deg, 360 - wind_deg],
        wave_height_m=wave_m,
        wave_rel_angle_deg=[wave_deg, 360 - wave_deg],
    )
    port, starboard = table.select_dtypes(float).to_numpy()
    power = table["predicted_power_kw"]
    assert port == pytest.approx(starboard, rel=1e-6, abs=1e-6)
    assert table[["calm_kw", "wind_kw", "waves_kw", "hull_kw"]].sum(axis=1).to_numpy() == pytest.approx(power)
    assert ((table["low_kw"] > 0) & (table["low_kw"] <= power) & (power <= table["high_kw"])).all()


@pytest.mark.parametrize("name", SHIPS)
def test_far_from_the_data_it_is_the_cube_law_with_a_wider_interval(name):
    table = explain(fitted(name), stw_kn=[2.0, 4.0, 12.0, 20.0, 30.0])
    power, width = table["predicted_power_kw"], np.log(table["high_kw"] / table["low_kw"])
    assert np.log(power[1] / power[0]) / np.log(2) == pytest.approx(3, abs=0.1)
    assert np.log(power[4] / power[3]) / np.log(1.5) == pytest.approx(3, abs=0.1)
    assert width[0] > width[1] > width[2] < width[3] < width[4]
    assert table["extrapolated"].tolist() == [True, True, False, True, True]


def test_beyond_the_worst_sea_seen_only_the_formulas_add():
    fit = replace(fitted("full log"), logged=None)
    heights_m = fit.terms.weather.most_wave_m + np.array([1.0, 4.0, 9.0])
    power = power_kw(fit, stw_kn=12.0, wave_height_m=heights_m, wave_peak_period_s=10.0, wave_rel_angle_deg=0.0)
    first, second = np.diff(power) / np.diff(heights_m**2)
    assert first > 0
    assert first == pytest.approx(second)


def test_data_in_which_head_wind_and_speed_save_power_do_not_teach_it_so():
    _, blocks, context = sail(seed=4, days=60)
    ahead_ms = blocks["wind_true_speed_ms"] * np.cos(np.radians(blocks["wind_true_rel_angle_deg"]))
    fit = fit_hybrid(blocks.assign(power_kw=6e4 / blocks["stw_kn"] * np.exp(-0.03 * ahead_ms)), context)
    assert never_falls(power_kw(fit, stw_kn=np.linspace(1, 25, 100)))
    assert never_falls(power_kw(fit, stw_kn=12.0, wind_true_speed_ms=np.arange(30.0), wind_true_rel_angle_deg=0.0))
