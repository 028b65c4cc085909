import pytest

from shipmon.errors import ShipmonError
from shipmon.ingest.options import Question
from tests.support.logs import read, times


def log(header, *rows, **options):
    return read(f"{header};STW;Power\n" + "".join(f"{row};12.{at};5000\n" for at, row in enumerate(rows)), **options)


@pytest.mark.parametrize(
    "text",
    [
        *("2024-03-14T13:30:00Z", "2024-03-14 13:30", "2024/3/14 13:30:00.000", "2024.03.14 13:30", "14.03.24 13.30"),
        *("2024-03-14T19:00:00+05:30", "2024-03-14 08:30:00 -0500", "2024-03-14 14:30 CET", "2024-03-14 21:30 UTC+8"),
        *("14/03/2024 13:30", "3/14/2024 1:30 PM", "3/14/24 1:30:00 p.m.", "14-Mar-24 13:30", "14 March 2024, 13:30"),
        *("Mar 14, 2024 1:30 pm", "March 14th 2024 13:30", "Thu, 14 Mar 2024 13:30:00 GMT", "14MAR2024:13:30:00"),
        *(
            "Thu Mar 14 13:30:00 2024",
            "13:30 14/03/2024",
            "14. März 2024 13:30",
            "2024年3月14日 13:30",
            "14/03/2024 1330",
        ),
        *("20240314T133000Z", "20240314133000", "202403141330", "20240314 1330", "2024-03-14_13-30-00"),
        *(
            "1710423000",
            "1710423000000",
            "1710423000000000000",
            "45365.5625",
            "45365,5625",
            "1.710423e9",
            "638460198000000000",
        ),
    ],
)
def test_one_moment_in_many_spellings(text):
    assert times(log("Time", text)) == ["2024-03-14 13:30:00"]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Date;Time", "14.03.2024;13:30"),
        ("Time;Date", "1:30 PM;2024-03-14 00:00:00"),
        ("Date;Time (UTC)", "20240314;1330"),
        ("Date;Time", "45365;0.5625"),
        ("Date;Hour", "2024-03-14;13:30"),
        ("Year;Month;Day;Hour;Minute", "2024;3;14;13;30"),
        ("Date_Local;Time_Local;Date_UTC;Time_UTC", "2024-03-15;01:30;2024-03-14;13:30"),
        ("Local time;UTC time", "2024-03-14 21:30;2024-03-14 13:30"),
        ("ETA;Logged", "2024-04-01 06:00;2024-03-14 13:30"),
        ("Time (UTC+2)", "2024-03-14 15:30"),
        ("Time Europe/Oslo", "2024-03-14 14:30"),
        ("Local time;UTC offset", "2024-03-14 19:00;5.5"),
        ("Local time;ZD", "2024-03-14 08:30;+5"),
        ("Start time;End time", "2024-03-14 13:20;2024-03-14 13:30"),
    ],
)
def test_time_in_several_columns_or_in_the_headers_zone(header, row):
    assert times(log(header, row)) == ["2024-03-14 13:30:00"]


@pytest.mark.parametrize("columns", [{"B": "time"}, {"A": "time", "B": "time"}, {"A": "date", "B": "time_of_day"}])
def test_the_date_and_the_clock_can_be_mapped(columns):
    assert times(log("A;B", "2024-03-14;13:30", columns=columns)) == ["2024-03-14 13:30:00"]


def test_a_zone_in_the_title_counts_but_not_that_of_the_export_date():
    body = "Time,STW,Power\n2024-03-14 15:30,12,5000\n"
    assert times(read(f"Time zone: UTC+02:00\n{body}")) == ["2024-03-14 13:30:00"]
    assert times(read(f"Exported 2024-04-01 09:00 CEST\n{body}")) == ["2024-03-14 15:30:00"]


def test_local_time_is_warned_of_and_the_repeated_autumn_hour_is_told_apart():
    rows = ["2024-10-27 01:30", "2024-10-27 02:30", "2024-10-27 02:30", "2024-10-27 03:30"]
    assert any("local" in text for text in log("Local time", *rows).warnings)
    assert [text[11:16] for text in times(log("Local time", *rows, timezone="Europe/Oslo"))] == [
        *("23:30", "00:30", "01:30", "02:30")
    ]
    with pytest.raises(ShipmonError, match="not a time zone"):
        log("Local time", *rows, timezone="Mars/Olympus")


@pytest.mark.parametrize(
    ("dates", "first"),
    [
        (["03/04/2024", "25/04/2024"], "2024-04-03"),
        (["03/04/2024", "03/25/2024"], "2024-03-04"),
        (["03/04/2024", "04/04/2024", "05/04/2024"], "2024-04-03"),
        (["03/04/2024", "03/05/2024", "03/06/2024"], "2024-03-04"),
        (["03.04.2024", "07.09.2024"], "2024-04-03"),
        (["24-03-14", "24-03-15", "24-03-16"], "2024-03-14"),
        (["190913_000100", "190914_000100"], "2019-09-13"),
        (["14-03-24", "15-03-24", "16-03-24"], "2024-03-14"),
        (["03/03/2024", "04/04/2024"], "2024-03-03"),
    ],
)
def test_the_order_of_day_and_month_is_told_from_the_dates(dates, first):
    assert times(log("Date", *dates))[0][:10] == first


@pytest.mark.parametrize(
    "dates",
    [
        ["03/04/2024 10:00", "03/04/2024 10:10"],
        ["13/04/2024", "14/04/2024", "04/15/2024", "04/16/2024", "17/04/2024"],
    ],
)
def test_an_order_that_cannot_be_told_is_asked(dates):
    with pytest.raises(Question) as raised:
        log("Date", *dates)
    assert raised.value.option == "date_order"
    assert times(log("Date", *dates, date_order="dmy"))[0][5:7] == "04"


def test_a_year_of_two_digits_that_may_come_first_is_asked():
    with pytest.raises(Question, match="day first and year first"):
        log("Time", "24-03-14 12:00", "24-03-14 12:10")


def test_midnight_as_24_00_and_impossible_times():
    result = log(
        "Time", "2024-03-14 23:50", "2024-03-14 24:00", "2024-02-30 10:00", "2024-03-14 25:00", "1970-01-01 0:00"
    )
    assert times(result) == ["2024-03-14 23:50:00", "2024-03-15 00:00:00"]
    assert [problem.line for problem in result.problems] == [4, 5, 6]


def test_reports_of_one_date_are_all_kept_in_order():
    result = read(
        "Date,Speed,ME cons (t/day)\n2024-03-15,13,20\n2024-03-14,12,20\n2024-03-14,12,20\n2024-03-14,11,20\n"
    )
    assert list(result.records["sog_kn"]) == [11, 12, 12, 13]


def test_dates_that_a_spreadsheet_swapped_are_put_right():
    result = log("Date", "2024-11-03 12:00", "2024-12-03 12:00", "13/03/2024 12:00", "14/03/2024 12:00")
    assert [text[5:10] for text in times(result)] == ["03-11", "03-12", "03-13", "03-14"]


def test_a_mistyped_year_is_pointed_out():
    days = [f"2024-03-{day:02} 12:00" for day in range(1, 30)]
    days[10] = days[10].replace("2024", "2014")
    assert any("Line 12 is dated 2014-03-11" in text for text in log("Date", *days).warnings)


def test_a_counter_is_not_a_time():
    with pytest.raises(ShipmonError, match="'Time' holds no dates"):
        log("Time", "0", "10", "20")
