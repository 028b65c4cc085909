import pytest
from hypothesis import given
from hypothesis import strategies as st

from shipmon.errors import ShipmonError
from shipmon.estimators.engine import NETWORKS, estimate_engine


@pytest.mark.parametrize(
    ("design", "printed"),
    [
        (("bulk_carrier", 35_000, 15), (26.17, 81.48, 6996.41, 78.43)),
        (("tanker", 100_000, 14), (38.35, 119.44, 11_201.91, 125.58)),
        (("container", 10_000, 23), (153.71, 478.65, 42_598.53, 477.55)),
    ],
)
def test_equations_15_to_26(design, printed):
    found = estimate_engine(*design)
    values = (found.fuel_t_per_day, found.co2_t_per_day, found.mcr_kw, found.co2_from_sfoc_t_per_day)
    assert values == pytest.approx(printed, rel=0.0021)
    assert not found.warnings


def test_an_input_outside_the_range_is_named_with_the_range():
    assert estimate_engine("bulk_carrier", 5000, 17).warnings == (
        "Deadweight 5,000 t is outside the model's range, 16,102 to 403,508 t.",
        "Speed 17 kn is outside the model's range, 12 to 15.5 kn.",
    )


@given(st.sampled_from(list(NETWORKS)), st.floats(10, 40_000), st.floats(1, 50))
def test_nothing_negative_is_passed_on_and_zero_never_in_silence(ship_type, capacity, speed_kn):
    found = estimate_engine(ship_type, capacity, speed_kn)
    least = min(found.mcr_kw, found.fuel_t_per_day, found.co2_t_per_day, found.co2_from_sfoc_t_per_day)
    assert least > 0 or (least == 0 and "not an estimate" in found.warnings[-1])


@pytest.mark.parametrize(
    "design", [("tanker", -1, 14), ("tanker", 1e5, 0), ("tanker", float("nan"), 14), ("roro", 1e4, 14)]
)
def test_an_impossible_input_is_an_error(design):
    with pytest.raises(ShipmonError):
        estimate_engine(*design)
