"""Logs and particulars of several ships in one file."""

import pandas as pd
import pytest

import shipmon
from shipmon.export import xlsx_bytes
from shipmon.vessel import Vessel


def fleet_log(ships, month=3, header="Vessel", power="Power (kW)"):
    """Three reports a ship. The nth ship has n thousand kW."""
    rows = [
        f"{ship},2024-{month:02}-{day} 12:00,24,{11 + n / 2},{n}000\n"
        for day in (13, 14, 15)
        for n, ship in enumerate(ships, 1)
    ]
    return f"{header},Time,Hours,STW (kn),{power}\n" + "".join(rows)


@pytest.fixture
def run(cli, workspace, tmp_path):
    workspace.save_vessels([(None, Vessel(name="Aster", imo="9074729")), (None, Vessel(name="Bryony", imo="9176187"))])

    def run(*texts, options=()):
        for at, text in enumerate(texts):
            (tmp_path / f"{at}.csv").write_text(text)
        return cli("import-fleet", *(tmp_path / f"{at}.csv" for at in range(len(texts))), *options, "--json")

    return run


def powers(workspace):
    return {ship.vessel.name: ship.records()["power_kw"].tolist() for ship in workspace.ships() if ship.imports}


def test_rows_go_by_name_or_imo_number_and_only_once(run, cli, workspace):
    text = fleet_log(["M/V ASTER", "IMO 9176187"])
    result = run(text).json()
    assert (result["rows_read"], result["rows_stored"], result["rows_set_aside"]) == (6, 6, 0)
    assert [file["status"] for file in run(text).json()["files"]] == ["repeat", "repeat"]
    for path in workspace.path.rglob("records.parquet"):
        path.unlink()
    assert powers(workspace) == {"Aster": [1000] * 3, "Bryony": [2000] * 3}
    assert cli("imports", "undo", "Bryony", 2, "--all-ships").code == 0
    assert powers(workspace) == {}


def test_an_unknown_ship_or_a_bad_file_stores_nothing(run, workspace):
    text = fleet_log(["Aster", "Campion"])
    assert "'Campion'" in run(text).err
    assert run(text, "Vessel,Time\nAster,2024-03-01\n", options=["--unknown", "add"]).code == 2
    assert "COLUMN=ship" in run("Time,STW,Power\n2024-03-13 12:00,12,5000\n").err
    assert run(text, options=["--unknown", "add", "--dry-run"]).json()["rows_stored"] == 6
    assert (len(workspace.vessels()), powers(workspace)) == (2, {})
    assert "Campion (3 rows)" in run(text, options=["--unknown", "skip"]).json()["warnings"][0]
    assert run(text, fleet_log(["CAMPION"], month=4), options=["--unknown", "add"]).code == 0
    assert powers(workspace) == {"Aster": [1000] * 3, "Campion": [2000] * 3 + [1000] * 3}


def test_aliases_and_mappings_are_remembered_for_the_whole_fleet_until_undone(run, cli, workspace):
    def text(ships, month):
        return fleet_log(ships, month, header="Key", power="P7")

    options = ["--alias", "7101=Aster", "--map", "Key=ship", "--map", "P7=power_kw:kW"]
    assert run(text(["7101"], 3), options=options).code == run(text(["7101", "Bryony"], 4)).code == 0
    assert powers(workspace) == {"Aster": [1000] * 6, "Bryony": [2000] * 3}
    cli("imports", "undo", "Aster", 1)
    assert "'7101'" in run(fleet_log(["7101"], 5)).err


def test_a_mistyped_alias_is_never_ignored(run):
    assert "No ship is called '7102'" in run(fleet_log(["Aster"]), options=["--alias", "7102=Aster"]).err


def test_a_name_with_another_imo_number_is_a_question(run, workspace):
    text = fleet_log(["Aster,9999990"], header="Vessel,IMO")
    assert "Aster has another IMO number" in run(text, options=["--unknown", "add"]).err
    assert "may be Bryony or Aster" in run(fleet_log(["Aster,9176187"], header="Vessel,IMO")).err
    assert run(fleet_log(["Ex Bryony,9176187"], header="Vessel,IMO")).code == 0
    assert list(powers(workspace)) == ["Bryony"]


def test_two_names_of_one_vessel_in_one_file_both_stay(run, workspace):
    text = fleet_log(["Aster"]) + fleet_log(["Old Aster"], month=2).partition("\n")[2]
    for _ in range(2):
        assert run(text, options=["--alias", "Old Aster=Aster"]).code == 0
        assert powers(workspace) == {"Aster": [1000] * 6}


def test_rows_moved_to_another_vessel_do_not_stay_on_the_first_in_silence(run):
    run(fleet_log(["7101"]), options=["--alias", "7101=Aster"])
    warnings = run(fleet_log(["7101"]), options=["--alias", "7101=Bryony"]).json()["warnings"]
    assert any("also stored for Aster" in warning for warning in warnings)


def test_a_list_of_vessels_in_peoples_words(cli, workspace, tmp_path):
    table = {"Vessel name": ["Aster", "Bryony"], "IMO No.": [9074729, None], "Ship type": ["LPG carrier", "Bulker"]}
    table |= {"LOA (m)": [183.5, 229], "DWT": [50000, "82,000"], "MCR (MW)": [9.5, "n/a"], "Flag": ["MT", "LR"]}
    (tmp_path / "v.xlsx").write_bytes(xlsx_bytes({"Fleet": pd.DataFrame(table)}))
    assert cli("vessel", "add", tmp_path / "v.xlsx", "--json").json()["unused_columns"] == ["Flag"]
    assert workspace.vessels() == [
        Vessel(name="Aster", imo="9074729", type="gas_carrier", loa_m=183.5, dwt_t=50_000, mcr_kw=9500),
        Vessel(name="Bryony", type="bulk_carrier", loa_m=229, dwt_t=82_000),
    ]
    (tmp_path / "v.csv").write_text("name;beam_m\naster;32,2\nCampion;\n")
    assert ("--replace" in cli("vessel", "add", tmp_path / "v.csv").err, len(workspace.vessels())) == (True, 2)
    aster, _ = shipmon.Workspace().add_vessels(tmp_path / "v.csv", replace=True)
    assert (aster.beam_m, aster.loa_m) == (32.2, 183.5)


@pytest.mark.parametrize(
    ("text", "length_m"),
    [
        ("Ship name,Type\nAster Star,Bulk carrier\nOld Blue Bryony,Oil tanker\n", None),
        ("Our fleet\n\nname;type;LOA\nAster Star;bulk_carrier;\nOld Blue Bryony;tanker;183\n", 183),
        ("name,type,LOA\n,,ft\nAster Star,bulker,\nOld Blue Bryony,tanker,600\n", 182.88),
    ],
)
def test_a_list_of_vessels_needs_no_numbers_to_find_its_header(cli, workspace, tmp_path, text, length_m):
    (tmp_path / "v.csv").write_text(text)
    assert cli("vessel", "add", tmp_path / "v.csv").err == ""
    assert workspace.vessels() == [
        Vessel(name="Aster Star", type="bulk_carrier"),
        Vessel(name="Old Blue Bryony", type="tanker", loa_m=length_m),
    ]


@pytest.mark.parametrize(
    ("rows", "words"),
    [("B,,320", "Line 3"), ("B,,wide", "not 'wide'"), ("A,,31", "earlier line"), ("B,9074729,30", "belongs to A")],
)
def test_one_bad_row_refuses_a_list_of_vessels(cli, workspace, tmp_path, rows, words):
    (tmp_path / "v.csv").write_text(f"name,imo,beam_m\nA,9074729,30\n{rows}\n")
    assert (words in cli("vessel", "add", tmp_path / "v.csv").err, workspace.vessels()) == (True, [])


def test_the_real_container_fleet_goes_in_with_three_commands(cli, workspace, real_data):
    folder = real_data / "container-fleet"
    assert cli("vessel", "add", folder / "vessels.csv").code == cli("import-fleet", folder / "reports.csv").code == 0
    assert cli("event", "import-fleet", folder / "events.csv", "--json").json()["added"] == 43
    expected = pd.read_csv(folder / "reports.csv")["ship_id"].value_counts().to_dict()
    assert {ship.vessel.name: ship.imports[0].rows for ship in workspace.ships()} == expected


@pytest.mark.parametrize(
    "text",
    [
        "vessel_id,vessel_name,type,draught,design draught\nv1,Aster,tanker,9,12\n",
        "Nome do navio,Tipo,Calado (m)\nAster,Petroleiro,12\n",
    ],
)
def test_a_list_of_vessels_uses_its_most_exact_headers_in_any_language(cli, workspace, tmp_path, text):
    (tmp_path / "v.csv").write_text(text)
    cli("vessel", "add", tmp_path / "v.csv")
    assert workspace.vessels() == [Vessel(name="Aster", type="tanker", design_draft_m=12)]
