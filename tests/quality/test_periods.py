"""A long log is filtered a period at a time, and a day's new records cost only the last."""

from dataclasses import replace

import pandas as pd
import pytest

from shipmon.services import record_periods, steady
from shipmon.services.checks import sensor_findings
from shipmon.weather.overlay import Joined
from shipmon.workspace.cache import MemoryCache
from shipmon.workspace.hindcast import new_join
from tests.support.faults import with_hindcast
from tests.support.records import new_import


@pytest.fixture
def short_periods(monkeypatch):
    for name, records in (("LONG_LOG", 3000), ("_FEWEST", 1000), ("_FEWEST_IN_THE_LAST", 300)):
        monkeypatch.setattr(record_periods, name, records)


def test_a_new_day_screens_one_period_and_gives_a_cold_runs_result(workspace, short_periods, monkeypatch):
    simulated, records, hindcast = with_hindcast(1, days=430)
    in_gap = records["time"].between("2023-03-25", "2023-07-10")  # a whole quarter without records
    old, new = records[~in_gap].iloc[:-24].drop(columns="wave_height_m"), records.iloc[-24:]
    workspace.add_vessel(simulated.vessel)
    name = simulated.vessel.name
    workspace.add_imports(name, [new_import(old)])
    early = Joined(hindcast.values.loc[old.index[:3000]], hindcast.sources, [])
    workspace.add_imports(name, [new_join("made up", old, early)])
    steady.steady_state(workspace.ship(name))

    workspace.add_imports(name, [new_import(new)])
    ship, screened, screen = workspace.ship(name), [], steady.screen
    monkeypatch.setattr(
        steady, "screen", lambda own, *more, **named: screened.append(own) or screen(own, *more, **named)
    )
    built_up = steady.steady_state(ship)
    assert [str(own["time"].iloc[0].date()) for own in screened] == ["2024-01-01"]

    cold = replace(ship, cache=MemoryCache())
    at_once = steady.steady_state(cold)
    assert len(screened) == 1 + 5
    pd.testing.assert_frame_equal(built_up.blocks, at_once.blocks, check_exact=True)
    assert (built_up.removed, built_up.assumptions) == (at_once.removed, at_once.assumptions)
    assert built_up.total == len(old) + 24 == len(steady.records_with_reasons(ship))
    assert [each.message for each in sensor_findings(ship)] == [each.message for each in sensor_findings(cold)]

    monkeypatch.setattr(record_periods, "LONG_LOG", 10**9)
    assert steady.steady_state(replace(ship, cache=MemoryCache())).steady == pytest.approx(at_once.steady, abs=10)
