"""Instruments that lie, through the whole pipeline. `python -m benchmarks.hull faults` runs every case on ten seeds."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from shipmon.history import Event
from shipmon.hull.breaks import Breaks
from shipmon.hull.causes import Circumstances, likely_cause
from shipmon.hull.choices import BaselineChoice
from shipmon.hull.rivals import rival_readings
from shipmon.hull.witnesses import Witnesses
from shipmon.services.hull import hull_verdict
from shipmon.services.importing import import_files
from shipmon.stats.estimate import Estimate
from shipmon.vessel import Vessel
from shipmon.views.hull import headline
from tests.support.hull import add_container_ships, planted_series
from tests.support.hull_cases import CASES, add_case

FOULED = {"fuel_per_kwh": 0, "log_over_gps": 0, "power_at_rpm": 3, "rpm_at_speed": 2.3}


@pytest.mark.parametrize(
    ("size", "seen", "at", "expected"),
    [
        (10, FOULED, {"idle_days": 30, "idle_recorded": True}, ("idle_growth", False, True)),
        (10, {}, {"idle_days": 30, "idle_recorded": True}, ("idle_growth", False, True)),
        (10, {}, {"idle_days": 30}, ("idle_growth", False, False)),
        (10, FOULED, {"stopped": True}, ("damage", False, False)),
        (10, {"fuel_per_kwh": -10}, {"idle_days": 30, "idle_recorded": True}, ("power_meter", True, True)),
        (10, {"log_over_gps": -3.3}, {}, ("speed_log", True, True)),
        (10, FOULED | {"power_at_rpm": 10, "rpm_at_speed": 0}, {}, ("other_load", True, False)),
        (10, {"rpm_at_speed": 0}, {"power_from_fuel": True}, ("fuel", True, False)),
        (10, {}, {"sensor_change_logged": True}, ("sensor_change", True, True)),
        (-10, {name: -x for name, x in FOULED.items()}, {"stopped": True}, ("cleaning", False, True)),
        (-10, {}, {"stopped": True}, ("cleaning", False, False)),
        (-10, {}, {}, ("unexplained", True, False)),
        (-69, {}, {"stopped": True}, ("power_meter", True, True)),
    ],
)
def test_a_step_is_judged_by_its_witnesses_and_circumstances(size, seen, at, expected):
    witnesses = {name: Estimate.normal(value, 0.4) for name, value in seen.items()}
    found = likely_cause(Estimate.normal(size, 1), witnesses, Circumstances(**at))
    assert (found.cause, found.bridged, found.settled) == expected


@pytest.mark.parametrize(
    ("name", "cause", "action"),
    [
        ("Meter +6 %, fuel unchanged", "power_meter", "watch"),
        ("Shaft generator, 500 kW", "other_load", "inspect"),
        ("Constant rpm", "constant_rpm", "watch"),
        ("Fouls, from fuel to meter", "power_source", "clean_now"),
        ("Jumps after a lay-up", "idle_growth", "clean_now"),
    ],
)
def test_the_cause_is_named_and_the_range_holds_the_truth(workspace, name, cause, action):
    ship, truth = add_case(workspace, CASES[name], 3, noon=True)
    verdict = hull_verdict(ship)
    assert ([event.cause for event in verdict.condition.events if event.cause], verdict.advice.action) == (
        [cause],
        action,
    )
    assert verdict.current.low < truth < verdict.current.high
    assert verdict.current.uncertain == (action == "inspect")
    assert ("Power jumped" in headline(verdict)) == (cause in ("idle_growth", "other_load"))


def test_a_logged_change_of_sensor_settles_a_disputed_step(workspace):
    ship, _ = add_case(workspace, CASES["Log −3 %, no GPS"], 3, noon=True)
    disputed = hull_verdict(ship)
    [step] = [event for event in disputed.condition.events if event.source == "detected"]
    assert (disputed.advice.action, step.kind, step.cause) == ("inspect", "sensor_change", "speed_log")
    workspace.add_events(ship, [Event(step.date, "sensor_change")])
    settled = hull_verdict(workspace.ship(ship))
    assert settled.advice.action == "watch" and abs(settled.current.added_power_pct) < 4


@pytest.mark.parametrize(("power_sd", "changed"), [(0.3, True), (0.04, False)])
def test_one_engine_order_is_not_constant_rpm(power_sd, changed):
    noise = np.random.default_rng(0).standard_normal(80)
    daily = pd.DataFrame(
        {"rpm": np.r_[0.1 * noise[:40], np.zeros(40)], "power": np.repeat([0.3, power_sd], 40) * noise}
    )
    assert Witnesses({}, daily).rpm_control_changed(40) == changed


def test_a_few_bad_weeks_give_a_rival_reading():
    series, _ = planted_series(0, rate=0)
    ramp = np.clip(series.day - series.day[-1] + 70, 0, None) / 7
    for added, lower_pct in ((0 * ramp, 0), (ramp, pytest.approx(-8, abs=3))):
        worse = replace(series, value_pct=series.value_pct + added)
        breaks = Breaks(worse, np.ones(len(series)), [], {}, [], [], [], {})
        assert rival_readings(breaks, breaks.trend(), int(series.day[0])).lower_pct == lower_pct


def test_a_spell_on_one_shaft_is_no_cleaning(workspace):
    workspace.add_vessel(Vessel(name="Aster", type="bulk_carrier", loa_m=229, beam_m=32.3, dwt_t=82_000))
    import_files(workspace, "Aster", [Path(__file__).parent / "half-power-spell.csv.gz"])
    verdict = hull_verdict(workspace.ship("Aster"))
    assert abs(verdict.current.added_power_pct) < 2 and verdict.advice.action != "clean_now"
    assert "hull_cleaning" not in [event.kind for event in verdict.condition.events]


def test_a_real_ships_failing_log_is_named(workspace, real_data):
    add_container_ships(workspace, real_data / "container-fleet", {"S11": date(2025, 11, 30)})
    verdict = hull_verdict(workspace.ship("S11"))
    assert "speed log" in headline(verdict) and verdict.current.uncertain and verdict.current.added_power_pct < 50


def test_a_real_ship_that_began_foul_is_not_reassured_before_its_docking(workspace, real_data):
    add_container_ships(workspace, real_data / "container-fleet", {"S5": date(2023, 3, 28), "S3": date(2023, 12, 31)})
    own, by_sisters = (hull_verdict(workspace.ship("S5"), baseline=BaselineChoice(k)) for k in ("clean", "sisters"))
    assert (own.advice.action, own.current.clean_known, own.current.uncertain) == ("inspect", False, True)
    assert by_sisters.current.added_power_pct > own.current.added_power_pct + 10
