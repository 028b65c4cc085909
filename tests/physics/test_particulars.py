from dataclasses import fields

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from shipmon.errors import ShipmonError
from shipmon.models.wave_methods import WAVE_METHODS
from shipmon.particulars import complete
from shipmon.particulars.windage import kitamura_frontal_area_m2
from shipmon.vessel import SHIP_TYPES, Vessel

NUMBERS = {spec.name: spec.metadata for spec in fields(Vessel) if "low" in spec.metadata}


@st.composite
def vessels(draw):
    keys = draw(st.lists(st.sampled_from(sorted(NUMBERS)), max_size=7, unique=True))
    values = {key: draw(st.floats(NUMBERS[key]["low"], NUMBERS[key]["high"])) for key in keys}
    try:
        return Vessel(name="Any", type=draw(st.sampled_from([None, *SHIP_TYPES])), **values)
    except ShipmonError:
        reject()


@settings(max_examples=300)
@given(vessels(), st.none() | st.floats(0, 30))
def test_any_vessel_can_be_completed_and_keeps_what_was_stated(vessel, draft_m):
    found = complete(vessel, draft_m)
    stated, filled = vessel.to_dict(), found.vessel.to_dict()
    assert filled.items() >= stated.items()
    assert set(found.estimated) == set(filled) - set(stated)
    assert not {"dwt_t", "gt", "teu", "design_speed_kn"} & set(found.estimated)
    assert all(sentence.startswith("Not stated") for sentence in found.assumptions())
    for method in WAVE_METHODS.values():
        assert method.missing_requirement(found) or set(method.keys) <= set(filled)


def test_a_name_alone_gives_fuel_and_efficiencies_but_no_hull():
    found = complete(Vessel(name="Unknown"))
    assert set(found.estimated) == {"fuel_type", "sfoc_g_per_kwh", "propulsive_efficiency", "mechanical_efficiency"}


@pytest.mark.parametrize(
    ("stated", "lpp_m", "beam_m", "draft_m"),
    [({"type": "tanker", "dwt_t": 270_000}, 320, 58, 20.8), ({"type": "container", "teu": 3600}, 230, 32.2, 10.8)],
    ids=["KVLCC2", "KCS"],
)
def test_type_and_capacity_give_the_size_of_a_real_hull(stated, lpp_m, beam_m, draft_m):
    vessel = complete(Vessel(name="Ship", **stated)).vessel
    assert (vessel.lpp_m, vessel.beam_m, vessel.design_draft_m) == pytest.approx((lpp_m, beam_m, draft_m), rel=0.05)


def test_deadweight_says_nothing_of_a_passenger_ships_size():
    assert complete(Vessel(name="Ship", type="passenger", dwt_t=9000)).vessel.lpp_m is None


def test_the_logs_draft_stands_in_only_for_a_missing_one():
    assert complete(Vessel(name="Ship", lpp_m=200), 9.5).vessel.design_draft_m == 9.5
    assert complete(Vessel(name="Ship", lpp_m=200, design_draft_m=12), 9.5).vessel.design_draft_m == 12


def test_missing_mcr_is_estimated_and_says_so():
    found = complete(Vessel(name="Ship", type="bulk_carrier", dwt_t=35_000, design_speed_kn=15))
    assert found.vessel.mcr_kw == pytest.approx(6996, rel=0.002)
    (sentence,) = found.assumptions(["mcr_kw", "dwt_t"])
    assert "Cepowski and Chorab" in sentence and "1,163 kW" in sentence
    assert "outside" in complete(Vessel(name="Ship", type="bulk_carrier", dwt_t=9000)).estimated["mcr_kw"]


def test_entrance_and_run_follow_kim_and_never_vanish():
    tanker = complete(Vessel(name="Ship", type="tanker", lpp_m=100, block_coefficient=0.8)).vessel
    assert (tanker.entrance_length_m, tanker.run_length_m) == pytest.approx((18.916, 23.21))
    assert complete(Vessel(name="Ship", type="container", lpp_m=100, block_coefficient=0.5)).vessel.run_length_m == 5


@pytest.mark.parametrize(
    ("ship_class", "loa_m", "beam_m", "area_m2"),
    [
        ("tanker", 340, 62, 1122.5),
        ("bulk", 190, 32, 587.3),
        ("bulk", 120, 22, 455.9),  # the ballast area, which full load cannot exceed
        ("lng", 290, 46, 1622.1),
        ("container", 300, 40, 1419.0),
        ("passenger", 290, 36, 1727.9),
        ("other", 120, 20, 385.8),
    ],
)
def test_kitamuras_frontal_area(ship_class, loa_m, beam_m, area_m2):
    assert kitamura_frontal_area_m2(ship_class, loa_m, beam_m) == pytest.approx(area_m2, abs=0.1)
