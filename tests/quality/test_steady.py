"""The steady-state filter at each sampling rate."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from shipmon.history import Adjustment
from shipmon.particulars import complete
from shipmon.quality import reasons
from shipmon.quality.blocks import coarsen
from shipmon.quality.comparisons import fuel_over_power_pct, log_over_gps_pct
from shipmon.quality.sampling import sampling
from shipmon.quality.screen import screen
from shipmon.quality.steady import find_steady
from shipmon.settings import SteadySettings
from shipmon.simulation import Scenario, simulate
from shipmon.simulation.scenario import BULK_CARRIER, NOON_S
from shipmon.vessel import Vessel
from tests.support.records import log


def cruise(rows=200, every="1h", start="2024-03-01", **more):
    noise = np.random.default_rng(0).standard_normal((3, rows))
    columns = {"stw_kn": 12 + 0.05 * noise[0], "power_kw": 5000 + 40 * noise[1], "draft_mean_m": 11 + 0.01 * noise[2]}
    return log(start, every=every, **columns | {name: np.broadcast_to(x, rows) for name, x in more.items()})


def reasons_of(records, *adjustments, **limits):
    codes = screen(records, complete(BULK_CARRIER), SteadySettings(**limits), adjustments).codes
    return pd.Series(reasons.names(codes)).astype(str)


@pytest.mark.parametrize(
    ("interval_s", "days", "least"), [(15, 25, 0.85), (60, 60, 0.97), (600, 120, 0.97), (3600, 365, 0.93)]
)
def test_it_keeps_cruising_and_drops_manoeuvres(interval_s, days, least):
    simulated = simulate(Scenario(seed=2, interval_s=interval_s, days=days))
    kept, truth = reasons_of(simulated.records) == "", simulated.truth
    assert kept[truth["steady"]].mean() > least
    assert (truth["manoeuvre_kw"].abs() > 0.15 * truth["power_kw"])[kept].mean() < 0.004
    assert kept[~truth["steady"]].mean() < 0.02
    assert not kept[truth["stw_kn"] < 4.5].any()


@pytest.mark.parametrize(("every", "reason"), [("15s", "transient"), ("1min", "acceleration")])
def test_a_block_in_which_power_changes_by_8_per_cent_is_not_steady(every, reason):
    per_block = pd.Timedelta("10min") // pd.Timedelta(every)
    records = cruise(30 * per_block, every)
    records["power_kw"] *= 1 + 0.08 * np.clip(np.arange(len(records)) / per_block - 10, 0, 1)
    found = reasons_of(records).replace("outlier", np.nan).groupby(records.index // per_block).first()
    assert found[found != ""].to_dict() == {10: reason}


def test_irregular_records_stand_for_the_time_that_passed():
    simulated = simulate(Scenario(seed=3, interval_s=60, days=40))
    records = simulated.records.sample(frac=0.1, random_state=0).sort_index().reset_index(drop=True)
    assert sampling(records).hours.sum() == pytest.approx(40 * 24, rel=0.05)
    steady_h = simulated.truth["steady"].sum() / 60
    assert find_steady(records, BULK_CARRIER).blocks["hours"].sum() == pytest.approx(steady_h, rel=0.1)


def test_each_pace_in_one_ship_is_weighted_by_its_hours():
    parts = [cruise(10, "24h", "2024-01-01"), cruise(48, "1h", "2024-01-11"), cruise(600, "1min", "2024-01-12 23:01")]
    blocks = find_steady(pd.concat(parts, ignore_index=True), BULK_CARRIER).blocks
    assert blocks["count"].sum() == 658
    assert blocks["hours"].sum() == pytest.approx(240 + 71 + 10)
    assert blocks["hours"].iloc[[5, 30, 90]].tolist() == pytest.approx([24, 1, 1 / 6])


@pytest.mark.parametrize(
    ("field", "value", "reason"),
    [
        ("stw_kn", 0.3, "port"),
        ("stw_kn", 99.0, "impossible"),
        ("stw_kn", 35.0, "impossible"),
        ("power_kw", 30_000.0, "impossible"),
        ("power_kw", np.nan, "missing"),
        ("power_kw", 0.0, "no_power"),
        ("draft_mean_m", 2.0, "false_draft"),
        ("depth_m", 40.0, "shallow"),
        ("depth_m", 0.0, ""),
        ("stw_kn", 13.5, "acceleration"),
        ("shaft_rpm", 70.0, "acceleration"),
        ("heading_deg", 45.0, "manoeuvre"),
        ("heading_deg", 1.0, ""),
        ("rudder_deg", 15.0, "manoeuvre"),
        ("water_temp_c", 99.0, ""),
    ],
)
def test_one_odd_value_gets_its_reason(field, value, reason):
    records = cruise(depth_m=500.0, shaft_rpm=80.0, heading_deg=359.0, rudder_deg=0.0, water_temp_c=15.0)
    records.loc[100, field] = value
    found = reasons_of(records)
    assert found[100] == reason
    assert (found.drop([99, 100, 101]) == "").all()


def test_a_record_alone_between_gaps_cannot_be_shown_steady():
    found = reasons_of(cruise().drop([*range(90, 100), *range(101, 110)]).reset_index(drop=True))
    assert found[found != ""].to_dict() == {90: "isolated"}


def test_a_slow_acceleration_fails_the_slope_test_alone():
    records = cruise(every="10min")
    records["stw_kn"] += np.clip(np.arange(200) - 100, 0, 10) * 0.3
    assert (reasons_of(records)[102:109] == "acceleration").all()
    assert (reasons_of(records, speed_slope_kn_per_h=5) == "").all()


def test_a_noisy_sensor_widens_its_own_limit():
    records = cruise()
    records["stw_kn"] += np.random.default_rng(1).normal(0, 0.6, 200)
    assert (reasons_of(records) == "").mean() > 0.95


def test_frozen_speed_is_removed_but_a_coarse_log_is_not():
    records = cruise()
    assert (reasons_of(records.round({"stw_kn": 0})) == "").all()
    records.loc[50:70, "stw_kn"] = 12.0
    assert reasons_of(records)[reasons_of(records) == "frozen"].index.tolist() == list(range(50, 71))


def test_signals_logged_in_turns_are_brought_to_one_rate():
    whole = cruise(1440, "1min", wave_height_m=2.0)
    row = np.arange(1440)
    turns = whole.assign(
        stw_kn=whole["stw_kn"].where(row % 2 == 0),
        power_kw=whole["power_kw"].where((row % 2 == 1) & (row < 1200)),
        wave_height_m=whole["wave_height_m"].where(row % 180 == 0),
    )
    steady = find_steady(turns, BULK_CARRIER)
    assert steady.removed == {"missing": 238}  # the dropout, less the two minutes that the last value reaches
    assert (steady.blocks["wave_height_m"] == 2).all()
    assert "nearest value: speed through water; power; wave height" in steady.assumptions[0]


def test_an_iso_limit_that_nearly_every_block_fails_is_widened_and_said():
    rudder_deg = np.random.default_rng(0).normal(0, 1.6, 4000) * np.where(np.arange(4000) < 40, 4, 1)
    steady = find_steady(cruise(4000, "15s", rudder_deg=rudder_deg), BULK_CARRIER)
    assert len(steady.blocks) == 99
    assert "departs from ISO 19030" in steady.assumptions[0]


def test_noon_reports_are_judged_by_their_hours_at_sea_speed():
    records = log(
        every="24h",
        stw_kn=[0, 8, 12, 12.2, 10.5, 12.1, 12, 11.9, 0],
        power_kw=[0, 3300, 5000, 5100, 5200, 5000, 4900, 5000, 0],
        duration_h=[24, 24, 24, 23, 24, 5, 25, 24, 24],
    )
    assert reasons_of(records).tolist() == ["port", "part_day", "", "", "", "part_day", "", "", "port"]
    assert find_steady(records, BULK_CARRIER).blocks["hours"].tolist() == [24, 23, 24, 25, 24]


def test_reports_with_one_date_share_its_hours():
    records = cruise(8, "24h")
    records = pd.concat([records, records.iloc[[4]]]).sort_values("time", ignore_index=True)
    assert sampling(records).hours.tolist() == [24, 24, 24, 24, 12, 12, 24, 24, 24]


def test_reports_for_hours_that_a_log_holds_are_left_out():
    reports = cruise(10, "24h", "2024-03-01 12:05", duration_h=24.0)
    records = pd.concat([reports, cruise(4 * 144, "10min", "2024-03-03 12:10")]).sort_values("time", ignore_index=True)
    assert (reasons_of(records) == "covered").sum() == 4
    assert find_steady(records, BULK_CARRIER).blocks["hours"].sum() == pytest.approx(240, abs=0.5)


def test_a_report_that_states_its_hours_in_port_counts_by_its_hours_under_way():
    records = log(every="24h", stw_kn=[0, 11, 12, 12.2, 12.1], power_kw=[0, 3900, 5000, 5100, 5050], elapsed_h=[24] * 5)
    assert reasons_of(records.assign(duration_h=24.0))[1] == "part_day"
    blocks = find_steady(records.assign(duration_h=[24.0, 15, 24, 24, 24]), BULK_CARRIER).blocks
    assert blocks["hours"].tolist() == [15, 24, 24, 24]
    assert "elapsed_h" not in blocks


def test_a_report_is_set_aside_for_contradicting_itself_and_not_for_being_unusual():
    records = cruise(40, "24h", fuel_t_per_day=22.0)
    records.loc[10, "power_kw"] = 190.0
    records.loc[15, "fuel_t_per_day"] = 9.0
    records.loc[20, ["power_kw", "fuel_t_per_day"]] *= 1.8
    records.loc[25, "fuel_t_per_day"] = 0.0
    found = reasons_of(records)
    assert found[found != ""].to_dict() == {10: "contradiction", 15: "contradiction"}
    assert (reasons_of(cruise(40, "24h", fuel_t_per_day=0.9)) == "").all()  # a wrong unit throughout is a finding


def test_sound_reports_are_kept_when_the_faulty_ones_outnumber_them():
    records = cruise(100, "24h", fuel_t_per_day=22.0)
    records.loc[30:, "power_kw"] /= 2
    assert reasons_of(records).tolist() == [""] * 30 + ["contradiction"] * 70


def test_fuel_that_the_totals_leave_out_gives_no_power_to_the_models():
    records = log(every="24h", stw_kn=[12, 12.1, 11.9, 12, 12.2, 12], fuel_t_per_day=[24, 25, 205, 23, 24, 26])
    assert find_steady(records, Vessel(name="No rating")).removed == {"impossible": 1}


@pytest.mark.parametrize(("metered", "fuel"), [("engine", True), ("aft", True), ("engine", False), (None, True)])
def test_power_is_net_of_a_shaft_generator_wherever_it_is_metered(metered, fuel):
    records = cruise(400, shaft_generator_kw=np.repeat([0.0, 500.0], 200))
    propeller_kw = records["power_kw"].copy()
    engine_kw = propeller_kw + records["shaft_generator_kw"]
    records["power_kw"] = {"engine": engine_kw, "aft": propeller_kw, None: np.nan}[metered]
    records["fuel_t_per_day"] = engine_kw * 172 * 42.7 / 40.2 * 24e-6 if fuel else np.nan
    blocks = find_steady(records, BULK_CARRIER).blocks
    assert blocks["power_kw"].to_numpy() == pytest.approx(propeller_kw.set_axis(records["time"])[blocks["time"]])
    assert ("power_from_fuel" in blocks) == (metered is None)
    if metered and fuel:
        assert fuel_over_power_pct(blocks) == pytest.approx(0, abs=0.01)


def test_the_log_is_compared_with_gps_only_where_both_were_logged():
    records = cruise(30, current_speed_kn=1.0, current_to_deg=0.0, heading_deg=0.0)
    records["sog_kn"] = records["stw_kn"] / 1.02 + 1
    records.loc[5, "sog_kn"] = records.loc[9, "stw_kn"] = np.nan
    error_pct = pd.Series(log_over_gps_pct(find_steady(records, BULK_CARRIER).blocks))
    assert error_pct[error_pct.isna()].index.tolist() == [5, 9]
    assert error_pct.dropna().to_numpy() == pytest.approx(100 * np.log(1.02))


def test_simulated_noon_reports_lose_their_days_in_and_out_of_port():
    simulated = simulate(Scenario(seed=4, interval_s=NOON_S))
    kept, truth = reasons_of(simulated.records) == "", simulated.truth
    excess = truth["calm_kw"] / simulated.ship.calm_kw(truth["stw_kn"].clip(1), truth["draft_m"]) - 1
    assert kept[truth["steady"]].mean() > 0.95
    assert (excess[kept] > 0.15).mean() < 0.02


def test_a_draft_logged_once_holds_for_its_passage_only():
    records = cruise().assign(draft_mean_m=np.nan)
    records.loc[20, "draft_mean_m"] = 9.0
    records.loc[100:110, "stw_kn"] = 0.0
    blocks = find_steady(records, BULK_CARRIER).blocks
    first_passage = blocks["time"] < records["time"][100]
    assert (blocks["draft_mean_m"][first_passage] == 9).all()
    assert blocks["draft_mean_m"][~first_passage].isna().all()


def test_adjustments_apply_to_whole_days_and_leave_the_records_alone():
    records = cruise(96, heading_deg=270.0)
    before, second, third = records.copy(), date(2024, 3, 2), date(2024, 3, 3)
    assert (reasons_of(records, Adjustment("exclude", start=second, end=third)) == "excluded").tolist() == (
        [False] * 24 + [True] * 48 + [False] * 24
    )
    ramp = Adjustment("scale", "power_kw", second, third, 1.0, 1.1)
    steady = find_steady(records, BULK_CARRIER, adjustments=[ramp, Adjustment("offset", "heading_deg", value=180)])
    assert (steady.blocks["power_kw"] / records["power_kw"])[[0, 24, 48]].tolist() == pytest.approx([1, 1, 1.05])
    assert (steady.blocks["heading_deg"] == 90).all()
    assert "Adjusted by a user: Heading plus 180°, throughout." in steady.assumptions
    pd.testing.assert_frame_equal(records, before)


def test_coarsening_keeps_totals_and_stops_at_a_change_of_speed():
    records = cruise(720, "1min", wind_true_speed_ms=5.0, wind_true_rel_angle_deg=np.repeat([350.0, 10.0] * 36, 10))
    records.loc[390:, "stw_kn"] += 2
    blocks = find_steady(records, BULK_CARRIER).blocks
    coarse = coarsen(blocks, 1.0)
    assert coarse["count"].sum() == blocks["count"].sum()
    assert coarse["hours"].max() == pytest.approx(1)
    assert coarse["power_kw"] @ coarse["hours"] == pytest.approx(blocks["power_kw"] @ blocks["hours"])
    assert not coarse["stw_kn"].between(12.1, 13.9).any()
    assert (np.cos(np.radians(coarse["wind_true_rel_angle_deg"])) > 0.98).all()


@pytest.mark.parametrize("seed", range(3))
def test_a_drifting_log_is_corrected_and_a_sound_one_left_alone(seed):
    simulated = simulate(Scenario(seed=seed, log_drift_pct_per_year=1.5))
    steady = find_steady(simulated.records, simulated.vessel, correct_drift=True)
    true_kn = simulated.truth.set_index("time")["stw_kn"][steady.blocks["time"]].to_numpy()
    years = (steady.blocks["time"] - steady.blocks["time"][0]) / pd.Timedelta(days=365)
    assert abs(np.polyfit(years, 100 * steady.blocks["stw_kn"] / true_kn, 1)[0]) < 0.5
    assert steady.drift_corrected
    assert any("corrected for that" in text for text in steady.assumptions)
    assert not find_steady(simulate(Scenario(seed=seed)).records, simulated.vessel, correct_drift=True).drift_corrected
