import time
from dataclasses import dataclass, field
from datetime import date
from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest

from shipmon.errors import NotEnoughData, ShipmonError
from shipmon.history import Event
from shipmon.models.benchmark import fits
from shipmon.models.benchmark.fits import FoldTask, run_tasks
from shipmon.models.benchmark.held_out import cross_validate
from shipmon.models.benchmark.results import run_benchmark
from shipmon.models.benchmark.significance import bootstrap
from shipmon.models.folds import forward_splits
from shipmon.models.formula import FormulaModel
from shipmon.models.mlp import MlpModel
from shipmon.models.training import select_period
from shipmon.processes import standing_pool
from shipmon.views.benchmark import verdict
from tests.support.models import sailed


@dataclass
class Constant:
    """Predicts one power, and notes what it is shown."""

    id: str = "constant"
    label: str = "Constant"
    power_kw: float = 100.0
    fails_in_fit: int | None = None
    shown: list = field(default_factory=list)

    def missing_requirement(self, blocks, context):
        return None

    def fit(self, blocks, context):
        self.shown.append([blocks])
        if len(self.shown) == self.fails_in_fit:
            raise NotEnoughData("It cannot.")
        return self

    def predict(self, conditions):
        self.shown[-1].append(conditions)
        return np.full(len(conditions), self.power_kw)


def daily_blocks(days, **columns):
    noons = pd.date_range("2024-01-01 12:00", periods=days, freq="D", tz="UTC", unit="us")
    return pd.DataFrame({"time": noons, "hours": 24.0, "count": 1, "stw_kn": 12.0, "power_kw": 100.0, **columns})


@pytest.mark.parametrize("split", ["time", "random"])
def test_models_share_their_folds_and_never_see_what_they_predict(split):
    blocks, context = sailed(days=120)
    one, other = Constant("one"), Constant("other")
    cross_validate(blocks, [one, other], context, split)
    assert sorted(pd.concat(unseen["time"] for _, unseen in one.shown)) == list(blocks["time"])
    for (trained, unseen), (_, unseen_by_other) in zip(one.shown, other.shown, strict=True):
        assert unseen.equals(unseen_by_other) and not trained["time"].isin(unseen["time"]).any()
        assert not {"power_kw", "fuel_t_per_day", "shaft_rpm", "torque_knm"} & set(unseen)
        assert trained["time"].between(*unseen["time"].iloc[[0, -1]]).any() == (split == "random")


def test_forward_fits_see_only_the_past_and_predict_three_months_at_a_time():
    blocks, model = daily_blocks(500, power_kw=np.repeat([50.0, 100.0], [182, 318])), Constant()
    results = run_benchmark(blocks, [model], sailed(days=120)[1], "forward")
    assert [str(unseen["time"].iloc[0].date()) for _, unseen in model.shown] == [
        *("2024-07-01", "2024-10-01", "2025-01-01", "2025-04-01")
    ]
    for trained, unseen in model.shown:
        assert list(trained["time"]) == [noon for noon in blocks["time"] if noon < unseen["time"].iloc[0]]
    assert (results.scored_records, results.models["constant"].scores.mape_pct) == (318, 0)


def test_forward_halves_a_short_log_and_steps_over_a_lay_up():
    assert [(past.sum(), coming.sum()) for past, coming in forward_splits(daily_blocks(14)["time"])] == [(7, 7)]
    laid_up = daily_blocks(900).drop(range(274, 731))
    assert [coming.sum() for _, coming in forward_splits(laid_up["time"])] == [92, 90, 79]


def test_a_fit_that_falls_back_is_reported_with_its_share_of_the_folds():
    class FallsBack(Constant):
        caveats = property(lambda self: ("It fell back.",) * (len(self.shown) > 3))

    results = run_benchmark(daily_blocks(40), [FallsBack()], sailed(days=120)[1])
    assert results.caveat_lines == ["Constant, in 2 of 5 fits: It fell back."]


def test_a_model_that_fails_in_one_fold_is_skipped_whole():
    blocks, context = sailed(days=120)
    models = [Constant("good"), Constant("fails", fails_in_fit=3), Constant("blank", power_kw=np.nan)]
    results = run_benchmark(blocks, models, context)
    assert list(results.models) == ["good"]
    assert "part 3 of 5" in results.skipped["fails"] and "gave no power" in results.skipped["blank"]


def test_a_worker_process_gives_the_very_same_predictions():
    blocks, context = sailed(days=120)
    tasks = [FoldTask(MlpModel(), blocks[:600], blocks[600:], context)] * 2
    here, in_worker = run_tasks(tasks, 1, lambda *_: None)
    assert np.array_equal(here.predicted_kw, in_worker.predicted_kw) and len(here.predicted_kw) == len(blocks) - 600


def test_the_workers_that_were_started_early_are_the_ones_that_fit(monkeypatch):
    pools = []
    monkeypatch.setattr(fits, "standing_pool", lambda workers: pools.append(standing_pool(workers)) or pools[-1])
    fits.start_workers(1)
    run_tasks([FoldTask(Constant(), daily_blocks(5), daily_blocks(1), None)], 1, lambda *_: None)
    assert len(pools) == 2 and pools[0] is pools[1]


def test_tasks_are_run_here_if_no_worker_can_start(monkeypatch):
    broken = Mock(**{"submit.side_effect": OSError})
    monkeypatch.setattr(fits, "standing_pool", lambda _: broken)
    tasks = [FoldTask(Constant(power_kw=kw), daily_blocks(5), daily_blocks(1), None) for kw in (1.0, 2.0, 3.0)]
    results = run_tasks(tasks, 1, lambda *_: time.sleep(0.05))
    assert [each.predicted_kw[0] for each in results] == [1, 2, 3]


def test_scores_and_bins_are_weighted_by_hours():
    blocks = daily_blocks(40, hours=[24.0, 8.0] * 20, power_kw=[100.0, 200.0] * 20)
    blocks["wave_height_m"] = np.repeat([0.2, 1.2], 20)
    results = run_benchmark(blocks, [Constant()], sailed(days=120)[1])
    bins = results.binned["wave_height_m"]
    assert results.models["constant"].scores.mape_pct == pytest.approx(12.5)
    assert bins[["low", "high", "hours", "mape_pct"]].to_numpy().tolist() == [[0, 0.5, 320, 12.5], [1, 1.5, 320, 12.5]]
    assert bins["spread_pct"].tolist() == pytest.approx([50 * np.sqrt(3) / 4] * 2)
    assert "draft_mean_m" not in results.binned


def test_errors_that_cancel_within_a_day_do_not_count_by_day():
    blocks = daily_blocks(20, power_kw=[90.0, 110.0] * 10, hours=12.0)
    blocks["time"] = blocks["time"].iloc[np.arange(20) // 2].array
    result = run_benchmark(blocks, [Constant()], sailed(days=120)[1]).models["constant"]
    assert result.scores.mape_pct == pytest.approx(10.1, abs=0.01) and result.daily_mape_pct == 0


def test_the_share_outside_a_formulas_range():
    blocks, context = sailed(days=120)
    results = run_benchmark(blocks, [FormulaModel("stawave1"), FormulaModel("wind")], context)
    off_the_bow = blocks["wave_rel_angle_deg"].between(45, 315) & (blocks["wave_height_m"] > 0)
    assert results.models["stawave1"].outside_range_pct == pytest.approx(100 * off_the_bow.mean(), abs=0.5)
    assert results.models["wind"].outside_range_pct is None


@pytest.mark.parametrize(("true_gap", "least", "most"), [(0, 0, 0.12), (1.5, 0.9, 1)])
def test_a_gap_is_called_clear_only_when_it_is_real_though_errors_last_for_days(true_gap, least, most):
    clear = []
    for seed in range(100):
        rng = np.random.default_rng(seed)
        one, other = (6 + np.repeat(rng.normal(0, 1.5, 40), 5) + rng.normal(0, 0.2, 200) for _ in range(2))
        clear.append(bootstrap({"one": one + true_gap, "other": other}, np.ones(200)).gap("one", "other").clear)
    assert least <= np.mean(clear) <= most


def test_a_few_days_give_no_verdict_on_noise():
    blocks, context = sailed(days=120)
    results = run_benchmark(blocks[:60], [Constant("one"), Constant("other", power_kw=900)], context)
    assert results.noise is None and "too few days" in verdict(results)


def test_the_default_period_is_six_months_after_each_docking_or_cleaning():
    days = {"dry_dock": date(2024, 2, 10), "hull_cleaning": date(2025, 1, 1), "propeller_polish": date(2024, 10, 1)}
    used, period = select_period(daily_blocks(730), [Event(day, kind) for kind, day in days.items()])
    assert (period.rule, period.start, period.end) == ("after_cleaning", date(2024, 2, 10), date(2025, 6, 30))
    assert len(used) == 182 + 181


def test_noon_reports_widen_the_default_period_until_it_holds_enough():
    used, period = select_period(daily_blocks(900), [Event(date(2024, 3, 1), "dry_dock")])
    assert (period.rule, len(used), period.end) == ("widened", 365, date(2025, 2, 28))
    assert "(184 steady records" in period.description and "widened to 12 months" in period.description


@pytest.mark.parametrize(
    ("events", "words"),
    [
        ([], "No docking"),
        ([Event(date(2024, 12, 20), "dry_dock")], "too little"),
        ([Event(date(2020, 1, 1), "dry_dock")], "too little"),
    ],
)
def test_without_enough_clean_records_all_are_used_and_it_says_so(events, words):
    used, period = select_period(daily_blocks(365), events)
    assert len(used) == 365 and period.rule == "all" and words in period.description


def test_chosen_days_include_both_ends_and_override_the_rule():
    blocks, events = daily_blocks(365), [Event(date(2024, 1, 1), "dry_dock")]
    assert len(select_period(blocks, events, date(2024, 9, 1), date(2024, 9, 30))[0]) == 30
    with pytest.raises(ShipmonError, match="from 2024-01-01 to 2024-12-30"):
        select_period(blocks, events, date(2030, 1, 1))
