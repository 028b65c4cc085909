"""Reports and counters keep every tonne and mile once."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.logs import assert_fields, read, table, workbook

NAN = np.nan


def days(header, *rows):
    """A report at noon for each row."""
    return f"Date,{header}\n" + "".join(f"2024-03-{14 + at} 12:00,{row}\n" for at, row in enumerate(rows))


def stored(log):
    rows = log.records.reindex(
        columns=["duration_h", "elapsed_h", "distance_nm", "fuel_t_per_day", "aux_fuel_t_per_day"]
    )
    main = rows["fuel_t_per_day"] * rows["duration_h"] / 24
    auxiliary = rows["aux_fuel_t_per_day"] * rows["elapsed_h"].fillna(rows["duration_h"]) / 24
    return {"distance_nm": rows["distance_nm"].sum(), "fuel_t": main.sum() + auxiliary.sum()}


def assert_totals(log, distance_nm, fuel_t):
    """The records hold them, and the file's sums differ only by what was set aside."""
    assert stored(log) == pytest.approx({"distance_nm": distance_nm, "fuel_t": fuel_t})
    for name, amount in stored(log).items():
        set_aside = sum(sums.get(name, 0) for sums in log.set_aside_sums.values())
        assert log.file_sums.get(name, 0) - set_aside == pytest.approx(amount, abs=1e-5)


def test_a_row_for_each_consumer_and_fuel_with_the_time_written_once():
    log = read(
        "Date,Hours,Distance,Consumer,Fuel,Quantity consumed (t)\n"
        "2024-03-14 12:00,24,288,Main engine,VLSFO,24\n,,,Auxiliary engines,MGO,3\n,,,Boiler,VLSFO,1\n"
        "2024-03-15 12:00,24,280,Main engine,VLSFO,20\n,,,Main engine,B30,3\n,,,Boiler,MGO,1\nTotal,48,568,,,52\n"
    )
    assert_totals(log, 568, 52)
    assert_fields(
        log, fuel_hfo_t_per_day=[24, 20], fuel_b30_t_per_day=[0, 3], aux_fuel_mgo_t_per_day=[3, 1], boiler_t=1
    )
    assert log.file_sums == {"distance_nm": 568, "fuel_t": 52}


def test_rows_that_split_a_reports_hours_by_fuel_are_added_up():
    log = read(
        "Date,Hours,Distance,Speed,Grade,ME cons\n2024-03-14 12:00,10,120,12,VLSFO,10\n"
        "2024-03-14 12:00,14,154,11,LSMGO,13\n2024-03-15 12:00,12,144,12,VLSFO,12\n2024-03-15 12:00,12,144,12,MGO,12\n"
    )
    assert_totals(log, 562, 47)
    assert_fields(log, duration_h=24, sog_kn=[274 / 24, 12], fuel_mgo_t_per_day=[13, 12])


def test_a_date_may_have_two_reports_each_with_a_row_for_each_fuel():
    rows = ["14,24,288,HFO,20", "14,24,288,MGO,2", "15,10,120,HFO,10", "15,10,120,MGO,0", "15,14,160,HFO,13"]
    assert_totals(read("Date,Hours,Distance,Fuel type,Cons (mt)" + "\n2024-03-".join(["", *rows]) + "\n"), 568, 45)


def test_corrections_copies_and_rows_without_a_usable_time_are_accounted_for():
    rows = [
        f"2024-03-{day} 12:00,24,288,{tonnes}" for day, tonnes in [(14, 24), (15, 42), (15, 23), (16, 25), (16, 25)]
    ]
    log = read("\n".join(["Date,Hours,Distance,ME cons", *rows, "2094-03-17 12:00,24,288,26", "17 Mxr,24,288,27", ""]))
    assert_totals(log, 864, 72)
    assert {reason: sums["fuel_t"] for reason, sums in log.set_aside_sums.items() if "fuel_t" in sums} == {
        "no readable time": 27,
        "dated in the future": 26,
        "a copy of another row": 25,
        "a later row has the same time": 42,
    }


def test_a_report_in_two_sheets_counts_once():
    header = ["Date", "Hours", "Distance", "ME cons (t)"]
    rows = [[f"2024-03-{day} 12:00", 24, 288, 24] for day in range(14, 20)]
    assert_totals(read(workbook({"First": [header, *rows[:3]], "Second": [header, *rows[2:]]})), 6 * 288, 6 * 24)


@pytest.mark.parametrize(
    ("header", "row", "expected"),
    [
        ("Total FO cons (t),AE cons (t)", "27,3", {"fuel": 24, "aux_fuel": 3}),
        ("ME cons (t),Total cons (t)", "24,27", {"fuel": 24, "aux_fuel": 3}),
        ("ME cons,AE cons,HFO cons,MGO cons", "24,4,21,7", {"fuel_hfo": 18, "aux_fuel_mgo": 1, "aux_fuel": 4}),
        ("ME FO (t),ME B35 (t)", "10,10", {"fuel": 20, "fuel_hfo": 16.5, "fuel_fame": 3.5}),
        ("ME LNG (t),Pilot fuel (t),ME MGO (t)", "20,0.5,1", {"fuel": 21.5, "fuel_mgo": 1.5}),
        ("ME HFO (t),ME other cons (t)", "20,4", {"fuel": 24, "fuel_unknown": 4}),
        ("ME cons at sea (t),ME cons in port (t)", "20,1", {"fuel": 21}),
        ("ME (t/day) HFO,IGG cons (t),Incinerator cons (t)", "24,0.5,0.1", {"aux_fuel": 0.6}),
        ("ME cons (t),ME fuel type,AE cons (t),AE fuel type", "24,B24,3,DMA", {"fuel_b24": 24, "aux_fuel_mgo": 3}),
    ],
    ids=str,
)
def test_fuel_by_consumer_and_type(header, row, expected):
    log = read(days(f"Hours,Distance,{header}", f"24,288,{row}", f"24,280,{row}"))
    assert_fields(log, **{f"{name}_t_per_day": value for name, value in expected.items()})


def test_a_further_fuel_is_warned_of_and_can_be_mapped_to_an_own_fuel():
    text = days("Hours,Distance,ME HFO cons (t),ME Ammonia cons (t)", "24,288,20,5", "24,280,20,5")
    assert any("'ME Ammonia cons (t)'" in warning for warning in read(text).warnings)
    log = read(text, columns={"ME Ammonia cons (t)": "fuel_own1_t_per_day"})
    assert_fields(log, fuel_t_per_day=25, fuel_own1_t_per_day=5)


def test_an_ovd_passage_with_its_ports_events_and_cargo_fuel():
    log = read(
        "Date_UTC,Time_UTC,Voyage_From,Voyage_To,Event,Time_Since_Previous_Report,Time_Elapsed_Sailing,"
        "Time_Elapsed_Maneuvering,Distance,ME_Consumption_HFO,Boiler_Consumption_HFO,Cargo_heating_Consumption_HFO,"
        "Reefer_Work,Discharge_Pump_Work,Distance_ice,ME_1_Shaft_Gen_Work\n"
        "2024-03-14,08:00,NLRTM,DEHAM,Departure,0,0,0,0,0,0,0,0,0,0,0\n"
        "2024-03-14,12:00,NLRTM,DEHAM,Noon,4,2.5,1.5,40,3,0.2,0.1,200,0,5,1000\n"
        "2024-03-15,12:00,NLRTM,DEHAM,Noon,24,20,0,240,20,2,1,2000,0,0,8000\n"
        "2024-03-15,12:00,NLRTM,DEHAM,Arrival,0,0,0,0,0,0,0,0,0,0,0\n"
        "2024-03-19,12:00,DEHAM,GBFXT,Departure,96,0,0,0,0,8,4,8000,500,0,0\n"
    )
    assert_totals(log, 280, 33.2)
    assert_fields(log, duration_h=[0, 4, 20, 96], elapsed_h=[0, 4, 24, 96], shaft_generator_kw=[0, 250, 400, 0])
    assert_fields(log, cargo_heating_t=[0, 0.1, 1, 4], cargo_electric_kwh=[0, 200, 2000, 8500])
    assert_fields(log, ice_distance_nm=[0, 5, 0, 0])
    assert list(log.records["event"]) == ["Departure", "Noon", "Noon, Arrival", "Departure"]
    assert list(log.records["port_to"]) == ["DEHAM"] * 3 + ["GBFXT"]


def test_rows_with_weather_alone_stand_for_no_hours():
    weather = "".join(f"2024-03-14 {hour}:00,,,5\n" for hour in range(13, 24))
    log = read(days("Distance,ME cons,Wind force", "288,24,4", "288,24,4", "288,24,4") + weather)
    assert_totals(log, 864, 72)
    assert list(log.records["duration_h"].dropna()) == [24] * 3


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("Date,Distance,ME cons (t)\n2024-03-01,2000,170\n2024-03-08,2016,168\n2024-03-15,1900,160\n", 168),
        (days("Distance,ME cons (t)", "288,24", "288,24", "288,24") + "2024-03-18 12:00,576,48\n", [24, 24, 24, 48]),
        (days("Hours,Distance,ME cons (t)", "24,288,24", "2.4,288,24", "240,288,24", "24,280,24"), 24),
        (
            "Start time,End time,Distance,ME cons (t)\n2024-03-01 06:00,2024-03-03 08:00,600,50\n"
            "2024-03-05 06:00,2024-03-08 09:00,900,75\n",
            [50, 75],
        ),
        (days("Distance,ME cons (t)", "72,6", "288,24", "288,24"), [6, 24, 24]),
    ],
    ids=["weekly", "after a missing report", "mistyped", "from start and end", "a short first one"],
)
def test_the_hours_of_a_report(text, hours):
    assert_fields(read(text), duration_h=hours)


@pytest.mark.parametrize(("header", "cells"), [("ME cons (mt/day)", [24, 6, 24, 12]), ("ME cons", [24, 24, 24, 24])])
def test_short_reports_show_whether_fuel_is_an_amount_or_a_rate(header, cells):
    rows = [f"{hours},{12 * hours},{cell}" for hours, cell in zip([24, 6, 24, 12], cells, strict=True)]
    assert_fields(read(days(f"Steaming hrs,Distance,{header}", *rows)), fuel_t_per_day=24)


def test_a_speed_left_in_the_form_on_a_day_in_port_makes_no_miles():
    log = read(days("Steaming hrs,Speed,ME cons,AE cons", "24,12,24,2", "0,12,0,3", "24,12,24,2"))
    assert_fields(log, sog_kn=[12, NAN, 12], aux_fuel_t_per_day=[2, 3, 2])


def test_totals_of_the_voyage_so_far_are_counters_though_their_headers_do_not_say_so():
    rows = [f"{288 * day},{24 * day}" for day in [*range(1, 8), *range(1, 8)]]
    assert_totals(read(days("Total distance,Total ME consumption (t)", *rows)), 13 * 288, 13 * 24)


def test_running_sums_beside_the_days_own_figures_are_not_used():
    header = "Steaming time,Total steaming time,Distance,Total distance,ME cons,Total ME cons"
    log = read(days(header, "24,24,288,288,24,24", "24,48,280,568,25,49", "12,60,140,708,12,61"))
    assert_totals(log, 708, 61)
    assert_fields(log, duration_h=[24, 24, 12])


def test_a_counters_dropouts_and_spikes_cost_nothing_and_a_reset_one_record():
    readings = [65_000, 66_000, 0, 68_000, "", 70_000, 8_888_888, 72_000, 73_000, 300, 1300]
    log = read(table({"ME FO totalizer (kg)": readings}, step="1h"))
    assert_fields(log, fuel_t_per_day=[NAN, *[24] * 8, NAN, 24])


def test_fuel_counted_over_a_gap_is_set_aside_unless_the_miles_are_counted_too():
    hours = [0, 1, 2, 3, 13, 14, 15]
    rows = [f"2024-03-14 {hour:02}:00,12,{5000 + hour},{700 + 12 * hour}\n" for hour in hours]
    text = "Time,STW,ME fuel counter (t),Odometer distance\n" + "".join(rows)
    assert_totals(read(text), 180, 15)
    log = read(text, columns={"Odometer distance": "ignore"})
    assert (stored(log)["fuel_t"], log.set_aside_sums) == (5, {"counted over a gap in the log": {"fuel_t": 10}})


@settings(max_examples=25)
@given(st.integers(0, 2**16), st.sampled_from([100_000, 2**16, 10**6]))
def test_a_counter_that_rolls_over_loses_nothing(seed, wrap):
    rng = np.random.default_rng(seed)
    burnt_kg = rng.integers(600, 1200, 120) * (rng.random(120) > 0.1)
    readings = (wrap - rng.integers(1, 50_000) + np.cumsum(burnt_kg)) % wrap
    log = read(table({"ME flowmeter counter (kg)": list(readings)}, step="1h"))
    assert stored(log)["fuel_t"] == pytest.approx(burnt_kg[1:].sum() / 1000)
