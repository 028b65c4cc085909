from dataclasses import replace

import pytest

from shipmon.vessel import Vessel
from tests.support.reference import reference

SEA = "stw_kn,wave_height_m,wave_peak_period_s,wave_rel_angle_deg\n13,4,10,0\n13,4,10,90\n"


@pytest.fixture
def resistance(cli, workspace, bulker, tmp_path):
    def run(text, *flags, vessel=bulker):
        if not workspace.ships():
            workspace.add_vessel(vessel)
        (tmp_path / "conditions.csv").write_text(text)
        return cli("resistance", vessel.name, tmp_path / "conditions.csv", *flags)

    return run


def test_by_default_it_adds_every_method_that_serves_the_ship(resistance):
    ran = resistance(SEA)
    methods = ["wind", "kreitner", "stawave1", "stawave2", "liu", "mittendorf", "cepowski"]
    assert list(ran.csv().columns) == [*SEA.split("\n")[0].split(","), *(f"{name}_newton" for name in methods)]
    assert ran.csv().liu_newton.tolist() == pytest.approx([389_000, 212_000], abs=1000)
    assert ran.csv().wind_newton.tolist() == [0, 0]
    assert "STAwave-1: 1 of 2 rows are outside its range" in ran.err
    found = resistance(SEA, "--json").json()
    assert found["outside_range_pct"]["stawave1"] == 50
    assert "container ships only" in found["skipped"]["martic"]


@pytest.mark.parametrize(("flags", "column"), [((), "{}_newton"), (("--short-crested",), "{}_short_crested_newton")])
def test_it_matches_the_reference_in_ballast_with_jonswap(resistance, flags, column):
    rows = reference("irregular-seas").query("hull == 'kcs_ballast' and gamma == 3.3")
    keys = ["lpp_m", "beam_m", "block_coefficient", "entrance_length_m", "run_length_m", "pitch_gyradius"]
    vessel = Vessel(name="KCS", **rows[keys].iloc[0].to_dict())
    text = rows[["draft_fore_m", "draft_aft_m", *SEA.split("\n")[0].split(",")]].to_csv(index=False)
    found = resistance(text, "--spectrum", "jonswap", "--unsmoothed", *flags, vessel=vessel).csv()
    for method in ("liu", "mittendorf"):
        expected = rows[column.format(method)].to_numpy()
        assert found[f"{method}_newton"].to_numpy() == pytest.approx(expected, rel=0.01, abs=100)


def test_wind_is_used_as_given_and_raises_no_sea(resistance, bulker):
    vessel = replace(bulker, wind_table="general_cargo", frontal_area_m2=600, anemometer_height_m=45)
    text = (
        "sog_kn,wind_rel_speed_ms,wind_rel_angle_deg,wind_true_speed_ms,wind_true_from_deg,heading_deg\n"
        "10,15,30,,,\n10,,,10,70,70\n10,,,,,\n"
    )
    found = resistance(text, "--method", "liu", vessel=vessel).csv()
    ship_ms, scale = 10 * 1852 / 3600, 0.5 * 1.225 * 600
    expected = [scale * (1.0 * 15**2 - 0.6 * ship_ms**2), scale * 0.6 * ((10 + ship_ms) ** 2 - ship_ms**2), 0]
    assert found.wind_newton.tolist() == pytest.approx(expected)
    assert found.liu_newton.tolist() == [0, 0, 0]


def test_the_band_lies_round_the_mean(resistance):
    found = resistance(SEA, "--method", "mittendorf", "--band").csv()
    assert (found.mittendorf_low_newton < found.mittendorf_newton).all()
    assert (found.mittendorf_newton < found.mittendorf_high_newton).all()


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (SEA, ["--method", "martic"], "container ships only"),
        (SEA, ["--method", "snnm"], "invalid choice"),
        (SEA + ",4,10,0\n", [], "no speed in data row 3"),
        (SEA + "13,-4,10,0\n", [], "Line 4"),
    ],
)
def test_a_mistake_gets_one_message_and_no_rows(resistance, text, flags, message):
    ran = resistance(text, *flags)
    assert (ran.code, ran.out) == (2, "")
    assert message in ran.err


def test_a_ship_of_unknown_size_is_refused(resistance):
    ran = resistance(SEA, vessel=Vessel(name="Unknown"))
    assert ran.code == 2 and "length and beam" in ran.err
