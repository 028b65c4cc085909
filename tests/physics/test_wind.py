from dataclasses import fields

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shipmon.errors import ShipmonError
from shipmon.particulars import complete
from shipmon.physics import fujiwara, wind, wind_tables
from shipmon.physics.coefficients import read_rows
from shipmon.vessel import Vessel
from tests.support.reference import reference

TANKER = fujiwara.Windage(340, 62, 1750, 7400, 905, -6.6, 11.72, 40.7)


def test_fujiwara_matches_the_reference():
    for _, rows in reference("fujiwara").groupby("ship"):
        ship = fujiwara.Windage(*rows.iloc[0, 1:9])
        np.testing.assert_allclose(fujiwara.coefficient(rows.psi_deg, ship), rows.caa, atol=1e-6, rtol=0)


@given(st.floats(0, 180))
def test_port_is_as_starboard(angle):
    both = fujiwara.coefficient([angle, 360 - angle, -angle], TANKER)
    assert both == pytest.approx([both[0]] * 3, abs=1e-9)


@pytest.mark.parametrize(
    ("dataset", "kind", "loa_m", "beam_m", "rise_m"),
    [
        ("tanker_conventional_laden", "tanker", 340, 62, 0),
        ("tanker_conventional_ballast", "tanker", 340, 62, 10.5),
        ("handysize_bulk_heavy_ballast", "bulk_carrier", 180, 30, 2.7),
        ("handysize_bulk_ballast", "bulk_carrier", 180, 30, 4.5),
        ("handysize_bulk_heavy_ballast_cranes", "bulk_carrier", 180, 30, 2.7),
        ("handysize_bulk_ballast_cranes", "bulk_carrier", 180, 30, 4.5),
        ("container_laden_containers", "container", 300, 40, 0),
        ("container_ballast_empty", "container", 300, 40, 4),
    ],
)
def test_estimated_geometry_is_near_the_wind_tunnel(dataset, kind, loa_m, beam_m, rise_m):
    measured = pd.DataFrame(read_rows("ittc-wind-coefficients")).set_index("dataset").loc[dataset].astype(float)
    vessel = complete(Vessel(name="Ship", type=kind, loa_m=loa_m, beam_m=beam_m)).vessel
    windage = fujiwara.Windage(*(getattr(vessel, spec.name) for spec in fields(fujiwara.Windage))).raised(rise_m)
    assert np.sqrt(np.mean((fujiwara.coefficient(measured.psi_deg, windage) - measured.caa) ** 2)) < 0.2


def test_a_lighter_ship_bares_a_strip_of_hull():
    box = fujiwara.Windage(100, 20, 200, 1000, 0, 4, 5, 10).raised(2)
    assert (box.frontal_area_m2, box.lateral_area_m2, box.lateral_centroid_height_m) == (240, 1200, 6)
    assert box.lateral_centroid_forward_m == pytest.approx(4 / 1.2)
    assert TANKER.raised(-100).frontal_area_m2 > 0


def test_every_table_is_named_and_interpolated():
    assert set(wind_tables.WIND_TABLES) == {row["dataset"] for row in read_rows("ittc-wind-coefficients")}
    found = wind_tables.coefficient([0, 5, 355, 180], "tanker_conventional_laden")
    assert found == pytest.approx([0.96, 0.945, 0.945, -0.77])
    with pytest.raises(ShipmonError, match=r"'tanker'.*tanker_conventional_laden"):
        wind_tables.coefficient(0, "tanker")


def test_a_beam_wind_draws_ahead_as_the_ship_moves():
    assert wind.relative_from_true(4, 270, 3) == pytest.approx((5, 360 - 53.1301))


@given(st.floats(0.1, 40), st.floats(0.01, 359.99), st.floats(0, 15))
def test_true_and_relative_wind_are_inverses(speed, angle, ship):
    assert wind.true_from_relative(*wind.relative_from_true(speed, angle, ship), ship) == pytest.approx((speed, angle))


def test_height_correction():
    assert wind.height_factor(40) == pytest.approx(0.8203, abs=1e-4)
    assert wind.reference_height_m(600, 30, [0, 4]) == pytest.approx([10, (600 * 14 + 15 * 16) / 720])


def test_still_air_adds_nothing_and_a_head_wind_adds_by_the_square():
    newton = wind.added_resistance_newton(0.8, 0.8, 1000, [7, 17], 7)
    assert newton == pytest.approx([0, 0.5 * 1.225 * 1000 * 0.8 * 240])
