"""Small log files for the importer's tests."""

import io
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd

from shipmon.ingest.log import read_log
from shipmon.ingest.options import ImportOptions
from shipmon.vessel import Vessel

INPUTS = Path(__file__).parents[1] / "ingest" / "inputs"
HARD_INPUTS = INPUTS.with_name("hard_inputs")
ASTER = Vessel(name="Aster", type="bulk_carrier", loa_m=229, beam_m=32.3, design_draft_m=14.4, dwt_t=82_000)


def read(content, **options):
    return read_log(content.encode() if isinstance(content, str) else content, "log.csv", ImportOptions(**options))


def table(columns, *, rows=None, step="10min", base=True):
    """CSV of the columns, each a list or one value, beside a time and, with `base`, a speed and a power."""
    rows = rows or max([len(values) for values in columns.values() if isinstance(values, list)], default=4)
    frame = {"time": pd.date_range("2024-03-13 12:00", periods=rows, freq=step)}
    frame |= {"stw_kn": 12.5, "power_kw": 5000} if base else {}
    return pd.DataFrame(frame | columns).to_csv(index=False)


def assert_fields(log, **expected):
    for name, values in expected.items():
        np.testing.assert_allclose(log.records[name], values, rtol=1e-3, err_msg=name)


def times(log):
    return list(log.records["time"].dt.strftime("%Y-%m-%d %H:%M:%S"))


def workbook(sheets, merged=(), cells=()):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for span in merged:
        sheet.merge_cells(span)
    for cell in cells:
        sheet[cell] = 1
    book.save(content)
    return content.getvalue()
