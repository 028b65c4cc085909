"""Worked examples, and the results of public calculators as lizihang99/voyage-fuel-decision-mvp records them."""

from dataclasses import replace

import pytest

from shipmon.emissions.fueleu import penalty_eur, target_g_per_mj
from shipmon.settings import Prices
from tests.support.carbon import CERTIFIED, TANKER, fueleu, part

HALF, WHOLE = "CNSHA NLRTM", "NLRTM DEHAM"


def test_the_targets():
    targets = [target_g_per_mj(year) for year in (2025, 2029, 2030, 2035, 2040, 2045, 2050, 2060)]
    assert targets == pytest.approx([89.3368, 89.3368, 85.6904, 77.9418, 62.9004, 34.6408, 18.232, 18.232])


@pytest.mark.parametrize(
    ("year", "route", "fuel", "expected"),
    [
        (2025, HALF, {"mgo": 100}, (2_135_000, 90.76745, -3.054432, 1969.83)),
        (2030, HALF, {"mgo": 100}, (2_135_000, 90.76745, -10.839496, 6990.47)),
        (2026, WHOLE, {"hfo": 10, "aux_mgo": 4}, (575_800, 91.45446, -1.219351, 780.46)),
        (2026, WHOLE, {"lng": 100}, (4_910_000, 89.20293, 0.657306, 0)),
        (2025, WHOLE, {"hfo": 100}, (4_050_000, 91.74420, -9.749960, 6220.88)),
    ],
)
def test_public_calculators(year, route, fuel, expected):
    found = fueleu(part(route, f"{year}-05-01", **fuel), vessel=replace(TANKER, gas_engine="otto_medium"))
    figures = found.energy_mj, found.intensity_g_per_mj, found.balance_t, found.penalty_eur
    assert figures == pytest.approx(expected, rel=6e-6)


def test_the_penalty_rises_in_each_year_running():
    assert penalty_eur(-5663.2, 95, 3) == pytest.approx(4_187_423.88, abs=0.01)
    years = [part(WHOLE, f"{year}-05-01", hfo=10, aux_mgo=4) for year in (2025, 2026, 2027)]
    assert fueleu(*years).penalty_eur == pytest.approx(936.55, abs=0.01)
    years[1] = part(WHOLE, "2026-05-01", propane=10)
    assert fueleu(*years).penalty_eur == pytest.approx(780.46, abs=0.01)


@pytest.mark.parametrize(
    ("allocation", "intensity", "balance_t"),
    [("in_proportion", 84.79938, 91.089), ("cleanest_first", 77.85456, 230.506)],
)
def test_both_allocations_of_a_half_counted_leg(allocation, intensity, balance_t):
    elsewhere = part("USNYC USHOU", "2026-01-01", fame=500)
    found = fueleu(elsewhere, part(HALF, "2026-05-01", hfo=900, fame=100), fuels=CERTIFIED, allocation=allocation)
    assert found.energy_mj == pytest.approx(20_075_000)
    assert (found.intensity_g_per_mj, found.balance_t) == pytest.approx((intensity, balance_t), rel=6e-6)


def test_a_biofuel_with_no_certificate_counts_as_the_worst_oil():
    assert fueleu(part(WHOLE, "2026-05-01", fame=100)).intensity_g_per_mj == pytest.approx(91.7442)


def test_the_biofuel_said_to_close_a_deficit_closes_it():
    fame_t = fueleu(part(WHOLE, "2026-05-01", hfo=1000)).biofuel_to_close_t
    swapped = part(WHOLE, "2026-05-01", hfo=1000 - fame_t * 37 / 40.5, fame=fame_t)
    assert fueleu(swapped, fuels=CERTIFIED).balance_t == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(
    ("voyage", "particulars", "is_known", "reason"),
    [
        (part("USNYC USHOU", "2026-05-01", hfo=10), {}, True, "no fuel was burnt in"),
        (part(WHOLE, "2024-05-01", hfo=10), {}, True, "from 2025"),
        (part(WHOLE, "2026-05-01", hfo=10), {"gt": 5_000}, True, "above 5,000 GT"),
        (part(WHOLE, "2026-05-01", hfo=10), {"service": "offshore"}, True, "offshore"),
        (part("? ?", "2026-05-01", hfo=10), {}, False, "ports are not known"),
        (part(WHOLE, "2026-05-01", ethane=10), {}, False, "ethane"),
    ],
)
def test_no_balance_comes_with_its_reason(voyage, particulars, is_known, reason):
    found = fueleu(voyage, vessel=replace(TANKER, **particulars))
    assert (found.balance_t, found.is_known) == (None, is_known)
    assert reason in found.reason


def test_the_share_stands_in_for_unknown_ports():
    found = fueleu(part("? ?", "2025-05-01", mgo=100), prices=Prices(eu_share_pct=50))
    assert found.penalty_eur == pytest.approx(1969.83, abs=0.01)
