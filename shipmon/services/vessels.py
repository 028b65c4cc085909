"""Adding and listing vessels, and storing their sea trials."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

import pandas as pd

from shipmon.errors import ShipmonError
from shipmon.history import TrialCurve
from shipmon.particulars import complete
from shipmon.physics.wind_tables import check_wind_table
from shipmon.vessel import Vessel
from shipmon.workspace.register import RemovedVessel
from shipmon.workspace.rows import name_key
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import VesselRef, WorkspaceStore

LIST_ENDINGS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")


@dataclass(frozen=True)
class Addition:
    """`vessel_id` and `before` are set where the workspace has a vessel of that name."""

    vessel: Vessel
    vessel_id: int | None
    before: Vessel | None

    @property
    def status(self) -> str:
        return "added" if self.before is None else "unchanged" if self.before == self.vessel else "updated"


@dataclass(frozen=True)
class Additions:
    entries: list[Addition]
    is_list: bool
    unused_columns: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def names(self, status: str) -> list[str]:
        return [each.vessel.name for each in self.entries if each.status == status]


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


def plan_additions(workspace: WorkspaceStore, content: bytes, file_name: str) -> Additions:
    """What a vessel file (TOML) or a list of vessels (CSV or xlsx) would change. Nothing is stored.

    A vessel file replaces all the particulars of the vessel of that name, and a list only those that it states.
    """
    known = {name_key(vessel.name): (vessel_id, vessel) for vessel_id, vessel in workspace.vessels_by_id().items()}
    if not file_name.lower().endswith(LIST_ENDINGS):
        vessel = Vessel.from_toml(content)
        check_wind_table(vessel.wind_table)
        return Additions([Addition(vessel, *known.get(name_key(vessel.name), (None, None)))], is_list=False)
    from shipmon.ingest.vessel_list import read_vessel_list

    table, problems = read_vessel_list(content, file_name), []
    entries: dict[str, Addition] = {}
    for line, row in table.rows.items():
        vessel_id, before = known.get(key := name_key(row.get("name", "")), (None, None))
        try:
            vessel = Vessel.from_dict((before.to_dict() if before else {}) | row)
            check_wind_table(vessel.wind_table)
            if entries.setdefault(key, Addition(vessel, vessel_id, before)).vessel != vessel:
                raise ShipmonError(f"{vessel.name} stands on an earlier line too, with other particulars.")
        except ShipmonError as error:
            problems.append(f"Line {line}: {error}")
    if problems or not entries:
        more = f" {len(problems) - 5} more lines have problems." if len(problems) > 5 else ""
        raise ShipmonError(f"{file_name}: Nothing was added. {' '.join(problems[:5]) or 'It lists no ship.'}{more}")
    return Additions(list(entries.values()), True, table.unused_columns, table.warnings)


def add_vessels(workspace: WorkspaceStore, additions: Additions, *, replace: bool) -> None:
    """All or none. Without `replace`, a vessel that is there with other particulars refuses them all."""
    if (changed := additions.names("updated")) and not replace:
        others = f" (and {len(changed) - 1} more)" if len(changed) > 1 else ""
        raise ShipmonError(
            f"There is already a vessel named '{changed[0]}'{others}, with other particulars. "
            "Pass --replace to change them; its records stay."
        )
    workspace.save_vessels([(each.vessel_id, each.vessel) for each in additions.entries if each.status != "unchanged"])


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
