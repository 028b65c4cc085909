import numpy as np
import pytest

from shipmon.physics import sea, spectra
from shipmon.physics.waves.table import LookupTable
from tests.support.reference import spectrum_m2s


@pytest.mark.parametrize("name", spectra.GAMMA)
def test_a_spectrum_has_its_height_and_periods(name):
    omega = np.geomspace(0.1, 200, 20_000)
    density = spectrum_m2s(omega, 3, 10, spectra.GAMMA[name])
    moment = {order: np.trapezoid(density * omega**order, omega) for order in (-1, 0, 1, 2)}
    assert 4 * np.sqrt(moment[0]) == pytest.approx(3, rel=0.002)
    assert omega[density.argmax()] == pytest.approx(2 * np.pi / 10, rel=1e-3)
    periods = {
        "mean": moment[0] / moment[1],
        "zero_crossing": np.sqrt(moment[0] / moment[2]),
        "energy": moment[-1] / moment[0],
    }
    assert {key: 2 * np.pi * value / 10 for key, value in periods.items()} == pytest.approx(
        spectra.PERIOD_OVER_PEAK[name], abs=1e-4
    )


@pytest.mark.parametrize("exponent", [spectra.WIND_SEA_SPREADING, spectra.SWELL_SPREADING])
def test_spreading_keeps_the_energy(exponent):
    offsets = np.linspace(-np.pi, np.pi, 2001)
    assert np.trapezoid(spectra.spreading(offsets, exponent), offsets) == pytest.approx(1)


def test_a_fully_developed_sea():
    height_m, period_s = sea.sea_from_wind(12)
    assert (height_m, period_s) == pytest.approx((3.229, 9), abs=1e-3)
    assert sea.peak_period_from_height_s(height_m) == pytest.approx(9)


def test_a_table_is_exact_for_a_bilinear_function_and_grows_only_when_it_must():
    builds = []

    def compute(xs, ys):
        builds.append((len(xs), len(ys)))
        return (1 + xs[:, None]) * (2 - ys)

    table = LookupTable(compute, [0.5, 0.25])
    x, y = np.random.default_rng(0).uniform(-3, 3, (2, 100))
    first = table(x[:1], y[:1])
    assert builds == [(2, 2)]
    np.testing.assert_allclose(table(x, y), (1 + x) * (2 - y), atol=1e-5)
    assert table(x[:1], y[:1]) == first
    assert sum(width * height for width, height in builds) == 13 * 25  # each node from −3 to 3, once
    assert table(x[:0], y[:0]).shape == (0,)
