"""Workspaces as each released format stored them. The files in `released/` are never changed or made again.

Each zip is a workspace's folder, and also its backup.
"""

import sqlite3
import zipfile
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest

from shipmon.history import Adjustment, Event, TrialCurve
from shipmon.hull.choices import BaselineChoice, HullChoices
from shipmon.services.hull import choices
from shipmon.services.voyages import corrections
from shipmon.vessel import Vessel
from shipmon.voyages.legs import VoyageCorrections
from shipmon.workspace import catalog
from shipmon.workspace.catalog import MIGRATIONS
from shipmon.workspace.hindcast import hindcast_of
from shipmon.workspace.imports import NewImport
from shipmon.workspace.store import WorkspaceStore, locate
from tests.support.records import log

NAME = "Łódź"
APRIL = date(2024, 4, 1), date(2024, 4, 30)
APRIL_2_US = 1_712_016_000_000_000


@pytest.fixture(params=range(1, len(MIGRATIONS) + 1))
def released(request):
    return Path(__file__).parent / "released" / f"format-{request.param}.zip"


@pytest.fixture
def opened(released):
    with zipfile.ZipFile(released) as archive:
        archive.extractall(locate())
    return WorkspaceStore()


def assert_whole(workspace):
    ship = workspace.ship(NAME)
    assert ship.vessel == Vessel(
        name=NAME,
        imo="9000001",
        type="tanker",
        group="A class",
        simulated=True,
        loa_m=183,
        beam_m=32.2,
        fuel_type="mgo",
        cleaning_cost=30000,
    )
    records = ship.records()
    assert records["time"].dt.strftime("%F %H").tolist() == [f"2024-04-03 {hour:02}" for hour in (8, 9, 10, 11)]
    assert records["stw_kn"].tolist() == [12.4, 12.5, 12.3, 12.6]
    assert records["power_kw"].tolist() == pytest.approx([5120, 5190, 5200, 5300])
    assert ship.events == (Event(date(2024, 3, 1), "dry_dock", "New coating", 1),)
    assert ship.trial_curves == (TrialCurve(11, (10, 14), (3000, 8000)),)
    assert ship.adjustments == (Adjustment("scale", "stw_kn", *APRIL, 1.01, 1.02, "Log drift", 1),)
    assert choices(ship) == HullChoices(BaselineChoice("period", *APRIL), (date(2024, 4, 2),))
    settings = ship.settings
    assert (settings.prices.currency, settings.prices.fuel_per_t, settings.steady.min_speed_kn) == ("EUR", 540, 6)
    assert (settings.methods.spectrum, settings.hull.correct_log_drift) == ("jonswap", False)
    assert "Added the vessel" in workspace.changes(who="ann")["what"].tolist()


def test_it_opens_whole(opened):
    assert_whole(opened)


def test_it_restores_whole(released, cli):
    assert cli("restore", released).code == 0
    assert_whole(WorkspaceStore())


def test_its_records_can_be_rebuilt_from_their_originals(opened):
    for path in opened.path.rglob("records.parquet"):
        path.unlink()
    assert_whole(opened)


def test_its_mapping_is_still_remembered(opened, cli, tmp_path):
    (tmp_path / "next.csv").write_text("Date;STW;P7\n05/04/2024 10:00;12,4;6,1\n05/04/2024 11:00;12,5;6,2\n")
    assert cli("import", NAME, tmp_path / "next.csv").code == 0
    assert cli("records", NAME).csv().iloc[-1][["time", "power_kw"]].tolist() == ["2024-04-05T09:00:00Z", 6200]


def test_what_format_2_added_opens_whole(cli):
    assert cli("restore", Path(__file__).parent / "released" / "format-2.zip").code == 0
    workspace = WorkspaceStore()
    assert [vessel.name for vessel in workspace.vessels()] == ["Bryony", NAME]  # A third one has been removed.
    ship = workspace.ship("Bryony")
    assert (ship.aliases, ship.vessel.ice_class, ship.events[0].kind) == (("7102",), "ia", "inspection")
    assert ship.settings.prices.to_dict()["schedule"] == [{"item": "mgo", "from_day": "2024-01-01", "price": 800}]
    assert ship.settings.fuels.own1_co2_t_per_t == 2.5
    assert corrections(ship) == VoyageCorrections({APRIL_2_US: "NLRTM"}, {APRIL_2_US: False}, {APRIL_2_US: "ice"})
    for rebuilt in (False, True):
        for path in workspace.path.rglob("records.parquet") if rebuilt else ():
            path.unlink()
        records = ship.records(["distance_nm", "port_to"])
        assert (records["distance_nm"].tolist(), records["port_to"].tolist()) == ([288, 120], ["NLRTM", "NLRTM"])
        assert hindcast_of(ship, ship.records()).values["wave_height_m"].tolist() == [1.5, 2.5]


@pytest.fixture
def format_1():
    with zipfile.ZipFile(Path(__file__).parent / "released" / "format-1.zip") as archive:
        archive.extractall(locate())
    return locate()


def test_format_1_offers_to_read_its_originals_again_and_stays_whole(format_1, cli):
    assert "shipmon imports reread" in cli("imports", "list", NAME).err
    ids = [entry.id for entry in WorkspaceStore().ship(NAME).imports]
    assert [file["id"] for file in cli("imports", "reread", "--json").json()["files"]] == ids
    assert_whole(WorkspaceStore())
    assert cli("imports", "list", NAME).err == ""


def test_reading_again_corrects_the_totals_and_leaves_a_question_to_the_user(workspace, cli):
    """Format 1 kept a speed for the whole day in place of the distance, and took two ships for one."""
    report = "Date,Distance (nm),Speed (kn),ME consumption (t)\n2024-03-13 12:00,288,12,20\n2024-03-14 12:00,120,12,8\n"
    mixed = "time,stw_kn,power_kw,Vessel\n2023-03-13 12:00,12,5000,X\n2023-03-13 12:00,13,6000,Y\n"
    workspace.add_vessel(Vessel(name="Aster"))
    stored = [log("2024-03-13 12:00", every="24h", sog_kn=[12, 12], fuel_t_per_day=[20, 8]), log("2023-03-13")]
    files = [
        NewImport("a.csv", text.encode(), old, report={"columns": {}})
        for text, old in zip((report, mixed), stored, strict=True)
    ]
    workspace.add_imports("Aster", files)
    with catalog.transaction(workspace.catalog_path, write=True) as db:
        db.execute("UPDATE imports SET read_in_format = 1")
    ran = cli("imports", "reread")
    assert (ran.code, 'imports reread "Aster" 2' in ran.err, "--ship 'X'" in ran.err) == (2, True, True)
    assert workspace.ship("Aster").records()["distance_nm"].sum() == 408
    assert cli("imports", "reread", "Aster", 2, "--ship", "X").code == 0
    assert [entry.rows for entry in workspace.ship("Aster").imports] == [2, 1]


def test_undoing_an_import_of_format_1_forgets_its_mapping(format_1, cli, tmp_path):
    for entry in WorkspaceStore().ship(NAME).imports:
        cli("imports", "undo", NAME, entry.id)
    (tmp_path / "next.csv").write_text("Date;STW;P7\n25/04/2024 10:00;12,4;6,1\n")
    assert cli("import", NAME, tmp_path / "next.csv").code == 2


def test_two_vessels_of_format_1_may_go_on_sharing_an_imo_number(format_1, cli):
    with closing(sqlite3.connect(format_1 / catalog.CATALOG_NAME)) as db, db:
        db.execute("INSERT INTO vessels VALUES (9, 'twin', ?)", ['{"name": "Twin", "imo": "9000001"}'])
    WorkspaceStore().update_vessel("Twin", Vessel(name="Twin", imo="9000001", beam_m=30))
    assert_whole(WorkspaceStore())
    assert "Give the name" in cli("vessel", "show", "9000001").err
