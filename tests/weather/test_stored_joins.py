import pytest

from shipmon.history import Adjustment
from shipmon.services.steady import steady_state
from shipmon.workspace.hindcast import hindcast_of, without_hindcast
from tests.support.grids import eastwards, grid, records_at, saved


@pytest.fixture
def era5(tmp_path):
    sea = {"swh": ("m", 2), "pp1d": ("s", 9), "mwd": ("degree", 120), "u10": ("m/s", -6), "v10": ("m/s", 0)}
    return saved(grid(**sea, uo=("m/s", 0.5), vo=("m/s", 0)), tmp_path / "era5.nc")


def joined(workspace):
    ship = workspace.ship("Tern")
    return hindcast_of(ship, ship.records()).values


def test_a_join_is_listed_backed_up_and_undone_and_changes_no_total(cli, add_records, era5, tmp_path):
    add_records(eastwards(range(40)))
    before, fleet = cli("records", "Tern").out, cli("fleet", "--json").json()
    added = cli("weather", "add", "Tern", era5, "--json").json()
    assert added["covered"] == {"waves": 40, "wind": 40, "current": 40} and "Copernicus" in added["join"]["credits"][0]
    assert cli("weather", "add", "Tern", era5, "--json").json()["status"] == "unchanged"
    assert "Hindcast: era5.nc" in cli("imports", "list", "Tern").out
    records = cli("records", "Tern").csv()
    assert set(records["wave_height_m"]) == {2} and set(records["wave_source"]) == {"hindcast"}
    for key in ("fuel_t", "distance_nm"):
        assert cli("fleet", "--json").json()["vessels"][0][key] == fleet["vessels"][0][key] > 0

    cli("backup", tmp_path / "backup.zip")
    cli("restore", tmp_path / "backup.zip", "--workspace", tmp_path / "other")
    assert cli("records", "Tern", "--workspace", tmp_path / "other").csv().equals(records)
    assert "no join number 1" in cli("weather", "undo", "Tern", 1).err
    cli("weather", "undo", "Tern", added["join"]["id"])
    assert cli("records", "Tern").out == before


def test_one_bad_file_joins_nothing(cli, workspace, add_records, era5):
    add_records(eastwards(range(5)))
    assert "There is no file" in cli("weather", "add", "Tern", era5, era5.with_name("gone.nc")).err
    assert not workspace.ship("Tern").joins


def test_a_preference_reaches_cached_results_and_no_adjustment_reaches_the_hindcast(cli, workspace, add_records, era5):
    add_records(eastwards(range(40), wave_height_m=[0.5 + hour / 1000 for hour in range(40)]))
    workspace.add_adjustment("Tern", Adjustment("scale", "wave_height_m", None, None, 2.0))
    cli("weather", "add", "Tern", era5)
    assert steady_state(workspace.ship("Tern")).blocks["wave_height_m"].max() < 1.1
    assert cli("weather", "prefer", "Tern", "waves", "--json").json() == {"preferred": ["waves"]}
    steady = steady_state(ship := workspace.ship("Tern"))
    assert set(steady.blocks["wave_height_m"]) == {2}
    assert any("Waves: the hindcast (ERA5) is used in preference" in line for line in steady.assumptions)
    assert steady_state(without_hindcast(ship)).blocks["wave_height_m"].max() < 1.1
    cli("weather", "prefer", "Tern", "none")
    assert cli("weather", "list", "Tern", "--json").json()["coverage"]["waves"]["measured"] == 40


def test_later_and_moved_records_have_no_hindcast_until_the_next_join(cli, workspace, add_records, era5, tmp_path):
    add_records(eastwards(range(10)))
    cli("weather", "add", "Tern", era5)
    add_records(eastwards(range(8, 14), latitude=12.2))
    assert list(joined(workspace)["wave_height_m"].notna()) == [True] * 8 + [False] * 6
    assert "without a hindcast: 6 records" in cli("weather", "list", "Tern").err

    other = grid(hours=[6, 12, 18], swh=("m", 3)).assign_attrs(source="simulated")
    ran = cli("weather", "add", "Tern", saved(other, tmp_path / "other.nc"))
    assert "more than one source (ERA5, simulated hindcast)" in ran.err and "not real weather" in ran.out
    found = joined(workspace)
    assert list(found["wave_height_m"]) == [2] * 6 + [3] * 8
    assert found["wave_peak_period_s"].count() == 6 and found["wind_true_speed_ms"].count() == 8


def test_a_damaged_join_is_repaired(cli, workspace, add_records, era5):
    add_records(eastwards(range(5)))
    cli("weather", "add", "Tern", era5)
    ship = workspace.ship("Tern")
    ship.record_file(ship.joins[0]).write_bytes(b"")
    assert list(joined(workspace)["wave_height_m"]) == [2] * 5


def test_the_request_surrounds_the_track_and_is_cut_at_the_date_line(cli, add_records):
    add_records(records_at((12, 30.2, 177.5), (36, 31.5, -178.5), (36 + 24 * 60, -5.5, -100.5)))
    found = cli("weather", "request", "Tern", "--json").json()
    assert [list(box.values()) for box in found["months"]] == [
        ["2024-03-01", "2024-03-02", 33, 176, 29, 180],
        ["2024-03-01", "2024-03-02", 33, -180, 29, -177],
        ["2024-05-01", "2024-05-01", -4, -102, -7, -99],
    ]
    assert "peak_wave_period" in cli("weather", "request", "Tern").out


def test_a_ship_without_positions_is_told_so(cli, add_records, era5, open_page):
    add_records(eastwards(range(5)).drop(columns=["latitude_deg", "longitude_deg"]))
    assert "no positions" in cli("weather", "add", "Tern", era5).err
    assert "no positions" in open_page("weather", vessel="Tern").info[0].value
