"""Asking an Open-Meteo server for hourly values: its limits, its errors, its key and its replies."""

import http.client
import json
import os
import re
import time
import urllib.error
import urllib.request
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any
from urllib.parse import urlencode, urlsplit

import numpy as np

from shipmon.errors import ShipmonError
from shipmon.weather.variables import Measure

KEY_VARIABLE, OFFLINE_VARIABLE = "SHIPMON_OPEN_METEO_KEY", "SHIPMON_OFFLINE"
TIMEOUT_S = 60.0
PAUSES_S = (2.0, 8.0)  # before each new try after a timeout or an overload
_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_FREE_HOSTS = re.compile(r"^https?://((marine|archive)-api\.open-meteo\.com)(?=/|$)")
_LARGEST_REPLY_BYTES = 50_000_000

Place = tuple[float, float, date]
"""A cell's latitude and longitude, and a day in UTC."""
Day = dict[str, list[float | None]]
"""Each variable's 24 hourly values in SI units, with None where the model has none."""


class _Temporary(ShipmonError):
    """A failure that is worth another try. `wait_s` is how long the server asks for, if it says."""

    def __init__(self, message: str, wait_s: float | None = None) -> None:
        super().__init__(message)
        self.wait_s = wait_s


class _NoRedirect(urllib.request.HTTPRedirectHandler):
    """A redirect would take the key and the positions to a host that nobody chose."""

    def redirect_request(self, *args: Any) -> None:
        return None


def address_for(address: str, *, has_key: bool) -> str:
    """Open-Meteo serves paying customers from other hosts."""
    return _FREE_HOSTS.sub(r"https://customer-\1", address) if has_key else address


def require_allowed(address: str) -> None:
    """With SHIPMON_OFFLINE set, as it is in every test, only a server on this machine may be asked."""
    if os.environ.get(OFFLINE_VARIABLE) and urlsplit(address).hostname not in _LOOPBACK:
        raise ShipmonError(f"{OFFLINE_VARIABLE} is set, so nothing is sent to {urlsplit(address).hostname}.")


@dataclass(frozen=True)
class Client:
    """One endpoint. The key travels in a header, and is struck out of anything that the server says."""

    address: str
    key: str = field(default="", repr=False)

    def days(
        self, model: str, variables: Mapping[str, Measure], places: list[Place], waiting: Callable[[str], None]
    ) -> list[Day]:
        """One day for each place. It waits out the limit per minute, and tries a timeout or an overload again."""
        days = ",".join(day.isoformat() for _, _, day in places)
        query = {
            "latitude": ",".join(f"{place[0]:.4f}" for place in places),
            "longitude": ",".join(f"{place[1]:.4f}" for place in places),
            "start_date": days,
            "end_date": days,
            "hourly": ",".join(variables),
            "models": model,
            "cell_selection": "sea",
            "wind_speed_unit": "ms",
            "timeformat": "unixtime",
        }
        for pause_s in PAUSES_S:
            try:
                return self._parsed(self._get(query), variables, places)
            except _Temporary as failure:
                waiting(f"{failure} Waiting to try again.")
                time.sleep(pause_s if failure.wait_s is None else failure.wait_s)
        return self._parsed(self._get(query), variables, places)

    def _get(self, query: dict[str, str]) -> bytes:
        address = address_for(self.address, has_key=bool(self.key))
        require_allowed(address)
        if not (self.key.isascii() and self.key.isprintable()):
            raise ShipmonError("The Open-Meteo key has characters that no key has. Copy it again.")
        host = urlsplit(address).hostname
        headers = {"User-Agent": "shipmon"} | ({"X-Api-Key": self.key} if self.key else {})
        proxies = urllib.request.ProxyHandler({} if host in _LOOPBACK else None)
        try:
            request = urllib.request.Request(f"{address}?{urlencode(query, safe=',')}", headers=headers)
            try:
                with urllib.request.build_opener(proxies, _NoRedirect).open(request, timeout=TIMEOUT_S) as reply:
                    return reply.read(_LARGEST_REPLY_BYTES)
            except urllib.error.HTTPError as refusal:
                with refusal:
                    raise self._refusal(refusal.code, refusal.read(10_000), refusal.headers["Retry-After"]) from None
        except (OSError, http.client.HTTPException, OverflowError, UnicodeError) as error:
            raise _Temporary(f"{host} did not answer ({self._safe(getattr(error, 'reason', error))}).") from None

    def _refusal(self, status: int, body: bytes, retry_after: str | None) -> ShipmonError:
        try:
            reason = self._safe(json.loads(body)["reason"])
        except (ValueError, KeyError, TypeError):
            reason = "no reason given"
        message = f"Open-Meteo refused the request (HTTP {status}: {reason})."
        if status == 429 and reason.startswith("Minutely"):  # The counter starts again on the clock's minute.
            wait_s = float(retry_after) if retry_after and retry_after.isdecimal() else 61 - time.time() % 60
            return _Temporary(message, min(wait_s, 61))
        if status >= 500 or (status == 429 and reason.startswith("Too many concurrent")):
            return _Temporary(message)
        advice = {
            401: f" It needs a key, in {KEY_VARIABLE}.",
            403: " Past wind needs the Professional plan or higher.",
            404: " Check the addresses under Settings.",
            429: " Its limits start again each hour, and each day at 00:00 UTC.",
        }
        return ShipmonError(message + advice.get(status, ""))

    def _safe(self, said: object) -> str:
        return (str(said).replace(self.key, "[key]") if self.key else str(said))[:200].rstrip(".")

    def _parsed(self, body: bytes, variables: Mapping[str, Measure], places: list[Place]) -> list[Day]:
        try:
            # Outside a model's area the server writes a bare nan, which is not JSON.
            replies = json.loads(re.sub(rb"(?<=[:,\[])\s*-?nan\b", b"null", body))
            replies = replies if isinstance(replies, list) else [replies]
            if len(replies) != len(places):
                raise ValueError(f"it is for {len(replies)} places, and {len(places)} were asked for")
            return [parse_day(reply, variables, day) for reply, (_, _, day) in zip(replies, places, strict=True)]
        except (ValueError, KeyError, TypeError, AttributeError, IndexError, OverflowError) as error:
            host = urlsplit(self.address).hostname
            raise ShipmonError(f"The reply from {host} is not what Open-Meteo sends: {self._safe(error)}.") from None


def parse_day(reply: dict[str, Any], variables: Mapping[str, Measure], day: date) -> Day:
    """One place's values for one UTC day, whatever the reply's time zone and units. Land and ice give nulls."""
    if "utc_offset_seconds" not in reply and "hourly" not in reply:
        raise ValueError(reply.get("reason", "it has no hourly values"))
    hourly = reply.get("hourly") or {"time": []}
    times = np.array(hourly["time"], dtype="datetime64[s]")
    if len(times) and isinstance(hourly["time"][0], str):  # Only Unix times are always UTC.
        times -= np.timedelta64(int(reply.get("utc_offset_seconds", 0)), "s")
    hours = (times - np.datetime64(day)) / np.timedelta64(1, "h")
    wanted = np.isin(hours, np.arange(24))
    found: Day = {}
    for name, measure in variables.items():
        cells, given = np.full(24, np.nan), np.array(hourly.get(name, []), dtype=float)
        if not np.isnan(given).all():
            if (factor := measure.factor(unit := reply["hourly_units"][name])) is None:
                raise ValueError(f"{name} is in the unknown unit '{unit}'")
            cells[hours[wanted].astype(int)] = factor * given[wanted]
        found[name] = [round(x, 4) if measure.low <= x <= measure.high else None for x in cells.tolist()]
    return found
