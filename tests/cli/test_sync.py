import os

import pytest

from shipmon.cli import sync as command
from shipmon.errors import ShipmonError
from shipmon.services import fleet, sync, weather
from shipmon.services.import_ships import Unknown
from shipmon.vessel import Vessel


def log(day, power=5000, rows=3, ship=None):
    lines = [f"2024-03-{day} 12:{minute}0,12,{power}" + (f",{ship}" if ship else "") for minute in range(rows)]
    return "\n".join(["time,stw_kn,power_kw" + ",Vessel" * bool(ship), *lines, ""])


@pytest.fixture
def put(workspace, tmp_path):
    """Write a file into the folder, each a second after the one before."""
    workspace.save_vessels([(None, Vessel(name="Aster")), (None, Vessel(name="Bryony", imo="9176187"))])
    clock = iter(range(1_700_000_000, 1_800_000_000))

    def put(name, text):
        (path := tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        os.utime(path, (now := next(clock), now))
        return path

    return put


@pytest.fixture
def run(workspace, tmp_path):
    return lambda: {each.path: each.status for each in sync.sync_folder(workspace, tmp_path / "in", settle_s=0)}


def powers(workspace, name="Aster"):
    return workspace.ship(name).records(["power_kw"])["power_kw"].tolist()


def test_the_command_goes_past_a_bad_file_refreshes_and_leaves_the_folder_alone(put, cli, workspace, tmp_path):
    files = [put("aster/2024/a.csv", log(13)), put("Aster/bad.csv", "\0\1"), put("Aster/~$a.xlsx", "lock")]
    before = [(path.read_bytes(), path.stat().st_mtime_ns) for path in files]
    workspace.remove_vessel("Bryony")
    first = cli("sync", tmp_path / "in", "--settle", 0)
    assert (first.code, "Aster/bad.csv" in first.err, powers(workspace)) == (2, True, [5000] * 3)
    assert list((workspace.path / "cache" / "1").iterdir())
    revision = workspace.revision()
    second = cli("sync", tmp_path / "in", "--json").json()
    assert ([file["path"] for file in second["files"]], workspace.revision()) == (["Aster/bad.csv"], revision)
    assert [(path.read_bytes(), path.stat().st_mtime_ns) for path in files] == before
    assert "holds no workspace" in cli("sync", tmp_path / "in", "--workspace", tmp_path / "typo").err


def test_weather_is_fetched_only_when_switched_on_and_a_failure_stops_no_other_ship(put, cli, workspace, monkeypatch):
    asked = []

    def fetch_new(workspace, ship, progress):
        asked.append(ship.vessel.name)
        raise ShipmonError("The limit is reached.")

    monkeypatch.setattr(weather, "fetch_new", fetch_new)
    monkeypatch.setattr(fleet, "bring_up_to_date", lambda ships, progress: {})
    assert sync.refresh_results(workspace) == asked == []
    assert cli("settings", "weather.online=true").err.startswith("warning:")
    assert sync.refresh_results(workspace) == ["No weather was joined for Aster, Bryony. The limit is reached."]


def test_a_file_goes_by_its_folder_or_its_column_and_otherwise_waits(put, run, workspace):
    put("9176187/a.csv", log(13))
    put("fleet.csv", log(14, ship="Aster"))
    put("Aster/misplaced.csv", log(15, ship="Bryony"))
    put("Campion/a.csv", log(16))
    waits = dict.fromkeys(["Aster/misplaced.csv", "Campion/a.csv"], "waiting")
    assert run() == {"9176187/a.csv": "imported", "fleet.csv": "imported"} | waits
    workspace.add_vessel(Vessel(name="Campion"))
    assert run() == waits | {"Campion/a.csv": "imported"}
    assert [len(ship.imports) for ship in workspace.ships()] == [1, 1, 1]


@pytest.mark.parametrize(("unknown", "imports"), [(Unknown.ADD, [2, 0, 2]), (Unknown.SKIP, [2, 0])])
def test_unknown_ships_can_be_added_or_skipped_unattended(put, run, workspace, tmp_path, unknown, imports):
    for day in (13, 14):
        put(f"{day}.csv", log(day, ship="Aster") + log(day, ship="Campion").partition("\n")[2])
    assert set(run().values()) == {"waiting"}
    results = sync.sync_folder(workspace, tmp_path / "in", unknown=unknown, settle_s=0)
    assert [len(ship.imports) for ship in workspace.ships()] == imports
    assert ("Campion" in results[0].message) == (unknown is Unknown.SKIP)


def test_a_growing_log_stays_one_import_below_its_correction(put, run, workspace):
    put("Aster/log.csv", log(13, rows=3)[:-2])  # Cut off within its last number.
    put("Aster/correction.csv", log(13, 6000, rows=2))
    run()
    put("Aster/log.csv", log(13, rows=4))
    run()
    assert (powers(workspace), len(workspace.ship("Aster").imports)) == ([6000, 6000, 5000, 5000], 2)
    put("Aster/log.csv", log(14, 7000, rows=5))  # The same name, for another day.
    run()
    assert len(powers(workspace)) == 9


def test_an_undone_import_does_not_come_back(put, run, workspace):
    put("Aster/a.csv", log(13))
    run()
    workspace.remove_import("Aster", 1)
    put("Aster/a.csv", log(13))
    assert (run(), workspace.ship("Aster").imports) == ({}, ())


def test_a_moved_file_is_imported_again_only_for_another_vessel(put, run, workspace):
    path = put("Aster/a.csv", log(13))
    for folder, expected in [
        ("Aster", {"Aster/a.csv": "imported"}),
        ("done", {}),
        ("Bryony", {"Bryony/a.csv": "imported"}),
    ]:
        path.unlink()
        path = put(f"{folder}/a.csv", log(13))
        assert run() == expected


def test_a_file_that_is_being_written_is_left_for_the_next_run(put, run, workspace, monkeypatch):
    put("Aster/a.csv", log(13))
    with monkeypatch.context() as patch:
        patch.setattr(sync.time, "sleep", lambda seconds: put("Aster/a.csv", log(13, rows=5)))
        assert (run(), workspace.ship("Aster").imports) == ({"Aster/a.csv": "being_written"}, ())
    assert (run(), len(powers(workspace))) == ({"Aster/a.csv": "imported"}, 5)


def test_a_kill_between_storing_and_noting_does_no_harm(put, run, workspace, monkeypatch):
    def killed(*args):
        raise KeyboardInterrupt

    put("Aster/a.csv", log(13))
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(sync, "mark_imported", killed)
        run()
    assert (run(), run(), len(workspace.ship("Aster").imports)) == ({"Aster/a.csv": "imported"}, {}, 1)


def test_watching_takes_later_files_and_names_a_problem_once(put, cli, workspace, tmp_path, monkeypatch):
    steps = [lambda: put("Aster/b.csv", log(14)), lambda: None]

    def sleep(seconds):
        if seconds == 60:
            if not steps:
                raise KeyboardInterrupt
            steps.pop(0)()

    put("nobody.csv", log(13))
    monkeypatch.setattr(command.time, "sleep", sleep)
    monkeypatch.setattr(command, "_refresh", lambda args: [])
    ran = cli("sync", tmp_path / "in", "--watch")
    assert (ran.code, ran.err.count("nobody.csv"), len(powers(workspace))) == (130, 1, 3)


def test_a_waiting_file_is_answered_on_the_page_and_the_answer_frees_the_next(put, run, workspace, open_page):
    for day in ("03", "05"):
        put(f"Bryony/{day}.csv", f"Date,STW,Power (kW)\n{day}/04/2024 12:00,12,5000\n")
    assert set(run().values()) == {"waiting"}
    app = open_page("import_logs", vessel="Aster")
    for label in ("Open", "Day first", "Store the records"):
        next(button for button in app.button if button.label == label).click().run()
        assert not app.exception
    assert run() == {"Bryony/05.csv": "imported"}
    assert list(workspace.ship("Bryony").records()["time"].dt.month) == [4, 4]
