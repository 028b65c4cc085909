from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shipmon.constants import MS_PER_KN
from shipmon.physics.spectra import spreading
from shipmon.physics.waves import liu, mittendorf, snnm_mean, stawave1, stawave2
from shipmon.physics.waves.inputs import Hull, Sailing, Sea
from tests.support.reference import reference, spectrum_m2s

BULKER, LADEN = Hull(190, 32, 0.70, 45, 67), Sailing(13 * MS_PER_KN, 11, 11)
COASTER = Hull(100, 16, 0.72, 25, 25)
FORMULAS = {"liu": liu.formula, "mittendorf": mittendorf.formula}


def _cases(name, by="hull"):
    for _, rows in reference(name).groupby(by):
        hull = Hull(**{key: rows[key].iloc[0] for key in Hull.__dataclass_fields__})
        yield rows, hull, Sailing(rows.stw_kn * MS_PER_KN, rows.draft_fore_m, rows.draft_aft_m)


def _omega(rows, gravity=9.81):
    return np.sqrt(2 * np.pi * gravity / (rows.wavelength_over_lpp * rows.lpp_m))


def _dense_newton(coefficient, hull, sea):
    omega = np.geomspace(0.4, 200, 2000) * 2 * np.pi / sea.peak_period_s
    density = spectrum_m2s(omega, sea.height_m, sea.peak_period_s, sea.gamma)
    return 2 * 1025 * 9.80665 * hull.beam_m**2 / hull.lpp_m * np.trapezoid(coefficient(omega) * density, omega)


def _within_tolerance(expected):
    return pytest.approx(expected, rel=0.01, abs=100)


def test_liu_matches_the_reference():
    for rows, hull, sailing in _cases("liu-regular"):
        formula = replace(liu.formula(hull, smooth_bow=False), gravity_ms2=9.81)
        found = formula.coefficient(_omega(rows), rows.wave_rel_angle_deg, sailing)
        np.testing.assert_allclose(found, rows.caw, atol=1e-6, rtol=0)


@pytest.mark.parametrize("curve", ["mean", "upper", "lower"])
def test_mittendorf_matches_the_reference(curve):
    for rows, hull, sailing in _cases("mittendorf-regular"):
        formula = replace(mittendorf.formula(hull, curve, smooth_bow=False), gravity_ms2=9.807)
        found = formula.coefficient(_omega(rows, 9.807), rows.wave_rel_angle_deg, sailing)
        np.testing.assert_allclose(found, rows[f"caw_{curve}"], atol=1e-6, rtol=0)


def test_stawave_matches_the_reference():
    for rows, hull, sailing in _cases("stawave2-regular"):
        np.testing.assert_allclose(stawave2.coefficient(_omega(rows), hull, sailing), rows.caw, atol=1e-6, rtol=0)
    for row in reference("stawave1").itertuples():
        found = stawave1.mean_newton(
            Sailing(7, 10, 10), Sea(row.wave_height_m, 8, [0, 45, 315, 46]), row.beam_m, row.bow_length_m
        )
        assert found == pytest.approx([row.newton] * 3 + [0], rel=1e-6)


@pytest.mark.parametrize("method", FORMULAS)
def test_irregular_seas_match_the_reference(method):
    for rows, hull, sailing in _cases("irregular-seas", ["hull", "gamma"]):
        sea = Sea(rows.wave_height_m, rows.wave_peak_period_s, rows.wave_rel_angle_deg, rows.gamma.iloc[0])
        formula = FORMULAS[method](hull, smooth_bow=False)
        for exponent, column in ((None, f"{method}_newton"), (1, f"{method}_short_crested_newton")):
            assert snnm_mean.mean_newton(formula, sailing, sea, exponent) == _within_tolerance(rows[column].to_numpy())


@st.composite
def encounters(draw):
    lpp = draw(st.floats(70, 380))
    beam = lpp / draw(st.floats(4.5, 8.5))
    ends = (lpp * draw(st.floats(0.1, 0.4)) for _ in range(2))
    hull = Hull(lpp, beam, draw(st.floats(0.52, 0.88)), *ends, draw(st.floats(0.23, 0.27)))
    draft, trim = beam / draw(st.floats(2.2, 5)), lpp * draw(st.floats(0, 0.035))
    sailing = Sailing(draw(st.floats(0, 0.32)) * np.sqrt(9.81 * lpp), draft - trim / 2, draft + trim / 2)
    sea = Sea(draw(st.floats(1, 5)), draw(st.floats(4, 20)), draw(st.floats(0, 360)), draw(st.sampled_from([1, 3.3])))
    return hull, sailing, sea


@settings(max_examples=200)
@given(encounters(), st.sampled_from(list(FORMULAS.values())), st.booleans())
def test_tables_agree_with_dense_integration(encounter, method, smooth):
    hull, sailing, sea = encounter
    formula = method(hull, smooth_bow=smooth)
    dense = _dense_newton(lambda omega: formula.coefficient(omega, sea.angle_deg, sailing), hull, sea)
    assert snnm_mean.mean_newton(formula, sailing, sea) == _within_tolerance(dense)


@settings(max_examples=20)
@given(encounters(), st.sampled_from([1, 75]), st.booleans())
def test_spread_seas_agree_with_a_dense_sum_over_directions(encounter, exponent, smooth):
    hull, sailing, sea = encounter
    formula, offsets = mittendorf.formula(hull, smooth_bow=smooth), np.arange(-89.99, 90, 0.02)
    by_angle = snnm_mean.mean_newton(formula, sailing, sea._replace(angle_deg=sea.angle_deg + offsets))
    dense = np.average(by_angle, weights=spreading(np.radians(offsets), exponent))
    assert snnm_mean.mean_newton(formula, sailing, sea, exponent) == _within_tolerance(dense)


@given(encounters())
def test_stawave2_agrees_with_dense_integration(encounter):
    hull, sailing, sea = encounter
    dense = _dense_newton(lambda omega: stawave2.coefficient(omega, hull, sailing), hull, sea)
    assert stawave2.mean_newton(hull, sailing, sea._replace(angle_deg=30)) == _within_tolerance(dense)


def test_smoothing_removes_the_jump_at_the_bow_and_changes_nothing_ahead_or_beyond():
    bow_deg = np.degrees(liu.formula(BULKER).end_angles_rad[0])
    sea = Sea(4, 7, [0, bow_deg - 0.001, bow_deg + 0.001, 90])
    raw, smooth = (snnm_mean.mean_newton(liu.formula(BULKER, smooth_bow=on), LADEN, sea) for on in (False, True))
    assert raw[1] > 1.2 * raw[2]
    assert smooth[1] == pytest.approx(smooth[2], rel=1e-3)
    assert smooth[[0, 2, 3]] == pytest.approx(raw[[0, 2, 3]])


def test_the_jump_at_froude_012_is_not_interpolated_across():
    formula, sea = mittendorf.formula(BULKER), Sea(4, 11, 0)
    speeds = 0.12 * np.sqrt(9.80665 * 190) + np.array([-1e-4, 1e-4])
    found = snnm_mean.mean_newton(formula, Sailing(speeds, 11, 11), sea)
    dense = [_dense_newton(lambda w, v=v: formula.coefficient(w, 0, Sailing(v, 11, 11)), BULKER, sea) for v in speeds]
    assert found == pytest.approx(dense, rel=1e-3)
    assert found[0] > 1.05 * found[1]


@pytest.mark.parametrize("method", FORMULAS)
def test_large_trim_is_clamped_and_counted(method):
    formula, sailing = FORMULAS[method](COASTER), Sailing(6, 6 - np.array([1, 2.9, 3.3, 5]), 6)
    newton = snnm_mean.mean_newton(formula, sailing, Sea(3, 8, 0))
    assert formula.is_clamped(sailing).tolist() == [False, True, True, True]
    assert newton[0] < newton[1] == newton[2] == newton[3] < 3 * newton[0]


def test_false_drafts_and_going_astern_stay_finite_and_are_counted():
    formula, sailing = liu.formula(COASTER), Sailing([6, 6, -1, 25], [16, 0.2, 6, 6], [16, 0.2, 6, 6])
    assert np.abs(snnm_mean.mean_newton(formula, sailing, Sea(3, 8, 20))).max() < 2e6
    assert formula.is_clamped(sailing).all()


def test_the_band_holds_the_mean_even_where_the_bounds_cross():
    sea = Sea(4, 10, np.arange(0, 181, 10))
    low, high = mittendorf.band_newton(BULKER, LADEN, sea)
    mean, upper = (snnm_mean.mean_newton(mittendorf.formula(BULKER, name), LADEN, sea) for name in ("mean", "upper"))
    assert (low <= mean).all() and (mean <= high).all()
    assert low[0] < 0.7 * mean[0] and high[0] == upper[0]


def test_a_result_does_not_depend_on_the_records_beside_it():
    formula, rng = liu.formula(BULKER), np.random.default_rng(0)
    speed, period, angle = rng.uniform([4, 5, 0], [8, 15, 360], (40_000, 3)).T
    snnm_mean.tabulated_means.cache_clear()
    few = snnm_mean.mean_newton(formula, Sailing(speed[-5:], 10, 11), Sea(3, period[-5:], angle[-5:]))
    snnm_mean.tabulated_means.cache_clear()
    many = snnm_mean.mean_newton(formula, Sailing(speed, 10, 11), Sea(3, period, angle))
    np.testing.assert_allclose(few, many[-5:], rtol=1e-9)
