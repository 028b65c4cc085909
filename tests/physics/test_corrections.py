from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from shipmon.errors import NotEnoughData, ShipmonError
from shipmon.models import corrections
from shipmon.models.corrections import outside_range, wave_newton, wind_newton
from shipmon.models.wave_methods import WAVE_METHODS
from shipmon.particulars import complete
from shipmon.services.estimates import KCS, PAPER_BULK_CARRIER
from shipmon.settings import MethodSettings
from shipmon.vessel import Vessel

USUAL = MethodSettings()
SEAS = pd.DataFrame(
    {"wave_rel_angle_deg": np.arange(0.0, 181, 30), "stw_kn": 13.0, "wave_height_m": 4.0, "wave_peak_period_s": 10.0}
)
ALL_SHIPS = [method for method in WAVE_METHODS if method != "martic"]


@pytest.mark.parametrize(
    ("method", "kilonewton"),
    [
        ("liu", [389, 398, 391, 212, 78, 6, 31]),
        ("mittendorf", [345, 341, 309, 165, 99, 55, 76]),
        ("stawave2", [372, 372, 0, 0, 0, 0, 0]),
        ("stawave1", [308, 308, 0, 0, 0, 0, 0]),
        ("kreitner", [388, 371, 324, 259, 194, 147, 129]),
    ],
)
def test_the_worked_example(bulker, method, kilonewton):
    assert wave_newton(method, SEAS, complete(bulker), USUAL) / 1000 == pytest.approx(kilonewton, abs=1)


@pytest.mark.parametrize("method", ALL_SHIPS)
def test_missing_waves_add_nothing(bulker, method):
    ship = complete(bulker)
    gappy = SEAS.iloc[[0, 0, 0]].assign(wave_height_m=[np.nan, 0, 4], wave_peak_period_s=[np.nan, 0, 10])
    assert wave_newton(method, gappy, ship, USUAL) == pytest.approx([0, 0, wave_newton(method, SEAS, ship, USUAL)[0]])
    assert not wave_newton(method, SEAS[["stw_kn"]], ship, USUAL).any()
    assert not outside_range(method, gappy[:2], ship).any()
    assert wave_newton(method, SEAS[:0], ship, MethodSettings(short_crested=True)).shape == (0,)


def test_sea_and_swell_add_and_swell_spreads_less(bulker):
    ship, spread = complete(bulker), MethodSettings(short_crested=True)
    swell = SEAS.rename(columns=lambda name: name.replace("wave", "swell"))
    long_crested = wave_newton("liu", SEAS, ship, USUAL)
    assert wave_newton("liu", SEAS.assign(**swell), ship, USUAL) == pytest.approx(2 * long_crested)
    sea_change, swell_change = (np.abs(wave_newton("liu", rows, ship, spread) - long_crested) for rows in (SEAS, swell))
    assert 0 < swell_change.mean() < sea_change.mean() / 3


def test_each_method_says_which_records_are_outside_its_range(bulker):
    rows = SEAS.iloc[[0] * 4].assign(
        wave_height_m=[1.0, 3, 1, 1],
        wave_rel_angle_deg=[0.0, 0, 90, 0],
        draft_fore_m=[11.0, 11, 11, 2],
        draft_aft_m=[11.0, 11, 11, 9],
    )
    outside = {method: np.flatnonzero(outside_range(method, rows, complete(bulker))).tolist() for method in ALL_SHIPS}
    assert outside == {
        "kreitner": [1],
        "stawave1": [2],
        "stawave2": [2, 3],
        "liu": [3],
        "mittendorf": [3],
        "cepowski": [2, 3],
    }


def test_wind_is_nil_in_still_air_and_stronger_in_ballast(bulker):
    ship = complete(bulker)
    rows = pd.DataFrame(
        {
            "wind_rel_speed_ms": [13 * 1852 / 3600, np.nan, 15, 15, 15],
            "wind_rel_angle_deg": [0.0, np.nan, 0, 0, 180],
            "draft_mean_m": [11, 11, np.nan, 6, 11],
            "sog_kn": 13.0,
        }
    )
    still, unknown, laden, ballast, following = wind_newton(rows, ship)
    assert still == pytest.approx(0, abs=1e-6) and unknown == 0
    assert following < 0 < laden < ballast


def test_a_named_table_replaces_fujiwara_and_an_unknown_one_is_refused(bulker):
    rows = pd.DataFrame({"wind_rel_speed_ms": [10.0], "wind_rel_angle_deg": 30.0, "sog_kn": 0.0})
    ship = complete(replace(bulker, wind_table="general_cargo", frontal_area_m2=600))
    assert wind_newton(rows, ship) == pytest.approx([0.5 * 1.225 * 600 * 1.0 * 100])
    with pytest.raises(ShipmonError, match="'bulker', which is not an ITTC set"):
        wind_newton(rows, complete(replace(bulker, wind_table="bulker")))


def test_added_power_uses_both_efficiencies(bulker):
    ship = complete(replace(bulker, propulsive_efficiency=0.6, mechanical_efficiency=0.9))
    assert corrections.added_power_kw(np.array([54_000]), SEAS[:1], ship) == pytest.approx([100 * 13 * 1852 / 3600])


def test_a_ship_of_unknown_size_is_told_what_it_lacks():
    ship = complete(Vessel(name="Unknown"))
    assert all("length and beam" in method.missing_requirement(ship) for method in WAVE_METHODS.values())
    with pytest.raises(NotEnoughData, match="length and beam"):
        wave_newton("liu", SEAS, ship, USUAL)
    with pytest.raises(ShipmonError, match="no wave method 'snnm'"):
        wave_newton("snnm", SEAS, ship, USUAL)


@pytest.mark.parametrize(
    ("method", "vessel", "reason"),
    [
        ("martic", PAPER_BULK_CARRIER, "container ships only"),
        ("martic", Vessel(name="Ship", type="container", lpp_m=275, beam_m=40), "Length 275 m"),
        ("martic", replace(KCS, beam_m=37), "Beam 37 m is outside the model's range, 25.85 to 32.26 m"),
        ("martic", replace(KCS, prismatic_coefficient=0.69), "in very long waves"),
        ("martic", replace(KCS, prismatic_coefficient=0.6), "Prismatic coefficient must be"),
        ("cepowski", KCS, "bulk carriers only"),
        ("cepowski", Vessel(name="Ship", lpp_m=187, beam_m=29), "type is not stated"),
        ("cepowski", Vessel(name="Ship", type="bulk_carrier", lpp_m=280, beam_m=45), "132 to 210 m"),
    ],
)
def test_a_network_says_why_it_does_not_serve_a_ship(method, vessel, reason):
    assert reason in WAVE_METHODS[method].missing_requirement(complete(vessel))


def test_the_networks_serve_their_own_ships_in_head_seas_only():
    seas = SEAS[:3].assign(stw_kn=15.0, wave_height_m=3.0, wave_peak_period_s=8 / 0.7718)
    assert wave_newton("cepowski", seas, complete(PAPER_BULK_CARRIER), USUAL) == pytest.approx(
        [121_200, 121_200, 0], rel=0.005
    )
    at_speed = seas.assign(stw_kn=24.0)
    martic, stawave = (wave_newton(method, at_speed, complete(KCS), USUAL) for method in ("martic", "stawave2"))
    assert martic == pytest.approx(stawave, rel=0.1)
    assert outside_range("martic", pd.concat([at_speed[:1], seas[:1]]), complete(KCS)).tolist() == [False, True]
