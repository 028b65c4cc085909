"""A table of particulars with a row for each ship."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from shipmon.errors import ShipmonError
from shipmon.ingest.conditions import text_rows
from shipmon.ingest.headers.phrase import is_unit, words_of
from shipmon.ingest.numbers import NOTHING, decimal_mark, parse_number, tidy
from shipmon.ingest.options import about
from shipmon.ingest.readers.files import readable_tables
from shipmon.ingest.readers.layout import Layout, Row, Span, unique_headers
from shipmon.ingest.readers.table import Header, NoTable
from shipmon.vessel import PARTICULARS

# Where several columns fit one particular, the earliest of these headers wins.
_OTHER_HEADERS = {
    "name": "vessel name|ship name|name of ship|name of vessel|vessel|ship|nome do navio|navio|nome|nombre del buque"
    "|buque|nombre|schiffsname|schiff|nom du navire|navire|nom|skipsnavn|navn|ship id|vessel id",
    "imo": "imo no|imo nr|imo num",
    "type": "ship type|vessel type|tipo|typ|schiffstyp|skipstype",
    "group": "sister class|sister group|series",
    "loa_m": "length over all|comprimento total|eslora total|lange uber alles|longueur hors tout|length",
    "lpp_m": "lbp",
    "beam_m": "breadth moulded|moulded breadth|breadth|width|boca|manga|breite|largeur|bredde",
    "design_draft_m": "design draught|draft|draught|calado|tiefgang|tirant d eau|dypgang|summer draft|summer draught",
    "block_coefficient": "cb",
    "dwt_t": "deadweight tonnage|summer dwt|porte bruto|peso muerto|tragfahigkeit|port en lourd|dodvekt",
    "teu": "teu capacity|teus",
    "design_speed_kn": "service speed|speed",
    "mcr_kw": "smcr|me mcr|main engine power|engine power|installed power",
    "fuel_type": "main fuel|fuel",
}
# By the ending of a particular's key: the units that its header may state, each with its size in the key's unit.
_UNITS: dict[str, dict[str, float]] = {
    "_m": {"m": 1, "ft": 0.3048},
    "_m2": {"m 2": 1, "sqm": 1},
    "_t": {"t": 1, "mt": 1, "tonnes": 1},
    "_kn": {"kn": 1, "kt": 1, "kts": 1, "knots": 1},
    "_kw": {"kw": 1, "mw": 1000, "hp": 0.7457, "bhp": 0.7457, "ps": 0.7355},
    "_g_per_kwh": {"g per kwh": 1},
}
_TRADE_TYPES = {
    "lng_carrier": r"^lng\b",
    "gas_carrier": r"^(lpg|gas|vlgc|gaseiro|gasero|gastanker)\b",
    "tanker": r"tanker$|^(vlcc|suezmax|aframax|petroleiro|petrolero|petrolier)$",
    "bulk_carrier": r"^((dry )?bulk(er)?|graneleiro|granelero|vraquier|massengutfrachter)$",
    "container": r"^(container ?(ship|vessel|carrier|schiff)|porta ?conte[a-z]+|porte conteneurs)$",
    "vehicle_carrier": r"^(pcc|pctc|car carrier)$",
    "refrigerated_cargo": r"^reefer$",
    "roro_passenger": r"^ro ?pax$",
    "roro": r"^ro ro$",
    "passenger": r"^cruise( ship)?$",
}


@dataclass(frozen=True)
class VesselList:
    """`rows` has each line's stated particulars, by the keys of `Vessel`, not yet checked."""

    rows: dict[int, dict[str, Any]]
    unused_columns: list[str]
    warnings: list[str]


def read_vessel_list(content: bytes, file_name: str) -> VesselList:
    """Read the sheet with the most particulars."""
    with about(file_name, can_ask=False):
        tables = list(readable_tables(content, _find_header))
        table = max(tables, key=lambda table: sum(_header(name) in _HEADERS for name in table.names))
        cells, lines = text_rows(table)
        by_header = {_header(name): name for name in reversed(table.names) if cells[name].ne("").any()}
        columns: dict[str, tuple[str, float]] = {}
        for header, (key, factor) in _HEADERS.items():
            if key not in columns and (name := by_header.get(header)):
                columns[key] = name, factor
        if "name" not in columns:
            raise ShipmonError(f"No column gives the ships' names. Its columns are {', '.join(table.names)}.")
    mark = decimal_mark(tidy(cell) for key, (name, _) in columns.items() if _is_number(key) for cell in cells[name])
    rows: dict[int, dict[str, Any]] = {int(line): {} for line in lines}
    for key, (name, factor) in columns.items():
        for row, cell in zip(rows.values(), cells[name], strict=True):
            if cell.strip() and (key == "name" or tidy(cell) not in NOTHING):
                row[key] = _value(key, cell.strip(), factor, mark or ".")
    used = {name for name, _ in columns.values()}
    unused = [name for name in table.names if name not in used and cells[name].ne("").any()]
    warnings = [f"These columns are not used: {', '.join(unused)}."] if unused else []
    warnings += [f"The sheet '{other.name}' is not read." for other in tables if other is not table]
    return VesselList({line: row for line, row in rows.items() if row}, unused, warnings)


def _find_header(rows: Sequence[Row], merged: Sequence[Span]) -> Layout:
    """The row with the most particulars, with any row of units below it.

    A log's header is found by the numbers under it, but a list of ships need hold none.
    """
    counts = [sum(_header(cell) in _HEADERS for cell in row) for row in rows]
    if not any(counts):
        raise NoTable("No row has headers such as name, imo, type or loa_m.")
    top = counts.index(max(counts))
    names = [cell.strip() for cell in rows[top]]
    below = [at for at in range(top + 1, len(rows)) if any(map(str.strip, rows[at]))]
    if below and all(is_unit(cell) for cell in rows[below[0]] if cell.strip(" -")):
        names = [f"{name} {unit}".strip(" -") for name, unit in zip_longest(names, rows[below.pop(0)], fillvalue="")]
    if not below:
        raise NoTable("It lists no ship.")
    return Layout(unique_headers([Header(name, (name,)) for name in names]), below[0], "")


def _header(text: str) -> str:
    return " ".join(words_of(text))


def _is_number(key: str) -> bool:
    return "low" in PARTICULARS.get(key, {})


def _value(key: str, cell: str, factor: float, mark: str) -> Any:
    """A cell that cannot be converted stays text, for `Vessel` to refuse in its own words."""
    if _is_number(key):
        number = parse_number(tidy(cell), mark) * factor
        return cell if not math.isfinite(number) else int(number) if number.is_integer() else round(number, 6)
    if key == "simulated":
        return {"true": True, "yes": True, "false": False, "no": False}.get(cell.lower(), cell)
    if key == "type":
        return next((kind for kind, pattern in _TRADE_TYPES.items() if re.search(pattern, _header(cell))), cell)
    return cell.removesuffix(".0") if key == "imo" else cell


def _headers() -> dict[str, tuple[str, float]]:
    """Each particular under its key, its label and its other names, bare or followed by a unit."""
    headers: dict[str, tuple[str, float]] = {"simulated": ("simulated", 1)}
    for key, spec in PARTICULARS.items():
        ending = next((ending for ending in _UNITS if key.endswith(ending)), "")
        names = [key.removesuffix(ending), spec["label"].partition(" (")[0], *_OTHER_HEADERS.get(key, key).split("|")]
        headers[_header(spec["label"])] = key, 1
        for unit, factor in {"": 1, **_UNITS.get(ending, {})}.items():
            headers |= {f"{_header(name)} {unit}".strip(): (key, factor) for name in names}
    return headers


_HEADERS = _headers()
