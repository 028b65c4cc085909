"""Sail a scenario: orders and weather give the true state, and the instruments give the records."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shipmon.arrays import S_PER_DAY
from shipmon.constants import DAYS_PER_YEAR, MS_PER_KN
from shipmon.fields import FIELDS, TIME_DTYPE
from shipmon.history import Event, TrialCurve
from shipmon.physics.propulsion import power_from_resistance_kw
from shipmon.simulation.scenario import NOON_FIELDS, SENSOR_FIELDS, Scenario
from shipmon.simulation.sensors import Instruments, Series, as_reported, noon_means, plant
from shipmon.simulation.ship import EFFICIENCY, TrueShip, water_share
from shipmon.simulation.voyages import DOCK_DAYS, plan_voyages
from shipmon.simulation.weather import hourly_weather
from shipmon.vessel import Vessel

PARTS = ("calm_kw", "hull_kw", "water_kw", "wind_kw", "waves_kw", "manoeuvre_kw", "unexplained_kw")
_TRUTH = ("steady", "stw_kn", "draft_m", "added_power_pct", "log_error_pct", "power_kw", *PARTS)
_WEATHER_MARGIN = 1.2  # the engine gives this much over calm-water power before the ship slows
_MAX_LOAD = 0.92


@dataclass(frozen=True)
class Simulated:
    """`truth` has a row for each record: `steady`, `stw_kn`, `draft_m`, `added_power_pct`, `log_error_pct`, and
    `power_kw` with its `PARTS`. `events` are those that were logged. `ship.calm_kw` is the planted curve."""

    vessel: Vessel
    records: pd.DataFrame
    events: tuple[Event, ...]
    trial_curves: tuple[TrialCurve, ...]
    truth: pd.DataFrame
    ship: TrueShip


def simulate(scenario: Scenario) -> Simulated:
    """The same scenario always gives the same records, and another sampling interval the same voyages and weather."""
    ship = TrueShip.of(scenario)
    for_voyages, for_weather, for_sensors = np.random.default_rng(scenario.seed).spawn(3)
    second = np.arange(0, S_PER_DAY * scenario.days, min(scenario.interval_s, 3600))
    hour = second / 3600
    weather = hourly_weather(scenario, for_weather)
    hourly = weather | {"added_power_pct": _fouling_pct(scenario, np.arange(24 * scenario.days + 1) / 24)}
    plan = plan_voyages(scenario, ship, for_voyages, lambda orders: _sail(ship, _meeting(orders, hourly))["sog_kn"])
    state = _meeting(plan.at(hour), weather)
    state["added_power_pct"] = _fouling_pct(scenario, hour / 24)
    state["log_error_pct"] = scenario.log_drift_pct_per_year * hour / 24 / DAYS_PER_YEAR
    state |= _sail(ship, state)

    time = pd.Series(np.datetime64(scenario.start, "s") + second).dt.tz_localize("UTC").astype(TIME_DTYPE)
    logged = scenario.fields or (NOON_FIELDS if scenario.noon else SENSOR_FIELDS)
    readings = Instruments(scenario, ship, state, for_sensors).read(tuple(sorted(logged, key=list(FIELDS).index)))
    records = pd.DataFrame({"time": time} | {name: x.round(3) for name, x in readings.items()}, copy=False)
    truth = pd.DataFrame({"time": time} | {name: state[name] for name in _TRUTH}, copy=False)
    if scenario.noon:
        records, truth = as_reported(noon_means(records), scenario, for_sensors), noon_means(truth)

    day = ((records["time"] - time.iloc[0]) / pd.Timedelta(days=1)).to_numpy()
    records = records.assign(**plan.track(hour, state["sog_kn"], 24 * day))
    kept = np.ones(len(day), dtype=bool)
    for fault in scenario.faults:
        kept &= plant(fault, records, day, for_sensors)
    for cleaning in scenario.cleanings:
        if cleaning.kind == "dry_dock":  # the logger is off in dock
            kept &= (day < cleaning.day - DOCK_DAYS + 1) | (day >= cleaning.day)
    if not kept.all():
        records, truth = records[kept].reset_index(drop=True), truth[kept].reset_index(drop=True)
    events = tuple(Event(scenario.date_of(each.day), each.kind) for each in scenario.cleanings if each.logged)
    return Simulated(replace(scenario.vessel, simulated=True), records, events, _trials(scenario, ship), truth, ship)


def _meeting(orders: Series, hourly: Series) -> Series:
    """The orders, with each hourly series at their `hour`."""
    return orders | {name: np.interp(orders["hour"], np.arange(len(x)), x) for name, x in hourly.items()}


def _fouling_pct(scenario: Scenario, day: np.ndarray) -> np.ndarray:
    added_pct = scenario.initial_fouling_pct + scenario.fouling_pct_per_year * day / DAYS_PER_YEAR
    for first_day, days in scenario.idle:
        added_pct += scenario.idle_fouling_pct_per_month * np.clip(day - first_day, 0, days) / 30
    for cleaning in sorted(scenario.cleanings, key=lambda each: each.day):
        if (after := day >= cleaning.day).any():
            added_pct[after] -= cleaning.recovery * added_pct[after.argmax()]
    return added_pct


def _sail(ship: TrueShip, s: Series) -> Series:
    """Hold the ordered speed while the engine can, and slow down at constant power when it cannot."""
    ordered_kn, draft_m = s["speed_kn"], s["draft_m"]
    to_bow = np.exp(-1j * np.radians(s["heading_deg"]))
    wind_ms, current_kn = s["wind_ms"] * to_bow, s["current_kn"] * to_bow * np.minimum(ordered_kn / 6, 1)
    waves_newton = sum(
        ship.wave_newton_at_rest(
            np.abs(s[f"{sea}_m"]), s[f"{sea}_period_s"], np.angle(s[f"{sea}_m"] * to_bow, deg=True), draft_m
        )
        for sea in ("sea", "swell")
    )
    hull = s["added_power_pct"] / 100
    water = ship.water_effect * water_share(s["depth_m"], draft_m, s["water_temp_c"])

    def parts(speed_kn: np.ndarray) -> Series:
        calm_kw = ship.calm_kw(speed_kn, draft_m)
        wind_newton = ship.wind_newton(wind_ms.real, wind_ms.imag, speed_kn + current_kn.real, draft_m)
        return {
            "calm_kw": calm_kw,
            "hull_kw": calm_kw * hull,
            "water_kw": calm_kw * water,
            "wind_kw": power_from_resistance_kw(wind_newton, speed_kn, EFFICIENCY),
            "waves_kw": power_from_resistance_kw(waves_newton * ship.wave_speed_factor(speed_kn), speed_kn, EFFICIENCY),
        }

    available_kw = np.minimum(_WEATHER_MARGIN * ship.calm_kw(ordered_kn, draft_m) * (1 + hull), _MAX_LOAD * ship.mcr_kw)
    speed_kn = ordered_kn
    for _ in range(4):
        needed_kw = np.maximum(sum(parts(speed_kn).values()), 1e-9)
        speed_kn = np.clip(speed_kn * (available_kw / needed_kw) ** 0.42, 0.6 * ordered_kn, ordered_kn)

    power = parts(speed_kn)
    steady_kw = sum(power.values())
    seconds = 3600 * s["hour"]
    turning = s["cruising"] < 1
    inertia_newton = 1.1 * ship.mass_kg(draft_m) * np.gradient(ordered_kn * MS_PER_KN, seconds) * turning
    rudder_deg = np.clip(250 * np.gradient(s["heading_deg"], seconds), -35, 35) * turning * (speed_kn > 0)
    unsteady_kw = power_from_resistance_kw(inertia_newton, speed_kn, EFFICIENCY) + steady_kw * (rudder_deg / 50) ** 2
    power["manoeuvre_kw"] = np.maximum(unsteady_kw, 0.2 * power["calm_kw"] - steady_kw)
    power["unexplained_kw"] = (steady_kw + power["manoeuvre_kw"]) * s["unexplained"]
    return power | {
        "power_kw": sum(power.values()),
        "stw_kn": speed_kn,
        "sog_kn": np.abs(speed_kn + current_kn),
        "course_deg": s["heading_deg"] + np.angle(speed_kn + current_kn, deg=True),
        "rudder_deg": rudder_deg + 0.06 * wind_ms.imag * (speed_kn > 0),
        "steady": ~turning,
    }


def _trials(scenario: Scenario, ship: TrueShip) -> tuple[TrialCurve, ...]:
    """Like real trials, they cover only the upper speeds."""
    speeds_kn = np.round(ship.design_speed_kn * np.linspace(0.8, 1.06, 6), 1)
    drafts_m = sorted({round(share * ship.design_draft_m, 1) for share in (scenario.ballast_draft, 1.0)})
    return tuple(
        TrialCurve(draft_m, tuple(speeds_kn.tolist()), tuple(ship.calm_kw(speeds_kn, draft_m).round().tolist()))
        for draft_m in drafts_m
    )
