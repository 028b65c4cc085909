"""Listing and correcting voyages as a user does."""

import pytest

from shipmon.periods import Period
from shipmon.services.voyages import itinerary
from shipmon.simulation import Scenario
from shipmon.vessel import Vessel
from shipmon.views import voyages as views
from tests.support.dashboard import open_tab
from tests.support.hull import add_simulated
from tests.support.records import abstract, new_import


@pytest.fixture
def aster(workspace):
    sea, port = (24, 24, 30), (24, 0, 3)
    rows = [(*sea, "NLRTM", "GBSOU"), (*port, "NLRTM", "GBSOU"), (*sea, "GBSOU", "**x**"), (*port, "GBSOU", "**x**")]
    workspace.add_vessel(Vessel(name="Aster"))
    workspace.add_imports("Aster", [new_import(abstract(*rows))])


def ports(payload):
    return [(leg["origin"]["code"], leg["destination"]["code"], round(leg["fuel_t"])) for leg in payload["legs"]]


def test_a_bunker_stop_joins_its_legs_and_the_correction_can_be_taken_back(aster, cli):
    before = cli("voyages", "Aster", "--json").json()
    assert ports(before) == [("NLRTM", "GBSOU", 30), ("GBSOU", "", 30)]
    # 30 t of heavy oil from the EU to Britain in 2026; the next port's country is not known.
    assert [leg["allowances_t"] for leg in before["legs"]] == [pytest.approx(0.5 * 30 * 3.1631), None]
    assert any("not known for 1 call" in warning for warning in before["warnings"])
    after = cli("voyages", "Aster", "--no-call", 2, "--port", "3=Miami", "--mark", "1=ice", "--json").json()
    assert ports(after) == [("NLRTM", "USMIA", 63)] and after["legs"][0]["mark"] == "ice"
    assert cli("voyages", "Aster", "--reset", 2, "--reset", 3, "--mark", "1=none", "--json").json() == before
    assert cli("records", "Aster", "--json").json()["rows"][0]["port_to"] == "GBSOU"
    assert "Rotterdam → Southampton" in cli("voyages", "Aster").out


@pytest.mark.parametrize(
    ("words", "message"),
    [(["--port", "9=NLRTM"], "no stop 9"), (["--port", "1=Atlantis"], "UN/LOCODE"), (["--mark", "1=fog"], "not 'fog'")],
)
def test_a_wrong_correction_is_refused_and_nothing_is_stored(aster, cli, workspace, words, message):
    assert message in cli("voyages", "Aster", "--no-call", 2, *words).err
    assert not workspace.ship("Aster").memos


def test_a_stop_is_corrected_on_the_page(aster, open_page, cli):
    app = open_page("voyages", "Aster")
    for label in ("One leg", "Fuel against expectation", "Ports and stops"):
        assert not open_tab(app, "voyages_tab", label).exception
    app.text_input[0].set_value("USMIA")
    next(button for button in app.button if button.label == "Save the stop").click()
    assert not open_tab(app, "voyages_tab", "Ports and stops").exception
    assert ports(cli("voyages", "Aster", "--json").json())[1] == ("GBSOU", "USMIA", 30)


def test_a_period_keeps_the_legs_that_touch_it_under_their_own_numbers(aster, workspace):
    found = itinerary(workspace.ship("Aster"))
    day = found.legs[1].part.end.date()
    table = views.parts_table(found, Period(day, day))
    assert [row[0] for row in table.rows if row[0]] == ["2"]
    assert "1 leg and 1 port stay" in views.headline(found, Period(day, day))
    assert "33 t of fuel" in views.headline(found, Period(day, day))


def test_planted_fouling_shows_as_the_hulls_part_of_the_later_legs(workspace, cli):
    add_simulated(workspace, Scenario(days=300, interval_s=86_400, fouling_pct_per_year=20), "Ship")
    found = cli("voyages", "Ship", "--json").json()
    assert sum(part["fuel_t"] for part in found["legs"] + found["stays"]) == pytest.approx(found["totals"]["fuel_t"])
    legs = [leg for leg in found["legs"] if leg["fuel_split"]]
    first, last = (100 * leg["fuel_split"]["hull_t"] / leg["fuel_split"]["calm_t"] for leg in (legs[0], legs[-1]))
    assert last - first == pytest.approx(20 * 280 / 365, abs=4)
    split = legs[-1]["fuel_split"]
    assert split["hull_low_t"] < split["hull_t"] < split["hull_high_t"]
    assert split["expected_t"] + split["hull_t"] + split["unexplained_t"] == pytest.approx(legs[-1]["sea_fuel_t"])
