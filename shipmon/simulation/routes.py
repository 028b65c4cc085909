"""The shortest way between two ports along the sea lanes of data/sea-lanes.toml."""

import tomllib
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.csgraph import shortest_path

from shipmon.errors import ShipmonError
from shipmon.paths import DATA
from shipmon.weather.positions import distance_nm

Point = tuple[float, float]
"""Latitude and longitude in degrees."""

_LONGEST_STEP_DEG = 2.0  # short enough for mid-latitude sailing


@dataclass(frozen=True, eq=False)
class Route:
    """Waypoints from one port to another, with the miles sailed at each."""

    origin: str
    destination: str
    latitude_deg: np.ndarray
    longitude_deg: np.ndarray
    sailed_nm: np.ndarray

    @property
    def length_nm(self) -> float:
        return float(self.sailed_nm[-1])

    def position(self, sailed_nm: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        miles = np.asarray(sailed_nm)
        return np.interp(miles, self.sailed_nm, self.latitude_deg), np.interp(miles, self.sailed_nm, self.longitude_deg)

    def course_deg(self, sailed_nm: np.ndarray) -> np.ndarray:
        east = np.diff(self.longitude_deg) * np.cos(np.radians(self.latitude_deg[1:] + self.latitude_deg[:-1]) / 2)
        courses = np.degrees(np.arctan2(east, np.diff(self.latitude_deg)))
        return courses[np.searchsorted(self.sailed_nm[1:-1], sailed_nm)]


@cache
def route(origin: str, destination: str) -> Route:
    """Between two UN/LOCODEs."""
    places, points, predecessors = _network()
    for port in (origin, destination):
        if port not in places:
            raise ShipmonError(f"No simulated sea lane leads to '{port}'.")
    start, path = points.index(places[origin]), [points.index(places[destination])]
    while path[-1] != start:
        path.append(predecessors[start, path[-1]])
    corners = np.array(points)[path[::-1]]
    steps = [
        np.linspace(here, there, int(np.abs(there - here).max() / _LONGEST_STEP_DEG) + 1, endpoint=False)
        for here, there in pairwise(corners)
    ]
    latitude, longitude = np.vstack([*steps, corners[-1]]).T
    miles = distance_nm(latitude[:-1], longitude[:-1], latitude[1:], longitude[1:])
    return Route(origin, destination, latitude, longitude, np.append(0, np.cumsum(miles)))


@cache
def _network() -> tuple[dict[str, Point], list[Point], np.ndarray]:
    """The named places, all points, and for each pair of points the last but one on the shortest way between them."""
    content = tomllib.loads((DATA / "sea-lanes.toml").read_text(encoding="utf-8"))
    places = {name: tuple(point) for name, point in content["places"].items()}
    lanes = [[places[stop] if isinstance(stop, str) else tuple(stop) for stop in lane] for lane in content["lanes"]]
    points = sorted({point for lane in lanes for point in lane})
    miles = np.zeros((len(points), len(points)))
    for lane in lanes:
        for here, there in pairwise(lane):
            miles[points.index(here), points.index(there)] = distance_nm(*here, *there)
    return places, points, shortest_path(miles, directed=False, return_predecessors=True)[1]
