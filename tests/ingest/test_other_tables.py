"""Conditions and sea-trial curves."""

import numpy as np
import pytest

from shipmon.errors import ShipmonError
from shipmon.history import TrialCurve
from shipmon.ingest.conditions import read_conditions
from shipmon.ingest.trials import read_trial_curves, trial_conditions

CURVES = [TrialCurve(7.5, (10, 12), (2000, 3500)), TrialCurve(11, (10, 12), (2500, 4500))]


def test_conditions_keep_their_rows_their_order_and_their_text():
    found = read_conditions(b"case;stw_kn;Hs (m);TWS (kn)\nb;14,0;;0\n\n007;12,5;2;10\n007;12,5;2;10\n", "c.csv")
    assert found.rows.to_numpy().tolist()[:2] == [["b", "14,0", "", "0"], ["007", "12,5", "2", "10"]]
    assert list(found.frame) == ["stw_kn", "wind_true_speed_ms", "wave_height_m"]
    np.testing.assert_allclose(found.frame, [[14, 0, np.nan], [12.5, 5.144, 2], [12.5, 5.144, 2]], rtol=1e-3)


def test_conditions_may_have_a_time():
    frame = read_conditions(b"time,stw_kn\n2025-02-01,12\n2025-01-01,13\n", "c.csv").frame
    assert list(frame["time"].dt.month) == [2, 1]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("12,-2", "Line 3 has -2 in 'wave_height_m'"),
        ("-5,1", "Line 3 has -5 in 'stw_kn'"),
        ("fast,1", "Line 3 has 'fast' in 'stw_kn'"),
        ("12,-999", "Line 3 has -999 in 'wave_height_m'"),
        ("12,1,5", "Line 3 cannot be read"),
    ],
)
def test_an_impossible_condition_is_named(row, words):
    with pytest.raises(ShipmonError, match=f"c.csv: {words}"):
        read_conditions(f"stw_kn,wave_height_m\n12,1\n{row}\n".encode(), "c.csv")


@pytest.mark.parametrize(
    "text",
    [
        "draft_m,speed_kn,power_kw\n11,12,4500\n7.5,10,2000\n7.5,12,3400\n7.5,12,3600\n11,10,2500\n",
        "Sea trial\n\nDraught (m);Speed (kts);Shaft power (MW)\n7,5;10;2\n;12;3,5\n11;10;2,5\n;12;4,5\n",
        "Speed,Power at T=7.5 m,Power at T=11 m\n10,2000,2500\n12,3500,4500\n",
        "Condition,Speed,Power\nBallast,10,2000\nBallast,12,3500\nLaden,10,2500\nLaden,12,4500\n",
        "BALLAST_SPEED,BALLAST_POWER,LADEN_SPEED,LADEN_POWER\n10,2000,10,2500\n12,3500,12,4500\n",
        "Speed (kn),Ballast (kW),Laden (kW)\n10,2000,2500\n12,3500,4500\n",
        "Ballast,,Laden,\nSpeed,Power,Speed,Power\n10,2000,10,2500\n12,3500,12,4500\n",
    ],
)
def test_trial_curves_in_every_form(text):
    assert read_trial_curves(text.encode(), "t.csv", {"Ballast": 7.5, "laden": 11}) == CURVES


def test_the_real_trial_curves_need_their_drafts(real_data):
    content = (real_data / "iso19030-sample" / "trial-curves.csv").read_bytes()
    assert trial_conditions(content, "t.csv") == ["ballast", "scantling"]
    with pytest.raises(ShipmonError, match="no draft for: scantling"):
        read_trial_curves(content, "t.csv", {"ballast": 8})
    assert [len(each.speed_kn) for each in read_trial_curves(content, "t.csv", {"ballast": 8, "scantling": 18})] == [
        13,
        13,
    ]
