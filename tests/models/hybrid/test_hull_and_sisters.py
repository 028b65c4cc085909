"""What a prediction takes from beyond the ship's own fit: the hull's verdict, and her sisters."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from shipmon.history import Event
from shipmon.hull.choices import BaselineChoice
from shipmon.models.hybrid import solver
from shipmon.periods import today
from shipmon.services import hull
from shipmon.services.predict import open_predictor, predict_file
from shipmon.simulation import Cleaning, Scenario, simulate, without
from shipmon.simulation.scenario import BULK_CARRIER
from tests.support.hybrid import random_truths, simulated_last_months
from tests.support.records import new_import

CASE = pd.DataFrame({"stw_kn": [12.0], "draft_mean_m": 11.5})
NOON = {"interval_s": 86_400, "fouling_pct_per_year": 15}


def store(workspace, name="Ship", group=None, **knobs):
    ship = simulate(Scenario(vessel=replace(BULK_CARRIER, name=name, group=group), **knobs))
    workspace.add_vessel(ship.vessel)
    workspace.add_imports(name, [new_import(ship.records)])
    return ship


def added_pct(table):
    return (100 * table["hull_kw"] / table["calm_kw"]).to_numpy()


def predict(workspace, state="today", rows=CASE):
    return open_predictor(workspace.ship("Ship")).predict(rows, state)[0]


def test_predictions_have_the_hull_of_the_verdict_through_its_dismissals_and_baselines(workspace):
    store(workspace, seed=22, days=420, fouling_pct_per_year=15, cleanings=(Cleaning(280, logged=False),))

    def agreed_pct():
        condition = hull.hull_verdict(workspace.ship("Ship")).condition
        now, clean = predict(workspace), predict(workspace, "clean")
        days = condition.daily.iloc[::30]
        dated = predict(workspace, "dated", pd.DataFrame({"time": days["date"], **CASE.iloc[0]}))
        assert added_pct(now) == pytest.approx(condition.current.added_power_pct)
        assert now["calm_kw"][0] == pytest.approx(clean["predicted_power_kw"][0])
        assert added_pct(dated) == pytest.approx(days["trend_pct"].to_numpy())
        return condition.current.added_power_pct

    seen = [agreed_pct()]
    (step,) = (e for e in hull.hull_condition(workspace.ship("Ship")).events if e.source == "detected")
    hull.remember_baseline(workspace, "Ship", BaselineChoice("period", date(2023, 7, 1), date(2023, 9, 1)))
    seen.append(agreed_pct())
    hull.dismiss_step(workspace, "Ship", step.date)
    seen.append(agreed_pct())
    assert np.abs(np.diff(seen)).min() > 0.3


def test_time_and_events_after_the_last_record(workspace):
    ship = store(workspace, seed=1, days=480, **NOON)
    last, before = ship.records["time"].max(), predict(workspace)
    assert before["predicted_power_kw"][0] == pytest.approx(1.2 * ship.ship.calm_kw(12, 11.5), rel=0.05)

    ahead = predict(
        workspace, "dated", pd.DataFrame({"time": last + pd.to_timedelta([0, 180, 730], "D"), **CASE.iloc[0]})
    )
    assert np.diff(added_pct(ahead))[0] == pytest.approx(7.4, abs=2.5)
    assert (np.diff(ahead["high_kw"] / ahead["low_kw"]) > 0).all()
    assert ahead["extrapolation_reason"].tolist() == ["", "", "over a year from the records"]

    workspace.add_events("Ship", [Event(today() + timedelta(days=30), "dry_dock"), Event(last.date(), "inspection")])
    pd.testing.assert_frame_equal(predict(workspace), before)

    workspace.add_events("Ship", [Event(last.date() + timedelta(days=10), "hull_cleaning")])
    assert added_pct(predict(workspace)) < 0.5 * added_pct(before)


def test_without_a_verdict_the_clean_hull_is_said_to_be_unknown(workspace):
    store(workspace, days=20)
    result = predict_file(workspace.ship("Ship"), b"stw_kn\n12\n", "cases.csv", hull="clean")
    assert result.rows["hull_kw"].tolist() == [0]
    assert "clean hull is not known" in result.warnings[0]


def test_a_fallback_is_said_by_the_command_and_the_page(monkeypatch, workspace, cli, open_page, tmp_path):
    store(workspace, days=20)
    monkeypatch.setattr(solver, "_MOST_STEPS", 1)
    (file := tmp_path / "cases.csv").write_text("stw_kn\n12\n")
    assert "a simpler form is used" in cli("predict", "Ship", file).err
    assert any("a simpler form is used" in warning.value for warning in open_page("predict", "Ship").warning)


def test_the_interval_holds_nine_in_ten_of_the_next_six_months():
    starts = [date(2023, month, 1) for month in (1, 4, 7, 10)]  # summer is covered more often than winter
    knobs = [{}, NOON, {"fields": without("power", "torque", "wave")}, NOON]
    ships = pd.DataFrame(
        simulated_last_months(days=365, start=start, **random_truths(start.month), **more)
        for start, more in zip(starts, knobs, strict=True)
    )
    assert ships[["dated", "today"]].mean().between(85, 95).all()


@pytest.mark.parametrize("alike", [True, False])
def test_sisters_inform_a_new_ship_only_where_her_own_records_bear_them_out(workspace, alike):
    steep = {"exponents": (4.0, 4.0), "draft_exponent": 0.15}
    ship = store(workspace, group="A", seed=3, days=14, passage_days=(3, 5), port_days=(0.5, 1), **steep)
    cases = pd.DataFrame([(v, t) for v in (9.5, 12.0, 14.0) for t in (6.9, 11.5)], columns=[*CASE])

    def error():
        return np.log(
            predict(workspace, rows=cases)["predicted_power_kw"] / ship.ship.calm_kw(*cases.to_numpy().T)
        ).std()

    alone = error()
    store(workspace, "Sister", "A", days=200, **steep | ({} if alike else {"exponents": (2, 2), "draft_exponent": 1}))
    predictor = open_predictor(workspace.ship("Ship"))
    assert any("Sister" in line for line in predictor.model_assumptions) == alike
    assert error() < 0.6 * alone if alike else error() == alone
