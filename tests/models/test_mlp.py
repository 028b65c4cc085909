from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from shipmon.constants import MS_PER_KN
from shipmon.errors import NotEnoughData
from shipmon.models import mlp
from shipmon.models.metrics import mape_pct
from shipmon.workspace import codec
from tests.support.models import sailed


@pytest.fixture(scope="module")
def fitted():
    blocks, context = sailed(days=365)
    return mlp.MlpModel().fit(blocks[:-1000], context)


def test_the_features_are_those_of_table_2():
    seas = {"wave_height_m": 2.0, "wave_peak_period_s": 8.0, "wave_rel_angle_deg": 240.0}
    wind = {"wind_rel_speed_ms": 10.0, "wind_rel_angle_deg": 60.0}
    windy, still = mlp.features(pd.DataFrame([{**wind, **seas}, {}]).assign(stw_kn=12.0, draft_mean_m=9.0))
    assert windy == pytest.approx([12, 9, 50, 50 * 3**0.5, -16, 16 * 3**0.5])
    assert still == pytest.approx([12, 9, (12 * MS_PER_KN) ** 2, 0, 0, 0])


def test_it_has_the_papers_layers_and_predicts_unseen_weeks(fitted):
    unseen = sailed(days=365)[0][-1000:]
    assert [weight.shape for weight in fitted.weights] == [(6, 64), (64, 32), (32, 16), (16, 8), (8, 1)]
    assert mape_pct(unseen["power_kw"], fitted.predict(unseen)) < 4


def test_it_is_stored_as_arrays(fitted):
    blocks, _ = sailed(days=365)
    assert (codec.loads(codec.dumps(fitted)).predict(blocks) == fitted.predict(blocks)).all()


def test_the_seed_decides_the_fit(fitted):
    blocks, context = sailed(days=365)
    again, other = (mlp.MlpModel().fit(blocks[:-1000], replace(context, seed=seed)) for seed in (0, 1))
    assert (again.weights[0] == fitted.weights[0]).all() and not np.allclose(other.weights[0], fitted.weights[0])


def test_a_gap_in_the_wind_is_usual_weather_and_no_wind_is_still_air(fitted):
    still = pd.DataFrame({"stw_kn": [12.0], "draft_mean_m": [11.0]})
    assert fitted.predict(still.assign(wind_true_speed_ms=0.0)) == fitted.predict(still)
    assert fitted.predict(still.assign(wind_true_speed_ms=np.nan)) > 1.02 * fitted.predict(still)


def test_what_the_ship_never_recorded_has_no_effect():
    blocks, context = sailed(days=365)
    bare = blocks[["time", "hours", "stw_kn", "power_kw"]]
    fit = mlp.MlpModel().fit(bare, context)
    assert (fit.predict(blocks) == fit.predict(bare)).all()


@pytest.mark.parametrize(
    "sabotage",
    [
        {"ANNEALING": ((1e-9, 1), (1e-9, 1))},
        {"ANNEALING": ((1e-9, 1), (1e-3, 1)), "MAX_ANNEALINGS": 1, "FAILED_RATIO": 1e6},
    ],
    ids=["stuck far from the data", "still improving"],
)
def test_a_failed_fit_is_detected(monkeypatch, sabotage):
    for name, value in {"FIRST_STAGE": (1e-9, 1), **sabotage}.items():
        monkeypatch.setattr(mlp, name, value)
    with pytest.raises(NotEnoughData, match="did not converge"):
        mlp.MlpModel().fit(*sailed(days=120))
