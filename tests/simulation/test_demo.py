"""The demo fleet and the files in data/."""

from dataclasses import replace
from datetime import date
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import xarray
from matplotlib.path import Path

from shipmon.charts.map import coastlines
from shipmon.paths import DATA
from shipmon.services.checks import sensor_findings
from shipmon.services.track import ship_track
from shipmon.simulation import Cleaning, Scenario, simulate
from shipmon.simulation.fleet import demo_fleet
from shipmon.simulation.routes import route
from shipmon.vessel import Vessel
from shipmon.weather.positions import distance_nm
from tests.support.models import store

WAVES = ["wave_height_m", "wave_peak_period_s", "wave_from_deg"]


def test_the_fleet_tells_its_stories_and_a_second_run_changes_nothing(cli, workspace):
    assert {each["status"] for each in cli("demo", "--to", "2026-06-01", "--json").json()["vessels"]} == {"added"}
    ships = {ship.vessel.name: ship for ship in workspace.ships()}
    assert len(ships) == 6
    assert all(ship.vessel.simulated for ship in ships.values())
    assert all(ship.imports[0].last_time.date().isoformat() == "2026-05-31" for ship in ships.values())
    faults = {
        name: {finding.kind for finding in sensor_findings(ship) if finding.severity == "warning"}
        for name, ship in ships.items()
    }
    assert faults.pop("Delphine") == {"speed_log_drift", "direction_reversed", "frozen", "draft_not_updated", "gap"}
    assert not any(faults.values())

    assert {name for name, ship in ships.items() if "port_to" not in ship.fields} == {"Delphine"}
    assert ships["Fulmar"].records()["longitude_deg"].min() > 45
    assert ships["Calypso"].records()["fuel_b30_t_per_day"].sum() > 0

    changes = workspace.changes()
    assert {each["status"] for each in cli("demo", "--json").json()["vessels"]} == {"present"}
    pd.testing.assert_frame_equal(workspace.changes(), changes)

    assert cli("demo", "--hindcast", workspace.path / "waves.nc").code == 0
    with xarray.open_dataset(workspace.path / "waves.nc") as grid:
        assert str(grid["valid_time"].max().dt.date.item()) == "2026-06-01" and "simulated" in grid.source

    records = ships["Delphine"].records()
    ships["Delphine"].record_file(ships["Delphine"].imports[0]).write_bytes(b"damaged")
    pd.testing.assert_frame_equal(workspace.ship("Delphine").records(), records)


def test_a_ship_with_its_waves_withheld_recovers_them_from_its_hindcast(cli, workspace, tmp_path):
    fulmar = demo_fleet(date(2026, 1, 1))[-1]
    fulmar = replace(fulmar, scenario=replace(fulmar.scenario, days=150, cleanings=()))
    records = simulate(replace(fulmar.scenario, fields=(*fulmar.scenario.fields, *WAVES))).records
    store(workspace, replace(fulmar.scenario.vessel, name="Logged"), records)
    store(workspace, fulmar.scenario.vessel, records.drop(columns=WAVES))
    (tmp_path / "waves.nc").write_bytes(fulmar.hindcast())
    assert cli("weather", "add", "Fulmar", tmp_path / "waves.nc").code == 0

    logged, joined = (cli("analyze", name, "--model", "hybrid", "--json").json() for name in ("Logged", "Fulmar"))
    gain = joined["hindcast_gain"]["hybrid"]
    lost = gain["without_pct"] - logged["models"]["hybrid"]["mape_pct"]
    assert lost > 0.5 and gain["gain"]["mape_pct"] >= 0.8 * lost and not logged["hindcast_gain"]
    judgement = "the gain is more than noise" if gain["gain"]["low"] > 0 else "the difference could be noise"
    assert f"it has {gain['without_pct']:.1f} %: {judgement}" in cli("analyze", "Fulmar", "--model", "hybrid").out
    assert ship_track(workspace.ship("Fulmar")).points["wave_height_m"].corr(records["wave_height_m"]) > 0.95


def test_no_route_of_the_fleet_crosses_land():
    legs = {pair for ship in demo_fleet(date(2026, 1, 1)) for pair in combinations(ship.scenario.ports, 2)}
    # The map's coastline is too coarse for harbours and their approaches.
    positions = [route(*leg).position(np.arange(20, route(*leg).length_nm - 20, 5)) for leg in legs]
    points = np.unique(np.hstack(positions)[::-1].T.round(2), axis=0)
    for ring in coastlines():
        near = points[((points > ring.min(axis=0)) & (points < ring.max(axis=0))).all(axis=1)]
        assert not near[Path(ring).contains_points(near)].tolist()


def test_a_ship_on_a_route_covers_the_miles_that_it_logs_and_is_in_port_for_its_cleaning():
    records = simulate(Scenario(days=60, ports=("NLRTM", "USNYC", "FRLEH"), cleanings=(Cleaning(40),))).records
    leg = records[records["port_to"].ne("USNYC").cumsum() == 0]
    latitude, longitude = leg["latitude_deg"].to_numpy(), leg["longitude_deg"].to_numpy()
    by_position_nm = distance_nm(latitude[:-1], longitude[:-1], latitude[1:], longitude[1:]).sum()
    assert by_position_nm == pytest.approx(leg["sog_kn"].sum(), rel=0.01)
    assert (latitude[-1], longitude[-1]) == pytest.approx((40.65, -74.05))
    assert 3149 < by_position_nm < 3500  # the great circle, which cuts across England and Newfoundland, is 3,149
    assert records["sog_kn"][40 * 24 - 12 : 41 * 24].max() == 0


def test_a_users_vessel_of_the_same_name_is_left_alone(cli, workspace):
    workspace.add_vessel(Vessel(name="AURORA"))
    assert "was not added" in cli("demo").err
    ship = workspace.ship("Aurora")
    assert (ship.vessel, ship.imports, ship.events) == (Vessel(name="AURORA"), (), ())


def test_the_sample_log_imports_and_is_sound(cli):
    cli("vessel", "add", DATA / "vessels" / "borealis.toml")
    assert cli("import", "Borealis", DATA / "simulated-log.csv", "--json").json()["rows_stored"] == 90 * 24
    result = cli("check", "Borealis", "--json").json()
    assert result["findings"] == []
    assert result["records"]["steady"] > 0.7 * result["records"]["total"]
