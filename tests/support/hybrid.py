"""Simulated ships for the hybrid model's tests and its benchmark."""

import tempfile
from typing import Any

import numpy as np
import pandas as pd

from shipmon.models.base import ModelContext
from shipmon.models.hybrid import AppliedHull, HybridFit, HybridModel
from shipmon.models.hybrid.hull import days_of
from shipmon.quality.derive import derive
from shipmon.quality.steady import find_steady
from shipmon.services.applied_hull import AHEAD_DAYS
from shipmon.services.predict import open_predictor
from shipmon.settings import MethodSettings
from shipmon.simulation import Scenario, Simulated, simulate
from shipmon.vessel import Vessel
from shipmon.workspace.store import WorkspaceStore
from tests.support.records import new_import


def random_truths(seed: int) -> dict[str, Any]:
    """A scenario's physics, drawn over about two standard deviations of the hybrid's priors to either side."""
    rng = np.random.default_rng([seed, 1])
    return {
        "seed": seed,
        "exponents": (rng.uniform(1.8, 2.8), rng.uniform(2.6, 3.9)),
        "breakpoint_kn": rng.uniform(10, 13),
        "draft_exponent": rng.uniform(0.15, 0.95),
        "wind_drag": rng.uniform(0.35, 1.4),
        "water_effect": rng.uniform(0.3, 2.0),
        "wave_resistance": np.exp(rng.uniform(np.log(0.5), np.log(3))),
    }


def sail(*, name_only: bool = False, **knobs: Any) -> tuple[Simulated, pd.DataFrame, ModelContext]:
    """A simulated ship with its steady blocks, and what a model may know of it."""
    ship = simulate(Scenario(**knobs))
    steady = find_steady(ship.records, Vessel(name="Unknown") if name_only else ship.vessel)
    return ship, steady.blocks, ModelContext(steady.particulars, MethodSettings(), ship.events)


def at_set_power(seed: int, later_kw: float) -> tuple[pd.DataFrame, ModelContext]:
    """Two years at 4,500 kW and then `later_kw`, on the cube law. Fouling of 9 % a year and the wind set the speed."""
    ship, blocks, context = sail(seed=seed, days=730, fields=("stw_kn", "power_kw", "draft_mean_m"))
    rng, years = np.random.default_rng(seed), (days_of(blocks) - days_of(blocks)[0]) / 365.25
    wind_ms = np.abs(np.interp(years, np.linspace(0, 2, 700), rng.normal(7, 3, 700)))
    power_kw, speed_kn = np.where(years < 1, 4500.0, later_kw), np.full(len(blocks), 12.0)
    for _ in range(12):
        calm_kw = ship.ship.calm_kw(speed_kn, blocks["draft_mean_m"]) * (1 + 0.09 * years)
        speed_kn *= (power_kw / (calm_kw + 0.6 * wind_ms**2 * speed_kn)) ** 0.35
    blocks = blocks[["time", "hours", "draft_mean_m"]].assign(
        stw_kn=speed_kn + rng.normal(0, 0.15, len(blocks)),
        power_kw=power_kw * rng.normal(1, 0.02, len(blocks)),
        wind_true_speed_ms=wind_ms,
        wind_true_rel_angle_deg=0.0,
    )
    return derive(blocks, context.particulars).frame, context


def explain(fit: HybridFit, conditions: pd.DataFrame, *, as_log: bool = False) -> pd.DataFrame:
    """With the fit's own level of the hull on its last day."""
    zeros = np.zeros(len(conditions))
    days = zeros + fit.terms.hull.last_day
    return fit.explain(conditions, AppliedHull(days, fit.level(days), zeros + 1, zeros, zeros, zeros), as_log=as_log)


def last_months(vessel: Vessel, records: pd.DataFrame, events: Any = ()) -> dict[str, float]:
    """Store all but the last six months, and predict those as a user would.

    Gives the % of their steady records inside the interval, dated and with today's hull, and the mean error in %.
    """
    end = records["time"].max() - pd.Timedelta(days=AHEAD_DAYS)
    blocks = find_steady(records, vessel).blocks
    future = blocks[blocks["time"] >= end]
    with tempfile.TemporaryDirectory() as folder:
        workspace = WorkspaceStore(folder)
        workspace.add_vessel(vessel)
        workspace.add_imports(vessel.name, [new_import(records[records["time"] < end])])
        workspace.add_events(vessel.name, [event for event in events if event.date < end.date()])
        predictor = open_predictor(workspace.ship(vessel.name))
    dated, today = predictor.explain(future, as_log=True), predictor.explain(future, "today")
    return {
        "dated": 100 * future["power_kw"].between(dated["low_kw"], dated["high_kw"]).mean(),
        "today": 100 * future["power_kw"].between(today["low_kw"], today["high_kw"]).mean(),
        "MAPE": 100 * (dated["predicted_power_kw"] / future["power_kw"] - 1).abs().mean(),
    }


def simulated_last_months(*, days: int, name_only: bool = False, **knobs: Any) -> dict[str, float]:
    ship = simulate(Scenario(days=days + AHEAD_DAYS, **knobs))
    return last_months(Vessel(name="Unknown") if name_only else ship.vessel, ship.records, ship.events)


def part_errors_pct(**knobs: Any) -> dict[str, float]:
    """The fit less the planted truth: the level's change over the log, the weather's share, and the curve's shape."""
    ship, blocks, context = sail(**knobs)
    fit = HybridModel().fit(blocks, context)
    planted = 1 + np.interp(days_of(blocks), days_of(ship.truth), ship.truth["added_power_pct"]) / 100
    level, parts = fit.level(days_of(blocks)), fit.parts(blocks)
    weather_kw = (parts["wind_kw"] + parts["waves_kw"]).sum()
    truth = ship.truth[ship.truth["steady"] & (ship.truth["stw_kn"] > 5)]
    cases = truth[["stw_kn", "draft_m"]].rename(columns={"draft_m": "draft_mean_m"})
    shape = np.log(fit.calm_kw(cases) / ship.ship.calm_kw(cases["stw_kn"], cases["draft_mean_m"]))
    true_share = (truth["wind_kw"] + truth["waves_kw"]).sum() / truth["power_kw"].sum()
    return {
        "level": 100 * (level[-1] / level[0] - planted[-1] / planted[0]),
        "weather": 100 * (weather_kw / (weather_kw + parts["calm_kw"] @ level) - true_share),
        "curve": 100 * float(shape.std()),
    }
