"""The predict command, the planner behind the page, and the page."""

import io
from dataclasses import replace

import numpy as np
import openpyxl
import pandas as pd
import pytest

from shipmon.errors import ShipmonError
from shipmon.services.planning import OperatingPoint, open_planner
from shipmon.simulation import Scenario, simulate
from shipmon.vessel import Vessel
from shipmon.views.predict import by_beaufort, consumption_workbook
from tests.support.dashboard import settle
from tests.support.records import log, new_import

CONDITIONS = """case,stw_kn,draft_mean_m,wind_true_speed_ms,wind_true_rel_angle_deg
calm,12,11.5,,
still,12,11.5,0,0
breeze,12,11.5,10,0
racing,24,11.5,0,0
"""


@pytest.fixture(scope="module")
def simulated():
    return simulate(Scenario(seed=2, days=150, fouling_pct_per_year=20))


@pytest.fixture
def name(workspace, simulated):
    workspace.add_vessel(simulated.vessel)
    workspace.add_imports(simulated.vessel.name, [new_import(simulated.records)])
    return simulated.vessel.name


@pytest.fixture
def planner(workspace, name):
    return open_planner(workspace.ship(name))


@pytest.fixture
def predict(cli, name, tmp_path):
    def run(text, *more):
        (file := tmp_path / "conditions.csv").write_text(text)
        return cli("predict", name, file, *more)

    return run


def test_the_command_answers_each_row(predict, simulated):
    ran = predict(CONDITIONS)
    rows = ran.csv().set_index("case")
    power = rows["predicted_power_kw"]
    assert power["calm"] == power["still"] == pytest.approx(1.08 * simulated.ship.calm_kw(12, 11.5), rel=0.04)
    assert power["breeze"] > 1.1 * power["still"]
    assert ((rows["low_kw"] < power) & (power < rows["high_kw"])).all()
    assert rows["extrapolated"].tolist() == [False, False, False, True]
    # 172 g/kWh of 42.7 MJ/kg, as heavy fuel oil of 40.2 MJ/kg and 3.114 t of CO₂ a tonne.
    fuel_t = power.to_numpy() * 24 * 172e-6 * 42.7 / 40.2
    assert rows["predicted_fuel_t_per_day"].to_numpy() == pytest.approx(fuel_t, rel=1e-3)
    assert rows["predicted_co2_t_per_day"].to_numpy() == pytest.approx(3.114 * fuel_t, rel=1e-3)
    assert "still air" in ran.err
    assert "1 of 4 rows lie outside" in ran.err


def test_the_hull_follows_the_date_unless_one_is_chosen(predict):
    text = "time,stw_kn,draft_mean_m\n2023-01-05 12:00,12,11.5\n2023-05-25 12:00,12,11.5\n"
    dated, today, clean = (predict(text, "--hull", hull).csv() for hull in ("dated", "today", "clean"))
    assert dated["predicted_power_kw"].tolist() == pytest.approx(
        [clean["predicted_power_kw"][0], today["predicted_power_kw"][0]], rel=0.02
    )
    assert (today["hull_kw"] / today["calm_kw"]).tolist() == pytest.approx([0.08, 0.08], abs=0.03)
    assert clean["hull_kw"].tolist() == [0, 0]


@pytest.mark.parametrize("model", ["calm", "mittendorf", "mlp"])
def test_other_models_give_power_without_an_interval(predict, simulated, model):
    result = predict(CONDITIONS, "--model", model, "--json").json()
    assert (result["model"], result["simulated"]) == (model, True)
    assert result["rows"][0]["predicted_power_kw"] == pytest.approx(simulated.ship.calm_kw(12, 11.5), rel=0.2)
    assert "low_kw" not in result["rows"][0]


def test_its_own_output_can_be_given_again(predict):
    first = predict(CONDITIONS)
    pd.testing.assert_frame_equal(predict(first.out).csv(), first.csv())


@pytest.mark.parametrize(
    ("text", "more", "named"),
    [
        ("stw_kn\n12\n-5\n", [], "-5"),
        ("stw_kn,wave_height_m\n12,61\n", [], "61"),
        ("stw_kn,draft_mean_m,depth_m\n12,11,90\n12,11,7.5\n", [], "row 2: A depth of 7.5 m"),
        ("stw_kn,draft_mean_m\n12,11\n,11\n", [], "row 2 has no speed"),
        (CONDITIONS, ["--model", "oracle"], "'oracle' is not a model"),
        (CONDITIONS, ["--model", "trial+liu"], "trial"),
        (CONDITIONS, ["--model", "calm", "--hull", "clean"], "does not follow the hull"),
    ],
)
def test_a_mistake_is_named(predict, text, more, named):
    ran = predict(text, *more)
    assert (ran.code, ran.out) == (2, "")
    assert named in ran.err


def test_the_speed_for_a_power_or_fuel_is_the_inverse(planner):
    case = OperatingPoint(12.3, 11.5, 9.0, 30.0)
    answer, _ = planner.answer(case, "today")
    speed = planner.speed_for_power(answer["predicted_power_kw"], case, "today")
    assert speed.value == pytest.approx(12.3, abs=0.01)
    assert planner.speed_for_fuel(answer["predicted_fuel_t_per_day"], case, "today").value == pytest.approx(speed.value)
    assert planner.answer(replace(case, stw_kn=speed.low), "today")[0]["high_kw"] == pytest.approx(
        answer["predicted_power_kw"], rel=1e-3
    )
    assert speed.value < planner.speed_for_power(answer["predicted_power_kw"], case, "clean").value
    for power_kw in (-3, 9e6):
        with pytest.raises(ShipmonError, match="A power of"):
            planner.speed_for_power(power_kw, case, "today")


def test_the_consumption_table_rises_with_speed_force_and_load(planner, simulated):
    table = planner.consumption_table("today")
    draft_m = simulated.truth.query("steady and stw_kn > 5")["draft_m"]
    planted = {"Laden": draft_m[draft_m > 9].median(), "Ballast": draft_m[draft_m < 9].median()}
    assert planner.loadings == pytest.approx(planted, abs=0.15)
    laden, ballast = (by_beaufort(table, loading).set_index("Speed (kn)") for loading in planner.loadings)
    assert not (laden.diff() <= 0).any(axis=None)
    assert not (laden.diff(axis=1) <= 0).any(axis=None)
    assert (laden["Bft 0"] > ballast["Bft 0"]).all()
    assert np.isnan(laden["Bft 8"].iloc[-1])  # beyond the engine

    book = openpyxl.load_workbook(io.BytesIO(consumption_workbook(table, ["=1+1"])))
    assert book.sheetnames == ["Laden, t a day", "Ballast, t a day", "With intervals", "Notes"]
    assert book["Laden, t a day"]["B2"].value == pytest.approx(laden.iloc[0, 0], abs=0.051)
    assert book["Notes"]["A2"].data_type == "s"


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def test_the_page_answers_both_ways_and_names_a_bad_value(open_page, name):
    app = open_page("predict", name)
    labelled(app.number_input, "Speed through water (kn)").set_value(13.0).run()
    power_kw = float(labelled(app.metric, "Power").value.split()[0].replace(",", ""))
    labelled(app.radio, "I know the").set_value("Power").run()
    labelled(app.number_input, "Power (kW)").set_value(power_kw).run()
    assert labelled(app.metric, "Speed").value == "13.0 kn"
    labelled(app.number_input, "True wind (m/s)").set_value(90.0).run()
    assert "True wind speed cannot be 90" in app.error[0].value
    assert not app.exception


def test_the_page_serves_six_records_of_a_ship_with_only_a_name(workspace, open_page):
    workspace.add_vessel(Vessel(name="Tiny"))
    records = log(every="1h", stw_kn=[12, 12.1, 12, 11.9, 12, 12.1], fuel_t_per_day=[20, 20.4, 20.1, 19.7, 20, 20.3])
    workspace.add_imports("Tiny", [new_import(records)])
    app = open_page("predict", "Tiny")
    assert float(labelled(app.metric, "Fuel").value.split()[0]) == pytest.approx(20, abs=0.3)
    assert not app.error
    assert not app.warning


@pytest.mark.browser
def test_a_file_goes_in_and_a_workbook_comes_out(name, dashboard, page):
    page.goto(f"{dashboard}/predict")
    page.get_by_role("tab", name="Speed and consumption table").click()
    settle(page)
    with page.expect_download() as workbook:
        page.get_by_role("button", name="Download as xlsx").click()
    notes = openpyxl.load_workbook(io.BytesIO(workbook.value.path().read_bytes()))["Notes"]
    assert notes["A2"].value == name

    page.get_by_role("tab", name="From a file").click()
    page.locator("input[type=file]").set_input_files(
        {"name": "cases.csv", "mimeType": "text/csv", "buffer": CONDITIONS.encode()}
    )
    page.get_by_text("1 of 4 rows lie outside").wait_for()
    settle(page)
    with page.expect_download() as predictions:
        page.get_by_role("button", name="Download CSV").last.click()
    assert pd.read_csv(predictions.value.path())["extrapolated"].tolist() == [False, False, False, True]
