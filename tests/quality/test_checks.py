"""Each planted sensor fault is found and can be mended, and healthy ships are left in peace."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from shipmon.quality.checks.run import not_checked
from shipmon.quality.steady import find_steady
from shipmon.simulation import Fault, Scenario, simulate, without
from shipmon.simulation.scenario import BULK_CARRIER
from shipmon.vessel import Vessel
from tests.support.faults import FAULTS, HEALTHY, check, findings_of
from tests.support.records import log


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
    size, power = findings_of(1, days=30, faults=(Fault("scale", "fuel_t_per_day", size=1 / 24),))
    assert (size.kind, size.field, power.kind) == ("implausible_for_ship", "fuel_t_per_day", "power_fuel_mismatch")
    assert "far too little" in size.message
    assert "7 g/kWh" in power.message


def test_a_healthy_engine_at_low_load_agrees_with_its_fuel():
    simulated = simulate(Scenario(seed=2, days=400, speeds_kn=(11, 12.5), slow_from_day=200, fields=without("torque")))
    records = simulated.records
    load = records["power_kw"].clip(100) / simulated.vessel.mcr_kw
    records["fuel_t_per_day"] *= 0.93 + 0.05 / load  # 14 % more fuel for each kWh at a fifth of the load than at half
    assert [finding.message for finding in check(records, simulated.vessel)] == []
    records.loc[records["time"] >= "2023-11-01", "power_kw"] *= 1.1
    (finding,) = check(records, simulated.vessel)
    assert (finding.kind, finding.size_pct) == ("power_fuel_mismatch", pytest.approx(10, abs=2))


def test_a_change_from_fuel_to_a_meter_is_named_unless_the_two_overlap():
    simulated = simulate(Scenario(seed=2, days=120, fields=without("torque")))
    records, late = simulated.records, simulated.records["time"] >= "2023-03-01"
    records["power_kw"] = 0.9 * records["power_kw"].where(late)
    assert "power_source_change" not in [each.kind for each in check(records, simulated.vessel)]
    records["fuel_t_per_day"] = records["fuel_t_per_day"].mask(late)
    (finding,) = [each for each in check(records, simulated.vessel) if each.reads_as_fouling]
    assert (finding.kind, finding.end.month) == ("power_source_change", 2)


def test_positions_in_the_wrong_hemisphere_are_counted():
    records = log(
        every="1h", stw_kn=12 + np.arange(50) / 99, power_kw=5000.0 + np.arange(50), latitude_deg=30 + np.arange(50) / 5
    )
    records["longitude_deg"] = 20.0
    records.loc[20:22, "latitude_deg"] *= -1
    (finding,) = check(records, BULK_CARRIER)
    assert (finding.kind, finding.field) == ("wrong_position", "latitude_deg")
    assert "in 3 records" in finding.message


def test_a_fast_log_is_checked_on_a_sample_that_misses_no_faulty_value():
    simulated = simulate(Scenario(seed=1, days=20, interval_s=60, faults=(Fault("spikes", "stw_kn", 2, 10, 99),)))
    (finding,) = check(simulated.records, simulated.vessel)
    assert f"in {(simulated.records['stw_kn'] == 99).sum()} records" in finding.message


def test_the_real_container_ships(real_data):
    """S8 and S11 each have weeks at about 115 g/kWh, which no engine reaches. S11's log fails on 2025-11-16."""
    reports = pd.read_csv(real_data / "container-fleet" / "reports.csv", parse_dates=["time"])
    rows = pd.read_csv(real_data / "container-fleet" / "vessels.csv").to_dict("records")
    ships = {row["name"]: Vessel.from_dict(row) for row in rows}
    own = {name: x.drop(columns="ship_id").reset_index(drop=True) for name, x in reports.groupby("ship_id")}
    warned = {name for name, x in own.items() if any(each.reads_as_fouling for each in check(x, ships[name]))}
    assert warned == {"S8", "S11"}
    findings = check(own["S11"][own["S11"]["time"] < "2025-11-26"], ships["S11"])
    (fault,) = [each for each in findings if each.field == "stw_kn"]
    assert (fault.kind, fault.start, round(fault.size_pct)) == ("speed_log_fault", date(2025, 11, 16), -11)
    blocks = find_steady(own["S8"], ships["S8"]).blocks
    assert blocks["power_kw"].min() > 1000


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
