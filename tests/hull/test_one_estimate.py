"""The hull page, the fleet, the CII outlook and the report rest on one estimate. The hybrid's tests cover Predict."""

import shutil
from dataclasses import replace
from datetime import timedelta

import pytest

from shipmon.history import Event
from shipmon.hull.choices import BaselineChoice, UnusableBaseline
from shipmon.periods import Period, today
from shipmon.reports.contents import vessel_report
from shipmon.services import fleet, hull
from shipmon.simulation import Cleaning, Scenario
from shipmon.simulation.scenario import BULK_CARRIER, NOON_S
from shipmon.views.hull import headline, verdict_payload
from shipmon.workspace.store import WorkspaceStore
from tests.support.hull import add_simulated

SISTER = Scenario(vessel=replace(BULK_CARRIER, group="Handymax"), days=400, interval_s=NOON_S)
BEGAN_FOUL = replace(SISTER, seed=1, initial_fouling_pct=25)
CLEANED = replace(
    SISTER, seed=2, fouling_pct_per_year=30, cleanings=(Cleaning(40, "dry_dock"), Cleaning(300, recovery=0.4))
)


@pytest.fixture(scope="module")
def sisters(tmp_path_factory):
    workspace = WorkspaceStore(tmp_path_factory.mktemp("sisters"))
    add_simulated(workspace, BEGAN_FOUL, "Foul")
    add_simulated(workspace, CLEANED, "Cleaned")
    return workspace


def test_a_hull_that_began_foul_is_uncertain_alone_and_foul_against_its_sister(sisters):
    ship = sisters.ship("Foul")
    own, by_sisters = hull.hull_verdict(ship), hull.hull_verdict(ship, baseline=BaselineChoice("sisters"))
    assert (own.advice.action, own.current.clean_known, own.current.uncertain) == ("inspect", False, True)
    assert headline(own).startswith("Clean is not known") and abs(own.current.added_power_pct) < 5
    assert by_sisters.current.added_power_pct == pytest.approx(25, abs=7)
    assert by_sisters.current.high - by_sisters.current.low > 25
    assert by_sisters.condition.daily["trend_pct"].iloc[-1] == pytest.approx(by_sisters.current.added_power_pct)
    with pytest.raises(UnusableBaseline, match="just after a logged docking"):
        hull.hull_verdict(sisters.ship("Cleaned"), baseline=BaselineChoice("sisters"))


def test_recovery_is_learned_from_a_sisters_cleaning(sisters):
    assert 40 < hull.hull_verdict(sisters.ship("Foul")).recovery_pct < 70


@pytest.mark.parametrize("kind", ["sisters", "clean"])
def test_the_fleet_the_outlook_and_the_report_agree_with_the_hull_page(sisters, kind):
    hull.remember_baseline(sisters, "Foul", BaselineChoice(kind))
    ships, period = sisters.ships(), Period(SISTER.start, SISTER.date_of(SISTER.days))
    for ship in ships:
        fleet.summarise(ship)
    for in_fleet in fleet.fleet(ships, period).ships:
        ship = sisters.ship(in_fleet.vessel_id)
        page, report = hull.hull_verdict(ship), fleet.fleet_of_one(ship, period)
        for other in (in_fleet, report.ships[0]):
            assert (other.hull, other.advice, other.hull_cost_per_day) == (page.current, page.advice, page.cost_per_day)
        assert in_fleet.now.fouling_cost == pytest.approx(verdict_payload(page)["excess_so_far"].cost.value)
        data = fleet.VesselReportData(report, hull.hull_condition(ship), [], None)
        assert headline(page) in repr(vessel_report(data))
        as_now, cleaned = (in_fleet.scenarios[key].next_year_co2_t for key in ("as_now", "cleaned"))
        removed = max(page.current.removable_pct.value, 0) * page.recovery_pct / 100
        assert 1 - cleaned / as_now == pytest.approx(removed / (100 + page.current.added_power_pct), rel=0.4, abs=0.01)


def test_records_that_were_undone_give_no_verdict_and_teach_no_other_ship(sisters, tmp_path):
    hull.remember_baseline(sisters, "Foul", BaselineChoice("sisters"))
    workspace = WorkspaceStore(shutil.copytree(sisters.path, tmp_path / "copy"))
    workspace.remove_import("Cleaned", workspace.ship("Cleaned").imports[0].id)
    fleet.summarise(foul := workspace.ship("Foul"))
    (alone,) = fleet.fleet([foul], year := Period.of_year(SISTER.start.year)).ships
    assert alone.verdict.recovery_pct == foul.settings.prices.recovery_pct
    workspace.remove_import("Foul", workspace.ship("Foul").imports[0].id)
    assert not fleet.fleet(workspace.ships(), year).has_hull_verdict


def test_an_event_after_today_is_a_plan(workspace):
    add_simulated(workspace, replace(SISTER, fouling_pct_per_year=20), "Ship")
    before = hull.hull_verdict(workspace.ship("Ship"))
    workspace.add_events("Ship", [Event(today() + timedelta(60), "dry_dock")])
    after = hull.hull_verdict(workspace.ship("Ship"))
    assert (after.current, headline(after)) == (before.current, headline(before))
    assert (after.advice.waiting.days, after.condition.events[-1].source) == (60, "planned")
