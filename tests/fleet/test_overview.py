"""The stored Fleet page, and what changed in the last week."""

from dataclasses import replace
from datetime import date

import pytest

from shipmon.history import Event
from shipmon.services import fleet as service
from shipmon.services.summary import summarise
from shipmon.views.fleet_overview import keep_ready
from tests.fleet.ships import FOULED, NOON


def found(workspace):
    ships = workspace.ships()
    return service.find_view(workspace, workspace.revision(), ships, service.period_for(ships))


def test_a_stored_overview_reads_no_ships_results(workspace, monkeypatch):
    keep_ready(workspace)
    monkeypatch.setattr(service, "stored_summary", lambda ship: pytest.fail("a ship's results were read"))
    assert found(workspace).view.ranking["Ship"][0].startswith(FOULED)


def test_it_goes_with_any_change_and_with_a_ship_worked_out_since(workspace):
    keep_ready(workspace)
    workspace.add_events(NOON, [Event(date(2024, 6, 1), "other")])
    assert not found(workspace).is_current
    keep_ready(workspace)
    assert found(workspace).is_current
    assert found(workspace).stale == [workspace.ship(NOON).id]
    summarise(workspace.ship(NOON))
    assert not found(workspace).is_current


def changes(workspace, today):
    ships = workspace.ships()
    fleet = replace(service.fleet(ships, service.period_for(ships)), today=today)
    return {(item.kind, item.vessel.name) for item in service.with_advice_history(workspace, fleet).last_week}


def test_new_advice_is_news_for_a_week(workspace):
    assert not changes(workspace, date(2025, 6, 1))
    workspace.set_settings(prices=replace(workspace.settings().prices, cleaning_cost=1e9))
    assert changes(workspace, date(2025, 6, 2)) == changes(workspace, date(2025, 6, 8)) >= {("advice", FOULED)}
    assert not changes(workspace, date(2025, 6, 9))


def test_a_ship_has_fallen_silent_after_three_days_and_until_it_counts_as_stale(workspace):
    silent = [("silent", FOULED) in changes(workspace, date(2025, 1, day)) for day in (1, 2, 13, 14)]
    assert silent == [False, True, True, False]
