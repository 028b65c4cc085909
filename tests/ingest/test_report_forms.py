"""Forms of report that shipping companies use: fuel under odd names or as stock, and rows with a start and an end."""

import numpy as np
import pytest

from shipmon.ingest.log import read_log
from shipmon.ingest.options import Question
from shipmon.vessel import Vessel
from tests.ingest.test_amounts import assert_totals, days
from tests.support.logs import ASTER, assert_fields, read, table, times

NAN = np.nan


@pytest.mark.parametrize(
    "header",
    [
        "Hours,Distance,IFO 380 cons,IFO 180 cons,MDO cons",
        "Hours,Distance,ME HFO 3.5% (t),ME HFO 0.5%S (t),ME MGO 0.1% (t)",
        "Hours,Distance,Very Low Sulphur Fuel Oil (t),Marine Gas Oil (t),Fuel consumption (t) DO/GO",
        "Hours,Distance,VLSFO,LSMGO,B30",
        "Hours,Distance,ME cons,Composite boiler cons,Aux boiler cons",
        "Hours,Distance,ME cons steaming,ME cons manoeuvring,Emergency generator cons",
        "STEAM,OBS DIST,M/E HFO CONS,D/G HFO CONS,BOIL SHFO CONS",
        "Fahrzeit,Distanz,Verbrauch HM (t),Verbrauch HD (t),Verbrauch Kessel (t)",
        "Heures de marche,Distance parcourue,Conso MP (t),Conso GE (t),Conso chaudière (t)",
        "航行时间,航行里程,主机重油消耗(吨),副机轻油消耗(吨),锅炉重油消耗(吨)",
    ],
)
def test_each_column_of_fuel_counts(header):
    log = read(days(header, "24,288,20,3,1", "12,144,10,2,1"))
    assert_totals(log, 432, 37)
    assert_fields(log, duration_h=[24, 12])


def test_a_fuel_of_unknown_name_that_stands_in_for_another_is_counted_and_is_not_their_total():
    log = read(days("Hours,Distance,ME VLSFO cons,ME Zeta cons", "24,288,8,16", "24,288,24,0"))
    assert_fields(log, fuel_t_per_day=24, fuel_unknown_t_per_day=[16, 0])
    assert log.untyped_fuels == ["ME Zeta cons"]


@pytest.mark.parametrize(("cells", "warned"), [(("2", "3"), True), (("20", "24"), False)])
def test_a_column_that_may_be_a_part_is_named_with_its_tonnes_unless_it_repeats_the_total(cells, warned):
    log = read(days("Hours,Distance,ME VLSFO cons,ME Zeta cons", f"24,288,20,{cells[0]}", f"24,288,24,{cells[1]}"))
    assert_totals(log, 576, 44)
    assert any("'ME Zeta cons' holds 5.0 t" in text for text in log.warnings) == warned == bool(log.warnings)


def test_a_volume_has_the_density_of_the_fuel_that_its_row_or_its_ship_names():
    assert_fields(read(days("Distance,Fuel,Cons (m3)", "288,LNG,50", "288,MGO,25")), fuel_t_per_day=[22.5, 21.5])
    ferry = Vessel(name="Aster", fuel_type="mgo")
    assert_fields(read_log(days("Distance,Cons (m3)", "288,25").encode(), "f", vessel=ferry), fuel_t_per_day=21.5)


def test_fuel_is_the_fall_of_the_stock_plus_what_was_bunkered():
    rows = "288,900,100,", "288,876,98,", "288,1352,96,500", "288,1328,194,", "288,1305,192,"
    log = read(days("Distance,HFO ROB,MGO ROB,HFO bunkered", *rows))
    assert_fields(log, fuel_hfo_t_per_day=[NAN, 24, 24, NAN, 23], fuel_t_per_day=[NAN, 26, 26, NAN, 25])
    assert "on line 5" in log.warnings[0]


def test_the_stock_that_falls_over_missing_reports_is_not_given_to_one_days_miles():
    log = read(days("Distance,HFO ROB", "288,900", "288,876", "288,852") + "2024-03-20 12:00,288,756\n")
    assert_fields(log, fuel_t_per_day=[NAN, 24, 24, NAN])


@pytest.mark.parametrize(("burnt", "warnings"), [(27, 0), (20, 1)])
def test_the_stock_checks_the_fuel_that_was_read(burnt, warnings):
    log = read(days("Distance,ME cons (t),HFO ROB", *(f"288,{burnt},{900 - 27 * day}" for day in range(3))))
    assert [text[:41] for text in log.warnings] == ["The stock in 'HFO ROB' falls by 54.0 t ov"] * warnings


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("ATD,ATA", "{} {},{} {}"),
        ("Departure time,Arrival time", "{} {},{} {}"),
        ("Start date,Start time,End date,End time", "{},{},{},{}"),
    ],
)
def test_a_voyage_runs_from_its_departure_to_its_arrival(header, form):
    voyages = ("2024-03-14", "08:00", "2024-03-16", "20:00"), ("2024-03-20", "06:00", "2024-03-21", "12:00")
    log = read(f"{header},Distance,HFO (t)\n{form.format(*voyages[0])},720,60\n{form.format(*voyages[1])},360,30\n")
    assert times(log) == ["2024-03-16 20:00:00", "2024-03-21 12:00:00"]
    assert_fields(log, duration_h=[60, 30], sog_kn=12, fuel_t_per_day=24)


def test_a_voyages_departure_on_each_of_its_reports_is_not_their_start():
    assert_fields(read(days("Departure time,Distance,ME cons", *["2024-03-13 12:00,288,24"] * 3)), duration_h=24)


def test_periods_of_whole_days_include_their_last():
    log = read("Date from,Date to,Distance,HFO (t)\n2024-01-01,2024-01-31,7440,620\n2024-02-01,2024-02-29,6960,580\n")
    assert_fields(log, duration_h=[744, 696], sog_kn=10)


def test_a_report_with_only_a_start_ends_after_its_hours():
    log = read(days("Hours,Distance,ME cons", "24,288,24", "10,120,10").replace("Date", "Start time"))
    assert times(log) == ["2024-03-15 12:00:00", "2024-03-15 22:00:00"]


def test_a_date_written_once_and_noon_in_words():
    log = read("Date,Time,Distance,ME cons\n2024-03-14,Noon,288,24\n,18:00,72,6\n2024-03-15,NOON,216,18\n")
    assert times(log) == ["2024-03-14 12:00:00", "2024-03-14 18:00:00", "2024-03-15 12:00:00"]


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("Hours,Hours at anchor,Time drifting,Distance", ["24,0,0,288", "24,10,1.5,150"]),
        ("Hours,Hours at anchor,Distance", ["24,0,288", "12.5,11.5,150"]),
        ("Steaming time (hh.mm),Distance", ["24.00,288", "12.30,150"]),
        ("Hours,Distance at sea,Manoeuvring distance", ["24,288,0", "12.5,130,20"]),
        ("Hours,Distance,Manoeuvring distance", ["24,288,0", "12.5,150,20"]),
        ("Hours,Speed (kn),Distance", ["24,12,533.4", "12.5,12,277.8"]),
    ],
)
def test_hours_and_miles_under_way(header, rows):
    log = read(days(f"{header},ME cons", f"{rows[0]},24", f"{rows[1]},12.5"))
    assert_fields(log, duration_h=[24, 12.5], distance_nm=[288, 150], fuel_t_per_day=24)


def in_turn(header, first, second):
    return days(f"{header},Distance,ME cons", *(f"{ship},288,24" for ship in [first] * 2 + [second] * 3)).encode()


def test_ships_that_follow_one_another_are_told_apart_by_the_vessels_name_or_a_vague_header():
    assert len(read_log(in_turn("Zeta", "Aster", "Bryony"), "f", vessel=ASTER).records) == 2
    assert len(read_log(in_turn("Master", "Olsen", "Reyes"), "f", vessel=ASTER).records) == 5
    with pytest.raises(Question, match="2 ships"):
        read_log(in_turn("Asset", "K1", "K2"), "f", vessel=ASTER)


@pytest.mark.parametrize(
    ("header", "names", "warned"),
    [
        ("Zeta", ["Bryony"] * 5 + ["Campion"] * 6, True),
        ("Master", ["Olsen"] * 5 + ["Reyes"] * 6, False),
        ("Zeta", ["Bryony"] * 5 + ["Campion"] * 6 + ["Bryony"] * 5, False),
        ("Zeta", ["V01"] * 5 + ["V02"] * 6, False),
    ],
)
def test_unexplained_names_that_follow_one_another_are_not_merged_in_silence(header, names, warned):
    log = read_log(
        days(f"{header},Distance,ME cons", *(f"{name},288,24" for name in names)).encode(), "f", vessel=ASTER
    )
    assert len(log.records) == len(names)
    assert any("If those are ships" in warning for warning in log.report()["warnings"]) == warned


def test_what_is_consumed_beside_the_fuel_is_not_counted_as_fuel():
    log = read(days("Hours,Distance,ME HFO cons,Zeta cons (t)", "24,288,24,8", "24,0,0,9", "24,288,23,7"))
    assert_totals(log, 576, 47)
    assert not log.warnings


def test_trips_with_one_date_and_two_times():
    log = read("Date,Start,Stop,Distance,Fuel (t)\n2024-03-14,08:00,10:00,24,2\n2024-03-14,22:00,01:00,36,3\n")
    assert times(log) == ["2024-03-14 10:00:00", "2024-03-15 01:00:00"]
    assert_fields(log, duration_h=[2, 3], sog_kn=12)


def test_a_time_that_few_rows_have_is_not_the_records():
    rows = "2024-03-14,,288,24", "2024-03-15,,288,24", "2024-03-16,2024-03-16 10:00,264,22"
    assert_totals(read("\n".join(["Date,Arrival time,Distance,ME cons", *rows, ""])), 840, 70)


def test_drafts_on_both_sides_are_each_judged_whole():
    content = table({"Draft mid port": 12.2, "Draft mid stbd": 12.4}).encode()
    assert_fields(read_log(content, "f", vessel=ASTER), draft_mean_m=12.3)


def test_flow_out_is_taken_off_flow_in():
    assert_fields(read(table({"ME FO flow in (kg/h)": 3000, "ME FO flow out (kg/h)": 2000})), fuel_t_per_day=24)


@pytest.mark.parametrize(("kg_per_h", "field"), [(600, "fuel_t_per_day"), (60, "aux_fuel_t_per_day")])
def test_generators_that_burn_enough_to_drive_the_ship_are_its_main_engines(kg_per_h, field):
    log = read(table({"DG1 fuel (kg/h)": kg_per_h, "DG2 fuel (kg/h)": kg_per_h}))
    assert list(log.records.filter(like="fuel")) == [field]
    assert_fields(log, **{field: kg_per_h * 48 / 1000})


def test_a_meter_whose_reading_only_rises_is_a_counter():
    log = read(days("Distance,ME flowmeter (kg)", *(f"288,{300_000 + 24_000 * day}" for day in range(4))))
    assert_fields(log, fuel_t_per_day=[NAN, 24, 24, 24])
