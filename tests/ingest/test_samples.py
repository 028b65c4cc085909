"""Whole files through the command line: the samples in inputs/, and real logs where they are at hand."""

import numpy as np
import pandas as pd
import pytest

from shipmon.ingest.log import replay
from shipmon.paths import DATA
from shipmon.vessel import Vessel
from tests.support.logs import INPUTS

SAMPLES = sorted(path for path in INPUTS.iterdir() if path.with_suffix(".expected.csv").exists())


@pytest.fixture(autouse=True)
def _vessel(workspace):
    workspace.add_vessel(Vessel(name="Aster"))


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_a_sample_imports_with_no_options(cli, workspace, path):
    expected = pd.read_csv(path.with_suffix(".expected.csv"))
    assert cli("import", "Aster", path, "--json").json()["rows_stored"] == len(expected)
    stored = cli("records", "Aster").csv()
    pd.testing.assert_frame_equal(stored[list(expected)], expected, check_dtype=False, rtol=1e-3)
    further = {name for name in stored if "_hfo_" not in name and "_mgo_" not in name} - {*expected, "steady", "reason"}
    assert further <= {"distance_nm", "elapsed_h", "boiler_t", "event"}
    ship = workspace.ship("Aster")
    pd.testing.assert_frame_equal(
        replay(path, path.name, ship.imports[0].recipe)[list(records := ship.records())], records
    )


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("ask-ambiguous-dates.csv", ["'Date'", "03/04/2024", "--date-order dmy"]),
        ("ask-impossible-unit.csv", ["'Shaft power (MW)'", "--map 'Shaft power (MW)=power_kw:kW'"]),
        ("refuse-no-power.csv", ["power", "torque", "fuel", "--map"]),
        ("refuse-merge-conflict.csv", ["two versions", "line 1"]),
    ],
)
def test_a_doubtful_sample_stores_nothing_and_says_why(cli, workspace, name, words):
    ran = cli("import", "Aster", INPUTS / name)
    assert (ran.code, ran.out) == (2, "")
    assert [word for word in words if word not in ran.err] == []
    assert not workspace.ship("Aster").imports


def test_the_output_of_records_imports_unchanged_and_without_a_warning(cli, workspace, tmp_path):
    cli("import", "Aster", DATA / "simulated-log.csv")
    cli("import", "Aster", INPUTS / "ovd-log-abstract.csv")
    (path := tmp_path / "records.csv").write_text(cli("records", "Aster").out)
    workspace.add_vessel(Vessel(name="Borage"))
    assert cli("import", "Borage", path, "--json").json()["warnings"] == []
    pd.testing.assert_frame_equal(workspace.ship("Borage").records(), workspace.ship("Aster").records())


def test_the_lpg_carrier_imports_with_its_units_listed(cli, real_data):
    result = cli("import", "Aster", real_data / "lpg-carrier" / "hourly.csv", "--json").json()
    assert result["rows_stored"] == 14_476
    assert not {"HFO", "temp"} & result["columns"].keys()
    assert "'fuelConsumption' in t/day, 'speedWater' in knots, 'TWS' in knots" in result["assumptions"][-1]


def test_the_iso_19030_sample_imports(cli, real_data):
    result = cli("import", "Aster", real_data / "iso19030-sample" / "log.csv", "--json").json()
    assert (result["rows_stored"], len(result["columns"])) == (60, 13)
    assert (result["columns"]["SPEED_LW"], result["units"]["REL_WIND_SPEED"]) == ("stw_kn", "m/s")


def test_noon_reports_without_a_log_speed_go_through_the_analysis(cli, tmp_path):
    rng = np.random.default_rng(1)
    speed_kn, hours = rng.uniform(10, 14, 150), rng.choice([12, 23, 24, 25], 150)
    reports = {
        "Date": pd.date_range("2024-01-01", periods=150).strftime("%d/%m/%Y"),
        "Steaming hours": hours,
        "Distance (nm)": speed_kn * hours,
        "M/E cons (MT)": 0.014 * speed_kn**3 * hours / 24 * rng.normal(1, 0.01, 150),
    }
    pd.DataFrame(reports).to_csv(tmp_path / "noon.csv", index=False)
    cli("import", "Aster", tmp_path / "noon.csv")
    result = cli("analyze", "Aster", "--json").json()
    assert result["models"]["calm"]["mape_pct"] < 1.5
    assert any("over ground" in text and "stands in" in text for text in result["assumptions"])
