"""Each planted sensor fault is found and can be mended, and healthy ships are left in peace."""

from datetime import timedelta

import numpy as np
import pytest

from shipmon.quality.checks.run import check_sensors, not_checked
from shipmon.quality.steady import find_steady
from shipmon.simulation import Fault, Scenario, simulate, without
from tests.support.faults import FAULTS, HEALTHY, findings_of


def check(records, vessel, adjustments=()):
    return check_sensors(records, find_steady(records, vessel, adjustments=adjustments), adjustments=adjustments)


@pytest.mark.parametrize("name", FAULTS)
def test_a_planted_fault_is_found_dated_and_mended(name):
    knobs, kind, field = FAULTS[name]
    scenario = Scenario(seed=list(FAULTS).index(name), **knobs)
    simulated = simulate(scenario)
    (finding,) = check(simulated.records, simulated.vessel)
    assert (finding.kind, finding.field) == (kind, field)
    assert finding.evidence.points["value"].notna().any()
    for fault in scenario.faults:
        if fault.days < 100:
            assert abs(finding.start - scenario.date_of(fault.day)) <= timedelta(8)
            assert abs(finding.end - scenario.date_of(fault.day + fault.days)) <= timedelta(8)
    for fix in finding.fixes[:1]:
        assert kind not in [each.kind for each in check(simulated.records, simulated.vessel, fix.adjustments)]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", HEALTHY)
def test_a_healthy_ship_has_no_findings(name, seed):
    assert [finding.message for finding in findings_of(seed, **HEALTHY[name])] == []


def test_coarse_readings_are_not_frozen():
    simulated = simulate(Scenario(seed=5, days=200, interval_s=600))
    coarse = {"shaft_rpm": 0, "heading_deg": 0, "water_temp_c": 0, "stw_kn": 1, "wave_height_m": 1, "rudder_deg": 0}
    records = simulated.records.round(coarse).drop(columns="torque_knm")
    assert [finding.message for finding in check(records, simulated.vessel)] == []


def test_drift_is_reported_with_its_size():
    (finding,) = findings_of(1, log_drift_pct_per_year=-3)
    assert finding.size_pct == pytest.approx(6, abs=1)
    assert "% a year" in finding.message


def test_a_steady_offset_is_not_called_drift():
    (finding,) = findings_of(1, faults=(Fault("scale", "stw_kn", size=1.04),))
    assert finding.kind == "speed_log_offset"
    assert finding.size_pct == pytest.approx(4, abs=0.6)


def test_fuel_in_the_wrong_unit_disagrees_with_power():
    (finding,) = findings_of(1, days=30, faults=(Fault("scale", "fuel_t_per_day", size=1 / 24),))
    assert finding.kind == "power_fuel_mismatch"
    assert "7 g/kWh" in finding.message


def test_a_sensor_that_drops_out_or_never_moves_is_named():
    simulated = simulate(Scenario(seed=1, days=90))
    records = simulated.records.assign(wind_rel_speed_ms=3.0, draft_fore_m=9.0, draft_aft_m=9.0)
    records.loc[500:900, "sog_kn"] = np.nan
    found = {(finding.kind, finding.field) for finding in check(records, simulated.vessel)}
    assert found == {("frozen", "wind_rel_speed_ms"), ("draft_not_updated", "draft_fore_m"), ("gap", "sog_kn")}


def test_many_gaps_make_a_short_list():
    findings = findings_of(1, faults=tuple(Fault("gap", day=day, days=1) for day in range(10, 600, 10)))
    assert [finding.kind for finding in findings] == ["gap"] * 4
    assert any("56 shorter gaps" in finding.message for finding in findings)


def test_checks_that_could_not_run_are_named():
    full, bare = (simulate(Scenario(days=120, fields=fields)) for fields in (None, without("sog", "torque")))
    assert not_checked(find_steady(full.records, full.vessel)) == []
    assert len(not_checked(find_steady(bare.records, bare.vessel))) == 2
