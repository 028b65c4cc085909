"""An import says how its file's distance and fuel became the ship's totals."""

import json

import pandas as pd
import pytest

from shipmon.services.reconcile import ReadFile, Reconciliation, reconcile, replaced_reports
from shipmon.vessel import Vessel
from shipmon.views.reconcile import reconciliation_table, reconciliation_warnings
from tests.support.records import log, new_import, noon_reports

ASTER = Vessel(name="Aster", mcr_kw=9000)


def test_the_differences_lead_from_the_file_to_what_is_stored():
    records = noon_reports(4, fuel_t_per_day=[24, 205, 24, 24], distance_nm=[288, 288, 288, None])
    report = {
        "file_sums": {"distance_nm": 3 * 288 + 100, "fuel_t": 72 + 205 + 9},
        "set_aside_sums": {"dated in the future": {"distance_nm": 100, "fuel_t": 9}},
    }
    (found,) = reconcile(ASTER, [ReadFile("march.csv", records, report)])
    assert reconciliation_table(found).frame().to_numpy().tolist() == [
        ["In the file", 964, 286],
        ["Set aside: dated in the future", -100, -9],
        ["Left out: more than 9,000 kW can burn", 0, -205],
        ["From speed and hours, where the file gives no distance", 288, 0],
        ["Stored", 1152, 72],
    ]
    assert "205.0 t of main engine fuel on 2024-03-02" in reconciliation_warnings(found)[0]
    assert Reconciliation.from_json(json.loads(json.dumps(found.to_json()))) == found


def test_an_import_says_which_reports_it_replaces_and_what_that_does_to_the_totals(workspace):
    workspace.add_vessel(ASTER)
    workspace.add_imports("Aster", [new_import(noon_reports(6), "first.csv")])
    again = noon_reports(3, "2024-03-05 14:00", fuel_t_per_day=25)
    (found,) = reconcile(workspace.ship("Aster"), [ReadFile("again.csv", again, {})])
    assert (found.added.distance_nm, found.added.fuel_t) == pytest.approx((288, 75 - 48))
    assert reconciliation_warnings(found)[0] == "These reports replace 2 reports of first.csv for the same hours."
    workspace.add_imports("Aster", [new_import(again)])
    ship = workspace.ship("Aster")
    assert [replaced_reports(ship, entry) for entry in ship.imports] == [2, 0]


def test_files_of_one_upload_see_those_before_them_and_the_next_month_warns_of_nothing():
    first, following = noon_reports(3), noon_reports(3, "2024-03-04 12:00")
    sensors = log("2024-03-02", every=pd.Timedelta("1h"), sog_kn=[11] * 24, fuel_t_per_day=[20] * 24)
    _, second, third = reconcile(ASTER, [ReadFile("file", each, {}) for each in (first, following, sensors)])
    assert not reconciliation_warnings(second)
    assert (third.stored.fuel_t, third.added.fuel_t) == pytest.approx((20, 0))
    assert "a report before a sensor log" in reconciliation_warnings(third)[0]
