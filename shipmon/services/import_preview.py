"""What a user sees of an upload before it is stored."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

from shipmon.constants import UNDER_WAY_KN
from shipmon.emissions.cii import assess
from shipmon.fields import FIELDS
from shipmon.formatting import count_text
from shipmon.hull.choices import HullChoices
from shipmon.hull.condition import missing_requirement
from shipmon.ingest.headers.quantities import QUANTITIES as QUANTITIES
from shipmon.ingest.notes import ColumnReport as ColumnReport
from shipmon.ingest.options import DATE_ORDERS as DATE_ORDERS
from shipmon.ingest.options import DECIMAL_MARKS as DECIMAL_MARKS
from shipmon.ingest.options import IGNORE as IGNORE
from shipmon.ingest.options import ImportOptions as ImportOptions
from shipmon.ingest.options import Question as Question
from shipmon.models.base import ModelContext
from shipmon.models.catalog import MODELS
from shipmon.progress import Progress, silent
from shipmon.quality.steady import find_steady
from shipmon.services.import_reading import FileRead, Upload, read_fleet, read_uploads
from shipmon.services.import_ships import ShipChoices, ShipMatcher, Target, some_of, vessel_of
from shipmon.services.importing import ImportOutcome, earlier_imports, entries_of, foreseen
from shipmon.settings import Settings
from shipmon.stats.thinning import thin
from shipmon.vessel import Vessel
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore

_POINTS_PER_PLOT = 600
_RECORDS_JUDGED = 600_000
_MODELS = {
    "Speed–power curve and predictions": "hybrid",
    "Wind correction": "wind",
    "Wave corrections": "liu",
    "Neural network": "mlp",
}


@dataclass(frozen=True)
class Capability:
    name: str
    possible: bool
    remark: str


@dataclass(frozen=True)
class Preview:
    """`outcomes` are those of a dry run, one for each of `reads`."""

    reads: list[FileRead]
    outcomes: list[ImportOutcome]
    analyses: list[Capability]
    warnings: list[str]


def preview(
    target: Target | None, uploads: Sequence[Upload], options: ImportOptions, *, progress: Progress = silent
) -> Preview:
    """For one vessel, or with None for a new one that has no name yet."""
    reads = read_uploads(target, uploads, options, progress=progress)
    progress(0.8, "Seeing what the records allow")
    target = target or Vessel(name="Unnamed")
    settings = target.settings if isinstance(target, VesselSnapshot) else Settings()
    allowed = analyses([read.log.records for read in reads], vessel_of(target), settings)
    return Preview(reads, foreseen(entries_of([replace(read, target=target) for read in reads])), allowed, [])


def fleet_preview(
    workspace: WorkspaceStore,
    uploads: Sequence[Upload],
    options: ImportOptions,
    choices: ShipChoices,
    *,
    progress: Progress = silent,
) -> Preview:
    found = read_fleet(ShipMatcher(workspace, choices), uploads, options, progress=progress)
    new = list(dict.fromkeys(read.target.name for read in found.reads if isinstance(read.target, Vessel)))
    added = [f"These vessels will be added: {some_of(new)}. Give their type and size on the Vessels page."]
    return Preview(found.reads, foreseen(entries_of(found.reads)), [], found.warnings + (added if new else []))


def analyses(logs: Sequence[pd.DataFrame], vessel: Vessel, settings: Settings) -> list[Capability]:
    """What these records allow on their own, in the words of the analyses themselves."""
    records = pd.concat([log.tail(_RECORDS_JUDGED // len(logs)) for log in logs]).sort_values("time", ignore_index=True)
    steady = find_steady(records, vessel, settings.steady)
    blocks, context = steady.blocks, ModelContext(steady.particulars, settings.methods)
    missing = {
        name: MODELS[model].missing_requirement(blocks, context)
        if len(blocks)
        else "None of the records is steady sailing."
        for name, model in _MODELS.items()
    }
    under_way = [log["time"][log.filter(["stw_kn", "sog_kn"]).max(axis=1) > UNDER_WAY_KN] for log in logs]
    days = blocks if len(records) == sum(map(len, logs)) else pd.concat(under_way).to_frame()
    missing["Hull condition and cleaning advice"] = missing_requirement(days, settings.hull, HullChoices())
    # Any year's amounts will do: the question is whether the particulars and the year allow a rating.
    unrated = assess(vessel, records["time"].iloc[-1].year, co2_t=1e4, distance_nm=1e5).reason
    missing |= {"Fuel and CO₂": None, "CII rating": f"{unrated[0].upper()}{unrated[1:]}." if unrated else None}
    stand_ins = {
        "Speed–power curve and predictions": [
            ({"power_kw", "torque_knm"}, "Power is worked out from fuel."),
            ({"stw_kn"}, "Speed over ground stands in for speed through water."),
        ],
        "Wave corrections": [({"wave_height_m", "swell_height_m"}, "The sea is estimated from the wind.")],
        "Fuel and CO₂": [({"fuel_t_per_day"}, "Fuel is worked out from power.")],
    }
    return [
        Capability(
            name,
            not reason,
            reason or " ".join(text for fields, text in stand_ins.get(name, []) if not fields & set(records)),
        )
        for name, reason in missing.items()
    ]


def problem_table(problems: Sequence[Sequence[object]] | Sequence[dict[str, object]]) -> pd.DataFrame:
    """The rows and cells that were set aside, from a reading or from a stored report."""
    table = pd.DataFrame(problems, columns=["line", "column", "value", "reason"])
    return table.assign(column=table["column"].replace("", "(whole row)")).rename(columns=str.capitalize)


def field_series(records: pd.DataFrame) -> dict[str, pd.Series]:
    """Each field over time, thinned for a plot."""
    series = {}
    for name in (name for name in FIELDS if name in records):
        rows = thin(records[name], _POINTS_PER_PLOT)
        series[name] = pd.Series(records[name].to_numpy()[rows], index=records["time"].iloc[rows]).dropna()
    return series


def notices(read: FileRead) -> list[str]:
    """How the file meets the vessel's earlier imports."""
    if not isinstance(ship := read.target, VesselSnapshot):
        return []
    same = earlier_imports(ship, read, [])
    first, last = read.log.records["time"].iloc[[0, -1]]
    met = [each for each in ship.imports if each not in same and each.first_time <= last and each.last_time >= first]
    found = []
    if same:
        found.append("This file has been imported before. If it is now read differently, that import is replaced.")
    if met:
        found.append(
            f"It overlaps {count_text(len(met), 'earlier import')} in time, such as {met[0].file_name}. "
            "For the same hours, the later import counts."
        )
    return found
