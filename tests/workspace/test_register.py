"""Unique names and IMO numbers, removal, and what a backup refuses."""

import zipfile
from datetime import timedelta

import pytest

from shipmon.errors import ShipmonError
from shipmon.vessel import Vessel
from shipmon.workspace import cache, import_store, register, snapshot
from shipmon.workspace.store import WorkspaceStore
from tests.support.records import log, new_import


@pytest.fixture
def ws(workspace):
    workspace.add_vessel(Vessel(name="Aster", imo="9000001"))
    workspace.add_imports("Aster", [new_import(log())])
    return workspace


def test_two_vessels_cannot_share_an_imo_number(ws):
    with pytest.raises(ShipmonError, match="belongs to Aster"):
        ws.add_vessel(Vessel(name="Bryony", imo="IMO 9000001"))
    ws.add_vessel(Vessel(name="Bryony"))
    with pytest.raises(ShipmonError, match="belongs to Aster"):
        ws.update_vessel("Bryony", Vessel(name="Bryony", imo="9000001"))
    with pytest.raises(ShipmonError, match="belongs to C"):
        ws.save_vessels([(None, Vessel(name=name, imo="9000002")) for name in "CD"])
    assert [(vessel.name, vessel.imo) for vessel in ws.vessels()] == [("Aster", "9000001"), ("Bryony", None)]


def test_a_removed_vessel_comes_back_whole_even_from_a_backup(ws, cli, tmp_path, monkeypatch):
    monkeypatch.setattr(import_store, "GRACE_S", -1)
    cli("vessel", "remove", "Aster")
    ws.add_vessel(Vessel(name="aster"))
    assert "already a vessel" in cli("vessel", "restore", "Aster").err
    ws.update_vessel("aster", Vessel(name="Bryony"))
    assert [each["name"] for each in cli("vessel", "list", "--removed", "--json").json()["vessels"]] == ["Aster"]
    cli("backup", tmp_path / "b.zip")
    cli("restore", tmp_path / "b.zip", "--workspace", tmp_path / "other")
    for folder in (ws.path, tmp_path / "other"):
        assert cli("vessel", "restore", "9000001", "--workspace", folder).code == 0
        assert len(WorkspaceStore(folder).ship("Aster").records()) == 6


def test_a_backup_is_not_restored_over_a_removed_vessel(ws, cli, tmp_path):
    cli("backup", tmp_path / "b.zip")
    other = WorkspaceStore(tmp_path / "other")
    other.remove_vessel(other.add_vessel(Vessel(name="Bryony")))
    assert "such as Bryony" in cli("restore", tmp_path / "b.zip", "--workspace", other.path).err
    assert other.restore_vessel("Bryony").name == "Bryony"


def test_imports_of_several_vessels_are_undone_all_or_none(ws):
    (stored,) = ws.add_fleet_imports([(Vessel(name="Bryony"), new_import(log()))])
    with pytest.raises(ShipmonError, match="Aster has no import number 99"):
        ws.remove_imports([("Bryony", stored.entry.id), ("Aster", 99)])
    assert [len(ship.imports) for ship in ws.ships()] == [1, 1]


def test_a_removed_vessel_is_deleted_when_its_time_is_up(ws, monkeypatch):
    ws.remove_vessel("Aster")
    monkeypatch.setattr(register, "RESTORABLE_FOR", timedelta(seconds=-5))
    monkeypatch.setattr(import_store, "GRACE_S", -1)
    with pytest.raises(ShipmonError, match="No vessel 'Aster'"):
        ws.restore_vessel("Aster")
    ws.add_vessel(Vessel(name="Bryony"))
    assert not list(ws.import_store.root.iterdir())


def test_imports_for_several_vessels_are_stored_all_or_none(ws):
    files = [(Vessel(name="Bryony"), new_import(log())), ("Aster", new_import(log(seed=1), in_place=True))]
    with pytest.raises(ShipmonError, match="undone meanwhile"):
        ws.add_fleet_imports(files)
    assert [len(ship.imports) for ship in ws.ships()] == [len(list(ws.import_store.root.iterdir()))] == [1]


def test_a_good_backup_survives_a_mistyped_workspace_and_a_missing_original(ws, cli, tmp_path):
    good = tmp_path / "b.zip"
    assert cli("backup", good).code == 0
    assert cli("backup", good, "--workspace", tmp_path / "typo").code == 2
    assert not (tmp_path / "typo").exists()
    assert cli("backup", good, "--workspace", WorkspaceStore(tmp_path / "empty").path).code == 2
    next(ws.path.rglob("original")).unlink()
    assert "Aster: The stored original of import 1 (log.csv) is missing" in cli("backup", good).err
    with zipfile.ZipFile(good) as archive:
        assert len(archive.namelist()) == 3


@pytest.mark.parametrize("path", [r"\\office\ships", r"\\?\UNC\office\ships", "smb://office/ships"])
def test_a_workspace_on_a_network_share_is_refused_in_plain_words(cli, path):
    ran = cli("vessel", "list", "--workspace", path)
    assert (ran.code, "network share" in ran.err) == (2, True)


def test_results_depend_on_library_versions(ws, monkeypatch):
    ws.ship("Aster").cached("n", lambda: 1)
    monkeypatch.setattr(snapshot, "code_version", cache.code_version.__wrapped__)
    assert ws.ship("Aster").peek("n") == 1
    monkeypatch.setattr(cache.metadata, "version", lambda name: "99")
    assert ws.ship("Aster").peek("n") is None


def test_line_ends_are_no_part_of_the_code_version(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "PACKAGE", tmp_path)
    versions = []
    for code in (b"a = 1\n", b"a = 1\r\n", b"a = 2\n"):
        (tmp_path / "model.py").write_bytes(code)
        versions.append(cache.code_version.__wrapped__())
    assert versions[0] == versions[1] != versions[2]
