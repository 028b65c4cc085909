"""Allowances and FuelEU from a file to the fleet's JSON, pages and reports."""

from dataclasses import replace

import pandas as pd
import pytest

from shipmon.history import Adjustment
from shipmon.periods import Period
from shipmon.services.fleet import fleet_of_one
from shipmon.vessel import Vessel
from shipmon.views import carbon, conclusions, fleet_tables, ship_tables
from tests.fleet.ships import FOULED, NOON, by_name

HEADER = (
    "Date_UTC,Time_UTC,Event,Voyage_From,Voyage_To,"
    "Time_Since_Previous_Report,Distance,ME_Consumption_HFO,AE_Consumption_MGO"
)
# Event, from, to, miles, main engine HFO and auxiliary MGO, for each day.
DAYS = [
    ("Departure", "BRSSZ", "NLRTM", 0, 0, 0),
    *[("Noon", "BRSSZ", "NLRTM", 300, 25, 0)] * 17,
    ("Arrival", "BRSSZ", "NLRTM", 300, 25, 0),
    ("Noon", "BRSSZ", "NLRTM", 0, 0, 4),
    ("Departure", "NLRTM", "DEHAM", 0, 0, 4),
    ("Arrival", "NLRTM", "DEHAM", 290, 24, 2),
    ("Departure", "DEHAM", "USNYC", 0, 0, 3),
    *[("Noon", "DEHAM", "USNYC", 300, 25, 0)] * 11,
    ("Arrival", "DEHAM", "USNYC", 300, 25, 0),
]
HFO_T, MGO_T = (18 + 12) * 25 / 2 + 24, 13  # in EU scope


def import_voyage(workspace, cli, tmp_path, days=DAYS):
    workspace.add_vessel(Vessel(name="Aster", type="tanker", dwt_t=50_000, gt=30_000, mcr_kw=9_000))
    dates = pd.date_range("2026-03-01", periods=len(days)).strftime("%F")
    rows = [
        f"{day},12:00,{a},{b},{c},24,{nm},{hfo},{mgo}" for day, (a, b, c, nm, hfo, mgo) in zip(dates, days, strict=True)
    ]
    (tmp_path / "ovd.csv").write_text("\n".join([HEADER, *rows]))
    assert cli("import", "Aster", tmp_path / "ovd.csv").code == 0
    return by_name(cli("fleet", "--year", 2026, "--json").json())["Aster"]


def test_an_ovd_file_with_ports_gives_its_allowances_and_penalty(workspace, cli, tmp_path):
    ship = import_voyage(workspace, cli, tmp_path)
    energy_mj = 40_500 * HFO_T + 42_700 * MGO_T
    intensity = (40_500 * HFO_T * 91.7442 + 42_700 * MGO_T * 90.76745) / energy_mj
    balance_t = (89.3368 - intensity) * energy_mj / 1e6
    assert ship["allowances_t"] == pytest.approx(3.1631 * HFO_T + 3.2551 * MGO_T)
    assert (ship["on_share_t"], ship["scope_unknown_t"]) == (0, 0)
    found = [ship["fueleu"][key] for key in ("intensity_g_per_mj", "balance_t", "penalty_eur")]
    assert found == pytest.approx([intensity, balance_t, -balance_t * 1e6 / intensity / 41_000 * 2_400], rel=1e-5)
    days_left = 365 - 59 - len(DAYS)
    assert ship["projected_year"]["allowances_t"] == pytest.approx(
        ship["allowances_t"] * (1 + days_left / len(DAYS)), rel=0.04
    )


def test_an_amount_that_was_left_out_shows_beside_the_totals_and_marks_the_rating(workspace, cli, tmp_path, open_page):
    ship = import_voyage(workspace, cli, tmp_path, [*DAYS[:5], ("Noon", "BRSSZ", "NLRTM", 300, 205, 0), *DAYS[6:]])
    assert ship["cii"]["in_question"]
    assert "Check totals: Aster. Left out of the totals: 205.0 t" in cli("fleet", "--year", 2026).out
    assert any("amounts left out" in button.label for button in open_page("fleet").button)


def test_with_neither_ports_nor_a_share_the_cost_is_not_known_and_the_json_keeps_its_zero(workspace, cli, tmp_path):
    workspace.set_settings(prices=replace(workspace.settings().prices, eu_share_pct=0.0))
    ship = by_name(cli("fleet", "--year", 2024, "--json").json())[FOULED]
    assert (ship["carbon_cost"], ship["scope_unknown_t"]) == (0, pytest.approx(ship["fuel_t"]))
    cli("report", "--year", 2024, "--out", tmp_path / "fleet.html")
    text = (tmp_path / "fleet.html").read_text()
    assert "The carbon cost is not known" in text
    assert ">not known<" in text


def test_fuel_that_is_far_too_little_for_the_ship_gives_no_rating(workspace, cli):
    workspace.add_adjustment(NOON, Adjustment("scale", "fuel_t_per_day", value=0.01))
    ship = by_name(cli("fleet", "--year", 2024, "--json").json())[NOON]
    assert (ship["cii"]["rating"], ship["scenarios"]) == (None, {})
    assert "far from what a ship of this size burns" in " ".join(ship["assumptions"])


def test_reports_of_sea_days_alone_give_no_firm_rating_and_no_year_of_sea_days(workspace, cli, tmp_path):
    workspace.add_vessel(Vessel(name="Aster", type="tanker", dwt_t=50_000, gt=30_000, mcr_kw=9_000))
    days = [day for day in pd.date_range("2024-01-02 12:00", "2024-12-30 12:00") if day.day <= 20]
    rows = [f"{day},24,12,22" for day in days]
    (tmp_path / "sea.csv").write_text("\n".join(["time,duration_h,sog_kn,fuel_t_per_day", *rows]))
    assert cli("import", "Aster", tmp_path / "sea.csv").code == 0
    alone = fleet_of_one(workspace.ship("Aster"), Period.of_year(2024))
    ship = alone.ships[0]
    assert fleet_tables.rating_text(ship.year) == f"{ship.year.cii.rating} or worse (65 % of year)"
    assert "Auxiliary fuel and the time in port are missing" in conclusions.ship_rating(ship)
    assert "or worse" in conclusions.ship_heading(ship)
    assert "Distance" not in [column.name for column in ship_tables.scenarios(ship).columns]
    assert "so far cover: Aster 67 %" in carbon.bills(alone).note
    assert "gaps are taken for port stays" in cli("voyages", "Aster").out
