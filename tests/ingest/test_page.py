import pytest
from playwright.sync_api import expect

from shipmon.paths import DATA
from shipmon.services.import_preview import analyses
from shipmon.settings import Settings
from shipmon.vessel import Vessel
from tests.support.dashboard import settle
from tests.support.logs import INPUTS, read


def test_what_the_records_allow_follows_the_data_and_the_particulars():
    records = read((DATA / "simulated-log.csv").read_bytes()).records
    vessel = Vessel.from_toml((DATA / "vessels" / "borealis.toml").read_bytes())

    def impossible(records, vessel):
        return {each.name for each in analyses([records], vessel, Settings()) if not each.possible}

    assert impossible(records, vessel) == set()
    assert impossible(records, Vessel(name="Aster")) == {"Wind correction", "Wave corrections", "CII rating"}
    assert impossible(records[:300], vessel) == {"Hull condition and cleaning advice"}


@pytest.mark.browser
def test_a_new_user_uploads_answers_corrects_stores_and_undoes(page, dashboard, workspace):
    def upload(content):
        file = {"name": "log.csv", "mimeType": "text/csv", "buffer": content}
        page.locator("input[type=file]").last.set_input_files(file)

    def store(outcome):
        settle(page)
        page.get_by_role("button", name="Store the records").click()
        expect(page.get_by_text(outcome)).to_be_visible()
        settle(page)

    content = (INPUTS / "ask-impossible-unit.csv").read_bytes()
    page.goto(f"{dashboard}/import")
    expect(page.get_by_role("button", name="Download a simulated log")).to_be_visible()
    upload(content)
    page.get_by_role("button", name="It is in kW").click()
    expect(page.get_by_text("6 records are ready to store")).to_be_visible()
    expect(page.get_by_text("Assumed", exact=True).first).to_be_visible()
    store("Give the vessel a name first")
    assert workspace.vessels() == []

    page.get_by_label("Vessel name").fill("Aster")
    page.keyboard.press("Enter")
    settle(page)
    holds = page.get_by_role("combobox", name="What STW holds")
    holds.scroll_into_view_if_needed()
    settle(page)  # Scrolling closes a list that has just opened.
    holds.click()
    holds.fill("Speed over")
    page.get_by_role("option", name="Speed over ground").click()
    expect(page.get_by_text("Speed over ground stands in")).to_be_visible()
    store("6 records stored")
    expect(page.get_by_role("link", name="Compare the methods")).to_be_visible()

    upload(content.replace(b"2024", b"2025"))
    expect(page.get_by_text("earlier files have been applied")).to_be_visible()
    store("6 records stored")
    records = workspace.ship("Aster").records()
    assert (list(records), len(records), records["power_kw"].max()) == (["time", "sog_kn", "power_kw"], 12, 5240)

    page.get_by_role("tab", name="Earlier imports").click()
    page.get_by_role("button", name="Undo this import").click()
    page.get_by_role("button", name="Remove the records").click()
    expect(page.get_by_text("Undid the import")).to_be_visible()
    assert set(workspace.ship("Aster").records()["time"].dt.year) == {2024}


def test_the_sample_log_makes_a_vessel_that_is_labelled_simulated(workspace, open_page):
    app = open_page("import_logs")
    app.text_input[0].set_value("Aster")
    app.file_uploader[-1].set_value([("log.csv", (DATA / "simulated-log.csv").read_bytes(), "text/csv")]).run()
    next(button for button in app.button if button.label == "Store the records").click().run()
    assert workspace.vessels() == [Vessel(name="Aster", simulated=True)]


def upload(app, text):
    app.file_uploader[-1].set_value([("log.csv", text.encode(), "text/csv")]).run()


def click(app, label):
    next(button for button in app.button if button.label == label).click().run()
    assert not app.exception


def test_a_new_vessel_gets_its_type_and_size_with_its_first_upload(workspace, open_page):
    app = open_page("import_logs")
    app.text_input[0].set_value("Aster")
    next(box for box in app.selectbox if box.label == "Type").set_value("tanker")
    next(box for box in app.number_input if box.label == "Deadweight (t)").set_value(50_000.0)
    upload(app, (DATA / "simulated-log.csv").read_text()[:60_000].rpartition("\n")[0])
    assert any(
        "**Wave corrections**" in each.value and "corrections** not yet" not in each.value for each in app.markdown
    )
    click(app, "Store the records")
    assert workspace.vessels() == [Vessel(name="Aster", type="tanker", dwt_t=50_000)]


def test_a_fleet_file_is_recognised_and_its_unknown_ships_are_added(workspace, open_page):
    workspace.add_vessel(Vessel(name="Aster"))
    app = open_page("import_logs")
    upload(app, "Vessel,time,stw_kn,power_kw\nBryony,2024-03-13 12:00,12,5000\nCampion,2024-03-13 12:00,13,6000\n")
    for label in ("Import it as a fleet file", "Add them as new vessels", "Store the records"):
        click(app, label)
    assert {ship.vessel.name: len(ship.imports) for ship in workspace.ships()} == {
        "Aster": 0,
        "Bryony": 1,
        "Campion": 1,
    }


@pytest.mark.parametrize("removed", [False, True])
def test_an_upload_follows_its_renamed_ship_or_is_refused(workspace, open_page, removed):
    workspace.save_vessels([(None, Vessel(name=name)) for name in ("Aster", "Bryony")])
    app = open_page("import_logs", vessel="Bryony")
    upload(app, "time,stw_kn,power_kw\n2024-03-13 12:00,12,5000\n")
    workspace.update_vessel("Bryony", Vessel(name="Campion"))
    if removed:
        workspace.remove_vessel("Campion")
    click(app, "Store the records")
    assert [ship.vessel.name for ship in workspace.ships() if ship.imports] == ([] if removed else ["Campion"])
