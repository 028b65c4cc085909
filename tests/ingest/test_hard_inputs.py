"""Made-up files in forms seen in real logs, each of which was once stored wrongly or refused."""

import numpy as np
import pandas as pd
import pytest

from shipmon.ingest.log import read_log, replay
from shipmon.ingest.options import ImportOptions, Question
from tests.support.logs import ASTER, HARD_INPUTS

TOTALS = pd.read_csv(HARD_INPUTS / "totals.csv")
FILES = sorted(path for path in HARD_INPUTS.iterdir() if "expected" not in path.name and path.stem != "totals")
WITH_EXPECTED = [path for path in FILES if path.with_suffix(".expected.csv").exists()]


def read(name, **options):
    return read_log(HARD_INPUTS / name, name, ImportOptions(**options), vessel=ASTER)


def tonnes(records, field):
    hours = records["elapsed_h" if field.startswith("aux") and "elapsed_h" in records else "duration_h"]
    return (records[field] * hours / 24).sum()


@pytest.mark.parametrize("path", WITH_EXPECTED, ids=lambda path: path.name)
def test_the_records_hold_the_expected_values(path):
    expected = pd.read_csv(path.with_suffix(".expected.csv"), parse_dates=["time"])
    records = read(path.name, ship="7101" if path.stem == "fleet-by-code" else None).records
    pd.testing.assert_frame_equal(records[list(expected)], expected, check_dtype=False, rtol=2e-3)


@pytest.mark.parametrize("row", list(TOTALS.itertuples()), ids=TOTALS["file"])
def test_the_fleets_totals_are_the_files(cli, workspace, row):
    workspace.add_vessel(ASTER)
    assert cli("import", "Aster", HARD_INPUTS / row.file).code == 0
    (ship,) = cli("fleet", "--year", row.year, "--json").json()["vessels"]
    assert (ship["distance_nm"], ship["fuel_t"]) == pytest.approx((row.distance_nm, row.fuel_t), rel=1e-3)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_a_recipe_of_format_1_still_replays(path):
    assert len(replay(path, path.name, {}))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("hidden-sheet.xlsx", "'Example' is not read. It is a hidden sheet"),
        ("total-short-of-a-shaft.csv", "lacks a shaft"),
        ("hours-against-distance.csv", "lines 3 to 6"),
        ("current-with-noise.csv", "line 4"),
        ("no-such-day.csv", "2 rows set aside"),
        ("ovd-second-fuel.csv", "'B-1001'"),
    ],
)
def test_the_warning_names_the_fault(name, words):
    assert any(words in text for text in read(name).warnings)


@pytest.mark.parametrize(
    ("name", "field", "values"),
    [
        ("ovd-part-days.csv", "duration_h", [8, 24, 24, 6, 24, 24]),
        ("distance-without-hours.csv", "duration_h", [24, 8, 24, 24, 6, 24]),
        ("ovd-snapshots.csv", "power_kw", [6000, 2000, 6000, 6000, 1500, 6000]),
        ("blank-hours.csv", "duration_h", [24] * 6),
        ("hours-against-distance.csv", "fuel_t_per_day", [21, 20.6, 20.9, 21.4, 21.1, 20.7]),
        ("sea-state-with-filled-gaps.csv", "wave_height_m", [1.875, 3.25, 0.875, 0.5875, 0.44375, 0.875, 1.875, 5]),
        ("scale-with-its-name.csv", "wave_height_m", [0.875, 3.25, 1.875, 0.875, 0.3]),
        ("current-with-noise.csv", "current_speed_kn", [0.603, 0.428, np.nan, 0.35, 0.68, 0.525, 0.233, 0.564]),
        ("counters.csv", "fuel_t_per_day", [np.nan, 24, 24, 24.24, 24.24, 24, 24.24]),
    ],
)
def test_a_field(name, field, values):
    np.testing.assert_allclose(read(name).records[field], values, rtol=2e-3)


@pytest.mark.parametrize(
    ("name", "fuels", "expected"),
    [
        ("biofuels.csv", {}, {"fuel_hfo": 72, "fuel_b30": 30, "fuel_biofuel": 33, "fuel_hvo": 12}),
        ("ovd-other-fuel.csv", {}, {"fuel_hfo": 0, "fuel_fame": 159, "aux_fuel_mgo": 20}),
        ("ovd-second-fuel.csv", {}, {"fuel_unknown": 297}),
        ("ovd-second-fuel.csv", {"b-2007": "LNG"}, {"fuel_lng": 291, "fuel_unknown": 6}),
        ("ovd-second-fuel.csv", {"B-2007": "lng", "*": "mdo"}, {"fuel_lng": 291, "fuel_mgo": 6}),
    ],
)
def test_every_tonne_is_under_its_own_type(name, fuels, expected):
    log = read(name, fuels=fuels)
    assert {key: tonnes(log.records, f"{key}_t_per_day") for key in expected} == pytest.approx(expected)
    assert bool(log.untyped_fuels) == ("fuel_unknown" in expected)


@pytest.mark.parametrize(
    ("name", "words"), [("fleet-by-code.csv", "2 ships"), ("fuel-too-small.csv", "states no unit")]
)
def test_a_question(name, words):
    with pytest.raises(Question, match=words):
        read(name)
