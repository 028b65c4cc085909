from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shipmon.errors import ShipmonError
from shipmon.fleet.comparison import choose_period
from shipmon.periods import Period

TODAY = date(2026, 6, 1)


def period(start, end):
    return Period(date.fromisoformat(start), date.fromisoformat(end))


@pytest.mark.parametrize(
    ("days", "label", "before"),
    [
        (("2024-01-01", "2024-12-31"), "2024", ("2023-01-01", "2023-12-31")),
        (("2024-01-01", "2024-02-29"), "1 Jan to 29 Feb 2024", ("2023-01-01", "2023-02-28")),
        (("2024-01-01", "2024-02-28"), "1 Jan to 28 Feb 2024", ("2023-01-01", "2023-02-28")),
        (("2024-04-01", "2024-06-30"), "1 Apr to 30 Jun 2024", ("2024-01-01", "2024-03-31")),
        (("2023-12-25", "2024-01-03"), "25 Dec 2023 to 3 Jan 2024", ("2023-12-15", "2023-12-24")),
    ],
)
def test_a_period_has_a_label_and_one_before(days, label, before):
    assert (period(*days).label, period(*days).before()) == (label, period(*before))


@given(st.lists(st.dates(date(2019, 1, 1), date(2030, 1, 1)), min_size=2, max_size=2))
def test_months_and_years_tile_a_period_and_the_one_before_stays_clear_of_it(ends):
    whole = Period(*sorted(ends))
    assert sum(part.days for part in whole.months()) == sum(part.days for part in whole.years()) == whole.days
    assert whole.before().end < whole.start
    assert abs(whole.before().days - whole.days) <= 3


@pytest.mark.parametrize(
    ("recorded", "asked", "chosen"),
    [
        (("2017-07-06", "2019-05-02"), {}, ("2019-01-01", "2019-05-02")),
        (("2023-01-01", "2025-01-04"), {}, ("2024-01-01", "2024-12-31")),
        (("2025-01-01", "2091-01-04"), {}, ("2026-01-01", "2026-06-01")),
        (("2025-01-01", "2025-01-04"), {}, ("2025-01-01", "2025-01-04")),
        (("2017-07-06", "2019-05-02"), {"year": 2018}, ("2018-01-01", "2018-12-31")),
        (("2017-07-06", "2019-05-02"), {"start": date(2018, 3, 1)}, ("2018-03-01", "2019-05-02")),
        (("2017-07-06", "2019-05-02"), {"end": date(2018, 3, 1)}, ("2017-07-06", "2018-03-01")),
    ],
)
def test_open_ends_come_from_the_records_and_not_from_today(recorded, asked, chosen):
    assert choose_period(period(*recorded), TODAY, **asked) == period(*chosen)


@pytest.mark.parametrize(
    "asked", [{"year": 24}, {"year": 2024, "end": TODAY}, {"start": TODAY, "end": date(2020, 1, 1)}]
)
def test_an_impossible_period_is_refused(asked):
    with pytest.raises(ShipmonError):
        choose_period(None, TODAY, **asked)
