"""What a user sees of an upload before it is stored."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from shipmon.constants import UNDER_WAY_KN
from shipmon.emissions.cii import assess
from shipmon.fields import FIELDS
from shipmon.formatting import count_text
from shipmon.hull.choices import HullChoices
from shipmon.hull.condition import missing_requirement
from shipmon.ingest.headers.quantities import QUANTITIES as QUANTITIES
from shipmon.ingest.log import ParsedLog
from shipmon.ingest.notes import ColumnReport as ColumnReport
from shipmon.ingest.options import DATE_ORDERS as DATE_ORDERS
from shipmon.ingest.options import DECIMAL_MARKS as DECIMAL_MARKS
from shipmon.ingest.options import IGNORE as IGNORE
from shipmon.ingest.options import ImportOptions as ImportOptions
from shipmon.ingest.options import Question as Question
from shipmon.models.base import ModelContext
from shipmon.models.catalog import MODELS
from shipmon.progress import Progress, part, silent
from shipmon.quality.steady import find_steady
from shipmon.services.importing import Upload, earlier_imports, read_uploads
from shipmon.settings import Settings
from shipmon.stats.thinning import thin
from shipmon.vessel import Vessel
from shipmon.workspace.snapshot import VesselSnapshot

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
class FilePreview:
    """`series` has a few points of each field over time, and `notices` how the file meets earlier imports."""

    read: ParsedLog
    series: dict[str, pd.Series]
    notices: list[str]


@dataclass(frozen=True)
class Preview:
    files: list[FilePreview]
    analyses: list[Capability]


def preview(
    ship: VesselSnapshot | Vessel, uploads: Sequence[Upload], options: ImportOptions, *, progress: Progress = silent
) -> Preview:
    """A bare vessel is one that is not in the workspace yet."""
    reads = read_uploads(ship, uploads, options, progress=part(progress, 0, 0.9))
    files = [
        FilePreview(
            read, _series(read.records), _notices(ship, upload, read) if isinstance(ship, VesselSnapshot) else []
        )
        for upload, read in zip(uploads, reads, strict=True)
    ]
    progress(0.8, "Seeing what the records allow")
    vessel, settings = (ship.vessel, ship.settings) if isinstance(ship, VesselSnapshot) else (ship, Settings())
    return Preview(files, analyses([read.records for read in reads], vessel, settings))


def analyses(logs: Sequence[pd.DataFrame], vessel: Vessel, settings: Settings) -> list[Capability]:
    """What these records allow on their own, in the words of the analyses themselves."""
    records = pd.concat([log.tail(_RECORDS_JUDGED // len(logs)) for log in logs]).sort_values("time", ignore_index=True)
    steady = find_steady(records, vessel, settings.steady)
    blocks, context = steady.blocks, ModelContext(steady.particulars, settings.methods)
    lacks = {
        name: MODELS[model].missing_requirement(blocks, context)
        if len(blocks)
        else "None of the records is steady sailing."
        for name, model in _MODELS.items()
    }
    under_way = [log["time"][log.filter(["stw_kn", "sog_kn"]).max(axis=1) > UNDER_WAY_KN] for log in logs]
    days = blocks if len(records) == sum(map(len, logs)) else pd.concat(under_way).to_frame()
    lacks["Hull condition and cleaning advice"] = missing_requirement(days, settings.hull, HullChoices())
    # Any year's amounts will do: the question is whether the particulars and the year allow a rating.
    unrated = assess(vessel, records["time"].iloc[-1].year, co2_t=1e4, distance_nm=1e5).reason
    lacks |= {"Fuel and CO₂": None, "CII rating": f"{unrated[0].upper()}{unrated[1:]}." if unrated else None}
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
        for name, reason in lacks.items()
    ]


def problem_table(problems: Sequence[Sequence[object]] | Sequence[dict[str, object]]) -> pd.DataFrame:
    """The rows and cells that were set aside, from a reading or from a stored report."""
    table = pd.DataFrame(problems, columns=["line", "column", "value", "reason"])
    return table.assign(column=table["column"].replace("", "(whole row)")).rename(columns=str.capitalize)


def _series(records: pd.DataFrame) -> dict[str, pd.Series]:
    series = {}
    for name in (name for name in FIELDS if name in records):
        rows = thin(records[name], _POINTS_PER_PLOT)
        series[name] = pd.Series(records[name].to_numpy()[rows], index=records["time"].iloc[rows]).dropna()
    return series


def _notices(ship: VesselSnapshot, upload: Upload, read: ParsedLog) -> list[str]:
    same = earlier_imports(ship, upload, read)
    first, last = read.records["time"].iloc[[0, -1]]
    met = [each for each in ship.imports if each.id not in same and each.first_time <= last and each.last_time >= first]
    notices = []
    if same:
        notices.append("This file has been imported before. If it is now read differently, that import is replaced.")
    if met:
        notices.append(
            f"It overlaps {count_text(len(met), 'earlier import')} in time, such as {met[0].file_name}. "
            "Where both have a value at the same time, this file's counts."
        )
    return notices
