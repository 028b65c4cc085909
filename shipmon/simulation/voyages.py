"""The ship's orders over time: port stays, manoeuvres and passages, laden and in ballast by turns.

A scenario with `ports` sails the sea lanes between them. One without sails passages of random length and course.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from scipy.integrate import cumulative_trapezoid

from shipmon.constants import MS_PER_KN
from shipmon.physics.sea import deep_water_limit_m
from shipmon.simulation.routes import Route, route
from shipmon.simulation.scenario import Scenario
from shipmon.simulation.ship import TrueShip

Orders = dict[str, np.ndarray]
GroundSpeed = Callable[[Orders], np.ndarray]
"""The speed over ground in knots that the weather leaves of some orders, which include their `hour`."""

DOCK_DAYS = 12
_SHORTEST_PASSAGE_H = 30
_HARBOUR_KN = 6.0
_ARRIVAL_H, _ARRIVAL_NM = 3.5, 23.0  # what slowing down and berthing take
_SLOW_STEAMING = 0.8


@dataclass(frozen=True)
class RoutedPassage:
    """From berth to berth, with the heading at each of `hour`."""

    route: Route
    hour: np.ndarray
    heading_deg: np.ndarray


@dataclass
class VoyagePlan:
    """Points in time between which each order changes linearly. `cruising` is 1 on a set speed and course."""

    points: list[dict[str, float]]
    passages: list[RoutedPassage] = field(default_factory=list)

    @property
    def now(self) -> dict[str, float]:
        return self.points[-1]

    def after(self, hours: float, **orders: float) -> None:
        self.points.append(self.now | orders | {"hour": self.now["hour"] + hours})

    def at(self, hour: np.ndarray) -> Orders:
        series = {key: [point[key] for point in self.points] for key in self.now}
        orders = {key: np.interp(hour, series["hour"], values) for key, values in series.items()} | {"hour": hour}
        if self.passages:
            hours, headings_deg = np.hstack([(each.hour, each.heading_deg) for each in self.passages])
            orders["heading_deg"] = np.interp(hour, hours, np.unwrap(headings_deg, period=360))
        return orders

    def track(self, hour: np.ndarray, sog_kn: np.ndarray, record_h: np.ndarray) -> dict[str, np.ndarray]:
        """The position and the ports of the leg at each of `record_h`, from the true speed over ground at `hour`."""
        if not self.passages:
            return {}
        log_nm = cumulative_trapezoid(sog_kn, hour, initial=0)
        leg = np.searchsorted([each.hour[0] for each in self.passages[1:]], record_h)
        position = np.empty((2, len(record_h)))
        for number, passage in enumerate(self.passages):
            start_nm, end_nm = np.interp(passage.hour[[0, -1]], hour, log_nm)
            # The plan's miles differ a little from those sailed, and the ship must still end at its berth.
            scale = passage.route.length_nm / (end_nm - start_nm) if passage.hour[-1] <= hour[-1] else 1.0
            sailed_nm = np.interp(record_h[leg == number], hour, log_nm) - start_nm
            position[:, leg == number] = passage.route.position(scale * sailed_nm)
        ports = np.array([(each.route.origin, each.route.destination) for each in self.passages])[leg]
        latitude, longitude = position.round(4)
        return {"latitude_deg": latitude, "longitude_deg": longitude, "port_from": ports[:, 0], "port_to": ports[:, 1]}


def plan_voyages(scenario: Scenario, ship: TrueShip, rng: np.random.Generator, sog_kn: GroundSpeed) -> VoyagePlan:
    harbour_m = 1.4 * ship.design_draft_m
    start = {"hour": 0.0, "speed_kn": 0.0, "heading_deg": rng.uniform(0, 360), "depth_m": harbour_m, "cruising": 0.0}
    plan = VoyagePlan([start | _loading(scenario, ship, rng, laden=True)])
    plan.after(rng.uniform(2, 6))
    stops, laden = _planned_stops(scenario), True
    while plan.now["hour"] < 24 * scenario.days:
        free_h = (stops[0][0] if stops else np.inf) - plan.now["hour"]
        if scenario.ports:
            sailed = _cruise_to_next_port(plan, free_h, scenario, ship, rng, sog_kn)
        elif sailed := free_h >= _SHORTEST_PASSAGE_H:
            _cruise(plan, min(24 * rng.uniform(*scenario.passage_days), free_h - 10), scenario, ship, rng)
        if not sailed:
            plan.after(max(stops.pop(0)[1] - plan.now["hour"], 0.1))
            continue
        plan.after(1.5, speed_kn=_HARBOUR_KN, depth_m=2.5 * ship.design_draft_m)
        plan.after(1.0, heading_deg=plan.now["heading_deg"] + rng.normal(0, 40))
        plan.after(1.0, speed_kn=0.0, depth_m=harbour_m, heading_deg=plan.now["heading_deg"] + rng.normal(0, 25))
        laden = not laden
        plan.after(24 * rng.uniform(*scenario.port_days), **_loading(scenario, ship, rng, laden=laden))
    return plan


def _cruise_to_next_port(
    plan: VoyagePlan, free_h: float, scenario: Scenario, ship: TrueShip, rng: np.random.Generator, sog_kn: GroundSpeed
) -> bool:
    """Sail to the next port of the rotation that can be reached within `free_h`. False if there is none."""
    ports, start_h = scenario.ports, plan.now["hour"]
    here = ports.index(plan.passages[-1].route.destination) if plan.passages else 0
    for destination in ports[here + 1 :] + ports[:here]:
        way, trial = route(ports[here], destination), VoyagePlan([plan.now])
        _cruise(trial, 24 + way.length_nm / _HARBOUR_KN, scenario, ship, rng)  # too long, and cut short below
        orders = trial.at(hour := np.arange(start_h, trial.now["hour"], 0.5))
        sailed_nm = cumulative_trapezoid(orders["speed_kn"], hour, initial=0)
        for _ in range(2):  # the course depends on the miles made good, and those on the course through the weather
            orders["heading_deg"] = way.course_deg(sailed_nm)
            sailed_nm = cumulative_trapezoid(sog_kn(orders), hour, initial=0)
        last = int(np.searchsorted(sailed_nm[:-1], way.length_nm - _ARRIVAL_NM))
        if hour[last] + _ARRIVAL_H - start_h <= free_h:
            plan.points += [point for point in trial.points[1:] if point["hour"] < hour[last]]
            plan.points.append({key: float(values[last]) for key, values in orders.items()})
            plan.after(0.01, cruising=0.0)
            kept = hour <= hour[last] + _ARRIVAL_H
            plan.passages.append(RoutedPassage(way, hour[kept], orders["heading_deg"][kept]))
            return True
    return False


def _planned_stops(scenario: Scenario) -> list[tuple[float, float]]:
    """The hours between which the ship must lie still."""
    stops = [(24.0 * day, 24.0 * (day + days)) for day, days in scenario.idle]
    for cleaning in scenario.cleanings:
        days = DOCK_DAYS if cleaning.kind == "dry_dock" else 0.5
        stops.append((24 * (cleaning.day - days), 24 * (cleaning.day + 1)))
    return sorted(stops)


def _loading(scenario: Scenario, ship: TrueShip, rng: np.random.Generator, *, laden: bool) -> dict[str, float]:
    share = rng.uniform(0.92, 1.02) if laden else scenario.ballast_draft * rng.uniform(0.96, 1.05)
    trim_m = ship.lpp_m * (0.025 * max(1 - share, 0) + rng.normal(0.001, 0.001))
    return {"draft_m": share * ship.design_draft_m, "trim_m": trim_m}


def _cruise(plan: VoyagePlan, hours: float, scenario: Scenario, ship: TrueShip, rng: np.random.Generator) -> None:
    """Leave port on about the opposite course to the last, and hold a speed for one to three days at a time."""
    course_deg = plan.now["heading_deg"] + 180 + rng.normal(0, 30)
    plan.after(0.7, speed_kn=_HARBOUR_KN, heading_deg=course_deg + rng.normal(0, 60))
    plan.after(1.0, heading_deg=course_deg + rng.normal(0, 40), depth_m=2.5 * ship.design_draft_m)
    low_kn, high_kn = scenario.speeds_kn or (0.62 * ship.design_speed_kn, ship.design_speed_kn)
    end_h, change_h = plan.now["hour"] + hours, 1.5
    while plan.now["hour"] < end_h - 2:
        day = plan.now["hour"] / 24
        speed_kn = rng.uniform(low_kn, high_kn) * (_SLOW_STEAMING if _since(scenario.slow_from_day, day) else 1)
        if _since(scenario.shallow_from_day, day):
            limit_m = deep_water_limit_m(high_kn * MS_PER_KN, ship.beam_m, ship.design_draft_m)
            depths_m = float(limit_m) * rng.uniform(1.03, 1.35, 2)
        else:
            depths_m = np.exp(rng.uniform(np.log(150), np.log(4500), 2))
        plan.after(change_h, speed_kn=speed_kn, heading_deg=course_deg + rng.normal(0, 20), depth_m=depths_m[0])
        plan.after(0.01, cruising=1.0)
        plan.after(min(rng.uniform(20, 70), end_h - plan.now["hour"]), depth_m=depths_m[1])
        plan.after(0.01, cruising=0.0)
        change_h = 0.5


def _since(first_day: int | None, day: float) -> bool:
    return first_day is not None and day >= first_day
