"""Containers, layouts, broken files and limits."""

import bz2
import gzip
import io
import lzma
import zipfile
from datetime import datetime, time

import pandas as pd
import pytest

from shipmon.errors import ShipmonError
from shipmon.ingest import limits
from shipmon.ingest.options import Question
from shipmon.ingest.readers import text
from tests.support.logs import read, table, times, workbook

ROWS = "2024-03-14 12:00,12.1,5100\n2024-03-14 12:10,12.2,5200\n"
PLAIN = f"Time,STW,Power\n{ROWS}"


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def parquet(zone="Asia/Tokyo"):
    frame = pd.read_csv(io.StringIO(PLAIN), parse_dates=["Time"]).assign(tags=[[1], [2]])
    return frame.assign(Time=frame["Time"].dt.tz_localize("UTC").dt.tz_convert(zone)).set_index("Time").to_parquet()


SAME = {
    "gzip": gzip.compress(PLAIN.encode()),
    "zip": zipped({"README.txt": "Logs of 2024.", "__MACOSX/._a.csv": b"\0\5", "a.pdf": "%PDF-1", "b/a.csv": PLAIN}),
    "zip of halves": zipped({"b.csv": PLAIN.replace(ROWS[:27], ""), "a.csv.gz": gzip.compress(PLAIN[:-27].encode())}),
    "bzip2 of utf-32": bz2.compress(PLAIN.encode("utf-32")),
    "xz": lzma.compress(PLAIN.encode()),
    "parquet": parquet(),
    "zipped parquet": zipped({"a.parquet": parquet()}),
    "xlsx": workbook(
        {
            "Ports": [["Port", "Date"], ["Oslo", datetime(2024, 3, 1)]],
            "Log": [
                ["Date", "Time", "Main engine", None, "Speed", None, "Generator"],
                [None, None, "Power", "Exhaust", "Log", "Ordered", "Power"],
                [None, None, "MW", "°C", "kn", None, "kW"],
                [datetime(2024, 3, 14), time(12, 0), 5.1, 350, "12,1", 13, 400],
                [None, time(12, 10), 5.2, 350, 12.2, 13, 400],
            ],
        },
        merged=["C1:D1", "E1:F1", "E3:F3", "A4:A5"],
    ),
    "utf-16 without a mark": PLAIN.encode("utf-16-le"),
    "gbk": f"时间,对水航速,轴功率\n{ROWS}".encode("gbk"),
    "export details": f"Vessel,Aster\nIMO,9123456\nFrom,2024-03-01,To,2024-04-01\n{PLAIN}",
    "comments": f"# logger 2.1\n# speed in kn, power in kW\n{PLAIN}# end of file\n",
    "separator hint": "sep=;\n" + PLAIN.replace(",", ";"),
    "three rows": f'"TOA5","Aster","CR1000"\n\n"TIMESTAMP","STW","Power"\n"TS","kn","kW"\n"","Avg","Avg"\n{ROWS}',
    "groups": f",Speed,Shaft\nTime,Through water,Power\n,[kn],[kW]\n{ROWS}",
    "repeated header": f"Time,STW,Power\n{ROWS[:27]}Time,STW,Power\n{ROWS[27:]}",
    "footers": f"{PLAIN}\nTotal,24.3,10300\nSigned: the Master\n",
    "copied rows": PLAIN + ROWS,
    "trailing separators": "Time,STW,Power\n" + ROWS.replace("\n", ",\n"),
    "row names": "Time,STW,Power\n" + "".join(f'"{at + 1}",{row}\n' for at, row in enumerate(ROWS.splitlines())),
    "aligned": "Time              STW   Shaft power\n" + ROWS.replace(",", "  "),
    "spaces": "Date Time STW Power\n" + ROWS.replace(",", " "),
    "markdown": "| Time | STW | Power |\n|---|---|---|\n"
    + "".join(f"|{r}|\n" for r in ROWS.replace(",", "|").splitlines()),
    "remarks": 'Time,STW,Power,Remarks\n2024-03-14 12:00,12.1,5100,"a; b,\nc"\n2024-03-14 12:10,12.2,5200,5" pipe\n',
    "long": "Tag,Value,Time,Quality\n"
    + "".join(
        f"{tag},{row.split(',')[at]},{row[:16]},good\n"
        for at, tag in ((1, "STW"), (2, "Power"))
        for row in ROWS.splitlines()
    ),
    "long under other names": "Zeit,Kanal,Messwert\n2024-03-14 12:00,STW,12.1\n2024-03-14 12:00,Power,5100\n"
    "2024-03-14 12:10,STW,12.2\n2024-03-14 12:10,Power,5200\n",
    "long in two units": "time,name,value,unit\n2024-03-14 12:00,STW,12.1,kn\n2024-03-14 12:00,Power,5100,kW\n"
    "2024-03-14 12:10,STW,12.2,kn\n2024-03-14 12:10,Power,5.2,MW\n",
    "long, respelled": "time,name,value,unit\n2024-03-14 12:00,STW,12.1,kn\n2024-03-14 12:00,Power,5100,kW\n"
    "2024-03-14 12:10,stw ,12.2,Kn.\n2024-03-14 12:10,POWER,5200,KW\n",
    "long, each on its own clock": "time,signal,value\n2024-03-14 12:00:01,STW,12.1\n2024-03-14 12:00:07,Power,5100\n"
    "2024-03-14 12:10:01,STW,12.2\n2024-03-14 12:10:07,Power,5200\n",
}


@pytest.mark.parametrize("form", SAME)
def test_every_form_gives_the_same_records(form):
    pd.testing.assert_frame_equal(read(SAME[form]).records, read(PLAIN).records)


REFUSED = {
    "It is empty": b"",
    "no rows of data": b"time,stw_kn,power_kw\n",
    "a PDF": b"%PDF-1.7\n1,2,3",
    "JSON": b'[{"time": 1, "stw": 2}]',
    "binary data": bytes(range(256)) * 4,
    "damaged or cut short": gzip.compress(PLAIN.encode())[:-12],
    "damaged Parquet": parquet()[:-30],
    "damaged, locked": b"\xd0\xcf\x11\xe0" + bytes(600),
    "empty archive": zipped({}),
    "archives inside archives": zipped({"a": zipped({"a": zipped({"a": zipped({"a": PLAIN})})})}),
    "more cells than": f"Time,STW,Power\n{ROWS.replace('.', ',')}".encode(),
    "different header starts on line 4": f"{PLAIN}Time,Power,STW\n2024-03-14 12:20,5300,12.3\n".encode(),
    "5,000 columns": ("x," * 6000 + "\n" + "1," * 6000).encode(),
    "characters in one line": b"x" * (6 * limits.MB),
    "200 times its size": gzip.compress(bytes(70 * limits.MB), 9),
    "cells in one sheet": workbook(
        {"Log": [["Time"]]}, cells=[f"{c}Z{1_000_000 - n}" for c in "ABCDEFG" for n in range(5)]
    ),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_file_that_cannot_be_read_is_refused_with_its_cause(cause):
    with pytest.raises(ShipmonError, match=f"^log.csv: .*{cause}"):
        read(REFUSED[cause])


def test_a_file_past_the_size_limit_is_refused_unread(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    with pytest.raises(ShipmonError, match="is more than"):
        read(PLAIN)


@pytest.mark.parametrize("block_chars", [text.BLOCK_CHARS, 300])
def test_broken_rows_cost_themselves_only_and_keep_their_line_numbers(monkeypatch, block_chars):
    monkeypatch.setattr(text, "BLOCK_CHARS", block_chars)
    lines = table({"remark": "x"}, rows=200).splitlines()
    lines[20] += ",one too many"
    lines[40] = lines[40].replace("x", '"never closed')
    lines[130] = ""
    lines[150] = lines[150].replace("12.5", "oops")
    lines[170] = lines[170].replace("2024", "20x4")
    log = read("\n".join(lines)[:-4])
    assert [problem.line for problem in log.problems] == [21, 151, 171, 201]
    assert (log.rows_read, log.rows_set_aside, len(log.records)) == (199, 3, 196)


def test_three_digits_after_the_only_mark_are_a_question():
    content = "Time;STW;Power\n2024-03-14 12:00;12;5.120\n"
    with pytest.raises(Question, match=r"5\.120 .* --decimal"):
        read(content)
    assert read(content, decimal="comma").records["power_kw"][0] == 5120
    for speed in (";12,5;", ";12,125;"):
        assert read(content.replace(";12;", speed)).records["power_kw"][0] == 5120


def test_sheets_for_the_same_days_may_be_different_ships():
    sheets = {
        name: [["Time", "STW", "Power"], [datetime(2024, 3, 14, 12), 12, kw]] for name, kw in (("A", 5e3), ("B", 6e3))
    }
    with pytest.raises(Question, match="--sheet 'B'"):
        read(workbook(sheets))
    assert list(read(workbook(sheets), sheet="a").records["power_kw"]) == [5000]
    assert list(read(workbook(sheets), sheet="all").records["power_kw"]) == [6000]


def test_a_file_with_several_ships_is_never_mixed():
    content = table({"Vessel name": ["Aster", "Borage", "Aster"]})
    with pytest.raises(Question, match="2 ships"):
        read(content)
    assert times(read(content, ship="Borage")) == ["2024-03-13 12:10:00"]


def test_a_file_without_a_header_is_mapped_by_position():
    log = read(ROWS, columns={"Column 2": "stw_kn", "Column 3": "power_kw"})
    pd.testing.assert_frame_equal(log.records, read(PLAIN).records)


def test_a_form_with_a_column_for_each_day():
    days = [datetime(2024, 3, day, 12) for day in (14, 15, 16)]
    log = read(workbook({"Noon": [["Date", *days], ["Log speed", 11, 12, 13], ["ME power", 5100, 5200, 5300]]}))
    assert log.records[["stw_kn", "power_kw"]].to_numpy().tolist() == [[11, 5100], [12, 5200], [13, 5300]]


def test_hundreds_of_columns():
    noise = {
        f"{thing} {at} {what}": 1.5 for thing in ("Pump", "Fan", "DG") for at in range(70) for what in ("power", "rpm")
    }
    assert list(read(table(noise | {"Log speed": 12, "ME power": 5000}, base=False)).records) == list(
        read(PLAIN).records
    )


def test_a_stray_cell_far_outside_the_table_is_named_and_left_out():
    rows = [line.split(",") for line in PLAIN.splitlines()]
    log = read(workbook({"Log": rows}, cells=["XFD1048576", "B900000"]))
    pd.testing.assert_frame_equal(log.records, read(PLAIN).records)
    assert "B900000, XFD1048576" in log.warnings[0]
