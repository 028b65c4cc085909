import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shipmon import export
from shipmon.cli.main import COMMANDS
from shipmon.stats.thinning import thin
from shipmon.vessel import Vessel


@pytest.fixture
def add(cli, tmp_path):
    def add(text, *options):
        (tmp_path / "vessel.toml").write_text(text, encoding="utf-8-sig")
        return cli("vessel", "add", tmp_path / "vessel.toml", *options)

    return add


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(cli, capsys, command):
    with pytest.raises(SystemExit, match="0"):
        cli(command, "--help")
    assert f"usage: shipmon {command}" in capsys.readouterr().out


def test_a_vessel_from_file_to_removal(cli, add):
    assert add('name = "Łódź"\nimo = 9000001\ntype = "Bulk carrier"\nloa_m = 190\nbeam_m = 32').code == 0
    shown = cli("vessel", "show", "9000001", "--json").json()
    assert (shown["name"], shown["type"], shown["beam_m"]) == ("Łódź", "bulk_carrier", 32)
    assert 170 < shown["estimated"]["lpp_m"]["value"] < 190
    assert "No change" in add(cli("vessel", "show", "Łódź").out).out
    assert "--replace" in add('name = "Łódź"').err
    assert add('name = "Łódź"', "--replace").code == 0
    assert [vessel["type"] for vessel in cli("--json", "vessel", "list").json()["vessels"]] == [None]
    cli("vessel", "remove", "łódź")
    assert cli("vessel", "list", "--json").json() == {"vessels": []}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("beam_m = 30", "needs a name"),
        ('name = "A"\nbeam = 30', "did you mean beam_m"),
        ('name = "A"\nbeam_m = "30"', "must be a number"),
        ('name = "A"\nbeam_m = nan', "must be a number"),
        ('name = "A"\nbeam_m = -3\nblock_coefficient = 7', "beam_m is -3, outside 2 to 90; block_coefficient is 7"),
        ('name = "A"\nlpp_m = 200\nloa_m = 100', "more than loa_m"),
        ('name = "A"\ntype = "raft"', "not one of bulk_carrier"),
        ('name = "A"\nwind_table = "raft"', "raft"),
        ("name = A", "not valid TOML"),
    ],
)
def test_a_bad_vessel_file_is_one_message(workspace, add, text, cause):
    ran = add(text)
    assert (ran.code, ran.out, ran.err.count("\n"), workspace.vessels()) == (2, "", 1, [])
    assert cause in ran.err


def test_events(workspace, cli):
    workspace.add_vessel(Vessel(name="A"))
    for words in (["2024-05-01", "hull_cleaning"], ["2024-01-01", "dry_dock"], ["2024-01-01", "retrofit"]) * 2:
        assert cli("event", "add", "A", *words).code == 0
    assert "YYYY-MM-DD" in cli("event", "add", "A", "01/02/2024", "other").err
    assert "dry_dock" in cli("event", "add", "A", "2024-01-01", "scrub").err
    assert "2 events match" in cli("event", "remove", "A", "2024-01-01").err
    cli("event", "remove", "A", "2024-01-01", "retrofit")
    cli("event", "remove", "A", 1)
    left = cli("event", "list", "A", "--json").json()["events"]
    assert left == [{"id": 2, "date": "2024-01-01", "kind": "dry_dock", "note": ""}]


def test_settings_change_together_or_not_at_all(cli):
    assert cli("settings", "prices.currency=EUR", "methods.short_crested=maybe").code == 2
    assert "not a setting" in cli("settings", "prices.rum=1").err
    prices = cli("settings", "prices.fuel_per_t=540", "--json").json()["prices"]
    assert (prices["fuel_per_t"], prices["currency"]) == (540, "USD")
    assert "fuel_per_t from 600.0 to 540" in cli("changes").out


def test_a_missing_file_is_a_plain_message(cli, tmp_path):
    ran = cli("vessel", "add", tmp_path / "none.toml")
    assert (ran.code, "none.toml cannot be opened: No such file" in ran.err) == (2, True)


def test_text_stays_text_in_spreadsheets():
    frame = pd.DataFrame({"=name": ["=1+1", "{=1+1}", "@x", "-12.5", None], "kw": [-1.5, 2, np.nan, np.inf, 3]})
    assert export.csv_text(frame).splitlines() == ["'=name,kw", "'=1+1,-1.5", "{=1+1},2", "'@x,", "-12.5,inf", ",3"]
    sheet = openpyxl.load_workbook(io.BytesIO(export.xlsx_bytes({"Ships": frame}))).active
    assert [(cell.value, cell.data_type) for cell in sheet["A"][:3]] == [("=name", "s"), ("=1+1", "s"), ("{=1+1}", "s")]
    assert [cell.value for cell in sheet["B"]] == ["kw", -1.5, 2, None, None, 3]
    assert export.file_name("../Łódź <b>", "report", ending="pdf") == "łódź-b-report.pdf"


@given(st.integers(0, 2**32 - 1), st.integers(2, 5000))
def test_thinning_keeps_the_extremes(seed, size):
    values = np.random.default_rng(seed).standard_cauchy(size)
    values[::7] = np.nan
    kept = thin(values, 300)
    assert len(kept) <= 300
    assert {np.nanargmin(values), np.nanargmax(values)} <= set(kept)
