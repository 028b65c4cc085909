"""Sea-trial curves: rows of draft, speed and power, or a speed and a power column for each loading condition."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa

from shipmon.errors import ShipmonError
from shipmon.history import TrialCurve
from shipmon.ingest.conditions import text_rows
from shipmon.ingest.headers.phrase import words_of
from shipmon.ingest.headers.recognise import recognise
from shipmon.ingest.notes import excerpt
from shipmon.ingest.numbers import NumberStyle
from shipmon.ingest.options import about
from shipmon.ingest.readers.files import readable_tables
from shipmon.ingest.readers.table import Header, SourceTable
from shipmon.ingest.values.cells import text_reader

_CONDITION = re.compile(r"(heavy |light |normal )?(ballast|laden|loaded|scantling|design|summer|eedi|full load)")
_DRAFT_IN_HEADER = re.compile(r"(?:(?:\bT|dra(?:f|ugh)t) ?[=_]? ?)?(\d+(?:[.,]\d+)?) ?m\b(?!/)", re.IGNORECASE)
_ROLES = {"stw_kn": "speed", "sog_kn": "speed", "power_kw": "power", "draft_mean_m": "draft"}
_ROLES |= {"draft_fore_m": "fore", "draft_aft_m": "aft"}
_LEAST_TOP_POWER_KW = 100


@dataclass(frozen=True)
class _Curve:
    """`condition` names the loading, and `draft_m` is NaN where the file does not give it."""

    condition: str
    draft_m: float
    points: pd.DataFrame


def trial_conditions(content: bytes, file_name: str) -> list[str]:
    """The loading conditions that the file names without a draft."""
    with about(file_name, can_ask=False):
        return [curve.condition for curve in _curves(content) if math.isnan(curve.draft_m)]


def read_trial_curves(content: bytes, file_name: str, drafts_m: Mapping[str, float] | None = None) -> list[TrialCurve]:
    """`drafts_m` gives the drafts of the conditions that the file only names. Runs at one speed are averaged."""
    given = {label.strip().lower(): draft for label, draft in (drafts_m or {}).items()}
    with about(file_name, can_ask=False):
        curves = _curves(content)
        drafts = [given.get(curve.condition, curve.draft_m) for curve in curves]
        if lacking := [curve.condition for curve, draft in zip(curves, drafts, strict=True) if math.isnan(draft)]:
            raise ShipmonError(f"It gives no draft for: {', '.join(lacking)}. Give each one's draft in metres.")
        means = [curve.points.groupby("speed")["power"].mean() for curve in curves]
        found = [TrialCurve(float(t), tuple(mean.index), tuple(mean)) for t, mean in zip(drafts, means, strict=True)]
        return sorted(found, key=lambda curve: curve.draft_m)


def _curves(content: bytes) -> list[_Curve]:
    for table in readable_tables(content):
        rows, lines = text_rows(table)
        columns = _columns(table, rows, lines)
        shared = columns.pop("", {})
        label = next((name for name in rows if {"condition", "loading"} & set(words_of(name))), None)
        curves = []
        for condition, own in columns.items() or [("", {})]:
            points = pd.DataFrame(shared | own)
            if {"speed", "power"} <= set(points):
                named = condition or (rows[label].str.strip().str.lower() if label else "trial")
                curves += _split(points.assign(condition=named))
        if curves:
            return curves
    raise ShipmonError(
        "It holds no curve. It needs columns of draft, speed and power, or a speed and a power for each condition, "
        "such as 'Ballast speed' and 'Ballast power'."
    )


def _columns(table: SourceTable, rows: pd.DataFrame, lines: np.ndarray) -> dict[str, dict[str, np.ndarray]]:
    """Each condition's columns by their role. Those under "" serve every condition."""
    style = NumberStyle.of(table.sample, table.separator, None)
    columns: dict[str, dict[str, np.ndarray]] = defaultdict(dict)
    for header in table.headers:
        text = " ".join(header.rows)
        draft = _DRAFT_IN_HEADER.search(text)
        words = " ".join(words_of(_DRAFT_IN_HEADER.sub(" ", text))).replace(" per ", "/")
        named = _CONDITION.search(words)
        rest = re.sub(r"\b(trials?|condition|sea)\b", "", _CONDITION.sub("", words))
        rest = {"v": "speed", "vs": "speed", "p": "power", "pd": "power", "pb": "power"}.get(rest.strip(), rest)
        meaning = recognise(Header(header.name, (rest.strip() or "power",), header.unit))
        if meaning is None or meaning.quantity.name not in _ROLES or not (rest.strip() or named or draft):
            continue
        cells = pa.array([cell or None for cell in rows[header.name]], pa.string())
        values, bad = style.read(cells, header.name, text_reader(meaning.quantity, meaning.unit))
        if len(bad):
            cell = excerpt(rows[header.name][bad[0]])
            raise ShipmonError(f"Line {lines[bad[0]]} has '{cell}' in '{header.name}', which is not a number.")
        own = columns[named[0] if named else draft[0] if draft else ""]
        if (role := _ROLES[meaning.quantity.name]) in own:
            raise ShipmonError(f"'{header.name}' is a second column of {role}. Keep one, or name each one's condition.")
        own[role] = meaning.unit.convert(values) if meaning.unit else values
        if draft:
            own["draft"] = np.full(len(values), float(draft[1].replace(",", ".")))
    return columns


def _split(points: pd.DataFrame) -> list[_Curve]:
    """One curve for each condition and draft. A draft that is written once holds for the rows below it."""
    if "draft" not in points:
        points["draft"] = (points["fore"] + points["aft"]) / 2 if {"fore", "aft"} <= set(points) else np.nan
    points["condition"] = points["condition"].replace("", None).ffill().fillna("trial")
    points["draft"] = points.groupby("condition")["draft"].ffill()
    points = points.dropna(subset=["speed", "power"])
    if len(points) and points["power"].max() < _LEAST_TOP_POWER_KW:
        raise ShipmonError(f"Its highest power is {points['power'].max():g} kW. If that is MW, say so in the header.")
    groups = points.groupby(["condition", "draft"], dropna=False, sort=False)
    return [_Curve(condition, draft, each) for (condition, draft), each in groups]
