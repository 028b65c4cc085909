import numpy as np
import pytest

from shipmon.physics import propulsion, water
from tests.support.reference import reference


def _raven(row, depth_m):
    return water.raven_shallow_water(
        row.V_ms,
        depth_m,
        row.T_m,
        lpp_m=row.L_pp_m,
        beam_m=row.B_m,
        block_coefficient=row.C_B,
        wetted_surface_m2=row.S_m2,
        waterplane_area_m2=row.A_W_m2,
    )


def test_raven_matches_the_reference():
    for row in reference("raven-shallow-water").itertuples():
        newton, factor = _raven(row, row.depth_m)
        assert newton == pytest.approx(row.dR_V_N, rel=1e-6)
        assert row.P_W / factor - newton * row.V_ms / row.eta_D == pytest.approx(row.P_deep_W, rel=1e-6)


def test_raven_stays_finite_aground_and_vanishes_in_the_ocean():
    newton, factor = _raven(reference("raven-shallow-water").iloc[0], np.array([0, 27.5, 5000]))
    assert (newton[0], factor[0]) == (newton[1], factor[1])
    assert newton[2] < 5
    assert factor[2] == 1


def test_water_temperature_matches_the_reference():
    for row in reference("water-temperature").itertuples():
        total = 0.5 * row.rho0 * row.S_m2 * row.V_ms**2 * row.C_T0
        newton = water.temperature_resistance_newton(
            row.V_ms, row.temp_C, total, lpp_m=row.L_pp_m, wetted_surface_m2=row.S_m2
        )
        assert newton == pytest.approx(row.R_AS_N, rel=1e-6)


def test_deep_water_is_set_by_size_or_by_speed():
    assert water.deep_water_limit_m([5, 15], 36, 9) == pytest.approx([54, 63.07], abs=0.01)


def test_power_conversions():
    assert propulsion.power_from_torque_kw(1000, 90) == pytest.approx(9424.78)
    assert propulsion.power_from_fuel_kw(42, 175) == pytest.approx(10_000)
    assert propulsion.fuel_from_power_t_per_day(10_000, 175, 40.2) == pytest.approx(44.612, abs=1e-3)
    assert propulsion.power_from_resistance_kw(100_000, 14, 0.7) == pytest.approx(1028.89, abs=0.01)
