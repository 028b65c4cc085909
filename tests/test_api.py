import numpy as np
import pandas as pd
import pytest

import shipmon
from shipmon.paths import DATA

LOG = DATA / "simulated-log.csv"

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def test_the_public_names():
    assert shipmon.__all__ == ["ShipmonError", "Vessel", "Workspace"]
    assert {name for name in vars(shipmon.Workspace) if not name.startswith("_")} == {
        *("vessels", "add_vessel", "add_demo_fleet", "add_event", "import_files", "records", "check"),
        *("resistance", "analyze", "predict", "hull", "fleet"),
        *("add_vessels", "import_events", "import_fleet", "imports", "undo_import", "restore_import", "reread_imports"),
    }


def test_a_notebook_gets_what_the_commands_print(cli, tmp_path):
    workspace = shipmon.Workspace()
    name = workspace.add_vessel(DATA / "vessels" / "borealis.toml").name
    assert workspace.import_files(name, LOG, dry_run=True) == cli("import", name, LOG, "--dry-run", "--json").json()
    assert workspace.import_files(name, LOG)["rows_stored"] == len(workspace.records(name)) == len(pd.read_csv(LOG))
    workspace.add_event(name, workspace.records(name)["time"][0], "hull_cleaning")
    assert workspace.analyze(name, models="calm") == cli("analyze", name, "--model", "calm", "--json").json()
    assert workspace.check(name) == cli("check", name, "--json").json()
    assert workspace.hull(name) == cli("hull", name, "--json").json()
    assert workspace.fleet()["vessels"] == cli("fleet", "--json").json()["vessels"]

    conditions = pd.DataFrame({"stw_kn": [11.5, 13], "draft_mean_m": 11, "wave_height_m": 2}, index=["a", "b"])
    conditions.to_csv(tmp_path / "conditions.csv", index=False)
    for command in ("predict", "resistance"):
        printed = cli(command, name, tmp_path / "conditions.csv").csv().set_axis(["a", "b"])
        pd.testing.assert_frame_equal(getattr(workspace, command)(name, conditions), printed)
    with pytest.raises(shipmon.ShipmonError, match="99"):
        workspace.predict(name, conditions.assign(stw_kn=99))
    with pytest.raises(shipmon.ShipmonError, match="clean"):
        workspace.predict(name, conditions, hull="scrubbed")


def test_particulars_are_checked_in_python_as_in_a_file():
    stated = shipmon.Vessel(name=" Aster ", imo=9074729, fuel_type="VLSFO", type="Bulk carrier", dwt_t=np.int64(80000))
    in_a_file = b'name="Aster"\nimo=9074729\nfuel_type="vlsfo"\ntype="bulk_carrier"\ndwt_t=80000'
    assert stated == shipmon.Vessel.from_toml(in_a_file) == shipmon.Vessel.from_toml(stated.to_toml().encode())
    assert (stated.imo, stated.fuel_type) == ("9074729", "hfo")


@pytest.mark.parametrize(
    ("values", "words"),
    [({"type": "LPG"}, "type is 'LPG'"), ({"dwt_t": 10**400}, "digits"), ({"imo": 10**5000}, "digits")],
    ids=["type", "long number", "long IMO"],
)
def test_impossible_particulars_are_refused_in_the_users_words(values, words):
    with pytest.raises(shipmon.ShipmonError, match=words):
        shipmon.Vessel(name="Aster", **values)


def test_a_missing_file_is_a_shipmon_error():
    workspace = shipmon.Workspace()
    workspace.add_vessel(shipmon.Vessel(name="Aster"))
    with pytest.raises(shipmon.ShipmonError, match="cannot be opened"):
        workspace.add_vessel("absent.toml")
    for method in (workspace.import_files, workspace.predict, workspace.resistance):
        with pytest.raises(shipmon.ShipmonError, match="cannot be opened"):
            method("Aster", "absent.csv")


def test_the_version_is_the_commands(cli):
    assert cli("--version").out == f"shipmon {shipmon.__version__}\n"


def test_imports_can_be_restored_and_undone(tmp_path):
    workspace = shipmon.Workspace()
    workspace.add_vessel(shipmon.Vessel(name="Aster", imo=9074729))
    for power in (5000, 6000):
        (tmp_path / "log.csv").write_text(f"imo,time,stw_kn,power_kw\n9074729,2024-03-13 12:00,12,{power}\n")
        workspace.import_fleet(tmp_path / "log.csv")
    restored = workspace.restore_import(9074729, workspace.imports("Aster")["id"][0])
    assert workspace.records("Aster")["power_kw"].tolist() == [5000]
    workspace.undo_import("Aster", restored)
    assert workspace.records("Aster")["power_kw"].tolist() == [6000]
    assert workspace.reread_imports()["files"] == []
    with pytest.raises(shipmon.ShipmonError, match="'colums' is not an option"):
        workspace.import_fleet(tmp_path / "log.csv", colums={})
