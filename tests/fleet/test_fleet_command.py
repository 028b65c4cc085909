"""`shipmon fleet`, against sums made straight from the simulated records."""

import shutil
from dataclasses import replace
from datetime import date

import pandas as pd
import pytest

from shipmon.history import Adjustment, Event
from shipmon.services import fleet as service
from shipmon.services import summary
from shipmon.vessel import Vessel
from shipmon.views.conclusions import fleet_headline
from tests.fleet.ships import FOULED, HOSTILE, NOON, by_name, store


def in_year(records, year):
    return records[records["time"].dt.year == year]


def test_an_hourly_year_matches_an_independent_sum(workspace, cli, logs):
    ship = by_name(cli("fleet", "--year", 2023, "--json").json())[FOULED]
    year = in_year(logs[FOULED], 2023)
    main_t, aux_t, distance_nm = (
        year["fuel_t_per_day"].sum() / 24,
        year["aux_fuel_t_per_day"].sum() / 24,
        year["sog_kn"].abs().sum(),
    )
    co2_t = 3.114 * main_t + 3.206 * aux_t
    assert ship["fuel_by_type_t"] == pytest.approx({"hfo": main_t, "mgo": aux_t})
    assert (ship["fuel_t"], ship["co2_t"], ship["distance_nm"]) == pytest.approx((main_t + aux_t, co2_t, distance_nm))
    assert ship["cii"]["attained"] == pytest.approx(1e6 * co2_t / (46_000 * distance_nm))
    assert ship["cii"]["required"] == pytest.approx(0.95 * 4745 * 46_000**-0.622)
    assert not ship["cii"]["partial_year"]
    assert ship["cii"]["projected"] is None


def test_noon_reports_match_an_independent_sum(workspace, cli, logs):
    ship = by_name(cli("fleet", "--from", "2022-01-01", "--to", "2025-12-31", "--json").json())[NOON]
    log = logs[NOON]
    assert ship["fuel_t"] == pytest.approx((log["fuel_t_per_day"] + log["aux_fuel_t_per_day"]) @ log["duration_h"] / 24)
    assert ship["distance_nm"] == pytest.approx(log["sog_kn"] @ log["duration_h"])


def test_the_total_is_the_sum_of_the_ships_and_carbon_follows_the_phase_in(workspace, cli):
    payload = cli("fleet", "--year", 2024, "--json").json()
    totals = payload["totals"]
    for key in ("fuel_t", "co2_t", "distance_nm", "fouling_cost"):
        assert totals[key] == pytest.approx(sum(ship[key] or 0 for ship in payload["vessels"]))
    assert totals["fuel_cost"] == pytest.approx(600 * totals["fuel_t"])
    assert totals["carbon_cost"] == pytest.approx(totals["co2_t"] * 0.5 * 0.4 * 80)
    assert payload["before"]["carbon_cost"] == 0 < payload["before"]["co2_t"]


def test_gaps_and_estimates_are_owned_up_to(workspace, cli):
    ship = by_name(cli("fleet", "--year", 2024, "--json").json())[HOSTILE]
    assert ship["cii"]["partial_year"]
    assert ship["cii"]["year_covered_pct"] == pytest.approx(100 * (365 - 60) / 366, abs=0.3)
    assert (ship["fuel_from_power_pct"], ship["aux_fuel_covered_pct"]) == pytest.approx((100, 0))
    assert "Auxiliary and boiler fuel is not logged" in " ".join(ship["assumptions"])
    assert "(83 % of year)" in cli("fleet", "--year", 2024).out


def test_the_fouled_ship_ranks_first_and_agrees_with_the_hull_command(workspace, cli):
    payload = cli("fleet", "--json").json()
    first, last = payload["vessels"][0], payload["vessels"][-1]
    assert first["name"] == FOULED
    assert first["added_power_pct"] == cli("hull", FOULED, "--json").json()["current"]["added_power_pct"]
    assert first["added_power_pct"] == pytest.approx(24, abs=3)
    assert (last["name"], last["added_power_pct"], last["fuel_t"], last["cii"]["rating"]) == ("Bare", None, 0, None)
    flagged = {(item["kind"], item["name"]) for item in payload["attention"]}
    assert {pair for pair in flagged if pair[0] in ("clean_now", "sensor")} == {
        ("clean_now", FOULED),
        ("sensor", HOSTILE),
    }
    assert ("stale", NOON) in flagged


def test_a_poor_cii_needs_attention_and_fresh_data_does_not(workspace):
    workspace.update_vessel(NOON, replace(workspace.ship(NOON).vessel, dwt_t=6_000))
    ship = workspace.ship(NOON)
    alone = service.fleet_of_one(ship, service.period_for([ship]))
    messages = {item.kind: item.message for item in replace(alone, today=date(2025, 1, 5)).attention}
    assert "stale" not in messages
    assert messages["cii"] == "Heading for E in 2024 and E in 2025. A cleaning and a knot less would not reach C."


def test_advice_to_inspect_is_in_the_headline_and_needs_attention(workspace):
    ship = workspace.ship(FOULED)
    alone = service.fleet([ship], service.period_for([ship]))
    (sure,) = alone.ships
    advice = replace(sure.advice, action="inspect", probability=0.6)
    unsure = replace(alone, ships=[replace(sure, verdict=replace(sure.verdict, advice=advice))])
    assert unsure.attention[0].kind == "inspect"
    assert "1 ship should be inspected" in fleet_headline(unsure)


def test_only_a_changed_ship_is_worked_out_again_and_prices_change_none(workspace, cli):
    before = cli("fleet", "--json").json()
    assert before["refreshed"] == []
    workspace.set_settings(prices=replace(workspace.settings().prices, fuel_per_t=1200.0, allowance_per_t=160.0))
    dearer = cli("fleet", "--refresh", "--json").json()
    assert dearer["refreshed"] == []
    assert dearer["totals"]["hull_cost_per_day"] == pytest.approx(2 * before["totals"]["hull_cost_per_day"])
    workspace.add_adjustment(NOON, Adjustment("scale", "fuel_t_per_day", value=2.0))
    workspace.add_adjustment(NOON, Adjustment("scale", "aux_fuel_t_per_day", value=2.0))
    after = cli("fleet", "--json").json()
    assert after["refreshed"] == [NOON]
    assert by_name(after)[NOON]["co2_t"] == pytest.approx(2 * by_name(before)[NOON]["co2_t"])


def test_a_stale_ship_shows_its_last_figures_and_says_so(workspace):
    workspace.add_events(FOULED, [Event(date(2024, 6, 1), "other")])
    ships = workspace.ships()
    stale = [ship for ship in service.fleet(ships, service.period_for(ships)).ships if ship.out_of_date]
    assert [(ship.vessel.name, ship.advice.action) for ship in stale] == [(FOULED, "clean_now")]


def test_a_failing_part_is_a_note_and_leaves_the_others(workspace, cli, monkeypatch):
    whole = by_name(cli("fleet", "--json").json())
    monkeypatch.setattr(summary.hull, "hull_summary", lambda ship, progress: 1 / 0)
    workspace.add_events(NOON, [Event(date(2024, 6, 1), "other")])
    ran = cli("fleet", "--json")
    ships = by_name(ran.json())
    assert "The hull could not be worked out" in ships[NOON]["error"] in ran.err
    assert (ships[NOON]["added_power_pct"], ships[NOON]["cii"]["attained"]) == (None, whole[NOON]["cii"]["attained"])
    assert ships[FOULED] == whole[FOULED]


def test_a_ship_that_cannot_be_read_keeps_its_last_figures_with_the_reason(workspace, cli):
    whole = by_name(cli("fleet", "--json").json())
    workspace.add_adjustment(NOON, Adjustment("scale", "fuel_t_per_day", value=2.0))
    shutil.rmtree(workspace.path / "imports")
    payload = cli("fleet", "--json").json()
    ship = by_name(payload)[NOON]
    assert (ship["out_of_date"], ship["fuel_t"], payload["refreshed"]) == (True, whole[NOON]["fuel_t"], [])
    assert "log.parquet" in ship["error"]
    assert by_name(payload)[FOULED] == whole[FOULED]


@pytest.mark.parametrize("count", [1, 6])
def test_a_new_ship_with_few_records_gets_its_totals_without_a_refresh(workspace, cli, logs, count):
    tiny = logs[NOON].query("sog_kn > 5").tail(count)
    store(workspace, Vessel(name="Tiny"), tiny)
    ship = by_name(cli("fleet", "--json").json())["Tiny"]
    assert ship["distance_nm"] == pytest.approx(tiny["sog_kn"] @ tiny["duration_h"])
    assert (ship["advice"], ship["error"]) == ("none", None)


def test_noon_reports_beside_a_sensor_log_are_not_counted_twice(workspace, cli):
    hours = pd.date_range("2024-03-01 13:00", "2024-03-05 12:00", freq="h", tz="UTC")
    log = pd.DataFrame({"time": hours, "sog_kn": 12.0, "power_kw": 5000.0})
    noons = log[log["time"].dt.hour == 12].assign(duration_h=24.0, fuel_t_per_day=20.0, aux_fuel_t_per_day=2.0)
    store(workspace, Vessel(name="Both"), log.merge(noons, how="left"))
    ship = by_name(cli("fleet", "--json").json())["Both"]
    assert (ship["fuel_t"], ship["distance_nm"]) == pytest.approx((4 * 22, 4 * 288), rel=0.011)


def test_an_empty_workspace_is_an_empty_fleet(cli, tmp_path):
    assert cli("fleet", "--json", "--workspace", tmp_path / "empty").json()["vessels"] == []


def test_the_real_gas_carrier_is_rated_on_its_last_year_as_a_partial_one(cli, real_data, tmp_path):
    folder, where = real_data / "lpg-carrier", ("--workspace", tmp_path / "real")
    assert cli("vessel", "add", folder / "vessel.toml", *where).code == 0
    assert cli("import", "LPG carrier", folder / "hourly.csv", *where).code == 0
    (ship,) = cli("fleet", "--json", *where).json()["vessels"]
    log = pd.read_csv(folder / "hourly.csv", parse_dates=["Time"]).query("Time >= '2019'")
    assert ship["fuel_t"] == pytest.approx(log["fuelConsumption"].sum() / 24, rel=0.01)
    assert ship["distance_nm"] == pytest.approx(log["speedWater"].abs().sum(), rel=0.01)
    assert (ship["cii"]["year"], ship["cii"]["partial_year"]) == (2019, True)
