import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn import metrics

from shipmon.models.folds import random_folds, splits, time_folds
from shipmon.models.metrics import score


def test_scores_match_scikit_learn_with_weights():
    rng = np.random.default_rng(0)
    measured, hours = rng.uniform(2e3, 9e3, 200), rng.uniform(0.1, 24, 200)
    predicted = measured * rng.normal(1.05, 0.1, 200)
    scores, arguments = (
        score(measured, predicted, hours),
        {"y_true": measured, "y_pred": predicted, "sample_weight": hours},
    )
    assert scores.mape_pct == pytest.approx(100 * metrics.mean_absolute_percentage_error(**arguments))
    assert scores.mae_kw == pytest.approx(metrics.mean_absolute_error(**arguments))
    assert scores.r2 == pytest.approx(metrics.r2_score(**arguments))


def test_too_little_power_is_a_negative_bias_and_constant_power_has_no_r2():
    scores = score(np.array([100.0, 100.0]), np.array([50.0, 100.0]))
    assert (scores.mbe_kw, scores.mape_pct, scores.r2) == (-25, 25, None)


@given(st.lists(st.floats(0.01, 24), min_size=1, max_size=200))
def test_time_folds_are_contiguous_and_of_about_equal_hours(hours):
    folds = time_folds(np.array(hours))
    assert folds[0] == 0 and set(np.diff(folds)) <= {0, 1} and folds[-1] < 5
    assert np.bincount(folds, hours).max() <= sum(hours) / 5 + max(hours) + 1e-9


def test_shuffled_folds_follow_their_seed_and_hold_every_row_out_once():
    folds = random_folds(103, seed=1)
    assert (folds == random_folds(103, seed=1)).all() and (folds != random_folds(103, seed=2)).any()
    assert (sum(test.astype(int) for _, test in splits(folds)) == 1).all()
    assert np.ptp(np.bincount(folds)) == 1
