from dataclasses import replace
from datetime import date, timedelta

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shipmon.formatting import span_text
from shipmon.hull import economics
from shipmon.hull.results import FuelUse, HullStatus
from shipmon.settings import Prices
from shipmon.stats.estimate import Estimate
from shipmon.vessel import Vessel

SHIP, TODAY = Vessel(name="Ship"), date(2025, 1, 1)
# One point of added power is 0.2 t a day at sea; a cleaning costs 30,000 and saves 60 a day for each point.
PRICES = Prices(fuel_per_t=500, cleaning_cost=20_000, off_hire_days=1, off_hire_cost_per_day=10_000, recovery_pct=80)


def hull(level, margin=2.0, rate=9.0, **more):
    added, rising = Estimate(level, level - margin, level + margin), Estimate(rate, rate - 2, rate + 2)
    return HullStatus(TODAY, level, added.low, added.high, level / 3, added, rising, FuelUse(20, 0.75, 3.114), **more)


def test_a_fouled_hull_is_priced_and_cleaned():
    current = hull(11)
    excess, advice = economics.excess_per_sea_day(current, PRICES), economics.advise(current, PRICES, SHIP)
    assert (excess.fuel_t.value, excess.co2_t.value, excess.cost.high) == pytest.approx((2.2, 6.8508, 1300))
    assert (advice.payback_low_days, advice.payback_days, advice.payback_high_days) == pytest.approx(
        [500 / 13, 500 / 11, 500 / 9]
    )
    assert economics.headline(current, advice) == (
        "Needs 11 % (9 to 13) more power than when clean, about 2.2 t of fuel a day at sea; "
        "clean now: it pays back in 45 days."
    )


def test_a_cleaning_is_planned_for_the_day_it_meets_the_target():
    advice = economics.advise(hull(2.5, margin=1), PRICES, SHIP)
    assert (advice.action, advice.when) == ("plan", TODAY + timedelta(68))  # (500/120 − 2.5)/9 years


@pytest.mark.parametrize("current", [hull(0.5), hull(-6), hull(2.5, margin=1, rate=1), hull(6, margin=5.5, rate=0)])
def test_a_clean_slow_or_doubtful_hull_is_watched(current):
    assert economics.advise(current, PRICES, SHIP).action == "watch"


def test_the_payback_target_is_the_users():
    assert economics.advise(hull(11), replace(PRICES, payback_target_days=30), SHIP).action == "plan"


def test_ageing_is_costed_but_not_cleaned_away():
    aged = replace(hull(12, rate=0), removable_pct=Estimate(1, -1, 3))
    assert economics.excess_per_sea_day(aged, PRICES).cost.value == pytest.approx(1200)
    assert economics.advise(aged, PRICES, SHIP).action == "watch"


def test_a_ships_own_prices_win():
    assert economics.cleaning_cost(PRICES, Vessel(name="Ship", cleaning_cost=0, off_hire_cost_per_day=7)) == 7


def test_doubt_and_a_late_cleaning_change_the_words():
    unsure, cleaned = hull(11, uncertain=True), hull(11, cleaned_on=date(2025, 1, 5))
    assert "inspect, then clean" in economics.headline(unsure, economics.advise(unsure, PRICES, SHIP))
    advice = economics.advise(cleaned, PRICES, SHIP)
    assert advice.action == "watch"
    assert "5 Jan 2025" in economics.headline(cleaned, advice)
    assert economics.headline(None, economics.advise(None, PRICES, SHIP, "No records.")) == "No verdict. No records."


@given(
    st.floats(-30, 80), st.floats(0, 20), st.floats(-20, 40), st.sampled_from([0, 1, 600]), st.sampled_from([0, 3e4])
)
def test_any_hull_at_any_price_gets_consistent_advice(level, margin, rate, fuel_price, cost):
    current, prices = hull(level, margin, rate), Prices(fuel_per_t=fuel_price, cleaning_cost=cost, off_hire_days=0)
    advice = economics.advise(current, prices, SHIP)
    assert (advice.action == "plan") == (advice.when is not None and advice.when > TODAY)
    if advice.action == "clean_now":
        assert current.low > 0
        assert advice.payback_low_days <= advice.payback_days <= advice.payback_high_days
    assert economics.headline(current, advice).endswith(".")


def test_periods_include_both_ends():
    fuel_t = pd.Series([1.0, 2.0, 4.0])
    daily = pd.DataFrame({"date": pd.date_range("2024-12-30", periods=3, tz="UTC")}).assign(
        excess_fuel_t=fuel_t, excess_fuel_low_t=fuel_t / 2, excess_fuel_high_t=fuel_t * 2, excess_co2_t=fuel_t * 3
    )
    excess = economics.excess_in_period(daily, 500, date(2024, 12, 31), TODAY)
    assert (excess.cost, excess.co2_t.value) == (Estimate(3000, 1500, 6000), 18)
    assert economics.excess_in_period(pd.DataFrame(), 500).fuel_t.value == 0


def test_rounding_never_hides_the_side_of_zero():
    assert span_text(Estimate(-4, -8.2, 0.3), signed=True) == "−4.0 % (−8.2 to +0.3)"
