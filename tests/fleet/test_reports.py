"""Reports in all three formats, read back as their readers would."""

import html
import re

import openpyxl
import pypdf
import pytest

from shipmon.charts.spec import Chart, Series
from shipmon.reports.document import Document, Points, Section, Text
from shipmon.reports.formats import render
from shipmon.views.tables import Column, Table
from tests.fleet.ships import FOULED, HOSTILE, by_name

TOTALS = {"fuel_t": "Fuel", "co2_t": "CO₂", "distance_nm": "Distance", "fouling_cost": "Lost to fouling"}


def text_of(path):
    if path.suffix == ".pdf":
        text = " ".join(page.extract_text() for page in pypdf.PdfReader(path).pages)
    elif path.suffix == ".html":
        text = html.unescape(re.sub(r"<[^>]*>", " ", path.read_text(encoding="utf-8")))
    else:
        cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet.iter_rows() for cell in row]
        assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
        text = " ".join(f"{c.value:,.0f}" if isinstance(c.value, int | float) else str(c.value) for c in cells)
    return " ".join(text.split())


@pytest.mark.parametrize("ending", ["pdf", "html", "xlsx"])
@pytest.mark.parametrize("vessel", [None, FOULED, HOSTILE])
def test_a_report_has_the_totals_of_the_json_and_keeps_names_as_text(workspace, cli, tmp_path, vessel, ending):
    path = tmp_path / f"report.{ending}"
    assert cli("report", *filter(None, [vessel]), "--year", 2024, "--out", path).code == 0
    payload, text = cli("fleet", "--year", 2024, "--json").json(), text_of(path)
    totals = by_name(payload)[vessel] if vessel else payload["totals"]
    for key, name in TOTALS.items():
        shown = float(re.search(rf"{name} ([\d,]+) ", text)[1].replace(",", ""))
        is_rounded = key == "fouling_cost" and ending != "xlsx"
        digits = f"{shown:.0f}"
        last_digit = 10 ** (len(digits) - len(digits.rstrip("0"))) if is_rounded else 1
        assert shown == pytest.approx(totals[key], abs=last_digit / 2)
    assert (vessel or HOSTILE) in text
    assert ("simulated data" in text) == (vessel != HOSTILE)
    assert "indicative" in text
    assert text.index("Conclusions") < text.index("Assumptions and method")


def test_the_workbook_holds_unrounded_numbers_under_their_units(workspace, cli, tmp_path):
    cli("report", "--out", tmp_path / "fleet.xlsx")
    cli("report", FOULED, "--out", tmp_path / "ship.xlsx")
    payload = cli("fleet", "--json").json()
    header, *rows = openpyxl.load_workbook(tmp_path / "fleet.xlsx")["Fuel and cost by ship"].values
    co2_t = {row[0]: row[header.index("CO₂ (t)")] for row in rows}
    assert (co2_t[HOSTILE], co2_t["Total"]) == pytest.approx(
        (by_name(payload)[HOSTILE]["co2_t"], payload["totals"]["co2_t"])
    )
    header, *days = openpyxl.load_workbook(tmp_path / "ship.xlsx")["Fuel by day"].values
    assert sum(day[header.index("Fuel (t)")] for day in days) == pytest.approx(by_name(payload)[FOULED]["fuel_t"])


def test_the_html_refers_to_nothing_outside_itself(workspace, cli, tmp_path):
    cli("report", "--out", tmp_path / "fleet.html")
    source = (tmp_path / "fleet.html").read_text(encoding="utf-8")
    images = re.findall(r"<img [^>]*>", source)
    assert images
    assert all('src="data:image/svg+xml;base64,' in image for image in images)
    assert not re.search(r"<script|<link|href=|https?://|url\(", source)


@pytest.mark.parametrize("ending", ["pdf", "html", "xlsx"])
@pytest.mark.parametrize(
    "name", ['#read("x") $a_1$ *b* \\ @c', "{=1+1} {{ 2 }} </td>&amp;", "https://example.invalid/x"]
)
def test_no_format_takes_a_name_for_its_own_markup(tmp_path, name, ending):
    chart = Chart("ranking", "Chart", "Sentence", name, [Series(name, [name], [1.0], "#000000")])
    blocks = [Text(name), Points([(name, name)]), Table("Table", [Column("Ship")], [[name]]), chart]
    path = tmp_path / f"report.{ending}"
    path.write_bytes(render(Document("Report", "Title", name, "Footer", [Section("Section", blocks)], []), ending))
    assert text_of(path).count(name) >= 5


def test_a_period_without_records_gives_a_report_that_says_so(workspace, cli, tmp_path):
    for vessel in ([], [FOULED]):
        ran = cli("report", *vessel, "--year", 2020, "--out", tmp_path / "report.html")
        assert "no records for 2020" in ran.err
        assert "There are no records for 2020" in text_of(tmp_path / "report.html")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--out", "report.docx"], "must end in .pdf, .html or .xlsx"),
        (["--out", "missing/report.pdf"], "no folder"),
        (["Bare", "--out", "report.pdf"], "no records"),
        (["Nobody", "--out", "report.pdf"], "Nobody"),
        (["--from", "2024-06-01", "--to", "2024-01-01", "--out", "report.pdf"], "before it starts"),
    ],
)
def test_a_mistake_is_one_message_and_no_file(workspace, cli, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    ran = cli("report", *words)
    assert (ran.code, ran.out) == (2, "")
    assert message in ran.err
    assert not list(tmp_path.glob("report*"))
