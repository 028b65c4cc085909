"""The demo fleet and the files in data/."""

import pandas as pd

from shipmon.paths import DATA
from shipmon.services.checks import sensor_findings
from shipmon.vessel import Vessel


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

    changes = workspace.changes()
    assert {each["status"] for each in cli("demo", "--json").json()["vessels"]} == {"present"}
    pd.testing.assert_frame_equal(workspace.changes(), changes)

    records = ships["Delphine"].records()
    ships["Delphine"].record_file(ships["Delphine"].imports[0]).write_bytes(b"damaged")
    pd.testing.assert_frame_equal(workspace.ship("Delphine").records(), records)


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
