from datetime import date

import numpy as np
import pandas as pd
import pytest
from matplotlib.path import Path

from shipmon.charts.map import coastlines, fleet_figure, track_figure
from shipmon.services import track as service
from shipmon.services.track import last_position, ship_track
from shipmon.simulation import Scenario, simulate
from shipmon.vessel import Vessel
from shipmon.views.track import track_sentence
from tests.support.models import store


def pacific_crossing(workspace):
    time = pd.date_range("2025-03-01", periods=96, freq="h", tz="UTC", unit="us")
    longitude = (170 + 0.25 * np.arange(96) + 180) % 360 - 180
    records = pd.DataFrame({"time": time, "latitude_deg": 40.0, "longitude_deg": longitude, "sog_kn": 11.5})
    records.loc[10, "latitude_deg"] = -40.0
    return workspace.ship(store(workspace, Vessel(name="Crossing"), records))


@pytest.mark.parametrize(
    ("place", "is_land"),
    [((2.35, 48.85), True), ((-98, 39), True), ((140, 36), True), ((3, 55), False), ((51, 42), False)],
    ids=["Paris", "Kansas", "Honshu", "North Sea", "Caspian Sea"],
)
def test_the_coastlines_enclose_land(place, is_land):
    assert sum(Path(ring).contains_point(place) for ring in coastlines()) % 2 == is_land


def test_a_track_crosses_the_date_line_in_one_piece_without_its_wrong_position(workspace):
    track = ship_track(pacific_crossing(workspace))
    chart = track_figure(track, "speed_kn")
    dots = next(trace for trace in chart.data if trace.name == "Speed")
    assert (len(dots.x), dots.x[0], dots.x[-1]) == (95, 170, 193.75)
    assert dots.y == pytest.approx(43.71, abs=0.01)  # the meridional parts of 40° on a sphere: 2,622.7 minutes
    assert np.nanmax(chart.data[0].x) > 300  # America is drawn east of the track
    assert "1 wrong position" in track_sentence(track, "speed_kn")
    assert "Wave height is not known" in track_sentence(track, "wave_height_m")


def test_a_period_includes_its_last_day_and_thinning_keeps_the_last_position(workspace, monkeypatch):
    ship = pacific_crossing(workspace)
    assert len(ship_track(ship, date(2025, 3, 2), date(2025, 3, 3)).points) == 48
    assert len(ship_track(ship, *pd.to_datetime(["2025-03-02 06:00", "2025-03-02 08:00"], utc=True)).points) == 3
    monkeypatch.setattr(service, "MAX_POINTS", 10)
    assert len(ship_track(ship).points) == 10
    assert last_position(ship) == (pd.Timestamp("2025-03-04 23:00", tz="UTC"), 40, -166.25)


def test_the_error_shows_where_the_ship_needed_more_power(workspace):
    simulated = simulate(Scenario(days=90))
    records = simulated.records.assign(latitude_deg=10.0, longitude_deg=np.linspace(60, 70, 90 * 24))
    spell = records.index[simulated.truth["steady"]][700:712]
    records.loc[spell, ["power_kw", "torque_knm", "fuel_t_per_day"]] *= 1.2
    errors_pct = ship_track(
        workspace.ship(store(workspace, simulated.vessel, records)), with_error=True
    ).points.error_pct
    assert errors_pct[spell].median() == pytest.approx(-17, abs=5) and abs(errors_pct.median()) < 1.5
    assert errors_pct[simulated.truth["stw_kn"] == 0].isna().all()


def test_ships_names_stay_text_on_the_fleets_map():
    chart = fleet_figure({"<b>One": (pd.Timestamp("2025-03-01"), 51.0, 3.0)})
    assert chart.data[-1].text == ("&lt;b&gt;One",) and "51.00° N, 3.00° E" in chart.data[-1].hovertext[0]
