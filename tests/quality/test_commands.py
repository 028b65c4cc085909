"""`check`, `records`, `adjust` and the Data quality page."""

from datetime import date

import pytest

from shipmon.simulation import Fault, Scenario
from shipmon.vessel import Vessel
from tests.support.hull import add_simulated
from tests.support.records import log, new_import

FAULTS = (Fault("reversed", "wind_rel_angle_deg"), Fault("spikes", "stw_kn", 20, 10, size=99))


@pytest.fixture
def simulated(workspace):
    return add_simulated(workspace, Scenario(seed=1, days=90, faults=FAULTS), "Ship")


def kinds(cli, name="Ship"):
    return [finding["kind"] for finding in cli("check", name, "--json").json()["findings"]]


def test_check_names_each_fault_until_it_is_adjusted(cli, simulated):
    result = cli("check", "Ship", "--json").json()
    assert result["simulated"]
    assert [(each["kind"], each["field"]) for each in result["findings"]] == [
        ("direction_reversed", "wind_rel_angle_deg"),
        ("out_of_range", "stw_kn"),
    ]
    assert result["findings"][0]["message"] in cli("check", "Ship").out
    (added,) = cli("adjust", "add", "Ship", "offset", "wind_rel_angle_deg", 180, "--json").json()["adjustments"]
    assert kinds(cli) == ["out_of_range"]
    assert cli("adjust", "remove", "Ship", added["id"]).out == "No adjustments.\n"
    assert kinds(cli) == ["direction_reversed", "out_of_range"]


def test_records_come_back_as_they_were_stored(cli, simulated):
    cli("adjust", "add", "Ship", "scale", "power_kw", 1.1)
    cli("adjust", "add", "Ship", "exclude", "--from", "2023-01-05", "--to", "2023-01-05")
    ran = cli("records", "Ship")
    table = ran.csv()
    assert ran.out.splitlines()[1].startswith("2023-01-01T00:00:00Z,")
    assert ran.out.splitlines()[1].endswith(",false,port")
    assert table["power_kw"].tolist() == simulated.records["power_kw"].tolist()
    assert table["stw_kn"].max() == 99
    assert (table["steady"] == table["reason"].isna()).all()
    assert (table["reason"] == "excluded").sum() == 24
    assert table["steady"].sum() == cli("check", "Ship", "--json").json()["records"]["steady"]


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["exclude"], "needs a first or a last day"),
        (["exclude", "stw_kn", "--from", "2023-01-05"], "blank it"),
        (["scale", "swell_height_m", 2], "does not log"),
        (["scale", "stw_kn"], "needs a number"),
        (["blank", "stw_kn", 2], "takes a value"),
    ],
)
def test_a_senseless_adjustment_is_refused(cli, workspace, simulated, words, said):
    ran = cli("adjust", "add", "Ship", *words)
    assert (ran.code, said in ran.err) == (2, True)
    assert workspace.ship("Ship").adjustments == ()


def test_a_vessel_without_records(cli, workspace):
    workspace.add_vessel(Vessel(name="New"))
    assert cli("records", "New").out == "time,steady,reason\n"
    assert "no records yet" in cli("check", "New").err


def test_the_real_lpg_carrier(cli, real_data):
    cli("vessel", "add", real_data / "lpg-carrier" / "vessel.toml")
    cli("import", "LPG carrier", real_data / "lpg-carrier" / "hourly.csv")
    table = cli("records", "LPG carrier").csv()
    steady = table[table["steady"]]
    assert len(steady) >= 6500
    assert steady["draft_mean_m"].min() > 5
    assert steady["fuel_t_per_day"].min() > 0
    assert set(kinds(cli, "LPG carrier")) == {"gap", "zero_at_sea", "out_of_range"}
    cli("adjust", "add", "LPG carrier", "offset", "wind_true_from_deg", 180)
    assert "direction_reversed" in kinds(cli, "LPG carrier")


def click(app, label):
    next(button for button in app.button if button.label == label).click().run()
    assert not app.exception


def test_the_page_mends_a_fault_in_one_click_and_undoes_it(open_page, workspace, simulated):
    app = open_page("data_quality", vessel="Ship")
    assert "One sensor finding needs attention" in app.subheader[0].value
    click(app, "Turn it by 180°")
    assert "No sensor finding needs attention" in app.subheader[0].value
    click(app, "Undo")
    assert "One sensor finding needs attention" in app.subheader[0].value
    app.date_input(key=f"From {workspace.ship('Ship').id}").set_value(date(2023, 3, 1)).run()
    click(app, "Exclude this period")
    assert [(each.kind, each.start) for each in workspace.ship("Ship").adjustments] == [("exclude", date(2023, 3, 1))]


def test_the_page_says_why_nothing_is_steady(open_page, workspace):
    workspace.add_vessel(Vessel(name="Moored"))
    workspace.add_imports("Moored", [new_import(log(stw_kn=[0.1] * 6, power_kw=[0] * 6))])
    assert "In port or slow" in open_page("data_quality", vessel="Moored").warning[0].value
