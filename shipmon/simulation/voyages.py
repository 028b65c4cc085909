"""The ship's orders over time: port stays, manoeuvres and passages, laden and in ballast by turns."""

from dataclasses import dataclass, field

import numpy as np

from shipmon.constants import MS_PER_KN
from shipmon.physics.water import deep_water_limit_m
from shipmon.simulation.scenario import Scenario
from shipmon.simulation.ship import TrueShip

DOCK_DAYS = 12
_SHORTEST_PASSAGE_H = 30
_HARBOUR_KN = 6.0
_SLOW_STEAMING = 0.8


@dataclass
class VoyagePlan:
    """Points in time between which each order changes linearly. `cruising` is 1 on a set speed and course."""

    points: list[dict[str, float]] = field(default_factory=list)

    @property
    def now(self) -> dict[str, float]:
        return self.points[-1]

    def after(self, hours: float, **orders: float) -> None:
        self.points.append(self.now | orders | {"hour": self.now["hour"] + hours})

    def at(self, hour: np.ndarray) -> dict[str, np.ndarray]:
        series = {key: [point[key] for point in self.points] for key in self.now}
        hours = series.pop("hour")
        return {key: np.interp(hour, hours, orders) for key, orders in series.items()}


def plan_voyages(scenario: Scenario, ship: TrueShip, rng: np.random.Generator) -> VoyagePlan:
    harbour_m = 1.4 * ship.design_draft_m
    start = {"hour": 0.0, "speed_kn": 0.0, "heading_deg": rng.uniform(0, 360), "depth_m": harbour_m, "cruising": 0.0}
    plan = VoyagePlan([start | _loading(scenario, ship, rng, laden=True)])
    plan.after(rng.uniform(2, 6))
    stops, laden = _planned_stops(scenario), True
    while plan.now["hour"] < 24 * scenario.days:
        free_h = (stops[0][0] if stops else np.inf) - plan.now["hour"]
        if free_h < _SHORTEST_PASSAGE_H:
            plan.after(max(stops.pop(0)[1] - plan.now["hour"], 0.1))
            continue
        _sail(plan, min(24 * rng.uniform(*scenario.passage_days), free_h - 10), scenario, ship, rng)
        plan.after(1.0, speed_kn=0.0, depth_m=harbour_m, heading_deg=plan.now["heading_deg"] + rng.normal(0, 25))
        laden = not laden
        plan.after(24 * rng.uniform(*scenario.port_days), **_loading(scenario, ship, rng, laden=laden))
    return plan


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


def _sail(plan: VoyagePlan, hours: float, scenario: Scenario, ship: TrueShip, rng: np.random.Generator) -> None:
    """Leave port on about the opposite course to the last, hold a speed for a day or three at a time, and slow down."""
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
    plan.after(1.5, speed_kn=_HARBOUR_KN, depth_m=2.5 * ship.design_draft_m)
    plan.after(1.0, heading_deg=plan.now["heading_deg"] + rng.normal(0, 40))


def _since(first_day: int | None, day: float) -> bool:
    return first_day is not None and day >= first_day
