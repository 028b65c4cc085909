"""A new field is one row of `fields.py` and, at most, one line of header words."""

import io
import subprocess
import sys

import pandas as pd

from shipmon.vessel import Vessel
from tests.support.logs import table

# In a process of its own, because the importer builds its tables from the fields when it is first imported.
WITH_NEW_FIELDS = """
import sys
from shipmon.fields import FIELDS, Field
FIELDS["air_pressure_hpa"] = Field("air_pressure_hpa", "Air pressure", "hPa", 850, 1100)
FIELDS["air_temp_c"] = Field("air_temp_c", "Air temperature", "°C", -60, 60)
FIELDS["humidity_pct"] = Field("humidity_pct", "Humidity", "%", 0, 100)
from shipmon.ingest.headers.words import FIELD_HEADERS
FIELD_HEADERS["air_pressure_hpa"] = "barometer, atmospheric pressure"
from shipmon.cli.main import main
sys.exit(main(["import", "Aster", sys.argv[1]]) or print("RECORDS") or main(["records", "Aster"]))
"""


def test_new_fields_are_imported_by_their_label_or_header_words(workspace, tmp_path):
    workspace.add_vessel(Vessel(name="Aster"))
    columns = {"Barometer avg (hPa)": [1013, 1009], "AirTemperature (°F)": 50, "Humidity [%]": 80, "Scav pressure": 2}
    (path := tmp_path / "log.csv").write_text(table(columns), encoding="utf-8")
    ran = subprocess.run([sys.executable, "-c", WITH_NEW_FIELDS, path], capture_output=True, check=True)
    records = pd.read_csv(io.BytesIO(ran.stdout.partition(b"RECORDS")[2]))
    assert records[["air_pressure_hpa", "air_temp_c", "humidity_pct"]].to_numpy().tolist() == [
        [1013, 10, 80],
        [1009, 10, 80],
    ]
