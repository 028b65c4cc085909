import os
from pathlib import Path

import pytest

from shipmon.vessel import Vessel
from shipmon.workspace.imports import NewImport


@pytest.fixture(scope="session")
def samples():
    """The folder of real hindcast files and recorded replies, which may not be published with the project."""
    folder = Path(os.environ.get("SHIPMON_WEATHER_SAMPLES") or Path(__file__).parents[3] / "shared" / "weather")
    if not folder.is_dir():
        pytest.skip("the real hindcast files are not here; SHIPMON_WEATHER_SAMPLES names their folder")
    return folder


@pytest.fixture
def add_records(workspace):
    """Gives the vessel "Tern" these records as an import."""
    workspace.add_vessel(Vessel(name="Tern", type="bulk_carrier", lpp_m=190, beam_m=32, design_draft_m=11))

    def add(records):
        usual = {"stw_kn": 12.0, "sog_kn": 12.0, "heading_deg": 90.0, "power_kw": 6000.0, "fuel_t_per_day": 25.0}
        records = records.assign(**{name: value for name, value in usual.items() if name not in records})
        return workspace.add_imports("Tern", [NewImport("log.csv", b"", records)])[0].entry

    return add
