from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shipmon.formatting import amount_text, span_text
from shipmon.history import Event
from shipmon.hull import economics
from shipmon.hull.peers import FleetEvidence
from shipmon.hull.results import FuelUse, HullHistory, HullStatus, HullSummary, PowerLaw
from shipmon.hull.verdict import judge
from shipmon.periods import today
from shipmon.settings import Prices
from shipmon.stats.estimate import Estimate
from shipmon.vessel import Vessel
from shipmon.views.hull import headline
from shipmon.views.hull_tables import inspection_ranking

SHIP, AS_OF = Vessel(name="Ship", group="A", lpp_m=200), date(2025, 1, 1)
# One point of added power is 0.2 t a day at sea; a cleaning costs 30,000 and saves 60 a day for each point.
PRICES = Prices(cleaning_cost=20_000, off_hire_days=1, off_hire_cost_per_day=10_000, recovery_pct=80)


def hull(level, margin=2.0, rate=9.0, **more):
    added, rising = Estimate(level, level - margin, level + margin), Estimate(rate, rate - 2, rate + 2)
    return HullStatus(AS_OF, level, added.low, added.high, level / 3, added, rising, FuelUse(20, 0.75, 3.114), **more)


def verdict(current, prices=PRICES, vessel=SHIP, **more):
    return judge(HullSummary(current, "No records."), vessel, prices, 500, **more)


def law(power_kw, speed_kn=14):
    return PowerLaw(np.log(power_kw), np.log(speed_kn), None, 3, 0.6)


def test_a_fouled_hull_is_priced_and_cleaned():
    fouled = verdict(hull(11))
    advice = fouled.advice
    assert fouled.cost_per_day.value == pytest.approx(2.2 * 500 * 0.75)
    paybacks = advice.payback_low_days, advice.payback_days, advice.payback_high_days
    assert paybacks == pytest.approx([500 / 13, 500 / 11, 500 / 9])
    assert headline(fouled) == (
        "Needs 11 % (9 to 13) more power than when clean, about 2.2 t of fuel a day at sea; "
        "clean now: it pays back in 45 days."
    )


@pytest.mark.parametrize(("level", "margin"), [(3, 2), (5, 2), (8, 9)])
def test_the_probability_is_that_of_a_simulation(level, margin):
    random = np.random.default_rng(0)
    saved = random.normal(level, margin / 1.96, 50_000) * random.normal(0.8, 0.15, 50_000) * 75 * 120
    assert verdict(hull(level, margin)).advice.probability == pytest.approx(np.mean(saved > 30_000), abs=0.03)


def test_a_cleaning_is_planned_for_the_week_in_which_it_becomes_safe():
    when = verdict(hull(2.5, margin=1)).advice.when
    grown = [2.5 + 9 * ((when - AS_OF).days - earlier) / 365.25 for earlier in (7, 0)]
    assert [verdict(hull(level, margin=1)).advice.action for level in grown] == ["plan", "clean_now"]
    assert verdict(hull(11), replace(PRICES, payback_target_days=30)).advice.action == "plan"


@pytest.mark.parametrize("current", [hull(0.5), hull(-6), hull(2.5, margin=1, rate=1)])
def test_a_clean_or_slowly_fouling_hull_is_watched(current):
    assert (verdict(current).advice.action, verdict(current).current.uncertain) == ("watch", False)


@pytest.mark.parametrize(
    "current",
    [
        hull(7, margin=8),
        hull(11, uncertain=True),
        hull(11, rival_lower_pct=-11),
        hull(0, rival_higher_pct=11),
        hull(0, clean_known=False),
    ],
)
def test_a_diver_is_sent_where_the_records_cannot_settle_it(current):
    assert (verdict(current).advice.action, verdict(current).current.uncertain) == ("inspect", True)
    assert "No clear sign" not in headline(verdict(current))


def test_a_change_that_pays_by_itself_is_firm_whatever_else_is_open():
    for current in (hull(12, clean_known=False), hull(22, rival_lower_pct=-10)):
        assert (verdict(current).advice.action, verdict(current).current.uncertain) == ("clean_now", False)


def test_inspections_are_ranked_by_what_is_at_stake():
    inspected = HullHistory(date(2023, 1, 1), inspected_on=AS_OF - timedelta(20))
    hulls = {"Some": hull(7, 8), "Sure": hull(30), "Much": hull(15, 20), "Seen": hull(15, 20, history=inspected)}
    table = inspection_ranking(verdict(each, vessel=Vessel(name=name)) for name, each in hulls.items())
    assert [row[0] for row in table.rows] == ["Much", "Some"]


def test_sisters_are_compared_at_one_speed_and_only_with_their_like():
    own = hull(0, clean_known=False, baseline_law=law(1200), history=HullHistory(date(2023, 1, 1)))
    others = [
        (replace(SHIP, name="Faster"), law(1000 * (16 / 14) ** 3, 16)),
        (replace(SHIP, name="Same"), law(1000)),
        (replace(SHIP, name="Smaller", lpp_m=150), law(500)),
        (replace(SHIP, name="Simulated", simulated=True), law(500)),
        (replace(SHIP, name="Other group", group="B"), law(500)),
        (SHIP, law(500)),
    ]
    fleet = FleetEvidence.of((vessel, hull(0, after_docking=docked)) for vessel, docked in others)
    sisters = fleet.sisters(SHIP, own)
    assert (sisters.ships, sisters.ratio) == (2, pytest.approx(1.2))
    assert sisters.sd_pct > 5  # two sisters that happen to agree do not make the scatter vanish
    assert "Against 2 sisters just after docking, power is +20 %" in " ".join(
        verdict(own, fleet=fleet).advice.reasoning
    )


def test_recovery_moves_from_the_setting_to_the_fleets_cleanings():
    def learned(count):
        fleet = FleetEvidence.of([(SHIP, hull(0, recoveries_pct=(Estimate.normal(40, 10),) * count))])
        return verdict(hull(11), fleet=fleet).recovery_pct

    assert learned(0) == 80 > learned(1) > learned(30) == pytest.approx(40, abs=1.5)


def test_a_plan_changes_no_advice_and_prices_the_wait():
    alone, waiting = verdict(hull(11)), verdict(hull(11), events=[Event(today() + timedelta(100), "dry_dock")])
    assert (headline(waiting), waiting.advice.probability) == (headline(alone), alone.advice.probability)
    assert waiting.advice.waiting.cost.value == pytest.approx(100 * 11 * 60)
    assert "against 30,000 for a cleaning" in waiting.advice.reasoning[-1]


def test_ageing_is_costed_but_not_cleaned_away():
    aged = verdict(replace(hull(12, rate=0), removable_pct=Estimate(1, -1, 3)))
    assert (aged.cost_per_day.value, aged.advice.action) == (pytest.approx(900), "watch")


def test_a_ships_own_prices_win():
    assert economics.cleaning_cost(PRICES, Vessel(name="Ship", cleaning_cost=0, off_hire_cost_per_day=7)) == 7


def test_a_late_cleaning_and_a_lack_of_records_change_the_words():
    cleaned = verdict(hull(11, cleaned_on=date(2025, 1, 5)))
    assert (cleaned.advice.action, cleaned.cost_per_day) == ("watch", None)
    assert "5 Jan 2025" in headline(cleaned)
    assert headline(verdict(None)) == "No verdict. No records."


@given(
    st.floats(-30, 80), st.floats(0, 20), st.floats(-20, 40), st.sampled_from([0, 1, 600]), st.sampled_from([0, 3e4])
)
def test_any_hull_at_any_price_gets_consistent_advice(level, margin, rate, cost_per_t, cost):
    prices = Prices(cleaning_cost=cost, off_hire_days=0)
    judged = judge(HullSummary(hull(level, margin, rate)), SHIP, prices, cost_per_t)
    advice = judged.advice
    assert (advice.action == "plan") == (advice.when is not None and advice.when > AS_OF)
    assert 0 <= advice.probability <= 1
    if advice.action == "clean_now":
        assert judged.current.low >= 0 and advice.probability >= 2 / 3
        assert advice.payback_low_days <= advice.payback_days
    assert headline(judged).endswith(".")


def test_periods_include_both_ends_at_each_days_price():
    daily = pd.DataFrame({"date": pd.date_range("2024-12-30", periods=3, tz="UTC"), "cost_per_t": [1, 500, 750]})
    levels = daily.assign(clean_fuel_t=[10, 20, 40], clean_co2_t=[30, 60, 120], trend_pct=10, low=5, high=20)
    excess = economics.excess_in_period(economics.with_excess(levels), date(2024, 12, 31), AS_OF)
    assert (excess.cost, excess.co2_t.value) == (Estimate(4000, 2000, 8000), 18)


def test_rounding_follows_the_interval_and_never_hides_the_side_of_zero():
    assert span_text(Estimate(-4, -8.2, 0.3), signed=True) == "−4.0 % (−8.2 to +0.3)"
    assert amount_text(Estimate(802_057, 682_057, 922_057), "USD") == "800,000 USD (680,000 to 920,000)"
    assert amount_text(Estimate(37.2, 0, 4_321), "USD") == "0 USD (0 to 4,300)"
