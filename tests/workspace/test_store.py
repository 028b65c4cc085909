import inspect
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from shipmon.errors import NotAllowed, ShipmonError
from shipmon.history import Adjustment, Event, TrialCurve
from shipmon.settings import Prices
from shipmon.vessel import Vessel
from shipmon.workspace import import_store
from shipmon.workspace.access import User
from shipmon.workspace.store import WorkspaceStore
from tests.support.records import log, new_import

DOCKING = Event(date(2024, 1, 5), "dry_dock")
CURVE = TrialCurve(10, (10.0, 14.0), (3000.0, 8000.0))


@pytest.fixture
def ws(workspace):
    workspace.add_vessel(Vessel(name="Aster", imo="9000001"))
    return workspace


def test_the_later_import_wins_field_by_field_and_undo_brings_the_earlier_back(ws):
    first = log(stw_kn=[10, 11, 12], power_kw=[1000, 1100, 1200])
    second = log("2024-03-01 00:10", power_kw=[np.nan, 2200, 2300], depth_m=[50, 60, 70])
    _, later = ws.add_imports("Aster", [new_import(first), new_import(second)])
    expected = log(stw_kn=[10, 11, 12, None], power_kw=[1000, 1100, 2200, 2300], depth_m=[None, 50, 60, 70])
    pd.testing.assert_frame_equal(ws.ship("Aster").records(), expected)
    assert list(ws.ship("Aster").records(["depth_m", "rudder_deg"])) == ["time", "depth_m"]
    ws.remove_import("Aster", later.entry.id)
    pd.testing.assert_frame_equal(ws.ship("Aster").records(), first)


def test_importing_the_same_records_twice_changes_nothing(ws):
    ws.add_imports("Aster", [new_import(log())])
    changes = len(ws.changes())
    assert not ws.add_imports("Aster", [new_import(log(), "renamed.csv")])[0].is_new
    assert (len(ws.ship("Aster").imports), len(ws.changes()), len(list(ws.import_store.root.iterdir()))) == (
        1,
        changes,
        1,
    )


def test_an_import_can_take_the_place_of_a_wrongly_mapped_one(ws):
    (wrong,) = ws.add_imports("Aster", [new_import(log(sog_kn=[12, 13]))])
    ws.add_imports("Aster", [new_import(log(stw_kn=[12, 13]), replaces=(wrong.entry.id,))])
    assert ws.ship("Aster").fields == {"stw_kn"}


def test_a_reader_outlives_an_undo_and_the_files_go_later(ws, monkeypatch):
    (stored,) = ws.add_imports("Aster", [new_import(log())])
    before = ws.ship("Aster")
    ws.remove_import("Aster", stored.entry.id)
    assert len(before.records()) == 6
    stranger = ws.import_store.root / "not-ours"
    stranger.mkdir()
    monkeypatch.setattr(import_store, "GRACE_S", -1)
    ws.add_events("Aster", [DOCKING])
    assert list(ws.import_store.root.iterdir()) == [stranger]


@pytest.mark.parametrize("name", ["../../x", "'; DROP TABLE vessels; --", "=1+1 <img src=x> Łódź ![a](b)", "CON"])
def test_a_name_is_only_ever_text(workspace, name):
    workspace.add_vessel(Vessel(name=name))
    workspace.add_imports(name, [new_import(log(), name)])
    assert workspace.ship(name).cached("n", lambda: 1) == 1
    assert workspace.ship(name).imports[0].file_name == name
    made = {path.name for path in workspace.path.parent.rglob("*") if not set(path.name) <= set("0123456789abcdef")}
    assert made == {"workspace", "catalog.sqlite", "imports", "original", "records.parquet", "cache"}


def test_vessels_are_found_in_any_case_or_by_imo_and_keep_their_records_when_renamed(ws):
    ws.add_imports("9000001", [new_import(log())])
    ws.update_vessel("ASTER", Vessel(name="Borage"))
    assert len(ws.ship("borage").records()) == 6
    with pytest.raises(ShipmonError, match="Did you mean 'Borage'"):
        ws.ship("Borag")
    with pytest.raises(ShipmonError, match="already a vessel"):
        ws.add_vessel(Vessel(name="BORAGE"))


WRITES = {
    "add_vessel": lambda ws: ws.add_vessel(Vessel(name="Borage")),
    "update_vessel": lambda ws: ws.update_vessel("Aster", Vessel(name="Aster", beam_m=30)),
    "save_vessels": lambda ws: ws.save_vessels([(None, Vessel(name="Campion"))]),
    "add_imports": lambda ws: ws.add_imports("Aster", [new_import(log())]),
    "add_fleet_imports": lambda ws: ws.add_fleet_imports([("Borage", new_import(log()))]),
    "restore_import": lambda ws: ws.restore_import("Aster", 1),
    "remove_import": lambda ws: ws.remove_import("Aster", 3),
    "remove_imports": lambda ws: ws.remove_imports([("Borage", 2)]),
    "forget_mappings": lambda ws: ws.forget_mappings("Aster"),
    "add_fleet_events": lambda ws: ws.add_fleet_events([("Borage", [DOCKING], ())]),
    "add_events": lambda ws: ws.add_events("Aster", [DOCKING]),
    "remove_event": lambda ws: ws.remove_event("Aster", 2),
    "set_trial_curves": lambda ws: ws.set_trial_curves("Aster", [CURVE]),
    "add_adjustment": lambda ws: ws.add_adjustment("Aster", Adjustment("scale", "stw_kn", value=1.02)),
    "remove_adjustment": lambda ws: ws.remove_adjustment("Aster", 1),
    "set_memo": lambda ws: ws.set_memo("Aster", "mapping", {"a": 1}),
    "set_settings": lambda ws: ws.set_settings(prices=Prices(fuel_per_t=1)),
    "remove_vessel": lambda ws: ws.remove_vessel("Aster"),
    "restore_vessel": lambda ws: ws.restore_vessel("Aster"),
}


def test_every_write_is_refused_to_a_viewer_and_recorded_for_an_editor(ws):
    public = {name for name, _ in inspect.getmembers(WorkspaceStore, inspect.isfunction) if not name.startswith("_")}
    reads = {"vessels", "vessels_by_id", "removed_vessels", "ship", "ships", "settings", "changes", "revision"}
    assert public - reads == set(WRITES)
    viewer, editor = WorkspaceStore(ws.path, User("vic", can_edit=False)), WorkspaceStore(ws.path, User("eda"))
    for count, write in enumerate(WRITES.values(), start=1):
        before = ws.catalog_path.read_bytes()
        with pytest.raises(NotAllowed, match="vic is a viewer"):
            write(viewer)
        assert ws.catalog_path.read_bytes() == before
        revision = ws.revision()
        write(editor)
        assert ws.revision() != revision
        assert len(ws.changes(who="eda")) == count


def test_a_result_is_recomputed_only_when_what_it_uses_changes(ws):
    ws.add_vessel(Vessel(name="Borage"))
    runs = []

    def recomputed():
        runs.clear()
        for ship in ws.ships():
            for uses in ((), ("events",)):
                ship.cached(str(uses), lambda key=(ship.vessel.name, *uses): runs.append(key), uses=uses)
        return runs

    assert len(recomputed()) == 4
    ws.set_settings(prices=Prices(fuel_per_t=1))
    ws.update_vessel("Aster", replace(ws.ship("Aster").vessel, cleaning_cost=5))
    assert recomputed() == []
    ws.add_events("Aster", [DOCKING])
    assert recomputed() == [("Aster", "events")]
    ws.add_imports("Borage", [new_import(log())])
    assert recomputed() == [("Borage",), ("Borage", "events")]


def test_an_out_of_date_result_can_still_be_shown(ws):
    ws.ship("Aster").cached("total", lambda: 7)
    ws.add_imports("Aster", [new_import(log())])
    assert (ws.ship("Aster").peek("total"), ws.ship("Aster").latest("total")) == (None, 7)


def test_a_snapshot_reaches_its_sisters_and_the_fleet_unless_it_is_detached(workspace):
    for name, group in [("A", "Panamax"), ("B", "panamax"), ("C", "Cape"), ("D", None), ("E", None)]:
        workspace.add_vessel(Vessel(name=name, group=group))
    for first in (workspace.ship("A"), workspace.ships()[0]):
        assert [ship.vessel.name for ship in first.sisters()] == ["B"]
        assert [ship.vessel.name for ship in first.fleet()] == ["B", "C", "D", "E"]
        assert first.detached().sisters() == first.detached().fleet() == []
    assert workspace.ship("D").sisters() == []


def test_a_write_by_identity_follows_a_renaming_and_is_refused_after_a_removal(workspace):
    workspace.add_vessel(Vessel(name="A"))
    opened = workspace.ship("A")
    workspace.update_vessel("A", Vessel(name="B"))
    workspace.add_vessel(Vessel(name="A"))
    workspace.add_events(opened, [Event(date(2024, 1, 1), "inspection")])
    assert (len(workspace.ship("A").events), len(workspace.ship("B").events)) == (0, 1)
    workspace.remove_vessel("B")
    with pytest.raises(ShipmonError, match="has been removed"):
        workspace.add_events(opened, [Event(date(2024, 1, 2), "inspection")])
