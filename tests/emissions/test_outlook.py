"""Projections against a ship whose every day is the same."""

import numpy as np
import pandas as pd
import pytest

from shipmon.emissions import outlook
from shipmon.emissions.amounts import Engines
from shipmon.emissions.bookkeeping import build_amounts
from shipmon.emissions.exposure import build_exposure
from shipmon.emissions.outlook import Fouling
from shipmon.vessel import Vessel
from shipmon.voyages.legs import Leg
from tests.support import carbon

TANKER = Vessel(name="A", type="tanker", dwt_t=50_000)


def ledger(last_day, first_day="2025-01-01"):
    time = pd.date_range(first_day, f"{last_day} 23:00", freq="h", tz="UTC")
    frame = pd.DataFrame(
        {"time": time, "hours": 1.0, "sog_kn": 12.0, "fuel_t_per_day": 24.0, "aux_fuel_t_per_day": 3.0}
    )
    return build_amounts(frame, Engines("hfo", "hfo", 180)).ledger()


def project(days, vessel, fouling, exponent):
    exposure = build_exposure(days, [(Leg(None, None, None, None), days)], vessel)
    return outlook.project(days, exposure, vessel, fouling, exponent)


def cii(main_t, speed_kn):
    return 1e6 * (main_t + 3) * 3.114 / (50_000 * 24 * speed_kn)


def test_an_unchanged_ship_keeps_its_cii_against_a_tighter_requirement():
    scenarios = project(ledger("2025-06-30"), TANKER, None, 3.0)
    assert list(scenarios) == ["as_now", "knot_less"]
    this, following = scenarios["as_now"].this_year, scenarios["as_now"].next_year
    assert (this.attained, following.attained) == pytest.approx((cii(24, 12),) * 2)
    assert following.required / this.required == pytest.approx(0.89 / 0.91)


def test_a_knot_less_acts_on_the_main_engine_and_only_on_the_days_to_come():
    slower = project(ledger("2025-06-30"), TANKER, None, 3.0)["knot_less"]
    main_t, left = 24 * (11 / 12) ** 3, 184 / 365
    assert slower.next_year.attained == pytest.approx(cii(main_t, 11))
    assert slower.this_year.attained == pytest.approx(cii(24 + left * (main_t - 24), 12 - left))
    assert slower.next_year_nm == pytest.approx(11 * 24 * 365)


def test_a_cleaning_takes_its_points_off_a_hull_that_goes_on_fouling():
    scenarios = project(ledger("2025-12-31"), TANKER, Fouling(10, 15, 8, removable_pct=12), 3.0)
    assert scenarios["as_now"].next_year.attained == pytest.approx(cii(24 * 119 / 110, 12), rel=1e-4)
    assert scenarios["cleaned"].next_year.attained == pytest.approx(cii(24 * 107 / 110, 12), rel=1e-4)
    assert scenarios["cleaned"].this_year.attained == pytest.approx(cii(24, 12))


def test_the_months_before_the_first_record_keep_their_weight_in_the_year():
    late, whole = (project(ledger("2025-09-30", first), TANKER, None, 3.0) for first in ("2025-08-01", "2025-01-01"))
    assert late["knot_less"].this_year.attained == pytest.approx(whole["knot_less"].this_year.attained)


def test_a_few_days_give_no_projection():
    assert project(ledger("2025-01-10"), TANKER, None, 3.0) == {}


def test_the_projections_interval_holds_the_years_end_as_often_as_it_says():
    rng, days = np.random.default_rng(0), np.arange("2024-07-01", "2026-01-01", dtype="datetime64[D]")
    held = []
    for _ in range(150):
        co2_t = np.repeat(rng.normal(90, 15, 60), 10)[: len(days)]  # a new speed every ten days
        steady = {
            "covered_h": 24,
            "sea_h": 24,
            "rated_nm": 288,
            "sea_nm": 288,
            "rated_co2_t": co2_t,
            "sea_co2_t": co2_t,
        }
        frame = pd.DataFrame(dict.fromkeys(carbon.SUMS, 0) | steady, days)
        known = frame[:"2025-06-30"]
        low, high = project(carbon.ledger(known.index, known.columns, known), TANKER, None, 3)[
            "as_now"
        ].this_year.interval
        held.append(low <= 1e6 * frame["rated_co2_t"]["2025":].mean() / (50_000 * 288) <= high)
    assert 0.89 <= np.mean(held) <= 0.99
