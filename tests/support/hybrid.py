"""Simulated ships for the hybrid model's tests and its benchmark."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from shipmon.models.base import ModelContext
from shipmon.models.hybrid import HullState, HybridFit, fit_hybrid
from shipmon.models.hybrid.hull import days_of
from shipmon.quality.derive import derive
from shipmon.quality.steady import find_steady
from shipmon.settings import MethodSettings
from shipmon.simulation import Scenario, Simulated, simulate
from shipmon.vessel import Vessel

AHEAD_DAYS = 183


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


def inside_pct(fit: HybridFit, blocks: pd.DataFrame, hull: HullState = "dated") -> float:
    """The share of the blocks whose measured power lies within the interval."""
    predicted = fit.explain(blocks, hull)
    return 100 * float(blocks["power_kw"].between(predicted["low_kw"], predicted["high_kw"]).mean())


def future_coverage_pct(*, days: int, **knobs: Any) -> tuple[float, float]:
    """Fit on `days`, and cover the six months after them: with each row's date, and with no dates."""
    ship, blocks, context = sail(days=days + AHEAD_DAYS, **knobs)
    end = ship.records["time"].iloc[0] + pd.Timedelta(days=days)
    known = tuple(event for event in context.events if event.date < end.date())
    fit, future = (
        fit_hybrid(blocks[blocks["time"] < end], replace(context, events=known)),
        blocks[blocks["time"] >= end],
    )
    return inside_pct(fit, future), inside_pct(fit, future.drop(columns="time"))


def hull_errors_pct(**knobs: Any) -> tuple[float, float, HybridFit]:
    """The error in the hull factor's change over the whole log, and that in the weather's share of the power."""
    ship, blocks, context = sail(**knobs)
    fit = fit_hybrid(blocks, context, calibrated=False)
    planted = 1 + np.interp(days_of(blocks), days_of(ship.truth), ship.truth["added_power_pct"]) / 100
    first, last = fit.hull_factor(days_of(blocks)[[0, -1]])
    hull = last / first - planted[-1] / planted[0]
    parts = fit.explain(blocks)
    truth = ship.truth[ship.truth["steady"] & (ship.truth["stw_kn"] > 5)]
    share = (parts["wind_kw"] + parts["waves_kw"]).sum() / parts["predicted_power_kw"].sum()
    return 100 * hull, 100 * (share - (truth["wind_kw"] + truth["waves_kw"]).sum() / truth["power_kw"].sum()), fit
