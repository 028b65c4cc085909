"""The CII against a public calculator's results, and the EU ETS against its published phase-in."""

import csv
from pathlib import Path

import pytest

from shipmon.emissions import ets
from shipmon.emissions.cii import assess, rating
from shipmon.fuels import FUELS
from shipmon.vessel import SHIP_TYPES, Vessel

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
        ({"type": "tanker", "dwt_t": 50_000}, 2018, 1e4, "2019 to 2030"),
        ({"type": "tanker", "dwt_t": 50_000}, 2031, 1e4, "2019 to 2030"),
        ({"type": "tanker", "dwt_t": 50_000}, 2024, 0.3, "no voyage"),
    ],
)
def test_no_rating_comes_with_its_reason(particulars, year, distance_nm, reason):
    cii = assess(Vessel(name="A", **particulars), year, 3_000, distance_nm)
    assert cii.rating is None
    assert reason in cii.reason


def test_allowances_follow_the_phase_in_and_the_size_limit():
    large, small = Vessel(name="A", gt=5_000), Vessel(name="B", gt=4_999)
    assert [ets.allowances_t(large, year, 1_000, 50) for year in range(2023, 2028)] == [0, 200, 350, 500, 500]
    assert ets.allowances_t(small, 2026, 1_000, 50) == 0
