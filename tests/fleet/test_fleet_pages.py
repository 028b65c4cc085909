"""The fleet, emissions and reports pages."""

import io
from datetime import date

import pypdf
import pytest
from playwright.sync_api import expect

from shipmon.history import Event
from tests.fleet.ships import FOULED, HOSTILE, NOON, by_name
from tests.support.dashboard import open_tab, settle


def ranking(app):
    return next(table.value for table in app.dataframe if "Advice" in table.value).set_index("Ship")


def choose(app, label, option):
    next(box for box in app.selectbox if box.label == label).select(option).run()
    assert not app.exception


def assert_shows(app, totals):
    expected = [totals["fuel_t"], totals["co2_t"], totals["distance_nm"], totals["fuel_cost"] + totals["carbon_cost"]]
    assert [metric.value for metric in app.metric][:4] == [f"{value:,.0f}" for value in expected]


def test_the_page_shows_the_totals_of_the_json_for_each_period(workspace, cli, open_page):
    app = open_page("fleet")
    assert_shows(app, cli("fleet", "--json").json()["totals"])
    assert ranking(app).index[0] == f"{FOULED} (simulated)"
    choose(app, "Period", "2023")
    assert_shows(app, cli("fleet", "--year", 2023, "--json").json()["totals"])


def test_filters_narrow_the_fleet(workspace, open_page):
    app = open_page("fleet")
    choose(app, "Group", "S")
    assert set(ranking(app).index) == {f"{FOULED} (simulated)", HOSTILE}


@pytest.mark.parametrize(("tab", "charts", "tables"), [("Sister ships", 2, 0), ("Carbon intensity", 0, 1)])
def test_a_tab_draws_when_it_is_open(workspace, open_page, tab, charts, tables):
    app = open_page("fleet")
    (opened,) = [each for each in open_tab(app, "fleet_tab", tab).tabs if each.label == tab]
    assert (len(opened.get("plotly_chart")), len(opened.dataframe)) == (charts, tables)


def test_a_ship_that_is_out_of_date_is_marked_until_it_is_refreshed(workspace, open_page):
    workspace.add_events(NOON, [Event(date(2024, 6, 1), "other")])
    app = open_page("fleet")
    assert ranking(app)["Note"][f"{NOON} (simulated)"] == "Out of date"
    next(button for button in app.button if button.label == "Refresh 1 ship").click().run()
    assert "Out of date" not in list(ranking(app).get("Note", []))
    assert not app.warning


def test_the_emissions_page_agrees_with_the_json_and_marks_a_partial_year(workspace, cli, open_page):
    app = open_page("emissions", vessel=HOSTILE)
    assert_shows(app, by_name(cli("fleet", "--json").json())[HOSTILE])
    assert any("on records that cover 83" in text.value for text in app.markdown)


def test_a_ship_without_records_is_sent_to_the_import_page(workspace, open_page):
    for name in ("emissions", "reports"):
        assert "no records yet" in open_page(name, vessel="Bare").info[0].value


@pytest.mark.browser
def test_from_the_fleet_page_to_a_ship_and_its_report(workspace, dashboard, page):
    page.goto(dashboard)
    main = page.get_by_test_id("stMain")
    expect(main.get_by_text("1 ship should be cleaned now")).to_be_visible()
    expect(main.get_by_role("button", name=HOSTILE).first).to_contain_text(HOSTILE)
    assert main.locator("img").count() == 0
    settle(page)

    main.get_by_test_id("stDataFrame").first.click(position={"x": 60, "y": 52})  # the first ship's name
    page.wait_for_url(f"**/vessel?vessel={FOULED}")
    settle(page)
    with page.expect_download() as download:
        main.get_by_role("button", name="Vessel report (PDF)").first.click()
    first_page = pypdf.PdfReader(io.BytesIO(download.value.path().read_bytes())).pages[0].extract_text()
    assert FOULED in first_page
    assert "clean now" in " ".join(first_page.split())

    page.go_back()  # the click that opened the ship must not open it again
    settle(page)
    expect(main.get_by_role("heading", name="Needs attention")).to_be_visible()


def test_a_fleet_file_given_to_one_of_its_ships_offers_the_other_ships_rows(workspace, open_page):
    app = open_page("import_logs", "Bare")
    text = f"Vessel,time,stw_kn,power_kw\nBare,2025-03-13 12:00,12,5000\n{FOULED},2025-03-13 12:00,13,6000\n"
    app.file_uploader[-1].set_value([("log.csv", text.encode(), "text/csv")]).run()
    assert any("other ships too" in warning.value for warning in app.warning)
    next(button for button in app.button if button.label == "Import it as a fleet file").click().run()
    assert any("2 records of 2 ships" in heading.value for heading in app.subheader)
