"""Fuel, CO₂ and distance by day, against sums worked out on paper."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shipmon.emissions import bookkeeping
from shipmon.emissions.amounts import Engines
from shipmon.emissions.bookkeeping import build_amounts
from shipmon.fields import TIME_DTYPE
from shipmon.periods import Period

ENGINES = Engines("hfo", "mgo", 180.0)
EVER = Period(date(2000, 1, 1), date(2100, 1, 1))
NAN = np.nan


def records(start="2024-03-01 12:00", step="24h", **columns):
    frame = pd.DataFrame(columns, dtype=float)
    frame["time"] = pd.date_range(start, periods=len(frame), freq=step, tz="UTC").astype(TIME_DTYPE)
    return frame


def build_ledger(frame, engines):
    return build_amounts(frame, engines).ledger()


def totals(frame, period=EVER):
    return build_ledger(frame, ENGINES).totals(period)


def test_port_and_auxiliary_fuel_count_each_with_its_own_factor():
    sums = totals(records(sog_kn=[12, 0], stw_kn=[13, 1], fuel_t_per_day=[24, 0], aux_fuel_t_per_day=[2, 3]))
    assert sums.by_fuel_t == pytest.approx({"hfo": 24, "mgo": 5})
    assert sums.co2_t == sums.rated_co2_t == pytest.approx(24 * 3.114 + 5 * 3.206)
    assert (sums.distance_nm, sums.covered_h, sums.sea_h) == pytest.approx((288, 48, 24))


def test_a_noon_report_is_cut_at_new_year():
    frame = records("2024-01-01 06:00", sog_kn=[10], fuel_t_per_day=[24], duration_h=[24])
    old, new = (totals(frame, Period.of_year(year)) for year in (2023, 2024))
    assert (old.fuel_t, old.distance_nm, new.fuel_t, new.distance_nm) == pytest.approx((18, 180, 6, 60))


def test_a_report_timed_at_midnight_belongs_to_the_day_before_and_a_sample_to_its_own():
    report = records("2023-12-31 12:00", "12h", sog_kn=[10, 10], fuel_t_per_day=[24, 24], duration_h=[12, 12])
    sample = records("2024-01-01", "1h", sog_kn=[10, 10], fuel_t_per_day=[24, 24])
    assert build_ledger(report, ENGINES).days.tolist() == [date(2023, 12, 31)]
    assert build_ledger(sample, ENGINES).days.tolist() == [date(2024, 1, 1)]


def test_named_fuels_take_their_part_and_the_rest_is_the_ships_own():
    sums = totals(records(sog_kn=[12] * 3, fuel_t_per_day=[20, 20, 10], fuel_lng_t_per_day=[15, NAN, 20]))
    assert sums.by_fuel_t == pytest.approx({"hfo": 5 + 20, "lng": 15 + 10})


def test_fuel_comes_from_power_or_torque_where_the_meter_is_missing_or_dead():
    sums = totals(
        records(
            sog_kn=[12] * 4,
            fuel_t_per_day=[30, NAN, 0, NAN],
            power_kw=[5000, 5000, 5000, NAN],
            torque_knm=[NAN, NAN, NAN, 5000 / (2 * np.pi)],
            shaft_rpm=[60] * 4,
        )
    )
    a_day_t = 5000 * 180e-6 * 24 * 42.7 / 40.2
    assert (sums.fuel_t, sums.estimated_t) == pytest.approx((30 + 3 * a_day_t, 3 * a_day_t))


def test_miles_without_fuel_and_fuel_without_miles_are_in_the_totals_but_not_the_rating():
    sums = totals(records(sog_kn=[10, 10, 10, NAN], fuel_t_per_day=[20, 0, NAN, 20]))
    assert (sums.distance_nm, sums.fuel_t) == pytest.approx((720, 40))
    assert (sums.rated_nm, sums.rated_co2_t, sums.covered_h) == pytest.approx((240, 20 * 3.114, 24))


def test_a_port_report_with_blanks_still_counts_in_the_rating():
    sums = totals(records(sog_kn=[10, NAN, 0], fuel_t_per_day=[20, NAN, NAN], aux_fuel_t_per_day=[NAN, 3, 3]))
    assert (sums.rated_co2_t, sums.covered_h, sums.aux_h) == pytest.approx((20 * 3.114 + 6 * 3.206, 72, 48))


def test_records_that_stand_for_no_time_give_an_empty_ledger():
    ledger = build_ledger(records(sog_kn=[10], fuel_t_per_day=[20], duration_h=[0]), ENGINES)
    assert ledger.span is None
    assert ledger.totals(EVER).fuel_t == 0


@given(
    st.lists(st.tuples(st.floats(0.01, 31), st.floats(10, 20), st.floats(20, 60)), min_size=1, max_size=20),
    st.dates(date(2023, 12, 20), date(2024, 2, 1)),
)
def test_nothing_is_lost_or_counted_twice_wherever_the_days_are_cut(rows, cut):
    hours, speed_kn, fuel = map(np.array, zip(*rows, strict=True))
    frame = records("2023-12-25 07:30", "31h", duration_h=hours, sog_kn=speed_kn, fuel_t_per_day=fuel)
    early, late = Period(EVER.start, cut), Period(date.fromordinal(cut.toordinal() + 1), EVER.end)
    parts = [totals(frame, period) for period in (early, late)]
    assert sum(part.fuel_t for part in parts) == pytest.approx(hours @ fuel / 24)
    assert sum(part.distance_nm for part in parts) == pytest.approx(hours @ speed_kn)


def test_a_log_read_in_chunks_sums_the_same(monkeypatch):
    frame = records(step="10min", sog_kn=np.linspace(0, 15, 1000), fuel_t_per_day=np.linspace(1, 30, 1000))
    whole = build_ledger(frame, ENGINES)
    monkeypatch.setattr(bookkeeping, "_CHUNK_ROWS", 77)
    np.testing.assert_allclose(build_ledger(frame, ENGINES).values, whole.values)
