import pytest

from shipmon.physics import propulsion, sea


def test_deep_water_is_set_by_size_or_by_speed():
    assert sea.deep_water_limit_m([5, 15], 36, 9) == pytest.approx([54, 63.07], abs=0.01)


def test_power_conversions():
    assert propulsion.power_from_torque_kw(1000, 90) == pytest.approx(9424.78)
    assert propulsion.power_from_fuel_kw(42, 175) == pytest.approx(10_000)
    assert propulsion.fuel_from_power_t_per_day(10_000, 175, 40.2) == pytest.approx(44.612, abs=1e-3)
    assert propulsion.power_from_resistance_kw(100_000, 14, 0.7) == pytest.approx(1028.89, abs=0.01)
