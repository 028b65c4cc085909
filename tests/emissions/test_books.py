"""However a ship's reports and logs are imported, every tonne and mile counts once."""

from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shipmon.emissions.amounts import Engines
from shipmon.emissions.bookkeeping import USED_FIELDS, build_amounts
from shipmon.export import csv_text
from shipmon.ingest.options import ImportOptions
from shipmon.services import books, record_periods
from shipmon.services.importing import import_files
from shipmon.settings.fuels import FuelSettings
from shipmon.vessel import Vessel
from shipmon.workspace.merge import merged
from shipmon.workspace.records import standard
from shipmon.workspace.store import WorkspaceStore
from tests.support.records import abstract, log, new_import, noon_reports

ENGINES = Engines("hfo", "mgo", 180.0, mcr_kw=9000)
NAN = np.nan


def ledger(*frames, engines=ENGINES):
    return build_amounts(merged([standard(frame) for frame in frames], USED_FIELDS), engines).ledger()


def sums(*frames):
    totals = ledger(*frames).totals()
    return pytest.approx((totals.distance_nm, totals.fuel_t))


def test_a_part_day_keeps_its_distance_and_its_auxiliary_fuel():
    reports = noon_reports(2, duration_h=[8, 24], distance_nm=[96, 290], aux_fuel_t_per_day=3)
    totals = ledger(reports).totals()
    assert (totals.distance_nm, totals.fuel_t) == pytest.approx((386, 8 + 24 + 6))
    assert (totals.under_way_h, totals.covered_h) == pytest.approx((32, 48))


@pytest.mark.parametrize("stated", [True, False])
@pytest.mark.parametrize("moved_h", [2, -2, 8])
@pytest.mark.parametrize("resent", [slice(None), slice(2, 4)])
def test_reports_sent_again_with_their_times_moved_replace_the_first(moved_h, resent, stated):
    first = noon_reports(6)
    if not stated:
        first = first.drop(columns=["duration_h", "elapsed_h", "distance_nm"])
    again = first[resent].assign(time=first["time"] + pd.Timedelta(hours=moved_h))
    # With no hours stated, each report stands for the time since the one before, however long.
    assert ledger(first, again).totals().fuel_t == pytest.approx(6 * 24, abs=1e-6 if stated else 8.01)


def test_a_correction_from_heavy_oil_to_lng_leaves_no_heavy_oil():
    first = noon_reports(3, fuel_hfo_t_per_day=24, aux_fuel_t_per_day=2, wave_height_m=1.5)
    correction = noon_reports(3, fuel_t_per_day=20, fuel_lng_t_per_day=20)[1:]
    assert ledger(first, correction).totals().by_fuel_t == pytest.approx({"hfo": 24, "lng": 40, "mgo": 6})
    assert merged([standard(first), standard(correction)])["wave_height_m"].tolist() == [1.5] * 3


def test_a_later_list_of_fuel_alone_keeps_the_distances_and_hours_under_way():
    first = noon_reports(3, duration_h=[24, 8, 24], distance_nm=[288, 96, 288])
    fuel = log("2024-03-01 12:00", every="24h", duration_h=[24] * 3, fuel_t_per_day=[25, 9, 25])
    assert sums(first, fuel) == (672, 59)


def test_a_short_later_report_takes_only_its_own_hours_from_a_long_one():
    inside = noon_reports(1, "2024-03-01 18:00", duration_h=6, elapsed_h=6, distance_nm=60, fuel_t_per_day=20)
    assert sums(noon_reports(2), inside) == (288 + 216 + 60, 24 + 18 + 5)


@pytest.mark.parametrize("order", [1, -1])
def test_reports_rule_the_totals_and_the_log_fills_what_they_lack(order):
    sensors = log(
        "2024-02-29 13:00", every="1h", sog_kn=[10] * 72, fuel_t_per_day=[12] * 72, aux_fuel_t_per_day=[2] * 72
    )
    frames = [standard(frame) for frame in (sensors, noon_reports(2))[::order]]
    assert sums(*frames) == (2 * 288 + 240, 2 * 24 + 12 + 6)
    at_noon = merged(frames).set_index("time").loc[pd.Timestamp("2024-03-01 12:00Z")]
    assert at_noon["sog_kn"].tolist() == [10, 12]


@pytest.mark.parametrize("one_file", [False, True])
def test_hourly_weather_beside_noon_reports_stands_for_no_hours(one_file):
    reports = noon_reports(3).drop(columns=["duration_h", "elapsed_h", "distance_nm"])
    weather = log("2024-02-29 13:00", every="1h", wave_height_m=[1, 3] * 48, wave_from_deg=[350, 10] * 48)
    frames = [standard(frame) for frame in ([pd.concat([reports, weather])] if one_file else [reports, weather])]
    assert sums(*frames) == (3 * 288, 72)
    records = merged(frames)
    assert records["wave_height_m"][:3].tolist() == [2, 2, 2]
    assert np.cos(np.radians(records["wave_from_deg"][:3])).tolist() == pytest.approx([1] * 3)
    assert records["duration_h"][3:].tolist() == [0] * 24  # the day after the last report
    assert len(merged(frames, ["time"])) == len(records)


def test_a_sparse_stretch_of_a_log_is_not_taken_for_reports():
    sensors = log(every="1h", stw_kn=[12] * 200, power_kw=[5000] * 200)
    sensors = standard(sensors.iloc[[*range(50), *range(50, 150, 10), *range(150, 200)]])
    pd.testing.assert_frame_equal(merged([sensors]), sensors)


def test_weather_at_its_own_times_reaches_the_samples_around_it():
    sensors = log(every="1h", stw_kn=[12] * 6, power_kw=[5000] * 6)
    weather = log("2024-03-01 00:45", every="3h", wave_height_m=[1, 2])
    assert merged([standard(sensors), standard(weather)])["wave_height_m"].tolist() == [1, 1, 1, 2, 2, 2]


def test_an_amount_that_the_ship_cannot_have_is_left_out_and_listed():
    found = ledger(noon_reports(5, fuel_t_per_day=[24, 205, 24, 24, 24], distance_nm=[288, 288, 288, 2880, 288]))
    assert (found.totals().fuel_t, found.totals().distance_nm) == pytest.approx((96, 4 * 288))
    assert [entry.text for entry in found.left_out] == [
        "205.0 t of main engine fuel on 2024-03-02 (more than 9,000 kW can burn)",
        "2,880 nm of distance on 2024-03-04 (it means more than 26 kn)",
    ]
    assert found.totals().rated_nm == pytest.approx(3 * 288)


def test_with_no_rating_stated_fuel_is_judged_by_the_other_reports_and_their_speed():
    unrated = Engines("hfo", "hfo", 180.0)
    assert len(ledger(noon_reports(6, fuel_t_per_day=[24] * 5 + [205]), engines=unrated).left_out) == 1
    sprint = noon_reports(6, fuel_t_per_day=[24] * 5 + [150], distance_nm=[288] * 5 + [530])
    assert not ledger(sprint, engines=unrated).left_out
    assert not ledger(noon_reports(2, fuel_t_per_day=85, fuel_methanol_t_per_day=85)).left_out


def test_a_short_report_among_long_ones_is_not_judged_as_a_sample():
    reports = abstract((24, 24, 24), (0.1, 0.1, 0.5), (24, 24, 24)).drop(columns="elapsed_h")
    assert sums(reports) == (48.1 * 12, 48.5)


def test_rows_of_one_report_as_the_first_release_stored_them_count_their_distance_once():
    reports = noon_reports(3).drop(columns=["elapsed_h", "distance_nm"])
    rows = [reports.assign(fuel_t_per_day=t, **{f"fuel_{fuel}_t_per_day": t}) for fuel, t in (("hfo", 18), ("mgo", 6))]
    assert sums(pd.concat(rows)) == (3 * 288, 72)


def test_a_report_twice_in_one_file_counts_once_unless_a_day_is_missing_beside_it():
    reports = noon_reports(4, fuel_t_per_day=[24, 24, 25, 24])
    assert sums(reports.assign(time=reports["time"].array[[0, 1, 1, 2]])) == (3 * 288, 73)
    assert sums(reports.assign(time=reports["time"].array[[0, 1, 1, 3]])) == (4 * 288, 97)


def test_own_fuels_and_certificates_set_the_carbon_factor(workspace):
    workspace.add_vessel(Vessel(name="Aster"))
    reports = noon_reports(1, fuel_t_per_day=30, fuel_own1_t_per_day=10, fuel_fame_t_per_day=20)
    workspace.add_imports("Aster", [new_import(reports)])
    assert books.ledger(workspace.ship("Aster")).totals().co2_t == pytest.approx(10 * 3.114 + 20 * 3.206)
    workspace.set_settings(fuels=FuelSettings(own1_co2_t_per_t=2.0, fame_certified=True, fame_g_per_mj=14.9))
    assert books.ledger(workspace.ship("Aster")).totals().co2_t == pytest.approx(10 * 2 + 20 * 0.5513)


def test_a_long_log_sums_the_same_quarter_by_quarter(workspace, monkeypatch):
    rng = np.random.default_rng(0)
    sensors = log(every="1h", sog_kn=rng.uniform(10, 14, 5000), fuel_t_per_day=rng.uniform(20, 30, 5000))
    sensors.loc[3000, "fuel_t_per_day"] = 900
    for name in ("LONG_LOG", "_FEWEST", "_FEWEST_IN_THE_LAST"):
        monkeypatch.setattr(record_periods, name, 500)
    workspace.add_vessel(Vessel(name="Aster"))
    workspace.add_imports("Aster", [new_import(sensors)])
    ship = workspace.ship("Aster")
    assert len(record_periods.record_periods(ship)) == 3
    found, whole = books.ledger(ship), ledger(sensors, engines=Engines("hfo", "hfo", 180.0))
    np.testing.assert_allclose(found.values, whole.values)
    assert found.left_out == whole.left_out != ()


class TrueVoyage:
    """Hour by hour, with reports at irregular times. The speed is steady within a report, or the ship lies still."""

    def __init__(self, rng):
        self.edges = np.r_[0, np.cumsum(rng.choice([24, 24, 24, 23, 25, 6, 18], rng.integers(4, 12)))]
        self.edges = np.r_[self.edges, self.edges[-1] + 24]
        hours = self.edges[-1]
        sailing = np.repeat(rng.random(hours // 5 + 1) < 0.8, 5)[:hours]
        self.speed_kn = rng.uniform(11, 14, hours) * sailing
        self.main_t, self.aux_t = rng.uniform(0.8, 1.2, hours) * sailing, rng.uniform(0.1, 0.2, hours)
        self.lng = np.repeat(rng.random(len(self.edges) - 1) < 0.3, np.diff(self.edges))

    def times(self, hours):
        return pd.Timestamp("2023-12-28 07:00Z") + pd.to_timedelta(hours, unit="h")

    def reports(self, first, after, *, wrong=False):
        edges = self.edges[first : after + 1]

        def summed(x):
            return np.diff(np.r_[0, np.cumsum(x)][edges])

        elapsed_h, under_way_h = np.diff(edges), summed(self.speed_kn > 0)
        duration_h = np.where(under_way_h > 0, under_way_h, elapsed_h)
        return pd.DataFrame(
            {
                "time": self.times(edges[1:] + 2 * wrong),
                "elapsed_h": elapsed_h,
                "duration_h": duration_h,
                "distance_nm": summed(self.speed_kn) * (1.1 if wrong else 1),
                "sog_kn": summed(self.speed_kn) / duration_h,
                "fuel_t_per_day": summed(self.main_t) * 24 / duration_h * (1.3 if wrong else 1),
                f"fuel_{'mgo' if wrong else 'lng'}_t_per_day": summed(self.main_t * self.lng) * 24 / duration_h,
                "aux_fuel_t_per_day": summed(self.aux_t) * 24 / elapsed_h,
            }
        )

    def log(self, first, after, per_hour):
        hour = np.repeat(np.arange(self.edges[first], self.edges[after]), per_hour)
        rates = {"fuel_t_per_day": self.main_t, "fuel_lng_t_per_day": self.main_t * self.lng}
        rates["aux_fuel_t_per_day"] = self.aux_t
        return pd.DataFrame(
            {"time": self.times(hour[0] + np.arange(1, len(hour) + 1) / per_hour), "sog_kn": self.speed_kn[hour]}
            | {name: 24 * x[hour] for name, x in rates.items()}
        )

    def weather(self, every_h):
        return pd.DataFrame({"time": self.times(np.arange(-5.5, self.edges[-1] + 9, every_h)), "wave_height_m": 2.0})

    def files(self, rng):
        """Imports that cover the voyage between them, in any order; each wrong one comes before its correction."""
        count = len(self.edges) - 1
        cuts = np.unique(np.r_[0, rng.integers(1, count, 3), count])
        spans = [
            *pairwise(cuts),
            *(sorted(rng.choice(count + 1, 2, replace=False)) for _ in "ab"),
        ]
        per_hour = rng.choice([1, 4])
        files = [self.reports(*span) if rng.random() < 0.6 else self.log(*span, per_hour) for span in spans]
        files = [[*files, self.weather(rng.choice([1, 3]))][at] for at in rng.permutation(len(files) + 1)]
        span = sorted(rng.choice(count + 1, 2, replace=False))
        at = rng.integers(len(files) + 1)
        return [*files[:at], self.reports(*span, wrong=True), self.reports(*span), *files[at:]]

    def check(self, totals):
        assert totals.distance_nm == pytest.approx(self.speed_kn.sum())
        assert totals.recorded_h == pytest.approx(self.edges[-1])
        true_t = {"hfo": self.main_t @ ~self.lng, "lng": self.main_t @ self.lng, "mgo": self.aux_t.sum()}
        assert {fuel: totals.by_fuel_t.get(fuel, 0) for fuel in true_t} == pytest.approx(true_t, abs=1e-6)


@settings(max_examples=12)
@given(st.integers(0, 2**32))
def test_reports_and_logs_in_any_order_give_the_true_fuel_and_distance(seed):
    rng = np.random.default_rng(seed)
    voyage = TrueVoyage(rng)
    voyage.check(ledger(*voyage.files(rng)).totals())


@settings(max_examples=2)
@given(st.integers(0, 2**32))
def test_so_do_their_files_when_imports_are_also_undone(seed):
    rng = np.random.default_rng(seed)
    voyage = TrueVoyage(rng)
    files = voyage.files(rng)
    mistake = rng.integers(len(files) + 1)
    files.insert(mistake, voyage.reports(0, len(voyage.edges) - 1, wrong=True).assign(wave_height_m=9.0))
    with TemporaryDirectory() as folder:
        workspace = WorkspaceStore(Path(folder, "workspace"))
        workspace.add_vessel(Vessel(name="Aster", fuel_type="hfo", aux_fuel_type="mgo"))
        ids = []
        for number, frame in enumerate(files):
            # Each file differs from the rest, as the same records twice are one import.
            (path := Path(folder, f"{number}.csv")).write_text(csv_text(frame.assign(water_temp_c=10 + number)))
            ids.append(import_files(workspace, "Aster", [path], ImportOptions(partial=True))[0].import_id)
        workspace.remove_import("Aster", ids[mistake])
        voyage.check(books.ledger(workspace.ship("Aster")).totals())


def test_reports_with_only_a_date_count_on_that_date():
    dated, at_noon = (ledger(noon_reports(3, start)) for start in ("2025-01-01", "2025-01-01 12:00"))
    assert [str(day) for day in dated.days] == ["2025-01-01", "2025-01-02", "2025-01-03"]
    assert str(at_noon.days[0]) == "2024-12-31"


def test_without_a_stated_rating_the_ships_size_limits_its_fuel():
    bulker = Vessel(name="Aster", type="bulk_carrier", loa_m=229, beam_m=32.3, design_draft_m=14.4, dwt_t=82_000)
    found = ledger(noon_reports(3, fuel_t_per_day=[24, 240, 60]), engines=books.engines_of(bulker, FuelSettings()))
    assert (found.totals().fuel_t, [entry.fuel_t for entry in found.left_out]) == (pytest.approx(84), [240])
