"""Workspaces as each released format stored them. The files in `released/` are never changed or made again.

Each zip is a workspace's folder, and also its backup.
"""

import zipfile
from datetime import date
from pathlib import Path

import pytest

from shipmon.history import Adjustment, Event, TrialCurve
from shipmon.hull.choices import BaselineChoice, HullChoices
from shipmon.services.hull import choices
from shipmon.vessel import Vessel
from shipmon.workspace.store import WorkspaceStore, locate

NAME = "Łódź"
APRIL = date(2024, 4, 1), date(2024, 4, 30)


@pytest.fixture(params=sorted((Path(__file__).parent / "released").glob("*.zip")), ids=lambda path: path.stem)
def released(request):
    return request.param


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
