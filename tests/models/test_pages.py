import json

import pandas as pd
import pytest
from playwright.sync_api import expect

from shipmon.charts.benchmark import vessels_figure
from shipmon.export import csv_bytes
from shipmon.models.catalog import MODELS
from shipmon.services.benchmark import BenchmarkSetup, benchmark
from shipmon.simulation import Scenario, simulate
from shipmon.vessel import Vessel
from tests.support.dashboard import open_tab, settle
from tests.support.models import store


def traces(app):
    return [[trace.get("name") for trace in json.loads(each.proto.spec)["data"]] for each in app.get("plotly_chart")]


def texts(app):
    return " ".join(each.value for each in [*app.markdown, *app.info]).replace("\\", "")


@pytest.fixture(scope="module")
def reports():
    """Too few for the network, which keeps the pages quick."""
    return simulate(Scenario(days=35, interval_s=86_400))


def test_speed_power_shows_both_loadings_the_breakpoint_and_the_trials(open_page, workspace):
    ship = simulate(Scenario(days=365, breakpoint_kn=11.5))
    name = store(workspace, ship.vessel, ship.records)
    workspace.set_trial_curves(name, ship.trial_curves)
    app = open_page("speed_power", name)
    fitted, trials, curve = (
        traces(open_tab(app, "curve_tab", tab))[0]
        for tab in ("Measured and predicted", "Sea trials", "Calm-water curve")
    )
    assert "The exponent changes at 11." in texts(app)
    assert {"Laden, fitted", "Ballast, fitted"} <= set(curve) & set(fitted) and "Laden, sea trial" in trials
    assert app.dataframe[0].value["Exponent"].tolist() == pytest.approx([2, 3, 2, 3], abs=0.25)
    assert not app.toggle[0].set_value(True).run().exception


@pytest.mark.parametrize("page_name", ["speed_power", "benchmark"])
def test_a_nameless_ship_with_two_records_gets_words_and_no_fault(open_page, workspace, reports, page_name):
    records = reports.records[reports.truth["stw_kn"] > 9][2:4][["time", "stw_kn", "fuel_t_per_day"]]
    app = open_page(page_name, store(workspace, Vessel(name="*Bare*"), records))
    assert ("cubic law is assumed" if page_name == "speed_power" else "No model could be tested") in texts(app)


def test_benchmark_shows_table_3_every_binning_and_other_vessels(open_page, workspace, reports):
    name = store(workspace, reports.vessel, reports.records)
    workspace.set_trial_curves(name, reports.trial_curves)
    store(workspace, Vessel(name="Other"), reports.records)
    app = open_page("benchmark", name)
    assert app.dataframe[1].value["Calm-water model"][0] == "Extrapolated sea-trial curve"
    assert "Hours" in traces(app)[0] and not app.dataframe[0].value["Model"].str.contains("trial").any()
    assert app.toggle[0].set_value(True).run().dataframe[0].value["Model"].str.contains("trial").any()
    by = next(box for box in app.selectbox if box.label == "Error by")
    assert {"Wave height", "True wind speed", "Speed through water", "Mean draft"} <= set(by.options)
    assert not by.select("draft_mean_m").run().exception

    next(button for button in app.button if "other 1 of 2" in button.label).click().run()
    across = app.dataframe[-1].value.set_index("Vessel")["No weather (%)"]
    expected = benchmark(workspace.ship("Other"), BenchmarkSetup()).results.models["calm"].scores.mape_pct
    assert across["Other"] == round(expected, 2) and len(across) == 2


def test_many_vessels_are_drawn_as_boxes_with_their_names_as_text():
    chart = vessels_figure(pd.DataFrame({"calm": 9.0, "mlp": 5.0}, index=[f"<b>{number}" for number in range(20)]))
    assert [(trace.type, trace.name) for trace in chart.data] == [("box", MODELS[key].label) for key in ("calm", "mlp")]
    assert chart.data[0].text[0] == "&lt;b&gt;0"


@pytest.mark.browser
def test_an_analyst_uploads_a_log_and_reaches_the_binned_errors_and_the_map(page, dashboard):
    def upload(place, name, content):
        settle(page)
        file = {"name": name, "mimeType": "text/plain", "buffer": content}
        page.locator("input[type=file]").nth(place).set_input_files(file)

    ship = simulate(Scenario(days=45))
    page.goto(f"{dashboard}/import")
    page.get_by_text("Or take the particulars from a vessel file").click()
    upload(0, "ship.toml", ship.vessel.to_toml().encode())
    upload(-1, "log.csv", csv_bytes(ship.records.assign(latitude_deg=45.0, longitude_deg=-9 - ship.records.index / 50)))
    expect(page.get_by_text("records are ready to store")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Store the records").click()
    page.get_by_role("link", name="Compare the methods").click()

    binned = page.locator(".st-key-binned")
    expect(binned.get_by_text("Wave height (m)")).to_be_in_viewport()
    expect(binned.locator(".legendtext")).to_contain_text(["Wind", "Neural network", "Hybrid"])
    expect(binned.locator(".errorbar").first).to_be_attached()
    by = page.get_by_role("combobox", name="Error by")
    by.scroll_into_view_if_needed()  # scrolling closes an open list
    settle(page)
    by.click()
    page.get_by_role("option", name="Relative wind speed").click()
    expect(binned.get_by_text("Relative wind speed (m/s)")).to_be_visible()

    settle(page)
    page.get_by_text("Show the hybrid's error on a map").click()  # the `page` fixture fails on any outside request
    track = page.locator(".st-key-track")
    expect(track.get_by_text("Model's error (%)")).to_be_visible()
    assert track.locator("path.js-fill").first.evaluate("land => land.getTotalLength()") > 1000
    assert track.locator(".scatterlayer .point").count() > 1000
