"""`shipmon analyze` and the fitted models, on ships that have much and ships that have little."""

import numpy as np
import pytest

from shipmon.errors import NotEnoughData
from shipmon.models.catalog import MODELS
from shipmon.services import benchmark as service
from shipmon.services.models import fitted_model
from shipmon.simulation import Cleaning, Scenario, simulate, without
from shipmon.vessel import Vessel
from tests.support.models import store

QUICK = ("--model", "calm", "--model", "wind", "--model", "liu")


@pytest.fixture(scope="module")
def simulated():
    return simulate(Scenario(days=400, breakpoint_kn=11.5, cleanings=(Cleaning(100, "dry_dock"),)))


@pytest.fixture
def name(workspace, simulated):
    return store(workspace, simulated.vessel, simulated.records)


def test_every_model_is_scored_on_the_same_records_or_says_what_it_lacks(cli, workspace, simulated, name):
    workspace.set_trial_curves(name, simulated.trial_curves)
    found = cli("analyze", name, "--json").json()
    models, mape_pct = found["models"], {key: model["mape_pct"] for key, model in found["models"].items()}
    assert sorted([*models, *found["skipped"]]) == sorted(MODELS)
    assert {"calm", "wind", "kreitner", "stawave1", "stawave2", "liu", "mittendorf", "mlp", "hybrid"} <= set(models)
    assert all({"mape_pct", "mae_kw", "mbe_kw", "r2"} <= set(model) for model in models.values())
    assert {model["records"] for model in models.values()} == {found["records"]["steady"]}
    assert found["records"]["total"] == len(simulated.records) and found["simulated"] is True
    assert found["calm_water"]["breakpoints_kn"] == pytest.approx([11.5], abs=0.5)
    assert mape_pct["mlp"] < mape_pct["wind"] < mape_pct["calm"] and models["calm"]["gap_to_best"]["clear"]
    assert models["trial+wind"]["mbe_kw"] < models["wind"]["mbe_kw"]  # trials miss the flat low end of the curve
    assert any("frontal area" in line for line in found["assumptions"])
    text = cli("analyze", name).out
    assert "Most accurate" in text and "The exponent changes at 11." in text and "Assumptions" in text


def test_the_period_follows_events_and_dates(cli, workspace, simulated, name):
    workspace.add_events(name, simulated.events)
    default = cli("analyze", name, *QUICK, "--json").json()
    assert default["period"]["rule"] == "after_cleaning" and default["period"]["start"] >= str(simulated.events[0].date)
    assert default["models"]["calm"]["records"] < 0.55 * default["records"]["steady"]
    chosen = cli("analyze", name, *QUICK, "--from", "2023-02-01", "--to", "2023-02-28", "--json").json()
    assert chosen["records"]["total"] == 28 * 24 and list(chosen["models"]) == ["calm", "wind", "liu"]
    forward = cli("analyze", name, *QUICK, "--split", "forward", "--json").json()
    assert forward["period"]["rule"] == "all" and forward["records"]["used"] == default["records"]["steady"]
    assert forward["calm_water"]["period"] == default["period"] and "its own period" in str(forward["assumptions"])
    assert forward["models"]["calm"]["records"] / forward["records"]["used"] == pytest.approx(0.56, abs=0.06)


def test_a_second_run_fits_nothing_until_an_input_changes(monkeypatch, cli, workspace, simulated, name):
    first = cli("analyze", name, *QUICK, "--json").json()
    monkeypatch.setattr(service, "run_benchmark", lambda *_, **__: pytest.fail("fitted again"))
    assert cli("analyze", name, *QUICK, "--json").json() == first
    workspace.add_events(name, simulated.events)
    with pytest.raises(pytest.fail.Exception):
        cli("analyze", name, *QUICK)


def test_a_vessel_with_only_a_name_gets_the_learned_models(cli, workspace, simulated):
    found = cli("analyze", store(workspace, Vessel(name="Nameless"), simulated.records[:1500]), "--json").json()
    assert set(found["models"]) == {"calm", "mlp", "hybrid"} and "size" in found["skipped"]["liu"]


@pytest.mark.parametrize(
    ("knobs", "skipped", "assumed"),
    [
        ({"fields": without("wind", "wave")}, {"wind", "liu"}, "No wind"),
        ({"fields": without("wind")}, {"wind"}, "No wind"),
        ({"fields": without("draft")}, set(), "No draft"),
        ({"fields": without("power", "torque", "wave")}, set(), "from fuel"),
        ({"interval_s": 86_400}, set(), "hours"),
        ({"interval_s": 60, "days": 12}, set(), "ten-minute"),
    ],
    ids=["no weather", "no wind", "no draft", "fuel only", "noon reports", "fast log"],
)
def test_ships_that_lack_something(cli, workspace, knobs, skipped, assumed):
    ship = simulate(Scenario(**{"days": 150} | knobs))
    found = cli("analyze", store(workspace, ship.vessel, ship.records), *QUICK, "--json").json()
    assert set(found["skipped"]) == skipped and any(assumed in line for line in found["assumptions"])
    assert all(0 < model["mape_pct"] < 25 for model in found["models"].values())


def test_each_kind_of_model_says_what_it_made_of_missing_wind(cli, workspace, simulated):
    records = simulated.records[:700].copy()
    records.loc[100:300, ["wind_rel_speed_ms", "wind_rel_angle_deg"]] = np.nan
    name = store(workspace, simulated.vessel, records)
    for model, said, untrue in [("wind", "as calm", "usual weather"), ("hybrid", "usual weather", "formulas take")]:
        assumed = " ".join(
            service.benchmark(workspace.ship(name), service.BenchmarkSetup(model_ids=(model,))).assumptions
        )
        assert said in assumed and untrue not in assumed


@pytest.mark.parametrize(("rows", "runs"), [(1, False), (3, False), (7, True)])
def test_a_handful_of_reports(cli, workspace, rows, runs):
    ship = simulate(Scenario(days=60, interval_s=86_400))
    name = store(workspace, ship.vessel, ship.records[ship.truth["stw_kn"] > 9][2 : 2 + rows])
    found = cli("analyze", name, "--json").json()
    assert ("calm" in found["models"]) == runs and "at least 30" in found["skipped"]["mlp"]
    assert found["calm_water"]["breakpoints_kn"] == [] and "rough" in cli("analyze", name).out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--model", "holtrop"), "'holtrop' is not a model"),
        (("--seed", "-1"), "seed must be"),
        (("--split", "voyage"), "invalid choice"),
        (("--from", "2031-01-01"), "No steady record falls"),
        (("--from", "2023-06-01", "--to", "2023-05-01"), "before it starts"),
    ],
)
def test_mistakes_get_a_plain_message(cli, name, words, message):
    ran = cli("analyze", name, *words)
    assert (ran.code, ran.out) == (2, "") and message in ran.err


def test_a_ship_that_never_left_port_is_told_why(cli, workspace, simulated):
    ran = cli("analyze", store(workspace, simulated.vessel, simulated.records[:100].assign(stw_kn=0.0, sog_kn=0.0)))
    assert ran.code == 2 and "in port" in ran.err


def test_a_fitted_model_is_stored_and_a_missing_one_explained(workspace, simulated, name):
    conditions = simulated.records[["stw_kn"]][:1].assign(stw_kn=13.0, draft_mean_m=11.0)
    first, stored = (fitted_model(workspace.ship(name), "liu").predict(conditions) for _ in range(2))
    assert np.array_equal(first, stored) and first[0] == pytest.approx(simulated.ship.calm_kw(13, 11), rel=0.05)
    with pytest.raises(NotEnoughData, match="no sea-trial curves"):
        fitted_model(workspace.ship(name), "trial+liu")


def test_the_real_gas_carrier(cli, real_data):
    assert cli("vessel", "add", real_data / "lpg-carrier" / "vessel.toml").code == 0
    assert cli("import", "LPG carrier", real_data / "lpg-carrier" / "hourly.csv").code == 0
    found = cli("analyze", "LPG carrier", *QUICK, "--model", "mittendorf", "--model", "mlp", "--json").json()
    mape_pct = {key: model["mape_pct"] for key, model in found["models"].items()}
    assert found["records"]["steady"] >= 6500
    assert mape_pct["wind"] < mape_pct["calm"] and mape_pct["mittendorf"] <= 8 and mape_pct["mlp"] <= 6.8
    for assumed in ("kn", "from fuel", "sea is estimated from the wind"):
        assert any(assumed in line for line in found["assumptions"])
