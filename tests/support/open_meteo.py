"""A stand-in for Open-Meteo on loopback."""

import json
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pandas as pd

STALL = "stall"
VALUES = {
    "wave_height": ("m", lambda hour, longitude: 1 + hour / 12),
    "wave_direction": ("°", lambda hour, longitude: -10),
    "wave_period": ("s", lambda hour, longitude: 8.572),
    "wave_peak_period": ("undefined", lambda hour, longitude: None),
    "wind_speed_10m": ("km/h", lambda hour, longitude: 36),
    "wind_direction_10m": ("°", lambda hour, longitude: 90),
    "sea_surface_temperature": ("°C", lambda hour, longitude: longitude),
    "ocean_current_velocity": ("km/h", lambda hour, longitude: 1.852),
    "ocean_current_direction": ("°", lambda hour, longitude: 200),
}


class Handler(BaseHTTPRequestHandler):
    """Plays the server's `script` of (status, body), STALL or None, and otherwise answers. North of 60° is land."""

    def do_GET(self):
        query = dict(parse_qsl(urlsplit(self.path).query))
        self.server.requests.append({**query, "path": self.path, "key": self.headers["X-Api-Key"]})
        step = self.server.script.pop(0) if self.server.script else None
        if step == STALL:
            self.server.closing.wait(5)
            return
        places = zip(*(query[name].split(",") for name in ("latitude", "longitude", "start_date")), strict=True)
        replies = [_reply(float(north), float(east), day, query["hourly"].split(",")) for north, east, day in places]
        status, body = step or (200, json.dumps(replies if len(replies) > 1 else replies[0]).encode())
        with suppress(OSError):
            self.send_response(status)
            self.send_header("Retry-After", "0")
            self.send_header("Location", "/elsewhere")
            self.end_headers()
            self.wfile.write(body)

    def log_message(self, *args):
        pass


def _reply(latitude, longitude, day, names):
    start = int(pd.Timestamp(day, tz="UTC").timestamp())
    hourly = {
        name: [None if latitude > 60 else VALUES[name][1](hour, longitude) for hour in range(24)] for name in names
    }
    units = {name: VALUES[name][0] for name in names}
    return {
        "utc_offset_seconds": 0,
        "hourly_units": units,
        "hourly": {"time": list(range(start, start + 86_400, 3600)), **hourly},
    }


def refusal(status, reason):
    return status, json.dumps({"error": True, "reason": reason}).encode()


@contextmanager
def open_meteo_server():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.script, server.closing = [], [], threading.Event()
        server.address = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
