"""Whose rows a file holds."""

from datetime import datetime

import numpy as np
import pandas as pd
import pytest

from shipmon.ingest.log import LogFile, read_log, replay
from shipmon.ingest.options import ImportOptions, Question
from shipmon.vessel import Vessel
from tests.support.logs import read, table, workbook

ASTER = Vessel(name="Aster", imo="9074729")


def for_aster(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_log(content, "log.csv", ImportOptions(**options), vessel=ASTER)


def two_ships(header, minutes_apart=0, **columns):
    """Their rows alternate. The first has 5,000 kW."""
    times = pd.date_range("2024-03-13", periods=6, freq="1h").repeat(2) + pd.to_timedelta([0, minutes_apart] * 6, "min")
    frame = {"time": times, header: ["K7", "Q2"] * 6, "Sensor": "ok", "SOG": [12, 15] * 6, "Power": [5000, 9000] * 6}
    return pd.DataFrame(frame | columns).to_csv(index=False)


@pytest.mark.parametrize(
    "content",
    [two_ships("Schiffsname"), two_ships("Asset"), two_ships("Asset", 7, Lat=[35, -20] * 6, Lon=18)],
    ids=["by header", "by repeated times", "by jumps"],
)
def test_a_column_of_ships_is_found_whatever_its_header(content):
    with pytest.raises(Question, match=r"2 ships.* --ship 'K7' or --ship 'Q2'"):
        read(content)
    assert list(read(content, ship="k7").records["power_kw"]) == [5000] * 6


def test_rows_that_agree_on_the_speed_are_one_ships():
    assert len(read(two_ships("Logger", SOG=12)).records) == 12


def test_jumps_with_no_column_to_explain_them_are_warned_of():
    log = read(table({"Lat": [35, -20] * 6, "Lon": 18}))
    assert any("several ships" in text for text in log.warnings)


def test_the_ship_option_is_never_ignored():
    with pytest.raises(Question, match="No column holds the ship 'Borage'"):
        for_aster(table({}), ship="Borage")
    assert "picks no rows" in for_aster(table({}), ship="Aster").warnings[0]
    assert len(read(table({"Asset": ["A1", "A1", "B2", "B2"]}), ship="B2").records) == 2


@pytest.mark.parametrize(
    "content",
    [
        table({"Vessel": "Borage"}),
        table({"Vessel": "Aster", "IMO": 9176187}),
        "Vessel name:,Borage\n" + table({}),
        "Noon reports of IMO 9176187\n" + table({}),
    ],
)
def test_a_file_that_names_another_ship_is_a_question(content):
    with pytest.raises(Question, match="not this vessel") as raised:
        for_aster(content)
    answered = for_aster(content, ship=next(iter(raised.value.choices)))
    assert len(read_log(content.encode(), "next.csv", saved=answered.mappings, vessel=ASTER).records) == 4


@pytest.mark.parametrize(
    "columns", [{"Vessel": "M/V ASTER"}, {"Ship": "Old name", "IMO No.": "IMO 9074729"}, {"vessel_id": 17}], ids=str
)
def test_the_vessels_own_file_needs_no_question(columns):
    assert len(for_aster(table(columns)).records) == 4


def test_a_name_written_once_holds_for_the_rows_below():
    assert len(for_aster(table({"Vessel": ["Aster", "", "", "Borage", ""]})).records) == 3


def test_a_fleets_file_is_dealt_out_and_each_part_replays(tmp_path):
    (path := tmp_path / "fleet.csv").write_text(two_ships("Vessel", IMO=[9074729, 9176187] * 6))
    with LogFile(path, path.name) as file:
        ships = file.ships()
        reads = [file.read(ship=ship.label) for ship in ships]
    assert [(ship.names, ship.rows) for ship in ships] == [(("K7", "9074729"), 6), (("Q2", "9176187"), 6)]
    assert [(each.rows_read, each.rows_set_aside, each.records["power_kw"].mean()) for each in reads] == [
        *((6, 0, 5000), (6, 0, 9000))
    ]
    pd.testing.assert_frame_equal(replay(path, path.name, reads[1].recipe), reads[1].records)


def test_a_workbook_may_have_a_sheet_for_each_ship():
    header = ["Time", "STW", "Power"]
    book = workbook({name: [header, [datetime(2024, 3, day), 12, 1e3 * day]] for name, day in (("Aster", 5), ("B", 6))})
    assert list(for_aster(book).records["power_kw"]) == [5000]
    with LogFile(book, "fleet.xlsx") as file:
        assert [file.read(ship=ship.label).records["power_kw"][0] for ship in file.ships()] == [5000, 6000]


def test_a_recipe_of_format_1_raises_no_new_question(tmp_path):
    (path := tmp_path / "log.csv").write_text(two_ships("vessel_code"))
    assert len(replay(path, path.name, {})) == len(replay(path, path.name, {"ship": "no such ship"})) == 12


def test_the_container_fleets_reports_need_no_options(real_data):
    path = real_data / "container-fleet" / "reports.csv"
    expected = pd.read_csv(path).groupby("ship_id")["fuel_t_per_day"].sum()
    with LogFile(path, path.name) as file:
        stored = {ship.label: file.read(ship=ship.label).records for ship in file.ships()}
    assert sum(map(len, stored.values())) == 11_038
    np.testing.assert_allclose([stored[name]["fuel_t_per_day"].sum() for name in expected.index], expected)
