"""The CII against a public calculator's results, and its corrections against worked examples."""

import csv
from dataclasses import replace
from pathlib import Path

import pytest

from shipmon.emissions.cii import assess, rating
from shipmon.fuels import FUELS
from shipmon.periods import Period
from shipmon.vessel import SHIP_TYPES, Vessel
from tests.support.carbon import TANKER, exposure, part

ROWS = list(csv.DictReader((Path(__file__).parents[1] / "reference" / "cii.csv").read_text().splitlines()))
TYPES = {
    "CONTAINER_SHIP": "container",
    "GENERAL_CARGO_SHIP": "general_cargo",
    "REFRIGERATED_CARGO_CARRIER": "refrigerated_cargo",
    "RO_RO_CARGO_VEHICLE": "vehicle_carrier",
    "RO_RO_CARGO": "roro",
    "RO_RO_PASSENGER": "roro_passenger",
    "RO_RO_PASSENGER_HSC": "high_speed_craft",
    "CRUISE_PASSENGER": "passenger",
}


def type_of(row):
    return TYPES.get(row["ship_type"], row["ship_type"].lower())


@pytest.mark.parametrize("ship_type", sorted(SHIP_TYPES.keys() - {"other"}))
def test_every_type_size_and_year_matches_the_reference(ship_type):
    rows = [row for row in ROWS if type_of(row) == ship_type]
    assert len(rows) >= 8
    for row in rows:
        vessel = Vessel(name="A", type=ship_type, dwt_t=float(row["dwt"]), gt=float(row["gt"]))
        co2_t = sum(float(row[f"{fuel}_t"]) * FUELS[fuel].co2_t_per_t for fuel in ("hfo", "mgo", "lng"))
        cii = assess(vessel, int(row["year"]), co2_t, float(row["distance_nm"]))
        expected = [float(row[key]) for key in ("attained", "required", "b1", "b2", "b3", "b4")]
        assert [cii.attained, cii.required, *cii.limits] == pytest.approx(expected, rel=1e-7)
        assert cii.rating == row["rating"]


def test_a_value_on_a_boundary_gets_the_better_rating():
    assert [rating(value, (1, 2, 3, 4)) for value in (1, 1.001, 3, 4, 4.001)] == list("ABCDE")


@pytest.mark.parametrize(
    ("particulars", "year", "distance_nm", "reason"),
    [
        ({"dwt_t": 50_000}, 2024, 1e4, "no ship type"),
        ({"type": "other", "dwt_t": 50_000}, 2024, 1e4, "no reference line"),
        ({"type": "tanker"}, 2024, 1e4, "no deadweight"),
        ({"type": "roro", "dwt_t": 9_000}, 2024, 1e4, "no gross tonnage"),
        ({"type": "tanker", "dwt_t": 6_000, "gt": 4_999}, 2024, 1e4, "from 5,000 GT"),
        ({"type": "tanker", "dwt_t": 2_500}, 2024, 1e4, "evidently smaller"),
        ({"type": "general_cargo", "dwt_t": 3_500, "loa_m": 85, "beam_m": 12.5}, 2024, 1e4, "evidently smaller"),
        ({"type": "tanker", "dwt_t": 50_000}, 2018, 1e4, "2019 to 2030"),
        ({"type": "tanker", "dwt_t": 50_000}, 2031, 1e4, "2019 to 2030"),
        ({"type": "tanker", "dwt_t": 50_000}, 2024, 0.3, "no voyage"),
    ],
)
def test_no_rating_comes_with_its_reason(particulars, year, distance_nm, reason):
    cii = assess(Vessel(name="A", **particulars), year, 3_000, distance_nm)
    assert cii.rating is None
    assert reason in cii.reason


HFO = 3.114
YEAR = Period.of_year(2026)


def rated(*parts, vessel=TANKER):
    deductions = exposure(*parts, vessel=vessel).deductions(YEAR)
    return assess(vessel, 2026, 7_000 * HFO, 60_000, deductions)


def sailing(mark=None, *, fuel_t=7_000, nm=60_000, **amounts):
    return part("? ?", "2026-03-01", mark, aux_hfo=fuel_t, rated_co2_t=fuel_t * HFO, rated_nm=nm, **amounts)


def test_corrections_in_a_worked_example():
    plain, heating = rated(sailing()), rated(sailing(cargo_heating_t=800))
    rescue = rated(sailing(fuel_t=6_800, nm=59_000, cargo_heating_t=800), sailing("safety", fuel_t=200, nm=1_000))
    assert (plain.required, plain.limits[2]) == pytest.approx((6.35228, 6.86046), abs=1e-5)
    assert [cii.attained for cii in (plain, heating, rescue)] == pytest.approx([7.266, 6.71794, 6.62068], abs=1e-5)
    assert [cii.rating for cii in (plain, heating, rescue)] == list("DCC")
    assert (plain.uncorrected, rescue.uncorrected) == (None, pytest.approx(7.266))


@pytest.mark.parametrize(("service", "mark", "factor"), [(None, "sts", 0.36356), ("shuttle", None, 0.51807)])
def test_a_tankers_own_factor_replaces_the_cargo_correction(service, mark, factor):
    cii = rated(sailing(mark, cargo_heating_t=800), vessel=replace(TANKER, dwt_t=100_000, service=service))
    assert cii.attained / cii.uncorrected == pytest.approx(factor, abs=1e-5)


def test_reefers_count_by_their_metered_electricity():
    boxship = replace(TANKER, type="container")
    cii = rated(sailing(cargo_electric_kwh=2.75 * 24 * 1_000, cargo_heating_t=800), vessel=boxship)
    assert cii.attained / cii.uncorrected == pytest.approx(1 - 0.66 * 13.2 / 7_000)


def test_ice_comes_off_only_with_an_ice_class():
    parts = sailing(fuel_t=6_000, nm=58_000), sailing("ice", fuel_t=1_000, nm=2_000)
    assert rated(*parts).uncorrected is None
    assert rated(*parts, vessel=replace(TANKER, ice_class="ia")).attained == pytest.approx(6e9 * HFO / 50_000 / 58_000)


def test_capacity_factors_divide_the_attained_value():
    assert rated(sailing(), vessel=replace(TANKER, cii_capacity_factor=1.05)).attained == pytest.approx(7.266 / 1.05)


@pytest.mark.parametrize(
    ("particulars", "ratio"),
    [({"type": "bulk_carrier", "dwt_t": 400_000}, 1.43), ({"type": "vehicle_carrier", "gt": 70_000}, 1.21)],
)
def test_ships_on_which_calculators_disagree_get_both_values(particulars, ratio):
    cii = assess(Vessel(name="A", **particulars), 2026, 40_000, 80_000)
    assert cii.on_fixed_capacity / cii.attained == pytest.approx(ratio, abs=0.005)
    assert assess(TANKER, 2026, 40_000, 80_000).on_fixed_capacity is None
