from dataclasses import replace

import numpy as np
import pytest

from shipmon.errors import ShipmonError
from shipmon.estimators import cepowski, martic
from shipmon.estimators.head_seas import mean_newton
from shipmon.estimators.martic import KCS, ContainerHull
from shipmon.physics.waves.inputs import Sea
from tests.support.reference import spectrum_m2s

BULKER = cepowski.BulkHull(187, 29, 0.85)
FEEDER = ContainerHull(128.137, 21.225, 7.188, 13_396, 63.088, 0.6497, 0.665, 32.035)
LARGE = ContainerHull(325.631, 42.342, 13.154, 113_672.6, 156.09, 0.5788, 0.6077, 81.41)
DTC = ContainerHull(355, 51, 14.5, 173_467, 174.531, 0.661, 0.669, 87.3)


@pytest.mark.parametrize(
    ("hull", "speed_kn", "size_class", "expected"),
    [
        (FEEDER, 15, 1, [-0.041, 0.056, 0.754, 4.576, 3.256]),
        (KCS, 24, 2, [-0.053, 2.175, 10.137, 3.406, 4.009]),
        (LARGE, 23.267, 3, [0.275, 8.179, 2.998, 2.842, 4.306]),
    ],
)
def test_martics_weights_are_transcribed_as_in_a_separate_evaluation(hull, speed_kn, size_class, expected):
    assert hull.size_class == size_class
    assert hull.network_output([0.2, 0.4, 0.5, 0.6, 0.8], speed_kn) == pytest.approx(expected, abs=0.001)
    assert not hull.warnings() and not hull.breakdown(speed_kn)


def test_martic_is_within_one_of_the_kcs_tank_test():
    wavelength, measured = np.transpose(martic.KCS_TANK_TEST)
    found = KCS.coefficient(np.sqrt(2 * np.pi * 9.81 / (230 * wavelength)), 24)
    assert np.sqrt(np.mean((found - measured) ** 2)) < 1


def test_martics_mean_agrees_with_dense_integration():
    omega = np.geomspace(0.1, 100, 5000)
    integral = np.trapezoid(KCS.coefficient(omega, 21.3) * spectrum_m2s(omega, 3, 9, 3.3), omega)
    assert mean_newton(KCS, 21.3, Sea(3, 9, 0, 3.3)) == pytest.approx(
        2 * 1025 * 9.81 * 32.2**2 / 230 * integral, rel=0.002
    )


def test_dtc_is_flagged_and_never_negative():
    omega = np.linspace(0.1, 1.5, 50)
    assert DTC.network_output(omega, 16).min() < 0 == DTC.coefficient(omega, 16).min()
    assert "Beam 51 m is outside the model's range, 37 to 49 m." in DTC.warnings()
    assert "falls to" in DTC.breakdown(16)


@pytest.mark.parametrize(("lpp_m", "size_class"), [(160, 1), (175, 2), (260, 2), (290, 3), (400, 3)])
def test_a_length_between_classes_takes_the_nearest_and_is_flagged(lpp_m, size_class):
    hull = replace(KCS, lpp_m=lpp_m)
    assert hull.size_class == size_class
    assert "outside the range of every class" in hull.warnings()[0]


@pytest.mark.parametrize("change", [{"lpp_m": -1}, {"volume_m3": 1e5}, {"lcb_m": 240}, {"prismatic_coefficient": 0.6}])
def test_an_impossible_container_hull_is_an_error(change):
    with pytest.raises(ShipmonError, match="must be from"):
        replace(KCS, **change)


def test_cepowskis_case_1_and_table_3():
    assert 0.093 * BULKER.coefficient(0.5, 15) == pytest.approx(0.4903, abs=2e-4)
    table_3 = [0.26, 1.91, 5.27, 6.86, 4.46, 2.34, 1.47, 1.12, 0.95, 0.85, 0.80, 0.79, 0.82]
    assert BULKER.coefficient(np.linspace(0.4, 1, 13), 15) == pytest.approx(table_3, abs=0.01)


def test_cepowskis_table_5_and_route_index():
    table_5 = [15.3, 38.4, 121.2, 144.3, 110.1, 74.1, 47.9, 39.6]
    assert cepowski.route_newton(BULKER, 15) / 1000 == pytest.approx(table_5, rel=0.023)
    assert cepowski.route_index_newton(BULKER, 15) / 1000 == pytest.approx(82.4, abs=0.05)


def test_cepowskis_best_waterplane_coefficient():
    indices = cepowski.search_waterplane(BULKER, 15)
    assert min(indices, key=indices.get) == 0.90


def test_cepowski_is_never_negative():
    omega, speed_kn = np.linspace(0.25, 1, 30), np.arange(16)[:, None]
    assert BULKER.network_output(omega, speed_kn).min() < 0 == BULKER.coefficient(omega, speed_kn).min()
