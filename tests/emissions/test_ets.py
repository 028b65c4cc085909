"""Worked examples, and the results of public calculators as lizihang99/voyage-fuel-decision-mvp records them."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from shipmon.emissions import factors, rules, scope
from shipmon.emissions.costs import tonne_cost
from shipmon.errors import ShipmonError
from shipmon.settings import FuelSettings, Prices
from shipmon.vessel import Vessel
from tests.support.carbon import CERTIFIED, FUELS, TANKER, bill, exposure, part


@pytest.mark.parametrize(
    ("fuel", "engine", "ets", "fueleu"),
    [
        ("hfo", None, 3.16310, 91.74420),
        ("lfo", None, 3.20010, 91.39244),
        ("mgo", None, 3.25510, 90.76745),
        ("lng", "otto_medium", 3.56100, 89.20293),
        ("lng", None, 3.56100, 89.20293),
        ("lng", "otto_slow", 3.20790, 82.86808),
        ("lng", "diesel_slow", 2.82959, 76.08074),
        ("lng", "lean_burn", 3.43489, 86.94048),
        ("propane", None, 3.04910, 74.21065),
        ("butane", None, 3.07910, 74.86283),
        ("methanol", None, 1.42410, 103.15377),
        ("fame", None, 0.0491, 16.38351),
    ],
)
def test_each_fuels_factors(fuel, engine, ets, fueleu):
    slip = factors.slip_of(replace(TANKER, gas_engine=engine), "main")
    assert factors.ets_t_per_t(CERTIFIED[fuel], slip, all_gases=True) == pytest.approx(ets, abs=1e-5)
    (pure,) = factors.parts_of(CERTIFIED[fuel], slip)
    assert factors.well_to_wake_g_per_mj(pure) == pytest.approx(fueleu, abs=1e-5)


@pytest.mark.parametrize(
    ("year", "ice_class", "allowances_t"),
    [
        (2023, None, 0),
        (2024, None, 886.584),
        (2025, None, 1551.522),
        (2026, None, 2251.321),
        (2026, "ia", 2138.755),
        (2026, "ib", 2251.321),
        (2031, "ia", 2251.321),
    ],
)
def test_a_round_voyage_through_europe(year, ice_class, allowances_t):
    day = f"{year}-03-01"
    due = bill(
        part("BRSSZ NLRTM", day, hfo=1000),
        part("NLRTM", day, aux_mgo=20),
        part("NLRTM DEHAM", day, mgo=30),
        part("DEHAM", day, aux_mgo=10),
        part("DEHAM USNYC", day, hfo=300),
        part("USNYC USHOU", day, hfo=200),
        vessel=replace(TANKER, ice_class=ice_class),
    )
    assert due["allowances_t"] == pytest.approx(allowances_t, abs=1e-3)
    assert due["carbon_cost"] == pytest.approx(80 * allowances_t, abs=0.1)
    assert (due["fuel_t"], due["uk_allowances_t"]) == (1560, 0)


@pytest.mark.parametrize(
    ("route", "year", "allowances_t"),
    [("CNSHA NLRTM", 2024, 64.12), ("CNSHA NLRTM", 2025, 112.21), ("DEHAM NLRTM", 2026, 325.51)],
)
def test_public_calculators(route, year, allowances_t):
    assert bill(part(route, f"{year}-05-01", mgo=100))["allowances_t"] == pytest.approx(allowances_t, abs=0.005)


@pytest.mark.parametrize(("day", "allowances_t"), [("2026-08-10", 179.03), ("2026-06-30", 0)])
def test_uk_voyages(day, allowances_t):
    due = bill(part("GBIMM GBSOU", day, mgo=40), part("GBLIV GBBEL", day, mgo=20), part("GBBEL", day, aux_mgo=5))
    assert (due["uk_allowances_t"], due["allowances_t"]) == pytest.approx((allowances_t, 0), abs=0.005)


@pytest.mark.parametrize(
    ("route", "year", "shares"),
    [
        ("NLRTM GBFXT", 2026, (0.5, 0, 0.5)),
        ("ESVLC ESLPA", 2026, (0, 0, 0.5)),
        ("ESVLC ESLPA", 2031, (1, 0, 0.5)),
        ("PTLIS ESLPA", 2026, (1, 0, 0.5)),
        ("FRLEH MQFDF", 2026, (0, 0, 0.5)),
        ("NOBGO NLRTM", 2026, (1, 0, 0.5)),
        ("NOBGO ISREY", 2026, (1, 0, 0)),
        ("NOLYR NOBGO", 2026, (0.5, 0, 0)),
        ("CYFMG GRPIR", 2026, (0.5, 0, 0.5)),
        ("GIGIB GBSOU", 2026, (0, 0, 0)),
        ("GBBEL GBLAR", 2026, (0, 1, 0)),
    ],
)
def test_the_shares_of_a_leg(route, year, shares):
    assert scope.leg_shares(*map(scope.jurisdiction, route.split()), year) == shares


def test_a_position_tells_the_canaries_from_the_mainland():
    assert [scope.jurisdiction("ESXXX", *where).zone for where in ((28.1, -16.5), (39.4, -0.3))] == ["outermost", "eu"]


def test_the_stay_after_an_exempt_leg_is_free_too():
    stay = part("ESLPA", "2026-02-02", aux_mgo=10)
    assert bill(part("ESVLC ESLPA", "2026-02-01", mgo=0.0), stay)["allowances_t"] == 0
    assert bill(part("PTLIS ESLPA", "2026-02-01", mgo=0.0), stay)["allowances_t"] == pytest.approx(32.551)


def test_only_a_certificate_frees_a_biofuels_co2():
    blend = part("NLRTM DEHAM", "2026-02-01", b30=100)
    assert bill(blend)["allowances_t"] == pytest.approx(70 * 3.1631 + 30 * (2.834 + 0.0491))
    assert bill(blend, fuels=CERTIFIED)["allowances_t"] == pytest.approx(70 * 3.1631 + 30 * 0.0491)


def test_a_users_own_fuel_has_its_own_carbon_factor():
    fuels = FuelSettings(own1_co2_t_per_t=2.0).table()
    assert bill(part("NLRTM DEHAM", "2026-02-01", own1=10), fuels=fuels)["allowances_t"] == pytest.approx(20.491)


def test_slip_goes_by_the_consumer():
    vessel = replace(TANKER, gas_engine="diesel_slow", aux_gas_engine="otto_medium")
    due = bill(part("NLRTM DEHAM", "2026-02-01", lng=100, aux_lng=20, boiler_t=5), vessel=vessel)
    assert due["allowances_t"] == pytest.approx(100 * 2.82959 + 15 * 3.561 + 5 * (2.75 + 265 * 0.00011), abs=1e-2)


@pytest.mark.parametrize(
    ("fleet_pct", "own_pct", "share"), [(0, None, 0), (50, None, 0.5), (50, 20, 0.2), (50, 0, 0), (0, 100, 1)]
)
def test_the_share_stands_in_only_where_ports_are_unknown(fleet_pct, own_pct, share):
    parts = part("? NLRTM", "2026-02-01", mgo=100), part("USNYC USHOU", "2026-02-09", mgo=70)
    due = bill(*parts, vessel=replace(TANKER, eu_share_pct=own_pct), prices=Prices(eu_share_pct=fleet_pct))
    assert due["allowances_t"] == pytest.approx(325.51 * share)
    has_share = fleet_pct > 0 or own_pct is not None
    assert (due["on_share_t"], due["scope_unknown_t"]) == ((100, 0) if has_share else (0, 100))


@pytest.mark.parametrize(
    ("particulars", "year", "is_covered"),
    [
        ({"gt": 5_000}, 2026, True),
        ({"gt": 4_999}, 2026, False),
        ({}, 2026, True),
        ({"loa_m": 60}, 2026, False),
        ({"service": "offshore"}, 2026, False),
        ({"service": "offshore"}, 2027, True),
        ({"service": "exempt"}, 2027, False),
    ],
)
def test_the_ships_in_scope(particulars, year, is_covered):
    due = bill(part("NLRTM DEHAM", f"{year}-02-01", mgo=100), vessel=Vessel(name="A", **particulars))
    assert due["allowances_t"] == pytest.approx(325.51 * is_covered)


def test_prices_go_by_fuel_and_date():
    prices = Prices(
        schedule=[
            {"item": "any_fuel", "from_day": "2026-03-01", "price": 500},
            {"item": "mgo", "from_day": "2026-02-01", "price": 900},
            {"item": "mgo", "price": 800},
            {"item": "eu_allowance", "from_day": "2026-03-01", "price": 100},
        ]
    )
    parts = [part("NLRTM DEHAM", day, hfo=10, aux_mgo=1) for day in ("2026-01-31", "2026-03-01")]
    due = bill(*parts, prices=prices)
    assert due["fuel_cost"] == 6000 + 800 + 5000 + 900
    assert due["carbon_cost"] == pytest.approx((31.631 + 3.2551) * (80 + 100))
    next_tonne = tonne_cost(exposure(*parts), TANKER, prices, FUELS)
    assert (next_tonne.fuel, next_tonne.carbon) == pytest.approx((500, 316.31))


def test_two_prices_for_one_day_are_refused():
    with pytest.raises(ShipmonError, match="same item"):
        Prices(schedule=[{"item": "hfo", "price": 1}, {"item": "hfo", "price": 2}])


@pytest.mark.parametrize("file", sorted(Path(rules.__file__).parent.glob("*.toml")), ids=lambda file: file.stem)
def test_each_file_of_rules_has_its_source_and_date(file):
    found = rules.rules(file.stem)
    assert len(found["source"]) > 50
    assert isinstance(found["checked"], date)
