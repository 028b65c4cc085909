"""Tables and results as files, with users' text kept as text."""

import dataclasses
import io
import json
import math
import re
from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

import numpy as np
import pandas as pd

_FORMULA = r"[\s]*[=+\-@\t\r]"
_NUMBER = r"\s*[+-]?[\d.,]*(?:[eE][+-]?\d+)?\s*"


def iso_times(times: pd.Series) -> pd.Series:
    """UTC times as 2024-03-12T23:30:00Z, with fractions of a second only if some have them."""
    values = times.to_numpy("datetime64[us]")
    known = ~np.isnat(values)
    whole = (values[known].view("int64") % 1_000_000 == 0).all()
    text = np.datetime_as_string(values, unit="s" if whole else "us", timezone="UTC")
    return pd.Series(text, index=times.index, dtype="str").where(known)


def _inert(cells: pd.Series) -> pd.Series:
    """A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first."""
    text = cells.astype("str")
    risky = text.str.match(_FORMULA, na=False) & ~text.str.fullmatch(_NUMBER, na=False)
    return text.mask(risky, "'" + text)


def _csv_column(column: pd.Series) -> pd.Series:
    if isinstance(column.dtype, pd.DatetimeTZDtype):
        return iso_times(column)
    if pd.api.types.is_bool_dtype(column):
        return column.map({True: "true", False: "false"})
    if pd.api.types.is_numeric_dtype(column):
        return column
    return _inert(column)


def csv_text(frame: pd.DataFrame, *, header: bool = True) -> str:
    """CSV with ISO times, true and false, and no cell that a spreadsheet would run."""
    safe = pd.DataFrame({index: _csv_column(column) for index, (_, column) in enumerate(frame.items())})
    safe.columns = _inert(pd.Series(frame.columns, dtype=object))
    return safe.to_csv(index=False, header=header, lineterminator="\n", float_format="%.10g")


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """CSV for a download. The byte-order mark is what makes Excel read it as UTF-8."""
    return csv_text(frame).encode("utf-8-sig")


XLSX_OPTIONS = {"strings_to_formulas": False, "strings_to_urls": False, "remove_timezone": True, "in_memory": True}


def xlsx_bytes(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """A workbook with a sheet for each table. Sheet names are ours, never the user's."""
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, XLSX_OPTIONS | {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        bold = book.add_format({"bold": True})
        for name, frame in sheets.items():
            sheet = book.add_worksheet(name)
            for index, (title, column) in enumerate(frame.items()):
                sheet.write_string(0, index, str(title), bold)
                for row, value in enumerate(column.tolist(), start=1):
                    if isinstance(value, str):
                        sheet.write_string(row, index, value)  # write() would take {=...} for a formula
                    elif not pd.isna(value) and value not in (math.inf, -math.inf):
                        sheet.write(row, index, value)
            sheet.freeze_panes(1, 0)
            sheet.autofit()
    return buffer.getvalue()


def json_ready(value: Any) -> Any:
    """Plain JSON values: dataclasses become objects, tables lists of rows, and a missing number null."""
    match value:
        case _ if value is pd.NaT or value is pd.NA:
            return None
        case np.generic() | np.ndarray():
            return json_ready(value.tolist())
        case float():
            return value if math.isfinite(value) else None
        case datetime():
            return value.isoformat().replace("+00:00", "Z")
        case date():
            return value.isoformat()
        case pd.DataFrame():
            return json_ready(value.to_dict("records"))
        case Mapping():
            return {str(key): json_ready(item) for key, item in value.items()}
        case list() | tuple():
            return [json_ready(item) for item in value]
        case _ if dataclasses.is_dataclass(value):
            return {spec.name: json_ready(getattr(value, spec.name)) for spec in dataclasses.fields(value)}
    return value


def json_text(value: Any) -> str:
    return json.dumps(json_ready(value), indent=2, ensure_ascii=False, allow_nan=False)


def file_name(*parts: str, ending: str) -> str:
    """A name to offer for a download: only letters, digits and hyphens survive from the parts."""
    stem = re.sub(r"[\W_]+", "-", "-".join(parts)).strip("-").lower()[:100]
    return f"{stem or 'shipmon'}.{ending}"
