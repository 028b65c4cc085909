import json

import pytest

from shipmon.vessel import Vessel

KCS = "container --lpp 230 --beam 32.2 --draft 10.8 --cb 0.651 --cp 0.661 --lcb 111.596 --volume 52030 --speed 24"
HANDY = Vessel(name="Handy", type="bulk_carrier", dwt_t=35_000, design_speed_kn=15, mcr_kw=7500, lpp_m=172, beam_m=28)


@pytest.fixture
def estimate(cli):
    return lambda words: cli("estimate", *words.split())


def test_engine(estimate):
    found = estimate("engine --type container --teu 10000 --speed 23 --json").json()
    assert [found[key] for key in ("mcr_kw", "fuel_t_per_day", "co2_t_per_day")] == pytest.approx(
        [42_598, 153.7, 478.7], rel=0.002
    )
    ran = estimate("engine --type tanker --dwt 400000 --speed 14")
    assert ran.code == 0 and "± 1,656 kW" in ran.out and "877 to 320,899 t" in ran.err


def test_flags_override_a_stored_vessel(estimate, workspace):
    workspace.add_vessel(HANDY)
    assert estimate("engine --vessel Handy --json").json()["mcr_kw"] == pytest.approx(6996, rel=0.002)
    found = estimate("bulk --vessel Handy --lpp 187 --beam 29 --cwl 0.85 --json").json()
    assert found["mean_newton"] == pytest.approx(121_100, rel=0.005)
    assert found["route_index_newton"] == pytest.approx(82_400, abs=50)
    assert (found["best_waterplane_coefficient"], found["warnings"]) == (0.9, [])


def test_container_is_set_beside_the_formulas_and_for_kcs_the_tank_test(estimate):
    found = estimate(f"{KCS} --json").json()
    assert next(row for row in found["curves"] if row["omega_rad_s"] == 0.5)["martic"] == pytest.approx(
        10.137, abs=0.001
    )
    assert set(found["formulas_newton"]) == {"stawave2", "liu", "mittendorf"}
    assert len(found["tank_test"]) == 5
    assert "RMS error is 0.75" in estimate(KCS).out
    slow = estimate(f"{KCS} --speed 12 --json").json()
    assert slow["tank_test"] is None and "17.3 to 24 kn" in slow["warnings"][0]


def test_submarine_defaults_to_equations_19_and_22(estimate):
    hull = "submarine --length 21 --diameter 2.6 --speed-ms 0.4 --json"
    ahead, sideways = estimate(hull).json(), estimate(f"{hull} --direction sideways").json()
    assert (ahead["equation"], sideways["equation"]) == (19, 22)
    assert [row["equation"] for row in ahead["equations"] + sideways["equations"]] == list(range(17, 23))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("engine --type container --dwt 50000 --speed 20", "--teu"),
        ("engine --type tanker --dwt 50000", "--speed"),
        ("engine --dwt 50000 --speed 14", "--type"),
        ("engine --type tanker --dwt -5 --speed 14", "dwt_t is -5"),
        ("engine --type tanker --dwt 50000 --speed nan", "Speed must be"),
        ("bulk --speed 14", "--lpp"),
        ("bulk --lpp 187 --beam 29 --speed 14 --wave-height -1", "Wave height must be"),
        ("submarine --length 21 --diameter 2.6 --speed-ms 1 --equation 19 --direction sideways", "motion ahead"),
    ],
)
def test_a_mistake_gets_one_message(estimate, words, message):
    ran = estimate(words)
    assert (ran.code, ran.out) == (2, "")
    assert message in ran.err


def _answers(app):
    return " ".join(text.value for text in app.markdown if text.value.startswith("####")).replace("\\", "")


def test_the_page_shows_the_papers_examples_in_an_empty_workspace(open_page):
    app = open_page("design_estimates")
    assert len(app.tabs) == 4 and not app.error and not app.warning
    assert "7,000 kW" in _answers(app) and "waves) is 82.4 kN" in _answers(app)
    assert any("Tank test" in chart.proto.spec for chart in app.get("plotly_chart"))


def test_the_page_starts_from_the_chosen_vessel_and_plots_the_fleet(workspace, open_page):
    workspace.add_vessel(HANDY)
    app = open_page("design_estimates", "Handy")
    traces = json.loads(app.get("plotly_chart")[0].proto.spec)["data"]
    assert next(trace for trace in traces if trace["name"] == "Fleet")["text"] == ["Handy"]
    length = app.tabs[2].number_input[0]
    assert length.value == 172
    length.set_value(250.0).run()
    assert "132 to 210 m" in app.tabs[2].warning[0].value
    app.tabs[2].number_input[0].set_value(20.0).run()
    assert app.tabs[2].error and "bare hull takes" in _answers(app)
