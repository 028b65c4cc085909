from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from shipmon.models import corrections
from shipmon.models.catalog import with_corrections
from shipmon.models.formula import FormulaModel
from shipmon.models.training import MAX_TRAINING_ROWS, training_rows
from shipmon.models.trial_curves import trial_power_kw
from tests.support.models import sailed


@pytest.fixture(scope="module")
def obeying_liu():
    """A ship whose power is exactly a cube plus Fujiwara plus Liu."""
    blocks, context = sailed(days=120)
    particulars = context.particulars
    newton = corrections.wind_newton(blocks, particulars)
    newton += corrections.wave_newton("liu", blocks, particulars, context.methods)
    weather_kw = corrections.added_power_kw(newton, blocks, particulars)
    return blocks.assign(power_kw=3 * blocks["stw_kn"] ** 3 + weather_kw), context, weather_kw


def test_the_right_formula_recovers_the_curve_and_the_power(obeying_liu):
    blocks, context, _ = obeying_liu
    fit = FormulaModel("liu").fit(blocks, context)
    assert fit.curve.power_kw(12, 10) == pytest.approx(3 * 12**3, rel=1e-3)
    assert fit.predict(blocks) == pytest.approx(blocks["power_kw"], rel=5e-3)


def test_seas_over_a_metre_have_no_say_in_the_curve(obeying_liu):
    blocks, context, _ = obeying_liu
    spoilt = blocks.assign(power_kw=blocks["power_kw"] * np.where(blocks["wave_height_m"] > 1, 2, 1))
    assert FormulaModel("liu").fit(spoilt, context).curve == FormulaModel("liu").fit(blocks, context).curve


def test_a_ship_that_never_saw_calm_seas_uses_its_calmest_and_says_so(obeying_liu):
    blocks, context, _ = obeying_liu
    curve = FormulaModel("liu").fit(blocks[blocks["wave_height_m"] > 1.5], context).curve
    assert "seas of up to 1." in curve.notes[0]


def test_trial_models_add_the_weather_to_the_trial_curve(obeying_liu):
    blocks, context, weather_kw = obeying_liu
    calm_kw = trial_power_kw(context.trial_curves, blocks["stw_kn"], blocks["draft_mean_m"])
    assert FormulaModel("liu", True).fit(blocks, context).predict(blocks) == pytest.approx(calm_kw + weather_kw)
    assert "sea-trial" in FormulaModel("liu", True).missing_requirement(blocks, replace(context, trial_curves=()))


def test_corrections_worked_out_beforehand_change_nothing(obeying_liu):
    blocks, context, _ = obeying_liu
    model = FormulaModel("kreitner")
    ready = with_corrections(blocks, [model], context)
    assert model.fit(ready, context).predict(ready) == pytest.approx(model.fit(blocks, context).predict(blocks))


def test_a_gale_from_astern_leaves_some_power(obeying_liu):
    blocks, context, _ = obeying_liu
    gale = pd.DataFrame({"stw_kn": [5.0], "wind_rel_speed_ms": [35.0], "wind_rel_angle_deg": [170.0]})
    assert 0 < FormulaModel("wind").fit(blocks, context).predict(gale)[0] < 3 * 5**3


@pytest.mark.parametrize("speed_step_kn", [0, 2], ids=["steady", "never twice the same speed"])
def test_training_rows_are_capped_and_keep_the_hours_and_the_mean(speed_step_kn):
    size = 3 * MAX_TRAINING_ROWS
    blocks = pd.DataFrame({"time": pd.date_range("2024", periods=size, freq="10min", tz="UTC", unit="us")})
    blocks = blocks.assign(hours=1 / 6, count=10, stw_kn=12 + speed_step_kn * (blocks.index % 2.0))
    rows = training_rows(blocks.assign(power_kw=np.linspace(4000, 6000, size)))
    assert len(rows) <= MAX_TRAINING_ROWS and rows["hours"].sum() == pytest.approx(size / 6)
    assert np.average(rows["power_kw"], weights=rows["hours"]) == pytest.approx(5000, rel=1e-3)
