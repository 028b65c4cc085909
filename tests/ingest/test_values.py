"""Units, conventions, twins, decoys and bad cells."""

from contextlib import nullcontext

import numpy as np
import pytest

from shipmon.constants import MS_PER_KN
from shipmon.errors import ShipmonError
from shipmon.ingest.log import read_log
from shipmon.ingest.options import Question
from tests.support.logs import ASTER, assert_fields, read, table

NAN = np.nan


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"SOG (km/h)": 18.52}, {"sog_kn": 10}),
        ({"SOG": 6.5}, {"sog_kn": 12.635}),
        ({"Torque": 600_000, "RPM": 80}, {"torque_knm": 600}),
        ({"Draft (ft)": 36}, {"draft_mean_m": 10.973}),
        ({"Draft": 1120}, {"draft_mean_m": 11.2}),
        ({"Draft": ["11.2 m", "11,3m", "1130 cm"]}, {"draft_mean_m": [11.2, 11.3, NAN]}),
        ({"SST": 288.15}, {"water_temp_c": 15}),
        ({"Wind force": [4, "4-5", "calm", "BF 4"]}, {"wind_true_speed_ms": [6.688, 7.98, 0, 6.688]}),
        ({"Wind dir": ["NNW", "South-west", "045°", "VAR"]}, {"wind_true_from_deg": [337.5, 225, 45, NAN]}),
        ({"Wave direction (going to)": 10}, {"wave_from_deg": 190}),
        ({"Current from": 10}, {"current_to_deg": 190}),
        ({"uo": 0.5144, "vo": 0}, {"current_to_deg": 90, "current_speed_kn": 1}),
        ({"Rel wind angle": [-30, "30 P", "S 30"]}, {"wind_rel_angle_deg": [330, 330, 30]}),
        ({"awind_ucomp": 3, "awind_vcomp": 4}, {"wind_rel_speed_ms": 5, "wind_rel_angle_deg": 36.87}),
        ({"Mean wave period": 7.718}, {"wave_peak_period_s": 10}),
        ({"Sea state": [3, 5]}, {"wave_height_m": [0.875, 3.25]}),
        ({"Rudder": ["P5", "5 stbd", 358]}, {"rudder_deg": [-5, 5, -2]}),
        ({"Lat": ["33°30'00\"S", "N 10 15.0", "01-30.0N"]}, {"latitude_deg": [-33.5, 10.25, 1.5]}),
        (
            {"Noon position": ["N 51°30.0' E 003°15.0'", "47.5, -3.2"]},
            {"latitude_deg": [51.5, 47.5], "longitude_deg": [3.25, -3.2]},
        ),
        ({"Lat": ["11 degrees 30 minutes South", "11d 30m N"]}, {"latitude_deg": [-11.5, 11.5]}),
        ({"Wind dir/force": ["SW x 4", "270/4"]}, {"wind_true_from_deg": [225, 270], "wind_true_speed_ms": 6.688}),
        ({"Swell": ["NW 2.5m", "1 m W"]}, {"swell_from_deg": [315, 270], "swell_height_m": [2.5, 1]}),
        ({"Sea": ["Moderate", "Rough"]}, {"wave_height_m": [1.875, 3.25]}),
        ({"AWS": [10, 10, 36], "Unit": ["m/s", "m/s", "km/h"]}, {"wind_rel_speed_ms": 10}),
        ({"COG": [358, 360, 2]}, {"course_deg": [358, 360, 2]}),
        ({"Lon": [350, 10]}, {"longitude_deg": [-10, 10]}),
        ({"Latitude_Degree": 0, "Latitude_Minutes": 30, "Latitude_North_South": "S"}, {"latitude_deg": -0.5}),
        ({"UKC": 20, "Draft": 11}, {"depth_m": 31}),
        ({"Heading": list(np.linspace(0.1, 6.2, 30))}, {"heading_deg": np.degrees(np.linspace(0.1, 6.2, 30))}),
        ({"ME fuel flow": 950}, {"fuel_t_per_day": 22.8}),
        ({"ME fuel flow": 0.95}, {"fuel_t_per_day": 22.8}),
        ({"ME1 fuel": 0.13, "ME2 fuel": 0.13, "DG fuel": 0.03}, {"fuel_t_per_day": 22.46, "aux_fuel_t_per_day": 2.592}),
        ({"ME FO (t/d)": 20, "ME DO (t/d)": 1.5}, {"fuel_t_per_day": 21.5, "fuel_hfo_t_per_day": 20}),
        ({"ME FO inlet (kg/h)": 3000, "ME FO return (kg/h)": 2100}, {"fuel_t_per_day": 21.6}),
        ({"ME FO inlet (kg/h)": 3000, "ME FO return (kg/h)": 2100, "ME FOC (t/d)": 20}, {"fuel_t_per_day": 20}),
        ({"ME MGO (l/h)": 1000}, {"fuel_t_per_day": 20.64, "fuel_mgo_t_per_day": 20.64}),
        ({"ME fuel (kg)": 150}, {"fuel_t_per_day": 21.6}),
        ({"ME1 fuel (kg/h)": [500, 500], "ME2 fuel (kg/h)": [400, ""]}, {"fuel_t_per_day": [21.6, NAN]}),
        ({"ME FOC (t/d)": 20, "Fuel type": ["VLSFO", "MGO"]}, {"fuel_mgo_t_per_day": [0, 20]}),
        ({"Depth": [50, 0, 9999, -1]}, {"depth_m": [50, NAN, NAN, NAN]}),
        ({"Depth": [950, 999, 1020]}, {"depth_m": [950, 999, 1020]}),
        ({"Lat": [0, 5], "Lon": [0, 0]}, {"latitude_deg": [NAN, 5], "longitude_deg": [NAN, 0]}),
        ({"Rudder": ["(1.5)", "1.5-", "−1.5", "１.５"]}, {"rudder_deg": [-1.5, -1.5, -1.5, 1.5]}),
    ],
    ids=str,
)
def test_a_column_reaches_its_field_in_the_fields_unit(columns, expected):
    assert_fields(read(table(columns)), **expected)


@pytest.mark.parametrize(
    ("columns", "power_kw"),
    [
        ({"Power (hp)": 10_000}, 7457),
        ({"Leistung (PS)": 10_000}, 7355),
        ({"Power (PS)": 2000, "Power (SB)": 2100}, 4100),
        ({"ME1 shaft power": 2000, "ME2 shaft power avg": 2100}, 4100),
        ({"Power": 5_120_000}, 5120),
        ({"Power": 5.12}, 5120),
        ({"Power": ["5.1 MW", "5.2 MW"]}, [5100, 5200]),
        ({"ME power": 5200, "Shaft power": 5000, "Power Galley": 90}, 5000),
        ({"Power port": 2000, "Power stbd": 2100, "Power total": 4100}, 4100),
        ({"ME1 power": [4000, 4000], "ME2 power": [0, 20]}, [4000, 4020]),
        ({"ME_1_Load": 4000, "ME_2_Load": "", "AE_1_Load": 500}, 4000),
        ({"Torque P": 500, "Torque S": 0, "RPM P": 90, "RPM S": 20}, 4712.4),
        ({"Torque 1": 300, "Torque 2": -300, "RPM 1": 90, "RPM 2": -90}, 5654.9),
        ({"Power": [5000, -999, 9999, 5100]}, [5000, NAN, NAN, 5100]),
    ],
    ids=str,
)
def test_power(columns, power_kw):
    assert_fields(read(table({"STW": 12.5} | columns, base=False)), power_kw=power_kw)


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"STW": 12, "Power (kW)": 5.1}, "power_kw:MW"),
        ({"STW": 12, "Power (kW)": 5_100_000}, "power_kw:W"),
        ({"STW": 12, "Power": 75}, "states no unit"),
        ({"STW (kn)": 120, "Power": 5000}, r"'STW \(kn\)' is said to be in kn"),
        ({"stw_kn": 120, "power_kw": 5000}, "'stw_kn' is impossible throughout"),
        ({"stw_kn": 12, "power_kw": -5000}, "'power_kw' is never above zero"),
        ({"STW": 12, "Power": -999}, "'Power' is empty, or holds only codes"),
        ({"STW": 12, "Power": "high"}, "'Power' holds no numbers"),
        ({"STW": 12, "Torque": 500}, "no shaft speed"),
        ({"STW": 12, "ME load": 75}, "No column gives the power"),
        ({"STW": 12, "Fuel": 0.9}, "fuel_t_per_day:t/h"),
        ({"STW": 12, "Power": 5000, "Heading (rad)": 270}, "heading_deg:deg"),
    ],
    ids=str,
)
def test_values_that_belie_their_header_store_nothing(columns, words):
    with pytest.raises(Question, match=words):
        read(table(columns, base=False))


def test_two_columns_with_one_header_are_a_question_only_if_they_differ():
    text = "time,STW,Power,Power\n2024-03-14 12:00,12,5000,{}\n"
    assert_fields(read(text.format(5000)), power_kw=5000)
    with pytest.raises(Question, match="Two columns"):
        read(text.format(900))
    assert_fields(read(text.format(900), columns={"Power (2)": "ignore"}), power_kw=5000)


def test_one_bad_cell_costs_that_cell_only_and_is_listed_by_line():
    log = read(table({"power_kw": [5000, "#REF!", "inf", "n/a", 1e7, -9999], "water_temp_c": 99.9}))
    assert_fields(log, stw_kn=12.5, power_kw=[5000, NAN, NAN, NAN, 1e7, NAN], water_temp_c=99.9)
    assert [problem[:3] for problem in log.problems] == [
        *((3, "power_kw", "#REF!"), (4, "power_kw", "inf"), (7, "power_kw", "-9999"))
    ]
    assert any("line 6" in text and "outside" in text for text in log.warnings)


def test_positions_give_away_the_unit_of_a_speed():
    columns = {"Lat": list(np.arange(30) * 2 / 60), "Lon": 5, "SOG": 12 * MS_PER_KN, "Power": 5000}
    assert_fields(read(table(columns, base=False)), sog_kn=12)


def test_per_cent_of_full_power_is_mapped_with_a_multiplier():
    text = table({"STW": 12, "ME load (%)": 75}, base=False)
    assert_fields(read(text, columns={"ME load (%)": "power_kw:x130 kW"}), power_kw=9750)


def test_a_current_along_the_ship_is_left_out_with_a_warning():
    log = read(table({"Current (kn)": [-0.5, -0.7, 0.3]}))
    assert "current_speed_kn" not in log.records
    assert "'Current (kn)' is not used" in log.warnings[0]


def test_fuel_is_kept_apart_by_consumer_and_type():
    columns = {"Steaming time": ["24:00", "12:00"], "Distance": [288, 144], "ME HSFO": [20, 4], "ME VLSFO": ["", 4]}
    columns |= {"ME MGO": [1, ""], "AE MGO": [2, 1], "Boiler HFO": [1, "nil"], "Total consumption": [24, 9]}
    log = read(table(columns, step="1D", base=False))
    assert_fields(log, sog_kn=12, fuel_t_per_day=[21, 16], fuel_hfo_t_per_day=[20, 16], aux_fuel_t_per_day=[3, 1])
    assert_fields(log, elapsed_h=24, aux_fuel_mgo_t_per_day=[2, 1], aux_fuel_hfo_t_per_day=[1, 0])


def test_reports_without_hours_cover_the_time_since_the_one_before():
    rows = [
        ("10 12:00", 288, 24),
        ("11 12:00", 288, 24),
        ("11 18:00", 72, 6),
        ("12 18:00", 288, 24),
        ("30 12:00", 288, 24),
    ]
    log = read("Date,Distance,ME cons (mt)\n" + "".join("2024-03-{},{},{}\n".format(*row) for row in rows))
    assert_fields(log, duration_h=[24, 24, 6, 24, 24], sog_kn=12, fuel_t_per_day=24)


def test_a_day_in_port_keeps_its_fuel():
    columns = {"Steaming hours": [24, 0, 24], "Distance": [288, 0, 288], "ME cons": [24, 0, 24], "AE cons": [2, 3, 2]}
    assert_fields(read(table(columns, step="1D", base=False)), duration_h=24, aux_fuel_t_per_day=[2, 3, 2])


def test_ovd_directions_are_relative_to_the_bow():
    text = (
        "Date_UTC,Time_UTC,Time_Since_Previous_Report,Distance,Wind_Dir,Wind_Force_Kn,Wind_Force_Bft,Swell_Dir_Degree,"
        "Swell_Force,ME_Consumption_MDO,ME_Consumption_M\n"
        "2024-03-14,12:00,24,288,3,14,,200,2,2,30\n2024-03-15,12:00,24,288,1,,4,200,2,2,30\n"
    )
    log = read(text)
    assert_fields(log, wind_true_rel_angle_deg=[90, 0], wind_true_speed_ms=[7.202, 6.688], swell_rel_angle_deg=200)
    assert_fields(log, swell_height_m=2, fuel_t_per_day=32, fuel_methanol_t_per_day=30)


@pytest.mark.parametrize("knots", [False, True])
def test_wind_that_keeps_to_the_bow_is_relative_and_shows_its_unit(knots):
    rng = np.random.default_rng(0)
    ahead, across = 12.5 * MS_PER_KN + rng.normal(0, 4, 1000), rng.normal(0, 4, 1000)
    speed, angle = np.hypot(ahead, across), np.degrees(np.arctan2(across, ahead)) % 360
    columns = {"windSpeed": list(speed / (MS_PER_KN if knots else 1)), "wind_direction": list(angle)}
    assert_fields(read(table(columns, step="1h")), wind_rel_speed_ms=speed)


def test_wind_from_all_round_is_true_whatever_its_header_hints():
    angle = list(np.random.default_rng(0).uniform(0, 360, 1000))
    assert_fields(read(table({"windSpeed": 7, "windAngle": angle}, step="1h")), wind_true_from_deg=angle)


def test_swell_is_never_counted_twice():
    sea = {"Combined wave height": 2.5, "Swell height": 2}
    assert "swell_height_m" not in read(table(sea)).records
    assert_fields(read(table(sea | {"Wind wave height": 1.5})), wave_height_m=1.5, swell_height_m=2)


def test_the_users_choice_overrides_the_header_and_keeps_its_twin():
    text = table({"V": 6, "P port (MW)": 2000, "Shaft power 1": 2100, "Shaft power 2": 2200}, base=False)
    assert_fields(read(text, columns={"v": "stw_kn:m/s", "Shaft power 1": "power_kw:kW"}), stw_kn=11.663, power_kw=4300)
    with pytest.raises(ShipmonError, match="Did you mean stw_kn"):
        read(text, columns={"V": "stw"})
    with pytest.raises(ShipmonError, match="not a unit of stw_kn"):
        read(text, columns={"V": "stw_kn:kW"})


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"STW": 12, "ME consumption": 20}, None),
        ({"STW": 12, "ME consumption": 2}, "too little for this ship"),
        ({"STW": 12, "ME consumption": 120}, "too much for this ship"),
        ({"STW": 14, "Power": 400}, "too little for this ship"),
        ({"STW": -12, "Power": 5000}, "stw_kn:x-1 kn"),
    ],
    ids=str,
)
def test_a_guessed_unit_must_make_sense_for_the_ship(columns, words):
    content = table(columns, base=False).encode()
    with pytest.raises(Question, match=words) if words else nullcontext():
        read_log(content, "log.csv", vessel=ASTER)


def test_a_refusal_for_lack_of_power_mentions_partial():
    with pytest.raises(Question, match="--partial"):
        read(table({"STW": 12}, base=False))


def test_unused_columns_are_listed_with_the_likely_ones_first_and_warned_of():
    columns = {"STW": 12, "ME FOC (t/d)": 24, "Remarks": "ok", "Exhaust temp": [350, 351], "Kyma power": [5000, 5100]}
    log = read(table(columns, base=False))
    assert log.report()["unused_columns"] == ["Kyma power", "Remarks", "Exhaust temp"]
    assert ["'Kyma power'" in text and "Exhaust" not in text for text in log.warnings] == [True]


def test_horsepower_that_the_fuel_shows_to_be_kilowatts_is_warned_of():
    warned = [read(table({"STW": 12, "HORSE_POWER": 5000, "ME FOC (t/d)": t}, base=False)).warnings for t in (21, 16)]
    assert ["suggests kW" in "".join(warnings) for warnings in warned] == [True, False]


def test_thrusters_for_berthing_are_not_propulsion():
    columns = {"STW": [1, 2, 12, 12, 12], "ME FOC (t/d)": 20, "Thruster 1 power (kW)": [500, 400, 0, 0, 0]}
    assert "power_kw" not in read(table(columns, base=False)).records


def test_wind_directions_in_sectors_are_not_taken_for_degrees():
    log = read(table({"Wind dir": [1, 3, 4, 6, 8] * 5}, step="1D"))
    assert log.unused_columns == ["Wind dir"]


def test_a_column_of_units_can_be_mapped():
    assert_fields(read(table({"AWS": 36, "Qq": "km/h"}), columns={"Qq": "unit"}), wind_rel_speed_ms=10)
