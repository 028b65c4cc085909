import json
import zipfile
from datetime import date

import pytest

from shipmon import periods
from shipmon.errors import NotAllowed, ShipmonError
from shipmon.services import weather
from shipmon.settings.weather import WeatherSettings
from shipmon.weather import client, open_meteo
from shipmon.weather.variables import CURRENT, HEIGHT, PERIOD, WIND
from shipmon.workspace.access import User
from shipmon.workspace.hindcast import hindcast_of
from shipmon.workspace.store import WorkspaceStore
from tests.support.grids import eastwards
from tests.support.open_meteo import STALL, open_meteo_server, refusal

KEY = "s3cr3t-k3y"


@pytest.fixture
def server(workspace, add_records, monkeypatch):
    """Tern has ten hourly records, and online weather is on and points at the stand-in."""
    monkeypatch.setattr(client, "PAUSES_S", (0, 0))
    add_records(eastwards(range(10)))
    with open_meteo_server() as server:
        workspace.set_settings(weather=WeatherSettings(True, f"{server.address}/marine", f"{server.address}/archive"))
        yield server


def joined(workspace):
    ship = workspace.ship("Tern")
    return hindcast_of(ship, ship.records()).values


def test_nothing_is_sent_until_an_editor_who_was_told_turns_it_on(server, cli, workspace):
    assert not WeatherSettings().online
    cli("weather", "online", "off")
    assert "Online weather is off" in cli("weather", "fetch", "Tern").err
    assert cli("weather", "fetch", "Tern", "--dry-run", "--json").json()["calls"] == 12
    assert weather.fetch_new(workspace, "Tern") is None
    viewer = WorkspaceStore(user=User("Vi", can_edit=False))
    with pytest.raises(NotAllowed):
        weather.set_online(viewer, True)
    told = cli("weather", "online", "on").err
    assert "leave this machine" in told and "paid plan" in told
    with pytest.raises(NotAllowed):
        weather.fetch(viewer, "Tern")
    assert not server.requests


def test_a_fetch_takes_the_calls_that_it_said_and_converts_the_units(server, cli, workspace):
    ran = cli("weather", "fetch", "Tern")
    assert "takes 12 calls" in ran.err and "Weather data by Open-Meteo.com" in ran.out
    assert sum(len(request["latitude"].split(",")) for request in server.requests) == 12
    assert [request["models"] for request in server.requests] == ["era5_ocean", "era5", "best_match"]
    expected = [1 + 4 / 12, 10, 350, 10, 90, 1, 200, 20.5 + 0.75 / 3]
    assert list(joined(workspace).iloc[4]) == pytest.approx(expected, abs=1e-3)


def test_only_what_is_new_is_fetched_and_recent_days_wait(server, workspace, add_records, monkeypatch):
    first = weather.fetch_new(workspace, "Tern")
    assert weather.fetch_new(workspace, "Tern") is None
    weather.undo_join(workspace, "Tern", first.entry.id)
    assert weather.fetch_new(workspace, "Tern").is_new and len(server.requests) == 3
    add_records(eastwards(range(20, 30)))
    monkeypatch.setattr(periods, "today", lambda: date(2024, 3, 8))
    assert weather.plan_fetch(workspace, "Tern").too_recent == 6
    assert weather.fetch_new(workspace, "Tern").covered["waves"] == 4


def test_a_fetch_resumes_after_a_limit(server, cli, workspace, monkeypatch):
    monkeypatch.setattr(open_meteo, "_PLACES_PER_REQUEST", 3)
    server.script = [None, refusal(429, "Daily API request limit exceeded. Please try again tomorrow.")]
    ran = cli("weather", "fetch", "Tern")
    assert ran.code == 2 and "Daily API request limit" in ran.err and "3 of 12 calls" in ran.err
    assert not workspace.ship("Tern").joins
    assert cli("weather", "fetch", "Tern", "--json").json()["calls"] == 9
    assert len(joined(workspace).dropna()) == 10


def test_a_timeout_an_overload_and_the_limit_per_minute_are_tried_again(server, workspace, monkeypatch):
    monkeypatch.setattr(client, "TIMEOUT_S", 0.3)
    server.script = [refusal(503, "Busy")] * 2 + [STALL]
    with pytest.raises(ShipmonError, match=r"did not answer \(timed out\)"):
        weather.fetch(workspace, "Tern")
    monkeypatch.setattr(client, "TIMEOUT_S", 30)
    server.script, said = [refusal(429, "Minutely API request limit exceeded."), refusal(503, "Busy")], []
    assert weather.fetch(workspace, "Tern", progress=lambda share, doing: said.append(doing)).is_new
    assert any("Minutely" in line for line in said)


@pytest.mark.parametrize(
    ("reply", "message"),
    [((200, b"<html>"), "not what Open-Meteo sends"), ((200, b"{}"), "1 places"), ((302, b""), "302")],
)
def test_a_strange_reply_stores_nothing_and_a_redirect_is_not_followed(server, workspace, reply, message):
    server.script = [reply]
    with pytest.raises(ShipmonError, match=message):
        weather.fetch(workspace, "Tern")
    assert len(server.requests) == 1 and weather.plan_fetch(workspace, "Tern").cached == 0


def test_nulls_give_no_weather_and_never_zero(server, workspace, add_records):
    workspace.remove_import("Tern", workspace.ship("Tern").imports[0].id)
    add_records(eastwards(range(10), latitude=70))
    with pytest.raises(ShipmonError, match="had no values"):
        weather.fetch(workspace, "Tern")


def test_the_key_goes_in_a_header_and_nowhere_else(server, cli, workspace, monkeypatch, tmp_path):
    monkeypatch.setenv(client.KEY_VARIABLE, KEY)
    server.script = [refusal(400, f"The supplied API key {KEY} is invalid.")]
    said = [
        cli("weather", "fetch", "Tern"),
        cli("weather", "fetch", "Tern", "--json"),
        cli("settings", f"weather.marine_address={server.address}/marine?apikey={KEY}"),
        cli("settings"),
        cli("changes"),
        cli("backup", tmp_path / "backup.zip"),
    ]
    assert [ran.code for ran in said] == [2, 0, 2, 0, 0, 0] and "is invalid" in said[0].err
    assert KEY not in str(said)
    assert all(request["key"] == KEY and KEY not in request["path"] for request in server.requests)
    with zipfile.ZipFile(tmp_path / "backup.zip") as archive:
        contents = [archive.read(name) for name in archive.namelist()]
    contents += [path.read_bytes() for path in workspace.path.rglob("*") if path.is_file()]
    assert not any(KEY.encode() in content for content in contents)


def test_addresses_are_chosen_and_guarded_as_text_alone():
    """No connection is made here: neither function opens one."""
    default = WeatherSettings().marine_address
    assert client.address_for(default, has_key=True) == default.replace("//", "//customer-")
    assert client.address_for("http://localhost/v1", has_key=True) == "http://localhost/v1"
    with pytest.raises(ShipmonError, match="SHIPMON_OFFLINE is set"):
        client.require_allowed(default)


def test_the_guard_comes_before_any_request(server, workspace, monkeypatch):
    monkeypatch.setattr(client, "_LOOPBACK", ())
    with pytest.raises(ShipmonError, match="SHIPMON_OFFLINE is set"):
        weather.fetch(workspace, "Tern")
    assert not server.requests


def test_recorded_replies(server, samples):
    def play(name, variables, day, places=1, status=200):
        server.script = [(status, (samples / "open-meteo" / name).read_bytes())]
        return client.Client(server.address).days("any", variables, [(0, 0, day)] * places, print)

    marine = {"wave_height": HEIGHT, "wave_peak_period": PERIOD, "ocean_current_velocity": CURRENT}
    hourly = json.loads((samples / "open-meteo" / "marine.json").read_bytes())["hourly"]
    (day,) = play("marine.json", marine, date(2026, 10, 2))
    assert day["wave_height"] == [None] * 22 + hourly["wave_height"][:2]
    assert day["ocean_current_velocity"][22] == pytest.approx(hourly["ocean_current_velocity"][0] / 3.6, abs=1e-4)
    assert day["wave_peak_period"] == [None] * 24
    assert play("archive.json", {"wind_speed_10m": WIND}, date(1953, 1, 31))[0]["wind_speed_10m"][0] == 6.8889
    assert play("marine-two-places.json", marine, date(2026, 11, 2), 2)[0]["wave_height"][:2] == [1.74, 1.82]
    assert play("not-covered.txt", marine, date(2026, 11, 2))[0]["wave_height"] == [None] * 24
    with pytest.raises(ShipmonError, match=r"HTTP 400.*invalid String value"):
        play("error-400.json", marine, date(2026, 11, 2), status=400)


def test_the_page_turns_it_on_and_fetches(server, workspace, open_page):
    weather.set_online(workspace, False)
    app = open_page("weather", vessel="Tern")

    def run(widget):
        app.session_state["weather_tab"] = "Online"
        widget.run()

    def button(label):
        return next(each for each in app.button if each.label == label)

    run(app)
    assert button("Turn on online weather").disabled and not server.requests
    run(app.checkbox[0].check())
    run(button("Turn on online weather").click())
    run(button("Fetch from Open-Meteo").click())
    assert any("gives waves in 100" in text.value for text in app.markdown)
    assert any("(https://open-meteo.com/)" in text.value for text in app.caption)
