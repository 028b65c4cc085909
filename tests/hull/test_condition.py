"""Simulated ships with planted truths, through the whole pipeline."""

from dataclasses import replace
from datetime import timedelta

import pytest

from shipmon.history import Event
from shipmon.hull import economics
from shipmon.hull.choices import BaselineChoice, UnusableBaseline
from shipmon.hull.results import POWER_PARTS
from shipmon.physics.propulsion import fuel_from_power_t_per_day
from shipmon.services import hull
from shipmon.services.importing import import_files
from shipmon.settings import HullSettings
from shipmon.simulation import Cleaning, Fault, Scenario, without
from shipmon.simulation.scenario import NOON_S
from shipmon.vessel import Vessel
from shipmon.workspace.store import WorkspaceStore
from tests.support.hull import add_simulated, true_level_pct

NAME = "Test ship"
FOULING = Scenario(seed=1, fouling_pct_per_year=9, breakpoint_kn=11.5)
DOCKED = replace(FOULING, initial_fouling_pct=10, cleanings=(Cleaning(90, "dry_dock"),), idle=((400, 20),))


def assess(workspace, scenario):
    simulated = add_simulated(workspace, scenario)
    return hull.hull_condition(workspace.ship(NAME)), simulated


@pytest.fixture(scope="module")
def docked(tmp_path_factory):
    workspace = WorkspaceStore(tmp_path_factory.mktemp("docked"))
    condition, simulated = assess(workspace, DOCKED)
    return workspace, condition, simulated


def test_level_rate_and_the_effect_of_a_docking(docked):
    _, condition, simulated = docked
    current, truth = condition.current, true_level_pct(simulated)
    assert current.added_power_pct == pytest.approx(truth, abs=2)
    assert current.low < truth < current.high < current.low + 8
    assert current.speed_loss_pct == pytest.approx(100 * (1 - (1 + truth / 100) ** (-1 / 2.7)), abs=1)
    assert condition.intervals[-1].added_power_pct_per_year == pytest.approx(9, abs=2)
    [docking] = condition.events
    assert docking.effect_pct.value == pytest.approx(-12, abs=2.5)
    assert 0 <= (condition.baseline.start - docking.date).days <= 3
    assert condition.outlook["trend_pct"].iloc[-1] == pytest.approx(truth + 4.5, abs=2.5)


def test_a_spell_at_anchor_is_told_from_a_gap(docked):
    dock, anchor = docked[1].idle_spells
    assert (dock.recorded, anchor.recorded) == (False, True)
    assert anchor.start <= DOCKED.date_of(400) and anchor.end >= DOCKED.date_of(420)


def test_excess_fuel_is_the_planted_hulls(docked):
    _, condition, simulated = docked
    planted_t = fuel_from_power_t_per_day(simulated.truth["hull_kw"].sum() / 24, simulated.vessel.sfoc_g_per_kwh, 40.2)
    assert economics.excess_in_period(condition.daily).fuel_t.value == pytest.approx(planted_t, rel=0.15)
    assert condition.current.fuel.sea_share == pytest.approx((simulated.truth["stw_kn"][-8760:] > 5).mean(), abs=0.03)


def test_the_parts_add_up_and_passages_hold_the_miles(docked):
    _, condition, simulated = docked
    for table in (condition.months, condition.passages.dropna()):
        assert table[list(POWER_PARTS)].sum(axis=1).to_numpy() == pytest.approx(table["actual_kw"].to_numpy())
    months, truth = condition.months, simulated.truth[simulated.truth["steady"]]
    weather_kwh = (months["wind_kw"] + months["waves_kw"]) @ months["steady_hours"]
    assert weather_kwh == pytest.approx((truth["wind_kw"] + truth["waves_kw"]).sum(), rel=0.25)
    at_sea = simulated.records[simulated.records["sog_kn"] >= 5]
    assert condition.passages["distance_nm"].sum() == pytest.approx(at_sea["sog_kn"].sum(), rel=0.005)
    assert condition.passages["fuel_t"].sum() == pytest.approx(at_sea["fuel_t_per_day"].sum() / 24, rel=0.005)


def test_a_period_as_the_baseline(docked):
    workspace, condition, _ = docked
    period = BaselineChoice("period", DOCKED.date_of(425), DOCKED.date_of(485))  # a year after the docking
    current = hull.hull_verdict(workspace.ship(NAME), baseline=period).current
    assert current.added_power_pct == pytest.approx(100 * (100 + 15.8) / 109 - 100, abs=1.5)
    assert current.speed_loss_pct < condition.current.speed_loss_pct - 2
    with pytest.raises(UnusableBaseline, match="has 0"):
        hull.remember_baseline(workspace, NAME, BaselineChoice("period", DOCKED.date_of(401), DOCKED.date_of(419)))
    assert hull.choices(workspace.ship(NAME)).baseline.kind == "clean"


def test_the_sea_trial_counts_what_the_ship_began_with(workspace):
    own, simulated = assess(workspace, replace(FOULING, days=365, initial_fouling_pct=12))
    assert "stands in" in own.baseline.description
    workspace.set_trial_curves(NAME, simulated.trial_curves)
    hull.remember_baseline(workspace, NAME, BaselineChoice("trial"))
    current = hull.hull_condition(workspace.ship(NAME)).current
    assert current.added_power_pct == pytest.approx(21, abs=3)
    assert current.removable_pct.value == pytest.approx(9, abs=3)
    assert current.speed_loss_pct == pytest.approx(6.5, abs=1.5)

    workspace.set_trial_curves(NAME, [])
    fallen_back = hull.hull_condition(workspace.ship(NAME))
    assert (fallen_back.baseline.kind, fallen_back.current) == ("clean", own.current)
    assert "no sea-trial curves" in fallen_back.caveats[0]


@pytest.mark.parametrize("change", [{"shallow_from_day": 365}, {"slow_from_day": 365, "season": 1.5}])
def test_a_change_of_trade_is_not_fouling(workspace, change):
    condition, _ = assess(workspace, Scenario(seed=2, breakpoint_kn=11.5, **change))
    assert abs(condition.current.added_power_pct) < 2.5
    assert abs(condition.current.speed_loss_pct) < 1
    assert not condition.events


def test_a_drifting_log_is_corrected_unless_that_is_turned_off(workspace):
    condition, _ = assess(workspace, Scenario(seed=3, log_drift_pct_per_year=-1.5))
    assert abs(condition.current.added_power_pct) < 2.5
    assert any("corrected against GPS" in caveat for caveat in condition.caveats)
    workspace.set_settings(hull=HullSettings(correct_log_drift=False))
    current = hull.hull_condition(workspace.ship(NAME)).current
    assert current.added_power_pct > 6 and current.uncertain


def test_stale_drafts_are_not_priced_as_fouling(workspace):
    stale = tuple(Fault("frozen", f"draft_{end}_m", 200, 60) for end in ("fore", "aft"))
    condition, _ = assess(workspace, Scenario(seed=4, days=450, passage_days=(12, 18), faults=stale))
    assert condition.daily["trend_pct"].abs().max() < 4
    assert any("came back" in caveat for caveat in condition.caveats)


def test_poorer_records_give_wider_intervals(tmp_path, docked):
    margins = [docked[1].current.high - docked[1].current.low]
    for name, logs in (("fuel", {"fields": without("power", "torque")}), ("noon", {"interval_s": NOON_S})):
        condition, simulated = assess(WorkspaceStore(tmp_path / name), replace(DOCKED, **logs))
        assert condition.current.low < true_level_pct(simulated) < condition.current.high
        assert any("comes from fuel" in caveat for caveat in condition.caveats)
        margins.append(condition.current.high - condition.current.low)
    assert margins == sorted(margins)


def test_a_name_with_speed_and_fuel_is_enough(workspace):
    simulated = add_simulated(workspace, replace(FOULING, fields=("sog_kn", "fuel_t_per_day"), ballast_draft=1.0))
    workspace.update_vessel(NAME, Vessel(name=NAME))
    condition = hull.hull_condition(workspace.ship(NAME))
    assert condition.current.low < true_level_pct(simulated) < condition.current.high
    assert condition.current.uncertain
    assert all(
        any(word in caveat for caveat in condition.caveats) for word in ("wind", "draft", "depth", "over ground")
    )


@pytest.mark.parametrize("days", [1, 40])
def test_too_little_data_gets_no_verdict(workspace, days):
    condition, _ = assess(workspace, replace(FOULING, days=days))
    assert condition.current is None
    assert "too little data" in condition.reason


def test_events_outside_the_records_or_in_one_stay(workspace):
    scenario = replace(FOULING, days=300, interval_s=NOON_S, cleanings=(Cleaning(150),))
    before, _ = assess(workspace, scenario)
    extra = [(scenario.date_of(-10), "dry_dock"), (scenario.date_of(150), "propeller_polish")]
    extra.append((before.current.as_of - timedelta(1), "hull_cleaning"))
    workspace.add_events(NAME, [Event(*event) for event in extra])
    condition = hull.hull_condition(workspace.ship(NAME))
    first, one, other, last = condition.events
    assert (first.effect_pct, last.effect_pct) == (None, None)
    assert one.effect_pct == other.effect_pct and "all done in this stay" in one.remark
    assert len(condition.intervals) == 2
    assert condition.current.cleaned_on == last.date > condition.current.as_of


def test_the_real_gas_carrier_gets_a_verdict_with_its_caveats(workspace, real_data):
    folder = real_data / "lpg-carrier"
    vessel = Vessel.from_toml((folder / "vessel.toml").read_bytes())
    workspace.add_vessel(vessel)
    import_files(workspace, vessel.name, [folder / "hourly.csv"])
    condition = hull.hull_condition(workspace.ship(vessel.name))
    assert -5 < condition.current.added_power_pct < 15
    assert condition.current.uncertain and condition.current.high - condition.current.low > 6
    assert all(any(word in caveat for caveat in condition.caveats) for word in ("fuel", "GPS", "depth"))
