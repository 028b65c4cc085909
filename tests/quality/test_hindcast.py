"""The ship's sensors against a hindcast, and the hindcast in the steady blocks."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from shipmon.history import Adjustment
from shipmon.quality.checks.run import not_held_against_hindcast
from shipmon.services.steady import steady_state
from shipmon.weather.overlay import Joined
from shipmon.workspace.hindcast import new_join
from tests.support.faults import check, with_hindcast
from tests.support.records import new_import


@pytest.fixture(scope="module")
def ship():
    return with_hindcast(3, days=120)


def test_weather_that_no_hindcast_covers_is_named_as_unchecked():
    logged = {"latitude_deg", "wind_rel_speed_ms", "wave_height_m"}
    assert [text.split()[0] for text in not_held_against_hindcast(logged, {"wave_height_m"})] == ["Wind"]
    assert not_held_against_hindcast(logged - {"latitude_deg"}, set()) == []


def test_sound_sensors_agree_with_the_hindcast(ship):
    simulated, records, hindcast = ship
    assert [finding.message for finding in check(records, simulated.vessel, hindcast=hindcast)] == []


@pytest.mark.parametrize(
    ("fault", "kind", "said"),
    [
        (Adjustment("scale", "wind_rel_speed_ms", value=1.94), "hindcast_bias", "reads +9"),
        (Adjustment("scale", "wave_height_m", date(2023, 3, 1), value=0.5), "hindcast_bias", "to 2023-04-30"),
        (Adjustment("offset", "wind_rel_angle_deg", value=180), "direction_reversed", "throughout"),
        (Adjustment("offset", "wind_rel_angle_deg", value=-40), "direction_offset", "reads -4"),
        (Adjustment("offset", "wave_from_deg", date(2023, 2, 1), date(2023, 2, 25), 180), "direction_reversed", "-02-"),
    ],
)
def test_a_planted_fault_is_found_and_its_fix_mends_it(ship, fault, kind, said):
    simulated, records, hindcast = ship
    (finding,) = check(records, simulated.vessel, [fault], hindcast)
    assert (finding.kind, finding.field) == (kind, fault.field)
    assert said in finding.message
    assert check(records, simulated.vessel, [fault, *finding.fixes[0].adjustments], hindcast) == []


@pytest.mark.parametrize(("hours", "said"), [(8, "8 hours ahead of UTC"), (-4, "4 hours behind UTC")])
def test_a_clock_that_is_off_is_found(ship, hours, said):
    simulated, records, hindcast = ship
    for_logged_times = replace(hindcast, values=hindcast.values.shift(-hours))
    (finding,) = check(records, simulated.vessel, hindcast=for_logged_times)
    assert finding.kind == "clock_offset"
    assert said in finding.message


def test_a_current_that_lasts_is_not_blamed_on_the_log_once_a_hindcast_has_it(ship):
    simulated, records, hindcast = ship
    stream_kn = 1.5 * (records["time"] >= "2023-04-01") * (records["stw_kn"] > 5)
    records = records.assign(sog_kn=records["sog_kn"] + stream_kn)
    assert "speed_log_fault" in [finding.kind for finding in check(records, simulated.vessel)]
    along_kn = (records["sog_kn"] - simulated.truth["stw_kn"]).to_numpy()
    to_deg = (records["course_deg"] + 180 * (along_kn < 0)) % 360
    known = replace(hindcast, values=hindcast.values.assign(current_speed_kn=np.abs(along_kn), current_to_deg=to_deg))
    assert check(records, simulated.vessel, hindcast=known) == []


def test_without_a_log_the_current_corrects_gps_and_the_result_says_so(ship, workspace, cli):
    simulated, records, hindcast = ship
    records = records.drop(columns=["stw_kn", "wave_height_m", "wave_peak_period_s", "wave_from_deg"])
    workspace.add_vessel(simulated.vessel)
    name = simulated.vessel.name
    workspace.add_imports(name, [new_import(records)])

    def speed_error_kn():
        blocks = steady_state(workspace.ship(name)).blocks
        return (blocks["stw_kn"] - simulated.truth.set_index("time")["stw_kn"][blocks["time"]].to_numpy()).std()

    before = speed_error_kn()
    workspace.add_imports(name, [new_join("made up", records, Joined(hindcast.values, hindcast.sources, []))])
    assert speed_error_kn() < 0.6 * before
    said = " ".join(steady_state(workspace.ship(name)).assumptions)
    assert "Waves: the hindcast (simulated)" in said
    assert "less the current" in said
    table = cli("records", name).csv()
    assert (set(table["wave_source"]), set(table["wind_source"])) == ({"hindcast"}, {"measured"})
