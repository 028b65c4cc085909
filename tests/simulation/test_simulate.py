"""The simulator plants what it is asked to."""

import numpy as np
import pandas as pd
import pytest

from shipmon.errors import ShipmonError
from shipmon.simulation import Cleaning, Scenario, simulate, without
from shipmon.simulation.run import PARTS
from shipmon.simulation.scenario import NOON_S
from shipmon.vessel import Vessel


def test_a_seed_gives_one_ship_at_any_sampling_rate():
    hourly, again, other = (simulate(Scenario(seed=seed, days=60)) for seed in (1, 1, 2))
    pd.testing.assert_frame_equal(hourly.records, again.records)
    assert not hourly.records.equals(other.records)
    np.testing.assert_allclose(
        simulate(Scenario(seed=1, days=60, interval_s=600)).truth["stw_kn"][::6], hourly.truth["stw_kn"]
    )
    noon = simulate(Scenario(seed=1, days=60, interval_s=NOON_S))
    assert (noon.records["time"].dt.hour == 12).all()
    assert noon.records["sog_kn"].sum() * 24 == pytest.approx(hourly.records["sog_kn"].sum(), rel=0.03)


def test_the_parts_make_up_the_power_that_is_logged():
    simulated = simulate(Scenario(seed=1, days=120, noise=0, fouling_pct_per_year=9))
    np.testing.assert_allclose(simulated.truth[list(PARTS)].sum(axis=1), simulated.records["power_kw"], atol=1e-3)


def test_the_curve_has_its_planted_exponents():
    ship = simulate(Scenario(days=1, breakpoint_kn=11, exponents=(1.8, 2.8))).ship
    speeds_kn = np.array([9, 11, 13])
    assert np.diff(np.log(ship.calm_kw(speeds_kn, 10))) / np.diff(np.log(speeds_kn)) == pytest.approx([1.8, 2.8])


def test_a_cleaning_happens_in_port_and_only_a_logged_one_is_an_event():
    scenario = Scenario(fouling_pct_per_year=10, cleanings=(Cleaning(365, logged=False, recovery=0.8), Cleaning(600)))
    simulated = simulate(scenario)
    around = simulated.truth.iloc[365 * 24 - 1 : 365 * 24 + 1]
    assert around["added_power_pct"].tolist() == pytest.approx([10, 2], abs=0.02)
    assert (around["stw_kn"] == 0).all()
    assert [event.date for event in simulated.events] == [scenario.date_of(600)]


def test_the_moves_and_idle_spells_happen():
    simulated = simulate(Scenario(idle=((100, 30),), slow_from_day=365, shallow_from_day=365))
    cruising = simulated.records[simulated.truth["steady"]]
    before, after = cruising.loc[: 365 * 24], cruising.loc[370 * 24 :]
    assert (simulated.truth["stw_kn"][100 * 24 : 130 * 24] == 0).all()
    assert after["stw_kn"].mean() / before["stw_kn"].mean() == pytest.approx(0.8, abs=0.05)
    assert after["depth_m"].max() < 90 < before["depth_m"].min()


def test_only_the_chosen_fields_are_logged():
    records = simulate(Scenario(days=5, fields=without("power", "torque", "wind", "wave"))).records
    assert not records.columns.str.startswith(("power", "torque", "wind", "wave")).any()
    assert "fuel_t_per_day" in records


def test_a_vessel_that_cannot_sail_is_refused():
    with pytest.raises(ShipmonError, match="needs lpp_m"):
        simulate(Scenario(vessel=Vessel(name="Name only")))
