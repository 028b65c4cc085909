"""Ports by code, name or position.

`data/ports.csv` is the list of the searoute package 1.6.0 (Gent Halili, Apache-2.0), with one row for each code and
positions rounded to 0.01°. Eleven ports are added, such as Tanger Med and Dover, and two spellings corrected.
"""

import csv
import math
import re
import unicodedata
from bisect import bisect
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from operator import attrgetter

import numpy as np

from shipmon.paths import DATA
from shipmon.weather.positions import distance_nm

NEAR_NM = 30.0
"""How far from a listed port a ship may lie and still be taken to call there. A judgement: it takes in most roads."""
_MINOR_PORT_FACTOR = 2.0  # a small harbour must be this many times nearer than a major port to be preferred
_FAR_NM = 600.0  # a day's run at 25 kn: a ship further from the port that it names may mean a namesake
_CODE = re.compile(r"([A-Z]{2})[ -]?([A-Z2-9]{3})")
_latitude = attrgetter("latitude_deg")


@dataclass(frozen=True)
class Port:
    """`code` is the UN/LOCODE, or empty for a name that is not in the list. `source` is reported, guess or user."""

    code: str
    name: str
    latitude_deg: float = math.nan
    longitude_deg: float = math.nan
    source: str = "reported"

    @property
    def country(self) -> str:
        return self.code[:2]

    @property
    def title(self) -> str:
        return f"{self.name} ({self.code})" if self.code and self.name != self.code else self.name

    def is_same(self, other: "Port") -> bool:
        return self.code == other.code if self.code or other.code else _plain(self.name) == _plain(other.name)


@dataclass(frozen=True)
class _PortList:
    by_code: dict[str, Port]
    by_name: dict[str, list[Port]]
    major: frozenset[str]
    countries: frozenset[str]
    northward: list[Port]


def _plain(name: str) -> str:
    letters = re.sub(r"^st\b", "saint", unicodedata.normalize("NFKD", name).casefold().removeprefix("port of "))
    return "".join(char for char in letters if char.isalnum())


# Common names of ports that the list has under another.
_OTHER_NAMES = {
    **{"antwerp": "BEANR", "busan": "KRPUS", "dunkirk": "FRDKK", "flushing": "NLVLI", "fos": "FRFOS"},
    **{"genoa": "ITGOA", "goteborg": "SEGOT", "leghorn": "ITLIV", "lisbon": "PTLIS"},
    **{"naples": "ITNAP", "portklang": "MYPKG", "venezia": "ITVCE"},
    **{"gent": "BEGNE", "londongateway": "GBLGP", "montoir": "FRMTX", "muuga": "EEMUU", "rijeka": "HRRJK"},
}
# Their namesakes in the list lie inland or take only small craft. A judgement.
_ONLY_SEAPORT_OF_ITS_NAME = {
    *("CAHAL", "DEHAM", "EGALY", "ESAGP", "FRBES", "GBBEL", "GBHUL", "GBLIV"),
    *("HKHKG", "ITVCE", "NGLOS", "NLAMS", "NOOSL", "UAODS", "USBAL", "USCHS"),
}


@cache
def _port_list() -> _PortList:
    with (DATA / "ports.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file))[1:]
    by_code = {code: Port(code, name, float(lat), float(lon)) for code, name, lat, lon, _ in rows}
    by_name = {name: [by_code[code]] for name, code in _OTHER_NAMES.items()}
    for port in by_code.values():
        by_name.setdefault(_plain(port.name), []).append(port)
    major = frozenset(row[0] for row in rows if row[-1] == "1")
    countries = frozenset(code[:2] for code in by_code)
    return _PortList(by_code, by_name, major, countries, sorted(by_code.values(), key=_latitude))


@lru_cache(maxsize=1024)
def port_named(text: str, latitude_deg: float = math.nan, longitude_deg: float = math.nan) -> Port:
    """The port that a report means by a UN/LOCODE or a name, where the ship lay at about this position.

    Of several ports with one name it is the nearest, or without a position the only major one. The result is marked
    as a guess unless the name or the position settles the country. For a name that is not in the list, the guess is
    the nearest port.
    """
    ports, text = _port_list(), text.strip()
    bracketed = re.search(r"\((.{5,6})\)$", text)
    match = _CODE.fullmatch((bracketed[1] if bracketed else text).upper())
    code = "".join(match.groups()) if match else ""
    named = ports.by_name.get(_plain(text)) or ports.by_name.get(_plain(re.split(r"[,(/]", text)[0]), [])
    if code in ports.by_code and (text.isupper() or bracketed or not named):
        return ports.by_code[code]
    major = [port for port in named if port.code in ports.major]
    usual = named[0] if len(named) == 1 else major[0] if len(major) == 1 else None
    if named and not math.isnan(latitude_deg):
        away_nm = _distances_nm(named, latitude_deg, longitude_deg)
        nearest = named[int(away_nm.argmin())]
        return nearest if nearest is usual and away_nm.min() <= _FAR_NM else replace(nearest, source="guess")
    if usual:
        is_clear = usual.code in _ONLY_SEAPORT_OF_ITS_NAME or all(port.country == usual.country for port in named)
        return usual if is_clear else replace(usual, source="guess")
    near = nearest_port(latitude_deg, longitude_deg)
    # Five capitals may be a code that the list lacks, or a town: BEIRA is not in Belgium.
    if not named and code[:2] in ports.countries and text.isupper() and (near is None or near.country == code[:2]):
        return Port(code, code, latitude_deg, longitude_deg, "reported" if near else "guess")
    return near or Port("", text, latitude_deg, longitude_deg)


def nearest_port(latitude_deg: float, longitude_deg: float) -> Port | None:
    """A guess at the port where a ship lies, or None if none is near."""
    ports = _port_list()
    south, north = (bisect(ports.northward, latitude_deg + nm / 60, key=_latitude) for nm in (-NEAR_NM, NEAR_NM))
    close = ports.northward[south:north]
    away_nm = _distances_nm(close, latitude_deg, longitude_deg)
    scores = {
        at: nm * (1 if close[at].code in ports.major else _MINOR_PORT_FACTOR)
        for at, nm in enumerate(away_nm)
        if nm <= NEAR_NM
    }
    return replace(close[min(scores, key=scores.__getitem__)], source="guess") if scores else None


def _distances_nm(ports: list[Port], latitude_deg: float, longitude_deg: float) -> np.ndarray:
    there = np.array([(port.latitude_deg, port.longitude_deg) for port in ports]).reshape(-1, 2)
    return distance_nm(np.array(latitude_deg), np.array(longitude_deg), there[:, 0], there[:, 1])
