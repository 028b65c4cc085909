import re
import threading
from datetime import date

import pytest
from playwright.sync_api import expect

from shipmon.history import Event
from shipmon.paths import PAGES
from shipmon.ui import jobs
from shipmon.ui.navigation import SECTIONS
from shipmon.vessel import Vessel
from shipmon.workspace.store import WorkspaceStore
from tests.support.dashboard import settle
from tests.support.records import log, new_import

EVERY_PAGE = sorted(path.stem for path in PAGES.glob("*.py"))
ODD_NAME = "=1+1 <img src=x> Łódź ![a](b) :smile: www.a.example $x$ *b*"


def test_every_page_is_in_the_menu_at_its_promised_address():
    entries = [entry for section in SECTIONS.values() for entry in section]
    assert sorted(entry[0] for entry in entries) == EVERY_PAGE
    assert {entry[1] for entry in entries} >= {
        *("", "emissions", "reports", "vessel", "predict", "speed_power", "benchmark", "corrections"),
        *("design_estimates", "import", "data_quality", "vessels", "settings"),
    }


@pytest.mark.parametrize("name", EVERY_PAGE)
def test_every_page_copes_with_nothing_a_name_only_and_six_records(workspace, open_page, name):
    for step in (
        lambda: None,
        lambda: workspace.add_vessel(Vessel(name="Aster")),
        lambda: workspace.add_imports("Aster", [new_import(log())]),
    ):
        step()
        app = open_page(name)
        assert app.title
        assert not app.error


def test_a_link_to_an_unknown_vessel_shows_no_other(workspace, open_page):
    workspace.add_vessel(Vessel(name="Aster"))
    app = open_page("vessels", vessel="Borage")
    assert "no vessel named" in app.warning[0].value
    assert not app.title


def test_a_call_goes_on_without_its_page_and_is_shared(workspace):
    workspace.add_vessel(Vessel(name="Aster"))
    release, calls = threading.Event(), []

    def fit(ship, progress):
        calls.append(1)
        release.wait(60)
        return ship.cached("fit", lambda: 7)

    first, second = (jobs.start(fit, WorkspaceStore().ship("Aster")) for _ in range(2))
    release.set()
    assert (first.result.result(60), second.result.result(60), calls) == (7, 7, [1])
    assert workspace.ship("Aster").peek("fit") == 7


def test_the_vessel_form_saves_and_names_what_is_wrong(workspace, open_page):
    workspace.add_vessel(Vessel(name="Aster", loa_m=200, beam_m=32))
    app = open_page("vessels")

    def save(label, value):
        next(box for box in app.number_input if box.label == label).set_value(value)
        next(button for button in app.button if button.label == "Save the particulars").click().run()

    save("Beam (m)", 320.0)
    assert "is 320" in app.error[0].value
    save("Beam (m)", None)
    assert workspace.vessels() == [Vessel(name="Aster", loa_m=200)]


@pytest.mark.browser
def test_a_deep_link_on_a_fresh_server_and_the_vessel_follows(workspace, dashboard, page):
    for name in ("Aster", ODD_NAME, "Zinnia"):
        workspace.add_vessel(Vessel(name=name))
    workspace.add_events("Zinnia", [Event(date(2024, 1, 1), "dry_dock")])
    main = page.get_by_test_id("stMain")
    page.goto(f"{dashboard}/vessels?vessel=Zinnia")
    expect(main.get_by_label("Name", exact=True).first).to_have_value("Zinnia")
    page.get_by_role("link", name="Data quality").click()
    expect(page).to_have_url(re.compile(r"/data_quality\?vessel=Zinnia$"))
    expect(main.get_by_text("no records yet")).to_be_visible()

    page.get_by_test_id("stSidebar").get_by_role("combobox").click()
    page.get_by_role("option", name="Łódź").click()
    expect(page).to_have_url(re.compile(r"vessel=%3D1"))
    settle(page)
    assert ODD_NAME in main.inner_text().replace("\u2060", "")
    assert main.locator("strong *").count() == 0
