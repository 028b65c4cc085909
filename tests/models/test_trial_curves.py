import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shipmon.history import TrialCurve
from shipmon.models.trial_curves import trial_power_kw, trial_speed_kn

BALLAST = TrialCurve(7.0, (12.0, 14.0, 16.0), (2 * 12**3, 2 * 14**3, 2 * 16**3))
LADEN = TrialCurve(12.0, (11.0, 13.0, 15.0), (4000.0, 6000.0, 10000.0))


def test_a_curve_goes_through_its_points():
    assert trial_power_kw([LADEN, BALLAST], LADEN.speed_kn, 12) == pytest.approx(LADEN.power_kw)


def test_a_cubic_curve_is_extrapolated_as_a_cube():
    assert trial_power_kw([BALLAST], [6, 13, 20], 7) == pytest.approx([2 * 6**3, 2 * 13**3, 2 * 20**3])


def test_drafts_are_interpolated_and_beyond_them_follow_the_admiralty_law():
    halfway, deeper, unknown = trial_power_kw([BALLAST, LADEN], 13, [9.5, 13, np.nan])
    assert halfway == pytest.approx(np.sqrt(6000 * 2 * 13**3))
    assert deeper == pytest.approx(6000 * (13 / 12) ** (2 / 3))
    assert unknown == pytest.approx(6000)


@given(st.floats(0.5, 45), st.floats(2, 20))
def test_speed_is_the_inverse_of_power(speed_kn, draft_m):
    power_kw = trial_power_kw([BALLAST, LADEN], speed_kn, draft_m)
    assert trial_speed_kn([BALLAST, LADEN], power_kw, draft_m) == pytest.approx(speed_kn)
