"""The import and imports commands, and what a vessel remembers."""

import re

import pandas as pd
import pytest

from shipmon.ingest.log import replay
from shipmon.vessel import Vessel
from tests.support.logs import INPUTS, table


@pytest.fixture
def run(cli, workspace, tmp_path):
    """Import texts as files of Aster's."""
    workspace.add_vessel(Vessel(name="Aster", imo="9074729"))

    def run(*texts, options=()):
        for at, text in enumerate(texts):
            (tmp_path / f"{at}.csv").write_text(text)
        return cli("import", "Aster", *(tmp_path / f"{at}.csv" for at in range(len(texts))), *options, "--json")

    return run


def records(workspace):
    return workspace.ship("Aster").records()


def test_a_dry_run_stores_and_remembers_nothing(run, workspace):
    result = run(table({"V": 12}), options=["--map", "V=sog_kn", "--dry-run"]).json()
    assert (result["rows_read"], result["rows_stored"], result["columns"]["V"]) == (4, 4, "sog_kn")
    assert (workspace.ship("Aster").imports, workspace.ship("Aster").memos) == ((), {})


def test_importing_twice_changes_nothing(run, workspace):
    run(table({"TWS": 12}))
    before = workspace.ship("Aster").fingerprint, len(workspace.changes())
    result = run(table({"TWS": 12})).json()
    assert (result["rows_stored"], result["files"][0]["status"]) == (0, "repeat")
    assert (workspace.ship("Aster").fingerprint, len(workspace.changes())) == before


def test_several_files_are_stored_all_or_none(run, workspace):
    ran = run(table({}), (INPUTS / "refuse-no-power.csv").read_text())
    assert (ran.code, "1.csv" in ran.err, workspace.ship("Aster").imports) == (2, True, ())
    assert run(table({}), table({}).replace("2024", "2025")).json()["rows_stored"] == len(records(workspace)) == 8


def test_a_corrected_mapping_replaces_the_earlier_import(run, workspace):
    text = table({"Wind speed": 9})
    run(text)
    assert run(text, options=["--map", "Wind speed=wind_rel_speed_ms"]).json()["files"][0]["status"] == "replaced"
    assert list(records(workspace)) == ["time", "stw_kn", "power_kw", "wind_rel_speed_ms"]
    assert len(workspace.ship("Aster").imports) == 1


def test_a_mapping_is_remembered_replayed_and_forgotten(run, cli, workspace, tmp_path):
    text = "Date,A,B,C\n{}/04/2024 12:00,6,5.1,4.9\n"
    choices = ["--map", "A=stw_kn:m/s", "--map", "B=power_kw:MW", "--date-order", "dmy", "--timezone", "UTC+2"]
    assert run(text.format("03"), options=choices).code == run(text.format("05")).code == 0
    stored = records(workspace)
    assert list(stored["time"].astype(str)) == ["2024-04-03 10:00:00+00:00", "2024-04-05 10:00:00+00:00"]
    assert list(stored["power_kw"]) == [5100, 5100]
    again = replay(tmp_path / "0.csv", "0.csv", workspace.ship("Aster").imports[1].recipe)
    pd.testing.assert_frame_equal(again, stored[1:].reset_index(drop=True))
    run(text.format("06"), options=["--map", "C=power_kw:MW"])
    assert records(workspace)["power_kw"].iloc[-1] == 4900
    cli("imports", "forget", "Aster")
    assert run(text.format("07")).code == 2


def test_one_layouts_zone_does_not_shift_anothers(run, workspace):
    run("Local time,Speed,ME FOC\n2024-03-01 12:00,12,20\n", options=["--timezone", "UTC+8"])
    run(table({}, rows=1))
    assert list(records(workspace)["time"].dt.hour) == [4, 12]


def test_a_date_order_that_one_file_proves_settles_the_next(run, workspace):
    assert run("Date,STW,Power\n04/25/2024,12,5000\n").code == run("Date,STW,Power\n05/06/2024,12,5000\n").code == 0
    assert records(workspace)["time"].iloc[-1].month == 5


def test_a_fleets_file_gives_the_vessel_its_own_rows(run, workspace):
    result = run(table({"IMO": [9074729, 9176187, 9074729]})).json()
    assert (result["rows_stored"], result["rows_set_aside"]) == (2, 1)


def test_another_ships_file_is_a_question_whose_answer_is_remembered_until_it_is_undone(run, cli, workspace):
    other = table({"Vessel": "Bryony"})
    assert "Bryony" in run(other).err
    assert run(other, options=["--ship", "Bryony"]).code == run(other.replace("2024", "2025")).code == 0
    cli("imports", "undo", "Aster", 1)
    assert (run(other).code, workspace.ship("Aster").aliases) == (2, ())


def test_undoing_an_import_forgets_what_it_taught_and_nothing_else(run, cli):
    def power_column(day, *options):
        result = run(f"time,STW,Power,A,B\n2024-03-{day} 12:00,12,5000,5100,5200\n", options=options).json()
        return next(column for column, field in result["columns"].items() if field == "power_kw")

    assert power_column(11, "--map", "A=power_kw") == "A"
    assert power_column(12, "--map", "B=power_kw") == power_column(13) == "B"
    cli("imports", "undo", "Aster", 2)
    assert power_column(14) == "A"
    cli("imports", "undo", "Aster", 1)
    assert power_column(15) == "Power"


@pytest.mark.parametrize("hours", [{}, {"duration_h": 24}], ids=["log", "reports"])
def test_an_overridden_file_says_so_and_can_be_restored(run, cli, workspace, hours):
    def text(power, month=3):
        times = pd.date_range(f"2024-{month}-01 12:00", periods=4, freq="24h" if hours else "10min")
        return pd.DataFrame({"time": times, "stw_kn": 12, "power_kw": power, **hours}).to_csv(index=False)

    for each in (text(5000), text(6000), text(7000, month=4)):
        run(each)
    again = run(text(5000)).json()
    assert again["files"][0]["overridden_by"] == [2]
    assert any('imports restore "Aster" 1' in warning for warning in again["warnings"])
    assert cli("imports", "restore", "Aster", 1).code == 0
    assert set(records(workspace)["power_kw"]) == {5000, 7000}
    assert run(text(5000)).json()["files"][0]["overridden_by"] == []


def test_an_import_shows_its_sums_and_its_unused_columns(run, cli, tmp_path):
    rows = "".join(f"2024-03-{day} 12:00,24,288,12,20,Ann\n" for day in (11, 12, 13))
    result = run("Date,Steaming hours,Distance (nm),Speed (kn),ME consumption (t),Master\n" + rows).json()
    sums = result["files"][0]["reconciliation"]
    assert sums["file"] == pytest.approx(sums["stored"]) == {"distance_nm": 864, "fuel_t": 60}
    assert result["unused_columns"] == ["Master"]
    text = cli("import", "Aster", tmp_path / "0.csv").out
    assert re.search(r"In the file +864 +60.0", text) and "Not used: Master" in text


def test_weather_alone_joins_stored_records_only_when_asked(run, workspace):
    run(table({}))
    weather = table({"Hs": 2.0}, base=False)
    assert (run(weather).code, run(weather, options=["--partial"]).code) == (2, 0)
    assert records(workspace)[["power_kw", "wave_height_m"]].to_numpy().tolist() == [[5000, 2]] * 4


def test_undo_brings_back_what_was_overridden(run, cli, workspace):
    run(table({}))
    run(table({"power_kw": 6000}))
    last = cli("imports", "list", "Aster", "--json").json()["imports"][-1]
    assert set(records(workspace)["power_kw"]) == {6000}
    assert cli("imports", "undo", "Aster", last["id"]).code == 0
    assert set(records(workspace)["power_kw"]) == {5000}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--map", "stw_kn"], "COLUMN=FIELD"),
        (["--map", "powr_kw=power_kw"], "Did you mean 'power_kw'"),
        (["--encoding", "klingon"], "not an encoding"),
        (["--timezone", "../etc"], "not a time zone"),
        (["missing.csv"], "cannot be opened"),
    ],
)
def test_a_mistake_in_the_command_is_named(run, workspace, options, words):
    ran = run(table({}), options=options)
    assert (ran.code, words in ran.err, workspace.ship("Aster").imports) == (2, True, ())
