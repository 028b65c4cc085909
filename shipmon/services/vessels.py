"""Keeping vessels, their events and their sea trials."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

import pandas as pd

from shipmon.history import TrialCurve
from shipmon.particulars import complete
from shipmon.physics.wind_tables import check_wind_table
from shipmon.vessel import Vessel
from shipmon.workspace.register import RemovedVessel
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import VesselRef, WorkspaceStore


def save_vessel(
    workspace: WorkspaceStore,
    vessel: Vessel,
    *,
    replacing: VesselRef | None = None,
    seen: Mapping[str, Any] | None = None,
) -> None:
    """Add the vessel, or give its particulars to `replacing`: with `seen`, only those that differ from it."""
    check_wind_table(vessel.wind_table)
    if replacing is None:
        workspace.add_vessel(vessel)
    else:
        workspace.update_vessel(replacing, vessel, seen=seen)


def overview(ships: list[VesselSnapshot]) -> pd.DataFrame:
    """A row for each ship, from the catalog alone."""
    rows = [
        (
            ship.vessel.name,
            ship.vessel.imo,
            ship.vessel.type,
            ship.vessel.group,
            ship.vessel.simulated,
            len(ship.imports),
            min((entry.first_time.date() for entry in ship.imports), default=None),
            max((entry.last_time.date() for entry in ship.imports), default=None),
        )
        for ship in ships
    ]
    columns = ["name", "imo", "type", "group", "simulated", "imports", "first_record", "last_record"]
    return pd.DataFrame(rows, columns=columns)


def removed_table(removed: list[RemovedVessel]) -> pd.DataFrame:
    rows = [(each.vessel.name, each.vessel.imo, each.restorable_until.date()) for each in removed]
    return pd.DataFrame(rows, columns=["name", "imo", "restorable_until"])


def particulars_table(vessel: Vessel) -> pd.DataFrame:
    """Every particular that is stated or can be estimated, with where it comes from."""
    filled = complete(vessel)
    rows = [
        (spec.name, spec.metadata["label"], value, filled.estimated.get(spec.name))
        for spec in fields(vessel)
        if spec.metadata and (value := getattr(filled.vessel, spec.name)) is not None
    ]
    return pd.DataFrame(rows, columns=["key", "label", "value", "estimated"], dtype=object)


def import_events(workspace: WorkspaceStore, ship: VesselRef, content: bytes, file_name: str) -> int:
    """Log a file's events, all or none. Returns how many were new."""
    from shipmon.ingest.events import read_events

    return workspace.add_events(ship, read_events(content, file_name))


def conditions_without_draft(content: bytes, file_name: str) -> list[str]:
    """The loading conditions that a file of trial curves only names."""
    from shipmon.ingest.trials import trial_conditions

    return trial_conditions(content, file_name)


def import_trial_curves(
    workspace: WorkspaceStore, ship: VesselRef, content: bytes, file_name: str, drafts_m: dict[str, float] | None = None
) -> list[TrialCurve]:
    """Make a file's curves the vessel's. `drafts_m` gives the draft of each condition that the file only names."""
    from shipmon.ingest.trials import read_trial_curves

    curves = read_trial_curves(content, file_name, drafts_m)
    workspace.set_trial_curves(ship, curves)
    return curves


def trial_table(curves: tuple[TrialCurve, ...] | list[TrialCurve]) -> pd.DataFrame:
    rows = [(curve.draft_m, *point) for curve in curves for point in zip(curve.speed_kn, curve.power_kw, strict=True)]
    return pd.DataFrame(rows, columns=["draft_m", "speed_kn", "power_kw"])
