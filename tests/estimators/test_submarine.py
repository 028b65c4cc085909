import math

import numpy as np
import pytest

from shipmon.errors import ShipmonError
from shipmon.estimators.submarine import EQUATIONS, estimate_submarine

HULLS = [(25, 2.44), (23, 2.54), (21.06, 2.64), (19, 2.76), (17, 2.9)]


def _over_the_papers_cases(equation):
    speeds = np.linspace(0.25, 1.5, 11) if EQUATIONS[equation].direction == "ahead" else np.linspace(0.05, 0.5, 10)
    found = [estimate_submarine(*hull, speed, equation) for hull in HULLS for speed in speeds]
    assert not any("outside" in warning for each in found for warning in each.warnings)
    return np.array([each.coefficient for each in found])


@pytest.mark.parametrize(("equation", "against", "rms"), [(17, 19, 0.27), (18, 19, 0.13), (21, 22, 0.04)])
def test_the_equations_agree_with_each_other(equation, against, rms):
    assert np.sqrt(np.mean((_over_the_papers_cases(equation) / _over_the_papers_cases(against) - 1) ** 2)) < rms


def test_equation_17_with_its_signs_corrected():
    assert EQUATIONS[17].coefficient(8, 6.1) == pytest.approx(0.0299, abs=5e-5)


def test_equation_20_reads_low_and_says_so():
    shortfall = _over_the_papers_cases(22) - _over_the_papers_cases(20)
    assert 0.06 < shortfall.min() < shortfall.max() < 0.21
    assert "No correction" in estimate_submarine(21, 2.6, 0.3, 20).warnings[0]


def test_force_and_power_are_on_the_wetted_surface():
    found = estimate_submarine(20, 2.5, 1.2)
    surface_m2 = math.pi * 2.5 * 20 + 4 * math.pi * 1.25**2
    assert found.resistance_newton == pytest.approx(0.5 * 1025 * surface_m2 * 1.2**2 * found.coefficient)
    assert found.power_kw == pytest.approx(1.2 * found.resistance_newton / 1000)


def test_outside_the_range_it_warns_and_is_never_negative():
    found = estimate_submarine(60, 5, 5, 20)
    assert (found.coefficient, found.resistance_newton) == (0, 0)
    assert "over diameter 12 is outside the model's range, 5.86 to 10.25" in found.warnings[0]
    assert "Speed sideways 5 m/s" in found.warnings[1]


@pytest.mark.parametrize("inputs", [(0, 2, 1, 19), (20, 2, -1, 19), (20, math.inf, 1, 19), (20, 2, 1, 23)])
def test_an_impossible_input_is_an_error(inputs):
    with pytest.raises(ShipmonError):
        estimate_submarine(*inputs)
