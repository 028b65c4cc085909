"""The fit against planted truths."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from shipmon.errors import NotEnoughData
from shipmon.history import Event, TrialCurve
from shipmon.ingest.log import read_log
from shipmon.models.base import ModelContext
from shipmon.models.benchmark.results import run_benchmark
from shipmon.models.catalog import MODELS
from shipmon.models.hybrid import HybridModel, fit_hybrid, solver
from shipmon.models.hybrid import fit as fitting
from shipmon.models.hybrid.hull import days_of
from shipmon.models.hybrid.lagged_features import (
    DRAFT_DIP,
    PAST_WIND,
    USUAL_DIP,
    DraftGaugeDip,
    reads_as_log,
    with_history,
)
from shipmon.models.hybrid.noise import ResidualCovariance
from shipmon.models.metrics import mape_pct
from shipmon.quality.steady import find_steady
from shipmon.settings import MethodSettings
from shipmon.simulation import Cleaning, without
from shipmon.vessel import Vessel
from shipmon.workspace import codec
from tests.support.hybrid import at_set_power, explain, part_errors_pct, random_truths, sail

FOULING = {"days": 480, "fouling_pct_per_year": 9, "breakpoint_kn": 11.5}
CASE = pd.DataFrame({"stw_kn": [12.0], "draft_mean_m": 11.5})


@pytest.fixture(scope="module")
def voyage():
    return sail(seed=1, **FOULING)


@pytest.fixture(scope="module")
def fit(voyage):
    return fit_hybrid(*voyage[1:])


def width(table):
    return np.log(table["high_kw"] / table["low_kw"]).to_numpy()


def test_the_first_day_has_the_planted_curve(voyage, fit):
    grid = pd.DataFrame(
        [(v, t, 15.0) for v in (9.5, 11, 12.5, 14) for t in (6.9, 11.5)], columns=[*CASE, "water_temp_c"]
    )
    planted_kw = voyage[0].ship.calm_kw(grid["stw_kn"], grid["draft_mean_m"])
    assert fit.calm_kw(grid) * fit.level(days_of(voyage[1])[:1]) == pytest.approx(planted_kw, rel=0.035)


@pytest.mark.parametrize(
    "knobs",
    [
        FOULING,
        FOULING | {"interval_s": 86_400},
        FOULING | {"slow_from_day": 250},
        {"days": 480, "breakpoint_kn": 11.5, "slow_from_day": 250},
        {"days": 480, "shallow_from_day": 250},
        {"days": 200, "start": date(2023, 7, 1), "fields": without("wave")},
        FOULING | {"cleanings": (Cleaning(360),)},
        FOULING | {"cleanings": (Cleaning(360, logged=False),)},
        FOULING | random_truths(1),
    ],
    ids=["fouling", "noon", "foul, slow", "slow", "shallow", "into winter", "cleaned", "unlogged", "other physics"],
)
def test_the_level_takes_the_fouling_and_nothing_else(knobs):
    errors = part_errors_pct(**{"seed": 21} | knobs)
    assert abs(errors["level"]) < 2.5
    assert abs(errors["weather"]) < 2.5


@pytest.mark.parametrize("later_kw", [4500, 2500], ids=["one power", "a move to slow steaming"])
def test_a_ship_that_holds_its_power_keeps_its_slope_and_its_fouling(later_kw):
    blocks, context = at_set_power(7, later_kw)
    fit = HybridModel().fit(blocks, context)
    slow, fast = fit.predict(pd.DataFrame({"stw_kn": [11.0, 12.0], "draft_mean_m": 11.0}))
    first, last = fit.level(days_of(blocks)[[0, -1]])
    assert np.log(fast / slow) / np.log(12 / 11) == pytest.approx(3, abs=0.25)
    assert last / first == pytest.approx(1.18, abs=0.025)


def test_a_log_at_one_power_is_predicted_better_than_its_physics_alone_allows():
    blocks, context = at_set_power(7, 4500)
    fit, unseen = HybridModel().fit(blocks.iloc[:-1000], context), blocks.iloc[-1000:]
    assert mape_pct(unseen["power_kw"], fit.predict(unseen)) < 2.5  # the meter's own noise gives 1.6
    assert mape_pct(unseen["power_kw"], replace(fit, logged=None).predict(unseen)) > 2.5


@pytest.mark.parametrize(
    ("factor", "days", "bend"), [(1.06, 999, 0.006), (0.5, 50, 0.025)], ids=["a meter steps", "one shaft is missing"]
)
def test_an_unlogged_step_does_not_bend_the_other_terms(voyage, fit, factor, days, bend):
    _, blocks, context = voyage
    since = days_of(blocks) - days_of(blocks)[0] - 200
    power_kw = blocks["power_kw"] * np.where((since > 0) & (since < days), factor, 1)
    stepped = HybridModel().fit(blocks.assign(power_kw=power_kw), context)
    assert not stepped.fell_back
    assert np.log(stepped.calm_kw(blocks) / fit.calm_kw(blocks)).std() < bend


def test_a_short_log_at_two_engine_orders_is_predicted_near_them(voyage):
    rng, ordered_kw = np.random.default_rng(0), np.tile(np.repeat([4000.0, 7000.0], 24), 7)
    speed_kn = np.cbrt(ordered_kw / 3) + np.repeat(rng.normal(0, 0.4, 56), 6)  # a current that nobody logged
    log = hourly(stw_kn=speed_kn, power_kw=ordered_kw * rng.normal(1, 0.01, len(speed_kn)), hours=1.0)
    fit, unseen = HybridModel().fit(log.head(240), voyage[2]), log.tail(96)
    assert mape_pct(unseen["power_kw"], fit.predict(unseen)) < 3
    slow, fast = fit.predict(pd.DataFrame({"stw_kn": [10.7, 11.3]}))  # a planned speed keeps the physical slope
    assert np.log(fast / slow) / np.log(11.3 / 10.7) > 2


def test_an_inspection_changes_nothing(voyage, fit):
    _, blocks, context = voyage
    inspected = HybridModel().fit(blocks, replace(context, events=(Event(date(2023, 6, 1), "inspection"),)))
    assert np.array_equal(inspected.predict(blocks), fit.predict(blocks))


@pytest.mark.parametrize("name", ["noisy-speed-log", "noisy-draft-gauge"])
def test_noisy_sensors_leave_it_unbiased_and_as_good_as_the_bare_curve(name):
    path = Path(__file__).parent / "inputs" / f"{name}.csv.gz"
    steady = find_steady(read_log(path, path.name).records, Vessel(name="Aster"))
    context = ModelContext(steady.particulars, MethodSettings())
    fit = HybridModel().fit(steady.blocks, context)
    assert not fit.fell_back
    assert np.log(fit.calm_kw(steady.blocks) / steady.blocks["power_kw"]).mean() == pytest.approx(0, abs=0.01)
    results = run_benchmark(steady.blocks, [MODELS["calm"], MODELS["hybrid"]], context).models
    assert results["hybrid"].scores.mape_pct < results["calm"].scores.mape_pct + 1


def off_by(log_power, solution):
    shifted = solution.posterior.coefficients + log_power * (solution.posterior.names == "level")
    return replace(solution, posterior=replace(solution.posterior, coefficients=shifted))


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda solution: replace(solution, converged=False), "did not converge"),
        (lambda solution: off_by(np.log(0.7), solution), "too low on its own records"),
        (lambda solution: np.linalg.cholesky(-np.eye(2)), "could not be solved"),
    ],
)
def test_a_fit_that_fails_its_checks_falls_back_and_says_so(monkeypatch, voyage, spoil, said):
    def solve(sample, *, lasting):
        return spoil(solver.solve(sample)) if lasting else solver.solve(sample, lasting=False)

    monkeypatch.setattr(fitting, "solve", solve)
    blocks = voyage[1].head(1500)
    simpler = fit_hybrid(blocks, voyage[2])
    assert simpler.fell_back
    assert said in simpler.caveats[0]
    assert "do not rely" not in simpler.caveats[0]
    assert mape_pct(blocks["power_kw"], simpler.predict(blocks)) < 5
    assert np.isfinite(width(explain(simpler, CASE))).all()


def test_a_solver_out_of_steps_has_not_converged(monkeypatch, voyage):
    monkeypatch.setattr(solver, "_MOST_STEPS", 1)
    (caveat,) = HybridModel().fit(voyage[1].head(500), voyage[2]).caveats
    assert "also did not converge: do not rely on it" in caveat


def test_two_weeks_at_three_speeds_give_a_usable_curve_with_a_wider_interval(voyage, fit):
    ship, _, context = voyage
    rng, speed_kn = np.random.default_rng(0), np.repeat([10.0, 12.0, 14.0], 112)
    blocks = pd.DataFrame(
        {
            "time": pd.date_range("2024-01-01", periods=len(speed_kn), freq="h", tz="UTC"),
            "hours": 1.0,
            "stw_kn": speed_kn + rng.normal(0, 0.1, len(speed_kn)),
            "power_kw": ship.ship.calm_kw(speed_kn, 11.5) * rng.normal(1, 0.02, len(speed_kn)),
        }
    )
    short, between = fit_hybrid(blocks, context), pd.DataFrame({"stw_kn": [11.0, 13.0]})
    assert short.predict(between) == pytest.approx(ship.ship.calm_kw(between["stw_kn"], 11.5), rel=0.04)
    assert (width(explain(short, between)) > width(explain(fit, between))).all()


def test_one_speed_takes_its_slope_from_the_sea_trial(voyage):
    _, blocks, context = voyage
    blocks = blocks[["time", "hours"]].head(100).assign(stw_kn=12.0, power_kw=4000.0)
    trial = TrialCurve(11.5, (9.0, 18.0), (1000.0, 16_000.0))
    slow, fast = fit_hybrid(blocks, replace(context, trial_curves=(trial,))).predict(pd.DataFrame({"stw_kn": [12, 15]}))
    assert slow == pytest.approx(4000, rel=0.01)
    assert fast / slow == pytest.approx(1.25**4, rel=0.01)


@pytest.mark.parametrize("rows", [3, 6, 40])
@pytest.mark.parametrize("same_time", [False, True])
def test_a_handful_of_records_is_enough(voyage, rows, same_time):
    blocks = voyage[1].iloc[100 : 100 + rows]
    blocks = blocks.assign(time=blocks["time"].iloc[0]) if same_time else blocks
    table = explain(fit_hybrid(blocks, voyage[2]), blocks)
    assert mape_pct(blocks["power_kw"], table["predicted_power_kw"]) < 5
    assert ((width(table) > 0.1) & np.isfinite(width(table))).all()


def test_two_records_are_not(voyage):
    with pytest.raises(NotEnoughData, match="at least 3 steady records"):
        fit_hybrid(voyage[1].head(2), voyage[2])


def test_wild_readings_hardly_move_it(voyage, fit):
    _, blocks, context = voyage
    factor = np.random.default_rng(0).choice([1, 0.05, 0.3], len(blocks), p=[0.96, 0.02, 0.02])
    spoiled = HybridModel().fit(blocks.assign(power_kw=blocks["power_kw"] * factor), context)
    assert spoiled.predict(CASE) == pytest.approx(fit.predict(CASE), rel=0.02)


def test_weeks_with_a_dead_anemometer_do_not_move_the_level():
    _, blocks, context = sail(seed=5, days=300, fields=without("wave"))
    ends = days_of(blocks)[[0, -1]]
    blocks.loc[blocks.index[-1500:], blocks.filter(regex="wind|wave").columns] = np.nan
    whole, before = (HybridModel().fit(rows, context).level(ends) for rows in (blocks, blocks.iloc[:-1500]))
    assert whole[1] / whole[0] == pytest.approx(before[1] / before[0], abs=0.015)


def test_a_planted_cost_of_trim_is_recovered(voyage):
    _, blocks, context = voyage
    half_m = 0.5 * np.sin(np.arange(len(blocks)) / 30)
    mean_m = blocks["draft_mean_m"]
    trimmed = blocks.assign(
        draft_fore_m=mean_m - half_m, draft_aft_m=mean_m + half_m, power_kw=blocks["power_kw"] * np.exp(0.04 * half_m)
    )
    cases = pd.DataFrame(
        {"stw_kn": 12.0, "draft_mean_m": 11.5, "draft_fore_m": [11.9, 11.1], "draft_aft_m": [11.1, 11.9]}
    )
    by_the_head, by_the_stern = HybridModel().fit(trimmed, context).predict(cases)
    assert np.log(by_the_stern / by_the_head) == pytest.approx(0.032, abs=0.008)


def test_it_reads_nothing_that_gives_the_answer_away(voyage, fit):
    _, blocks, context = voyage
    blind = blocks.drop(columns=blocks.filter(regex="rpm|torque|fuel").columns)
    assert np.array_equal(
        HybridModel().fit(blind, context).predict(blind.drop(columns="power_kw")), fit.predict(blocks)
    )


def test_it_is_stored_without_loss(voyage, fit):
    blocks = voyage[1].head(50)
    pd.testing.assert_frame_equal(
        explain(codec.loads(codec.dumps(fit)), blocks, as_log=True), explain(fit, blocks, as_log=True)
    )
    assert explain(fit, blocks.head(0)).empty


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"stw_kn": 19.0}, "speed above"),
        ({"draft_mean_m": 14.0}, "draft above"),
        ({"wind_true_speed_ms": 35.0}, "wind above"),
        ({"wave_height_m": 14.0}, "wave height above"),
        ({"water_temp_c": -2.0}, "water temperature below"),
    ],
)
def test_the_flag_names_what_is_new(fit, change, reason):
    (found,) = explain(fit, CASE.assign(**change))["extrapolation_reason"]
    assert found.startswith(reason)
    assert ";" not in found


def test_its_own_records_are_seldom_flagged(voyage, fit):
    assert explain(fit, voyage[1])["extrapolated"].mean() < 0.02


def hourly(**fields):
    return pd.DataFrame(fields).assign(time=lambda rows: pd.date_range("2024", periods=len(rows), freq="h", tz="UTC"))


def test_the_sea_lags_the_wind_in_a_log_only():
    log = hourly(
        wind_true_speed_ms=[10.0] * 8 + [0.0] * 8, wind_true_rel_angle_deg=0.0, heading_deg=[0.0] * 12 + [180.0] * 4
    )
    head, _, stern = with_history(log, DraftGaugeDip.of(log))[list(PAST_WIND)].to_numpy().T
    assert head[[7, 11, 15]] == pytest.approx([100, 100 * np.exp(-0.5), 0], abs=1e-9)
    assert stern[15] == pytest.approx(100 / np.e)
    assert with_history(log.drop(columns="time"), DraftGaugeDip.of(log))[PAST_WIND[0]].tolist() == pytest.approx(
        [100] * 8 + [0] * 8
    )


def test_a_dip_of_the_draft_gauges_is_told_from_a_new_loading():
    log = hourly(draft_mean_m=[11.0] * 10 + [10.7, 10.4, 10.7] + [11.0] * 10 + [7.0] * 10, heading_deg=0.0)
    read = with_history(log, DraftGaugeDip.of(log))
    assert read["draft_mean_m"].to_numpy() == pytest.approx([11.0] * 23 + [7.0] * 10, abs=0.03)
    assert read[DRAFT_DIP].idxmax() == 11
    assert DraftGaugeDip.of(log.assign(draft_mean_m=np.linspace(11.0, 10.9, len(log)))).most_dip_m == 0


def test_a_planned_draft_gets_the_usual_dip_for_its_wind():
    gauges = DraftGaugeDip(0.8, np.array([3e-3, 2e-3, 1e-3]), 0.05)
    for draft_m in (np.full(30, 11.0), np.linspace(11.0, 10.8, 30)):
        plan = hourly(draft_mean_m=draft_m, heading_deg=0.0, wind_true_speed_ms=10.0, wind_true_rel_angle_deg=0.0)
        assert with_history(plan, gauges)[[DRAFT_DIP, USUAL_DIP]].to_numpy() == pytest.approx(
            np.tile([0, 0.3], (30, 1))
        )


@pytest.mark.parametrize("cost", [0.0, 0.3])
def test_the_dip_is_read_only_where_it_tells_of_the_power(voyage, cost):
    blocks = voyage[1].head(3000)
    dip_m = 0.4 * np.maximum(np.sin(np.arange(len(blocks)) / 7), 0) ** 4
    drafts = {name: blocks[name] - dip_m for name in blocks.filter(like="draft")}
    fit = HybridModel().fit(blocks.assign(**drafts, power_kw=blocks["power_kw"] * (1 + cost * dip_m)), voyage[2])
    assert (fit.gauges.most_dip_m > 0) == (cost > 0)


def test_a_log_is_told_from_a_plan(voyage):
    assert reads_as_log(voyage[1])
    assert not reads_as_log(voyage[1].drop(columns="time"))
    assert reads_as_log(voyage[1][["time", "stw_kn"]])
    plan = hourly(stw_kn=np.repeat([12.0, 13.0, 11.5], 24))
    assert not reads_as_log(plan)
    assert reads_as_log(plan.assign(power_kw=4000.0))


def test_the_banded_solve_is_the_inverse_of_the_covariance():
    rng = np.random.default_rng(0)
    days, columns = np.cumsum(rng.uniform(0.1, 2, 30)), rng.normal(size=(30, 2))
    hours, residual, weather = rng.uniform(1, 6, 30), rng.normal(0, 0.05, 30), rng.uniform(0.6, 1, 30)
    noise = ResidualCovariance.of(days, hours, residual, weather, lasting=True)
    dense = 0.25 * np.exp(-np.abs(days[:, None] - days) / 1.5) + np.diag(noise.white)
    assert noise.divide(columns) == pytest.approx(np.linalg.solve(dense * np.outer(noise.size, noise.size), columns))


def test_it_beats_the_network_and_the_formulas_on_the_real_ship(real_data):
    folder = real_data / "lpg-carrier"
    vessel = Vessel.from_toml((folder / "vessel.toml").read_bytes())
    steady = find_steady(read_log(folder / "hourly.csv", "hourly.csv").records, vessel)
    models = [MODELS[name] for name in ("wind", "stawave2", "liu", "mlp", "hybrid")]
    results = run_benchmark(steady.blocks, models, ModelContext(steady.particulars, MethodSettings())).models
    errors = {name: result.scores.mape_pct for name, result in results.items()}
    hybrid, network = errors.pop("hybrid"), errors.pop("mlp")
    assert hybrid < min(network, 0.87 * min(errors.values()), 5.25)
