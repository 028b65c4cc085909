"""Simulated ships put through the whole pipeline, for the hull tests and benchmark."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from shipmon.fields import TIME_DTYPE
from shipmon.history import Event
from shipmon.hull.trend import DailySeries
from shipmon.simulation import Scenario, Simulated, simulate
from shipmon.vessel import Vessel
from shipmon.workspace.imports import NewImport
from shipmon.workspace.store import WorkspaceStore


def add_simulated(workspace: WorkspaceStore, scenario: Scenario, name: str = "Test ship") -> Simulated:
    simulated = simulate(scenario)
    workspace.add_vessel(replace(simulated.vessel, name=name))
    workspace.add_events(name, simulated.events)
    add_records(workspace, name, simulated.records)
    return simulated


def true_level_pct(simulated: Simulated) -> float:
    """The planted added power on the last day at sea."""
    truth = simulated.truth
    return float(truth["added_power_pct"][truth["stw_kn"] > 5].iloc[-1])


def planted_series(
    seed: int, *, days: int = 730, rate: float = 9.0, cleaned: tuple[int, ...] = (), lingering: float = 1.5
) -> tuple[DailySeries, np.ndarray]:
    """A daily series that owes nothing to the simulator, and its truth: twelve days at sea, five in port."""
    random = np.random.default_rng(seed)
    day = np.arange(days)
    since = day - np.maximum.accumulate(np.where(np.isin(day, cleaned), day, 0))
    truth = rate * since / 365.25
    carried = lfilter([0.6], [1, -0.8], random.standard_normal(days + 50))[50:]
    value = truth + lingering * carried + random.standard_t(4, days)
    at_sea = (day + seed) % 17 < 12
    count = int(at_sea.sum())
    return DailySeries(day[at_sea], value[at_sea], np.full(count, 20.0), np.zeros((count, 0))), truth[at_sea]


def add_container_ships(workspace: WorkspaceStore, folder: Path, until: dict[str, date] | None = None) -> None:
    """The real container fleet, or the ships named in `until` as they were known at the end of those days."""
    reports = pd.read_csv(folder / "reports.csv")
    reports["time"] = pd.to_datetime(reports["time"]).astype(TIME_DTYPE)
    events = pd.read_csv(folder / "events.csv", converters={"date": date.fromisoformat})
    for particulars in pd.read_csv(folder / "vessels.csv").to_dict("records"):
        name = particulars["name"]
        if until is not None and name not in until:
            continue
        last = until[name] if until else date.max
        workspace.add_vessel(Vessel.from_dict(particulars))
        past = events[(events["ship_id"] == name) & (events["date"] <= last)]
        workspace.add_events(name, [Event(event.date, event.kind, event.note) for event in past.itertuples()])
        known = reports[(reports["ship_id"] == name) & (reports["time"].dt.date <= last)]
        add_records(workspace, name, known.drop(columns="ship_id").reset_index(drop=True))


def add_records(workspace: WorkspaceStore, name: str, records: pd.DataFrame) -> None:
    workspace.add_imports(name, [NewImport("log.parquet", records.to_parquet(index=False), records)])
