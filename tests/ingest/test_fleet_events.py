"""Lists of events, of one ship or of a fleet."""

from datetime import date

import pytest

import shipmon
from shipmon.errors import ShipmonError
from shipmon.history import Event
from shipmon.ingest.events import EventList, EventOptions
from shipmon.vessel import Vessel

FLEET = """Vessel,Date,Kind
Aster,2021-03-14,dry dock
Bryony,2021-09-22,dry dock
Campion,2022-05-30,dry dock
Aster,2023-06-17,hull cleaning
Bryony,2024-01-25,propeller polish
"""
DOCKINGS = """Navio,Docagem,Tipo
Aster,3/14/2019,Especial
Bryony,9/22/2021,Especial
Campion,5/30/2022,Especial
Aster,4/17/2024,Especial
Dahlia,1/25/2024,Especial
"""


def read(text, **options):
    return EventList(text.encode(), "e.csv", EventOptions(**options)).events()


@pytest.fixture
def run(cli, workspace, tmp_path):
    workspace.add_vessel(Vessel(name="Aster", imo="9074729"))

    def run(text, action, *options):
        (tmp_path / "e.csv").write_text(text)
        return cli("event", action, *["Aster"] * (action == "import"), tmp_path / "e.csv", *options, "--json")

    return run


def logged(workspace, name="Aster"):
    return [(str(event.date), event.kind) for event in workspace.ship(name).events]


def test_events_in_peoples_words():
    text = "Date;Type of work;Remarks\n14.03.2024;Dry-docking;Yard\n1.9.2024;UW hull cleaning;\n2.9.2024;Prop polish;\n"
    assert read(text) == [
        Event(date(2024, 3, 14), "dry_dock", "Yard"),
        Event(date(2024, 9, 1), "hull_cleaning"),
        Event(date(2024, 9, 2), "propeller_polish"),
    ]


def test_the_trades_codes():
    kinds = {"DD": "dry_dock", "UWC": "hull_cleaning", "PP": "propeller_polish", "UWI": "inspection"}
    kinds |= {"UWI+PP": "propeller_polish", "uwc + pp": "hull_cleaning", "Speed log recalibrated": "sensor_change"}
    events = read("date,code\n" + "".join(f"2024-03-14,{code}\n" for code in kinds))
    assert [event.kind for event in events] == list(kinds.values())
    assert events[5].note == "uwc + pp"


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("2024-03-02,tank cleaning", "Line 3 has the kind"),
        ("2024-03-02,hull cleaning cancelled", "Line 3 has the kind"),
        ("2024-02-30,other", "Line 3 has '2024-02-30'"),
    ],
)
def test_one_bad_event_refuses_the_file(row, words):
    with pytest.raises(ShipmonError, match=words):
        read(f"date,kind\n2024-03-01,dry_dock\n{row}\n")


def test_options_name_the_columns_and_the_codes():
    text = "Ordered,Done,X\n01/02/2024,03/04/2024,scrub\n01/05/2024,03/06/2024,paint\n"
    options = {"columns": {"Done": "date", "X": "kind"}, "codes": {"Scrub": "hull_cleaning", "paint": "ignore"}}
    assert read(text, **options, date_order="dmy") == [Event(date(2024, 4, 3), "hull_cleaning", "scrub")]


@pytest.mark.parametrize("header", ["Vessel", "Unit"])
def test_a_vessel_takes_its_own_rows_and_the_others_are_named(run, workspace, header):
    result = run(FLEET.replace("Vessel", header), "import").json()
    assert logged(workspace) == [("2021-03-14", "dry_dock"), ("2023-06-17", "hull_cleaning")]
    assert result["left_out"] == ["Bryony", "Campion"] and "Bryony" in result["warnings"][0]


@pytest.mark.parametrize("options", [(), ("--kind", "dry_dock"), ("--code", "Especial=dry_dock")])
def test_a_docking_list(run, workspace, options):
    assert run(DOCKINGS, "import", *options).json()["added"] == 2
    assert logged(workspace) == [("2019-03-14", "dry_dock"), ("2024-04-17", "dry_dock")]


def test_another_ships_list_is_a_question_and_ship_is_never_ignored(run, workspace):
    other = "Ship,Date,Kind\nX7,2021-03-14,DD\n"
    assert "--ship 'X7'" in run(other, "import").err
    assert "No column holds the ship" in run("Date,Kind\n2021-03-14,DD\n", "import", "--ship", "X7").err
    assert run(other, "import", "--ship", "X7").json()["added"] == 1
    assert run(other.replace("2021", "2024"), "import-fleet").json()["added"] == 1


def test_a_fleets_events_are_logged_all_or_none(run, workspace, tmp_path):
    assert "'Bryony', 'Campion'" in run(FLEET, "import-fleet").err
    assert run(FLEET + "Campion,2024-02-01,party\n", "import-fleet", "--unknown", "add").code == 2
    assert run(FLEET, "import-fleet", "--unknown", "add", "--dry-run").code == 0
    assert (len(workspace.vessels()), logged(workspace)) == (1, [])
    assert shipmon.Workspace().import_events(tmp_path / "e.csv", unknown="add")["added"] == 5
    assert logged(workspace, "Campion") == [("2022-05-30", "dry_dock")]
